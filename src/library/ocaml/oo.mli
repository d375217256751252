(** Operations on any object. *)

val copy : (< .. > as 'a) -> 'a
(** A new object with the same methods and the same values in its instance variables. *)

external id : < .. > -> int = "%field1"
(** A number that no other object has. Comparison and hashing go by it. *)
