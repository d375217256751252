(** Unit tests: assertions, suites, and a runner. *)

type test_ctxt = OUnitTest.ctxt

type test_fun = test_ctxt -> unit

type test = OUnitTest.test

type test_length = OUnitTest.test_length

type log_severity = [ `Error | `Warning | `Info ]

val assert_failure : string -> 'a
(** Fails the test with this message. *)

val assert_bool : string -> bool -> unit
(** Fails with the message unless the condition holds. *)

val assert_string : string -> unit
(** Fails with the string unless it is empty. *)

val assert_equal :
  ?ctxt:test_ctxt -> ?cmp:('a -> 'a -> bool) -> ?printer:('a -> string) ->
  ?pp_diff:(Format.formatter -> 'a * 'a -> unit) -> ?msg:string -> 'a -> 'a -> unit
(** Fails unless the expected value, which comes first, equals the other. [printer] shows both. *)

val assert_raises : ?msg:string -> exn -> (unit -> 'a) -> unit
(** Fails unless the function raises this exception. *)

val assert_command :
  ?exit_code:Unix.process_status -> ?sinput:char Seq.t -> ?foutput:(char Seq.t -> unit) ->
  ?use_stderr:bool -> ?backtrace:bool -> ?chdir:string -> ?env:string array -> ctxt:test_ctxt ->
  string -> string list -> unit
(** Runs a program on [sinput], checks how it ends, and gives its output to [foutput]. *)

val skip_if : bool -> string -> unit
(** Skips the rest of the test, for this reason, if the condition holds. *)

val todo : string -> unit
(** Marks the test as not written yet, which fails the run. *)

val cmp_float : ?epsilon:float -> float -> float -> bool
(** Whether two floats differ by at most the fraction [epsilon] of one of them. *)

val ( >: ) : string -> test -> test
(** Gives a test a name. *)

val ( >:: ) : string -> test_fun -> test
(** A named case. *)

val ( >::: ) : string -> test list -> test
(** A named suite. *)

val test_case : ?length:test_length -> test_fun -> test
(** A case with no name. It is stopped if it takes longer than [length]. *)

val test_list : test list -> test
(** A suite with no name. *)

val bracket : (test_ctxt -> 'a) -> ('a -> test_ctxt -> unit) -> test_ctxt -> 'a
(** Sets something up now, and tears it down when the test ends. *)

val bracket_tmpfile :
  ?prefix:string -> ?suffix:string -> ?mode:open_flag list -> test_ctxt -> string * out_channel
(** A file that is removed when the test ends. *)

val bracket_tmpdir : ?prefix:string -> ?suffix:string -> test_ctxt -> string
(** A folder that is removed when the test ends. *)

val with_bracket_chdir : test_ctxt -> string -> (test_ctxt -> 'a) -> 'a
(** Runs a function in another folder. *)

val logf : test_ctxt -> log_severity -> ('a, unit, string, unit) format4 -> 'a
(** Prints a line if the run is verbose. *)

val in_testdata_dir : test_ctxt -> string list -> string
(** The path of a file in the folder of the tests' data. *)

val non_fatal : test_ctxt -> (test_ctxt -> unit) -> unit
(** Runs a part of a test. If that fails, the failure is reported and the test goes on. *)

module Conf : sig
  type 'a conf_t = string -> 'a -> Arg.doc -> test_ctxt -> 'a

  val make_string : string conf_t
  (** An option with a name, a default and a line of help. [-name] or [OUNIT_NAME] sets it. *)

  val make_string_opt : string option conf_t
  (** The same, for a string that may be absent. *)

  val make_int : int conf_t
  (** The same, for an integer. *)

  val make_float : float conf_t
  (** The same, for a float. *)

  val make_bool : bool conf_t
  (** The same, for a boolean. *)

  val make_exec : string -> test_ctxt -> string
  (** An option for the path of a program, which is its name by default. *)
end

val run_test_tt_main : ?exit:(int -> unit) -> test -> unit
(** Runs the tests and prints a summary. Calls [exit 1] if any failed. *)
