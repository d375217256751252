(** Regular expressions, and searching, replacing and splitting with them. *)

type regexp

val regexp : string -> regexp
(** Compiles [. * + ? ^ $], sets in brackets, [\|], groups in [\( \)], [\1] to [\9], and [\b]. *)

val regexp_case_fold : string -> regexp
(** Like [regexp], but blind to the case of ASCII letters. *)

val quote : string -> string
(** The text of an expression that matches just this string. *)

val regexp_string : string -> regexp
(** The expression that matches just this string. *)

val regexp_string_case_fold : string -> regexp
(** Like [regexp_string], but blind to the case of ASCII letters. *)

val string_match : regexp -> string -> int -> bool
(** Whether a match starts at this position. It need not reach the end of the string. *)

val search_forward : regexp -> string -> int -> int
(** The start of the first match at or after this position. Raises [Not_found]. *)

val search_backward : regexp -> string -> int -> int
(** The start of the last match at or before this position. Raises [Not_found]. *)

val string_partial_match : regexp -> string -> int -> bool
(** Like [string_match], but also true if the string ends before a match could. *)

val matched_string : string -> string
(** The text of the latest match, given the string that was searched. *)

val match_beginning : unit -> int
(** Where the latest match starts. *)

val match_end : unit -> int
(** The position just after the latest match. *)

val matched_group : int -> string -> string
(** The text of a group of the latest match. Raises [Not_found] if the group took no part. *)

val group_beginning : int -> int
(** Where a group of the latest match starts. Raises [Not_found] if it took no part. *)

val group_end : int -> int
(** The position just after a group of the latest match. Raises [Not_found] if it took no part. *)

val global_replace : regexp -> string -> string -> string
(** Replaces each match in the last string by a template, where [\0] to [\9] are groups. *)

val replace_first : regexp -> string -> string -> string
(** Like [global_replace], for the first match only. *)

val global_substitute : regexp -> (string -> string) -> string -> string
(** Replaces each match by what the function answers. It is given the whole string. *)

val substitute_first : regexp -> (string -> string) -> string -> string
(** Like [global_substitute], for the first match only. *)

val replace_matched : string -> string -> string
(** Fills in a template with the groups of the latest match, given the string that was searched. *)

val split : regexp -> string -> string list
(** The parts between matches. A match at either end of the string is ignored. *)

val bounded_split : regexp -> string -> int -> string list
(** Like [split], with at most this many parts. *)

val split_delim : regexp -> string -> string list
(** Like [split], but a match at either end gives an empty part. *)

val bounded_split_delim : regexp -> string -> int -> string list
(** Like [split_delim], with at most this many parts. *)

type split_result = Text of string | Delim of string

val full_split : regexp -> string -> split_result list
(** The matches and the parts between them, in order. *)

val bounded_full_split : regexp -> string -> int -> split_result list
(** Like [full_split], with one match fewer than this number at most. *)

val string_before : string -> int -> string
(** The bytes before this position. *)

val string_after : string -> int -> string
(** The bytes from this position on. *)

val first_chars : string -> int -> string
(** The first so many bytes. *)

val last_chars : string -> int -> string
(** The last so many bytes. *)
