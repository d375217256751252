type 'a outcome = Returned of 'a | Raised of exn * string | Timed_out of float | Interrupted

external record : string -> string -> string -> unit = "mutop_record_test"
external milliseconds : unit -> int = "mutop_test_milliseconds"

let record ~name ~verdict ~message = record name verdict message

(* An effect and not an exception, which the code under test could catch. *)
type _ Effect.t += Stop : float option -> unit Effect.t

let last_interrupt = ref neg_infinity
let abandoned = ref false
let is_abandoned () = !abandoned

let begin_suite () =
  last_interrupt := neg_infinity;
  abandoned := false

let interrupt (_ : int) =
  let now = Unix.gettimeofday () in
  abandoned := now -. !last_interrupt < 1.;
  last_interrupt := now;
  Effect.perform (Stop None)

(* Processor time, which leaves [Unix.alarm] to the test, and is fair on a busy machine. *)
let set_timer seconds =
  try ignore (Unix.setitimer Unix.ITIMER_PROF { Unix.it_value = seconds; it_interval = 0. })
  with Unix.Unix_error _ -> ()

let with_handler signal handler run =
  match Sys.signal signal (Sys.Signal_handle handler) with
  | earlier -> Fun.protect run ~finally:(fun () -> Sys.set_signal signal earlier)
  | exception (Sys_error _ | Invalid_argument _) -> run ()

(* The innermost calls, without the one that is made here. *)
let backtrace () =
  let is_own = String.starts_with ~prefix:"Called from Stdlib.CamlinternalTesting" in
  String.split_on_char '\n' (Printexc.get_backtrace ())
  |> List.filteri (fun index line -> index < 10 && line <> "" && not (is_own line))
  |> List.map (fun line -> line ^ "\n")
  |> String.concat ""

let run ~seconds test =
  let limits =
    List.filter (fun limit -> limit > 0.) [ seconds; float (milliseconds ()) /. 1000. ]
  in
  let seconds = match List.sort Float.compare limits with [] -> 0. | lowest :: _ -> lowest in
  let is_running = ref false in
  let while_running stop signal = if !is_running then (is_running := false; stop signal) in
  let attempt () =
    is_running := true;
    let outcome = try Returned (test ()) with raised -> Raised (raised, backtrace ()) in
    is_running := false;
    outcome
  in
  let effc (type a) (performed : a Effect.t) =
    match performed with
    | Stop (Some seconds) -> Some (fun (_ : (a, _) Effect.Deep.continuation) -> Timed_out seconds)
    | Stop None -> Some (fun _ -> Interrupted)
    | _ -> None
  in
  let time_out _ = Effect.perform (Stop (Some seconds)) in
  let was_recording = Printexc.backtrace_status () in
  with_handler Sys.sigint (while_running interrupt) @@ fun () ->
  with_handler Sys.sigprof (while_running time_out) @@ fun () ->
  Printexc.record_backtrace true;
  set_timer seconds;
  let outcome = Effect.Deep.try_with attempt () { Effect.Deep.effc } in
  set_timer 0.;
  Printexc.record_backtrace was_recording;
  outcome
