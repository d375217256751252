type t = exn = ..

external exn_slot_id : exn -> int = "mutop_exception_id"
external exn_slot_name : exn -> string = "mutop_exception_name"

(* The name, and what can be told of the arguments without their types. *)
external to_string_default : exn -> string = "mutop_exception_text"

let printers : (exn -> string option) list ref = ref []
let register_printer printer = printers := printer :: !printers

let use_printers failure =
  List.find_map (fun printer -> try printer failure with _ -> None) !printers

let located problem (file, line, column) width =
  "File \"" ^ file ^ "\", line " ^ string_of_int line ^ ", characters " ^ string_of_int column ^ "-"
  ^ string_of_int (column + width) ^ ": " ^ problem

let to_string_default = function
  | Out_of_memory -> "Out of memory"
  | Stack_overflow -> "Stack overflow"
  | Match_failure place -> located "Pattern matching failed" place 5
  | Assert_failure place -> located "Assertion failed" place 6
  | Undefined_recursive_module place -> located "Undefined recursive module" place 6
  | failure -> to_string_default failure

let to_string failure =
  match use_printers failure with Some text -> text | None -> to_string_default failure

let report_uncaught failure = prerr_endline ("Uncaught exception: " ^ to_string failure)
let print f x = try f x with failure -> report_uncaught failure; raise failure
let catch f x = try f x with failure -> flush stdout; report_uncaught failure; exit 2

(* A backtrace is an array of the numbers that the runtime gives to places in the source. *)

type raw_backtrace_entry = int
type raw_backtrace = raw_backtrace_entry array
type raw_backtrace_slot = raw_backtrace_entry
type backtrace_slot = raw_backtrace_slot

type location = {
  filename : string;
  line_number : int;
  start_char : int;
  end_char : int;
  end_line : int;
  end_col : int;
}

external record_backtrace : bool -> unit = "caml_record_backtrace"
external backtrace_status : unit -> bool = "caml_backtrace_status"
external get_raw_backtrace : unit -> raw_backtrace = "caml_get_exception_raw_backtrace"

module Slot = struct
  type t = backtrace_slot

  external is_raise : t -> bool = "mutop_place_is_raise"
  external location : t -> location option = "mutop_place_location"
  external name : t -> string option = "mutop_place_name"
  external format : int -> t -> string option = "mutop_place_line"

  let is_inline (_ : t) : bool = false
end

let raw_backtrace_entries (trace : raw_backtrace) : raw_backtrace_entry array = Array.copy trace
let raw_backtrace_length (trace : raw_backtrace) : int = Array.length trace

let raw_backtrace_to_string (trace : raw_backtrace) : string =
  let line position slot = match Slot.format position slot with Some text -> text ^ "\n" | None -> "" in
  String.concat "" (List.mapi line (Array.to_list trace))

let print_raw_backtrace channel trace = output_string channel (raw_backtrace_to_string trace)
let get_backtrace () = raw_backtrace_to_string (get_raw_backtrace ())
let print_backtrace channel = output_string channel (get_backtrace ())

let backtrace_slots (trace : raw_backtrace) : backtrace_slot array option =
  if Array.length trace = 0 then None else Some (Array.copy trace)

let backtrace_slots_of_raw_entry (entry : raw_backtrace_entry) = Some [| entry |]

let get_raw_backtrace_slot (trace : raw_backtrace) (index : int) : raw_backtrace_slot =
  if 0 <= index && index < Array.length trace then trace.(index)
  else invalid_arg "Printexc.get_raw_backtrace_slot: index out of bounds"

let convert_raw_backtrace_slot (slot : raw_backtrace_slot) : backtrace_slot = slot
let get_raw_backtrace_next_slot (_ : raw_backtrace_slot) : raw_backtrace_slot option = None

let default_uncaught_exception_handler failure trace =
  prerr_endline ("Fatal error: exception " ^ to_string failure);
  print_raw_backtrace stderr trace;
  flush stderr

(* A toplevel catches every exception itself, so the handler would never be called. *)
let set_uncaught_exception_handler _ = ()

external extension_text : Obj.t -> string = "mutop_exception_text"

let string_of_extension_constructor value =
  ignore (Obj.Extension_constructor.of_val value);
  extension_text value
