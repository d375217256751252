(** Tests of a law on random values, whose generators know how to shrink them. *)

module Tree : sig
  type 'a t

  val root : 'a t -> 'a
  (** The value that was drawn. *)

  val children : 'a t -> 'a t Seq.t
  (** The simpler values to try in its place. *)
end

module Shrink : sig
  val int_towards : int -> int -> int Seq.t
  (** From a destination towards a value, halving the distance each time. *)

  val int32_towards : int32 -> int32 -> int32 Seq.t
  (** The same, with 32 bits. *)

  val int64_towards : int64 -> int64 -> int64 Seq.t
  (** The same, with 64 bits. *)

  val float_towards : float -> float -> float Seq.t
  (** The same for floats, for at most 15 steps. *)

  val int_aggressive_towards : int -> int -> int Seq.t
  (** Every integer from a destination up to a value. *)

  val int_aggressive : int -> int Seq.t
  (** The same, from 0. *)

  val shorter_arrays : 'a array -> ('a array -> unit) -> unit
  (** Gives the function the array without one block of it, for ever smaller blocks. *)
end

module Gen : sig
  type 'a t
  type 'a sized = int -> 'a t

  val return : 'a -> 'a t
  (** Always this value. *)

  val pure : 'a -> 'a t
  (** Always this value. *)

  val bind : 'a t -> ('a -> 'b t) -> 'b t
  (** Draws a value, and then draws from the generator that depends on it. *)

  val ( >>= ) : 'a t -> ('a -> 'b t) -> 'b t
  (** [bind] *)

  val ( let* ) : 'a t -> ('a -> 'b t) -> 'b t
  (** [bind] *)

  val map : ('a -> 'b) -> 'a t -> 'b t
  (** Applies a function to each value. *)

  val ( <$> ) : ('a -> 'b) -> 'a t -> 'b t
  (** [map] *)

  val ( >|= ) : 'a t -> ('a -> 'b) -> 'b t
  (** [map], with the function last. *)

  val ( let+ ) : 'a t -> ('a -> 'b) -> 'b t
  (** [map], with the function last. *)

  val ( and+ ) : 'a t -> 'b t -> ('a * 'b) t
  (** [pair] *)

  val ( and* ) : 'a t -> 'b t -> ('a * 'b) t
  (** [pair] *)

  val map2 : ('a -> 'b -> 'c) -> 'a t -> 'b t -> 'c t
  (** Applies a function to two random values. *)

  val map3 : ('a -> 'b -> 'c -> 'd) -> 'a t -> 'b t -> 'c t -> 'd t
  (** Applies a function to three. *)

  val ( <*> ) : ('a -> 'b) t -> 'a t -> 'b t
  (** Applies a random function to a random value. *)

  val join : 'a t t -> 'a t
  (** Draws a generator, and draws from it. *)

  val delay : (unit -> 'a t) -> 'a t
  (** Makes the generator anew for each value. *)

  val fix : (('a -> 'b t) -> 'a -> 'b t) -> 'a -> 'b t
  (** A recursive generator: the function is given itself. *)

  val sized : 'a sized -> 'a t
  (** Gives a generator a size from [nat]. *)

  val sized_size : int t -> 'a sized -> 'a t
  (** Gives it a size from this generator. *)

  val oneof : 'a t list -> 'a t
  (** A value of one of the generators. *)

  val oneofl : 'a list -> 'a t
  (** An element of the list. *)

  val oneofa : 'a array -> 'a t
  (** An element of the array. *)

  val frequency : (int * 'a t) list -> 'a t
  (** A value of one of the generators, chosen by weight. *)

  val frequencyl : (int * 'a) list -> 'a t
  (** An element of the list, chosen by weight. *)

  val frequencya : (int * 'a) array -> 'a t
  (** An element of the array, chosen by weight. *)

  val shuffle_l : 'a list -> 'a list t
  (** The elements in a random order. *)

  val shuffle_w_l : (int * 'a) list -> 'a list t
  (** The same, where the heavier tend to come first. *)

  val unit : unit t
  (** Always [()]. *)

  val bool : bool t
  (** Either boolean. *)

  val int : int t
  (** Any integer. *)

  val nat : int t
  (** A natural number below 10,000, and most often below 100. *)

  val big_nat : int t
  (** A natural number below a million. *)

  val small_nat : int t
  (** A natural number below 100, and most often below 10. *)

  val small_signed_int : int t
  (** The same, with either sign. *)

  val neg_int : int t
  (** The negation of a [nat]. *)

  val int_bound : int -> int t
  (** From 0 to the bound, both included. *)

  val ( -- ) : int -> int -> int t
  (** [int_range] *)

  val ui32 : int32 t
  (** Any 32 bits. *)

  val ui64 : int64 t
  (** Any 64 bits. *)

  val graft_corners : 'a t -> 'a list -> unit -> 'a t
  (** Gives the values of the list first. *)

  val int_pos_corners : int list
  (** 0, 1, 2 and [max_int]. *)

  val int_corners : int list
  (** The same, and [min_int]. *)

  val float : float t
  (** A float of either sign, of a size from about a millionth to a million. *)

  val pfloat : float t
  (** The same, but positive. *)

  val nfloat : float t
  (** The same, but negative. *)

  val ( --. ) : float -> float -> float t
  (** [float_range] *)

  val char : char t
  (** Any byte. *)

  val printable : char t
  (** A printable character, or a newline. *)

  val numeral : char t
  (** A digit. *)

  val string_size : ?gen:char t -> int t -> string t
  (** A string with a length from this generator. *)

  val small_string : ?gen:char t -> string t
  (** A string with a length from [small_nat]. *)

  val string_of : char t -> string t
  (** A string of these characters. *)

  val string_printable : string t
  (** A string of [printable] characters. *)

  val string_small : string t
  (** A short string. *)

  val string_small_of : char t -> string t
  (** A short string of these characters. *)

  val bytes_size : ?gen:char t -> int t -> bytes t
  (** Bytes with a length from this generator. *)

  val bytes_of : char t -> bytes t
  (** Bytes of these characters. *)

  val bytes_printable : bytes t
  (** Bytes of [printable] characters. *)

  val bytes_small : bytes t
  (** A few bytes. *)

  val bytes_small_of : char t -> bytes t
  (** A few bytes of these characters. *)

  val list : 'a t -> 'a list t
  (** A list with a length from [nat]. *)

  val small_list : 'a t -> 'a list t
  (** A list with a length from [small_nat]. *)

  val list_size : int t -> 'a t -> 'a list t
  (** A list with a length from this generator. *)

  val list_repeat : int -> 'a t -> 'a list t
  (** A list of this length. *)

  val array : 'a t -> 'a array t
  (** An array with a length from [nat]. *)

  val small_array : 'a t -> 'a array t
  (** An array with a length from [small_nat]. *)

  val array_size : int t -> 'a t -> 'a array t
  (** An array with a length from this generator. *)

  val array_repeat : int -> 'a t -> 'a array t
  (** An array of this length. *)

  val option : ?ratio:float -> 'a t -> 'a option t
  (** [Some] in this share of the cases, 0.85 by default. *)

  val opt : ?ratio:float -> 'a t -> 'a option t
  (** [option] *)

  val flatten_l : 'a t list -> 'a list t
  (** A value from each generator of a list. *)

  val flatten_a : 'a t array -> 'a array t
  (** A value from each generator of an array. *)

  val flatten_opt : 'a t option -> 'a option t
  (** A value from the generator, if there is one. *)

  val flatten_res : ('a t, 'e) result -> ('a, 'e) result t
  (** A value from the generator, or the error. *)

  val pair : 'a t -> 'b t -> ('a * 'b) t
  (** Random pairs. *)

  val triple : 'a t -> 'b t -> 'c t -> ('a * 'b * 'c) t
  (** Random triples. *)

  val quad : 'a t -> 'b t -> 'c t -> 'd t -> ('a * 'b * 'c * 'd) t
  (** Random tuples of four. *)

  val tup2 : 'a t -> 'b t -> ('a * 'b) t
  (** Random pairs. *)

  val tup3 : 'a t -> 'b t -> 'c t -> ('a * 'b * 'c) t
  (** Random triples. *)

  val tup4 : 'a t -> 'b t -> 'c t -> 'd t -> ('a * 'b * 'c * 'd) t
  (** Random tuples of four. *)

  val tup5 : 'a t -> 'b t -> 'c t -> 'd t -> 'e t -> ('a * 'b * 'c * 'd * 'e) t
  (** Random tuples of five. *)

  val tup6 : 'a t -> 'b t -> 'c t -> 'd t -> 'e t -> 'f t -> ('a * 'b * 'c * 'd * 'e * 'f) t
  (** Random tuples of six. *)

  val generate : ?rand:Random.State.t -> n:int -> 'a t -> 'a list
  (** Draws [n] values. *)

  val generate1 : ?rand:Random.State.t -> 'a t -> 'a
  (** Draws one. *)

  val int_range : ?origin:int -> int -> int -> int t
  (** From one bound to the other, both included. *)

  val float_range : ?origin:float -> float -> float -> float t
  (** From one bound to the other. *)

  val float_bound_inclusive : ?origin:float -> float -> float t
  (** From 0 to the bound. *)

  val float_bound_exclusive : ?origin:float -> float -> float t
  (** From 0 to just short of the bound. *)

  val char_range : ?origin:char -> char -> char -> char t
  (** From one character to the other, both included. *)

  val pint : ?origin:int -> int t
  (** Any natural number. *)

  val small_int : int t
  (** [small_signed_int] *)

  val small_int_corners : unit -> int t
  (** [int_pos_corners], and then [nat]. *)

  val int32 : int32 t
  (** Any 32 bits. *)

  val int64 : int64 t
  (** Any 64 bits. *)

  val string : string t
  (** Any string with a length from [nat]. *)

  val bytes : bytes t
  (** The same, as bytes. *)

  val shuffle_a : 'a array -> 'a array t
  (** A copy in a random order. *)

  val ap : ('a -> 'b) t -> 'a t -> 'b t
  (** Applies a random function to a random value. *)

  val make_primitive : gen:(Random.State.t -> 'a) -> shrink:('a -> 'a Seq.t) -> 'a t
  (** From a way to draw a value, and a way to simplify one. *)

  val add_shrink_invariant : ('a -> bool) -> 'a t -> 'a t
  (** Shrinks only to values for which the condition holds. *)

  val set_shrink : ('a -> 'a Seq.t) -> 'a t -> 'a t
  (** Shrinks in this other way. *)

  val no_shrink : 'a t -> 'a t
  (** Doesn't shrink. *)

  val generate_tree : ?rand:Random.State.t -> 'a t -> 'a Tree.t
  (** Draws a value with its ways to shrink. *)
end

module Print : sig
  type 'a t = 'a -> string

  val unit : unit t
  (** Prints [()]. *)

  val int : int t
  (** Prints an integer. *)

  val int32 : int32 t
  (** Prints one of 32 bits. *)

  val int64 : int64 t
  (** Prints one of 64 bits. *)

  val bool : bool t
  (** Prints a boolean. *)

  val float : float t
  (** Prints a float. *)

  val char : char t
  (** Prints a character in quotes. *)

  val string : string t
  (** Prints a string in quotes. *)

  val bytes : bytes t
  (** Prints bytes in quotes. *)

  val option : 'a t -> 'a option t
  (** Prints options. *)

  val list : 'a t -> 'a list t
  (** Prints lists. *)

  val array : 'a t -> 'a array t
  (** Prints arrays. *)

  val contramap : ('b -> 'a) -> 'a t -> 'b t
  (** Prints what the function makes of a value. *)

  val comap : ('b -> 'a) -> 'a t -> 'b t
  (** [contramap] *)

  val pair : 'a t -> 'b t -> ('a * 'b) t
  (** Prints pairs. *)

  val triple : 'a t -> 'b t -> 'c t -> ('a * 'b * 'c) t
  (** Prints triples. *)

  val quad : 'a t -> 'b t -> 'c t -> 'd t -> ('a * 'b * 'c * 'd) t
  (** Prints tuples of four. *)

  val tup2 : 'a t -> 'b t -> ('a * 'b) t
  (** Prints pairs. *)

  val tup3 : 'a t -> 'b t -> 'c t -> ('a * 'b * 'c) t
  (** Prints triples. *)

  val tup4 : 'a t -> 'b t -> 'c t -> 'd t -> ('a * 'b * 'c * 'd) t
  (** Prints tuples of four. *)

  val tup5 : 'a t -> 'b t -> 'c t -> 'd t -> 'e t -> ('a * 'b * 'c * 'd * 'e) t
  (** Prints tuples of five. *)

  val tup6 : 'a t -> 'b t -> 'c t -> 'd t -> 'e t -> 'f t -> ('a * 'b * 'c * 'd * 'e * 'f) t
  (** Prints tuples of six. *)
end

val assume : bool -> unit
(** Discards the case unless the condition holds. *)

val assume_fail : unit -> 'a
(** Discards the case. *)

val ( ==> ) : bool -> bool -> bool
(** Discards the case unless the left holds, and then gives the right. Both are evaluated. *)

type 'a stat = string * ('a -> int)

module TestResult : sig
  type 'a counter_ex = { instance : 'a; shrink_steps : int; msg_l : string list }

  type 'a state =
    | Success
    | Failed of { instances : 'a counter_ex list }
    | Failed_other of { msg : string }
    | Error of { instance : 'a counter_ex; exn : exn; backtrace : string }

  type 'a t

  val get_state : 'a t -> 'a state
  (** How the test ended. *)

  val get_count : _ t -> int
  (** How many cases were tried. *)

  val get_count_gen : _ t -> int
  (** How many were drawn, with those that were discarded. *)

  val get_collect : _ t -> (string, int) Hashtbl.t option
  (** How many cases were in each class. *)

  val collect : _ t -> (string, int) Hashtbl.t option
  (** [get_collect] *)

  val get_stats : 'a t -> ('a stat * (int, int) Hashtbl.t) list
  (** How many cases had each value of each measure. *)

  val stats : 'a t -> ('a stat * (int, int) Hashtbl.t) list
  (** [get_stats] *)

  val get_warnings : _ t -> string list
  (** Doubts about the test, such as too many discarded cases. *)

  val warnings : _ t -> string list
  (** [get_warnings] *)

  val is_success : _ t -> bool
  (** Whether the law held. *)

  val is_failed : _ t -> bool
  (** Whether there is a counter-example. *)
end

module Test : sig
  type 'a cell
  type t = Test : 'a cell -> t
  type res = Success | Failure | FalseAssumption | Error of exn * string
  type 'a step = string -> 'a cell -> 'a -> res -> unit
  type 'a callback = string -> 'a cell -> 'a TestResult.t -> unit

  exception Test_fail of string * string list
  exception Test_error of string * string * exn * string

  val make :
    ?if_assumptions_fail:[ `Fatal | `Warning ] * float -> ?count:int -> ?long_factor:int ->
    ?max_gen:int -> ?max_fail:int -> ?retries:int -> ?name:string -> ?print:'a Print.t ->
    ?collect:('a -> string) -> ?stats:'a stat list -> 'a Gen.t -> ('a -> bool) -> t
  (** The test that a law holds of [count] random values, 100 by default. *)

  val make_neg :
    ?if_assumptions_fail:[ `Fatal | `Warning ] * float -> ?count:int -> ?long_factor:int ->
    ?max_gen:int -> ?max_fail:int -> ?retries:int -> ?name:string -> ?print:'a Print.t ->
    ?collect:('a -> string) -> ?stats:'a stat list -> 'a Gen.t -> ('a -> bool) -> t
  (** The test that it fails for one of them. *)

  val make_cell :
    ?if_assumptions_fail:[ `Fatal | `Warning ] * float -> ?count:int -> ?long_factor:int ->
    ?negative:bool -> ?max_gen:int -> ?max_fail:int -> ?retries:int -> ?name:string ->
    ?print:'a Print.t -> ?collect:('a -> string) -> ?stats:'a stat list -> 'a Gen.t -> ('a ->
    bool) -> 'a cell
  (** The same as [make], keeping the type of the values. *)

  val make_cell_from_QCheck1 :
    ?if_assumptions_fail:[ `Fatal | `Warning ] * float -> ?count:int -> ?long_factor:int ->
    ?negative:bool -> ?max_gen:int -> ?max_fail:int -> ?retries:int -> ?name:string ->
    gen:(Random.State.t -> 'a) -> ?shrink:('a -> ('a -> unit) -> unit) -> ?print:('a -> string) ->
    ?collect:('a -> string) -> stats:'a stat list -> ('a -> bool) -> 'a cell
  (** The same, from the parts of a [QCheck.arbitrary]. *)

  val fail_report : string -> 'a
  (** Fails the case with a message. *)

  val fail_reportf : ('a, Format.formatter, unit, 'b) format4 -> 'a
  (** The same, with a format. *)

  val get_law : 'a cell -> 'a -> bool
  (** The law that is tested. *)

  val get_name : _ cell -> string
  (** The name of a test. *)

  val set_name : _ cell -> string -> unit
  (** Renames it. *)

  val get_count : _ cell -> int
  (** How many cases it tries. *)

  val get_long_factor : _ cell -> int
  (** How many times more it tries in a long run. *)

  val print_instance : 'a cell -> 'a -> string
  (** Prints a value as the test would. *)

  val print_c_ex : 'a cell -> 'a TestResult.counter_ex -> string
  (** Prints a counter-example, with its messages. *)

  val print_test_fail : string -> string list -> string
  (** The message of [Test_fail]. *)

  val print_test_error : string -> string -> exn -> string -> string
  (** The message of [Test_error]. *)

  val check_cell :
    ?long:bool -> ?call:'a callback -> ?step:'a step -> ?rand:Random.State.t -> 'a cell ->
    'a TestResult.t
  (** Runs a test. [step] sees each case, and [call] the result. *)

  val check_cell_exn :
    ?long:bool -> ?call:'a callback -> ?step:'a step -> ?rand:Random.State.t -> 'a cell -> unit
  (** The same, but raises [Test_fail] or [Test_error] unless it passes. *)

  val check_exn : ?long:bool -> ?rand:Random.State.t -> t -> unit
  (** Runs a test, and raises [Test_fail] or [Test_error] unless it passes. *)

  val get_gen : 'a cell -> 'a Gen.t
  (** Where its values come from. *)

  val get_print_opt : 'a cell -> 'a Print.t option
  (** How it prints them. *)

  val get_positive : _ cell -> bool
  (** Whether the law is meant to hold. *)

  val check_result : 'a cell -> 'a TestResult.t -> unit
  (** Raises [Test_fail] or [Test_error] unless the test passed. *)
end

exception No_example_found of string

val find_example : ?name:string -> ?count:int -> f:('a -> bool) -> 'a Gen.t -> 'a Gen.t
(** Values for which [f] holds. Raises [No_example_found] after [count] tries. *)

val find_example_gen :
  ?rand:Random.State.t -> ?name:string -> ?count:int -> f:('a -> bool) -> 'a Gen.t -> 'a
(** One such value. *)
