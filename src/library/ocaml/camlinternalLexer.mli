(** What the code generated from an [.mll] file calls. *)

type tables

val table : int -> string -> int array
(** So many numbers, from their text: ["5 2*7 "] is 5, two zeros, and 7. *)

val tables : int array -> int array -> int array -> tables
(** From the class of each byte, the rows of the automaton, and the program for [search]. *)

val scan : tables -> int -> Lexing.lexbuf -> int
(** Reads a lexeme, starting in this state. Gives the number of the case that it matches. *)

val scan_with :
  ((Lexing.lexbuf -> 'a) -> Lexing.lexbuf -> 'a) ->
  tables -> int -> Lexing.lexbuf -> (Lexing.lexbuf -> int -> 'a) -> 'a
(** The same with a continuation, for a lexer that has a [refill] handler. *)

val text : Lexing.lexbuf -> int -> int -> string
(** The lexeme between two offsets. A negative one counts from its end, which is -1. *)

val char : Lexing.lexbuf -> int -> int -> char
(** The same, for a part of length 1. *)

val search : tables -> int -> int -> Lexing.lexbuf -> int array
(** The start and the end of so many variables, by running the program from an instruction. *)

val marked : (Lexing.lexbuf -> int -> int -> 'a) -> Lexing.lexbuf -> int array -> int -> 'a
(** The variable of this number, from the result of [search]. *)

val marked_opt :
  (Lexing.lexbuf -> int -> int -> 'a) -> Lexing.lexbuf -> int array -> int -> 'a option
(** The same, for one that may be unbound. *)
