(** Runs QCheck's tests, and reports their counter-examples. *)

val run_tests :
  ?colors:bool -> ?verbose:bool -> ?long:bool -> ?out:out_channel -> ?rand:Random.State.t ->
  QCheck2.Test.t list -> int
(** Runs the tests and prints what failed. Gives 0 if all pass, and else 1. *)

val run_tests_main : ?argv:string array -> QCheck2.Test.t list -> 'a
(** The same, as the command line asks, and then exits with that status. *)

val random_state : unit -> Random.State.t
(** The state that tests draw from. Its seed is printed when it is first asked for. *)

val set_seed : int -> unit
(** Chooses that seed, as [QCHECK_SEED] does. *)

val verbose : unit -> bool
(** Whether a line is printed for each test. *)

val set_verbose : bool -> unit
(** Chooses that. *)

val long_tests : unit -> bool
(** Whether each count is multiplied by its [long_factor]. *)

val set_long_tests : bool -> unit
(** Chooses that. *)
