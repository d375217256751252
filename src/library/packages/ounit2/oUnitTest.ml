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

let delay_of_length = function
  | Immediate -> 20.
  | Short -> 600.
  | Long -> 1800.
  | Huge -> 3600.
  | Custom_length seconds -> seconds

let string_of_node = function ListItem index -> string_of_int index | Label label -> label
let string_of_path path = String.concat ":" (List.rev_map string_of_node path)

let cases test =
  let rec collect path found = function
    | TestCase (length, run) -> (path, length, run) :: found
    | TestLabel (label, test) -> collect (Label label :: path) found test
    | TestList tests ->
      let add (index, found) test = (index + 1, collect (ListItem index :: path) found test) in
      snd (List.fold_left add (0, found) tests)
  in
  List.rev (collect [] [] test)

let test_case_paths test = List.map (fun (path, _, _) -> path) (cases test)
let test_case_count test = List.length (cases test)

let rec is_selected names path =
  List.mem (string_of_path path) names || (path <> [] && is_selected names (List.tl path))

let result_of_exception raised backtrace =
  match raised with
  | OUnit_failure message -> RFailure message
  | Skip reason -> RSkip reason
  | Todo reason -> RTodo reason
  | other -> RError (Printexc.to_string other, backtrace)

let non_fatal ctxt test =
  try test ctxt with raised -> ctxt.non_fatal <- result_of_exception raised "" :: ctxt.non_fatal

let rec tear_down ctxt =
  match ctxt.tear_down with
  | [] -> ()
  | latest :: earlier -> ctxt.tear_down <- earlier; non_fatal ctxt latest; tear_down ctxt

let describe = function
  | RSuccess -> (".", "passed", "")
  | RFailure message -> ("F", "failed", message)
  | RError (message, _) -> ("E", "error", message)
  | RSkip reason -> ("S", "skipped", reason)
  | RTodo reason -> ("T", "todo", reason)
  | RTimeout seconds -> ("~", "timeout", Printf.sprintf "Timeout after %.1fs" seconds)
  | RInterrupted -> ("~", "interrupted", "Interrupted")

let run_case path length test =
  let ctxt = { tear_down = []; non_fatal = [] } in
  let result =
    match CamlinternalTesting.run ~seconds:(delay_of_length length) (fun () -> test ctxt) with
    | CamlinternalTesting.Returned () -> RSuccess
    | Raised (raised, backtrace) -> result_of_exception raised backtrace
    | Timed_out seconds -> RTimeout seconds
    | Interrupted -> RInterrupted
  in
  tear_down ctxt;
  let results = List.rev (result :: ctxt.non_fatal) in
  let _, verdict, message = describe (List.hd results) in
  CamlinternalTesting.record ~name:(string_of_path path) ~verdict ~message;
  results

let is_success = function RSuccess | RSkip _ -> true | _ -> false

let print_details ~heading results =
  let print wanted (path, result) =
    let mark, _, message = describe result in
    let backtrace = match result with RError (_, text) when text <> "" -> text ^ "\n" | _ -> "" in
    if mark = wanted then
      Printf.printf "%s\n%s\n\n%s%s\n%s\n" (String.make 78 '=')
        (heading result (string_of_path path))
        backtrace message (String.make 78 '-')
  in
  List.iter (fun mark -> List.iter (print mark) (List.rev results)) [ "E"; "F"; "~" ]

let print_summary ~cases ~seconds results =
  let marks = List.map (fun (_, result) -> let mark, _, _ = describe result in mark) results in
  let count mark = List.length (List.filter (String.equal mark) marks) in
  Printf.printf "Ran: %d tests in: %.2f seconds.\n" (List.length results) seconds;
  if not (List.for_all (fun (_, result) -> is_success result) results) then
    Printf.printf
      "FAILED: Cases: %d Tried: %d Errors: %d Failures: %d Skip:  %d Todo: %d Timeouts: %d.\n%!"
      cases (List.length results) (count "E") (count "F") (count "S") (count "T") (count "~")
  else if count "S" > 0 then Printf.printf "OK: Cases: %d Skip: %d\n%!" cases (count "S")
  else print_endline "OK"

let run_suite ~verbose ~heading ~only test =
  let start = Unix.gettimeofday () in
  let chosen = List.filter (fun (path, _, _) -> only = [] || is_selected only path) (cases test) in
  if only <> [] && chosen = [] then
    failwith (Printf.sprintf "Filtering test %s lead to no tests." (String.concat ", " only));
  let show path result =
    let mark, verdict, _ = describe result in
    if verbose then Printf.printf "%s ... %s\n%!" (string_of_path path) verdict
    else Printf.printf "%s%!" mark;
    (path, result)
  in
  let run (path, length, test) =
    if CamlinternalTesting.is_abandoned () then []
    else List.map (show path) (run_case path length test)
  in
  CamlinternalTesting.begin_suite ();
  let results = List.concat_map run chosen in
  print_newline ();
  print_details ~heading results;
  print_summary ~cases:(List.length chosen) ~seconds:(Unix.gettimeofday () -. start) results;
  results

let main ~specs ~verbose ~heading test =
  let only = ref [] and lists = ref false in
  let own =
    [ ("-only-test", Arg.String (fun path -> only := path :: !only), "path Run only these tests.");
      ("-list-test", Arg.Set lists, " List the tests.") ]
  in
  let refuse word = raise (Arg.Bad ("Unexpected argument: " ^ word)) in
  (* At a prompt, the arguments are the toplevel's. *)
  if not !Sys.interactive then begin
    Arg.current := 0;
    Arg.parse (Arg.align (specs @ own)) refuse (Printf.sprintf "usage: %s options*" Sys.argv.(0))
  end;
  if !lists then begin
    List.iter (fun path -> print_endline (string_of_path path)) (test_case_paths test);
    []
  end
  else run_suite ~verbose:(verbose ()) ~heading ~only:!only test
