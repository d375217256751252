(** The trees of tests behind [OUnit2] and [OUnit], and their runner. *)

exception Skip of string

exception Todo of string

exception OUnit_failure of string

type node = ListItem of int | Label of string

type path = node list

type test_length = Immediate | Short | Long | Huge | Custom_length of float

type result =
  | RSuccess
  | RFailure of string
  | RError of string * string
  | RSkip of string
  | RTodo of string
  | RTimeout of float
  | RInterrupted

type ctxt = { mutable tear_down : (ctxt -> unit) list; mutable non_fatal : result list }

type test_fun = ctxt -> unit

type test = TestCase of test_length * test_fun | TestList of test list | TestLabel of string * test

val delay_of_length : test_length -> float
(** The seconds that a test of this length may take. *)

val string_of_node : node -> string
(** The label, or the index. *)

val string_of_path : path -> string
(** The nodes from the root, which is the last of the list, with colons between. *)

val cases : test -> (path * test_length * test_fun) list
(** The leaves of a tree of tests, in order. *)

val test_case_paths : test -> path list
(** The path of each case. *)

val test_case_count : test -> int
(** How many cases there are. *)

val is_selected : string list -> path -> bool
(** Whether one of the names is that of the path, or of a suite around it. *)

val non_fatal : ctxt -> test_fun -> unit
(** Runs a part of a test. If that fails, the failure is kept and the test goes on. *)

val tear_down : ctxt -> unit
(** Releases what a test has set up, latest first. *)

val run_case : path -> test_length -> test_fun -> result list
(** Runs one case. Its own result comes after those of its non-fatal parts. *)

val is_success : result -> bool
(** Whether the case passed or was skipped. *)

val run_suite :
  verbose:bool -> heading:(result -> string -> string) -> only:string list -> test ->
  (path * result) list
(** Runs the named cases, or all, and prints their marks, their failures and the summary. *)

val main :
  specs:(Arg.key * Arg.spec * Arg.doc) list -> verbose:(unit -> bool) -> heading:(result ->
  string -> string) -> test -> (path * result) list
(** Does what the command line asks. *)
