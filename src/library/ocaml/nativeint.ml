type t = nativeint

external to_string : t -> string = "mutop_nativeint_to_string"
external unsigned_div : t -> t -> t = "mutop_nativeint_unsigned_div"

let zero = 0n
let one = 1n
let minus_one = -1n
let size = 64
let max_int = 0x7FFF_FFFF_FFFF_FFFFn
let min_int = 0x8000_0000_0000_0000n
let succ n = add n 1n
let pred n = sub n 1n
let abs n = if n < 0n then neg n else n
let lognot n = logxor n (-1n)
let unsigned_rem n divisor = sub n (mul divisor (unsigned_div n divisor))
let unsigned_to_int n = if n >= 0n && n <= of_int Stdlib.max_int then Some (to_int n) else None
let of_string_opt text = try Some (of_string text) with Failure _ -> None
let equal (a : t) b = a = b
let compare (a : t) b = Stdlib.compare a b
let unsigned_compare a b = compare (logxor a min_int) (logxor b min_int)
let min (a : t) b = if a <= b then a else b
let max (a : t) b = if a >= b then a else b
let seeded_hash seed (n : t) = Hashtbl.seeded_hash seed n
let hash (n : t) = Hashtbl.hash n
