type 'a ref = { mutable contents : 'a }
type ('a, 'b) result = Ok of 'a | Error of 'b
type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

(* Exceptions *)

exception Exit
exception Match_failure = Match_failure
exception Assert_failure = Assert_failure
exception Invalid_argument = Invalid_argument
exception Failure = Failure
exception Not_found = Not_found
exception Out_of_memory = Out_of_memory
exception Stack_overflow = Stack_overflow
exception Sys_error = Sys_error
exception End_of_file = End_of_file
exception Division_by_zero = Division_by_zero
exception Sys_blocked_io = Sys_blocked_io
exception Undefined_recursive_module = Undefined_recursive_module

let invalid_arg message = raise (Invalid_argument message)
let failwith message = raise (Failure message)

(* Numbers *)

let min a b = if a <= b then a else b
let max a b = if a >= b then a else b
let abs n = if n < 0 then -n else n
let max_int = 0x3FFF_FFFF_FFFF_FFFF
let min_int = -0x4000_0000_0000_0000
let lnot n = n lxor -1

external float_of_bits : int64 -> float = "caml_int64_float_of_bits"

let infinity = float_of_bits 0x7FF0_0000_0000_0000L
let neg_infinity = float_of_bits 0xFFF0_0000_0000_0000L
let nan = float_of_bits 0x7FF8_0000_0000_0001L
let max_float = 0x1.fffffffffffffp1023
let min_float = 0x1p-1022
let epsilon_float = 0x1p-52

(* Text *)

external string_length : string -> int = "%string_length"
external bytes_length : bytes -> int = "%bytes_length"
external create_bytes : int -> bytes = "caml_create_bytes"
external freeze : bytes -> string = "%identity"
external char_of_code : int -> char = "%identity"
external ( ^ ) : string -> string -> string = "mutop_string_append"
external string_of_int : int -> string = "mutop_string_of_int"
external string_of_float : float -> string = "mutop_string_of_float"

let char_of_int n = if n < 0 || n > 255 then invalid_arg "char_of_int" else char_of_code n
let string_of_bool b = if b then "true" else "false"

let valid_float_lexem text =
  if String.for_all (function '0' .. '9' | '-' -> true | _ -> false) text then text ^ "." else text

let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None

let bool_of_string text =
  match bool_of_string_opt text with Some b -> b | None -> invalid_arg "bool_of_string"

let int_of_string_opt text = try Some (int_of_string text) with Failure _ -> None
let float_of_string_opt text = try Some (float_of_string text) with Failure _ -> None

(* Lists *)

let ( @ ) left right = List.append left right

