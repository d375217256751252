type error =
  | E2BIG | EACCES | EAGAIN | EBADF | EBUSY | ECHILD | EDEADLK | EDOM | EEXIST | EFAULT | EFBIG
  | EINTR | EINVAL | EIO | EISDIR | EMFILE | EMLINK | ENAMETOOLONG | ENFILE | ENODEV | ENOENT
  | ENOEXEC | ENOLCK | ENOMEM | ENOSPC | ENOSYS | ENOTDIR | ENOTEMPTY | ENOTTY | ENXIO | EPERM
  | EPIPE | ERANGE | EROFS | ESPIPE | ESRCH | EXDEV | EWOULDBLOCK | EINPROGRESS | EALREADY
  | ENOTSOCK | EDESTADDRREQ | EMSGSIZE | EPROTOTYPE | ENOPROTOOPT | EPROTONOSUPPORT
  | ESOCKTNOSUPPORT | EOPNOTSUPP | EPFNOSUPPORT | EAFNOSUPPORT | EADDRINUSE | EADDRNOTAVAIL
  | ENETDOWN | ENETUNREACH | ENETRESET | ECONNABORTED | ECONNRESET | ENOBUFS | EISCONN | ENOTCONN
  | ESHUTDOWN | ETOOMANYREFS | ETIMEDOUT | ECONNREFUSED | EHOSTDOWN | EHOSTUNREACH | ELOOP
  | EOVERFLOW | EUNKNOWNERR of int

(* Errors *)

external error_message : error -> string = "mutop_unix_error_message"

external error_name : error -> string = "mutop_unix_error_name"

exception Unix_error of error * string * string
let () =
  Printexc.register_printer (function
    | Unix_error (error, call, argument) ->
      let quoted text = ", \"" ^ String.escaped text ^ "\"" in
      Some ("Unix.Unix_error(Unix." ^ error_name error ^ quoted call ^ quoted argument ^ ")")
    | _ -> None)

let fail error call argument = raise (Unix_error (error, call, argument))
let check call argument = function Ok value -> value | Error error -> fail error call argument

let handle_unix_error f x =
  try f x
  with Unix_error (error, call, argument) ->
    let subject = if argument = "" then "" else " on \"" ^ argument ^ "\"" in
    Printf.eprintf "%s: \"%s\" failed%s: %s\n%!" Sys.argv.(0) call subject (error_message error);
    exit 2

(* The environment *)

external environment : unit -> string array = "mutop_unix_environment"
external set_variable : string -> string -> (unit, error) result = "mutop_unix_putenv"

let unsafe_environment () = environment ()
let getenv name = Sys.getenv name
let unsafe_getenv name = Sys.getenv name
let putenv name value = check "putenv" name (set_variable name value)

