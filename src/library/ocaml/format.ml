(* The layout is done by the same engine that lays out the toplevel's answers. A formatter sends it
   commands, and passes the events that come back to its output functions. *)

type stag = ..

type tag = string

type stag += String_tag of tag

type geometry = { max_indent : int; margin : int }

type formatter_out_functions = {
  out_string : string -> int -> int -> unit;
  out_flush : unit -> unit;
  out_newline : unit -> unit;
  out_spaces : int -> unit;
  out_indent : int -> unit;
}

type formatter_stag_functions = {
  mark_open_stag : stag -> string;
  mark_close_stag : stag -> string;
  print_open_stag : stag -> unit;
  print_close_stag : stag -> unit;
}

(* The next four types are mirrored in primitives/layout.rs, which also updates a [layout]. *)
type box = Horizontal | Vertical | Consistent | Packing | Structural

type command =
  | Close
  | Force_newline
  | If_newline
  | Open_tabs
  | Close_tabs
  | Set_tab
  | Mark
  | Flush
  | Flush_line
  | Restart
  | Resize
  | Text of string * int
  | Open of box * int
  | Break of int * int
  | Custom_break of (string * int * string) * (string * int * string)
  | Tab_break of int * int

type event = Newline | Marked | Written of string | Spaces of int | Indent of int

type layout = {
  mutable engine : int;
  mutable line_is_blank : bool;
  mutable right_margin : int;
  mutable indent_limit : int;
  mutable max_boxes : int;
  mutable ellipsis : string;
}

external run : layout -> command -> event list = "mutop_layout_run"

external box_depth : layout -> int = "mutop_layout_depth"

external adopt_standard : layout -> (unit -> unit) -> unit = "mutop_layout_adopt_standard"

type mark = Opening of stag | Closing of stag

type formatter = {
  layout : layout;
  mutable out : formatter_out_functions;
  mutable stags : formatter_stag_functions;
  mutable print_tags : bool;
  mutable mark_tags : bool;
  mutable open_tags : stag list;
  (* One for each [Mark] that the engine has yet to give back. *)
  marks : mark Queue.t;
}

(* Driving the engine *)

let write ppf text = ppf.out.out_string text 0 (String.length text)

let rec deliver ppf = function
  | [] -> ()
  | event :: rest ->
    (match event with
     | Written text -> write ppf text
     | Spaces count -> ppf.out.out_spaces count
     | Newline -> ppf.out.out_newline ()
     | Indent count -> ppf.out.out_indent count
     | Marked ->
       (match Queue.take ppf.marks with
        | Opening tag -> write ppf (ppf.stags.mark_open_stag tag)
        | Closing tag -> write ppf (ppf.stags.mark_close_stag tag)));
    deliver ppf rest

let send ppf command = deliver ppf (run ppf.layout command)

(* Boxes, text and breaks *)

let pp_open_box ppf indent = send ppf (Open (Structural, indent))

let pp_open_hbox ppf () = send ppf (Open (Horizontal, 0))

let pp_open_vbox ppf indent = send ppf (Open (Vertical, indent))

let pp_open_hvbox ppf indent = send ppf (Open (Consistent, indent))

let pp_open_hovbox ppf indent = send ppf (Open (Packing, indent))

let pp_close_box ppf () = send ppf Close

let pp_print_as ppf width text = send ppf (Text (text, width))

let pp_print_string ppf text = pp_print_as ppf (String.length text) text

let pp_print_substring_as ~pos ~len ppf width text = pp_print_as ppf width (String.sub text pos len)

let pp_print_substring ~pos ~len ppf text = pp_print_substring_as ~pos ~len ppf len text

let pp_print_bytes ppf bytes = pp_print_string ppf (Bytes.to_string bytes)

let pp_print_int ppf n = pp_print_string ppf (string_of_int n)

let pp_print_float ppf x = pp_print_string ppf (string_of_float x)

let pp_print_char ppf c = pp_print_string ppf (String.make 1 c)

let pp_print_bool ppf b = pp_print_string ppf (string_of_bool b)

let pp_print_nothing _ () = ()

let pp_print_break ppf spaces offset = send ppf (Break (spaces, offset))

let pp_print_space ppf () = pp_print_break ppf 1 0

let pp_print_cut ppf () = pp_print_break ppf 0 0

let pp_print_custom_break ppf ~fits ~breaks = send ppf (Custom_break (fits, breaks))

let pp_force_newline ppf () = send ppf Force_newline

