(** Strings that can change. *)

external length : bytes -> int = "%bytes_length"
(** The number of characters, each of which is one byte. *)

external get : bytes -> int -> char = "%bytes_safe_get"
(** The character at an index, counted from 0. Raises [Invalid_argument] if there is none. *)

external set : bytes -> int -> char -> unit = "%bytes_safe_set"
(** Replaces the element at an index. Raises [Invalid_argument] if there is none. *)

external create : int -> bytes = "caml_create_bytes"
(** So many bytes, whose values are yet to be set. *)

val make : int -> char -> bytes
(** [make n c] has [n] characters, each of them [c]. *)

val init : int -> (int -> char) -> bytes
(** [init n f] has the characters [f 0] to [f (n - 1)]. *)

val empty : bytes
(** The one of length 0. *)

val copy : bytes -> bytes
(** A copy, which can change apart from the original. *)

val of_string : string -> bytes
(** Bytes that are a copy of this string. *)

val to_string : bytes -> string
(** A string that is a copy of these bytes. *)

val sub : bytes -> int -> int -> bytes
(** [sub whole start count] is a copy of a part. *)

val sub_string : bytes -> int -> int -> string
(** Like [sub], giving a string. *)

val extend : bytes -> int -> int -> bytes
(** A copy with so many bytes added, or if negative removed, at the left and the right. *)

val fill : bytes -> int -> int -> char -> unit
(** [fill whole start count x] sets each element of a part to [x]. *)

val blit : bytes -> int -> bytes -> int -> int -> unit
(** [blit source start target at count] copies a part of [source] into [target]. *)

val blit_string : string -> int -> bytes -> int -> int -> unit
(** Like [blit], from a string. *)

val concat : bytes -> bytes list -> bytes
(** Joins a list into one, with a separator between neighbours. *)

val cat : bytes -> bytes -> bytes
(** The first, and then the second. *)

val iter : (char -> unit) -> bytes -> unit
(** Calls a function on each character, in order. *)

val iteri : (int -> char -> unit) -> bytes -> unit
(** Calls a function on each index and character, in order. *)

val map : (char -> char) -> bytes -> bytes
(** Replaces each character by what a function makes of it, in a copy. *)

val mapi : (int -> char -> char) -> bytes -> bytes
(** Like [map], but the function gets each index too. *)

val fold_left : ('acc -> char -> 'acc) -> 'acc -> bytes -> 'acc
(** Combines the elements from the first: [f (f start x1) x2], and so on. *)

val fold_right : (char -> 'acc -> 'acc) -> bytes -> 'acc -> 'acc
(** Combines the elements from the last: [f x1 (f x2 start)], and so on. *)

val for_all : (char -> bool) -> bytes -> bool
(** Whether every character passes a test. *)

val exists : (char -> bool) -> bytes -> bool
(** Whether some character passes a test. *)

val trim : bytes -> bytes
(** Drops the white space at both ends. *)

val escaped : bytes -> bytes
(** The text as it would be written between double quotes. *)

val index : bytes -> char -> int
(** Where a character first occurs. Raises [Not_found]. *)

val index_opt : bytes -> char -> int option
(** Where a character first occurs, if it does. *)

val rindex : bytes -> char -> int
(** Where a character last occurs. Raises [Not_found]. *)

val rindex_opt : bytes -> char -> int option
(** Where a character last occurs, if it does. *)

val index_from : bytes -> int -> char -> int
(** Where a character first occurs, at or after an index. Raises [Not_found]. *)

val index_from_opt : bytes -> int -> char -> int option
(** Where a character first occurs, at or after an index, if it does. *)

val rindex_from : bytes -> int -> char -> int
(** Where a character last occurs, at or before an index. Raises [Not_found]. *)

val rindex_from_opt : bytes -> int -> char -> int option
(** Where a character last occurs, at or before an index, if it does. *)

val contains : bytes -> char -> bool
(** Whether a character occurs. *)

val contains_from : bytes -> int -> char -> bool
(** Whether a character occurs at or after an index. *)

val rcontains_from : bytes -> int -> char -> bool
(** Whether a character occurs at or before an index. *)

val uppercase_ascii : bytes -> bytes
(** Turns a to z into A to Z. *)

val lowercase_ascii : bytes -> bytes
(** Turns A to Z into a to z. *)

val capitalize_ascii : bytes -> bytes
(** Puts the first character in upper case. *)

val uncapitalize_ascii : bytes -> bytes
(** Puts the first character in lower case. *)

type t = bytes

val compare : t -> t -> int
(** Negative, zero or positive as the first is less than, equal to or more than the second. *)

val equal : t -> t -> bool
(** Whether the two are equal. *)

val starts_with : prefix:bytes -> bytes -> bool
(** Whether it begins with [prefix]. *)

val ends_with : suffix:bytes -> bytes -> bool
(** Whether it ends with [suffix]. *)

val unsafe_to_string : bytes -> string
(** The same memory as a string. The bytes must not change afterwards. *)

val unsafe_of_string : string -> bytes
(** The same memory as bytes, which must not be changed. *)

val split_on_char : char -> bytes -> bytes list
(** The pieces between the occurrences of a character, empty ones included. *)

val to_seq : t -> char Seq.t
(** The elements, as a sequence. *)

val to_seqi : t -> (int * char) Seq.t
(** The indices and elements, as a sequence. *)

val of_seq : char Seq.t -> t
(** Builds one from the elements of a sequence. *)

val get_utf_8_uchar : t -> int -> Uchar.utf_decode
(** Decodes the UTF-8 character at an index. *)

