(** What the actions of an ocamlyacc grammar can ask of their parser. *)

val symbol_start : unit -> int
(** The offset at which the text of the whole production starts. *)

val symbol_end : unit -> int
(** The offset just after the text of the whole production. *)

val rhs_start : int -> int
(** The offset at which a symbol of the production starts, counting symbols from 1. *)

val rhs_end : int -> int
(** The offset just after a symbol of the production. *)

val symbol_start_pos : unit -> Lexing.position
(** The position at which the text of the whole production starts. *)

val symbol_end_pos : unit -> Lexing.position
(** The position just after the text of the whole production. *)

val rhs_start_pos : int -> Lexing.position
(** The position at which a symbol of the production starts. *)

val rhs_end_pos : int -> Lexing.position
(** The position just after a symbol of the production. *)

val clear_parser : unit -> unit
(** Does nothing: a parser's stack is freed when it returns. *)

exception Parse_error

val set_trace : bool -> bool
(** Makes parsers print their steps on standard error, or stop. Gives the earlier setting. *)

val parse_error : string -> unit
(** Does nothing. A grammar's header may define its own, which is called at each syntax error. *)

type parser_env

type parse_tables = {
  actions : (parser_env -> Obj.t) array;
  transl_const : int array;
  transl_block : int array;
  lhs : string;
  len : string;
  defred : string;
  dgoto : string;
  sindex : string;
  rindex : string;
  gindex : string;
  tablesize : int;
  table : string;
  check : string;
  error_function : string -> unit;
  names_const : string;
  names_block : string;
}

exception YYexit of Obj.t

val yyparse : parse_tables -> int -> (Lexing.lexbuf -> 'a) -> Lexing.lexbuf -> 'b
(** For code that ocamlyacc wrote: runs its parser. As unsafe as [Obj]. *)

val peek_val : parser_env -> int -> 'a
(** For code that ocamlyacc wrote: a value of the production, from its end. As unsafe as [Obj]. *)
