(** Reading from files and from the standard input. *)

type t = in_channel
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

val stdin : t
(** The program's standard input. *)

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

val input_char : t -> char option
(** The next character, or [None] at the end. *)

val input_byte : t -> int option
(** The next byte as an integer, or [None] at the end. *)

val input_line : t -> string option
(** The next line without its newline, or [None] at the end. *)

val really_input_string : t -> int -> string option
(** The next so many characters, or [None] if there are fewer. *)

val input_all : t -> string
(** All that is left to read. *)

val input_lines : t -> string list
(** All the lines that are left to read. *)

val input : t -> bytes -> int -> int -> int
(** [input channel bytes start count] reads up to [count] bytes, and says how many. *)

val really_input : t -> bytes -> int -> int -> unit option
(** Like [input], but reads the full count or gives [None]. *)

val fold_lines : ('acc -> string -> 'acc) -> 'acc -> t -> 'acc
(** Combines the lines that are left to read, from the first. *)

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

val isatty : t -> bool
(** Whether the channel is a terminal. *)
