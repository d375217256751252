(** Integers of the machine's width, which is 64 bits. *)

val zero : nativeint
(** The number 0. *)

val one : nativeint
(** The number 1. *)

val minus_one : nativeint
(** The number -1. *)

external neg : nativeint -> nativeint = "%nativeint_neg"
(** The negation. *)

external add : nativeint -> nativeint -> nativeint = "%nativeint_add"
(** The sum. *)

external sub : nativeint -> nativeint -> nativeint = "%nativeint_sub"
(** The difference. *)

external mul : nativeint -> nativeint -> nativeint = "%nativeint_mul"
(** The product. *)

external div : nativeint -> nativeint -> nativeint = "%nativeint_div"
(** The quotient, rounded toward zero. Raises [Division_by_zero]. *)

val unsigned_div : nativeint -> nativeint -> nativeint
(** Like [div], taking both as unsigned. *)

external rem : nativeint -> nativeint -> nativeint = "%nativeint_mod"
(** The remainder, with the sign of the dividend. Raises [Division_by_zero]. *)

val unsigned_rem : nativeint -> nativeint -> nativeint
(** Like [rem], taking both as unsigned. *)

val succ : nativeint -> nativeint
(** One more. *)

val pred : nativeint -> nativeint
(** One less. *)

val abs : nativeint -> nativeint
(** The absolute value. *)

val size : int
(** The width in bits. *)

val max_int : nativeint
(** The greatest integer. *)

val min_int : nativeint
(** The least integer. *)

external logand : nativeint -> nativeint -> nativeint = "%nativeint_and"
(** Bitwise and. *)

external logor : nativeint -> nativeint -> nativeint = "%nativeint_or"
(** Bitwise or. *)

external logxor : nativeint -> nativeint -> nativeint = "%nativeint_xor"
(** Bitwise exclusive or. *)

val lognot : nativeint -> nativeint
(** Flips every bit. *)

external shift_left : nativeint -> int -> nativeint = "%nativeint_lsl"
(** Shifts bits to the left. *)

external shift_right : nativeint -> int -> nativeint = "%nativeint_asr"
(** Shifts bits to the right, keeping the sign. *)

external shift_right_logical : nativeint -> int -> nativeint = "%nativeint_lsr"
(** Shifts bits to the right, bringing in zeros. *)

external of_int : int -> nativeint = "%nativeint_of_int"
(** Converts from an [int], dropping any bits that don't fit. *)

external to_int : nativeint -> int = "%nativeint_to_int"
(** Converts to an [int], dropping any bits that don't fit. *)

val unsigned_to_int : nativeint -> int option
(** The number, taken as unsigned, if it fits in an [int]. *)

external of_float : float -> nativeint
  = "caml_nativeint_of_float" "caml_nativeint_of_float_unboxed" [@@unboxed] [@@noalloc]
(** Rounds a float toward zero. *)

external to_float : nativeint -> float
  = "caml_nativeint_to_float" "caml_nativeint_to_float_unboxed" [@@unboxed] [@@noalloc]
(** The nearest float. *)

external of_int32 : int32 -> nativeint = "%nativeint_of_int32"
(** Converts from an [int32]. *)

external to_int32 : nativeint -> int32 = "%nativeint_to_int32"
(** The low 32 bits. *)

external of_string : string -> nativeint = "caml_nativeint_of_string"
(** Reads an integer, or raises [Failure]. *)

val of_string_opt : string -> nativeint option
(** Reads an integer, or gives [None]. *)

val to_string : nativeint -> string
(** Writes the number in decimal. *)

type t = nativeint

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
