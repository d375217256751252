type t = char

let chr n = if n < 0 || n > 255 then invalid_arg "Char.chr" else unsafe_chr n

let escaped = function
  | '\'' -> "\\'"
  | '"' -> "\""
  | c -> String.escaped (String.make 1 c)

let lowercase_ascii c = if c >= 'A' && c <= 'Z' then unsafe_chr (code c + 32) else c
let uppercase_ascii c = if c >= 'a' && c <= 'z' then unsafe_chr (code c - 32) else c
let compare a b = code a - code b
let equal (a : t) b = a = b
let seeded_hash seed (c : t) = Hashtbl.seeded_hash seed c
let hash (c : t) = Hashtbl.hash c
