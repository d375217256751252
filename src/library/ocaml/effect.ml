(* The machine provides [perform], both exceptions and the externals below. A handler is three
   functions: for the result, for an exception, and for an effect with its continuation. *)

type 'a t = 'a eff = ..

external reraise : exn -> 'a = "%reraise"

module Deep = struct
  type nonrec ('a, 'b) continuation = ('a, 'b) continuation

  external handle :
    ('a -> 'b) -> (exn -> 'b) -> ('e t -> ('e, 'b) continuation -> 'b) -> ('c -> 'a) -> 'c -> 'b
    = "%handle"

  external reperform : 'e t -> ('e, 'b) continuation -> 'b = "%reperform"

  (* Applies the function where the effect was performed. *)
  external resume : ('a, 'b) continuation -> ('c -> 'a) -> 'c -> 'b = "%resume"

  external get_callstack : ('a, 'b) continuation -> int -> Printexc.raw_backtrace
    = "caml_get_continuation_callstack"

  let continue (k : ('a, 'b) continuation) (result : 'a) : 'b = resume k (fun it -> it) result
  let discontinue (k : ('a, 'b) continuation) (failure : exn) : 'b = resume k raise failure

  let discontinue_with_backtrace (k : ('a, 'b) continuation) (failure : exn) trace : 'b =
    resume k (Printexc.raise_with_backtrace failure) trace

  type ('a, 'b) handler = {
    retc : 'a -> 'b;
    exnc : exn -> 'b;
    effc : 'c. 'c t -> (('c, 'b) continuation -> 'b) option;
  }

  let dispatch effc (request : 'e t) (k : ('e, 'b) continuation) : 'b =
    match effc request with Some case -> case k | None -> reperform request k

  let match_with (body : 'c -> 'a) (argument : 'c) (handler : ('a, 'b) handler) : 'b =
    handle handler.retc handler.exnc (fun request k -> dispatch handler.effc request k) body argument

  type 'a effect_handler = { effc : 'b. 'b t -> (('b, 'a) continuation -> 'a) option }

  let try_with (body : 'b -> 'a) (argument : 'b) (handler : 'a effect_handler) : 'a =
    handle (fun it -> it) reraise (fun request k -> dispatch handler.effc request k) body argument
end

module Shallow = struct
  type ('a, 'b) continuation

  external handle :
    ('a -> 'b) -> (exn -> 'b) -> ('e t -> ('e, 'a) continuation -> 'b) -> ('c -> 'a) -> 'c -> 'b
    = "%handle"

  external reperform : 'e t -> ('e, 'a) continuation -> 'b = "%reperform"

  external resume_with :
    ('c, 'a) continuation ->
    ('d -> 'c) ->
    'd ->
    ('a -> 'b) ->
    (exn -> 'b) ->
    ('e t -> ('e, 'a) continuation -> 'b) ->
    'b = "%resume_with"

  (* An effect that is only there to capture its continuation. *)
  external suspend : unit -> 'a = "%perform"

  external get_callstack : ('a, 'b) continuation -> int -> Printexc.raw_backtrace
    = "caml_get_continuation_callstack"

  let fiber (body : 'a -> 'b) : ('a, 'b) continuation =
    handle (fun _ -> assert false) reraise (fun _ k -> k) (fun () -> body (suspend ())) ()

  type ('a, 'b) handler = {
    retc : 'a -> 'b;
    exnc : exn -> 'b;
    effc : 'c. 'c t -> (('c, 'a) continuation -> 'b) option;
  }

  let resume (k : ('c, 'a) continuation) (start : 'd -> 'c) (argument : 'd) handler : 'b =
    resume_with k start argument handler.retc handler.exnc (fun request k ->
        match handler.effc request with Some case -> case k | None -> reperform request k)

  let continue_with k result handler = resume k (fun it -> it) result handler
  let discontinue_with k failure handler = resume k raise failure handler

  let discontinue_with_backtrace k failure trace handler =
    resume k (Printexc.raise_with_backtrace failure) trace handler
end
