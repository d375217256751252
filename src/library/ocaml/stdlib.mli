(** What every program can use without naming a module. *)

external raise : exn -> 'a = "%raise"
(** Raises an exception. *)

external raise_notrace : exn -> 'a = "%raise_notrace"
(** Raises an exception, with no backtrace. *)

val invalid_arg : string -> 'a
(** Raises [Invalid_argument] with this message. *)

val failwith : string -> 'a
(** Raises [Failure] with this message. *)

exception Exit
exception Match_failure of (string * int * int)
exception Assert_failure of (string * int * int)
exception Invalid_argument of string
exception Failure of string
exception Not_found
exception Out_of_memory
exception Stack_overflow
exception Sys_error of string
exception End_of_file
exception Division_by_zero
exception Sys_blocked_io
exception Undefined_recursive_module of (string * int * int)

external ( = ) : 'a -> 'a -> bool = "%equal"
(** Whether two values have the same structure and contents. *)

external ( <> ) : 'a -> 'a -> bool = "%notequal"
(** Whether two values differ in structure or contents. *)

external ( < ) : 'a -> 'a -> bool = "%lessthan"
(** Whether the first value comes before the second. *)

external ( > ) : 'a -> 'a -> bool = "%greaterthan"
(** Whether the first value comes after the second. *)

external ( <= ) : 'a -> 'a -> bool = "%lessequal"
(** Whether the first value comes before the second, or equals it. *)

external ( >= ) : 'a -> 'a -> bool = "%greaterequal"
(** Whether the first value comes after the second, or equals it. *)

external compare : 'a -> 'a -> int = "%compare"
(** Negative, zero or positive as the first is less than, equal to or more than the second. *)

val min : 'a -> 'a -> 'a
(** The lesser of two values. *)

val max : 'a -> 'a -> 'a
(** The greater of two values. *)

external ( == ) : 'a -> 'a -> bool = "%eq"
(** Whether two values are the same object in memory. You probably want [=]. *)

external ( != ) : 'a -> 'a -> bool = "%noteq"
(** Whether two values are different objects in memory. You probably want [<>]. *)

external not : bool -> bool = "%boolnot"
(** The opposite of a boolean. *)

external ( && ) : bool -> bool -> bool = "%sequand"
(** Whether both are true. The second runs only if the first is true. *)

external ( || ) : bool -> bool -> bool = "%sequor"
(** Whether either is true. The second runs only if the first is false. *)

external __LOC__ : string = "%loc_LOC"
(** The place where this is written, as an error message would give it. *)

external __FILE__ : string = "%loc_FILE"
(** The name of the file in which this is written. *)

external __LINE__ : int = "%loc_LINE"
(** The number of the line on which this is written. *)

external __MODULE__ : string = "%loc_MODULE"
(** The name of the module in which this is written. *)

external __POS__ : string * int * int * int = "%loc_POS"
(** The file, line, first column and last column of this word. *)

external __FUNCTION__ : string = "%loc_FUNCTION"
(** The name of the function in which this is written. *)

external __LOC_OF__ : 'a -> string * 'a = "%loc_LOC"
(** Pairs a value with the place where it is written. *)

external __LINE_OF__ : 'a -> int * 'a = "%loc_LINE"
(** Pairs a value with the line on which it is written. *)

external __POS_OF__ : 'a -> (string * int * int * int) * 'a = "%loc_POS"
(** Pairs a value with its file, line, first column and last column. *)

external ( |> ) : 'a -> ('a -> 'b) -> 'b = "%revapply"
(** [x |> f] is [f x]. *)

external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "%apply"
(** [f @@ x] is [f x]. *)

external ( ~- ) : int -> int = "%negint"
(** Negates an integer; usually written [- n]. *)

external ( ~+ ) : int -> int = "%identity"
(** Leaves an integer as it is; usually written [+ n]. *)

external succ : int -> int = "%succint"
(** One more. *)

external pred : int -> int = "%predint"
(** One less. *)

external ( + ) : int -> int -> int = "%addint"
(** Adds two integers. *)

external ( - ) : int -> int -> int = "%subint"
(** Subtracts one integer from another. *)

