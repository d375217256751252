(** Integers of 63 bits. *)

type t = int

val zero : int
(** The number 0. *)

val one : int
(** The number 1. *)

val minus_one : int
(** The number -1. *)

external neg : int -> int = "%negint"
(** The negation. *)

external add : int -> int -> int = "%addint"
(** The sum. *)

external sub : int -> int -> int = "%subint"
(** The difference. *)

external mul : int -> int -> int = "%mulint"
(** The product. *)

external div : int -> int -> int = "%divint"
(** The quotient, rounded toward zero. Raises [Division_by_zero]. *)

external rem : int -> int -> int = "%modint"
(** The remainder, with the sign of the dividend. Raises [Division_by_zero]. *)

external succ : int -> int = "%succint"
(** One more. *)

external pred : int -> int = "%predint"
(** One less. *)

val abs : int -> int
(** The absolute value. *)

val max_int : int
(** The greatest integer. *)

val min_int : int
(** The least integer. *)

external logand : int -> int -> int = "%andint"
(** Bitwise and. *)

external logor : int -> int -> int = "%orint"
(** Bitwise or. *)

external logxor : int -> int -> int = "%xorint"
(** Bitwise exclusive or. *)

val lognot : int -> int
(** Flips every bit. *)

external shift_left : int -> int -> int = "%lslint"
(** Shifts bits to the left. *)

external shift_right : int -> int -> int = "%asrint"
(** Shifts bits to the right, keeping the sign. *)

external shift_right_logical : int -> int -> int = "%lsrint"
(** Shifts bits to the right, bringing in zeros. *)

val equal : int -> int -> bool
(** Whether the two are equal. *)

val compare : int -> int -> int
(** Negative, zero or positive as the first is less than, equal to or more than the second. *)

val min : int -> int -> int
(** The lesser of two values. *)

val max : int -> int -> int
(** The greater of two values. *)

external to_float : int -> float = "%floatofint"
(** The nearest float. *)

external of_float : float -> int = "%intoffloat"
(** Rounds a float toward zero. *)

val to_string : int -> string
(** Writes the number in decimal. *)

val seeded_hash : int -> int -> int
(** The same number as [Hashtbl.seeded_hash] gives. *)

val hash : int -> int
(** The same number as [Hashtbl.hash] gives. *)
