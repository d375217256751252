(** Exceptions as text. *)

type t = exn = ..

val to_string : exn -> string
(** An exception as text, by a registered printer if one takes it. *)

val to_string_default : exn -> string
(** An exception as text, ignoring the registered printers. *)

val print : ('a -> 'b) -> 'a -> 'b
(** Applies a function. If that raises an exception, prints it and raises it again. *)

val catch : ('a -> 'b) -> 'a -> 'b
(** Applies a function. If that raises an exception, prints it and exits with status 2. *)

val print_backtrace : out_channel -> unit
(** Prints nothing, since no backtrace is recorded. *)

val get_backtrace : unit -> string
(** The empty string, since no backtrace is recorded. *)

val record_backtrace : bool -> unit
(** Sets what [backtrace_status] gives. No backtrace is recorded either way. *)

val backtrace_status : unit -> bool
(** What [record_backtrace] last set. *)

val register_printer : (exn -> string option) -> unit
(** Adds a way to turn some exceptions into text. The latest is tried first. *)

val use_printers : exn -> string option
(** An exception as text, if a registered printer takes it. *)

type raw_backtrace
type raw_backtrace_entry = private int

val raw_backtrace_entries : raw_backtrace -> raw_backtrace_entry array
(** The entries of a backtrace, of which there are none. *)

val get_raw_backtrace : unit -> raw_backtrace
(** An empty backtrace, since none is recorded. *)

val print_raw_backtrace : out_channel -> raw_backtrace -> unit
(** Prints nothing, since no backtrace is recorded. *)

val raw_backtrace_to_string : raw_backtrace -> string
(** The empty string, since no backtrace is recorded. *)

external raise_with_backtrace : exn -> raw_backtrace -> 'a = "%raise_with_backtrace"
(** Raises an exception. *)

external get_callstack : int -> raw_backtrace = "caml_get_current_callstack"
(** An empty backtrace, since none is recorded. *)

val default_uncaught_exception_handler : exn -> raw_backtrace -> unit
(** Prints an exception on [stderr] as a fatal error. *)

val set_uncaught_exception_handler : (exn -> raw_backtrace -> unit) -> unit
(** Does nothing: the toplevel catches every exception. *)

type backtrace_slot

val backtrace_slots : raw_backtrace -> backtrace_slot array option
(** [None], since no backtrace is recorded. *)

val backtrace_slots_of_raw_entry : raw_backtrace_entry -> backtrace_slot array option
(** [None], since no backtrace is recorded. *)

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
  (** [false], since no backtrace is recorded. *)

  val is_inline : t -> bool
  (** [false], since no backtrace is recorded. *)

  val location : t -> location option
  (** [None], since no backtrace is recorded. *)

  val name : t -> string option
  (** [None], since no backtrace is recorded. *)

  val format : int -> t -> string option
  (** [None], since no backtrace is recorded. *)
end

type raw_backtrace_slot

val raw_backtrace_length : raw_backtrace -> int
(** The number of slots in a backtrace, which is 0. *)

val get_raw_backtrace_slot : raw_backtrace -> int -> raw_backtrace_slot
(** Raises [Invalid_argument], since every backtrace is empty. *)

val convert_raw_backtrace_slot : raw_backtrace_slot -> backtrace_slot
(** The same slot, in the form that [Slot] reads. *)

val get_raw_backtrace_next_slot : raw_backtrace_slot -> raw_backtrace_slot option
(** [None], since no backtrace is recorded. *)

val exn_slot_id : exn -> int
(** A number that identifies the exception's constructor. *)

val exn_slot_name : exn -> string
(** The name of the exception's constructor. *)
