(** The first interface of OUnit, whose tests take no context. *)

type test_fun = unit -> unit

type test = TestCase of test_fun | TestList of test list | TestLabel of string * test

type node = OUnitTest.node = ListItem of int | Label of string

type path = node list

type test_result =
  | RSuccess of path
  | RFailure of path * string
  | RError of path * string
  | RSkip of path * string
  | RTodo of path * string

type test_event = EStart of path | EEnd of path | EResult of test_result

type test_results = test_result list

val assert_failure : string -> 'a
(** Fails the test with this message. *)

val assert_bool : string -> bool -> unit
(** Fails with the message unless the condition holds. *)

val assert_string : string -> unit
(** Fails with the string unless it is empty. *)

val assert_equal :
  ?cmp:('a -> 'a -> bool) -> ?printer:('a -> string) -> ?pp_diff:(Format.formatter -> 'a * 'a ->
  unit) -> ?msg:string -> 'a -> 'a -> unit
(** Fails unless the expected value, which comes first, equals the other. [printer] shows both. *)

val assert_raises : ?msg:string -> exn -> (unit -> 'a) -> unit
(** Fails unless the function raises this exception. *)

val assert_command :
  ?exit_code:Unix.process_status -> ?sinput:char Seq.t -> ?foutput:(char Seq.t -> unit) ->
  ?use_stderr:bool -> ?env:string array -> ?verbose:bool -> string -> string list -> unit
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

val ( @? ) : string -> bool -> unit
(** Fails with the message unless the condition holds. *)

val bracket : (unit -> 'a) -> ('a -> unit) -> ('a -> unit) -> unit -> unit
(** A test that sets something up, uses it, and tears it down. *)

val bracket_tmpfile :
  ?prefix:string -> ?suffix:string -> ?mode:open_flag list -> (string * out_channel -> unit) ->
  unit -> unit
(** A test that is given a temporary file. *)

val test_decorate : (test_fun -> test_fun) -> test -> test
(** Wraps each case. *)

val test_filter : ?skip:bool -> string list -> test -> test option
(** Keeps the cases under these paths. With [skip], the others stay and are skipped. *)

val test_case_count : test -> int
(** How many cases there are. *)

val string_of_node : node -> string
(** The label, or the index. *)

val string_of_path : path -> string
(** The nodes from the root, with colons between. *)

val test_case_paths : test -> path list
(** The path of each case. *)

val perform_test : (test_event -> unit) -> test -> test_results
(** Runs the tests, and reports each step to the function. *)

val run_test_tt : ?verbose:bool -> test -> test_results
(** Runs the tests and prints a summary. *)

val run_test_tt_main :
  ?arg_specs:(Arg.key * Arg.spec * Arg.doc) list -> ?set_verbose:(bool -> unit) -> test ->
  test_results
(** The same, as the command line asks. Exits with status 1 if any failed. *)

val ounit2_of_ounit1 : test -> OUnit2.test
(** The same tests, for [OUnit2]. *)
