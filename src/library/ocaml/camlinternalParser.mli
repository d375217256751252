(** What the code generated from an [.mly] file calls. *)

type recovery = Yacc of (string -> unit) | Legacy | Simplified

type 'token tables

type stack

type 'a column

val tables :
  rows:int array -> productions:int array -> names:string -> ('token -> int) -> 'token tables
(** From the automaton, its productions, the names of its symbols, and the number of each token. *)

val parse :
  'token tables -> recovery -> exn -> 'token column -> (stack -> int -> unit) -> int ->
  (Lexing.lexbuf -> 'token) -> Lexing.lexbuf -> unit
(** Runs from a start state. Calls the function to reduce, and raises the exception to reject. *)

val column : unit -> 'a column
(** Room for the values of one symbol, at any height of the stack. *)

val get : stack -> 'a column -> int -> 'a
(** The value of a symbol of the production being reduced, counting from 1. *)

val set : stack -> 'a column -> 'a -> unit
(** Gives the production being reduced its value. *)

val result : 'a column -> 'a
(** The value of the start symbol, after [parse]. *)

val start_of : stack -> int -> Lexing.position
(** Where a symbol of the production starts, counting from 1. *)

val end_of : stack -> int -> Lexing.position
(** Where it ends. Symbol 0 is the one before the production. *)

val first_start : (Lexing.position * Lexing.position) list -> Lexing.position -> Lexing.position
(** The start of the first of these ranges that isn't empty, or else the position. *)

val offset : Lexing.position -> int
(** The number of bytes before a position. *)

val current : (stack * int) option ref
(** The stack of the ocamlyacc parser that is in an action, and the length of its production. *)

val is_tracing : bool ref
(** Whether those parsers print their steps. *)
