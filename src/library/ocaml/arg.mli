(** Parsing the options on a command line. *)

type spec =
  | Unit of (unit -> unit)
  | Bool of (bool -> unit)
  | Set of bool ref
  | Clear of bool ref
  | String of (string -> unit)
  | Set_string of string ref
  | Int of (int -> unit)
  | Set_int of int ref
  | Float of (float -> unit)
  | Set_float of float ref
  | Tuple of spec list
  | Symbol of string list * (string -> unit)
  | Rest of (string -> unit)
  | Rest_all of (string list -> unit)
  | Expand of (string -> string array)

type key = string
type doc = string
type usage_msg = string
type anon_fun = string -> unit

val parse : (key * spec * doc) list -> anon_fun -> usage_msg -> unit
(** Acts on the program's arguments, given its options, an action for other words, and a usage. *)

val parse_dynamic : (key * spec * doc) list ref -> anon_fun -> usage_msg -> unit
(** Like [parse], with options that may change meanwhile. *)

val parse_argv :
  ?current:int ref -> string array -> (key * spec * doc) list -> anon_fun -> usage_msg -> unit
(** Like [parse], on these words, and raising [Bad] or [Help] rather than exiting. *)

val parse_argv_dynamic :
  ?current:int ref -> string array -> (key * spec * doc) list ref -> anon_fun -> string -> unit
(** Like [parse_argv], with options that may change meanwhile. *)

val parse_and_expand_argv_dynamic :
  int ref -> string array ref -> (key * spec * doc) list ref -> anon_fun -> string -> unit
(** Like [parse_argv_dynamic], allowing [Expand]. *)

val parse_expand : (key * spec * doc) list -> anon_fun -> usage_msg -> unit
(** Like [parse], allowing [Expand]. *)

exception Help of string
exception Bad of string

val usage : (key * spec * doc) list -> usage_msg -> unit
(** Prints the usage and the options on [stderr]. *)

val usage_string : (key * spec * doc) list -> usage_msg -> string
(** The text that [usage] prints. *)

val align : ?limit:int -> (key * spec * doc) list -> (key * spec * doc) list
(** Pads the options' docs so that their descriptions line up. *)

val current : int ref
(** The index of the argument being parsed. *)

val read_arg : string -> string array
(** The lines of a file. *)

val read_arg0 : string -> string array
(** The words of a file, each ended by a null character. *)

val write_arg : string -> string array -> unit
(** Writes words to a file, one to a line. *)

val write_arg0 : string -> string array -> unit
(** Writes words to a file, each ended by a null character. *)
