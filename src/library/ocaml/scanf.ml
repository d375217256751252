module Scanning = struct
  type in_channel = {
    name : string;
    fetch : unit -> char;
    close : unit -> unit;
    token : Buffer.t;
    mutable ahead : char option;
    mutable ended : bool;
    (* How many more characters the current conversion may take. *)
    mutable room : int;
    mutable chars : int;
    mutable lines : int;
    mutable tokens : int;
  }

  type scanbuf = in_channel

  type file_name = string

  let make name fetch close =
    { name; fetch; close; token = Buffer.create 16; ahead = None; ended = false; room = max_int;
      chars = 0; lines = 0; tokens = 0 }

  let from_function fetch = make "unnamed function" fetch ignore

  let from_string text =
    let position = ref 0 in
    let fetch () =
      if !position = String.length text then raise End_of_file;
      incr position;
      text.[!position - 1]
    in
    make "unnamed character string" fetch ignore

  let buffered name at_end channel =
    let buffer = Bytes.create 1024 and position = ref 0 and filled = ref 0 in
    let fetch () =
      if !position = !filled then begin
        filled := input channel buffer 0 (Bytes.length buffer);
        position := 0;
        if !filled = 0 then (at_end channel; raise End_of_file)
      end;
      incr position;
      Bytes.get buffer (!position - 1)
    in
    make name fetch (fun () -> close_in channel)

  let stdin = buffered "-" ignore stdin

  let from_channel channel = buffered "unnamed Stdlib input channel" ignore channel

  let open_with opener name = if name = "-" then stdin else buffered name close_in (opener name)

  let open_in name = open_with open_in name

  let open_in_bin name = open_with open_in_bin name

  let from_file = open_in

  let from_file_bin = open_in_bin

  let close_in source = source.close ()

  let peek source =
    (match source.ahead with
     | None when not source.ended ->
       (match source.fetch () with
        | c ->
          if c = '\n' then source.lines <- source.lines + 1;
          source.ahead <- Some c
        | exception End_of_file -> source.ended <- true)
     | _ -> ());
    source.ahead

  let end_of_input source = peek source = None

  let beginning_of_input source = source.chars = 0 && source.ahead = None

  let name_of_input source = source.name
end

type source = Scanning.in_channel

type ('a, 'b, 'c, 'd) scanner = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c

type ('a, 'b, 'c, 'd) scanner_opt =
  ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd option, 'd) format6 -> 'c

exception Scan_failure of string

(* Characters *)

let fail format = Printf.ksprintf (fun message -> raise (Scan_failure message)) format

let skip (source : source) =
  source.ahead <- None;
  source.chars <- source.chars + 1;
  source.room <- source.room - 1

let store (source : source) c =
  Buffer.add_char source.token c;
  skip source

let require source =
  match Scanning.peek source with
  | Some c -> c
  | None -> raise End_of_file

(* The next character, if the current conversion may still take one. *)
let next (source : source) = if source.room > 0 then Scanning.peek source else None

let accept source is_wanted =
  match next source with
  | Some c when is_wanted c -> store source c; true
  | _ -> false

let accept_all source is_wanted = while accept source is_wanted do () done

let need_room (source : source) what =
  if source.room <= 0 then
    fail "scanning of %s failed: the specified length was too short for token" what

let expect source wanted =
  let found = require source in
  if found = wanted then skip source else fail "looking for %C, found %C" wanted found

let is_blank = function ' ' | '\t' | '\n' | '\r' -> true | _ -> false

let rec match_char source wanted =
  match wanted, Scanning.peek source with
  | ' ', Some c when is_blank c -> skip source; match_char source wanted
  | ' ', _ -> ()
  | '\n', Some '\r' -> skip source; expect source wanted
  | _ -> expect source wanted

let match_text source text = String.iter (match_char source) text

let take_token (source : source) =
  let token = Buffer.contents source.token in
  Buffer.clear source.token;
  source.tokens <- source.tokens + 1;
  token

