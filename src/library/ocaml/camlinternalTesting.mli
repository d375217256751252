(** What OUnit and QCheck share: running one case so that it can be stopped, and its record. *)

type 'a outcome = Returned of 'a | Raised of exn * string | Timed_out of float | Interrupted

val run : seconds:float -> (unit -> 'a) -> 'a outcome
(** Runs a case until it ends, uses up so many seconds (unless 0), or Ctrl-C is pressed. *)

val begin_suite : unit -> unit
(** Forgets any earlier Ctrl-C. *)

val is_abandoned : unit -> bool
(** Whether Ctrl-C was pressed twice within a second, so that no more cases should run. *)

val record : name:string -> verdict:string -> message:string -> unit
(** Keeps the result of a case, for [mutop -test -json]. *)
