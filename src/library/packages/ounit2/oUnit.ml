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

let assert_failure = OUnit2.assert_failure
let assert_bool = OUnit2.assert_bool
let ( @? ) = assert_bool
let assert_string = OUnit2.assert_string
let assert_equal ?cmp ?printer ?pp_diff ?msg a b =
  OUnit2.assert_equal ?cmp ?printer ?pp_diff ?msg a b
let assert_raises = OUnit2.assert_raises
let skip_if = OUnit2.skip_if
let todo = OUnit2.todo
let cmp_float = OUnit2.cmp_float

let with_context run =
  let ctxt = { OUnitTest.tear_down = []; non_fatal = [] } in
  Fun.protect (fun () -> run ctxt) ~finally:(fun () -> OUnitTest.tear_down ctxt)

let assert_command ?exit_code ?sinput ?foutput ?use_stderr ?env ?verbose:(_ : bool option) program
  arguments =
  with_context (fun ctxt ->
    OUnit2.assert_command ?exit_code ?sinput ?foutput ?use_stderr ?env ~ctxt program arguments)

let bracket set_up test tear_down () =
  let resource = set_up () in
  match test resource with
  | () -> tear_down resource
  | exception raised -> tear_down resource; raise raised

let bracket_tmpfile ?prefix ?suffix ?mode test () =
  with_context (fun ctxt -> test (OUnit2.bracket_tmpfile ?prefix ?suffix ?mode ctxt))

let ( >: ) label test = TestLabel (label, test)
let ( >:: ) label run = label >: TestCase run
let ( >::: ) label tests = label >: TestList tests

let rec ounit2_of_ounit1 = function
  | TestCase run -> OUnit2.test_case (fun _ -> run ())
  | TestList tests -> OUnitTest.TestList (List.map ounit2_of_ounit1 tests)
  | TestLabel (label, test) -> OUnitTest.TestLabel (label, ounit2_of_ounit1 test)

let rec test_decorate wrap = function
  | TestCase run -> TestCase (wrap run)
  | TestList tests -> TestList (List.map (test_decorate wrap) tests)
  | TestLabel (label, test) -> label >: test_decorate wrap test

let string_of_node = OUnitTest.string_of_node
let string_of_path = OUnitTest.string_of_path
let test_case_count test = OUnitTest.test_case_count (ounit2_of_ounit1 test)
let test_case_paths test = OUnitTest.test_case_paths (ounit2_of_ounit1 test)

let test_filter ?(skip = false) names test =
  let rec keep path = function
    | test when OUnitTest.is_selected names path -> Some test
    | TestCase _ -> if skip then Some (TestCase (fun () -> skip_if true "Test disabled")) else None
    | TestLabel (label, test) -> Option.map (( >: ) label) (keep (Label label :: path) test)
    | TestList tests ->
      let kept =
        List.filter_map Fun.id (List.mapi (fun index -> keep (ListItem index :: path)) tests)
      in
      if List.is_empty kept then None else Some (TestList kept)
  in
  keep [] test

let old_result (path, (result : OUnitTest.result)) =
  match result with
  | OUnitTest.RSuccess -> RSuccess path
  | OUnitTest.RFailure message -> RFailure (path, message)
  | OUnitTest.RError (message, _) -> RError (path, message)
  | OUnitTest.RSkip reason -> RSkip (path, reason)
  | OUnitTest.RTodo reason -> RTodo (path, reason)
  | OUnitTest.RTimeout _ -> RError (path, "timeout")
  | OUnitTest.RInterrupted -> RError (path, "interrupted")

let perform_test report test =
  let run (path, length, case) =
    report (EStart path);
    let result = old_result (path, List.hd (OUnitTest.run_case path length case)) in
    report (EResult result);
    report (EEnd path);
    result
  in
  List.rev_map run (OUnitTest.cases (ounit2_of_ounit1 test))

let heading (result : OUnitTest.result) name =
  (match result with OUnitTest.RFailure _ -> "Failure: " | _ -> "Error: ") ^ name

let run_test_tt ?(verbose = false) test =
  List.rev_map old_result (OUnitTest.run_suite ~verbose ~heading ~only:[] (ounit2_of_ounit1 test))

let run_test_tt_main ?(arg_specs = []) ?(set_verbose = ignore) test =
  let is_verbose = ref false in
  let specs = ("-verbose", Arg.Set is_verbose, " Print a line for each test.") :: arg_specs in
  let verbose () = set_verbose !is_verbose; !is_verbose in
  let results = OUnitTest.main ~specs ~verbose ~heading (ounit2_of_ounit1 test) in
  if not (List.for_all (fun (_, result) -> OUnitTest.is_success result) results) then exit 1;
  List.rev_map old_result results
