(** What Printf, Format and Scanf share, for the library's own use. *)

type argument
(** An argument of any type. Its place in the format tells which. *)

(** A format with its arguments filled in. ['b] is where it is printed, and ['c] is what the
    functions given to [%a] and [%t] return. *)
type ('b, 'c) piece =
  | Text of string
  | Printer of ('b -> argument -> 'c) * argument
  | Action of ('b -> 'c)
  | Layout of CamlinternalFormatBasics.formatting_lit
  | Tag of ('b, 'c) piece list
  | Box of ('b, 'c) piece list
  | Flush

external cast : 'a -> 'b = "%identity"
(** Gives a value the type that its format says it has. *)

val curry : int -> (argument list -> 'r) -> 'a
(** [curry n k] takes [n] arguments and gives them to [k]. *)

val collect : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> (argument list -> 'f) -> 'a
(** Takes the arguments that a format prints, and gives them to a function. *)

external fill : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> argument list -> ('b, 'c) piece list
  = "mutop_format_fill"
(** Converts the arguments. Pretty-printing indications become text, and adjacent texts one. *)

external fill_pretty : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> argument list -> ('b, 'c) piece list
  = "mutop_format_fill_pretty"
(** Converts the arguments, giving a piece for each element of the format. *)