(* Descriptors. Each is its number in the runtime's table. *)

type file_descr = int
type file_perm = int
type seek_command = SEEK_SET | SEEK_CUR | SEEK_END

type open_flag =
  | O_RDONLY | O_WRONLY | O_RDWR | O_NONBLOCK | O_APPEND | O_CREAT | O_TRUNC | O_EXCL | O_NOCTTY
  | O_DSYNC | O_SYNC | O_RSYNC | O_SHARE_DELETE | O_CLOEXEC | O_KEEPEXEC

type file_action = Synchronise | Never_wait | Wait_again | Permit_open of int | Resize_open of int

external open_file : string -> Stdlib.open_flag list -> bool -> int -> (int, error) result
  = "mutop_unix_open"

external close_file : int -> (unit, error) result = "mutop_unix_close"
external copy_file : int -> (int, error) result = "mutop_unix_dup"
external redirect : int -> int -> (unit, error) result = "mutop_unix_dup2"
external make_pipe : unit -> (int * int, error) result = "mutop_unix_pipe"
external read_some : int -> bytes -> int -> int -> (int, error) result = "mutop_unix_read"
external write_some : int -> bytes -> int -> int -> (int, error) result = "mutop_unix_write"
external move : int -> int -> seek_command -> (int, error) result = "mutop_unix_lseek"
external act_on_file : int -> file_action -> (unit, error) result = "mutop_unix_act_on_file"
external poll : (int * int) list -> float -> ((int * int) list, error) result = "mutop_unix_poll"
external reader : int -> (in_channel, error) result = "mutop_unix_in_channel"
external writer : int -> (out_channel, error) result = "mutop_unix_out_channel"
external isatty : int -> bool = "mutop_unix_isatty"
external descr_of_in_channel : in_channel -> int = "mutop_unix_descriptor"
external descr_of_out_channel : out_channel -> int = "mutop_unix_descriptor"

let stdin = 0
let stdout = 1
let stderr = 2

let openfile path flags permissions =
  let plain = function
    | O_WRONLY -> Some Open_wronly
    | O_NONBLOCK -> Some Open_nonblock
    | O_APPEND when List.mem O_WRONLY flags || List.mem O_RDWR flags -> Some Open_append
    | O_CREAT -> Some Open_creat
    | O_TRUNC -> Some Open_trunc
    | O_EXCL -> Some Open_excl
    | _ -> None
  in
  check "open" path (open_file path (List.filter_map plain flags) (List.mem O_RDWR flags) permissions)

let close file = check "close" "" (close_file file)
let dup ?cloexec:(_ : bool option) file = check "dup" "" (copy_file file)
let dup2 ?cloexec:(_ : bool option) source target = check "dup2" "" (redirect source target)
let pipe ?cloexec:(_ : bool option) () = check "pipe" "" (make_pipe ())
let lseek file offset origin = check "lseek" "" (move file offset origin)
let fsync file = check "fsync" "" (act_on_file file Synchronise)
let set_nonblock file = check "set_nonblock" "" (act_on_file file Never_wait)
let clear_nonblock file = check "clear_nonblock" "" (act_on_file file Wait_again)
let fchmod file permissions = check "fchmod" "" (act_on_file file (Permit_open permissions))
let ftruncate file size = check "ftruncate" "" (act_on_file file (Resize_open size))
let set_close_on_exec (_ : file_descr) = ()
let clear_close_on_exec (_ : file_descr) = ()
let in_channel_of_descr file = check "in_channel_of_descr" "" (reader file)
let out_channel_of_descr file = check "out_channel_of_descr" "" (writer file)

let check_range call buffer start count =
  if start < 0 || count < 0 || start > Bytes.length buffer - count then invalid_arg ("Unix." ^ call)

let read file buffer start count =
  check_range "read" buffer start count;
  check "read" "" (read_some file buffer start count)

let single_write file buffer start count =
  check_range "single_write" buffer start count;
  check "single_write" "" (write_some file buffer start count)

let write file buffer start count =
  check_range "write" buffer start count;
  let rec from written =
    if written = count then count
    else
      match write_some file buffer (start + written) (count - written) with
      | Error EAGAIN when written > 0 -> written
      | outcome -> from (written + check "write" "" outcome)
  in
  from 0

let write_substring file text = write file (Bytes.unsafe_of_string text)
let single_write_substring file text = single_write file (Bytes.unsafe_of_string text)

let select to_read to_write exceptional limit =
  let requests kind files = List.map (fun file -> (file, kind)) files in
  let all = List.concat (List.mapi requests [ to_read; to_write; exceptional ]) in
  let ready = List.rev (check "select" "" (poll all limit)) in
  let those wanted = List.filter_map (fun (file, kind) -> if kind = wanted then Some file else None) in
  (those 0 ready, those 1 ready, those 2 ready)

(* Files by their names *)

type file_kind = S_REG | S_DIR | S_CHR | S_BLK | S_LNK | S_FIFO | S_SOCK
type access_permission = R_OK | W_OK | X_OK | F_OK

type stats = {
  st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int;
  st_uid : int; st_gid : int; st_rdev : int; st_size : int;
  st_atime : float; st_mtime : float; st_ctime : float;
}

type path_action =
  | Remove | Remove_folder | Enter | Touch
  | Rename of string | Link_to of string | Point_to of string
  | Make_folder of int | Make_pipe of int | Permit of int | Resize of int | Check_access of int
  | Set_times of float * float

external act_on_path : string -> path_action -> (unit, error) result = "mutop_unix_act_on_path"
external describe : string -> (stats, error) result = "mutop_unix_stat"
external describe_link : string -> (stats, error) result = "mutop_unix_lstat"
external describe_open : int -> (stats, error) result = "mutop_unix_fstat"
external resolve : string -> (string, error) result = "mutop_unix_realpath"
external follow_link : string -> (string, error) result = "mutop_unix_readlink"
external list_folder : string -> (string array, error) result = "mutop_unix_read_folder"
external set_mask : int -> (int, error) result = "mutop_unix_umask"

let act call path action = check call path (act_on_path path action)
let stat path = check "stat" path (describe path)
let lstat path = check "lstat" path (describe_link path)
let fstat file = check "fstat" "" (describe_open file)
let realpath path = check "realpath" path (resolve path)
let readlink path = check "readlink" path (follow_link path)
let umask mask = check "umask" "" (set_mask mask)
let unlink path = act "unlink" path Remove
let rename path name = act "rename" path (Rename name)
let truncate path size = act "truncate" path (Resize size)
let chmod path permissions = act "chmod" path (Permit permissions)
let mkdir path permissions = act "mkdir" path (Make_folder permissions)
let mkfifo path permissions = act "mkfifo" path (Make_pipe permissions)
let rmdir path = act "rmdir" path Remove_folder
let chdir path = act "chdir" path Enter
let getcwd () = check "getcwd" "" (resolve ".")
let link ?(follow = false) path name = act "link" name (Link_to (if follow then realpath path else path))
let symlink ?to_dir:(_ : bool option) path name = act "symlink" name (Point_to path)
let has_symlink () = true

let utimes path accessed modified =
  act "utimes" path (if accessed = 0. && modified = 0. then Touch else Set_times (accessed, modified))

let access path uses =
  let bit = function R_OK -> 4 | W_OK -> 2 | X_OK -> 1 | F_OK -> 0 in
  act "access" path (Check_access (List.fold_left (fun bits use -> bits lor bit use) 0 uses))

module LargeFile = struct
  let lseek file offset origin = Int64.of_int (lseek file (Int64.to_int offset) origin)
  let truncate path size = truncate path (Int64.to_int size)
  let ftruncate file size = ftruncate file (Int64.to_int size)

  type small = stats

  type stats = {
    st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int;
    st_uid : int; st_gid : int; st_rdev : int; st_size : int64;
    st_atime : float; st_mtime : float; st_ctime : float;
  }

  let widen (it : small) = {
    st_dev = it.st_dev; st_ino = it.st_ino; st_kind = it.st_kind; st_perm = it.st_perm;
    st_nlink = it.st_nlink; st_uid = it.st_uid; st_gid = it.st_gid; st_rdev = it.st_rdev;
    st_size = Int64.of_int it.st_size;
    st_atime = it.st_atime; st_mtime = it.st_mtime; st_ctime = it.st_ctime;
  }

  let stat path = widen (stat path)
  let lstat path = widen (lstat path)
  let fstat file = widen (fstat file)
end

type dir_handle = { folder : string; mutable unread : string list; mutable is_open : bool }

let names_in folder = "." :: ".." :: Array.to_list (check "opendir" folder (list_folder folder))
let opendir path = let unread = names_in path in { folder = realpath path; unread; is_open = true }
let check_open call handle = if not handle.is_open then fail EBADF call ""

let readdir handle =
  check_open "readdir" handle;
  match handle.unread with
  | [] -> raise End_of_file
  | name :: rest -> handle.unread <- rest; name

let rewinddir handle =
  check_open "rewinddir" handle;
  handle.unread <- names_in handle.folder

let closedir handle =
  check_open "closedir" handle;
  handle.is_open <- false

(* Processes *)

type process_status = WEXITED of int | WSIGNALED of int | WSTOPPED of int
type wait_flag = WNOHANG | WUNTRACED

type launch = {
  program : string; searches_path : bool; arguments : string array; variables : string array option;
  to_input : int; to_output : int; to_errors : int;
}

external spawn : launch -> (int, error) result = "mutop_unix_spawn"
external replace : launch -> ('a, error) result = "mutop_unix_exec"
external copy_process : unit -> (int, error) result = "mutop_unix_fork"
external await : int -> bool -> bool -> (int * process_status, error) result = "mutop_unix_wait"
external _exit : int -> 'a = "mutop_unix_exit"

let exec call ~searches_path program arguments variables =
  let to_input = stdin and to_output = stdout and to_errors = stderr in
  check call program
    (replace { program; searches_path; arguments; variables; to_input; to_output; to_errors })

let execv program arguments = exec "execv" ~searches_path:false program arguments None
let execvp program arguments = exec "execvp" ~searches_path:true program arguments None
let execve program arguments env = exec "execve" ~searches_path:false program arguments (Some env)
let execvpe program arguments env = exec "execvpe" ~searches_path:true program arguments (Some env)
let fork () = check "fork" "" (copy_process ())
let wait () = check "wait" "" (await (-1) false false)

let waitpid flags process =
  check "waitpid" "" (await process (List.mem WNOHANG flags) (List.mem WUNTRACED flags))

(* A signal's handler runs, and then the wait goes on. *)
let rec final_status process =
  match await process false false with
  | Error EINTR -> final_status process
  | outcome -> snd (check "waitpid" "" outcome)

let start program arguments variables to_input to_output to_errors =
  check "create_process" program
    (spawn { program; searches_path = true; arguments; variables; to_input; to_output; to_errors })

let create_process program arguments = start program arguments None
let create_process_env program arguments env = start program arguments (Some env)
let shell = "/bin/sh"
let line command = [| shell; "-c"; command |]
let system command = final_status (start shell (line command) None stdin stdout stderr)

(* Which channels lead from a process's output, to its input and from its errors. *)
type piped = in_channel option * out_channel option * in_channel option

let piped_processes : (piped * int) list ref = ref []

(* Starts a process on [streams], and closes those that are ends of pipes. If it can't be started,
   the channels of the other ends are closed too. *)
let start_piped ((output, input, errors) as key : piped) program arguments variables streams =
  let a, b, c = streams in
  let finally () = List.iter (fun file -> if file > stderr then close file) [ a; b; c ] in
  match Fun.protect ~finally (fun () -> start program arguments variables a b c) with
  | process -> piped_processes := (key, process) :: !piped_processes
  | exception failure ->
    Option.iter close_in output;
    Option.iter close_out input;
    Option.iter close_in errors;
    raise failure

let from_child () = let ours, theirs = pipe () in (in_channel_of_descr ours, theirs)
let to_child () = let theirs, ours = pipe () in (out_channel_of_descr ours, theirs)

let open_process_args_in program arguments =
  let output, b = from_child () in
  start_piped (Some output, None, None) program arguments None (stdin, b, stderr);
  output

let open_process_args_out program arguments =
  let input, a = to_child () in
  start_piped (None, Some input, None) program arguments None (a, stdout, stderr);
  input

let open_process_args program arguments =
  let output, b = from_child () in
  let input, a = to_child () in
  start_piped (Some output, Some input, None) program arguments None (a, b, stderr);
  (output, input)

let open_process_args_full program arguments env =
  let output, b = from_child () in
  let input, a = to_child () in
  let errors, c = from_child () in
  start_piped (Some output, Some input, Some errors) program arguments (Some env) (a, b, c);
  (output, input, errors)

let open_process_in command = open_process_args_in shell (line command)
let open_process_out command = open_process_args_out shell (line command)
let open_process command = open_process_args shell (line command)
let open_process_full command env = open_process_args_full shell (line command) env

let piped_process call key =
  match List.assoc_opt key !piped_processes with Some process -> process | None -> fail EBADF call ""

let process_in_pid output = piped_process "process_in_pid" (Some output, None, None)
let process_out_pid input = piped_process "process_out_pid" (None, Some input, None)
let process_pid (output, input) = piped_process "process_pid" (Some output, Some input, None)

let process_full_pid (output, input, errors) =
  piped_process "process_full_pid" (Some output, Some input, Some errors)

(* The process may have ended without reading all that was written to it. *)
let finish call ((output, input, errors) as key) =
  let process = piped_process call key in
  piped_processes := List.remove_assoc key !piped_processes;
  Option.iter close_in output;
  Option.iter close_out_noerr input;
  Option.iter close_in errors;
  final_status process

let close_process_in output = finish "close_process_in" (Some output, None, None)
let close_process_out input = finish "close_process_out" (None, Some input, None)
let close_process (output, input) = finish "close_process" (Some output, Some input, None)

let close_process_full (output, input, errors) =
  finish "close_process_full" (Some output, Some input, Some errors)

(* Who this is *)

type identity = { pid : int; ppid : int; uid : int; euid : int; gid : int; egid : int }

type passwd_entry = {
  pw_name : string; pw_passwd : string; pw_uid : int; pw_gid : int; pw_gecos : string;
  pw_dir : string; pw_shell : string;
}

external identity : unit -> identity = "mutop_unix_identity"
external host_name : unit -> (string, error) result = "mutop_unix_gethostname"
external getpwnam : string -> passwd_entry = "mutop_unix_user"
external getpwuid : int -> passwd_entry = "mutop_unix_user"

let getpid () = (identity ()).pid
let getppid () = (identity ()).ppid
let getuid () = (identity ()).uid
let geteuid () = (identity ()).euid
let getgid () = (identity ()).gid
let getegid () = (identity ()).egid
let gethostname () = check "gethostname" "" (host_name ())
let getlogin () = try (getpwuid (getuid ())).pw_name with Not_found -> fail ENOENT "getlogin" ""

(* Signals *)

type sigprocmask_command = SIG_SETMASK | SIG_BLOCK | SIG_UNBLOCK

external send : int -> int -> (unit, error) result = "mutop_unix_kill"
external mask_signals : sigprocmask_command -> int list -> (int list, error) result
  = "mutop_unix_sigprocmask"

external held_signals : unit -> (int list, error) result = "mutop_unix_sigpending"
external suspend : int list -> (unit, error) result = "mutop_unix_sigsuspend"

let kill process signal = check "kill" "" (send process signal)
let sigprocmask command signals = check "sigprocmask" "" (mask_signals command signals)
let sigpending () = check "sigpending" "" (held_signals ())
let sigsuspend held = match suspend held with Error EINTR -> () | other -> check "sigsuspend" "" other
let pause () = sigsuspend (sigprocmask SIG_BLOCK [])

(* Time *)

type process_times = { tms_utime : float; tms_stime : float; tms_cutime : float; tms_cstime : float }
type interval_timer = ITIMER_REAL | ITIMER_VIRTUAL | ITIMER_PROF
type interval_timer_status = { it_interval : float; it_value : float }

type tm = {
  tm_sec : int; tm_min : int; tm_hour : int; tm_mday : int; tm_mon : int; tm_year : int;
  tm_wday : int; tm_yday : int; tm_isdst : bool;
}

external gettimeofday : unit -> float = "mutop_unix_gettimeofday"
external time_zone : int -> int * bool = "mutop_unix_time_zone"
external doze : float -> (unit, error) result = "mutop_unix_sleep"
external processor_times : unit -> float * float * float * float = "mutop_unix_times"

external timer : interval_timer -> (float * float) option -> (float * float, error) result
  = "mutop_unix_timer"

let time () = floor (gettimeofday ())

let times () =
  let tms_utime, tms_stime, tms_cutime, tms_cstime = processor_times () in
  { tms_utime; tms_stime; tms_cutime; tms_cstime }

let sleepf seconds =
  let deadline = gettimeofday () +. seconds in
  let rec for_ seconds =
    match doze seconds with
    | Error EINTR -> for_ (deadline -. gettimeofday ())
    | outcome -> check "sleep" "" outcome
  in
  for_ seconds

let sleep seconds = sleepf (float seconds)

let use_timer call which setting =
  let it_interval, it_value = check call "" (timer which setting) in
  { it_interval; it_value }

let getitimer which = use_timer "getitimer" which None
let setitimer which status = use_timer "setitimer" which (Some (status.it_interval, status.it_value))

let alarm seconds =
  match (use_timer "alarm" ITIMER_REAL (Some (0., float seconds))).it_value with
  | 0. -> 0
  | left -> max 1 (int_of_float (Float.round left))

let floor_divide a b = if a >= 0 then a / b else ((a + 1) / b) - 1
let floor_modulo a b = a - (b * floor_divide a b)

(* The days from the start of 1970 to that of a month, counted from January of the year 0. A year is
   taken to start in March, so that a leap day is its last. *)
let days_before month =
  let year = floor_divide (month - 2) 12 and month = floor_modulo (month - 2) 12 in
  let leap_days = floor_divide year 4 - floor_divide year 100 + floor_divide year 400 in
  (365 * year) + leap_days + (((153 * month) + 2) / 5) - 719_468

let calendar seconds tm_isdst =
  let day = floor_divide seconds 86_400 and second = floor_modulo seconds 86_400 in
  let rec settle month =
    if days_before month > day then settle (month - 1)
    else if days_before (month + 1) <= day then settle (month + 1)
    else month
  in
  (* 400 years have 4,800 months and 146,097 days. *)
  let month = settle ((1970 * 12) + (day * 4_800 / 146_097)) in
  let tm_mon = floor_modulo month 12 in
  { tm_sec = second mod 60; tm_min = second / 60 mod 60; tm_hour = second / 3600;
    tm_mday = day - days_before month + 1; tm_mon; tm_year = floor_divide month 12 - 1900;
    tm_wday = floor_modulo (day + 4) 7; tm_yday = day - days_before (month - tm_mon); tm_isdst }

let whole_seconds call time =
  if Float.abs time < 6e16 then int_of_float time else fail EINVAL call ""

let gmtime time = calendar (whole_seconds "gmtime" time) false

let localtime time =
  let seconds = whole_seconds "localtime" time in
  let offset, is_summer_time = time_zone seconds in
  calendar (seconds + offset) is_summer_time

let mktime tm =
  let day = days_before (((tm.tm_year + 1900) * 12) + tm.tm_mon) + tm.tm_mday - 1 in
  let local = (((((day * 24) + tm.tm_hour) * 60) + tm.tm_min) * 60) + tm.tm_sec in
  (* The offset depends on the moment, which depends on the offset. *)
  let correct guess = local - fst (time_zone guess) in
  let time = float (correct (correct local)) in
  (time, localtime time)