external ( * ) : int -> int -> int = "%mulint"
(** Multiplies two integers. *)

external ( / ) : int -> int -> int = "%divint"
(** Divides integers, rounding toward zero. Raises [Division_by_zero]. *)

external ( mod ) : int -> int -> int = "%modint"
(** The remainder, with the sign of the dividend. Raises [Division_by_zero]. *)

val abs : int -> int
(** The absolute value. *)

val max_int : int
(** The greatest integer. *)

val min_int : int
(** The least integer. *)

external ( land ) : int -> int -> int = "%andint"
(** Bitwise and. *)

external ( lor ) : int -> int -> int = "%orint"
(** Bitwise or. *)

external ( lxor ) : int -> int -> int = "%xorint"
(** Bitwise exclusive or. *)

val lnot : int -> int
(** Flips every bit. *)

external ( lsl ) : int -> int -> int = "%lslint"
(** Shifts bits to the left. *)

external ( lsr ) : int -> int -> int = "%lsrint"
(** Shifts bits to the right, bringing in zeros. *)

external ( asr ) : int -> int -> int = "%asrint"
(** Shifts bits to the right, keeping the sign. *)

external ( ~-. ) : float -> float = "%negfloat"
(** Negates a float; usually written [-. x]. *)

external ( ~+. ) : float -> float = "%identity"
(** Leaves a float as it is; usually written [+. x]. *)

external ( +. ) : float -> float -> float = "%addfloat"
(** Adds two floats. *)

external ( -. ) : float -> float -> float = "%subfloat"
(** Subtracts one float from another. *)

external ( *. ) : float -> float -> float = "%mulfloat"
(** Multiplies two floats. *)

external ( /. ) : float -> float -> float = "%divfloat"
(** Divides one float by another. *)

external ( ** ) : float -> float -> float = "caml_power_float" "pow" [@@unboxed] [@@noalloc]
(** Raises a float to a power. *)

external sqrt : float -> float = "caml_sqrt_float" "sqrt" [@@unboxed] [@@noalloc]
(** The square root. *)

external exp : float -> float = "caml_exp_float" "exp" [@@unboxed] [@@noalloc]
(** e to this power. *)

external log : float -> float = "caml_log_float" "log" [@@unboxed] [@@noalloc]
(** The logarithm to base e. *)

external log10 : float -> float = "caml_log10_float" "log10" [@@unboxed] [@@noalloc]
(** The logarithm to base 10. *)

external expm1 : float -> float = "caml_expm1_float" "caml_expm1" [@@unboxed] [@@noalloc]
(** [exp x -. 1.], precise even for tiny [x]. *)

external log1p : float -> float = "caml_log1p_float" "caml_log1p" [@@unboxed] [@@noalloc]
(** [log (1. +. x)], precise even for tiny [x]. *)

external cos : float -> float = "caml_cos_float" "cos" [@@unboxed] [@@noalloc]
(** The cosine of an angle in radians. *)

external sin : float -> float = "caml_sin_float" "sin" [@@unboxed] [@@noalloc]
(** The sine of an angle in radians. *)

external tan : float -> float = "caml_tan_float" "tan" [@@unboxed] [@@noalloc]
(** The tangent of an angle in radians. *)

external acos : float -> float = "caml_acos_float" "acos" [@@unboxed] [@@noalloc]
(** The angle, in radians, that has this cosine. *)

external asin : float -> float = "caml_asin_float" "asin" [@@unboxed] [@@noalloc]
(** The angle, in radians, that has this sine. *)

external atan : float -> float = "caml_atan_float" "atan" [@@unboxed] [@@noalloc]
(** The angle, in radians, that has this tangent. *)

external atan2 : float -> float -> float = "caml_atan2_float" "atan2" [@@unboxed] [@@noalloc]
(** [atan2 y x] is the angle, in radians, of the point (x, y). *)

external hypot : float -> float -> float = "caml_hypot_float" "caml_hypot" [@@unboxed] [@@noalloc]
(** The distance from the origin to the point (x, y). *)

external cosh : float -> float = "caml_cosh_float" "cosh" [@@unboxed] [@@noalloc]
(** The hyperbolic cosine. *)

