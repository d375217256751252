type t = bool = false | true

let not b = Stdlib.not b
let equal (a : t) b = a = b
let compare (a : t) b = Stdlib.compare a b
let to_int b = if b then 1 else 0
let to_float b = if b then 1. else 0.
let to_string = string_of_bool
let seeded_hash seed (b : t) = Hashtbl.seeded_hash seed b
let hash (b : t) = Hashtbl.hash b
