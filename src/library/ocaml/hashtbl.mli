(** Hash tables, which change in place. *)

type (!'a, !'b) t

val create : ?random:bool -> int -> ('a, 'b) t
(** A new, empty table, sized for about so many bindings. It grows as needed. *)

val clear : ('a, 'b) t -> unit
(** Removes every binding. *)

val reset : ('a, 'b) t -> unit
(** Removes every binding, and shrinks the table to its first size. *)

val copy : ('a, 'b) t -> ('a, 'b) t
(** A copy, which can change apart from the original. *)

val add : ('a, 'b) t -> 'a -> 'b -> unit
(** Binds a key, hiding any earlier binding of it. *)

val find : ('a, 'b) t -> 'a -> 'b
(** The latest value bound to a key. Raises [Not_found]. *)

val find_opt : ('a, 'b) t -> 'a -> 'b option
(** The latest value bound to a key, if there is one. *)

val find_all : ('a, 'b) t -> 'a -> 'b list
(** Every value bound to a key, the latest first. *)

val mem : ('a, 'b) t -> 'a -> bool
(** Whether a key is bound. *)

val remove : ('a, 'b) t -> 'a -> unit
(** Removes the latest binding of a key, uncovering any earlier one. *)

val replace : ('a, 'b) t -> 'a -> 'b -> unit
(** Binds a key, in place of its latest binding if it has one. *)

val iter : ('a -> 'b -> unit) -> ('a, 'b) t -> unit
(** Calls a function on each key and value, in no useful order. *)

