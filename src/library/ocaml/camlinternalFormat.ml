type argument

type ('b, 'c) piece =
  | Text of string
  | Printer of ('b -> argument -> 'c) * argument
  | Action of ('b -> 'c)
  | Layout of CamlinternalFormatBasics.formatting_lit
  | Tag of ('b, 'c) piece list
  | Box of ('b, 'c) piece list
  | Flush

external cast : 'a -> 'b = "%identity"

external arity : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> int = "mutop_format_arity"

(* Arguments are taken up to four at a time, so that most calls make a single closure. *)
let rec curry : 'r 'a. int -> (argument list -> 'r) -> 'a =
  fun count k ->
    match count with
    | 0 -> cast (k [])
    | 1 -> cast (fun a -> k [a])
    | 2 -> cast (fun a b -> k [a; b])
    | 3 -> cast (fun a b c -> k [a; b; c])
    | _ -> cast (fun a b c d -> curry (count - 4) (fun rest -> k (a :: b :: c :: d :: rest)))

let collect format k = curry (arity format) k
