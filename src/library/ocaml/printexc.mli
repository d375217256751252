(** Exceptions as text. *)

type t = exn = ..

val to_string : exn -> string
(** An exception as text, by a registered printer if one takes it. *)

val to_string_default : exn -> string
(** An exception as text, ignoring the registered printers. *)

val print : ('a -> 'b) -> 'a -> 'b
(** Applies a function. If that raises an exception, prints it and raises it again. *)

val catch : ('a -> 'b) -> 'a -> 'b [@@deprecated "This function is no longer needed."]
(** Applies a function. If that raises an exception, prints it and exits with status 2. *)

val print_backtrace : out_channel -> unit
(** Prints the backtrace of the latest exception. *)

val get_backtrace : unit -> string
(** The backtrace of the latest exception, with a line for each entry. *)

val record_backtrace : bool -> unit
(** Turns backtraces on or off. They start on if [OCAMLRUNPARAM] has [b]. *)

val backtrace_status : unit -> bool
(** Whether backtraces are on. *)

val register_printer : (exn -> string option) -> unit
(** Adds a way to turn some exceptions into text. The latest is tried first. *)

val use_printers : exn -> string option
(** An exception as text, if a registered printer takes it. *)

type raw_backtrace
type raw_backtrace_entry = private int

val raw_backtrace_entries : raw_backtrace -> raw_backtrace_entry array
(** The entries of a backtrace, innermost first. *)

val get_raw_backtrace : unit -> raw_backtrace
(** The backtrace of the latest exception, to keep or to print later. *)

val print_raw_backtrace : out_channel -> raw_backtrace -> unit
(** Prints a backtrace. *)

val raw_backtrace_to_string : raw_backtrace -> string
(** A backtrace, with a line for each entry. *)

external raise_with_backtrace : exn -> raw_backtrace -> 'a = "%raise_with_backtrace"
(** Raises an exception whose backtrace starts with the one given. *)

external get_callstack : int -> raw_backtrace = "caml_get_current_callstack"
(** The calls in progress, innermost first, up to the number given. *)

val default_uncaught_exception_handler : exn -> raw_backtrace -> unit
(** Prints an exception and its backtrace on [stderr], as a fatal error. *)

val set_uncaught_exception_handler : (exn -> raw_backtrace -> unit) -> unit
(** Does nothing: the toplevel catches every exception. *)

type backtrace_slot

val backtrace_slots : raw_backtrace -> backtrace_slot array option
(** The slots of a backtrace, unless it is empty. *)

val backtrace_slots_of_raw_entry : raw_backtrace_entry -> backtrace_slot array option
(** The one slot of an entry. *)

type location = {
  filename : string;
  line_number : int;
  start_char : int;
  end_char : int;
  end_line : int;
  end_col : int;
}

module Slot : sig
  type t = backtrace_slot

  val is_raise : t -> bool
  (** Whether the slot is a [raise] rather than a call. *)

  val is_inline : t -> bool
  (** [false]: a call has its slot whether or not it was inlined. *)

  val location : t -> location option
  (** Where the slot's expression is written. *)

  val name : t -> string option
  (** The definitions around the slot's expression, as in [M.f]. *)

  val format : int -> t -> string option
  (** The line for a slot that has this position in its backtrace. *)
end

type raw_backtrace_slot

val raw_backtrace_length : raw_backtrace -> int
(** The number of slots in a backtrace. *)

val get_raw_backtrace_slot : raw_backtrace -> int -> raw_backtrace_slot
(** The slot at a position, or raises [Invalid_argument]. *)

val convert_raw_backtrace_slot : raw_backtrace_slot -> backtrace_slot
(** The same slot, in the form that [Slot] reads. *)

val get_raw_backtrace_next_slot : raw_backtrace_slot -> raw_backtrace_slot option
(** [None]: an inlined call has an entry of its own. *)

val exn_slot_id : exn -> int
(** A number that identifies the exception's constructor. *)

val exn_slot_name : exn -> string
(** The name of the exception's constructor. *)

val string_of_extension_constructor : Obj.t -> string
(** Shows a value of any extensible type as [to_string_default] shows an exception. *)
