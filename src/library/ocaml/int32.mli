(** Integers of 32 bits. *)

val zero : int32
(** The number 0. *)

val one : int32
(** The number 1. *)

val minus_one : int32
(** The number -1. *)

external neg : int32 -> int32 = "%int32_neg"
(** The negation. *)

external add : int32 -> int32 -> int32 = "%int32_add"
(** The sum. *)

external sub : int32 -> int32 -> int32 = "%int32_sub"
(** The difference. *)

external mul : int32 -> int32 -> int32 = "%int32_mul"
(** The product. *)

external div : int32 -> int32 -> int32 = "%int32_div"
(** The quotient, rounded toward zero. Raises [Division_by_zero]. *)

val unsigned_div : int32 -> int32 -> int32
(** Like [div], taking both as unsigned. *)

external rem : int32 -> int32 -> int32 = "%int32_mod"
(** The remainder, with the sign of the dividend. Raises [Division_by_zero]. *)

val unsigned_rem : int32 -> int32 -> int32
(** Like [rem], taking both as unsigned. *)

val succ : int32 -> int32
(** One more. *)

val pred : int32 -> int32
(** One less. *)

val abs : int32 -> int32
(** The absolute value. *)

val max_int : int32
(** The greatest integer. *)

val min_int : int32
(** The least integer. *)

external logand : int32 -> int32 -> int32 = "%int32_and"
(** Bitwise and. *)

external logor : int32 -> int32 -> int32 = "%int32_or"
(** Bitwise or. *)

external logxor : int32 -> int32 -> int32 = "%int32_xor"
(** Bitwise exclusive or. *)

val lognot : int32 -> int32
(** Flips every bit. *)

external shift_left : int32 -> int -> int32 = "%int32_lsl"
(** Shifts bits to the left. *)

external shift_right : int32 -> int -> int32 = "%int32_asr"
(** Shifts bits to the right, keeping the sign. *)

external shift_right_logical : int32 -> int -> int32 = "%int32_lsr"
(** Shifts bits to the right, bringing in zeros. *)

external of_int : int -> int32 = "%int32_of_int"
(** Converts from an [int], dropping any bits that don't fit. *)

external to_int : int32 -> int = "%int32_to_int"
(** Converts to an [int], dropping any bits that don't fit. *)

val unsigned_to_int : int32 -> int option
(** The number, taken as unsigned, if it fits in an [int]. *)

external of_float : float -> int32
  = "caml_int32_of_float" "caml_int32_of_float_unboxed" [@@unboxed] [@@noalloc]
(** Rounds a float toward zero. *)

external to_float : int32 -> float
  = "caml_int32_to_float" "caml_int32_to_float_unboxed" [@@unboxed] [@@noalloc]
(** The nearest float. *)

external of_string : string -> int32 = "caml_int32_of_string"
(** Reads an integer, or raises [Failure]. *)

val of_string_opt : string -> int32 option
(** Reads an integer, or gives [None]. *)

val to_string : int32 -> string
(** Writes the number in decimal. *)

external bits_of_float : float -> int32
  = "caml_int32_bits_of_float" "caml_int32_bits_of_float_unboxed" [@@unboxed] [@@noalloc]
(** The bits of the IEEE 754 float of this width that is nearest. *)

external float_of_bits : int32 -> float
  = "caml_int32_float_of_bits" "caml_int32_float_of_bits_unboxed" [@@unboxed] [@@noalloc]
(** The IEEE 754 float of this width that has these bits. *)

type t = int32

val compare : t -> t -> int
(** Negative, zero or positive as the first is less than, equal to or more than the second. *)

val unsigned_compare : t -> t -> int
(** Like [compare], taking both as unsigned. *)

val equal : t -> t -> bool
(** Whether the two are equal. *)

val min : t -> t -> t
(** The lesser of two values. *)

val max : t -> t -> t
(** The greater of two values. *)

val seeded_hash : int -> t -> int
(** The same number as [Hashtbl.seeded_hash] gives. *)

val hash : t -> int
(** The same number as [Hashtbl.hash] gives. *)
