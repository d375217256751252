(** Reading text by format strings, such as [" %d %s"]. *)

(** Sources of text to scan. *)
module Scanning : sig
  type in_channel
  (** A source of characters, with one character of lookahead. *)

  type scanbuf = in_channel

  val stdin : in_channel
  (** Standard input. It reads ahead, so don't mix it with [read_line]. *)

  type file_name = string

  val open_in : file_name -> in_channel
  (** Opens a file for scanning. *)

  val open_in_bin : file_name -> in_channel
  (** Opens a file for scanning, in binary mode. *)

  val close_in : in_channel -> unit
  (** Closes the file or channel behind a source, if it has one. *)

  val from_file : file_name -> in_channel
  (** Another name for [open_in]. *)

  val from_file_bin : string -> in_channel
  (** Another name for [open_in_bin]. *)

  val from_string : string -> in_channel
  (** A source that gives the characters of a string. *)

  val from_function : (unit -> char) -> in_channel
  (** A source that calls a function for each character, until it raises [End_of_file]. *)

  val from_channel : Stdlib.in_channel -> in_channel
  (** A source that reads from an open channel. *)

  val end_of_input : in_channel -> bool
  (** Whether no character is left. *)

  val beginning_of_input : in_channel -> bool
  (** Whether no character has been looked at yet. *)

  val name_of_input : in_channel -> string
  (** The name of a source's file, or else a description of it. *)
end

type ('a, 'b, 'c, 'd) scanner = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c
(** Takes a format, a reader for each [%r], and a function to receive what was scanned. *)

type ('a, 'b, 'c, 'd) scanner_opt =
  ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd option, 'd) format6 -> 'c
(** A scanner that gives [None] when the input doesn't match. *)

exception Scan_failure of string
(** The input doesn't match the format. *)

val bscanf : Scanning.in_channel -> ('a, 'b, 'c, 'd) scanner
(** [bscanf source format f] reads what the format describes, and applies [f] to the values. *)

val bscanf_opt : Scanning.in_channel -> ('a, 'b, 'c, 'd) scanner_opt
(** As [bscanf], giving [None] if the input doesn't match. *)

val sscanf : string -> ('a, 'b, 'c, 'd) scanner
(** Scans a string: [sscanf "3 4" "%d %d" ( + )] is [7]. *)

val sscanf_opt : string -> ('a, 'b, 'c, 'd) scanner_opt
(** As [sscanf], giving [None] if the string doesn't match. *)

val scanf : ('a, 'b, 'c, 'd) scanner
(** Scans standard input. A space in the format skips any blanks and newlines. *)

val scanf_opt : ('a, 'b, 'c, 'd) scanner_opt
(** As [scanf], giving [None] if the input doesn't match. *)

val kscanf :
  Scanning.in_channel -> (Scanning.in_channel -> exn -> 'd) -> ('a, 'b, 'c, 'd) scanner
(** As [bscanf], with a function to call if the input doesn't match. *)

val ksscanf : string -> (Scanning.in_channel -> exn -> 'd) -> ('a, 'b, 'c, 'd) scanner
(** As [sscanf], with a function to call if the string doesn't match. *)

val bscanf_format :
  Scanning.in_channel ->
  ('a, 'b, 'c, 'd, 'e, 'f) format6 -> (('a, 'b, 'c, 'd, 'e, 'f) format6 -> 'g) -> 'g
(** Reads a quoted format of the same type as the given one, and applies a function to it. *)

val sscanf_format :
  string -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> (('a, 'b, 'c, 'd, 'e, 'f) format6 -> 'g) -> 'g
(** As [bscanf_format], reading from a string. *)

val format_from_string :
  string -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6
(** Turns a string into a format, which must have the same type as the given one. *)

val unescaped : string -> string
(** Replaces each backslash escape by its character, undoing [String.escaped]. *)