let pp_print_if_newline ppf () = send ppf If_newline

let pp_open_tbox ppf () = send ppf Open_tabs

let pp_close_tbox ppf () = send ppf Close_tabs

let pp_set_tab ppf () = send ppf Set_tab

let pp_print_tbreak ppf spaces offset = send ppf (Tab_break (spaces, offset))

let pp_print_tab ppf () = pp_print_tbreak ppf 0 0

(* Tags *)

let mark ppf mark =
  if ppf.mark_tags then begin
    Queue.add mark ppf.marks;
    send ppf Mark
  end

let pp_open_stag ppf tag =
  ppf.open_tags <- tag :: ppf.open_tags;
  if ppf.print_tags then ppf.stags.print_open_stag tag;
  mark ppf (Opening tag)

let pp_close_stag ppf () =
  match ppf.open_tags with
  | [] -> ()
  | tag :: outer ->
    ppf.open_tags <- outer;
    mark ppf (Closing tag);
    if ppf.print_tags then ppf.stags.print_close_stag tag

let pp_set_print_tags ppf on = ppf.print_tags <- on

let pp_set_mark_tags ppf on = ppf.mark_tags <- on

let pp_set_tags ppf on =
  pp_set_print_tags ppf on;
  pp_set_mark_tags ppf on

let pp_get_print_tags ppf () = ppf.print_tags

let pp_get_mark_tags ppf () = ppf.mark_tags

let pp_set_formatter_stag_functions ppf functions = ppf.stags <- functions

let pp_get_formatter_stag_functions ppf () = ppf.stags

(* Flushing *)

let forget_tags ppf =
  ppf.open_tags <- [];
  Queue.clear ppf.marks

let drain ppf command =
  if ppf.print_tags then List.iter (fun _ -> pp_close_stag ppf ()) ppf.open_tags;
  send ppf command;
  forget_tags ppf

let pp_print_flush ppf () =
  drain ppf Flush;
  ppf.out.out_flush ()

let pp_print_newline ppf () =
  drain ppf Flush_line;
  ppf.out.out_flush ()

(* Limits *)

let pp_infinity = 1_000_000_010

let pp_get_margin ppf () = ppf.layout.right_margin

let pp_get_max_indent ppf () = ppf.layout.indent_limit

let pp_set_max_indent ppf limit =
  if 1 < limit && limit < ppf.layout.right_margin then begin
    ppf.layout.indent_limit <- limit;
    send ppf Restart;
    forget_tags ppf
  end

let pp_set_margin ({ layout; _ } as ppf) margin =
  if margin >= 1 then begin
    let margin = min margin (pp_infinity - 1) in
    let gap = layout.right_margin - layout.indent_limit in
    let limit = layout.indent_limit in
    (* An idle engine must wake up with the old margin. *)
    send ppf Resize;
    layout.right_margin <- margin;
    send ppf Resize;
    pp_set_max_indent ppf (if limit <= margin then limit else max (margin - gap) (margin / 2))
  end

let geometry_fault { max_indent; margin } =
  if max_indent < 2 then Some "max_indent < 2"
  else if margin <= max_indent then Some "margin <= max_indent"
  else if margin >= pp_infinity then Some "margin >= pp_infinity"
  else None

let check_geometry geometry = geometry_fault geometry = None

let pp_safe_set_geometry ppf ~max_indent ~margin =
  if check_geometry { max_indent; margin } then begin
    pp_set_margin ppf margin;
    pp_set_max_indent ppf max_indent
  end

let pp_set_geometry ppf ~max_indent ~margin =
  match geometry_fault { max_indent; margin } with
  | Some fault -> invalid_arg ("Format.pp_set_geometry: " ^ fault)
  | None -> pp_safe_set_geometry ppf ~max_indent ~margin

let pp_get_geometry ppf () =
  { max_indent = pp_get_max_indent ppf (); margin = pp_get_margin ppf () }

let pp_update_geometry ppf update =
  let { max_indent; margin } = update (pp_get_geometry ppf ()) in
  pp_set_geometry ppf ~max_indent ~margin

let pp_set_max_boxes ppf count = if count > 1 then ppf.layout.max_boxes <- count

let pp_get_max_boxes ppf () = ppf.layout.max_boxes

let pp_over_max_boxes ppf () = box_depth ppf.layout = ppf.layout.max_boxes

let pp_set_ellipsis_text ppf text = ppf.layout.ellipsis <- text

let pp_get_ellipsis_text ppf () = ppf.layout.ellipsis

