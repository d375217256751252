let first = function x :: _ -> x
let before = 1
let wrong = before + "one"
let after = 2
