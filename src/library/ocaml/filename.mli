(** Paths of files, and temporary files. *)

val current_dir_name : string
(** The name of the working directory in a path. *)

val parent_dir_name : string
(** The name of the directory above, in a path. *)

val dir_sep : string
(** What separates the components of a path. *)

val concat : string -> string -> string
(** The path of a name inside a directory. *)

val is_relative : string -> bool
(** Whether a path doesn't start at the root. *)

val is_implicit : string -> bool
(** Whether a path starts at none of the root, "./" and "../". *)

val check_suffix : string -> string -> bool
(** Whether a path ends with a suffix. *)

val chop_suffix : string -> string -> string
(** A path without its suffix. Raises [Invalid_argument] if it lacks it. *)

val chop_suffix_opt : suffix:string -> string -> string option
(** A path without [suffix], if it has it. *)

val extension : string -> string
(** The extension with its dot, or the empty string. *)

val remove_extension : string -> string
(** A path without its extension, if it has one. *)

val chop_extension : string -> string
(** A path without its extension. Raises [Invalid_argument] if it has none. *)

val basename : string -> string
(** The last component of a path. *)

val dirname : string -> string
(** All but the last component of a path. *)

val null : string
(** The file that swallows whatever is written to it. *)

val temp_file : ?temp_dir:string -> string -> string -> string
(** Creates an empty file with a fresh name between a prefix and a suffix. *)

val open_temp_file :
  ?mode:open_flag list -> ?perms:int -> ?temp_dir:string -> string -> string -> string * out_channel
(** Like [temp_file], and opens the file for writing. *)

val temp_dir : ?temp_dir:string -> ?perms:int -> string -> string -> string
(** Like [temp_file], for a directory. *)

val get_temp_dir_name : unit -> string
(** The directory in which temporary files are made. *)

val set_temp_dir_name : string -> unit
(** Changes the directory in which temporary files are made. *)

val quote : string -> string
(** Quotes a string as one word of a shell command. *)

val quote_command :
  string -> ?stdin:string -> ?stdout:string -> ?stderr:string -> string list -> string
(** A shell command with these arguments and redirections, all quoted. *)
