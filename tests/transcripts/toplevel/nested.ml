let outer = 1;;
#use "faulty.ml";;
let carried_on = before + outer
let () = raise Exit
let never = 0
