(** Text that grows at its end, without copying it each time. *)

type t

val create : int -> t
(** An empty buffer, with room for about so many bytes. It grows as needed. *)

val contents : t -> string
(** What the buffer holds, as a string. *)

val to_bytes : t -> bytes
(** What the buffer holds, as new bytes. *)

val sub : t -> int -> int -> string
(** [sub whole start count] is a copy of a part. *)

val blit : t -> int -> bytes -> int -> int -> unit
(** [blit source start target at count] copies a part of [source] into [target]. *)

val nth : t -> int -> char
(** The character at an index. Raises [Invalid_argument] if there is none. *)

val length : t -> int
(** The number of characters held. *)

val clear : t -> unit
(** Empties the buffer. *)

val reset : t -> unit
(** Empties the buffer, and gives back the room that it grew. *)

val output_buffer : out_channel -> t -> unit
(** Writes what the buffer holds to a channel. *)

val truncate : t -> int -> unit
(** Keeps only the first so many characters. *)

val add_char : t -> char -> unit
(** Appends a character. *)

val add_utf_8_uchar : t -> Uchar.t -> unit
(** Appends a character in UTF-8. *)

val add_utf_16le_uchar : t -> Uchar.t -> unit
(** Appends a character in UTF-16LE. *)

val add_utf_16be_uchar : t -> Uchar.t -> unit
(** Appends a character in UTF-16BE. *)

val add_string : t -> string -> unit
(** Appends a string. *)

val add_bytes : t -> bytes -> unit
(** Appends bytes. *)

val add_substring : t -> string -> int -> int -> unit
(** [add_substring buffer text start count] appends part of a string. *)

val add_subbytes : t -> bytes -> int -> int -> unit
(** [add_subbytes buffer bytes start count] appends part of the bytes. *)

val add_substitute : t -> (string -> string) -> string -> unit
(** Appends a string, with each [$name] replaced by what a function gives for it. *)

val add_buffer : t -> t -> unit
(** Appends what the second buffer holds to the first. *)

val add_channel : t -> in_channel -> int -> unit
(** Appends so many characters from a channel. Raises [End_of_file]. *)

val to_seq : t -> char Seq.t
(** The elements, as a sequence. *)

val to_seqi : t -> (int * char) Seq.t
(** The indices and elements, as a sequence. *)

val add_seq : t -> char Seq.t -> unit
(** Adds each element of a sequence. *)

val of_seq : char Seq.t -> t
(** Builds one from the elements of a sequence. *)

val add_uint8 : t -> int -> unit
(** Appends an unsigned 8-bit integer. *)

val add_int8 : t -> int -> unit
(** Appends a signed 8-bit integer. *)

val add_uint16_ne : t -> int -> unit
(** Appends an unsigned 16-bit integer, in the machine's byte order. *)

val add_uint16_be : t -> int -> unit
(** Appends an unsigned 16-bit integer, highest byte first. *)

val add_uint16_le : t -> int -> unit
(** Appends an unsigned 16-bit integer, lowest byte first. *)

val add_int16_ne : t -> int -> unit
(** Appends a signed 16-bit integer, in the machine's byte order. *)

val add_int16_be : t -> int -> unit
(** Appends a signed 16-bit integer, highest byte first. *)

val add_int16_le : t -> int -> unit
(** Appends a signed 16-bit integer, lowest byte first. *)

val add_int32_ne : t -> int32 -> unit
(** Appends a signed 32-bit integer, in the machine's byte order. *)

val add_int32_be : t -> int32 -> unit
(** Appends a signed 32-bit integer, highest byte first. *)

val add_int32_le : t -> int32 -> unit
(** Appends a signed 32-bit integer, lowest byte first. *)

val add_int64_ne : t -> int64 -> unit
(** Appends a signed 64-bit integer, in the machine's byte order. *)

val add_int64_be : t -> int64 -> unit
(** Appends a signed 64-bit integer, highest byte first. *)

val add_int64_le : t -> int64 -> unit
(** Appends a signed 64-bit integer, lowest byte first. *)
