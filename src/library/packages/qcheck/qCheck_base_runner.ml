let is_verbose = ref false
let is_long = ref false
let seeded : Random.State.t option ref = ref None
let verbose () = !is_verbose
let long_tests () = !is_long
let set_verbose choice = is_verbose := choice
let set_long_tests choice = is_long := choice

let set_seed seed =
  Printf.printf "random seed: %d\n%!" seed;
  seeded := Some (Random.State.make [| seed |])

let rec random_state () =
  match !seeded with
  | Some state -> state
  | None ->
    let fresh = Random.State.int (Random.State.make_self_init ()) (1 lsl 29) in
    set_seed (Option.value (Option.bind (Sys.getenv_opt "QCHECK_SEED") int_of_string_opt)
      ~default:fresh);
    random_state ()

type style = { out : out_channel; colors : bool }
type verdict = Passed | Failed of string | Errored of string | Stopped of string * string

let paint style color text =
  if style.colors then Printf.sprintf "\027[%d;1m%s\027[0m" color text else text
let red = 31
let green = 32
let yellow = 33
let blue = 34

(* A title between rules of [sign], and the text under it. *)
let section style sign color title length text =
  Printf.sprintf "\n%s %s %s\n\n%s\n" (String.make 3 sign) (paint style color title)
    (String.make length sign) text

let failure style text = section style '-' red "Failure" 68 text

let counter_example cell (found : _ QCheck2.TestResult.counter_ex) =
  let shown =
    Option.fold (QCheck2.Test.get_print_opt cell) ~none:"<no printer>"
      ~some:(fun print -> print found.instance)
  in
  Printf.sprintf "(%d shrink steps):\n\n%s" found.shrink_steps shown

let histogram ((name, _), table) =
  let counts = List.sort compare (List.of_seq (Hashtbl.to_seq table)) in
  let values = Array.concat (List.map (fun (value, count) -> Array.make count value) counts) in
  let total = Array.length values in
  let mean f = Array.fold_left (fun sum value -> sum +. f (float value)) 0. values /. float total in
  let average = mean Fun.id and least = values.(0) and most = values.(total - 1) in
  let width = (most / 20) - (least / 20) + 1 in
  let bars = Array.make (((most / width) - (least / width)) + 1) 0 in
  let bar value = (value / width) - (least / width) in
  Array.iter (fun value -> bars.(bar value) <- bars.(bar value) + 1) values;
  let tallest = Array.fold_left max 1 bars in
  let line index count =
    Printf.sprintf "\n  %d: %-56s %10d" (((least / width) + index) * width)
      (String.make (55 * count / tallest) '#') count
  in
  Printf.sprintf "stats %s:\n  num: %d, avg: %.2f, stddev: %.2f, median %d, min %d, max %d%s" name
    total average
    (sqrt (mean (fun value -> (value -. average) ** 2.))) values.(total / 2) least most
    (String.concat "" (Array.to_list (Array.mapi line bars)))

(* What is printed about a test whether or not it passes. *)
let remarks style name result =
  let warning text =
    section style '!' yellow "Warning" 68 ("Warning for test " ^ name ^ ":\n\n" ^ text)
  in
  let collected table =
    let line class_name count rest = Printf.sprintf "\n%s: %d cases" class_name count ^ rest in
    section style '+' blue "Collect" 68
      ("Collect results for test " ^ name ^ ":\n" ^ Hashtbl.fold line table "")
  in
  let measured stat = section style '+' blue ("Stats for " ^ name) 56 (histogram stat) in
  List.map warning (QCheck2.TestResult.get_warnings result)
  @ Option.to_list (Option.map collected (QCheck2.TestResult.get_collect result))
  @ List.map measured (List.filter (fun (_, table) -> Hashtbl.length table > 0)
    (QCheck2.TestResult.get_stats result))

(* The verdict with its message, and the sections that explain it. *)
let conclude style cell result =
  let name = QCheck2.Test.get_name cell and is_positive = QCheck2.Test.get_positive cell in
  let other text =
    (Failed text, [ failure style (Printf.sprintf "Test %s failed:\n\n%s" name text) ])
  in
  let explain (found : _ QCheck2.TestResult.counter_ex) =
    let messages = String.concat "\n" (("Messages for test " ^ name ^ ":\n") :: found.msg_l) in
    failure style (Printf.sprintf "Test %s failed %s" name (counter_example cell found))
    :: (if found.msg_l = [] then [] else [ section style '+' blue "Messages" 68 messages ])
  in
  match QCheck2.TestResult.get_state result with
  | QCheck2.TestResult.Success when is_positive -> (Passed, [])
  | Success -> other ("Negative test " ^ name ^ " succeeded but was expected to fail")
  | Failed _ when not is_positive -> (Passed, [])
  | Failed { instances } ->
    (Failed (String.concat "\n" (List.map (QCheck2.Test.print_c_ex cell) instances)),
      List.concat_map explain instances)
  | Failed_other { msg } -> other msg
  | Error { instance; exn; backtrace } ->
    let raised = Printexc.to_string exn in
    let text =
      Printf.sprintf "Test %s errored on %s\n\nexception %s\n%s" name
        (counter_example cell instance) raised backtrace
    in
    (Errored (raised ^ " on " ^ QCheck2.Test.print_c_ex cell instance),
      [ section style '=' red "Error" 70 text ])

