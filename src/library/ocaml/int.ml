type t = int

let zero = 0
let one = 1
let minus_one = -1
let abs = Stdlib.abs
let max_int = Stdlib.max_int
let min_int = Stdlib.min_int
let lognot = lnot
let equal (a : t) b = a = b
let compare (a : t) b = Stdlib.compare a b
let min (a : t) b = if a <= b then a else b
let max (a : t) b = if a >= b then a else b
let to_string = string_of_int
let seeded_hash seed (n : t) = Hashtbl.seeded_hash seed n
let hash (n : t) = Hashtbl.hash n
