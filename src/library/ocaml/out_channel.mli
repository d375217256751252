(** Writing to files and to the standard outputs. *)

type t = out_channel
type open_flag = Stdlib.open_flag =
  | Open_rdonly
  | Open_wronly
  | Open_append
  | Open_creat
  | Open_trunc
  | Open_excl
  | Open_binary
  | Open_text
  | Open_nonblock

val stdout : t
(** The program's standard output. *)

val stderr : t
(** The program's standard error output. *)

val open_bin : string -> t
(** Opens a file in binary mode. Raises [Sys_error]. *)

val open_text : string -> t
(** Opens a file in text mode. Raises [Sys_error]. *)

val open_gen : open_flag list -> int -> string -> t
(** Opens a file with these flags and permissions. *)

val with_open_bin : string -> (t -> 'a) -> 'a
(** Opens a file in binary mode for a function, and closes it whatever happens. *)

val with_open_text : string -> (t -> 'a) -> 'a
(** Opens a file in text mode for a function, and closes it whatever happens. *)

val with_open_gen : open_flag list -> int -> string -> (t -> 'a) -> 'a
(** Like [with_open_bin], with these flags and permissions. *)

val close : t -> unit
(** Closes a channel. *)

val close_noerr : t -> unit
(** Like [close], but raises nothing. *)

val output_char : t -> char -> unit
(** Writes a character. *)

val output_byte : t -> int -> unit
(** Writes the low eight bits of an integer. *)

val output_string : t -> string -> unit
(** Writes a string. *)

val output_bytes : t -> bytes -> unit
(** Writes bytes. *)

val output : t -> bytes -> int -> int -> unit
(** [output channel bytes start count] writes part of the bytes. *)

val output_substring : t -> string -> int -> int -> unit
(** [output_substring channel text start count] writes part of the string. *)

val flush : t -> unit
(** Writes out what the channel has gathered. *)

val flush_all : unit -> unit
(** Flushes every open output channel. *)

val seek : t -> int64 -> unit
(** Moves to an offset in the file. *)

val pos : t -> int64
(** The present offset in the file. *)

val length : t -> int64
(** The size of the channel's file, in bytes. *)

val set_binary_mode : t -> bool -> unit
(** Chooses binary or text mode, which are alike on Unix. *)

val is_binary_mode : t -> bool
(** Whether bytes pass unchanged, as they always do on Unix. *)

val set_buffered : t -> bool -> unit
(** Chooses between gathering output and writing it at once. *)

val is_buffered : t -> bool
(** Whether output is gathered until a flush. *)

val isatty : t -> bool
(** Whether the channel is a terminal. *)