(* Numbers *)

let digit_value = function
  | '0' .. '9' as c -> Char.code c - Char.code '0'
  | 'a' .. 'f' as c -> Char.code c - Char.code 'a' + 10
  | 'A' .. 'F' as c -> Char.code c - Char.code 'A' + 10
  | _ -> max_int

let is_digit base c = digit_value c < base

let is_letter letter c = Char.lowercase_ascii c = letter

let accept_sign source = ignore (accept source (fun c -> c = '+' || c = '-'))

let rec more_digits source base =
  match next source with
  | Some '_' -> skip source; more_digits source base
  | Some c when is_digit base c -> store source c; more_digits source base
  | _ -> ()

let digits source base =
  need_room source (if base = 10 then "decimal digits" else "digits");
  let first = require source in
  if not (is_digit base first) then
    fail "character %C is not a %s digit" first
      (match base with
       | 2 -> "valid binary"
       | 8 -> "valid octal"
       | 10 -> "decimal"
       | _ -> "valid hexadecimal");
  more_digits source base

let prefixed_digits source =
  if not (accept source (is_letter '0')) then digits source 10
  else if accept source (is_letter 'x') then digits source 16
  else if accept source (( = ) 'o') then digits source 8
  else if accept source (( = ) 'b') then digits source 2
  else more_digits source 10

(* The integer, spelt as [int_of_string] reads it. *)
let integer (source : source) (style : CamlinternalFormatBasics.int_conv) =
  let unsigned prefix base =
    Buffer.add_string source.token prefix;
    digits source base
  in
  (match style with
   | Int_d | Int_pd | Int_sd | Int_Cd -> accept_sign source; digits source 10
   | Int_i | Int_pi | Int_si | Int_Ci -> accept_sign source; prefixed_digits source
   | Int_u | Int_Cu -> unsigned "0u" 10
   | Int_x | Int_Cx | Int_X | Int_CX -> unsigned "0x" 16
   | Int_o | Int_Co -> unsigned "0o" 8);
  take_token source

external nativeint_of_string : string -> nativeint = "caml_nativeint_of_string"

(* Tells whether there was a point. *)
let fraction (source : source) base precision =
  accept source (( = ) '.')
  && begin
    let beyond = source.room - min source.room precision in
    source.room <- source.room - beyond;
    if accept source (is_digit base) then more_digits source base;
    source.room <- source.room + beyond;
    true
  end

let exponent source letter =
  accept source (is_letter letter) && (accept_sign source; digits source 10; true)

let decimal_float source precision =
  ignore (require source);
  accept_sign source;
  more_digits source 10;
  ignore (fraction source 10 precision);
  ignore (exponent source 'e')

let hexadecimal_float source precision =
  let insist found = if not found then fail "not a valid float in hexadecimal notation" in
  let spell word = String.iter (fun letter -> insist (accept source (is_letter letter))) word in
  accept_sign source;
  match next source with
  | Some ('n' | 'N') -> spell "nan"
  | Some ('i' | 'I') -> spell "infinity"
  | _ ->
    spell "0x";
    more_digits source 16;
    ignore (fraction source 16 precision);
    insist (try ignore (exponent source 'p'); true with End_of_file -> false)

let ocaml_float source precision =
  let insist found = if not found then fail "no dot or exponent part found in float token" in
  accept_sign source;
  let zero = accept source (is_letter '0') in
  let base = if zero && accept source (is_letter 'x') then 16 else 10 in
  if base = 16 then (insist (next source <> None); digits source 16)
  else (insist (zero || accept source (is_digit 10)); more_digits source 10);
  let has_point = fraction source base precision in
  insist (exponent source (if base = 16 then 'p' else 'e') || has_point)

let scan_float source (style : CamlinternalFormatBasics.float_kind_conv) precision =
  (match style with
   | Float_f | Float_e | Float_E | Float_g | Float_G -> decimal_float source precision
   | Float_h | Float_H -> hexadecimal_float source precision
   | Float_F | Float_CF -> ocaml_float source precision);
  float_of_string (take_token source)

