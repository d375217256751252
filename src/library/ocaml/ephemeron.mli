(** Data that stays alive only as long as its keys do, and hash tables of it. *)

module type S = sig
  type key
  type !'a t

  val create : int -> 'a t
  (** An empty table, with room for about so many bindings. *)

  val clear : 'a t -> unit
  (** Removes every binding. *)

  val reset : 'a t -> unit
  (** Like [clear], and goes back to the first size. *)

  val copy : 'a t -> 'a t
  (** A table with the same bindings. *)

  val add : 'a t -> key -> 'a -> unit
  (** Adds a binding, which hides any other of the key. *)

  val remove : 'a t -> key -> unit
  (** Removes the latest binding of the key. *)

  val find : 'a t -> key -> 'a
  (** The latest binding of the key. Raises [Not_found]. *)

  val find_opt : 'a t -> key -> 'a option
  (** The latest binding of the key, if it has one. *)

  val find_all : 'a t -> key -> 'a list
  (** Every binding of the key, latest first. *)

  val replace : 'a t -> key -> 'a -> unit
  (** Replaces the latest binding of the key, or adds one. *)

  val mem : 'a t -> key -> bool
  (** Whether the key is bound. *)

  val length : 'a t -> int
  (** The number of bindings, with those that have died since the last [clean]. *)

  val stats : 'a t -> Hashtbl.statistics
  (** How full the buckets are. *)

  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  (** Adds each binding. *)

  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  (** Applies [replace] to each binding. *)

  val of_seq : (key * 'a) Seq.t -> 'a t
  (** A table of these bindings. *)

  val clean : 'a t -> unit
  (** Drops the bindings that have died. *)

  val stats_alive : 'a t -> Hashtbl.statistics
  (** Like [stats], without the bindings that have died. *)
end

module type SeededS = sig
  type key
  type !'a t

  val create : ?random:bool -> int -> 'a t
  (** An empty table, with room for about so many bindings. *)

  val clear : 'a t -> unit
  (** Removes every binding. *)

  val reset : 'a t -> unit
  (** Like [clear], and goes back to the first size. *)

  val copy : 'a t -> 'a t
  (** A table with the same bindings. *)

  val add : 'a t -> key -> 'a -> unit
  (** Adds a binding, which hides any other of the key. *)

  val remove : 'a t -> key -> unit
  (** Removes the latest binding of the key. *)

  val find : 'a t -> key -> 'a
  (** The latest binding of the key. Raises [Not_found]. *)

  val find_opt : 'a t -> key -> 'a option
  (** The latest binding of the key, if it has one. *)

  val find_all : 'a t -> key -> 'a list
  (** Every binding of the key, latest first. *)

  val replace : 'a t -> key -> 'a -> unit
  (** Replaces the latest binding of the key, or adds one. *)

  val mem : 'a t -> key -> bool
  (** Whether the key is bound. *)

  val length : 'a t -> int
  (** The number of bindings, with those that have died since the last [clean]. *)

  val stats : 'a t -> Hashtbl.statistics
  (** How full the buckets are. *)

  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  (** Adds each binding. *)

  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  (** Applies [replace] to each binding. *)

  val of_seq : (key * 'a) Seq.t -> 'a t
  (** A table of these bindings. *)

  val clean : 'a t -> unit
  (** Drops the bindings that have died. *)

  val stats_alive : 'a t -> Hashtbl.statistics
  (** Like [stats], without the bindings that have died. *)
end

module K1 : sig
  type ('k, 'd) t

  val make : 'k -> 'd -> ('k, 'd) t
  (** Holds the datum, which comes last, for as long as every key is alive. *)

  val query : ('k, 'd) t -> 'k -> 'd option
  (** The datum, if the keys are physically those that it was made with. *)

  module Make (H : Hashtbl.HashedType) :
    S with type key = H.t

  module MakeSeeded (H : Hashtbl.SeededHashedType) :
    SeededS with type key = H.t

  module Bucket : sig
    type ('k, 'd) t

    val make : unit -> ('k, 'd) t
    (** An empty list of ephemerons. *)

    val add : ('k, 'd) t -> 'k -> 'd -> unit
    (** Adds an ephemeron. *)

    val remove : ('k, 'd) t -> 'k -> unit
    (** Removes the latest ephemeron with physically these keys. *)

    val find : ('k, 'd) t -> 'k -> 'd option
    (** The datum of the latest ephemeron with physically these keys. *)

    val length : ('k, 'd) t -> int
    (** The number of ephemerons, dead or alive. *)

    val clear : ('k, 'd) t -> unit
    (** Removes them all. *)
  end
end

module K2 : sig
  type ('k1, 'k2, 'd) t

  val make : 'k1 -> 'k2 -> 'd -> ('k1, 'k2, 'd) t
  (** Holds the datum, which comes last, for as long as every key is alive. *)

  val query : ('k1, 'k2, 'd) t -> 'k1 -> 'k2 -> 'd option
  (** The datum, if the keys are physically those that it was made with. *)

  module Make (H1 : Hashtbl.HashedType) (H2 : Hashtbl.HashedType) :
    S with type key = H1.t * H2.t

  module MakeSeeded (H1 : Hashtbl.SeededHashedType) (H2 : Hashtbl.SeededHashedType) :
    SeededS with type key = H1.t * H2.t

  module Bucket : sig
    type ('k1, 'k2, 'd) t

    val make : unit -> ('k1, 'k2, 'd) t
    (** An empty list of ephemerons. *)

    val add : ('k1, 'k2, 'd) t -> 'k1 -> 'k2 -> 'd -> unit
    (** Adds an ephemeron. *)

    val remove : ('k1, 'k2, 'd) t -> 'k1 -> 'k2 -> unit
    (** Removes the latest ephemeron with physically these keys. *)

    val find : ('k1, 'k2, 'd) t -> 'k1 -> 'k2 -> 'd option
    (** The datum of the latest ephemeron with physically these keys. *)

    val length : ('k1, 'k2, 'd) t -> int
    (** The number of ephemerons, dead or alive. *)

    val clear : ('k1, 'k2, 'd) t -> unit
    (** Removes them all. *)
  end
end

module Kn : sig
  type ('k, 'd) t

  val make : 'k array -> 'd -> ('k, 'd) t
  (** Holds the datum, which comes last, for as long as every key is alive. *)

  val query : ('k, 'd) t -> 'k array -> 'd option
  (** The datum, if the keys are physically those that it was made with. *)

  module Make (H : Hashtbl.HashedType) :
    S with type key = H.t array

  module MakeSeeded (H : Hashtbl.SeededHashedType) :
    SeededS with type key = H.t array

  module Bucket : sig
    type ('k, 'd) t

    val make : unit -> ('k, 'd) t
    (** An empty list of ephemerons. *)

    val add : ('k, 'd) t -> 'k array -> 'd -> unit
    (** Adds an ephemeron. *)

    val remove : ('k, 'd) t -> 'k array -> unit
    (** Removes the latest ephemeron with physically these keys. *)

    val find : ('k, 'd) t -> 'k array -> 'd option
    (** The datum of the latest ephemeron with physically these keys. *)

    val length : ('k, 'd) t -> int
    (** The number of ephemerons, dead or alive. *)

    val clear : ('k, 'd) t -> unit
    (** Removes them all. *)
  end
end
