(** QCheck's tests as cases for OUnit. *)

val to_ounit2_test :
  ?verbose:bool -> ?long:bool -> ?rand:Random.State.t -> QCheck2.Test.t -> OUnit2.test
(** A law as a case for [OUnit2]. *)

val to_ounit2_test_list :
  ?verbose:bool -> ?long:bool -> ?rand:Random.State.t -> QCheck2.Test.t list -> OUnit2.test list
(** The same, for each of a list. *)

val to_ounit_test :
  ?verbose:bool -> ?long:bool -> ?rand:Random.State.t -> QCheck2.Test.t -> OUnit.test
(** A law as a case for [OUnit]. *)

val to_ounit_test_cell :
  ?verbose:bool -> ?long:bool -> ?rand:Random.State.t -> _ QCheck2.Test.cell -> OUnit.test
(** The same, from a cell. *)

val ( >::: ) : string -> QCheck2.Test.t list -> OUnit.test
(** A named suite of laws, for [OUnit]. *)

val run : ?argv:string array -> OUnit.test -> int
(** Runs such a suite. Gives 0 if all pass, and else 1. *)
