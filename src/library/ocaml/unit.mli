(** The type whose only value is [()]. *)

type t = unit = ()

val equal : t -> t -> bool
(** Whether the two are equal. *)

val compare : t -> t -> int
(** Negative, zero or positive as the first is less than, equal to or more than the second. *)

val to_string : t -> string
(** The text "()". *)
