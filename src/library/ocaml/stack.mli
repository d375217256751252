(** Stacks that change in place: last in, first out. *)

type !'a t

exception Empty

val create : unit -> 'a t
(** A new, empty stack. *)

val push : 'a -> 'a t -> unit
(** Puts an element on top. *)

val pop : 'a t -> 'a
(** Removes the top element, and gives it. Raises [Empty]. *)

val pop_opt : 'a t -> 'a option
(** Removes the top element, if there is one, and gives it. *)

val drop : 'a t -> unit
(** Removes the top element. Raises [Empty]. *)

val top : 'a t -> 'a
(** The top element. Raises [Empty]. *)

val top_opt : 'a t -> 'a option
(** The top element, if there is one. *)

val clear : 'a t -> unit
(** Removes every element. *)

val copy : 'a t -> 'a t
(** A copy, which can change apart from the original. *)

val is_empty : 'a t -> bool
(** Whether there is no element. *)

val length : 'a t -> int
(** The number of elements. *)

val iter : ('a -> unit) -> 'a t -> unit
(** Calls a function on each element, from the top down. *)

val fold : ('acc -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc
(** Combines the elements from the top down. *)

val to_seq : 'a t -> 'a Seq.t
(** The elements, as a sequence. *)

val add_seq : 'a t -> 'a Seq.t -> unit
(** Adds each element of a sequence. *)

val of_seq : 'a Seq.t -> 'a t
(** Builds one from the elements of a sequence. *)
