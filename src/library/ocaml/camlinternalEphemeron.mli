(** What [Ephemeron] and [Weak] share. *)

val boxed : int -> (int -> Obj.t) -> Obj.t array
(** Like [Array.init], but never flat, so that a float in it stays the same block. *)

val make : Obj.t array -> Obj.t -> Obj.Ephemeron.t
(** An ephemeron with these keys and this datum. *)

val keys : Obj.Ephemeron.t -> Obj.t array option
(** All its keys, unless one has died. *)

(** A key whose parts are the keys of an ephemeron. *)
module type Key = sig
  include Hashtbl.SeededHashedType

  val parts : t -> Obj.t array
  val whole : Obj.t array -> t
end

module Table (Key : Key) : sig
  include Ephemeron.SeededS with type key = Key.t

  val fold_data : ('a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
end
