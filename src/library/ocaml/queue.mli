(** Queues that change in place: first in, first out. *)

type !'a t

exception Empty

val create : unit -> 'a t
(** A new, empty queue. *)

val add : 'a -> 'a t -> unit
(** Puts an element at the back. *)

val push : 'a -> 'a t -> unit
(** Puts an element at the back. *)

val take : 'a t -> 'a
(** Removes the front element, and gives it. Raises [Empty]. *)

val take_opt : 'a t -> 'a option
(** Removes the front element, if there is one, and gives it. *)

val pop : 'a t -> 'a
(** Removes the front element, and gives it. Raises [Empty]. *)

val peek : 'a t -> 'a
(** The front element. Raises [Empty]. *)

val peek_opt : 'a t -> 'a option
(** The front element, if there is one. *)

val top : 'a t -> 'a
(** The front element. Raises [Empty]. *)

val drop : 'a t -> unit
(** Removes the front element. Raises [Empty]. *)

val clear : 'a t -> unit
(** Removes every element. *)

val copy : 'a t -> 'a t
(** A copy, which can change apart from the original. *)

val is_empty : 'a t -> bool
(** Whether there is no element. *)

val length : 'a t -> int
(** The number of elements. *)

val iter : ('a -> unit) -> 'a t -> unit
(** Calls a function on each element, in order. *)

val fold : ('acc -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc
(** Combines the elements from front to back. *)

val transfer : 'a t -> 'a t -> unit
(** Moves every element of the first queue to the back of the second. *)

val to_seq : 'a t -> 'a Seq.t
(** The elements, as a sequence. *)

val add_seq : 'a t -> 'a Seq.t -> unit
(** Adds each element of a sequence. *)

val of_seq : 'a Seq.t -> 'a t
(** Builds one from the elements of a sequence. *)
