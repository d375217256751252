(* Without a state of its own, a test draws the same values in every run. *)
let check ?(long = QCheck_base_runner.long_tests ()) ?(rand = Random.State.make [| 3110 |]) cell =
  try QCheck2.Test.check_cell_exn ~long ~rand:(Random.State.copy rand) cell
  with QCheck2.Test.Test_fail _ as failure ->
    OUnit2.assert_failure ("\n" ^ Printexc.to_string failure ^ "\n")

let to_ounit2_test ?verbose:(_ : bool option) ?long ?rand (QCheck2.Test.Test cell) =
  let case = OUnit2.test_case ~length:OUnitTest.Long (fun _ -> check ?long ?rand cell) in
  OUnitTest.TestLabel (QCheck2.Test.get_name cell, case)

let to_ounit2_test_list ?verbose ?long ?rand tests =
  List.map (to_ounit2_test ?verbose ?long ?rand) tests

let to_ounit_test_cell ?verbose:(_ : bool option) ?long ?rand cell =
  OUnit.TestLabel (QCheck2.Test.get_name cell, OUnit.TestCase (fun () -> check ?long ?rand cell))

let to_ounit_test ?verbose ?long ?rand (QCheck2.Test.Test cell) =
  to_ounit_test_cell ?verbose ?long ?rand cell
let ( >::: ) name tests =
  OUnit.TestLabel (name, OUnit.TestList (List.map (fun test -> to_ounit_test test) tests))

let run ?argv:(_ : string array option) test =
  let is_success = function OUnit.RSuccess _ | OUnit.RSkip _ -> true | _ -> false in
  if List.for_all is_success (OUnit.run_test_tt test) then 0 else 1