external sinh : float -> float = "caml_sinh_float" "sinh" [@@unboxed] [@@noalloc]
(** The hyperbolic sine. *)

external tanh : float -> float = "caml_tanh_float" "tanh" [@@unboxed] [@@noalloc]
(** The hyperbolic tangent. *)

external acosh : float -> float = "caml_acosh_float" "caml_acosh" [@@unboxed] [@@noalloc]
(** The inverse of [cosh]. *)

external asinh : float -> float = "caml_asinh_float" "caml_asinh" [@@unboxed] [@@noalloc]
(** The inverse of [sinh]. *)

external atanh : float -> float = "caml_atanh_float" "caml_atanh" [@@unboxed] [@@noalloc]
(** The inverse of [tanh]. *)

external ceil : float -> float = "caml_ceil_float" "ceil" [@@unboxed] [@@noalloc]
(** Rounds up to a whole number. *)

external floor : float -> float = "caml_floor_float" "floor" [@@unboxed] [@@noalloc]
(** Rounds down to a whole number. *)

external abs_float : float -> float = "%absfloat"
(** The absolute value of a float. *)

external copysign : float -> float -> float
  = "caml_copysign_float" "caml_copysign" [@@unboxed] [@@noalloc]
(** The size of the first float with the sign of the second. *)

external mod_float : float -> float -> float = "caml_fmod_float" "fmod" [@@unboxed] [@@noalloc]
(** The remainder of a division of floats, with the sign of the dividend. *)

external frexp : float -> float * int = "caml_frexp_float"
(** Splits a float into a fraction, from a half up to one, and a power of two. *)

external ldexp : (float [@unboxed]) -> (int [@untagged]) -> (float [@unboxed])
  = "caml_ldexp_float" "caml_ldexp_float_unboxed" [@@noalloc]
(** [ldexp x n] is [x] times two to the power [n]. *)

external modf : float -> float * float = "caml_modf_float"
(** The fractional part and the whole part. *)

external float : int -> float = "%floatofint"
(** Turns an integer into a float. *)

external float_of_int : int -> float = "%floatofint"
(** Turns an integer into a float. *)

external truncate : float -> int = "%intoffloat"
(** Turns a float into an integer, rounding toward zero. *)

external int_of_float : float -> int = "%intoffloat"
(** Turns a float into an integer, rounding toward zero. *)

val infinity : float
(** The float above all others. *)

val neg_infinity : float
(** The float below all others. *)

val nan : float
(** "Not a number": the result of [0. /. 0.], which [=] finds equal to nothing. *)

val max_float : float
(** The greatest finite float. *)

val min_float : float
(** The least positive float that has full precision. *)

val epsilon_float : float
(** The gap between [1.] and the next float. *)

type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

external classify_float : (float [@unboxed]) -> fpclass
  = "caml_classify_float" "caml_classify_float_unboxed" [@@noalloc]
(** Tells what kind of float this is. *)

val ( ^ ) : string -> string -> string
(** Joins two strings. *)

external int_of_char : char -> int = "%identity"
(** The code of a character, from 0 to 255. *)

val char_of_int : int -> char
(** The character with this code. Raises [Invalid_argument] outside 0 to 255. *)

external ignore : 'a -> unit = "%ignore"
(** Throws a value away. *)

val string_of_bool : bool -> string
(** The word "true" or "false". *)

val bool_of_string_opt : string -> bool option
(** Reads "true" or "false", and gives [None] for anything else. *)

val bool_of_string : string -> bool
(** Reads "true" or "false", and raises [Invalid_argument] for anything else. *)

val string_of_int : int -> string
(** Writes an integer in decimal. *)

val int_of_string_opt : string -> int option
(** Reads an integer, or gives [None]. *)

external int_of_string : string -> int = "caml_int_of_string"
(** Reads an integer, or raises [Failure]. *)

val string_of_float : float -> string
(** Writes a float, to twelve significant digits. *)

val float_of_string_opt : string -> float option
(** Reads a float, or gives [None]. *)

external float_of_string : string -> float = "caml_float_of_string"
(** Reads a float, or raises [Failure]. *)

