(** Files, the environment and facts about the platform. *)

external argv : string array = "%sys_argv"
(** The name of the program, and then its arguments. *)

val executable_name : string
(** The path of the running executable. *)

external file_exists : string -> bool = "caml_sys_file_exists"
(** Whether anything has this path. *)

external is_directory : string -> bool = "caml_sys_is_directory"
(** Whether a path names a directory. Raises [Sys_error] if it names nothing. *)

external is_regular_file : string -> bool = "caml_sys_is_regular_file"
(** Whether a path names a plain file. Raises [Sys_error] if it names nothing. *)

external remove : string -> unit = "caml_sys_remove"
(** Deletes a file. *)

external rename : string -> string -> unit = "caml_sys_rename"
(** Moves a file from the first path to the second. *)

external getenv : string -> string = "caml_sys_getenv"
(** The value of an environment variable. Raises [Not_found]. *)

val getenv_opt : string -> string option
(** The value of an environment variable, if it is set. *)

external command : string -> int = "caml_sys_system_command"
(** Runs a shell command, and gives its exit status. *)

external time : unit -> (float [@unboxed]) = "caml_sys_time" "caml_sys_time_unboxed" [@@noalloc]
(** The seconds of processor time used so far. *)

external chdir : string -> unit = "caml_sys_chdir"
(** Changes the working directory. *)

external mkdir : string -> int -> unit = "caml_sys_mkdir"
(** Creates a directory with these permissions. *)

external rmdir : string -> unit = "caml_sys_rmdir"
(** Deletes an empty directory. *)

external getcwd : unit -> string = "caml_sys_getcwd"
(** The working directory. *)

external readdir : string -> string array = "caml_sys_read_directory"
(** The names in a directory, in no fixed order. *)

val interactive : bool ref
(** Whether phrases are being typed, rather than run from a script. *)

val os_type : string
(** The family of the operating system. *)

type backend_type = Native | Bytecode | Other of string

val backend_type : backend_type
(** How the program is being run. *)

val unix : bool
(** Whether the system is a Unix. *)

val win32 : bool
(** Whether the system is Windows. *)

val cygwin : bool
(** Whether the system is Cygwin. *)

val word_size : int
(** The number of bits in a machine word. *)

val int_size : int
(** The number of bits in an [int]. *)

val big_endian : bool
(** Whether the machine stores a number's highest byte first. *)

val max_string_length : int
(** The greatest length that a string may be given. *)

val max_array_length : int
(** The greatest length that an array may be given. *)

val max_floatarray_length : int
(** The greatest length that a [floatarray] may be given. *)

external runtime_variant : unit -> string = "caml_runtime_variant"
(** The name of the runtime's variant, which is empty. *)

external runtime_parameters : unit -> string = "caml_runtime_parameters"
(** The runtime's parameters, of which there are none. *)

external poll_actions : unit -> unit = "%poll"
(** Stops here if Ctrl-C was pressed. *)

type signal_behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)

external signal : int -> signal_behavior -> signal_behavior = "caml_install_signal_handler"
(** Sets what a signal does, and gives what it did before. *)

val set_signal : int -> signal_behavior -> unit
(** Sets what a signal does. *)

val sigabrt : int
(** The number that stands for SIGABRT. *)

val sigalrm : int
(** The number that stands for SIGALRM. *)

val sigfpe : int
(** The number that stands for SIGFPE. *)

val sighup : int
(** The number that stands for SIGHUP. *)

val sigill : int
(** The number that stands for SIGILL. *)

val sigint : int
(** The number that stands for SIGINT. *)

val sigkill : int
(** The number that stands for SIGKILL. *)

val sigpipe : int
(** The number that stands for SIGPIPE. *)

val sigquit : int
(** The number that stands for SIGQUIT. *)

val sigsegv : int
(** The number that stands for SIGSEGV. *)

val sigterm : int
(** The number that stands for SIGTERM. *)

val sigusr1 : int
(** The number that stands for SIGUSR1. *)

val sigusr2 : int
(** The number that stands for SIGUSR2. *)

val sigchld : int
(** The number that stands for SIGCHLD. *)

val sigcont : int
(** The number that stands for SIGCONT. *)

val sigstop : int
(** The number that stands for SIGSTOP. *)

val sigtstp : int
(** The number that stands for SIGTSTP. *)

val sigttin : int
(** The number that stands for SIGTTIN. *)

val sigttou : int
(** The number that stands for SIGTTOU. *)

val sigvtalrm : int
(** The number that stands for SIGVTALRM. *)

val sigprof : int
(** The number that stands for SIGPROF. *)

val sigbus : int
(** The number that stands for SIGBUS. *)

val sigpoll : int
(** The number that stands for SIGPOLL. *)

val sigsys : int
(** The number that stands for SIGSYS. *)

val sigtrap : int
(** The number that stands for SIGTRAP. *)

val sigurg : int
(** The number that stands for SIGURG. *)

val sigxcpu : int
(** The number that stands for SIGXCPU. *)

val sigxfsz : int
(** The number that stands for SIGXFSZ. *)

exception Break

val catch_break : bool -> unit
(** With [true], Ctrl-C raises [Break], and doesn't end the phrase. *)

val ocaml_version : string
(** The version of the language, as text. *)

val development_version : bool
(** Whether that version is unreleased. *)

type extra_prefix = Plus | Tilde
type extra_info = extra_prefix * string
type ocaml_release_info = { major : int; minor : int; patchlevel : int; extra : extra_info option; }

val ocaml_release : ocaml_release_info
(** The version of the language, in parts. *)

val enable_runtime_warnings : bool -> unit
(** Sets what [runtime_warnings_enabled] gives. The runtime has no warnings. *)

val runtime_warnings_enabled : unit -> bool
(** What [enable_runtime_warnings] last set. *)

external opaque_identity : 'a -> 'a = "%opaque"
(** Gives back its argument. *)

module Immediate64 : sig
  module type Non_immediate = sig
    type t
  end

  module type Immediate = sig
    type t [@@immediate]
  end

  module Make (Immediate : Immediate) (Non_immediate : Non_immediate) : sig
    type t [@@immediate64]
    type 'a repr = Immediate : Immediate.t repr | Non_immediate : Non_immediate.t repr

    val repr : t repr
    (** Which of the two types [t] is. With words of 64 bits, it is the immediate one. *)
  end
end
