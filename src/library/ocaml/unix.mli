(** Files, processes, signals and time, as Unix offers them. There are no sockets. *)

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

exception Unix_error of error * string * string

val error_message : error -> string
(** The system's words for an error. *)

val handle_unix_error : ('a -> 'b) -> 'a -> 'b
(** Applies the function. If that raises [Unix_error], prints it and exits with status 2. *)

val environment : unit -> string array
(** Every variable of the environment, as [NAME=value]. *)

val unsafe_environment : unit -> string array
(** The same as [environment]. *)

val getenv : string -> string
(** The value of a variable of the environment. Raises [Not_found]. *)

val unsafe_getenv : string -> string
(** The same as [getenv]. *)

val putenv : string -> string -> unit
(** Sets a variable of the environment. *)

type process_status = WEXITED of int | WSIGNALED of int | WSTOPPED of int
type wait_flag = WNOHANG | WUNTRACED

val execv : string -> string array -> 'a
(** Replaces this process by the program in a file. The first argument is the program's name. *)

val execve : string -> string array -> string array -> 'a
(** Like [execv], with this environment. *)

val execvp : string -> string array -> 'a
(** Like [execv], looking for the program in [PATH]. *)

val execvpe : string -> string array -> string array -> 'a
(** Like [execvp], with this environment. *)

val fork : unit -> int
(** Copies this process. Gives 0 in the child, and the child's number in the parent. *)

val wait : unit -> int * process_status
(** Waits for any child to end, and tells which and how. *)

val waitpid : wait_flag list -> int -> int * process_status
(** Like [wait], for one child. With [WNOHANG], gives the number 0 if it is still running. *)

val system : string -> process_status
(** Runs a line of the shell, and tells how it ended. *)

val _exit : int -> 'a
(** Ends the process at once, with no flush and no function of [at_exit]. *)

val getpid : unit -> int
(** The number of this process. *)

val getppid : unit -> int
(** The number of its parent. *)

type file_descr

val stdin : file_descr
(** The descriptor of standard input. *)

val stdout : file_descr
(** The descriptor of standard output. *)

val stderr : file_descr
(** The descriptor of standard error. *)

type open_flag =
  | O_RDONLY | O_WRONLY | O_RDWR | O_NONBLOCK | O_APPEND | O_CREAT | O_TRUNC | O_EXCL | O_NOCTTY
  | O_DSYNC | O_SYNC | O_RSYNC | O_SHARE_DELETE | O_CLOEXEC | O_KEEPEXEC

type file_perm = int

val openfile : string -> open_flag list -> file_perm -> file_descr
(** Opens a file. The permissions are for one that is created. *)

val close : file_descr -> unit
(** Closes a descriptor. *)

val fsync : file_descr -> unit
(** Waits until what was written is on the disk. *)

val read : file_descr -> bytes -> int -> int -> int
(** Reads up to so many bytes into a position, and tells how many: 0 at the end. *)

val write : file_descr -> bytes -> int -> int -> int
(** Writes all of so many bytes from a position, and tells how many. *)

val single_write : file_descr -> bytes -> int -> int -> int
(** Like [write], with one attempt, which may write fewer. *)

val write_substring : file_descr -> string -> int -> int -> int
(** Like [write], from a string. *)

val single_write_substring : file_descr -> string -> int -> int -> int
(** Like [single_write], from a string. *)

val in_channel_of_descr : file_descr -> in_channel
(** A channel that reads from the descriptor. Closing it closes the descriptor. *)

val out_channel_of_descr : file_descr -> out_channel
(** A channel that writes to the descriptor. Closing it closes the descriptor. *)

val descr_of_in_channel : in_channel -> file_descr
(** The descriptor that a channel reads from. *)

val descr_of_out_channel : out_channel -> file_descr
(** The descriptor that a channel writes to. *)

type seek_command = SEEK_SET | SEEK_CUR | SEEK_END

val lseek : file_descr -> int -> seek_command -> int
(** Moves in a file, and gives the new offset from its start. *)

val truncate : string -> int -> unit
(** Gives a file this size. *)

val ftruncate : file_descr -> int -> unit
(** Like [truncate], for an open file. *)

type file_kind = S_REG | S_DIR | S_CHR | S_BLK | S_LNK | S_FIFO | S_SOCK

type stats = {
  st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int;
  st_uid : int; st_gid : int; st_rdev : int; st_size : int;
  st_atime : float; st_mtime : float; st_ctime : float;
}

val stat : string -> stats
(** What is known of a file. *)

val lstat : string -> stats
(** Like [stat], but of a symbolic link itself. *)

val fstat : file_descr -> stats
(** Like [stat], for an open file. *)

val isatty : file_descr -> bool
(** Whether the descriptor is a terminal's. *)

module LargeFile : sig
  val lseek : file_descr -> int64 -> seek_command -> int64
  (** Moves in a file, and gives the new offset from its start. *)

  val truncate : string -> int64 -> unit
  (** Gives a file this size. *)

  val ftruncate : file_descr -> int64 -> unit
  (** Like [truncate], for an open file. *)

  type stats = {
    st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int;
    st_uid : int; st_gid : int; st_rdev : int; st_size : int64;
    st_atime : float; st_mtime : float; st_ctime : float;
  }

  val stat : string -> stats
  (** What is known of a file. *)

  val lstat : string -> stats
  (** Like [stat], but of a symbolic link itself. *)

  val fstat : file_descr -> stats
  (** Like [stat], for an open file. *)
end

val unlink : string -> unit
(** Removes a name of a file. *)

val rename : string -> string -> unit
(** Gives a file the second name, replacing any file of that name. *)

val link : ?follow:bool -> string -> string -> unit
(** Gives a file a further name, the second. *)

val realpath : string -> string
(** The absolute name of a file, with no symbolic link in it. *)

type access_permission = R_OK | W_OK | X_OK | F_OK

val chmod : string -> file_perm -> unit
(** Sets the permissions of a file. *)

val fchmod : file_descr -> file_perm -> unit
(** Like [chmod], for an open file. *)

val umask : file_perm -> file_perm
(** Sets the permissions that new files are denied, and gives those from before. *)

val access : string -> access_permission list -> unit
(** Raises [Unix_error] unless this process may use the file in all these ways. *)

val dup : ?cloexec:bool -> file_descr -> file_descr
(** A new descriptor for the same open file. *)

val dup2 : ?cloexec:bool -> file_descr -> file_descr -> unit
(** Makes the second descriptor stand for the file of the first. *)

val set_nonblock : file_descr -> unit
(** From now on, a read or write that would wait fails with [EAGAIN]. *)

val clear_nonblock : file_descr -> unit
(** Undoes [set_nonblock]. *)

val set_close_on_exec : file_descr -> unit
(** Does nothing: another program inherits only the three standard descriptors. *)

val clear_close_on_exec : file_descr -> unit
(** Does nothing: another program inherits only the three standard descriptors. *)

val mkdir : string -> file_perm -> unit
(** Creates a folder. *)

val rmdir : string -> unit
(** Removes an empty folder. *)

val chdir : string -> unit
(** Changes the current folder. *)

val getcwd : unit -> string
(** The current folder. *)

type dir_handle

val opendir : string -> dir_handle
(** Starts on the names in a folder, which include [.] and [..]. *)

val readdir : dir_handle -> string
(** The next name. Raises [End_of_file]. *)

val rewinddir : dir_handle -> unit
(** Starts again from the first name. *)

val closedir : dir_handle -> unit
(** Ends the reading of a folder. *)

val pipe : ?cloexec:bool -> unit -> file_descr * file_descr
(** A new pipe: the end to read from, and the end to write to. *)

val mkfifo : string -> file_perm -> unit
(** Creates a named pipe. *)

val create_process : string -> string array -> file_descr -> file_descr -> file_descr -> int
(** Starts a program of [PATH] with this input, output and error, and gives its process's number. *)

val create_process_env :
  string -> string array -> string array -> file_descr -> file_descr -> file_descr -> int
(** Like [create_process], with an environment after the arguments. *)

val open_process_in : string -> in_channel
(** Starts a line of the shell, and gives a channel from its output. *)

val open_process_out : string -> out_channel
(** Starts a line of the shell, and gives a channel to its input. *)

val open_process : string -> in_channel * out_channel
(** Starts a line of the shell, and gives channels from its output and to its input. *)

val open_process_full : string -> string array -> in_channel * out_channel * in_channel
(** Like [open_process], with this environment, and a third channel from its standard error. *)

val open_process_args : string -> string array -> in_channel * out_channel
(** Like [open_process], for a program and its arguments. *)

val open_process_args_in : string -> string array -> in_channel
(** Like [open_process_in], for a program and its arguments. *)

val open_process_args_out : string -> string array -> out_channel
(** Like [open_process_out], for a program and its arguments. *)

val open_process_args_full :
  string -> string array -> string array -> in_channel * out_channel * in_channel
(** Like [open_process_full], for a program and its arguments. *)

val process_in_pid : in_channel -> int
(** The number of a process of [open_process_in]. *)

val process_out_pid : out_channel -> int
(** The number of a process of [open_process_out]. *)

val process_pid : in_channel * out_channel -> int
(** The number of a process of [open_process]. *)

val process_full_pid : in_channel * out_channel * in_channel -> int
(** The number of a process of [open_process_full]. *)

val close_process_in : in_channel -> process_status
(** Closes the channel of [open_process_in], and waits for the process. *)

val close_process_out : out_channel -> process_status
(** Closes the channel of [open_process_out], and waits for the process. *)

val close_process : in_channel * out_channel -> process_status
(** Closes the channels of [open_process], and waits for the process. *)

val close_process_full : in_channel * out_channel * in_channel -> process_status
(** Closes the channels of [open_process_full], and waits for the process. *)

val symlink : ?to_dir:bool -> string -> string -> unit
(** Creates a symbolic link to the first name, at the second. *)

val has_symlink : unit -> bool
(** Always true. *)

val readlink : string -> string
(** What a symbolic link points to. *)

val select :
  file_descr list -> file_descr list -> file_descr list -> float -> file_descr list * file_descr
  list * file_descr list
(** Those that are ready to read, to write or with an exception, after at most so many seconds. *)

val kill : int -> int -> unit
(** Sends a process a signal. *)

type sigprocmask_command = SIG_SETMASK | SIG_BLOCK | SIG_UNBLOCK

val sigprocmask : sigprocmask_command -> int list -> int list
(** Changes which signals are held back, and gives those that were. *)

val sigpending : unit -> int list
(** The signals that have come and are held back. *)

val sigsuspend : int list -> unit
(** Waits for a signal, holding back just these meanwhile. *)

val pause : unit -> unit
(** Waits for a signal. *)

type process_times = { tms_utime : float; tms_stime : float; tms_cutime : float; tms_cstime : float }

type tm = {
  tm_sec : int; tm_min : int; tm_hour : int; tm_mday : int; tm_mon : int; tm_year : int;
  tm_wday : int; tm_yday : int; tm_isdst : bool;
}

val time : unit -> float
(** The whole seconds since the start of 1970. *)

val gettimeofday : unit -> float
(** Like [time], with the fraction of a second. *)

val gmtime : float -> tm
(** The date and time in UTC. Months count from 0, and years from 1900. *)

val localtime : float -> tm
(** Like [gmtime], in the local time zone. *)

val mktime : tm -> float * tm
(** The moment of a local date and time, and that date with every field in its range. *)

val alarm : int -> int
(** Has [Sys.sigalrm] come in so many seconds, or never for 0. Gives what was left of the last. *)

val sleep : int -> unit
(** Waits for so many seconds. *)

val sleepf : float -> unit
(** Like [sleep], with a fraction. *)

val times : unit -> process_times
(** The processor time of this process and of its ended children. *)

val utimes : string -> float -> float -> unit
(** Sets when a file was last read and written. Two zeros mean now. *)

type interval_timer = ITIMER_REAL | ITIMER_VIRTUAL | ITIMER_PROF
type interval_timer_status = { it_interval : float; it_value : float }

val getitimer : interval_timer -> interval_timer_status
(** The state of a timer. *)

val setitimer : interval_timer -> interval_timer_status -> interval_timer_status
(** Has a signal come after [it_value] seconds, then every [it_interval]. Gives the old state. *)

val getuid : unit -> int
(** The number of the user. *)

val geteuid : unit -> int
(** The number of the user whose rights this process has. *)

val getgid : unit -> int
(** The number of the user's group. *)

val getegid : unit -> int
(** The number of the group whose rights this process has. *)

type passwd_entry = {
  pw_name : string; pw_passwd : string; pw_uid : int; pw_gid : int; pw_gecos : string;
  pw_dir : string; pw_shell : string;
}

val getlogin : unit -> string
(** The name of the user. *)

val getpwnam : string -> passwd_entry
(** The user of this name. Raises [Not_found]. *)

val getpwuid : int -> passwd_entry
(** The user of this number. Raises [Not_found]. *)

val gethostname : unit -> string
(** The name of this machine. *)