external fst : 'a * 'b -> 'a = "%field0"
(** The first of a pair. *)

external snd : 'a * 'b -> 'b = "%field1"
(** The second of a pair. *)

val ( @ ) : 'a list -> 'a list -> 'a list
(** Joins two lists, in time proportional to the length of the first. *)

type in_channel
type out_channel

val stdin : in_channel
(** The program's standard input. *)

val stdout : out_channel
(** The program's standard output. *)

val stderr : out_channel
(** The program's standard error output. *)

val print_char : char -> unit
(** Prints a character. *)

val print_string : string -> unit
(** Prints a string. *)

val print_bytes : bytes -> unit
(** Prints bytes. *)

val print_int : int -> unit
(** Prints an integer. *)

val print_float : float -> unit
(** Prints a float. *)

val print_endline : string -> unit
(** Prints a string and a newline, and flushes. *)

val print_newline : unit -> unit
(** Prints a newline, and flushes. *)

val prerr_char : char -> unit
(** Prints a character on [stderr]. *)

val prerr_string : string -> unit
(** Prints a string on [stderr]. *)

val prerr_bytes : bytes -> unit
(** Prints bytes on [stderr]. *)

val prerr_int : int -> unit
(** Prints an integer on [stderr]. *)

val prerr_float : float -> unit
(** Prints a float on [stderr]. *)

val prerr_endline : string -> unit
(** Prints a string and a newline on [stderr], and flushes. *)

val prerr_newline : unit -> unit
(** Prints a newline on [stderr], and flushes. *)

val read_line : unit -> string
(** Reads a line from [stdin], without its newline. Raises [End_of_file]. *)

val read_int_opt : unit -> int option
(** Reads a line from [stdin] as an integer, or gives [None]. *)

val read_int : unit -> int
(** Reads a line from [stdin] as an integer, or raises [Failure]. *)

val read_float_opt : unit -> float option
(** Reads a line from [stdin] as a float, or gives [None]. *)

val read_float : unit -> float
(** Reads a line from [stdin] as a float, or raises [Failure]. *)

type open_flag =
  | Open_rdonly
  | Open_wronly
  | Open_append
  | Open_creat
  | Open_trunc
  | Open_excl
  | Open_binary
  | Open_text
  | Open_nonblock

val open_out : string -> out_channel
(** Opens a file for writing, creating or emptying it. Raises [Sys_error]. *)

val open_out_bin : string -> out_channel
(** Like [open_out], in binary mode. *)

val open_out_gen : open_flag list -> int -> string -> out_channel
(** Opens a file for writing, with these flags and permissions. *)

val flush : out_channel -> unit
(** Writes out what the channel has gathered. *)

val flush_all : unit -> unit
(** Flushes every open output channel. *)

val output_char : out_channel -> char -> unit
(** Writes a character. *)

val output_string : out_channel -> string -> unit
(** Writes a string. *)

val output_bytes : out_channel -> bytes -> unit
(** Writes bytes. *)

val output : out_channel -> bytes -> int -> int -> unit
(** [output channel bytes start count] writes part of the bytes. *)

val output_substring : out_channel -> string -> int -> int -> unit
(** [output_substring channel text start count] writes part of the string. *)

val output_byte : out_channel -> int -> unit
(** Writes the low eight bits of an integer. *)

val output_binary_int : out_channel -> int -> unit
(** Writes an integer as four bytes, the highest first. *)

val output_value : out_channel -> 'a -> unit
(** Writes a value as [Marshal] does. *)

val seek_out : out_channel -> int -> unit
(** Moves to the offset at which writing will go on. *)

val pos_out : out_channel -> int
(** The offset of the next byte to be written. *)

val out_channel_length : out_channel -> int
(** The size of the channel's file, in bytes. *)

val close_out : out_channel -> unit
(** Flushes and closes a channel. *)

val close_out_noerr : out_channel -> unit
(** Like [close_out], but raises nothing. *)

val set_binary_mode_out : out_channel -> bool -> unit
(** Chooses binary or text mode, which are alike on Unix. *)

val open_in : string -> in_channel
(** Opens a file for reading. Raises [Sys_error]. *)

val open_in_bin : string -> in_channel
(** Like [open_in], in binary mode. *)

val open_in_gen : open_flag list -> int -> string -> in_channel
(** Opens a file for reading, with these flags and permissions. *)

val input_char : in_channel -> char
(** Reads a character. Raises [End_of_file]. *)

val input_line : in_channel -> string
(** Reads a line, without its newline. Raises [End_of_file]. *)

val input : in_channel -> bytes -> int -> int -> int
(** [input channel bytes start count] reads up to [count] bytes, and says how many. *)

val really_input : in_channel -> bytes -> int -> int -> unit
(** Like [input], but reads the full count or raises [End_of_file]. *)

val really_input_string : in_channel -> int -> string
(** Reads exactly so many characters. Raises [End_of_file]. *)

val input_byte : in_channel -> int
(** Reads a byte as an integer. Raises [End_of_file]. *)

val input_binary_int : in_channel -> int
(** Reads a signed integer of four bytes, the highest first. *)

val input_value : in_channel -> 'a
(** Reads what [output_value] wrote. Nothing checks that it has the type that it is used at. *)

val seek_in : in_channel -> int -> unit
(** Moves to the offset at which reading will go on. *)

val pos_in : in_channel -> int
(** The offset of the next byte to be read. *)

val in_channel_length : in_channel -> int
(** The size of the channel's file, in bytes. *)

val close_in : in_channel -> unit
(** Closes a channel. *)

val close_in_noerr : in_channel -> unit
(** Like [close_in], but raises nothing. *)

val set_binary_mode_in : in_channel -> bool -> unit
(** Chooses binary or text mode, which are alike on Unix. *)

module LargeFile : sig
  val seek_out : out_channel -> int64 -> unit
  (** Moves to the offset at which writing will go on. *)

  val pos_out : out_channel -> int64
  (** The offset of the next byte to be written. *)

  val out_channel_length : out_channel -> int64
  (** The size of the channel's file, in bytes. *)

  val seek_in : in_channel -> int64 -> unit
  (** Moves to the offset at which reading will go on. *)

  val pos_in : in_channel -> int64
  (** The offset of the next byte to be read. *)

  val in_channel_length : in_channel -> int64
  (** The size of the channel's file, in bytes. *)
end

type 'a ref = { mutable contents : 'a }

external ref : 'a -> 'a ref = "%makemutable"
(** A new mutable cell that holds this value. *)

external ( ! ) : 'a ref -> 'a = "%field0"
(** What a reference holds now. *)

external ( := ) : 'a ref -> 'a -> unit = "%setfield0"
(** Puts a new value in a reference. *)

external incr : int ref -> unit = "%incr"
(** Adds one to the integer in a reference. *)

external decr : int ref -> unit = "%decr"
(** Subtracts one from the integer in a reference. *)

type ('a, 'b) result = Ok of 'a | Error of 'b
type ('a, 'b, 'c, 'd, 'e, 'f) format6 = ('a, 'b, 'c, 'd, 'e, 'f) CamlinternalFormatBasics.format6
type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6
type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

val string_of_format : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string
(** The text of a format. *)

external format_of_string : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6
  = "%identity"
(** Gives a string literal the type of a format. *)

val ( ^^ ) :
  ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('f, 'b, 'c, 'e, 'g, 'h) format6 ->
  ('a, 'b, 'c, 'd, 'g, 'h) format6
(** Joins two formats. *)

val exit : int -> 'a
(** Ends the program with this status, after the actions given to [at_exit]. *)

val at_exit : (unit -> unit) -> unit
(** Registers an action for when the program ends. The latest runs first. *)

val valid_float_lexem : string -> string
(** Adds a point to digits that would otherwise read as an integer. *)

val unsafe_really_input : in_channel -> bytes -> int -> int -> unit
(** Like [input], but reads the full count or raises [End_of_file]. *)

val do_at_exit : unit -> unit
(** Runs the actions given to [at_exit], and flushes every channel. *)

val do_domain_local_at_exit : (unit -> unit) ref
(** An action that [exit] runs before the others. *)
