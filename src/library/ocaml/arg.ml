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

exception Help of string
exception Bad of string

(* Raised by the options that ask for the usage, before it is worded. *)
exception Help_wanted

(* Usage *)

let find_option key options = List.find_opt (fun (name, _, _) -> name = key) options

let with_help options =
  let help key = (key, Unit (fun () -> raise Help_wanted), " Display this list of options") in
  let missing key = Option.is_none (find_option key options) in
  options @ List.map help (List.filter missing [ "-help"; "--help" ])

let choices opening separator closing = function
  | [] -> "<none>"
  | symbols -> opening ^ String.concat separator symbols ^ closing

let usage_string options message =
  let line = function
    | _, _, "" -> ""
    | key, Symbol (symbols, _), doc -> "  " ^ key ^ " " ^ choices "{" "|" "}" symbols ^ doc ^ "\n"
    | key, _, doc -> "  " ^ key ^ " " ^ doc ^ "\n"
  in
  String.concat "" (message :: "\n" :: List.map line (with_help options))

let usage options message = prerr_string (usage_string options message)

(* A doc names the option's argument, up to a tab or else a space, and then describes it. *)
let split_doc doc =
  let length = String.length doc in
  let rec after_spaces i = if i < length && doc.[i] = ' ' then after_spaces (i + 1) else i in
  match (String.index_opt doc '\t', String.index_opt doc ' ') with
  | Some gap, _ | None, Some gap ->
    let start = after_spaces (gap + 1) in
    (String.mapi (fun i c -> if i = gap then ' ' else c) (String.sub doc 0 start),
     String.sub doc start (length - start))
  | None, None -> (doc, "")

let align ?(limit = max_int) options =
  let options = with_help options in
  let width = function
    | key, Symbol _, _ -> String.length key
    | key, _, doc -> String.length key + String.length (fst (split_doc doc))
  in
  let column =
    min limit (List.fold_left (fun widest option -> max widest (width option)) 0 options)
  in
  let spaces n = String.make (max 0 n) ' ' in
  let pad ((key, spec, doc) as option) =
    let argument, description = split_doc doc in
    match spec with
    | _ when doc = "" -> option
    | Symbol _ ->
      let indent = spaces (max 0 (column - String.length argument) + 3) in
      (key, spec, "\n" ^ indent ^ argument ^ description)
    | _ -> (key, spec, argument ^ spaces (column - width option) ^ description)
  in
  List.map pad options

(* Parsing *)

(* Does what the option written [word] asks, and leaves [position] on the last word that it used.
   [attached] is the text after the word's equals sign. *)
let rec perform ~may_expand position words word attached spec =
  let wrong argument expected =
    raise (Bad ("wrong argument '" ^ argument ^ "'; option '" ^ word ^ "' expects " ^ expected))
  in
  let no_argument () = Option.iter (fun argument -> wrong argument "no argument") attached in
  let with_argument expected convert use =
    let argument =
      match attached with
      | Some argument -> argument
      | None when !position + 1 < Array.length !words -> !words.(!position + 1)
      | None -> raise (Bad ("option '" ^ word ^ "' needs an argument"))
    in
    (match convert argument with Some value -> use value | None -> wrong argument expected);
    if attached = None then incr position
  in
  let from start = Array.sub !words start (Array.length !words - start) in
  match spec with
  | Unit act -> no_argument (); act ()
  | Set flag -> no_argument (); flag := true
  | Clear flag -> no_argument (); flag := false
  | Bool use -> with_argument "a boolean" bool_of_string_opt use
  | String use -> with_argument "" Option.some use
  | Set_string cell -> with_argument "" Option.some (( := ) cell)
  | Int use -> with_argument "an integer" int_of_string_opt use
  | Set_int cell -> with_argument "an integer" int_of_string_opt (( := ) cell)
  | Float use -> with_argument "a float" float_of_string_opt use
  | Set_float cell -> with_argument "a float" float_of_string_opt (( := ) cell)
  | Symbol (symbols, use) ->
    with_argument ("one of: " ^ choices "" " " "" symbols)
      (fun text -> List.find_opt (( = ) text) symbols) use
  | Tuple specs ->
    no_argument (); List.iter (perform ~may_expand position words word attached) specs
  | Rest use ->
    no_argument (); Array.iter (fun rest -> use rest; incr position) (from (!position + 1))
  | Rest_all use ->
    no_argument ();
    let rest = from (!position + 1) in
    position := !position + Array.length rest;
    use (Array.to_list rest)
  | Expand expand ->
    if not may_expand then
      invalid_arg "Arg.Expand is is only allowed with Arg.parse_and_expand_argv_dynamic";
    let inserted = ref [||] in
    with_argument "" Option.some (fun argument -> inserted := expand argument);
    words := Array.concat [ Array.sub !words 0 (!position + 1); !inserted; from (!position + 1) ]

let parse_words ~may_expand position words options (anonymous : anon_fun) message =
  let program = if !position < Array.length !words then !words.(!position) else "(?)" in
  let parse_option word =
    let key, attached =
      match (find_option word !options, String.index_opt word '=') with
      | None, Some equals ->
        let after = String.sub word (equals + 1) (String.length word - equals - 1) in
        (String.sub word 0 equals, Some after)
      | _ -> (word, None)
    in
    match find_option key !options with
    | Some (_, spec, _) -> perform ~may_expand position words word attached spec
    | None when word = "-help" || word = "--help" -> raise Help_wanted
    | None -> raise (Bad ("unknown option '" ^ word ^ "'"))
  in
  incr position;
  try
    while !position < Array.length !words do
      let word = !words.(!position) in
      if String.starts_with ~prefix:"-" word then parse_option word else anonymous word;
      incr position
    done
  with
  | Help_wanted -> raise (Help (usage_string !options message))
  | Bad problem -> raise (Bad (program ^ ": " ^ problem ^ ".\n" ^ usage_string !options message))

let current = ref 0

let parse_and_expand_argv_dynamic position words options anonymous message =
  parse_words ~may_expand:true position words options anonymous message

let parse_argv_dynamic ?(current = current) words options anonymous message =
  parse_words ~may_expand:false current (ref words) options anonymous message

let parse_argv ?current words options anonymous message =
  parse_argv_dynamic ?current words (ref options) anonymous message

let or_exit parse message =
  try parse message with
  | Bad text -> prerr_string text; exit 2
  | Help text -> print_string text; exit 0

let parse_dynamic options anonymous message =
  or_exit (parse_argv_dynamic Sys.argv options anonymous) message

let parse options anonymous message = parse_dynamic (ref options) anonymous message

let parse_expand options anonymous message =
  or_exit (parse_and_expand_argv_dynamic (ref !current) (ref Sys.argv) (ref options) anonymous)
    message

(* Files of arguments *)

let read_words terminator path =
  let pieces =
    String.split_on_char terminator (In_channel.with_open_bin path In_channel.input_all)
  in
  Array.of_list (match List.rev pieces with "" :: complete -> List.rev complete | _ -> pieces)

let read_arg0 path = read_words '\000' path

let read_arg path =
  let chomp line = Option.value (Filename.chop_suffix_opt ~suffix:"\r" line) ~default:line in
  Array.map chomp (read_words '\n' path)

let write_words terminator path words =
  Out_channel.with_open_bin path (fun channel ->
      Array.iter (fun word -> output_string channel (word ^ terminator)) words)

let write_arg path words = write_words "\n" path words
let write_arg0 path words = write_words "\000" path words