(* Where the output goes *)

let blanks = String.make 80 ' '

let rec write_blanks ppf count =
  if count > 0 then begin
    ppf.out.out_string blanks 0 (min count 80);
    write_blanks ppf (count - 80)
  end

(* Newlines and blanks go through whatever the formatter's [out_string] is at the time. *)
let text_output ppf out_string out_flush =
  let out_spaces count = write_blanks ppf count in
  { out_string; out_flush; out_newline = (fun () -> write ppf "\n"); out_spaces;
    out_indent = out_spaces }

let pp_set_formatter_out_functions ppf out = ppf.out <- out

let pp_get_formatter_out_functions ppf () = ppf.out

let pp_set_formatter_output_functions ppf out_string out_flush =
  ppf.out <- { ppf.out with out_string; out_flush }

let pp_get_formatter_output_functions ppf () = (ppf.out.out_string, ppf.out.out_flush)

let pp_set_formatter_out_channel ppf channel =
  ppf.out <- text_output ppf (output_substring channel) (fun () -> flush channel)

let default_stags =
  let bracket opener = function String_tag name -> opener ^ name ^ ">" | _ -> "" in
  { mark_open_stag = bracket "<"; mark_close_stag = bracket "</"; print_open_stag = ignore;
    print_close_stag = ignore }

let formatter_of_out_functions out =
  let layout =
    { engine = -1; line_is_blank = true; right_margin = 78; indent_limit = 68; max_boxes = max_int;
      ellipsis = "." }
  in
  { layout; out; stags = default_stags; print_tags = false; mark_tags = false; open_tags = [];
    marks = Queue.create () }

let make_formatter out_string out_flush =
  let ppf =
    formatter_of_out_functions
      { out_string; out_flush; out_newline = ignore; out_spaces = ignore; out_indent = ignore }
  in
  ppf.out <- text_output ppf out_string out_flush;
  ppf

let formatter_of_out_channel channel =
  make_formatter (output_substring channel) (fun () -> flush channel)

let formatter_of_buffer buffer = make_formatter (Buffer.add_substring buffer) ignore

let predefined channel =
  let ppf = formatter_of_out_channel channel in
  at_exit (pp_print_flush ppf);
  ppf

(* OCaml's toplevel answers on this formatter, and turns its marks on. *)
let std_formatter =
  let ppf = predefined stdout in
  ppf.mark_tags <- !Sys.interactive;
  adopt_standard ppf.layout (fun () -> drain ppf Flush);
  ppf

let err_formatter = predefined stderr

let stdbuf = Buffer.create 512

let str_formatter = formatter_of_buffer stdbuf

let get_std_formatter () = std_formatter

let get_err_formatter () = err_formatter

let get_stdbuf () = stdbuf

let get_str_formatter () = str_formatter

let take_contents ppf buffer =
  drain ppf Flush;
  let text = Buffer.contents buffer in
  Buffer.reset buffer;
  text

let flush_str_formatter () = take_contents str_formatter stdbuf

(* Output as data *)

type symbolic_output_item =
  | Output_flush
  | Output_newline
  | Output_string of string
  | Output_spaces of int
  | Output_indent of int

type symbolic_output_buffer = { mutable reversed_items : symbolic_output_item list }

let make_symbolic_output_buffer () = { reversed_items = [] }

let clear_symbolic_output_buffer buffer = buffer.reversed_items <- []

let get_symbolic_output_buffer buffer = List.rev buffer.reversed_items

let flush_symbolic_output_buffer buffer =
  let items = get_symbolic_output_buffer buffer in
  clear_symbolic_output_buffer buffer;
  items

let add_symbolic_output_item buffer item = buffer.reversed_items <- item :: buffer.reversed_items

let formatter_of_symbolic_output_buffer buffer =
  let add = add_symbolic_output_item buffer in
  formatter_of_out_functions
    { out_string = (fun text start length -> add (Output_string (String.sub text start length)));
      out_flush = (fun () -> add Output_flush);
      out_newline = (fun () -> add Output_newline);
      out_spaces = (fun count -> add (Output_spaces count));
      out_indent = (fun count -> add (Output_indent count)) }

(* Printers from printers *)

let pp_print_iter ?(pp_sep = pp_print_cut) iter pp_element ppf collection =
  let first = ref true in
  let print element =
    if !first then first := false else pp_sep ppf ();
    pp_element ppf element
  in
  iter print collection

let pp_print_list ?pp_sep pp_element ppf list = pp_print_iter ?pp_sep List.iter pp_element ppf list

let pp_print_array ?pp_sep pp_element ppf array =
  pp_print_iter ?pp_sep Array.iter pp_element ppf array

let pp_print_seq ?pp_sep pp_element ppf seq = pp_print_iter ?pp_sep Seq.iter pp_element ppf seq

let pp_print_text ppf text =
  let start = ref 0 in
  let end_word stop =
    pp_print_substring ~pos:!start ~len:(stop - !start) ppf text;
    start := stop + 1
  in
  let look position = function
    | ' ' -> end_word position; pp_print_space ppf ()
    | '\n' -> end_word position; pp_force_newline ppf ()
    | _ -> ()
  in
  String.iteri look text;
  if !start < String.length text then end_word (String.length text)

let pp_print_option ?(none = pp_print_nothing) pp_some ppf = function
  | None -> none ppf ()
  | Some value -> pp_some ppf value

let pp_print_result ~ok ~error ppf = function
  | Ok value -> ok ppf value
  | Error reason -> error ppf reason

let pp_print_either ~left ~right ppf = function
  | Either.Left value -> left ppf value
  | Either.Right value -> right ppf value

(* Format strings *)

let to_string print =
  let buffer = Buffer.create 64 in
  let ppf = formatter_of_buffer buffer in
  match print ppf with
  | () -> take_contents ppf buffer
  | exception error ->
    (* Gives the engine back. *)
    ignore (run ppf.layout Flush);
    raise error

let box_command description =
  let blank_tabs = String.map (fun c -> if c = '\t' then ' ' else c) in
  let invalid () = failwith (Printf.sprintf "invalid box description %S" description) in
  let text = String.trim (blank_tabs description) in
  let length = String.length text in
  let rec word_end i =
    if i < length && 'a' <= text.[i] && text.[i] <= 'z' then word_end (i + 1) else i
  in
  let middle = word_end 0 in
  let box =
    match String.sub text 0 middle with
    | "" | "b" -> Structural
    | "h" -> Horizontal
    | "v" -> Vertical
    | "hv" -> Consistent
    | "hov" -> Packing
    | _ -> invalid ()
  in
  if middle = length then Open (box, 0)
  else
    match int_of_string_opt (String.trim (String.sub text middle (length - middle))) with
    | Some indent -> Open (box, indent)
    | None -> invalid ()

let print_layout ppf : CamlinternalFormatBasics.formatting_lit -> unit = function
  | Break (_, spaces, offset) -> pp_print_break ppf spaces offset
  | Close_box -> pp_close_box ppf ()
  | Close_tag -> pp_close_stag ppf ()
  | FFlush -> pp_print_flush ppf ()
  | Force_newline -> pp_force_newline ppf ()
  | Flush_newline -> pp_print_newline ppf ()
  | Magic_size _ -> ()
  | Escaped_at -> pp_print_char ppf '@'
  | Escaped_percent -> pp_print_char ppf '%'
  | Scan_indic c -> pp_print_char ppf '@'; pp_print_char ppf c

let rec print_pieces ppf (pieces : (formatter, unit) CamlinternalFormat.piece list) =
  match pieces with
  | [] -> ()
  | Layout (Magic_size (_, width)) :: Text text :: rest ->
    pp_print_as ppf width text;
    print_pieces ppf rest
  | piece :: rest ->
    (match piece with
     | Text text -> pp_print_string ppf text
     | Layout layout -> print_layout ppf layout
     | Printer (print, value) -> print ppf value
     | Action act -> act ppf
     | Box inside -> send ppf (box_command (bracketed inside))
     | Tag inside -> pp_open_stag ppf (String_tag (bracketed inside))
     | Flush -> pp_print_flush ppf ());
    print_pieces ppf rest

(* What stands between the angle brackets after the opening of a box or a tag. *)
and bracketed pieces =
  let text =
    match pieces with
    | [] -> ""
    | [Text text] -> text
    | _ -> to_string (fun ppf -> print_pieces ppf pieces)
  in
  if String.length text < 2 then text else String.sub text 1 (String.length text - 2)

let kdprintf k format =
  CamlinternalFormat.collect format (fun arguments ->
    k (fun ppf -> print_pieces ppf (CamlinternalFormat.fill_pretty format arguments)))

let dprintf format = kdprintf (fun print -> print) format

let kfprintf k ppf format = kdprintf (fun print -> print ppf; k ppf) format

let fprintf ppf format = kdprintf (fun print -> print ppf) format

let printf format = fprintf std_formatter format

let eprintf format = fprintf err_formatter format

let kasprintf k format = kdprintf (fun print -> k (to_string print)) format

let asprintf format = kdprintf to_string format

let ikfprintf k ppf format = CamlinternalFormat.collect format (fun _ -> k ppf)

let ifprintf ppf format = ikfprintf ignore ppf format

(* Calls the functions that give strings, from left to right. *)
let rec evaluate (pieces : (unit, string) CamlinternalFormat.piece list) =
  let evaluated : (unit, string) CamlinternalFormat.piece -> (_, _) CamlinternalFormat.piece =
    function
    | Printer (show, value) -> Text (show () value)
    | Action show -> Text (show ())
    | Box inside -> Box (evaluate inside)
    | Tag inside -> Tag (evaluate inside)
    | (Text _ | Layout _ | Flush) as piece -> CamlinternalFormat.cast piece
  in
  List.map evaluated pieces

let ksprintf k format =
  CamlinternalFormat.collect format (fun arguments ->
    let pieces = evaluate (CamlinternalFormat.fill_pretty format arguments) in
    k (to_string (fun ppf -> print_pieces ppf pieces)))

let sprintf format = ksprintf (fun text -> text) format

(* The same on the standard formatter *)

let open_box = pp_open_box std_formatter
let close_box = pp_close_box std_formatter
let open_hbox = pp_open_hbox std_formatter
let open_vbox = pp_open_vbox std_formatter
let open_hvbox = pp_open_hvbox std_formatter
let open_hovbox = pp_open_hovbox std_formatter
let print_string = pp_print_string std_formatter
let print_substring ~pos ~len text = pp_print_substring ~pos ~len std_formatter text
let print_bytes = pp_print_bytes std_formatter
let print_as = pp_print_as std_formatter
let print_substring_as ~pos ~len width text =
  pp_print_substring_as ~pos ~len std_formatter width text
let print_int = pp_print_int std_formatter
let print_float = pp_print_float std_formatter
let print_char = pp_print_char std_formatter
let print_bool = pp_print_bool std_formatter
let print_space = pp_print_space std_formatter
let print_cut = pp_print_cut std_formatter
let print_break = pp_print_break std_formatter
let force_newline = pp_force_newline std_formatter
let print_if_newline = pp_print_if_newline std_formatter
let print_flush = pp_print_flush std_formatter
let print_newline = pp_print_newline std_formatter
let set_margin = pp_set_margin std_formatter
let get_margin = pp_get_margin std_formatter
let set_max_indent = pp_set_max_indent std_formatter
let get_max_indent = pp_get_max_indent std_formatter
let set_geometry = pp_set_geometry std_formatter
let safe_set_geometry = pp_safe_set_geometry std_formatter
let update_geometry = pp_update_geometry std_formatter
let get_geometry = pp_get_geometry std_formatter
let set_max_boxes = pp_set_max_boxes std_formatter
let get_max_boxes = pp_get_max_boxes std_formatter
let over_max_boxes = pp_over_max_boxes std_formatter
let open_tbox = pp_open_tbox std_formatter
let close_tbox = pp_close_tbox std_formatter
let set_tab = pp_set_tab std_formatter
let print_tab = pp_print_tab std_formatter
let print_tbreak = pp_print_tbreak std_formatter
let set_ellipsis_text = pp_set_ellipsis_text std_formatter
let get_ellipsis_text = pp_get_ellipsis_text std_formatter
let open_stag = pp_open_stag std_formatter
let close_stag = pp_close_stag std_formatter
let set_tags = pp_set_tags std_formatter
let set_print_tags = pp_set_print_tags std_formatter
let set_mark_tags = pp_set_mark_tags std_formatter
let get_print_tags = pp_get_print_tags std_formatter
let get_mark_tags = pp_get_mark_tags std_formatter
let set_formatter_out_channel = pp_set_formatter_out_channel std_formatter
let set_formatter_output_functions = pp_set_formatter_output_functions std_formatter
let get_formatter_output_functions = pp_get_formatter_output_functions std_formatter
let set_formatter_out_functions = pp_set_formatter_out_functions std_formatter
let get_formatter_out_functions = pp_get_formatter_out_functions std_formatter
let set_formatter_stag_functions = pp_set_formatter_stag_functions std_formatter
let get_formatter_stag_functions = pp_get_formatter_stag_functions std_formatter
