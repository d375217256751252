(** Integers of 64 bits. *)

val zero : int64
(** The number 0. *)

val one : int64
(** The number 1. *)

val minus_one : int64
(** The number -1. *)

external neg : int64 -> int64 = "%int64_neg"
(** The negation. *)

external add : int64 -> int64 -> int64 = "%int64_add"
(** The sum. *)

external sub : int64 -> int64 -> int64 = "%int64_sub"
(** The difference. *)

external mul : int64 -> int64 -> int64 = "%int64_mul"
(** The product. *)

external div : int64 -> int64 -> int64 = "%int64_div"
(** The quotient, rounded toward zero. Raises [Division_by_zero]. *)

val unsigned_div : int64 -> int64 -> int64
(** Like [div], taking both as unsigned. *)

external rem : int64 -> int64 -> int64 = "%int64_mod"
(** The remainder, with the sign of the dividend. Raises [Division_by_zero]. *)

val unsigned_rem : int64 -> int64 -> int64
(** Like [rem], taking both as unsigned. *)

val succ : int64 -> int64
(** One more. *)

val pred : int64 -> int64
(** One less. *)

val abs : int64 -> int64
(** The absolute value. *)

val max_int : int64
(** The greatest integer. *)

val min_int : int64
(** The least integer. *)

external logand : int64 -> int64 -> int64 = "%int64_and"
(** Bitwise and. *)

external logor : int64 -> int64 -> int64 = "%int64_or"
(** Bitwise or. *)

external logxor : int64 -> int64 -> int64 = "%int64_xor"
(** Bitwise exclusive or. *)

val lognot : int64 -> int64
(** Flips every bit. *)

external shift_left : int64 -> int -> int64 = "%int64_lsl"
(** Shifts bits to the left. *)

external shift_right : int64 -> int -> int64 = "%int64_asr"
(** Shifts bits to the right, keeping the sign. *)

external shift_right_logical : int64 -> int -> int64 = "%int64_lsr"
(** Shifts bits to the right, bringing in zeros. *)

external of_int : int -> int64 = "%int64_of_int"
(** Converts from an [int], dropping any bits that don't fit. *)

external to_int : int64 -> int = "%int64_to_int"
(** Converts to an [int], dropping any bits that don't fit. *)

val unsigned_to_int : int64 -> int option
(** The number, taken as unsigned, if it fits in an [int]. *)

external of_float : float -> int64
  = "caml_int64_of_float" "caml_int64_of_float_unboxed" [@@unboxed] [@@noalloc]
(** Rounds a float toward zero. *)

external to_float : int64 -> float
  = "caml_int64_to_float" "caml_int64_to_float_unboxed" [@@unboxed] [@@noalloc]
(** The nearest float. *)

external of_int32 : int32 -> int64 = "%int64_of_int32"
(** Converts from an [int32]. *)

external to_int32 : int64 -> int32 = "%int64_to_int32"
(** The low 32 bits. *)

external of_nativeint : nativeint -> int64 = "%int64_of_nativeint"
(** Converts from a [nativeint]. *)

external to_nativeint : int64 -> nativeint = "%int64_to_nativeint"
(** Converts to a [nativeint]. *)

external of_string : string -> int64 = "caml_int64_of_string"
(** Reads an integer, or raises [Failure]. *)

val of_string_opt : string -> int64 option
(** Reads an integer, or gives [None]. *)

val to_string : int64 -> string
(** Writes the number in decimal. *)

external bits_of_float : float -> int64
  = "caml_int64_bits_of_float" "caml_int64_bits_of_float_unboxed" [@@unboxed] [@@noalloc]
(** The bits of the IEEE 754 float of this width that is nearest. *)

external float_of_bits : int64 -> float
  = "caml_int64_float_of_bits" "caml_int64_float_of_bits_unboxed" [@@unboxed] [@@noalloc]
(** The IEEE 754 float of this width that has these bits. *)

type t = int64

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
