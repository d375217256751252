(** Unicode characters. *)

type t [@@immediate]

val min : t
(** U+0000. *)

val max : t
(** U+10FFFF. *)

val bom : t
(** U+FEFF, the byte order mark. *)

val rep : t
(** U+FFFD, which stands for what could not be decoded. *)

val succ : t -> t
(** The next character, skipping the surrogates. *)

val pred : t -> t
(** The previous character, skipping the surrogates. *)

val is_valid : int -> bool
(** Whether a number is the code of a Unicode character. *)

val of_int : int -> t
(** The character with this code. Raises [Invalid_argument] if there is none. *)

val unsafe_of_int : int -> t
(** Like [of_int], without checking the code. *)

val to_int : t -> int
(** The code of a character. *)

val is_char : t -> bool
(** Whether the code is below 256. *)

val of_char : char -> t
(** The character with the same code. *)

val to_char : t -> char
(** The [char] with the same code. Raises [Invalid_argument] above 255. *)

val unsafe_to_char : t -> char
(** Like [to_char], without checking the code. *)

val equal : t -> t -> bool
(** Whether the two are equal. *)

val compare : t -> t -> int
(** Negative, zero or positive as the first is less than, equal to or more than the second. *)

val seeded_hash : int -> t -> int
(** The same number as [Hashtbl.seeded_hash] gives. *)

val hash : t -> int
(** The same number as [Hashtbl.hash] gives. *)

type utf_decode [@@immediate]

val utf_decode_is_valid : utf_decode -> bool
(** Whether the decoding found a character. *)

val utf_decode_uchar : utf_decode -> t
(** The character that was decoded, or [rep]. *)

val utf_decode_length : utf_decode -> int
(** The number of bytes that the decoding used. *)

val utf_decode : int -> t -> utf_decode
(** A decoding that found this character in so many bytes. *)

val utf_decode_invalid : int -> utf_decode
(** A decoding that failed after so many bytes. *)

val utf_8_byte_length : t -> int
(** The number of bytes that UTF-8 needs for a character. *)

val utf_16_byte_length : t -> int
(** The number of bytes that UTF-16 needs for a character. *)
