type regexp = { source : string; ignores_case : bool }
type split_result = Text of string | Delim of string

let string_before text position = String.sub text 0 position
let string_after text position = String.sub text position (String.length text - position)
let first_chars text count = String.sub text 0 count
let last_chars text count = String.sub text (String.length text - count) count

(* Expressions *)

external check : regexp -> unit = "mutop_regexp_check"

let checked expression =
  check expression;
  expression

let regexp source = checked { source; ignores_case = false }
let regexp_case_fold source = checked { source; ignores_case = true }

let quote text =
  let quoted = Buffer.create (2 * String.length text) in
  let add c =
    if String.contains "[]*.\\?+^$" c then Buffer.add_char quoted '\\';
    Buffer.add_char quoted c
  in
  String.iter add text;
  Buffer.contents quoted

let regexp_string text = regexp (quote text)
let regexp_string_case_fold text = regexp_case_fold (quote text)

(* Matching *)

external search : regexp -> string -> int -> int -> bool -> int array = "mutop_regexp_search"

(* Where each group of the latest match begins and ends. It is empty after a search that failed. *)
let latest : int array ref = ref [||]

let attempt caller ~partial expression text first last =
  if first < 0 || first > String.length text then invalid_arg caller;
  latest := search expression text first last partial;
  Array.length !latest > 0

let string_match expression text start =
  attempt "Str.string_match" ~partial:false expression text start start

let string_partial_match expression text start =
  attempt "Str.string_partial_match" ~partial:true expression text start start

let finds expression text start =
  attempt "Str.search_forward" ~partial:false expression text start (String.length text)

let search_forward expression text start =
  if finds expression text start then !latest.(0) else raise Not_found

let search_backward expression text start =
  if attempt "Str.search_backward" ~partial:false expression text start 0 then !latest.(0)
  else raise Not_found

let mark caller group side =
  if group < 0 || 2 * group >= Array.length !latest then invalid_arg caller;
  if !latest.(2 * group) < 0 || !latest.((2 * group) + 1) < 0 then raise Not_found;
  !latest.((2 * group) + side)

let group_beginning group = mark "Str.group_beginning" group 0
let group_end group = mark "Str.group_end" group 1
let match_beginning () = group_beginning 0
let match_end () = group_end 0

let matched_group group text =
  let start = mark "Str.matched_group" group 0 in
  String.sub text start (group_end group - start)

let matched_string text = matched_group 0 text

(* Replacing *)

let replace_matched template text =
  let result = Buffer.create 16 in
  let group n =
    try matched_group n text
    with Not_found | Invalid_argument _ -> failwith "Str.replace: reference to unmatched group"
  in
  let rec copy i =
    if i = String.length template then Buffer.contents result
    else if template.[i] <> '\\' then (Buffer.add_char result template.[i]; copy (i + 1))
    else if i + 1 = String.length template then failwith "Str.replace: illegal backslash sequence"
    else begin
      (match template.[i + 1] with
      | '\\' -> Buffer.add_char result '\\'
      | '0' .. '9' as digit -> Buffer.add_string result (group (Char.code digit - Char.code '0'))
      | _ -> Buffer.add_substring result template i 2);
      copy (i + 2)
    end
  in
  copy 0

let substitute_first expression replacement text =
  if finds expression text 0 then
    let before = string_before text (match_beginning ()) in
    let after = string_after text (match_end ()) in
    String.concat "" [ before; replacement text; after ]
  else text

let global_substitute expression replacement text =
  let result = Buffer.create (String.length text) in
  (* The text before [copied] has been dealt with. *)
  let rec go_on copied start =
    if start <= String.length text && finds expression text start then begin
      let first = match_beginning () and last = match_end () in
      Buffer.add_substring result text copied (first - copied);
      Buffer.add_string result (replacement text);
      go_on last (if last = first then last + 1 else last)
    end
    else Buffer.add_string result (string_after text copied)
  in
  go_on 0 0;
  Buffer.contents result

let global_replace expression template text =
  global_substitute expression (replace_matched template) text

let replace_first expression template text =
  substitute_first expression (replace_matched template) text

(* Splitting *)

(* Cuts [text] from [start] into at most [limit] parts, or any number if that is not positive. Gives
   the last part, and each earlier one with the delimiter after it, latest first. An empty match
   where a part starts is no delimiter. *)
let cut expression text start limit =
  let finds_delimiter start =
    finds expression text start
    && (match_end () > start || (start < String.length text && finds expression text (start + 1)))
  in
  let rec from start limit earlier =
    if limit <> 1 && finds_delimiter start then
      let part = String.sub text start (match_beginning () - start) in
      from (match_end ()) (limit - 1) ((part, matched_string text) :: earlier)
    else (string_after text start, earlier)
  in
  from start limit []

let parts last earlier = List.fold_left (fun later (part, _) -> part :: later) last earlier

let bounded_split expression text limit =
  let start = if string_match expression text 0 then match_end () else 0 in
  let last, earlier = cut expression text start limit in
  parts (if last = "" then [] else [ last ]) earlier

let bounded_split_delim expression text limit =
  let last, earlier = cut expression text 0 limit in
  if text = "" then [] else parts [ last ] earlier

let bounded_full_split expression text limit =
  let last, earlier = cut expression text 0 limit in
  let add_text part later = if part = "" then later else Text part :: later in
  let add later (part, delimiter) = add_text part (Delim delimiter :: later) in
  List.fold_left add (add_text last []) earlier

let split expression text = bounded_split expression text 0
let split_delim expression text = bounded_split_delim expression text 0
let full_split expression text = bounded_full_split expression text 0
