type t = int32

external to_string : t -> string = "mutop_int32_to_string"
external unsigned_div : t -> t -> t = "mutop_int32_unsigned_div"

let zero = 0l
let one = 1l
let minus_one = -1l
let max_int = 0x7FFF_FFFFl
let min_int = 0x8000_0000l
let succ n = add n 1l
let pred n = sub n 1l
let abs n = if n < 0l then neg n else n
let lognot n = logxor n (-1l)
let unsigned_rem n divisor = sub n (mul divisor (unsigned_div n divisor))
let unsigned_to_int n = Some (to_int n land 0xFFFF_FFFF)
let of_string_opt text = try Some (of_string text) with Failure _ -> None
let equal (a : t) b = a = b
let compare (a : t) b = Stdlib.compare a b
let unsigned_compare a b = compare (logxor a min_int) (logxor b min_int)
let min (a : t) b = if a <= b then a else b
let max (a : t) b = if a >= b then a else b
let seeded_hash seed (n : t) = Hashtbl.seeded_hash seed n
let hash (n : t) = Hashtbl.hash n
