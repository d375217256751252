(** Values that are either a success or an error. *)

type ('a, 'e) t = ('a, 'e) result = Ok of 'a | Error of 'e

val ok : 'a -> ('a, 'e) result
(** [ok x] is [Ok x]. *)

val error : 'e -> ('a, 'e) result
(** [error e] is [Error e]. *)

val value : ('a, 'e) result -> default:'a -> 'a
(** What is inside an [Ok], or else [default]. *)

val get_ok : ('a, 'e) result -> 'a
(** What is inside an [Ok]. Raises [Invalid_argument] for an [Error]. *)

val get_error : ('a, 'e) result -> 'e
(** What is inside an [Error]. Raises [Invalid_argument] for an [Ok]. *)

val bind : ('a, 'e) result -> ('a -> ('b, 'e) result) -> ('b, 'e) result
(** Passes what is inside an [Ok] to a function that may itself give an [Error]. *)

val join : (('a, 'e) result, 'e) result -> ('a, 'e) result
(** Removes one of two layers. *)

val map : ('a -> 'b) -> ('a, 'e) result -> ('b, 'e) result
(** Applies a function inside an [Ok]. *)

val map_error : ('e -> 'f) -> ('a, 'e) result -> ('a, 'f) result
(** Applies a function inside an [Error]. *)

val fold : ok:('a -> 'c) -> error:('e -> 'c) -> ('a, 'e) result -> 'c
(** Applies [ok] or [error] to what is inside. *)

val iter : ('a -> unit) -> ('a, 'e) result -> unit
(** Calls a function on what is inside an [Ok]. *)

val iter_error : ('e -> unit) -> ('a, 'e) result -> unit
(** Calls a function on what is inside an [Error]. *)

val is_ok : ('a, 'e) result -> bool
(** Whether it is an [Ok]. *)

val is_error : ('a, 'e) result -> bool
(** Whether it is an [Error]. *)

val equal :
  ok:('a -> 'a -> bool) -> error:('e -> 'e -> bool) -> ('a, 'e) result -> ('a, 'e) result -> bool
(** Whether the two are equal. *)

val compare :
  ok:('a -> 'a -> int) -> error:('e -> 'e -> int) -> ('a, 'e) result -> ('a, 'e) result -> int
(** Negative, zero or positive as the first is less than, equal to or more than the second. *)

val to_option : ('a, 'e) result -> 'a option
(** [Some] of what is inside an [Ok], or else [None]. *)

val to_list : ('a, 'e) result -> 'a list
(** A list of one element or none. *)

val to_seq : ('a, 'e) result -> 'a Seq.t
(** A sequence of one element or none. *)
