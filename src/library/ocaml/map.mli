(** Immutable maps from ordered keys to values. *)

module type OrderedType = sig
# 51 "map.mli"
    type t

# 54 "map.mli"
    val compare : t -> t -> int
    (** Negative, zero or positive as the first is less than, equal to or more than the second. *)
end

module type S = sig
  type key
  type +!'a t

  val empty : 'a t
  (** The map with no binding. *)

  val add : key -> 'a -> 'a t -> 'a t
  (** The map with this binding, in place of any other for its key. *)

  val add_to_list : key -> 'a -> 'a list t -> 'a list t
  (** Puts an element in front of the list that a key is bound to. *)

  val update : key -> ('a option -> 'a option) -> 'a t -> 'a t
  (** Adds, changes or removes a key's binding, as a function of its present value says. *)

  val singleton : key -> 'a -> 'a t
  (** The map of this one binding. *)

  val remove : key -> 'a t -> 'a t
  (** The map without this key. *)

  val merge : (key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
  (** Combines two maps, calling a function for each key that is in either. *)

  val union : (key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
  (** The bindings of both maps, calling a function for each key that is in both. *)

  val cardinal : 'a t -> int
  (** The number of bindings. *)

  val bindings : 'a t -> (key * 'a) list
  (** The bindings, in rising order of key. *)

  val min_binding : 'a t -> key * 'a
  (** The binding with the least key. Raises [Not_found]. *)

  val min_binding_opt : 'a t -> (key * 'a) option
  (** The binding with the least key, if there is one. *)

  val max_binding : 'a t -> key * 'a
  (** The binding with the greatest key. Raises [Not_found]. *)

  val max_binding_opt : 'a t -> (key * 'a) option
  (** The binding with the greatest key, if there is one. *)

  val choose : 'a t -> key * 'a
  (** Some binding, the same one for equal maps. Raises [Not_found]. *)

  val choose_opt : 'a t -> (key * 'a) option
  (** Some binding, if there is one. *)

  val find : key -> 'a t -> 'a
  (** The value bound to a key. Raises [Not_found]. *)

  val find_opt : key -> 'a t -> 'a option
  (** The value bound to a key, if there is one. *)

  val find_first : (key -> bool) -> 'a t -> key * 'a
  (** The binding of the least key to pass a test that all greater ones pass. *)

  val find_first_opt : (key -> bool) -> 'a t -> (key * 'a) option
  (** Like [find_first], but gives [None] if nothing passes. *)

  val find_last : (key -> bool) -> 'a t -> key * 'a
  (** The binding of the greatest key to pass a test that all lesser ones pass. *)

  val find_last_opt : (key -> bool) -> 'a t -> (key * 'a) option
  (** Like [find_last], but gives [None] if nothing passes. *)

  val iter : (key -> 'a -> unit) -> 'a t -> unit
  (** Calls a function on each key and value, in rising order of key. *)

  val fold : (key -> 'a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
  (** Combines the bindings in rising order of key. *)

  val map : ('a -> 'b) -> 'a t -> 'b t
  (** Applies a function to each value. *)

  val mapi : (key -> 'a -> 'b) -> 'a t -> 'b t
  (** Like [map], but the function gets each key too. *)

  val filter : (key -> 'a -> bool) -> 'a t -> 'a t
  (** Keeps the bindings that pass a test. *)

  val filter_map : (key -> 'a -> 'b option) -> 'a t -> 'b t
  (** Gives each binding a new value, or drops it if the function gives [None]. *)

  val partition : (key -> 'a -> bool) -> 'a t -> 'a t * 'a t
  (** The bindings that pass a test, and those that fail it. *)

  val split : key -> 'a t -> 'a t * 'a option * 'a t
  (** The bindings below a key, its value if it has one, and the bindings above it. *)

  val is_empty : 'a t -> bool
  (** Whether there is no binding. *)

  val mem : key -> 'a t -> bool
  (** Whether a key is bound. *)

  val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
  (** Whether the two are equal. *)

  val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
  (** Negative, zero or positive as the first is less than, equal to or more than the second. *)

  val for_all : (key -> 'a -> bool) -> 'a t -> bool
  (** Whether every binding passes a test. *)

  val exists : (key -> 'a -> bool) -> 'a t -> bool
  (** Whether some binding passes a test. *)

  val to_list : 'a t -> (key * 'a) list
  (** The bindings, in rising order of key. *)

  val of_list : (key * 'a) list -> 'a t
  (** A map of these bindings. The last for a key wins. *)

  val to_seq : 'a t -> (key * 'a) Seq.t
  (** The bindings in rising order of key, as a sequence. *)

  val to_rev_seq : 'a t -> (key * 'a) Seq.t
  (** The bindings in falling order of key, as a sequence. *)

  val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
  (** The bindings from this key up, as a sequence. *)

  val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
  (** Adds each binding of a sequence. *)

  val of_seq : (key * 'a) Seq.t -> 'a t
  (** A map of these bindings. The last for a key wins. *)
end

module Make (Ord : OrderedType) : S with type key = Ord.t