(* Words and literals *)

let word source stopper =
  (match stopper with
   | None -> accept_all source (fun c -> not (is_blank c))
   | Some stopper ->
     accept_all source (( <> ) stopper);
     if next source <> None then skip source);
  take_token source

let members source set stopper =
  let is_member c = Char.code set.[Char.code c / 8] land (1 lsl (Char.code c mod 8)) <> 0 in
  accept_all source (fun c -> is_member c && Some c <> stopper);
  (match stopper with
   | Some stopper when not (Scanning.end_of_input source) -> expect source stopper
   | _ -> ());
  take_token source

let scan_bool (source : source) =
  (match require source with
   | 't' -> source.room <- 4
   | 'f' -> source.room <- 5
   | c -> fail "the character %C cannot start a boolean" c);
  match word source None with
  | "true" -> true
  | "false" -> false
  | other -> fail "invalid boolean '%s'" other

let inside source what =
  need_room source what;
  match Scanning.peek source with
  | Some c -> c
  | None -> fail "scanning of %s failed: premature end of file occurred before end of token" what

(* Reads what follows a backslash. *)
let escape source what =
  let digit base =
    skip source;
    let c = inside source what in
    if is_digit base c then digit_value c else fail "illegal escape character %C" c
  in
  match inside source what with
  | '\\' | '\'' | '"' as c -> store source c
  | 'n' -> store source '\n'
  | 't' -> store source '\t'
  | 'b' -> store source '\b'
  | 'r' -> store source '\r'
  | 'x' ->
    let high = digit 16 in
    store source (Char.chr ((16 * high) + digit 16))
  | '0' .. '9' as c ->
    let tens = (10 * digit_value c) + digit 10 in
    let code = (10 * tens) + digit 10 in
    if code > 255 then fail "bad character decimal encoding \\%d" code;
    store source (Char.chr code)
  | c -> fail "illegal escape character %C" c

let quoted_char source =
  let what = "a Char" in
  expect source '\'';
  (match inside source what with
   | '\\' -> skip source; escape source what
   | c -> store source c);
  ignore (inside source what);
  expect source '\'';
  (take_token source).[0]

let quoted_string source =
  let what = "a String" in
  let skip_all c = while inside source what = c do skip source done in
  expect source '"';
  while inside source what <> '"' do
    match inside source what with
    | '\\' ->
      skip source;
      if inside source what = '\r' then skip source;
      if inside source what = '\n' then (skip source; skip_all ' ') else escape source what
    | c -> store source c
  done;
  skip source;
  take_token source

(* Formats that are read while the program runs *)

type any_format = (unit, unit, unit, unit, unit, unit) format6

external parse_format : string -> any_format * CamlinternalFormatBasics.fmtty
  = "mutop_format_parse"

external type_text : CamlinternalFormatBasics.fmtty -> string = "mutop_format_type_text"

let typed_format text wanted_text =
  match parse_format text, parse_format wanted_text with
  | (format, found), (_, wanted) when found = wanted -> format
  | _ -> fail "bad input: format type mismatch between %S and %S" text wanted_text
  | exception Failure message -> raise (Scan_failure message)

let format_from_string text model =
  CamlinternalFormat.cast (typed_format text (string_of_format model))

let read_format source wanted = typed_format (quoted_string source) (type_text wanted)

(* Following a format *)

let bad_conversion name = invalid_arg ("scanf: bad conversion \"%" ^ name ^ "\"")

let limit (source : source) width = source.room <- Option.value width ~default:max_int

let pad (source : source) (width : CamlinternalFormatBasics.width) =
  match width with
  | No_padding -> source.room <- max_int
  | Lit_padding ((Right | Zeros), width) -> source.room <- width
  | Lit_padding (Left, _) -> bad_conversion "-"
  | Arg_padding _ -> bad_conversion "*"

