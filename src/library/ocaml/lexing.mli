(** The buffers that lexers read from, and positions in their input. *)

type position = { pos_fname : string; pos_lnum : int; pos_bol : int; pos_cnum : int }

val dummy_pos : position
(** A position that is nowhere. *)

type lexbuf = {
  refill_buff : lexbuf -> unit;
  mutable lex_buffer : bytes;
  mutable lex_buffer_len : int;
  mutable lex_abs_pos : int;
  mutable lex_start_pos : int;
  mutable lex_curr_pos : int;
  mutable lex_last_pos : int;
  mutable lex_last_action : int;
  mutable lex_eof_reached : bool;
  mutable lex_mem : int array;
  mutable lex_start_p : position;
  mutable lex_curr_p : position;
}

val from_channel : ?with_positions:bool -> in_channel -> lexbuf
(** A buffer that reads from a channel. *)

val from_string : ?with_positions:bool -> string -> lexbuf
(** A buffer that holds a string. *)

val from_function : ?with_positions:bool -> (bytes -> int -> int) -> lexbuf
(** A buffer filled by a function, which stores at most so many bytes and says how many. *)

val set_position : lexbuf -> position -> unit
(** Says where the next byte is. The file's name is kept. *)

val set_filename : lexbuf -> string -> unit
(** Sets the file's name in later positions. *)

val with_positions : lexbuf -> bool
(** Whether the buffer keeps track of positions. *)

val lexeme : lexbuf -> string
(** The text that was matched. *)

val lexeme_char : lexbuf -> int -> char
(** The character at an index of the text that was matched. *)

val lexeme_start : lexbuf -> int
(** The offset in the input at which the match starts. *)

val lexeme_end : lexbuf -> int
(** The offset in the input just after the match. *)

val lexeme_start_p : lexbuf -> position
(** The position at which the match starts. *)

val lexeme_end_p : lexbuf -> position
(** The position just after the match. *)

val new_line : lexbuf -> unit
(** Notes that a line starts after the match. *)

val flush_input : lexbuf -> unit
(** Drops what the buffer holds, and counts offsets from 0 again. *)

val sub_lexeme : lexbuf -> int -> int -> string
(** For generated code: the text between two indices of the buffer. *)

val sub_lexeme_opt : lexbuf -> int -> int -> string option
(** For generated code: the same, or [None] if the first index is negative. *)

val sub_lexeme_char : lexbuf -> int -> char
(** For generated code: the character at an index of the buffer. *)

val sub_lexeme_char_opt : lexbuf -> int -> char option
(** For generated code: the same, or [None] if the index is negative. *)

type lex_tables = {
  lex_base : string;
  lex_backtrk : string;
  lex_default : string;
  lex_trans : string;
  lex_check : string;
  lex_base_code : string;
  lex_backtrk_code : string;
  lex_default_code : string;
  lex_trans_code : string;
  lex_check_code : string;
  lex_code : string;
}

val engine : lex_tables -> int -> lexbuf -> int
(** For code that ocamllex wrote: runs its automaton from a state. *)

val new_engine : lex_tables -> int -> lexbuf -> int
(** For code that ocamllex wrote: the same, for an automaton that binds variables. *)
