type test_ctxt = OUnitTest.ctxt
type test_fun = test_ctxt -> unit
type test = OUnitTest.test
type test_length = OUnitTest.test_length
type log_severity = [ `Error | `Warning | `Info ]

let assert_failure message = raise (OUnitTest.OUnit_failure message)
let assert_bool message holds = if not holds then assert_failure message
let assert_string message = if message <> "" then assert_failure message

let assert_equal ?ctxt:(_ : test_ctxt option) ?(cmp = ( = )) ?printer ?pp_diff ?msg expected found =
  if not (cmp expected found) then begin
    let values show =
      Format.asprintf "@[expected: @[%s@]@ but got: @[%s@]@]" (show expected) (show found)
    in
    let differences pp = Format.asprintf "@[differences: %a@]" pp (expected, found) in
    let details =
      List.filter_map Fun.id [ Option.map values printer; Option.map differences pp_diff ]
    in
    assert_failure
      (String.concat "\n" (Option.to_list msg @ if details = [] then [ "not equal" ] else details))
  end

let assert_raises ?msg expected run =
  match run () with
  | exception raised -> assert_equal ?msg ~printer:Printexc.to_string expected raised
  | _ ->
    let complaint =
      "expected exception " ^ Printexc.to_string expected ^ ", but no exception was raised."
    in
    assert_failure (String.concat "\n" (Option.to_list msg @ [ complaint ]))

let skip_if skips reason = if skips then raise (OUnitTest.Skip reason)
let todo reason = raise (OUnitTest.Todo reason)

let cmp_float ?(epsilon = 0.00001) (a : float) b =
  let gap = abs_float (a -. b) in
  gap <= epsilon *. abs_float a || gap <= epsilon *. abs_float b

let bracket set_up tear_down (ctxt : test_ctxt) =
  let resource = set_up ctxt in
  ctxt.tear_down <- tear_down resource :: ctxt.tear_down;
  resource

let rec remove path =
  match (Unix.lstat path).Unix.st_kind with
  | Unix.S_DIR ->
    Array.iter (fun name -> remove (Filename.concat path name)) (Sys.readdir path);
    Sys.rmdir path
  | _ -> Sys.remove path
  | exception Unix.Unix_error _ -> ()

let bracket_tmpfile ?(prefix = "ounit-") ?(suffix = ".txt") ?mode ctxt =
  let close (path, channel) _ = close_out_noerr channel; remove path in
  bracket (fun _ -> Filename.open_temp_file ?mode prefix suffix) close ctxt

let bracket_tmpdir ?(prefix = "ounit-") ?(suffix = ".dir") ctxt =
  bracket (fun _ -> Filename.temp_dir prefix suffix) (fun path _ -> remove path) ctxt

let with_bracket_chdir (ctxt : test_ctxt) folder run =
  let outer = Sys.getcwd () in
  Sys.chdir folder;
  Fun.protect (fun () -> run ctxt) ~finally:(fun () -> Sys.chdir outer)

let string_of_status = function
  | Unix.WEXITED code -> Printf.sprintf "Exited with code %d" code
  | Unix.WSIGNALED signal -> Printf.sprintf "Killed by signal %d" signal
  | Unix.WSTOPPED signal -> Printf.sprintf "Stopped by signal %d" signal

let assert_command ?(exit_code = Unix.WEXITED 0) ?(sinput = Seq.empty) ?(foutput = ignore)
    ?(use_stderr = true) ?backtrace:(_ : bool option) ?(chdir = ".") ?env ~ctxt program arguments =
  let input_file, feed = bracket_tmpfile ctxt and output_file, sink = bracket_tmpfile ctxt in
  Seq.iter (output_char feed) sinput;
  close_out feed;
  let input = Unix.openfile input_file [ Unix.O_RDONLY ] 0
  and output = Unix.descr_of_out_channel sink in
  let start _ =
    Unix.create_process_env program (Array.of_list (program :: arguments))
      (Option.value env ~default:(Unix.environment ()))
      input output (if use_stderr then output else Unix.stderr)
  in
  let child =
    Fun.protect (fun () -> with_bracket_chdir ctxt chdir start)
      ~finally:(fun () -> Unix.close input)
  in
  let msg =
    Printf.sprintf "Exit status of command '%s'" (String.concat " " (program :: arguments))
  in
  assert_equal ~msg ~printer:string_of_status exit_code (snd (Unix.waitpid [] child));
  foutput (String.to_seq (In_channel.with_open_bin output_file In_channel.input_all))

let test_case ?(length = OUnitTest.Short) run = OUnitTest.TestCase (length, run)
let test_list tests = OUnitTest.TestList tests
let ( >: ) label test = OUnitTest.TestLabel (label, test)
let ( >:: ) label run = label >: test_case run
let ( >::: ) label tests = label >: test_list tests
let non_fatal = OUnitTest.non_fatal

(* The options that have been declared, and the text that the command line gave to each. *)
let options : (Arg.key * Arg.spec * Arg.doc) list ref = ref []

let declare parse name default doc =
  let given = ref None and flag = "-" ^ String.map (function '_' -> '-' | other -> other) name in
  options := (flag, Arg.String (fun text -> given := Some text), "value " ^ doc) :: !options;
  fun () ->
    let inherited = Sys.getenv_opt ("OUNIT_" ^ String.uppercase_ascii name) in
    match (!given, inherited) with
    | Some text, _ | None, Some text -> parse text
    | None, None -> default

module Conf = struct
  type 'a conf_t = string -> 'a -> Arg.doc -> test_ctxt -> 'a

  let make parse name default doc =
    let value = declare parse name default doc in
    fun (_ : test_ctxt) -> value ()

  let make_string = make Fun.id
  let make_string_opt = make Option.some
  let make_int = make int_of_string
  let make_float = make float_of_string
  let make_bool = make bool_of_string
  let make_exec name = make_string name name ("The program " ^ name ^ ".")
end

let is_verbose = declare bool_of_string "verbose" false "Print a line for each test."
let testdata_dir = declare Option.some "testdata_dir" None "The folder of the tests' data."

let logf (_ : test_ctxt) (_ : log_severity) format =
  Printf.ksprintf (fun line -> if is_verbose () then print_endline line) format

let in_testdata_dir (_ : test_ctxt) parts =
  let usual = List.find_opt Sys.file_exists [ "test/data"; "tests/data"; "data" ] in
  match (testdata_dir (), Option.map (Filename.concat (Sys.getcwd ())) usual) with
  | Some folder, _ | None, Some folder -> List.fold_left Filename.concat folder parts
  | None, None -> failwith "Test data dir not defined."

(* Cases run one after another, and no log is written, so these have nothing to change. *)
let ignored_options =
  let doc = "value Has no effect." in
  List.map (fun flag -> (flag, Arg.String ignore, doc))
    [ "-runner"; "-shards"; "-chooser"; "-ci"; "-display"; "-suite-name"; "-cache-filename" ]
  @ List.map (fun flag -> (flag, Arg.Unit ignore, " Has no effect."))
      [ "-no-cache-filename"; "-no-output-file" ]

let run_test_tt_main ?(exit = exit) test =
  let heading _ name = "Error: " ^ name ^ "." in
  let results =
    OUnitTest.main ~specs:(!options @ ignored_options) ~verbose:is_verbose ~heading test
  in
  if not (List.for_all (fun (_, result) -> OUnitTest.is_success result) results) then exit 1
