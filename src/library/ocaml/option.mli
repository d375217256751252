(** Values that may be absent. *)

type 'a t = 'a option = None | Some of 'a

val none : 'a option
(** The same as [None]. *)

val some : 'a -> 'a option
(** [some x] is [Some x]. *)

val value : 'a option -> default:'a -> 'a
(** What is inside, or else [default]. *)

val get : 'a option -> 'a
(** What is inside. Raises [Invalid_argument] for [None]. *)

val bind : 'a option -> ('a -> 'b option) -> 'b option
(** Passes what is inside, if anything, to a function that may itself give [None]. *)

val join : 'a option option -> 'a option
(** Removes one of two layers. *)

val map : ('a -> 'b) -> 'a option -> 'b option
(** Applies a function to what is inside, if anything. *)

val fold : none:'a -> some:('b -> 'a) -> 'b option -> 'a
(** [some] applied to what is inside, or else [none]. *)

val iter : ('a -> unit) -> 'a option -> unit
(** Calls a function on what is inside, if anything. *)

val is_none : 'a option -> bool
(** Whether it is [None]. *)

val is_some : 'a option -> bool
(** Whether it is a [Some]. *)

val equal : ('a -> 'a -> bool) -> 'a option -> 'a option -> bool
(** Whether the two are equal. *)

val compare : ('a -> 'a -> int) -> 'a option -> 'a option -> int
(** Negative, zero or positive as the first is less than, equal to or more than the second. *)

val to_result : none:'e -> 'a option -> ('a, 'e) result
(** [Ok] of what is inside, or else [Error none]. *)

val to_list : 'a option -> 'a list
(** A list of one element or none. *)

val to_seq : 'a option -> 'a Seq.t
(** A sequence of one element or none. *)
