(** Tests of a law on random values, which are shrunk to a small counter-example. *)

val assume : bool -> unit
(** Discards the case unless the condition holds. *)

val assume_fail : unit -> 'a
(** Discards the case. *)

val ( ==> ) : bool -> bool -> bool
(** Discards the case unless the left holds, and then gives the right. Both are evaluated. *)

module Gen : sig
  type 'a t = Random.State.t -> 'a
  type 'a sized = int -> Random.State.t -> 'a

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

  val int_range : int -> int -> int t
  (** From one bound to the other, both included. *)

  val float_range : float -> float -> float t
  (** From one bound to the other. *)

  val float_bound_inclusive : float -> float t
  (** From 0 to the bound. *)

  val float_bound_exclusive : float -> float t
  (** From 0 to just short of the bound. *)

  val char_range : char -> char -> char t
  (** From one character to the other, both included. *)

  val pint : int t
  (** Any natural number. *)

  val small_int : int t
  (** [small_nat] *)

  val string : ?gen:char t -> string t
  (** A string with a length from [nat]. *)

  val string_readable : string t
  (** [string_printable] *)

  val bytes : ?gen:char t -> bytes t
  (** Bytes with a length from [nat]. *)

  val shuffle_a : 'a array -> unit t
  (** Shuffles an array in place. *)

  val map_keep_input : ('a -> 'b) -> 'a t -> ('a * 'b) t
  (** Each value with what the function makes of it. *)

  val range_subset : size:int -> int -> int -> int array t
  (** So many different integers between two bounds, in order. *)

  val array_subset : int -> 'a array -> 'a array t
  (** So many of the elements, in order. *)

  val nat_split2 : int -> (int * int) t
  (** Two natural numbers with this sum. *)

  val pos_split2 : int -> (int * int) t
  (** Two positive numbers with this sum. *)

  val nat_split : size:int -> int -> int array t
  (** So many natural numbers with this sum. *)

  val pos_split : size:int -> int -> int array t
  (** So many positive numbers with this sum. *)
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
  (** Prints a character without quotes. *)

  val string : string t
  (** Prints a string without quotes. *)

  val bytes : bytes t
  (** Prints bytes without quotes. *)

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