let run_test style ~verbose ~long ~rand (QCheck2.Test.Test cell) =
  let name = QCheck2.Test.get_name cell and start = Unix.gettimeofday () in
  let total = QCheck2.Test.get_count cell * if long then QCheck2.Test.get_long_factor cell else 1 in
  let generated = ref 0 and errored = ref 0 and failed = ref 0 and passed = ref 0
  and warnings = ref 0 in
  let step _ _ _ (outcome : QCheck2.Test.res) =
    incr generated;
    match outcome with
    | Success -> incr passed
    | Failure -> incr failed
    | Error _ -> incr errored
    | FalseAssumption -> ()
  in
  let progress mark ending =
    if verbose then
      Printf.fprintf style.out "%s[%s] %4d %4d %4d %4d / %4d %7.1fs %s%s%!"
        (if style.colors then "\027[2K\r" else "\n") mark !generated !errored !failed !passed total
        (Unix.gettimeofday () -. start) name ending
  in
  let check () =
    let result = QCheck2.Test.check_cell ~long ~step ~rand:(Random.State.copy rand) cell in
    let verdict, sections = conclude style cell result in
    warnings := List.length (QCheck2.TestResult.get_warnings result);
    (verdict, sections @ remarks style name result)
  in
  let cut_short verdict text =
    (verdict, [ section style '=' red "Error" 70 ("Test " ^ name ^ ": " ^ text ^ "\n") ])
  in
  let stopped word text = cut_short (Stopped (word, text)) text in
  progress " " "";
  let verdict, sections =
    match CamlinternalTesting.run ~seconds:0. check with
    | CamlinternalTesting.Returned found -> found
    | Raised (raised, _) ->
      cut_short (Errored (Printexc.to_string raised)) (Printexc.to_string raised)
    | Timed_out seconds -> stopped "timeout" (Printf.sprintf "Timeout after %.1fs" seconds)
    | Interrupted -> stopped "interrupted" "Interrupted"
  in
  let color, mark = if verdict = Passed then (green, "\u{2713}") else (red, "\u{2717}") in
  progress (paint style color mark) "\n";
  (match verdict with
   | Passed -> CamlinternalTesting.record ~name ~verdict:"passed" ~message:""
   | Failed message -> CamlinternalTesting.record ~name ~verdict:"failed" ~message
   | Errored message -> CamlinternalTesting.record ~name ~verdict:"error" ~message
   | Stopped (verdict, message) -> CamlinternalTesting.record ~name ~verdict ~message);
  (verdict, sections, !warnings)

let run_tests ?(colors = true) ?(verbose = verbose ()) ?(long = long_tests ()) ?(out = stdout)
  ?rand tests =
  let style = { out; colors }
  and rand = match rand with Some given -> given | None -> random_state () in
  if verbose then output_string out "generated error fail pass / total     time test name\n";
  let run test =
    if CamlinternalTesting.is_abandoned () then None
    else Some (run_test style ~verbose ~long ~rand test)
  in
  CamlinternalTesting.begin_suite ();
  let results = List.filter_map run tests in
  List.iter (fun (_, sections, _) -> List.iter (output_string out) sections) results;
  let count is_counted =
    List.length (List.filter (fun (verdict, _, _) -> is_counted verdict) results)
  in
  let failed = count (function Failed _ -> true | _ -> false) and ran = List.length results in
  let errored = ran - failed - count (( = ) Passed) in
  let warnings = List.fold_left (fun sum (_, _, count) -> sum + count) 0 results in
  Printf.fprintf out "%s\n" (String.make 80 '=');
  if warnings > 0 then Printf.fprintf out "%d warning(s)\n" warnings;
  if failed + errored = 0 then
    Printf.fprintf out "%s (ran %d tests)\n%!" (paint style green "success") ran
  else
    Printf.fprintf out "%s (%d tests failed, %d tests errored, ran %d tests)\n%!"
      (paint style red "failure")
      failed errored ran;
  if failed + errored = 0 then 0 else 1

let run_tests_main ?(argv = Sys.argv) tests =
  let colors = ref true in
  let specs =
    [ ("-v", Arg.Set is_verbose, " Print a line for each test.");
      ("--verbose", Arg.Set is_verbose, " The same.");
      ("--colors", Arg.Set colors, " Use colour.");
      ("--no-colors", Arg.Clear colors, " Use none.");
      ("-s", Arg.Int set_seed, "seed Draw from this seed.");
      ("--seed", Arg.Int set_seed, "seed The same.");
      ("--long", Arg.Set is_long, " Run the long form of each test.") ]
  in
  match Arg.parse_argv ~current:(ref 0) argv (Arg.align specs) ignore "run qcheck suite" with
  | () -> exit (run_tests ~colors:!colors tests)
  | exception Arg.Help text -> print_string text; exit 0
  | exception Arg.Bad text -> print_string text; exit 1