(* Channels. Each is its number in the runtime's table. *)

type in_channel = int
type out_channel = int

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

let stdin = 0
let stdout = 1
let stderr = 2

(* Text and binary mode are alike on Unix. *)
let set_binary_mode_in _ _ = ()
let set_binary_mode_out _ _ = ()

external open_out_gen : open_flag list -> int -> string -> out_channel = "mutop_open_out"
external flush : out_channel -> unit = "mutop_flush"
external flush_all : unit -> unit = "mutop_flush_all"
external output_char : out_channel -> char -> unit = "mutop_output_byte"
external output_byte : out_channel -> int -> unit = "mutop_output_byte"
external output_some : out_channel -> string -> int -> int -> int = "mutop_output_some"
external seek_out : out_channel -> int -> unit = "mutop_channel_seek"
external pos_out : out_channel -> int = "mutop_channel_position"
external out_channel_length : out_channel -> int = "mutop_channel_length"
external close_channel : int -> unit = "mutop_channel_close"

let open_out path = open_out_gen [ Open_wronly; Open_creat; Open_trunc; Open_text ] 0o666 path
let open_out_bin path = open_out_gen [ Open_wronly; Open_creat; Open_trunc; Open_binary ] 0o666 path
let outside start count length = start < 0 || count < 0 || start > length - count

let rec output_range channel text start count =
  let taken = output_some channel text start count in
  if taken < count then output_range channel text (start + taken) (count - taken)

let output_string channel text = output_range channel text 0 (string_length text)
let output_bytes channel buffer = output_string channel (freeze buffer)

let output channel buffer start count =
  if outside start count (bytes_length buffer) then invalid_arg "output";
  output_range channel (freeze buffer) start count

let output_substring channel text start count =
  if outside start count (string_length text) then invalid_arg "output_substring";
  output_range channel text start count

let output_binary_int channel n =
  for byte = 3 downto 0 do
    output_byte channel (n asr (8 * byte))
  done

let output_value channel value = output_string channel (Marshal.to_string value [])

let close_out channel =
  flush channel;
  close_channel channel

let close_out_noerr channel =
  (try flush channel with Sys_error _ -> ());
  try close_channel channel with Sys_error _ -> ()

external open_in_gen : open_flag list -> int -> string -> in_channel = "mutop_open_in"
external input_char : in_channel -> char = "mutop_input_byte"
external input_byte : in_channel -> int = "mutop_input_byte"
external input_line : in_channel -> string = "mutop_input_line"
external input_range : in_channel -> bytes -> int -> int -> int = "mutop_input_range"
external seek_in : in_channel -> int -> unit = "mutop_channel_seek"
external pos_in : in_channel -> int = "mutop_channel_position"
external in_channel_length : in_channel -> int = "mutop_channel_length"
external close_in : in_channel -> unit = "mutop_channel_close"

let close_in_noerr channel = try close_in channel with Sys_error _ -> ()
let open_in path = open_in_gen [ Open_rdonly; Open_text ] 0 path
let open_in_bin path = open_in_gen [ Open_rdonly; Open_binary ] 0 path

let input channel buffer start count =
  if outside start count (bytes_length buffer) then invalid_arg "input";
  input_range channel buffer start count

let rec unsafe_really_input channel buffer start count =
  if count > 0 then
    match input_range channel buffer start count with
    | 0 -> raise End_of_file
    | read -> unsafe_really_input channel buffer (start + read) (count - read)

let really_input channel buffer start count =
  if outside start count (bytes_length buffer) then invalid_arg "really_input";
  unsafe_really_input channel buffer start count

let really_input_string channel count =
  let buffer = create_bytes count in
  unsafe_really_input channel buffer 0 count;
  freeze buffer

let input_binary_int channel =
  let n = ref 0 in
  for _ = 1 to 4 do
    n := (!n lsl 8) lor input_byte channel
  done;
  (!n lsl 31) asr 31

(* To other modules a channel is abstract. *)
external outward : int -> Stdlib.in_channel = "%identity"

let input_value channel = Marshal.from_channel (outward channel)

module LargeFile = struct
  external widen : int -> int64 = "%int64_of_int"
  external narrow : int64 -> int = "%int64_to_int"

  let seek_out channel position = seek_out channel (narrow position)
  let pos_out channel = widen (pos_out channel)
  let out_channel_length channel = widen (out_channel_length channel)
  let seek_in channel position = seek_in channel (narrow position)
  let pos_in channel = widen (pos_in channel)
  let in_channel_length channel = widen (in_channel_length channel)
end

(* The standard channels *)

let end_line channel =
  output_char channel '\n';
  flush channel

let print_char c = output_char stdout c
let print_string text = output_string stdout text
let print_bytes buffer = output_bytes stdout buffer
let print_int n = output_string stdout (string_of_int n)
let print_float x = output_string stdout (string_of_float x)
let print_newline () = end_line stdout

let print_endline text =
  output_string stdout text;
  end_line stdout

let prerr_char c = output_char stderr c
let prerr_string text = output_string stderr text
let prerr_bytes buffer = output_bytes stderr buffer
let prerr_int n = output_string stderr (string_of_int n)
let prerr_float x = output_string stderr (string_of_float x)
let prerr_newline () = end_line stderr

let prerr_endline text =
  output_string stderr text;
  end_line stderr

let read_line () =
  flush stdout;
  input_line stdin

let read_int () = int_of_string (read_line ())
let read_int_opt () = int_of_string_opt (read_line ())
let read_float () = float_of_string (read_line ())
let read_float_opt () = float_of_string_opt (read_line ())

(* Formats *)

type ('a, 'b, 'c, 'd, 'e, 'f) format6 = ('a, 'b, 'c, 'd, 'e, 'f) CamlinternalFormatBasics.format6
type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6
type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

let string_of_format format = CamlinternalFormatBasics.string_of_format format
let ( ^^ ) first second = CamlinternalFormatBasics.concat first second

(* Leaving *)

external terminate : int -> 'a = "mutop_exit"

let exit_actions : (unit -> unit) list ref = ref []
let at_exit action = exit_actions := action :: !exit_actions
let do_domain_local_at_exit = ref (fun () -> ())

(* An action is removed before it runs, so that one which calls [exit] runs only once. *)
let rec do_at_exit () =
  match !exit_actions with
  | [] -> flush_all ()
  | action :: rest ->
    exit_actions := rest;
    action ();
    do_at_exit ()

let exit code =
  !do_domain_local_at_exit ();
  do_at_exit ();
  (* As in OCaml's toplevel, only these two raise if they can't be written. *)
  flush stdout;
  flush stderr;
  terminate code