val filter_map_inplace : ('a -> 'b -> 'b option) -> ('a, 'b) t -> unit
(** Gives each binding a new value, or removes it if the function gives [None]. *)

val fold : ('a -> 'b -> 'acc -> 'acc) -> ('a, 'b) t -> 'acc -> 'acc
(** Combines the bindings, in no useful order. *)

val length : ('a, 'b) t -> int
(** The number of bindings, hidden ones included. *)

val randomize : unit -> unit
(** Gives a random seed to each table made from now on. *)

val is_randomized : unit -> bool
(** Whether [randomize] has been called. *)

val rebuild : ?random:bool -> ('a, 'b) t -> ('a, 'b) t
(** A copy with every key hashed again. *)

type statistics = {
  num_bindings : int;
  num_buckets : int;
  max_bucket_length : int;
  bucket_histogram : int array;
}

val stats : ('a, 'b) t -> statistics
(** How the bindings are spread over the buckets. *)

val to_seq : ('a, 'b) t -> ('a * 'b) Seq.t
(** The bindings, as a sequence. *)

val to_seq_keys : ('a, 'b) t -> 'a Seq.t
(** The keys, as a sequence. *)

val to_seq_values : ('a, 'b) t -> 'b Seq.t
(** The values, as a sequence. *)

val add_seq : ('a, 'b) t -> ('a * 'b) Seq.t -> unit
(** Calls [add] for each binding of a sequence. *)

val replace_seq : ('a, 'b) t -> ('a * 'b) Seq.t -> unit
(** Calls [replace] for each binding of a sequence. *)

val of_seq : ('a * 'b) Seq.t -> ('a, 'b) t
(** A table of these bindings. The last for a key wins. *)

module type HashedType = sig
# 350 "hashtbl.mli"
    type t

# 353 "hashtbl.mli"
    val equal : t -> t -> bool
    (** Whether the two are equal. *)

    val hash : t -> int
    (** A number, never negative, that is the same for equal keys. *)
end

module type S = sig
  type key
  type !'a t

  val create : int -> 'a t
  (** A new, empty table, sized for about so many bindings. It grows as needed. *)

  val clear : 'a t -> unit
  (** Removes every binding. *)

  val reset : 'a t -> unit
  (** Removes every binding, and shrinks the table to its first size. *)

  val copy : 'a t -> 'a t
  (** A copy, which can change apart from the original. *)

  val add : 'a t -> key -> 'a -> unit
  (** Binds a key, hiding any earlier binding of it. *)

  val remove : 'a t -> key -> unit
  (** Removes the latest binding of a key, uncovering any earlier one. *)

  val find : 'a t -> key -> 'a
  (** The latest value bound to a key. Raises [Not_found]. *)

  val find_opt : 'a t -> key -> 'a option
  (** The latest value bound to a key, if there is one. *)

  val find_all : 'a t -> key -> 'a list
  (** Every value bound to a key, the latest first. *)

  val replace : 'a t -> key -> 'a -> unit
  (** Binds a key, in place of its latest binding if it has one. *)

  val mem : 'a t -> key -> bool
  (** Whether a key is bound. *)

  val iter : (key -> 'a -> unit) -> 'a t -> unit
  (** Calls a function on each key and value, in no useful order. *)

  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  (** Gives each binding a new value, or removes it if the function gives [None]. *)

  val fold : (key -> 'a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
  (** Combines the bindings, in no useful order. *)

  val length : 'a t -> int
  (** The number of bindings, hidden ones included. *)

  val stats : 'a t -> statistics
  (** How the bindings are spread over the buckets. *)

  val to_seq : 'a t -> (key * 'a) Seq.t
  (** The bindings, as a sequence. *)

  val to_seq_keys : 'a t -> key Seq.t
  (** The keys, as a sequence. *)

  val to_seq_values : 'a t -> 'a Seq.t
  (** The values, as a sequence. *)

  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  (** Calls [add] for each binding of a sequence. *)

  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  (** Calls [replace] for each binding of a sequence. *)

  val of_seq : (key * 'a) Seq.t -> 'a t
  (** A table of these bindings. The last for a key wins. *)
end

module Make (H : HashedType) : S with type key = H.t

module type SeededHashedType = sig
  type t

  val equal : t -> t -> bool
  (** Whether the two are equal. *)

  val seeded_hash : int -> t -> int
  (** Like [hash], varied by a seed. *)
end

module type SeededS = sig
  type key
  type !'a t

  val create : ?random:bool -> int -> 'a t
  (** A new, empty table, sized for about so many bindings. It grows as needed. *)

  val clear : 'a t -> unit
  (** Removes every binding. *)

  val reset : 'a t -> unit
  (** Removes every binding, and shrinks the table to its first size. *)

  val copy : 'a t -> 'a t
  (** A copy, which can change apart from the original. *)

  val add : 'a t -> key -> 'a -> unit
  (** Binds a key, hiding any earlier binding of it. *)

  val remove : 'a t -> key -> unit
  (** Removes the latest binding of a key, uncovering any earlier one. *)

  val find : 'a t -> key -> 'a
  (** The latest value bound to a key. Raises [Not_found]. *)

  val find_opt : 'a t -> key -> 'a option
  (** The latest value bound to a key, if there is one. *)

  val find_all : 'a t -> key -> 'a list
  (** Every value bound to a key, the latest first. *)

  val replace : 'a t -> key -> 'a -> unit
  (** Binds a key, in place of its latest binding if it has one. *)

  val mem : 'a t -> key -> bool
  (** Whether a key is bound. *)

  val iter : (key -> 'a -> unit) -> 'a t -> unit
  (** Calls a function on each key and value, in no useful order. *)

  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  (** Gives each binding a new value, or removes it if the function gives [None]. *)

  val fold : (key -> 'a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
  (** Combines the bindings, in no useful order. *)

  val length : 'a t -> int
  (** The number of bindings, hidden ones included. *)

  val stats : 'a t -> statistics
  (** How the bindings are spread over the buckets. *)

  val to_seq : 'a t -> (key * 'a) Seq.t
  (** The bindings, as a sequence. *)

  val to_seq_keys : 'a t -> key Seq.t
  (** The keys, as a sequence. *)

  val to_seq_values : 'a t -> 'a Seq.t
  (** The values, as a sequence. *)

  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  (** Calls [add] for each binding of a sequence. *)

  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  (** Calls [replace] for each binding of a sequence. *)

  val of_seq : (key * 'a) Seq.t -> 'a t
  (** A table of these bindings. The last for a key wins. *)
end

module MakeSeeded (H : SeededHashedType) : SeededS with type key = H.t

val hash : 'a -> int
(** A number, never negative, that is the same for equal keys. *)

val seeded_hash : int -> 'a -> int
(** Like [hash], varied by a seed. *)

val hash_param : int -> int -> 'a -> int
(** Like [hash], looking at no more than so many meaningful parts, and so many in all. *)

val seeded_hash_param : int -> int -> int -> 'a -> int
(** Like [hash_param], varied by a seed. *)
