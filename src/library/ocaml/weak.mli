(** Arrays and sets that don't keep their elements alive. *)

type !'a t

val create : int -> 'a t
(** A weak array of so many empty places. *)

val length : 'a t -> int
(** The number of its places. *)

val set : 'a t -> int -> 'a option -> unit
(** Fills a place, or empties it. *)

val get : 'a t -> int -> 'a option
(** What is in a place. A major collection empties it once nothing else holds the value. *)

val get_copy : 'a t -> int -> 'a option
(** A shallow copy of what is in a place. *)

val check : 'a t -> int -> bool
(** Whether a place is full. *)

val fill : 'a t -> int -> int -> 'a option -> unit
(** Sets so many places from a position. *)

val blit : 'a t -> int -> 'a t -> int -> int -> unit
(** Copies so many places from a position in one array to a position in another. *)

module type S = sig
  type data
  type t

  val create : int -> t
  (** An empty set, with room for about so many elements. *)

  val clear : t -> unit
  (** Removes every element. *)

  val merge : t -> data -> data
  (** The element that equals this one, which is added if there is none. *)

  val add : t -> data -> unit
  (** Adds an element, even if an equal one is there. *)

  val remove : t -> data -> unit
  (** Removes one element that equals this one. *)

  val find : t -> data -> data
  (** An element that equals this one. Raises [Not_found]. *)

  val find_opt : t -> data -> data option
  (** An element that equals this one, if there is one. *)

  val find_all : t -> data -> data list
  (** Every element that equals this one. *)

  val mem : t -> data -> bool
  (** Whether an element equals this one. *)

  val iter : (data -> unit) -> t -> unit
  (** Applies a function to each element, in no particular order. *)

  val fold : (data -> 'acc -> 'acc) -> t -> 'acc -> 'acc
  (** Combines the elements, in no particular order. *)

  val count : t -> int
  (** The number of elements. *)

  val stats : t -> int * int * int * int * int * int
  (** The buckets, elements and places, and the least, median and greatest size of a bucket. *)
end

module Make (H : Hashtbl.HashedType) : S with type data = H.t
