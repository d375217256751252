(** Proofs that two types are equal, and identifiers that stand for types. *)

type (_, _) eq = Equal : ('a, 'a) eq

module Id : sig
  type !'a t

  val make : unit -> 'a t
  (** A new identifier. *)

  val uid : 'a t -> int
  (** A number that no other identifier has. *)

  val provably_equal : 'a t -> 'b t -> ('a, 'b) eq option
  (** A proof that the types are equal, if the two are one identifier. *)
end
