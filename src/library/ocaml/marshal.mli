(** Values as bytes, in OCaml's format. Reading one at the wrong type is unsafe. *)

type extern_flags = No_sharing | Closures | Compat_32

val to_channel : out_channel -> 'a -> extern_flags list -> unit
(** Writes a value. Raises [Invalid_argument] if it holds a function. *)

external to_bytes : 'a -> extern_flags list -> bytes = "caml_output_value_to_bytes"
(** The bytes that [to_channel] would write. *)

external to_string : 'a -> extern_flags list -> string = "caml_output_value_to_string"
(** Like [to_bytes], as a string. *)

val to_buffer : bytes -> int -> int -> 'a -> extern_flags list -> int
(** Writes into at most so many bytes from a position, and tells how many it took. *)

val from_channel : in_channel -> 'a
(** Reads a value. Raises [End_of_file], or [Failure] if the data is damaged. *)

val from_bytes : bytes -> int -> 'a
(** The value whose data starts at this position. *)

val from_string : string -> int -> 'a
(** Like [from_bytes], from a string. *)

val header_size : int
(** How many bytes [data_size] needs to see. *)

val data_size : bytes -> int -> int
(** The bytes of the value at this position, after the first [header_size]. *)

val total_size : bytes -> int -> int
(** All the bytes of the value at this position. *)
