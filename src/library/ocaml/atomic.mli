(** References whose updates can't be cut in two. With one domain, they are ordinary references. *)

type !'a t

val make : 'a -> 'a t
(** A new reference. *)

val make_contended : 'a -> 'a t
(** The same as [make]. *)

val get : 'a t -> 'a
(** The current value. *)

val set : 'a t -> 'a -> unit
(** Replaces the value. *)

val exchange : 'a t -> 'a -> 'a
(** Replaces the value, and gives the old one. *)

val compare_and_set : 'a t -> 'a -> 'a -> bool
(** Sets the value to the last argument if it is physically the one before, and tells whether. *)

val fetch_and_add : int t -> int -> int
(** Adds to the value, and gives the old one. *)

val incr : int t -> unit
(** Adds one. *)

val decr : int t -> unit
(** Subtracts one. *)
