type t = int

let min = 0
let max = 0x10FFFF
let bom = 0xFEFF
let rep = 0xFFFD

(* The code points from U+D800 to U+DFFF are surrogates, not characters. *)
let is_valid n = (n >= 0 && n < 0xD800) || (n > 0xDFFF && n <= max)

let succ u =
  if u = max then invalid_arg "U+10FFFF has no successor" else if u = 0xD7FF then 0xE000 else u + 1

let pred u =
  if u = min then invalid_arg "U+0000 has no predecessor" else if u = 0xE000 then 0xD7FF else u - 1

let of_int n =
  if is_valid n then n else invalid_arg (Printf.sprintf "%X is not a Unicode scalar value" n)

let unsafe_of_int n = n
let to_int u = u
let is_char u = u < 256
let of_char c = Char.code c
let unsafe_to_char u = Char.unsafe_chr u

let to_char u =
  if is_char u then unsafe_to_char u
  else invalid_arg (Printf.sprintf "U+%04X is not a latin1 character" u)

let equal (a : t) b = a = b
let compare (a : t) b = Stdlib.compare a b
let seeded_hash seed (u : t) = Hashtbl.seeded_hash seed u
let hash (u : t) = Hashtbl.hash u

(* The character in bits 0 to 23, the bytes read in bits 24 to 26, and validity in bit 27. *)
type utf_decode = int

let utf_decode size u = (1 lsl 27) lor (size lsl 24) lor u
let utf_decode_invalid size = (size lsl 24) lor rep
let utf_decode_is_valid decode = decode lsr 27 = 1
let utf_decode_length decode = (decode lsr 24) land 7
let utf_decode_uchar decode = decode land 0xFFFFFF

let utf_8_byte_length u =
  if u < 0x80 then 1 else if u < 0x800 then 2 else if u < 0x10000 then 3 else 4

let utf_16_byte_length u = if u < 0x10000 then 2 else 4