val set_utf_8_uchar : t -> int -> Uchar.t -> int
(** Encodes a character in UTF-8 at an index; gives the bytes used, or 0 if it does not fit. *)

val is_valid_utf_8 : t -> bool
(** Whether it is all well-formed UTF-8. *)

val get_utf_16be_uchar : t -> int -> Uchar.utf_decode
(** Decodes the UTF-16BE character at an index. *)

val set_utf_16be_uchar : t -> int -> Uchar.t -> int
(** Encodes a character in UTF-16BE at an index; gives the bytes used, or 0 if it does not fit. *)

val is_valid_utf_16be : t -> bool
(** Whether it is all well-formed UTF-16BE. *)

val get_utf_16le_uchar : t -> int -> Uchar.utf_decode
(** Decodes the UTF-16LE character at an index. *)

val set_utf_16le_uchar : t -> int -> Uchar.t -> int
(** Encodes a character in UTF-16LE at an index; gives the bytes used, or 0 if it does not fit. *)

val is_valid_utf_16le : t -> bool
(** Whether it is all well-formed UTF-16LE. *)

val get_uint8 : bytes -> int -> int
(** Reads an unsigned 8-bit integer at an index. *)

val get_int8 : bytes -> int -> int
(** Reads a signed 8-bit integer at an index. *)

val get_uint16_ne : bytes -> int -> int
(** Reads an unsigned 16-bit integer at an index, in the machine's byte order. *)

val get_uint16_be : bytes -> int -> int
(** Reads an unsigned 16-bit integer at an index, highest byte first. *)

val get_uint16_le : bytes -> int -> int
(** Reads an unsigned 16-bit integer at an index, lowest byte first. *)

val get_int16_ne : bytes -> int -> int
(** Reads a signed 16-bit integer at an index, in the machine's byte order. *)

val get_int16_be : bytes -> int -> int
(** Reads a signed 16-bit integer at an index, highest byte first. *)

val get_int16_le : bytes -> int -> int
(** Reads a signed 16-bit integer at an index, lowest byte first. *)

val get_int32_ne : bytes -> int -> int32
(** Reads a signed 32-bit integer at an index, in the machine's byte order. *)

val get_int32_be : bytes -> int -> int32
(** Reads a signed 32-bit integer at an index, highest byte first. *)

val get_int32_le : bytes -> int -> int32
(** Reads a signed 32-bit integer at an index, lowest byte first. *)

val get_int64_ne : bytes -> int -> int64
(** Reads a signed 64-bit integer at an index, in the machine's byte order. *)

val get_int64_be : bytes -> int -> int64
(** Reads a signed 64-bit integer at an index, highest byte first. *)

val get_int64_le : bytes -> int -> int64
(** Reads a signed 64-bit integer at an index, lowest byte first. *)

val set_uint8 : bytes -> int -> int -> unit
(** Writes an unsigned 8-bit integer at an index. *)

val set_int8 : bytes -> int -> int -> unit
(** Writes a signed 8-bit integer at an index. *)

val set_uint16_ne : bytes -> int -> int -> unit
(** Writes an unsigned 16-bit integer at an index, in the machine's byte order. *)

val set_uint16_be : bytes -> int -> int -> unit
(** Writes an unsigned 16-bit integer at an index, highest byte first. *)

val set_uint16_le : bytes -> int -> int -> unit
(** Writes an unsigned 16-bit integer at an index, lowest byte first. *)

val set_int16_ne : bytes -> int -> int -> unit
(** Writes a signed 16-bit integer at an index, in the machine's byte order. *)

val set_int16_be : bytes -> int -> int -> unit
(** Writes a signed 16-bit integer at an index, highest byte first. *)

val set_int16_le : bytes -> int -> int -> unit
(** Writes a signed 16-bit integer at an index, lowest byte first. *)

val set_int32_ne : bytes -> int -> int32 -> unit
(** Writes a signed 32-bit integer at an index, in the machine's byte order. *)

val set_int32_be : bytes -> int -> int32 -> unit
(** Writes a signed 32-bit integer at an index, highest byte first. *)

val set_int32_le : bytes -> int -> int32 -> unit
(** Writes a signed 32-bit integer at an index, lowest byte first. *)

val set_int64_ne : bytes -> int -> int64 -> unit
(** Writes a signed 64-bit integer at an index, in the machine's byte order. *)

val set_int64_be : bytes -> int -> int64 -> unit
(** Writes a signed 64-bit integer at an index, highest byte first. *)

val set_int64_le : bytes -> int -> int64 -> unit
(** Writes a signed 64-bit integer at an index, lowest byte first. *)

external unsafe_get : bytes -> int -> char = "%bytes_unsafe_get"
(** The same as [get]: the index is checked all the same. *)

external unsafe_set : bytes -> int -> char -> unit = "%bytes_unsafe_set"
(** The same as [set]: the index is checked all the same. *)

external unsafe_blit : bytes -> int -> bytes -> int -> int -> unit = "caml_blit_bytes" [@@noalloc]
(** Like [blit]: the ranges are checked all the same. *)

external unsafe_blit_string : string -> int -> bytes -> int -> int -> unit
  = "caml_blit_string" [@@noalloc]
(** Like [blit_string]: the ranges are checked all the same. *)

external unsafe_fill : bytes -> int -> int -> char -> unit = "caml_fill_bytes" [@@noalloc]
(** Like [fill]: the range is checked all the same. *)

val unsafe_escape : bytes -> bytes
(** Like [escaped], but may give back its argument. *)
