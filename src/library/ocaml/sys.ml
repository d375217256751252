external own_path : unit -> string = "caml_sys_executable_name"
external is_interactive : unit -> bool = "mutop_sys_interactive"
external is_big_endian : unit -> bool = "mutop_sys_big_endian"

let executable_name = own_path ()
let getenv_opt name = try Some (getenv name) with Not_found -> None
let interactive = ref (is_interactive ())

(* The platform *)

type backend_type = Native | Bytecode | Other of string

let backend_type = Bytecode
let os_type = "Unix"
let unix = true
let win32 = false
let cygwin = false
let word_size = 64
let int_size = 63
let big_endian = is_big_endian ()
let max_array_length = (1 lsl 54) - 1
let max_floatarray_length = max_array_length
let max_string_length = (8 * max_array_length) - 1

(* The version *)

type extra_prefix = Plus | Tilde
type extra_info = extra_prefix * string
type ocaml_release_info = { major : int; minor : int; patchlevel : int; extra : extra_info option }

let ocaml_version = "5.3.0"
let ocaml_release = { major = 5; minor = 3; patchlevel = 0; extra = None }
let development_version = false
let runtime_warnings = ref false
let enable_runtime_warnings enabled = runtime_warnings := enabled
let runtime_warnings_enabled () = !runtime_warnings

(* Signals *)

type signal_behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)

exception Break

let set_signal number behavior = ignore (signal number behavior)
let sigabrt = -1
let sigalrm = -2
let sigfpe = -3
let sighup = -4
let sigill = -5
let sigint = -6
let sigkill = -7
let sigpipe = -8
let sigquit = -9
let sigsegv = -10
let sigterm = -11
let sigusr1 = -12
let sigusr2 = -13
let sigchld = -14
let sigcont = -15
let sigstop = -16
let sigtstp = -17
let sigttin = -18
let sigttou = -19
let sigvtalrm = -20
let sigprof = -21
let sigbus = -22
let sigpoll = -23
let sigsys = -24
let sigtrap = -25
let sigurg = -26
let sigxcpu = -27
let sigxfsz = -28

let catch_break catches =
  set_signal sigint (if catches then Signal_handle (fun _ -> raise Break) else Signal_default)

module Immediate64 = struct
  module type Non_immediate = sig
    type t
  end

  module type Immediate = sig
    type t [@@immediate]
  end

  module Make (Immediate : Immediate) (Non_immediate : Non_immediate) = struct
    type t = Immediate.t
    type 'a repr = Immediate : Immediate.t repr | Non_immediate : Non_immediate.t repr

    let repr = Immediate
  end
end
