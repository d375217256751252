(** Characters, each of which is one byte. *)

external code : char -> int = "%identity"
(** The code of a character, from 0 to 255. *)

val chr : int -> char
(** The character with this code. Raises [Invalid_argument] outside 0 to 255. *)

val escaped : char -> string
(** The character as it would be written between quotes. *)

val lowercase_ascii : char -> char
(** Turns A to Z into a to z. *)

val uppercase_ascii : char -> char
(** Turns a to z into A to Z. *)

type t = char

val compare : t -> t -> int
(** Negative, zero or positive as the first is less than, equal to or more than the second. *)

val equal : t -> t -> bool
(** Whether the two are equal. *)

val seeded_hash : int -> t -> int
(** The same number as [Hashtbl.seeded_hash] gives. *)

val hash : t -> int
(** The same number as [Hashtbl.hash] gives. *)

external unsafe_chr : int -> char = "%identity"
(** Like [chr], without checking the code. *)
