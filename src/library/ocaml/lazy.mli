(** Values that are computed when first needed, and only once. *)

type 'a t = 'a CamlinternalLazy.t

exception Undefined

external force : 'a t -> 'a = "%lazy_force"
(** The value, which is computed the first time that it is asked for. *)

val map : ('a -> 'b) -> 'a t -> 'b t
(** Delays applying a function to a lazy value. *)

val is_val : 'a t -> bool
(** Whether the value has been computed. *)

val from_val : 'a -> 'a t
(** A lazy value that is already computed. *)

val map_val : ('a -> 'b) -> 'a t -> 'b t
(** Like [map], but applies the function at once if the value is already computed. *)

val from_fun : (unit -> 'a) -> 'a t
(** Delays a call of this function. *)

val force_val : 'a t -> 'a
(** The value, which is computed the first time that it is asked for. *)
