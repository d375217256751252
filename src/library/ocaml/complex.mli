(** Complex numbers. *)

type t = { re : float; im : float }

val zero : t
(** The number 0. *)

val one : t
(** The number 1. *)

val i : t
(** The square root of -1. *)

val neg : t -> t
(** The negation. *)

val conj : t -> t
(** The conjugate, whose imaginary part has the other sign. *)

val add : t -> t -> t
(** The sum. *)

val sub : t -> t -> t
(** The difference. *)

val mul : t -> t -> t
(** The product. *)

val inv : t -> t
(** One over the number. *)

val div : t -> t -> t
(** The quotient. *)

val sqrt : t -> t
(** The square root whose real part is not negative. *)

val norm2 : t -> float
(** The square of [norm]. *)

val norm : t -> float
(** The distance from zero. *)

val arg : t -> float
(** The angle from the real axis, in radians. *)

val polar : float -> float -> t
(** The number with this norm and angle. *)

val exp : t -> t
(** e to this power. *)

val log : t -> t
(** The logarithm to base e. *)

val pow : t -> t -> t
(** Raises the first number to the power of the second. *)