let precision_of : CamlinternalFormatBasics.digits -> int = function
  | No_precision -> max_int
  | Lit_precision count -> count
  | Arg_precision -> bad_conversion "*"

let count (source : source) : CamlinternalFormatBasics.counter -> int = function
  | Line_counter -> source.lines
  | Char_counter -> source.chars
  | Token_counter -> source.tokens

external layout_text : CamlinternalFormatBasics.formatting_lit -> string
  = "mutop_format_layout_text"

let prepend (first : any_format) (rest : CamlinternalFormatBasics.elements) =
  let (Format (elements, _) : any_format) = first ^^ CamlinternalFormat.cast (rest, "") in
  elements

(* After a string conversion, [@c] says where the string ends. *)
let stopper_of (elements : CamlinternalFormatBasics.elements)
  : char option * CamlinternalFormatBasics.elements =
  match elements with
  | Formatting_lit (layout, rest) ->
    let text = layout_text layout in
    (Some text.[1], String_literal (String.sub text 2 (String.length text - 2), rest))
  | Formatting_gen (Open_box inside, rest) -> (Some '[', prepend inside rest)
  | Formatting_gen (Open_tag inside, rest) -> (Some '{', prepend inside rest)
  | _ -> (None, elements)

(* The conversion that [%_...] stands for, followed by [rest]. *)
let restore (ignored : CamlinternalFormatBasics.ignored) rest : CamlinternalFormatBasics.elements =
  let width : _ -> CamlinternalFormatBasics.width = function
    | None -> No_padding
    | Some width -> Lit_padding (Right, width)
  in
  match ignored with
  | Ignored_char -> Char rest
  | Ignored_caml_char -> Caml_char rest
  | Ignored_string w -> String (width w, rest)
  | Ignored_caml_string w -> Caml_string (width w, rest)
  | Ignored_int (style, w) -> Int (style, width w, No_precision, rest)
  | Ignored_int32 (style, w) -> Int32 (style, width w, No_precision, rest)
  | Ignored_nativeint (style, w) -> Nativeint (style, width w, No_precision, rest)
  | Ignored_int64 (style, w) -> Int64 (style, width w, No_precision, rest)
  | Ignored_float (w, digits) ->
    let digits = Option.value digits ~default:max_int in
    Float ((Float_flag_, Float_f), width w, Lit_precision digits, rest)
  | Ignored_bool w -> Bool (width w, rest)
  | Ignored_format_arg (w, wanted) -> Format_arg (w, wanted, rest)
  | Ignored_format_subst (w, wanted) -> Format_subst (w, wanted, rest)
  | Ignored_reader -> Reader rest
  | Ignored_scan_char_set (w, set) -> Scan_char_set (w, set, rest)
  | Ignored_scan_get_counter counter -> Scan_get_counter (counter, rest)
  | Ignored_scan_next_char -> Scan_next_char rest

(* What one element did. Each case ends with the elements that are left. *)
type step =
  | Scanned of CamlinternalFormat.argument * CamlinternalFormatBasics.elements
  | Matched of CamlinternalFormatBasics.elements
  | Finished

let scanned value rest = Scanned (CamlinternalFormat.cast value, rest)

