(** [Set], with labelled arguments. Its items must keep the order that they have there. *)

module type OrderedType = sig
  type t
  val compare : t -> t -> int
end

module type S = sig
  type elt
  type t
  val empty : t
  val add : elt -> t -> t
  val singleton : elt -> t
  val remove : elt -> t -> t
  val union : t -> t -> t
  val inter : t -> t -> t
  val disjoint : t -> t -> bool
  val diff : t -> t -> t
  val cardinal : t -> int
  val elements : t -> elt list
  val min_elt : t -> elt
  val min_elt_opt : t -> elt option
  val max_elt : t -> elt
  val max_elt_opt : t -> elt option
  val choose : t -> elt
  val choose_opt : t -> elt option
  val find : elt -> t -> elt
  val find_opt : elt -> t -> elt option
  val find_first : f:(elt -> bool) -> t -> elt
  val find_first_opt : f:(elt -> bool) -> t -> elt option
  val find_last : f:(elt -> bool) -> t -> elt
  val find_last_opt : f:(elt -> bool) -> t -> elt option
  val iter : f:(elt -> unit) -> t -> unit
  val fold : f:(elt -> 'acc -> 'acc) -> t -> init:'acc -> 'acc
  val map : f:(elt -> elt) -> t -> t
  val filter : f:(elt -> bool) -> t -> t
  val filter_map : f:(elt -> elt option) -> t -> t
  val partition : f:(elt -> bool) -> t -> t * t
  val split : elt -> t -> t * bool * t
  val is_empty : t -> bool
  val mem : elt -> t -> bool
  val equal : t -> t -> bool
  val compare : t -> t -> int
  val subset : t -> t -> bool
  val for_all : f:(elt -> bool) -> t -> bool
  val exists : f:(elt -> bool) -> t -> bool
  val to_list : t -> elt list
  val of_list : elt list -> t
  val to_seq_from : elt -> t -> elt Seq.t
  val to_seq : t -> elt Seq.t
  val to_rev_seq : t -> elt Seq.t
  val add_seq : elt Seq.t -> t -> t
  val of_seq : elt Seq.t -> t
end

module Make (Ord : OrderedType) :
  S with type elt = Ord.t and type t = Set.Make(Ord).t