module Iter : sig
  type 'a t = ('a -> unit) -> unit

  val empty : 'a t
  (** No value. *)

  val return : 'a -> 'a t
  (** One value. *)

  val ( >>= ) : 'a t -> ('a -> 'b t) -> 'b t
  (** The values that the function gives for each value. *)

  val ( let* ) : 'a t -> ('a -> 'b t) -> 'b t
  (** The same. *)

  val map : ('a -> 'b) -> 'a t -> 'b t
  (** Applies a function to each value. *)

  val ( >|= ) : 'a t -> ('a -> 'b) -> 'b t
  (** [map], with the function last. *)

  val ( let+ ) : 'a t -> ('a -> 'b) -> 'b t
  (** [map], with the function last. *)

  val map2 : ('a -> 'b -> 'c) -> 'a t -> 'b t -> 'c t
  (** Applies a function to each pair. *)

  val ( <*> ) : ('a -> 'b) t -> 'a t -> 'b t
  (** Applies each function to each value. *)

  val append : 'a t -> 'a t -> 'a t
  (** The values of one, and then those of the other. *)

  val ( <+> ) : 'a t -> 'a t -> 'a t
  (** [append] *)

  val append_l : 'a t list -> 'a t
  (** The values of each in turn. *)

  val flatten : 'a t t -> 'a t
  (** The values of each in turn. *)

  val of_list : 'a list -> 'a t
  (** The elements of a list. *)

  val of_array : 'a array -> 'a t
  (** The elements of an array. *)

  val pair : 'a t -> 'b t -> ('a * 'b) t
  (** Every pair. *)

  val ( and+ ) : 'a t -> 'b t -> ('a * 'b) t
  (** [pair] *)

  val ( and* ) : 'a t -> 'b t -> ('a * 'b) t
  (** [pair] *)

  val triple : 'a t -> 'b t -> 'c t -> ('a * 'b * 'c) t
  (** Every triple. *)

  val quad : 'a t -> 'b t -> 'c t -> 'd t -> ('a * 'b * 'c * 'd) t
  (** Every tuple of four. *)

  val find : ('a -> bool) -> 'a t -> 'a option
  (** The first value for which the condition holds. *)

  val filter : ('a -> bool) -> 'a t -> 'a t
  (** All for which it holds. *)
end

module Shrink : sig
  type 'a t = 'a -> 'a Iter.t

  val nil : 'a t
  (** Finds nothing simpler. *)

  val unit : unit t
  (** Finds nothing simpler. *)

  val int : int t
  (** Towards 0, by halves. *)

  val int_aggressive : int t
  (** Tries every integer nearer to 0. *)

  val int32 : int32 t
  (** Towards 0. *)

  val int64 : int64 t
  (** Towards 0. *)

  val char : char t
  (** Towards ['a']. *)

  val char_numeral : char t
  (** Towards ['0']. *)

  val char_printable : char t
  (** Towards ['a'], through printable characters. *)

  val option : 'a t -> 'a option t
  (** To [None], or to a simpler value. *)

  val string : ?shrink:char t -> string t
  (** Drops characters, and then simplifies them. *)

  val bytes : ?shrink:char t -> bytes t
  (** Drops bytes, and then simplifies them. *)

  val list : ?shrink:'a t -> 'a list t
  (** Drops elements, and then simplifies them. *)

  val list_spine : 'a list t
  (** Only drops elements. *)

  val list_elems : 'a t -> 'a list t
  (** Only simplifies them. *)

  val array : ?shrink:'a t -> 'a array t
  (** Drops elements, and then simplifies them. *)

  val filter : ('a -> bool) -> 'a t -> 'a t
  (** Only to values for which the condition holds. *)

  val pair : 'a t -> 'b t -> ('a * 'b) t
  (** Simplifies pairs, a part at a time. *)

  val triple : 'a t -> 'b t -> 'c t -> ('a * 'b * 'c) t
  (** Simplifies triples, a part at a time. *)

  val quad : 'a t -> 'b t -> 'c t -> 'd t -> ('a * 'b * 'c * 'd) t
  (** Simplifies tuples of four, a part at a time. *)

  val tup2 : 'a t -> 'b t -> ('a * 'b) t
  (** Simplifies pairs, a part at a time. *)

  val tup3 : 'a t -> 'b t -> 'c t -> ('a * 'b * 'c) t
  (** Simplifies triples, a part at a time. *)

  val tup4 : 'a t -> 'b t -> 'c t -> 'd t -> ('a * 'b * 'c * 'd) t
  (** Simplifies tuples of four, a part at a time. *)

  val tup5 : 'a t -> 'b t -> 'c t -> 'd t -> 'e t -> ('a * 'b * 'c * 'd * 'e) t
  (** Simplifies tuples of five, a part at a time. *)

  val tup6 : 'a t -> 'b t -> 'c t -> 'd t -> 'e t -> 'f t -> ('a * 'b * 'c * 'd * 'e * 'f) t
  (** Simplifies tuples of six, a part at a time. *)
end

module Observable : sig
  type -'a t

  val make : ?eq:('a -> 'a -> bool) -> ?hash:('a -> int) -> 'a Print.t -> 'a t
  (** How a random function tells its arguments apart, and prints them. *)

  val equal : 'a t -> 'a -> 'a -> bool
  (** Whether two arguments are the same. *)

  val hash : 'a t -> 'a -> int
  (** The hash of an argument. *)

  val print : 'a t -> 'a Print.t
  (** Prints an argument. *)

  val unit : unit t
  (** For [()]. *)

  val bool : bool t
  (** For booleans. *)

  val int : int t
  (** For integers. *)

  val float : float t
  (** For floats. *)

  val string : string t
  (** For strings. *)

  val bytes : bytes t
  (** For bytes. *)

  val char : char t
  (** For characters. *)

  val map : ('a -> 'b) -> 'b t -> 'a t
  (** Looks at what the function makes of an argument. *)

  val option : 'a t -> 'a option t
  (** For options. *)

  val list : 'a t -> 'a list t
  (** For lists. *)

  val array : 'a t -> 'a array t
  (** For arrays. *)

  val pair : 'a t -> 'b t -> ('a * 'b) t
  (** For pairs. *)

  val triple : 'a t -> 'b t -> 'c t -> ('a * 'b * 'c) t
  (** For triples. *)

  val quad : 'a t -> 'b t -> 'c t -> 'd t -> ('a * 'b * 'c * 'd) t
  (** For tuples of four. *)
