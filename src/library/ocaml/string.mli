(** Strings: immutable sequences of bytes. *)

type t = string

val make : int -> char -> string
(** [make n c] has [n] characters, each of them [c]. *)

val init : int -> (int -> char) -> string
(** [init n f] has the characters [f 0] to [f (n - 1)]. *)

val empty : string
(** The one of length 0. *)

external length : string -> int = "%string_length"
(** The number of characters, each of which is one byte. *)

external get : string -> int -> char = "%string_safe_get"
(** The character at an index, counted from 0. Raises [Invalid_argument] if there is none. *)

val of_bytes : bytes -> string
(** A string that is a copy of these bytes. *)

val to_bytes : string -> bytes
(** Bytes that are a copy of this string. *)

val blit : string -> int -> bytes -> int -> int -> unit
(** [blit source start target at count] copies a part of [source] into [target]. *)

val concat : string -> string list -> string
(** Joins a list into one, with a separator between neighbours. *)

val cat : string -> string -> string
(** The first, and then the second. *)

val equal : t -> t -> bool
(** Whether the two are equal. *)

val compare : t -> t -> int
(** Negative, zero or positive as the first is less than, equal to or more than the second. *)

val starts_with : prefix:string -> string -> bool
(** Whether it begins with [prefix]. *)

val ends_with : suffix:string -> string -> bool
(** Whether it ends with [suffix]. *)

val contains_from : string -> int -> char -> bool
(** Whether a character occurs at or after an index. *)

val rcontains_from : string -> int -> char -> bool
(** Whether a character occurs at or before an index. *)

val contains : string -> char -> bool
(** Whether a character occurs. *)

val sub : string -> int -> int -> string
(** [sub whole start count] is a copy of a part. *)

val split_on_char : char -> string -> string list
(** The pieces between the occurrences of a character, empty ones included. *)

val map : (char -> char) -> string -> string
(** Replaces each character by what a function makes of it, in a copy. *)

val mapi : (int -> char -> char) -> string -> string
(** Like [map], but the function gets each index too. *)

val fold_left : ('acc -> char -> 'acc) -> 'acc -> string -> 'acc
(** Combines the elements from the first: [f (f start x1) x2], and so on. *)

val fold_right : (char -> 'acc -> 'acc) -> string -> 'acc -> 'acc
(** Combines the elements from the last: [f x1 (f x2 start)], and so on. *)

val for_all : (char -> bool) -> string -> bool
(** Whether every character passes a test. *)

val exists : (char -> bool) -> string -> bool
(** Whether some character passes a test. *)

val trim : string -> string
(** Drops the white space at both ends. *)

val escaped : string -> string
(** The text as it would be written between double quotes. *)

val uppercase_ascii : string -> string
(** Turns a to z into A to Z. *)

val lowercase_ascii : string -> string
(** Turns A to Z into a to z. *)

val capitalize_ascii : string -> string
(** Puts the first character in upper case. *)

val uncapitalize_ascii : string -> string
(** Puts the first character in lower case. *)

val iter : (char -> unit) -> string -> unit
(** Calls a function on each character, in order. *)

val iteri : (int -> char -> unit) -> string -> unit
(** Calls a function on each index and character, in order. *)

val index_from : string -> int -> char -> int
(** Where a character first occurs, at or after an index. Raises [Not_found]. *)

val index_from_opt : string -> int -> char -> int option
(** Where a character first occurs, at or after an index, if it does. *)

val rindex_from : string -> int -> char -> int
(** Where a character last occurs, at or before an index. Raises [Not_found]. *)

val rindex_from_opt : string -> int -> char -> int option
(** Where a character last occurs, at or before an index, if it does. *)

val index : string -> char -> int
(** Where a character first occurs. Raises [Not_found]. *)

val index_opt : string -> char -> int option
(** Where a character first occurs, if it does. *)

val rindex : string -> char -> int
(** Where a character last occurs. Raises [Not_found]. *)

val rindex_opt : string -> char -> int option
(** Where a character last occurs, if it does. *)

val to_seq : t -> char Seq.t
(** The elements, as a sequence. *)

val to_seqi : t -> (int * char) Seq.t
(** The indices and elements, as a sequence. *)

val of_seq : char Seq.t -> t
(** Builds one from the elements of a sequence. *)

val get_utf_8_uchar : t -> int -> Uchar.utf_decode
(** Decodes the UTF-8 character at an index. *)

val is_valid_utf_8 : t -> bool
(** Whether it is all well-formed UTF-8. *)

val get_utf_16be_uchar : t -> int -> Uchar.utf_decode
(** Decodes the UTF-16BE character at an index. *)

val is_valid_utf_16be : t -> bool
(** Whether it is all well-formed UTF-16BE. *)

val get_utf_16le_uchar : t -> int -> Uchar.utf_decode
(** Decodes the UTF-16LE character at an index. *)

val is_valid_utf_16le : t -> bool
(** Whether it is all well-formed UTF-16LE. *)

val get_uint8 : string -> int -> int
(** Reads an unsigned 8-bit integer at an index. *)

val get_int8 : string -> int -> int
(** Reads a signed 8-bit integer at an index. *)

val get_uint16_ne : string -> int -> int
(** Reads an unsigned 16-bit integer at an index, in the machine's byte order. *)

val get_uint16_be : string -> int -> int
(** Reads an unsigned 16-bit integer at an index, highest byte first. *)

val get_uint16_le : string -> int -> int
(** Reads an unsigned 16-bit integer at an index, lowest byte first. *)

val get_int16_ne : string -> int -> int
(** Reads a signed 16-bit integer at an index, in the machine's byte order. *)

val get_int16_be : string -> int -> int
(** Reads a signed 16-bit integer at an index, highest byte first. *)

val get_int16_le : string -> int -> int
(** Reads a signed 16-bit integer at an index, lowest byte first. *)

val get_int32_ne : string -> int -> int32
(** Reads a signed 32-bit integer at an index, in the machine's byte order. *)

val hash : t -> int
(** The same number as [Hashtbl.hash] gives. *)

val seeded_hash : int -> t -> int
(** The same number as [Hashtbl.seeded_hash] gives. *)

val get_int32_be : string -> int -> int32
(** Reads a signed 32-bit integer at an index, highest byte first. *)

val get_int32_le : string -> int -> int32
(** Reads a signed 32-bit integer at an index, lowest byte first. *)

val get_int64_ne : string -> int -> int64
(** Reads a signed 64-bit integer at an index, in the machine's byte order. *)

val get_int64_be : string -> int -> int64
(** Reads a signed 64-bit integer at an index, highest byte first. *)

val get_int64_le : string -> int -> int64
(** Reads a signed 64-bit integer at an index, lowest byte first. *)

external unsafe_get : string -> int -> char = "%string_unsafe_get"
(** The same as [get]: the index is checked all the same. *)

external unsafe_blit : string -> int -> bytes -> int -> int -> unit = "caml_blit_string" [@@noalloc]
(** Like [blit]: the ranges are checked all the same. *)