let rec step (source : source) readers (elements : CamlinternalFormatBasics.elements) =
  let sized convert style width rest =
    pad source width;
    scanned (convert (integer source style)) rest
  in
  source.room <- max_int;
  match elements with
  | Int (style, width, _, rest) -> sized int_of_string style width rest
  | Int32 (style, width, _, rest) -> sized Int32.of_string style width rest
  | Int64 (style, width, _, rest) -> sized Int64.of_string style width rest
  | Nativeint (style, width, _, rest) -> sized nativeint_of_string style width rest
  | Float ((_, style), width, digits, rest) ->
    pad source width;
    scanned (scan_float source style (precision_of digits)) rest
  | Char rest -> store source (require source); scanned (take_token source).[0] rest
  | Scan_next_char rest -> scanned (require source) rest
  | Caml_char rest -> scanned (quoted_char source) rest
  | Caml_string (width, rest) -> pad source width; scanned (quoted_string source) rest
  | Bool (width, rest) -> pad source width; scanned (scan_bool source) rest
  | String (width, rest) ->
    let stopper, rest = stopper_of rest in
    pad source width;
    scanned (word source stopper) rest
  | Scan_char_set (width, set, rest) ->
    limit source width;
    (match rest with
     | Formatting_lit _ ->
       let stopper, rest = stopper_of rest in
       scanned (members source set stopper) rest
     | _ -> scanned (members source set None) rest)
  | Scan_get_counter (counter, rest) -> scanned (count source counter) rest
  | Format_arg (width, wanted, rest) -> limit source width; scanned (read_format source wanted) rest
  | Format_subst (width, wanted, rest) ->
    limit source width;
    let format = read_format source wanted in
    scanned format (prepend format rest)
  | Reader rest ->
    let reader = List.hd !readers in
    readers := List.tl !readers;
    Scanned (CamlinternalFormat.cast reader source, rest)
  | Ignored_param (ignored, rest) ->
    (match step source readers (restore ignored rest) with
     | Scanned (_, rest) -> Matched rest
     | other -> other)
  | Char_literal (c, rest) -> match_char source c; Matched rest
  | String_literal (text, rest) -> match_text source text; Matched rest
  | Formatting_lit (layout, rest) -> match_text source (layout_text layout); Matched rest
  | Formatting_gen (Open_box inside, rest) -> match_text source "@["; Matched (prepend inside rest)
  | Formatting_gen (Open_tag inside, rest) -> match_text source "@{"; Matched (prepend inside rest)
  | Flush rest ->
    if Scanning.end_of_input source then Matched rest else fail "end of input not found"
  | Alpha _ -> bad_conversion "a"
  | Theta _ -> bad_conversion "t"
  | Invariant _ | End_of_format -> Finished

let rec scan source readers elements =
  match step source readers elements with
  | Scanned (value, rest) -> value :: scan source readers rest
  | Matched rest -> scan source readers rest
  | Finished -> []

let rec apply (f : CamlinternalFormat.argument) = function
  | [] -> f
  | value :: rest -> apply (CamlinternalFormat.cast f (value : CamlinternalFormat.argument)) rest

external reader_count : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> int = "mutop_format_readers"

(* [finish] is given the receiver's result. *)
let run (source : source) finish on_error format =
  let (CamlinternalFormatBasics.Format (elements, text)) = format in
  CamlinternalFormat.curry (reader_count format) (fun readers receiver ->
    Buffer.clear source.token;
    match scan source (ref readers) (CamlinternalFormat.cast elements) with
    | values -> finish (CamlinternalFormat.cast (apply receiver values))
    | exception (Scan_failure _ | Failure _ | End_of_file as error) -> on_error source error
    | exception Invalid_argument message ->
      invalid_arg (Printf.sprintf "%s in format %S" message text))

let kscanf source on_error format = run source (fun result -> result) on_error format

let locate_error (source : source) = function
  | Scan_failure message | Failure message ->
    fail "scanf: bad input at char number %d: %s" source.chars message
  | error -> raise error

let bscanf source format = kscanf source locate_error format

let bscanf_opt source format = run source Option.some (fun _ _ -> None) format

let sscanf text format = bscanf (Scanning.from_string text) format

let sscanf_opt text format = bscanf_opt (Scanning.from_string text) format

let ksscanf text on_error format = kscanf (Scanning.from_string text) on_error format

let scanf format = bscanf Scanning.stdin format

let scanf_opt format = bscanf_opt Scanning.stdin format

let bscanf_format source model f =
  limit source None;
  f (format_from_string (quoted_string source) model)

let sscanf_format text model f = bscanf_format (Scanning.from_string text) model f

let unescaped text = sscanf ("\"" ^ text ^ "\"") "%S%!" (fun text -> text)
