(** Immutable sets of ordered elements. *)

module type OrderedType = sig
# 52 "set.mli"
    type t

# 55 "set.mli"
    val compare : t -> t -> int
    (** Negative, zero or positive as the first is less than, equal to or more than the second. *)
end

module type S = sig
  type elt
  type t

  val empty : t
  (** The set with no element. *)

  val add : elt -> t -> t
  (** The set with this element too. *)

  val singleton : elt -> t
  (** The set of this one element. *)

  val remove : elt -> t -> t
  (** The set without this element. *)

  val union : t -> t -> t
  (** The elements that are in either set. *)

  val inter : t -> t -> t
  (** The elements that are in both sets. *)

  val disjoint : t -> t -> bool
  (** Whether no element is in both sets. *)

  val diff : t -> t -> t
  (** The elements of the first set that are not in the second. *)

  val cardinal : t -> int
  (** The number of elements. *)

  val elements : t -> elt list
  (** The elements, in rising order. *)

  val min_elt : t -> elt
  (** The least element. Raises [Not_found]. *)

  val min_elt_opt : t -> elt option
  (** The least element, if there is one. *)

  val max_elt : t -> elt
  (** The greatest element. Raises [Not_found]. *)

  val max_elt_opt : t -> elt option
  (** The greatest element, if there is one. *)

  val choose : t -> elt
  (** Some element, the same one for equal sets. Raises [Not_found]. *)

  val choose_opt : t -> elt option
  (** Some element, if there is one. *)

  val find : elt -> t -> elt
  (** The element that compares equal to this one. Raises [Not_found]. *)

  val find_opt : elt -> t -> elt option
  (** The element that compares equal to this one, if there is one. *)

  val find_first : (elt -> bool) -> t -> elt
  (** The least element to pass a test that all greater ones pass. Raises [Not_found]. *)

  val find_first_opt : (elt -> bool) -> t -> elt option
  (** Like [find_first], but gives [None] if nothing passes. *)

  val find_last : (elt -> bool) -> t -> elt
  (** The greatest element to pass a test that all lesser ones pass. Raises [Not_found]. *)

  val find_last_opt : (elt -> bool) -> t -> elt option
  (** Like [find_last], but gives [None] if nothing passes. *)

  val iter : (elt -> unit) -> t -> unit
  (** Calls a function on each element, in order. *)

  val fold : (elt -> 'acc -> 'acc) -> t -> 'acc -> 'acc
  (** Combines the elements in rising order. *)

  val map : (elt -> elt) -> t -> t
  (** Applies a function to each element, and gathers the results. *)

  val filter : (elt -> bool) -> t -> t
  (** Keeps the elements that pass a test. *)

  val filter_map : (elt -> elt option) -> t -> t
  (** Applies a function to each element, and keeps what is inside each [Some]. *)

  val partition : (elt -> bool) -> t -> t * t
  (** The elements that pass a test, and those that fail it. *)

  val split : elt -> t -> t * bool * t
  (** The elements below a value, whether it is present, and those above it. *)

  val is_empty : t -> bool
  (** Whether there is no element. *)

  val mem : elt -> t -> bool
  (** Whether some element equals this value. *)

  val equal : t -> t -> bool
  (** Whether the two are equal. *)

  val compare : t -> t -> int
  (** Negative, zero or positive as the first is less than, equal to or more than the second. *)

  val subset : t -> t -> bool
  (** Whether every element of the first set is in the second. *)

  val for_all : (elt -> bool) -> t -> bool
  (** Whether every element passes a test. *)

  val exists : (elt -> bool) -> t -> bool
  (** Whether some element passes a test. *)

  val to_list : t -> elt list
  (** The elements, in rising order. *)

  val of_list : elt list -> t
  (** Builds one from the elements of a list. *)

  val to_seq_from : elt -> t -> elt Seq.t
  (** The elements from this one up, as a sequence. *)

  val to_seq : t -> elt Seq.t
  (** The elements, as a sequence. *)

  val to_rev_seq : t -> elt Seq.t
  (** The elements in falling order, as a sequence. *)

  val add_seq : elt Seq.t -> t -> t
  (** Adds each element of a sequence. *)

  val of_seq : elt Seq.t -> t
  (** Builds one from the elements of a sequence. *)
end

module Make (Ord : OrderedType) : S with type elt = Ord.t
