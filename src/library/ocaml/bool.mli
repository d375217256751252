(** Booleans. *)

type t = bool = false | true

val not : bool -> bool
(** The opposite of a boolean. *)

external ( && ) : bool -> bool -> bool = "%sequand"
(** Whether both are true. The second runs only if the first is true. *)

external ( || ) : bool -> bool -> bool = "%sequor"
(** Whether either is true. The second runs only if the first is false. *)

val equal : bool -> bool -> bool
(** Whether the two are equal. *)

val compare : bool -> bool -> int
(** Negative, zero or positive as the first is less than, equal to or more than the second. *)

val to_int : bool -> int
(** 1 for [true], and 0 for [false]. *)

val to_float : bool -> float
(** 1. for [true], and 0. for [false]. *)

val to_string : bool -> string
(** The word "true" or "false". *)

val seeded_hash : int -> bool -> int
(** The same number as [Hashtbl.seeded_hash] gives. *)

val hash : bool -> int
(** The same number as [Hashtbl.hash] gives. *)
