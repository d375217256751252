(** Effects, and handlers for them. *)

type 'a t = 'a eff = ..
(** An effect whose result has type ['a]. *)

exception Unhandled : 'a t -> exn
(** Raised by [perform] when no handler takes the effect. *)

exception Continuation_already_resumed
(** Raised when a continuation is resumed a second time. *)

external perform : 'a t -> 'a = "%perform"
(** Hands control to the nearest handler of the effect. *)

(** Handlers that stay in place when their continuation is resumed. *)
module Deep : sig
  type nonrec ('a, 'b) continuation = ('a, 'b) continuation
  (** The rest of a computation, which waits for an ['a] and ends with a ['b]. *)

  val continue : ('a, 'b) continuation -> 'a -> 'b
  (** Resumes a continuation with the effect's result. *)

  val discontinue : ('a, 'b) continuation -> exn -> 'b
  (** Resumes a continuation by raising an exception where the effect was performed. *)

  val discontinue_with_backtrace : ('a, 'b) continuation -> exn -> Printexc.raw_backtrace -> 'b
  (** As [discontinue], with the start of the exception's backtrace. *)

  type ('a, 'b) handler = {
    retc : 'a -> 'b;
    exnc : exn -> 'b;
    effc : 'c. 'c t -> (('c, 'b) continuation -> 'b) option;
  }
  (** What to do with a result, an exception and an effect. [None] passes the effect on. *)

  val match_with : ('c -> 'a) -> 'c -> ('a, 'b) handler -> 'b
  (** Applies a function under a handler. *)

  type 'a effect_handler = { effc : 'b. 'b t -> (('b, 'a) continuation -> 'a) option }
  (** A handler that lets results and exceptions through. *)

  val try_with : ('b -> 'a) -> 'b -> 'a effect_handler -> 'a
  (** Applies a function under a handler of effects alone. *)

  external get_callstack : ('a, 'b) continuation -> int -> Printexc.raw_backtrace
    = "caml_get_continuation_callstack"
  (** The calls that a continuation holds, innermost first, up to the number given. *)
end

(** Handlers that take one effect, so that each resumption names the next handler. *)
module Shallow : sig
  type ('a, 'b) continuation
  (** The rest of a computation, which waits for an ['a] and ends with a ['b]. *)

  val fiber : ('a -> 'b) -> ('a, 'b) continuation
  (** The continuation that applies a function. *)

  type ('a, 'b) handler = {
    retc : 'a -> 'b;
    exnc : exn -> 'b;
    effc : 'c. 'c t -> (('c, 'a) continuation -> 'b) option;
  }
  (** What to do with a result, an exception and an effect. [None] passes the effect on. *)

  val continue_with : ('c, 'a) continuation -> 'c -> ('a, 'b) handler -> 'b
  (** Resumes a continuation with a value, under a handler. *)

  val discontinue_with : ('c, 'a) continuation -> exn -> ('a, 'b) handler -> 'b
  (** Resumes a continuation by raising an exception, under a handler. *)

  val discontinue_with_backtrace :
    ('a, 'b) continuation -> exn -> Printexc.raw_backtrace -> ('b, 'c) handler -> 'c
  (** As [discontinue_with], with the start of the exception's backtrace. *)

  external get_callstack : ('a, 'b) continuation -> int -> Printexc.raw_backtrace
    = "caml_get_continuation_callstack"
  (** The calls that a continuation holds, innermost first, up to the number given. *)
end