end

type 'a stat = string * ('a -> int)

type 'a arbitrary = private {
  gen : 'a Gen.t;
  print : ('a -> string) option;
  small : ('a -> int) option;
  shrink : 'a Shrink.t option;
  collect : ('a -> string) option;
  stats : 'a stat list;
}

val make :
  ?print:'a Print.t -> ?small:('a -> int) -> ?shrink:'a Shrink.t -> ?collect:('a -> string) ->
  ?stats:'a stat list -> 'a Gen.t -> 'a arbitrary
(** A generator, with ways to print, shrink and classify its values. *)

val set_print : 'a Print.t -> 'a arbitrary -> 'a arbitrary
(** Prints in this way. *)

val set_small : ('a -> int) -> 'a arbitrary -> 'a arbitrary
(** Measures size in this way. *)

val set_shrink : 'a Shrink.t -> 'a arbitrary -> 'a arbitrary
(** Shrinks in this way. *)

val set_collect : ('a -> string) -> 'a arbitrary -> 'a arbitrary
(** Counts the cases of each class. *)

val set_stats : 'a stat list -> 'a arbitrary -> 'a arbitrary
(** Draws a histogram of each measure. *)

val add_stat : 'a stat -> 'a arbitrary -> 'a arbitrary
(** Draws one more. *)

val set_gen : 'a Gen.t -> 'a arbitrary -> 'a arbitrary
(** Draws from this generator. *)

val add_shrink_invariant : ('a -> bool) -> 'a arbitrary -> 'a arbitrary
(** Shrinks only to values for which the condition holds. *)

val gen : 'a arbitrary -> 'a Gen.t
(** Its generator. *)

val get_gen : 'a arbitrary -> 'a Gen.t
(** Its generator. *)

val get_print : 'a arbitrary -> 'a Print.t option
(** Its printer. *)

module TestResult = QCheck2.TestResult

module Test : sig
  type 'a cell = 'a QCheck2.Test.cell
  type t = QCheck2.Test.t
  type res = QCheck2.Test.res = Success | Failure | FalseAssumption | Error of exn * string
  type 'a step = string -> 'a cell -> 'a -> res -> unit
  type 'a callback = string -> 'a cell -> 'a TestResult.t -> unit

  exception Test_fail of string * string list
  exception Test_error of string * string * exn * string

  val make :
    ?if_assumptions_fail:[ `Fatal | `Warning ] * float -> ?count:int -> ?long_factor:int ->
    ?max_gen:int -> ?max_fail:int -> ?small:('a -> int) -> ?retries:int -> ?name:string ->
    'a arbitrary -> ('a -> bool) -> t
  (** The test that a law holds of [count] random values, 100 by default. *)

  val make_neg :
    ?if_assumptions_fail:[ `Fatal | `Warning ] * float -> ?count:int -> ?long_factor:int ->
    ?max_gen:int -> ?max_fail:int -> ?small:('a -> int) -> ?retries:int -> ?name:string ->
    'a arbitrary -> ('a -> bool) -> t
  (** The test that it fails for one of them. *)

  val make_cell :
    ?if_assumptions_fail:[ `Fatal | `Warning ] * float -> ?count:int -> ?long_factor:int ->
    ?negative:bool -> ?max_gen:int -> ?max_fail:int -> ?small:('a -> int) -> ?retries:int ->
    ?name:string -> 'a arbitrary -> ('a -> bool) -> 'a cell
  (** The same as [make], keeping the type of the values. *)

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
end

exception No_example_found of string

val find_example : ?name:string -> ?count:int -> f:('a -> bool) -> 'a Gen.t -> 'a Gen.t
(** Values for which [f] holds. Raises [No_example_found] after [count] tries. *)

val find_example_gen :
  ?rand:Random.State.t -> ?name:string -> ?count:int -> f:('a -> bool) -> 'a Gen.t -> 'a
(** One such value. *)

val unit : unit arbitrary
(** Always [()]. *)

val bool : bool arbitrary
(** Either boolean. *)

val float : float arbitrary
(** A float of either sign. *)

val pos_float : float arbitrary
(** A positive float. *)

val neg_float : float arbitrary
(** A negative float. *)

val float_bound_inclusive : float -> float arbitrary
(** From 0 to the bound. *)

val float_bound_exclusive : float -> float arbitrary
(** From 0 to just short of the bound. *)

val float_range : float -> float -> float arbitrary
(** From one bound to the other. *)

val int : int arbitrary
(** Any integer. *)

val int_bound : int -> int arbitrary
(** From 0 to the bound, both included. *)

val int_range : int -> int -> int arbitrary
(** From one bound to the other, both included. *)

val ( -- ) : int -> int -> int arbitrary
(** [int_range] *)

val small_nat : int arbitrary
(** A natural number below 100. *)

val small_int : int arbitrary
(** A natural number below 100. *)

val small_signed_int : int arbitrary
(** The same, with either sign. *)

val pos_int : int arbitrary
(** Any natural number. *)

val neg_int : int arbitrary
(** An integer from -9,999 to 0. *)

val small_int_corners : unit -> int arbitrary
(** 0, 1, 2 and [max_int], and then small natural numbers. *)

val int32 : int32 arbitrary
(** Any 32 bits. *)

val int64 : int64 arbitrary
(** Any 64 bits. *)

val char : char arbitrary
(** Any byte. *)

val printable_char : char arbitrary
(** A printable character, or a newline. *)

val numeral_char : char arbitrary
(** A digit. *)

val string : string arbitrary
(** Any string of fewer than 10,000 bytes. *)

val string_small : string arbitrary
(** Any string of fewer than 100 bytes. *)

val small_string : string arbitrary
(** [string_small] *)

val string_of : char Gen.t -> string arbitrary
(** A string of these characters. *)

val string_gen : char Gen.t -> string arbitrary
(** [string_of] *)

val string_small_of : char Gen.t -> string arbitrary
(** A short string of these characters. *)

val string_of_size : int Gen.t -> string arbitrary
(** A string with a length from this generator. *)

val string_gen_of_size : int Gen.t -> char Gen.t -> string arbitrary
(** The same, of these characters. *)

val string_printable : string arbitrary
(** A string of printable characters. *)

val printable_string : string arbitrary
(** [string_printable] *)

val string_printable_of_size : int Gen.t -> string arbitrary
(** The same, with a length from this generator. *)

val printable_string_of_size : int Gen.t -> string arbitrary
(** [string_printable_of_size] *)

val string_small_printable : string arbitrary
(** A short string of printable characters. *)

val small_printable_string : string arbitrary
(** [string_small_printable] *)

val string_numeral : string arbitrary
(** A string of digits. *)

val numeral_string : string arbitrary
(** [string_numeral] *)

val string_numeral_of_size : int Gen.t -> string arbitrary
(** The same, with a length from this generator. *)

val numeral_string_of_size : int Gen.t -> string arbitrary
(** [string_numeral_of_size] *)

val bytes : bytes arbitrary
(** Fewer than 10,000 bytes. *)

val bytes_small : bytes arbitrary
(** Fewer than 100 bytes. *)

val bytes_printable : bytes arbitrary
(** Bytes of printable characters. *)

val bytes_of : char Gen.t -> bytes arbitrary
(** Bytes of these characters. *)

val bytes_small_of : char Gen.t -> bytes arbitrary
(** A few bytes of these characters. *)

val bytes_of_size : int Gen.t -> bytes arbitrary
(** Bytes with a length from this generator. *)

val bytes_gen_of_size : int Gen.t -> char Gen.t -> bytes arbitrary
(** The same, of these characters. *)

val list : 'a arbitrary -> 'a list arbitrary
(** A list of fewer than 10,000 elements. *)

val small_list : 'a arbitrary -> 'a list arbitrary
(** A list of fewer than 100. *)

val list_of_size : int Gen.t -> 'a arbitrary -> 'a list arbitrary
(** A list with a length from this generator. *)

val array : 'a arbitrary -> 'a array arbitrary
(** An array of fewer than 10,000 elements. *)

val array_of_size : int Gen.t -> 'a arbitrary -> 'a array arbitrary
(** An array with a length from this generator. *)

val option : ?ratio:float -> 'a arbitrary -> 'a option arbitrary
(** [Some] in this share of the cases, 0.85 by default. *)

val pair : 'a arbitrary -> 'b arbitrary -> ('a * 'b) arbitrary
(** Random pairs. *)

val triple : 'a arbitrary -> 'b arbitrary -> 'c arbitrary -> ('a * 'b * 'c) arbitrary
(** Random triples. *)

val quad :
  'a arbitrary -> 'b arbitrary -> 'c arbitrary -> 'd arbitrary -> ('a * 'b * 'c * 'd) arbitrary
(** Random tuples of four. *)

val tup2 : 'a arbitrary -> 'b arbitrary -> ('a * 'b) arbitrary
(** Random pairs. *)

val tup3 : 'a arbitrary -> 'b arbitrary -> 'c arbitrary -> ('a * 'b * 'c) arbitrary
(** Random triples. *)

val tup4 :
  'a arbitrary -> 'b arbitrary -> 'c arbitrary -> 'd arbitrary -> ('a * 'b * 'c * 'd) arbitrary
(** Random tuples of four. *)

val tup5 :
  'a arbitrary -> 'b arbitrary -> 'c arbitrary -> 'd arbitrary -> 'e arbitrary ->
  ('a * 'b * 'c * 'd * 'e) arbitrary
(** Random tuples of five. *)

val tup6 :
  'a arbitrary -> 'b arbitrary -> 'c arbitrary -> 'd arbitrary -> 'e arbitrary -> 'f arbitrary ->
  ('a * 'b * 'c * 'd * 'e * 'f) arbitrary
(** Random tuples of six. *)

val oneofl : ?print:'a Print.t -> ?collect:('a -> string) -> 'a list -> 'a arbitrary
(** An element of the list. *)

val oneofa : ?print:'a Print.t -> ?collect:('a -> string) -> 'a array -> 'a arbitrary
(** An element of the array. *)

val oneof : 'a arbitrary list -> 'a arbitrary
(** A value of one of these, printed and shrunk as the first does. *)

val choose : 'a arbitrary list -> 'a arbitrary
(** [oneof] *)

val always : ?print:'a Print.t -> 'a -> 'a arbitrary
(** Always this value. *)

val frequency :
  ?print:'a Print.t -> ?small:('a -> int) -> ?shrink:'a Shrink.t -> ?collect:('a -> string) ->
  (int * 'a arbitrary) list -> 'a arbitrary
(** A value of one of these, chosen by weight. *)

val frequencyl : ?print:'a Print.t -> ?small:('a -> int) -> (int * 'a) list -> 'a arbitrary
(** An element of the list, chosen by weight. *)

val frequencya : ?print:'a Print.t -> ?small:('a -> int) -> (int * 'a) array -> 'a arbitrary
(** An element of the array, chosen by weight. *)

val map : ?rev:('b -> 'a) -> ('a -> 'b) -> 'a arbitrary -> 'b arbitrary
(** Applies a function to each value. With its inverse, the results print and shrink too. *)

val map_same_type : ('a -> 'a) -> 'a arbitrary -> 'a arbitrary
(** The same, printing and shrinking as before. *)

val map_keep_input :
  ?print:'b Print.t -> ?small:('b -> int) -> ('a -> 'b) -> 'a arbitrary -> ('a * 'b) arbitrary
(** Each value with what the function makes of it. *)

type 'f fun_repr
and 'f fun_ = Fun of 'f fun_repr * 'f

module Fn : sig
  type 'a t = 'a fun_

  val print : _ t Print.t
  (** Prints a random function as the table of its calls. *)

  val shrink : _ t Shrink.t
  (** Simplifies that table. *)

  val apply : 'f t -> 'f
  (** The function itself. *)
end

val fun1 : 'a Observable.t -> 'b arbitrary -> ('a -> 'b) fun_ arbitrary
(** A random function. *)

val fun2 : 'a Observable.t -> 'b Observable.t -> 'c arbitrary -> ('a -> 'b -> 'c) fun_ arbitrary
(** One of two arguments. *)

val fun3 :
  'a Observable.t -> 'b Observable.t -> 'c Observable.t -> 'd arbitrary -> ('a -> 'b -> 'c ->
  'd) fun_ arbitrary
(** One of three. *)

val fun4 :
  'a Observable.t -> 'b Observable.t -> 'c Observable.t -> 'd Observable.t -> 'e arbitrary -> ('a ->
  'b -> 'c -> 'd -> 'e) fun_ arbitrary
(** One of four. *)
