(** Pretty-printing: text is grouped in boxes, with hints of where its lines may end. *)

type formatter
(** A destination for text, which chooses where lines end. *)

val pp_open_box : formatter -> int -> unit
(** Opens a box that breaks a line when the next item doesn't fit, or to indent less. *)

val open_box : int -> unit
(** [pp_open_box] on the standard formatter. *)

val pp_close_box : formatter -> unit -> unit
(** Closes the innermost open box. *)

val close_box : unit -> unit
(** [pp_close_box] on the standard formatter. *)

val pp_open_hbox : formatter -> unit -> unit
(** Opens a box that never breaks a line. *)

val open_hbox : unit -> unit
(** [pp_open_hbox] on the standard formatter. *)

val pp_open_vbox : formatter -> int -> unit
(** Opens a box that breaks the line at every hint. *)

val open_vbox : int -> unit
(** [pp_open_vbox] on the standard formatter. *)

val pp_open_hvbox : formatter -> int -> unit
(** Opens a box that stays on one line if it fits, and otherwise breaks at every hint. *)

val open_hvbox : int -> unit
(** [pp_open_hvbox] on the standard formatter. *)

val pp_open_hovbox : formatter -> int -> unit
(** Opens a box that fills each line before it breaks. *)

val open_hovbox : int -> unit
(** [pp_open_hovbox] on the standard formatter. *)

val pp_print_string : formatter -> string -> unit
(** Prints a string. *)

val print_string : string -> unit
(** [pp_print_string] on the standard formatter. *)

val pp_print_substring : pos:int -> len:int -> formatter -> string -> unit
(** Prints the [len] characters of a string that start at [pos]. *)

val print_substring : pos:int -> len:int -> string -> unit
(** [pp_print_substring] on the standard formatter. *)

val pp_print_bytes : formatter -> bytes -> unit
(** Prints a sequence of bytes. *)

val print_bytes : bytes -> unit
(** [pp_print_bytes] on the standard formatter. *)

val pp_print_as : formatter -> int -> string -> unit
(** Prints a string, counting it as the given number of columns. *)

val print_as : int -> string -> unit
(** [pp_print_as] on the standard formatter. *)

val pp_print_substring_as : pos:int -> len:int -> formatter -> int -> string -> unit
(** Prints part of a string, counting it as the given number of columns. *)

val print_substring_as : pos:int -> len:int -> int -> string -> unit
(** [pp_print_substring_as] on the standard formatter. *)

val pp_print_int : formatter -> int -> unit
(** Prints an integer. *)

val print_int : int -> unit
(** [pp_print_int] on the standard formatter. *)

val pp_print_float : formatter -> float -> unit
(** Prints a float. *)

val print_float : float -> unit
(** [pp_print_float] on the standard formatter. *)

val pp_print_char : formatter -> char -> unit
(** Prints a character. *)

val print_char : char -> unit
(** [pp_print_char] on the standard formatter. *)

val pp_print_bool : formatter -> bool -> unit
(** Prints [true] or [false]. *)

val print_bool : bool -> unit
(** [pp_print_bool] on the standard formatter. *)

val pp_print_nothing : formatter -> unit -> unit
(** Prints nothing. *)

val pp_print_space : formatter -> unit -> unit
(** A hint that is either a space or the end of the line. *)

val print_space : unit -> unit
(** [pp_print_space] on the standard formatter. *)

val pp_print_cut : formatter -> unit -> unit
(** A hint that is either nothing or the end of the line. *)

val print_cut : unit -> unit
(** [pp_print_cut] on the standard formatter. *)

val pp_print_break : formatter -> int -> int -> unit
(** A hint that is either some spaces, or a new line with some extra indentation. *)

val print_break : int -> int -> unit
(** [pp_print_break] on the standard formatter. *)

val pp_print_custom_break :
  formatter -> fits:string * int * string -> breaks:string * int * string -> unit
(** A hint with text before and after it, which depends on whether the line ends there. *)

val pp_force_newline : formatter -> unit -> unit
(** Ends the line, and indents the next for the current box. *)

val force_newline : unit -> unit
(** [pp_force_newline] on the standard formatter. *)

val pp_print_if_newline : formatter -> unit -> unit
(** Skips the next command unless the line has just been broken. *)

val print_if_newline : unit -> unit
(** [pp_print_if_newline] on the standard formatter. *)

val pp_print_flush : formatter -> unit -> unit
(** Closes all boxes and writes out all pending text. *)

val print_flush : unit -> unit
(** [pp_print_flush] on the standard formatter. *)

val pp_print_newline : formatter -> unit -> unit
(** Closes all boxes, ends the line and writes out all pending text. *)

val print_newline : unit -> unit
(** [pp_print_newline] on the standard formatter. *)

val pp_infinity : int
(** A bound that every margin is below. *)

val pp_set_margin : formatter -> int -> unit
(** Keeps lines shorter than this many columns, where hints allow. *)

val set_margin : int -> unit
(** [pp_set_margin] on the standard formatter. *)

val pp_get_margin : formatter -> unit -> int
(** The right margin, which is 78 at first. *)

val get_margin : unit -> int
(** [pp_get_margin] on the standard formatter. *)

val pp_set_max_indent : formatter -> int -> unit
(** Sets the column beyond which lines aren't indented and boxes start a new line. *)

val set_max_indent : int -> unit
(** [pp_set_max_indent] on the standard formatter. *)

val pp_get_max_indent : formatter -> unit -> int
(** The limit on indentation, which is 68 at first. *)

val get_max_indent : unit -> int
(** [pp_get_max_indent] on the standard formatter. *)

type geometry = { max_indent : int; margin : int }
(** The two limits on a line. *)

val check_geometry : geometry -> bool
(** Whether [1 < max_indent < margin < pp_infinity]. *)

val pp_set_geometry : formatter -> max_indent:int -> margin:int -> unit
(** Sets both limits, or raises [Invalid_argument] if they don't go together. *)

val set_geometry : max_indent:int -> margin:int -> unit
(** [pp_set_geometry] on the standard formatter. *)

val pp_safe_set_geometry : formatter -> max_indent:int -> margin:int -> unit
(** Sets both limits, or does nothing if they don't go together. *)

val safe_set_geometry : max_indent:int -> margin:int -> unit
(** [pp_safe_set_geometry] on the standard formatter. *)

val pp_update_geometry : formatter -> (geometry -> geometry) -> unit
(** Replaces the limits by what a function makes of them. *)

val update_geometry : (geometry -> geometry) -> unit
(** [pp_update_geometry] on the standard formatter. *)

val pp_get_geometry : formatter -> unit -> geometry
(** The margin and the limit on indentation. *)

val get_geometry : unit -> geometry
(** [pp_get_geometry] on the standard formatter. *)

val pp_set_max_boxes : formatter -> int -> unit
(** Sets how deep boxes nest before an ellipsis replaces their contents. *)

val set_max_boxes : int -> unit
(** [pp_set_max_boxes] on the standard formatter. *)

val pp_get_max_boxes : formatter -> unit -> int
(** How deep boxes may nest. *)

val get_max_boxes : unit -> int
(** [pp_get_max_boxes] on the standard formatter. *)

val pp_over_max_boxes : formatter -> unit -> bool
(** Whether the open boxes have reached that depth. *)

val over_max_boxes : unit -> bool
(** [pp_over_max_boxes] on the standard formatter. *)

val pp_open_tbox : formatter -> unit -> unit
(** Opens a box that has tab stops. *)

val open_tbox : unit -> unit
(** [pp_open_tbox] on the standard formatter. *)

val pp_close_tbox : formatter -> unit -> unit
(** Closes the innermost box that has tab stops. *)

val close_tbox : unit -> unit
(** [pp_close_tbox] on the standard formatter. *)

val pp_set_tab : formatter -> unit -> unit
(** Puts a tab stop at the current column. *)

val set_tab : unit -> unit
(** [pp_set_tab] on the standard formatter. *)

val pp_print_tab : formatter -> unit -> unit
(** Moves to the next tab stop, or else to the first one on a new line. *)

val print_tab : unit -> unit
(** [pp_print_tab] on the standard formatter. *)

val pp_print_tbreak : formatter -> int -> int -> unit
(** Moves some spaces past the next tab stop, or else an offset past the first on a new line. *)

val print_tbreak : int -> int -> unit
(** [pp_print_tbreak] on the standard formatter. *)

val pp_set_ellipsis_text : formatter -> string -> unit
(** Sets what is printed for boxes nested too deep. *)

val set_ellipsis_text : string -> unit
(** [pp_set_ellipsis_text] on the standard formatter. *)

val pp_get_ellipsis_text : formatter -> unit -> string
(** What is printed for boxes nested too deep. *)

val get_ellipsis_text : unit -> string
(** [pp_get_ellipsis_text] on the standard formatter. *)

type stag = ..
(** A label on a stretch of text, such as a colour. *)

type tag = string
(** The name in a tag of a format string. *)

type stag += String_tag of tag
(** The tag that a format string opens. *)

val pp_open_stag : formatter -> stag -> unit
(** Starts a tagged stretch of text. *)

val open_stag : stag -> unit
(** [pp_open_stag] on the standard formatter. *)

val pp_close_stag : formatter -> unit -> unit
(** Ends the innermost tagged stretch. *)

val close_stag : unit -> unit
(** [pp_close_stag] on the standard formatter. *)

val pp_set_tags : formatter -> bool -> unit
(** Turns both the printing and the marking of tags on or off. *)

val set_tags : bool -> unit
(** [pp_set_tags] on the standard formatter. *)

val pp_set_print_tags : formatter -> bool -> unit
(** Sets whether tags call their printing functions, whose text takes room. *)

val set_print_tags : bool -> unit
(** [pp_set_print_tags] on the standard formatter. *)

val pp_set_mark_tags : formatter -> bool -> unit
(** Sets whether tags write their marks, which take no room. *)

val set_mark_tags : bool -> unit
(** [pp_set_mark_tags] on the standard formatter. *)

val pp_get_print_tags : formatter -> unit -> bool
(** Whether tags call their printing functions. *)

val get_print_tags : unit -> bool
(** [pp_get_print_tags] on the standard formatter. *)

val pp_get_mark_tags : formatter -> unit -> bool
(** Whether tags write their marks. *)

val get_mark_tags : unit -> bool
(** [pp_get_mark_tags] on the standard formatter. *)

val pp_set_formatter_out_channel : formatter -> out_channel -> unit
(** Sends the output to a channel. *)

val set_formatter_out_channel : out_channel -> unit
(** [pp_set_formatter_out_channel] on the standard formatter. *)

val pp_set_formatter_output_functions :
  formatter -> (string -> int -> int -> unit) -> (unit -> unit) -> unit
(** Sets the functions that write part of a string and that flush. *)

val set_formatter_output_functions : (string -> int -> int -> unit) -> (unit -> unit) -> unit
(** [pp_set_formatter_output_functions] on the standard formatter. *)

val pp_get_formatter_output_functions :
  formatter -> unit -> (string -> int -> int -> unit) * (unit -> unit)
(** The functions that write part of a string and that flush. *)

val get_formatter_output_functions : unit -> (string -> int -> int -> unit) * (unit -> unit)
(** [pp_get_formatter_output_functions] on the standard formatter. *)

type formatter_out_functions = {
  out_string : string -> int -> int -> unit;
  out_flush : unit -> unit;
  out_newline : unit -> unit;
  out_spaces : int -> unit;
  out_indent : int -> unit;
}
(** How each kind of output is written. *)

val pp_set_formatter_out_functions : formatter -> formatter_out_functions -> unit
(** Sets how each kind of output is written. *)

val set_formatter_out_functions : formatter_out_functions -> unit
(** [pp_set_formatter_out_functions] on the standard formatter. *)

val pp_get_formatter_out_functions : formatter -> unit -> formatter_out_functions
(** How each kind of output is written. *)

val get_formatter_out_functions : unit -> formatter_out_functions
(** [pp_get_formatter_out_functions] on the standard formatter. *)

type formatter_stag_functions = {
  mark_open_stag : stag -> string;
  mark_close_stag : stag -> string;
  print_open_stag : stag -> unit;
  print_close_stag : stag -> unit;
}
(** What happens at each end of a tagged stretch. *)

val pp_set_formatter_stag_functions : formatter -> formatter_stag_functions -> unit
(** Sets what tags do. *)

val set_formatter_stag_functions : formatter_stag_functions -> unit
(** [pp_set_formatter_stag_functions] on the standard formatter. *)

val pp_get_formatter_stag_functions : formatter -> unit -> formatter_stag_functions
(** What tags do. *)

val get_formatter_stag_functions : unit -> formatter_stag_functions
(** [pp_get_formatter_stag_functions] on the standard formatter. *)

val formatter_of_out_channel : out_channel -> formatter
(** A new formatter that writes to a channel. *)

val std_formatter : formatter
(** The formatter of standard output. *)

val get_std_formatter : unit -> formatter
(** Gives [std_formatter]. *)

val err_formatter : formatter
(** The formatter of standard error. *)

val get_err_formatter : unit -> formatter
(** Gives [err_formatter]. *)

val formatter_of_buffer : Buffer.t -> formatter
(** A new formatter that adds to a buffer. Flush it before reading the buffer. *)

val stdbuf : Buffer.t
(** The buffer behind [str_formatter]. *)

val get_stdbuf : unit -> Buffer.t
(** Gives [stdbuf]. *)

val str_formatter : formatter
(** A formatter that adds to [stdbuf]. *)

val get_str_formatter : unit -> formatter
(** Gives [str_formatter]. *)

val flush_str_formatter : unit -> string
(** Takes all that was printed on [str_formatter], leaving it empty. *)

val make_formatter : (string -> int -> int -> unit) -> (unit -> unit) -> formatter
(** A new formatter, from functions that write part of a string and that flush. *)

val formatter_of_out_functions : formatter_out_functions -> formatter
(** A new formatter, from a function for each kind of output. *)

type symbolic_output_item =
  | Output_flush
  | Output_newline
  | Output_string of string
  | Output_spaces of int
  | Output_indent of int
(** One call of an output function, as data. *)

type symbolic_output_buffer
(** A record of calls of output functions. *)

val make_symbolic_output_buffer : unit -> symbolic_output_buffer
(** A new, empty record. *)

val clear_symbolic_output_buffer : symbolic_output_buffer -> unit
(** Empties a record. *)

val get_symbolic_output_buffer : symbolic_output_buffer -> symbolic_output_item list
(** The items recorded, oldest first. *)

val flush_symbolic_output_buffer : symbolic_output_buffer -> symbolic_output_item list
(** Takes the items recorded, leaving none. *)

val add_symbolic_output_item : symbolic_output_buffer -> symbolic_output_item -> unit
(** Records one more item. *)

val formatter_of_symbolic_output_buffer : symbolic_output_buffer -> formatter
(** A new formatter that records its output as items. *)

val pp_print_iter :
  ?pp_sep:(formatter -> unit -> unit) ->
  (('a -> unit) -> 'b -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'b -> unit
(** Prints what an iterator visits, with [pp_sep] (a cut by default) in between. *)

val pp_print_list :
  ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a list -> unit
(** Prints the elements of a list, with [pp_sep] (a cut by default) in between. *)

val pp_print_array :
  ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a array -> unit
(** Prints the elements of an array, with [pp_sep] (a cut by default) in between. *)

val pp_print_seq :
  ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a Seq.t -> unit
(** Prints the elements of a sequence, with [pp_sep] (a cut by default) in between. *)

val pp_print_text : formatter -> string -> unit
(** Prints prose: each space may end the line, and each newline does. *)

val pp_print_option :
  ?none:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a option -> unit
(** Prints the contents of [Some], or calls [none], which by default prints nothing. *)

val pp_print_result :
  ok:(formatter -> 'a -> unit) ->
  error:(formatter -> 'e -> unit) -> formatter -> ('a, 'e) result -> unit
(** Prints the contents of a result with the printer for its case. *)

val pp_print_either :
  left:(formatter -> 'a -> unit) ->
  right:(formatter -> 'b -> unit) -> formatter -> ('a, 'b) Either.t -> unit
(** Prints the contents of an [Either.t] with the printer for its side. *)

val fprintf : formatter -> ('a, formatter, unit) format -> 'a
(** As [Printf.fprintf], where an [@] in the format opens or closes a box, or gives a hint. *)

val printf : ('a, formatter, unit) format -> 'a
(** [fprintf] on the standard formatter. End with [@.] to write the text out. *)

val eprintf : ('a, formatter, unit) format -> 'a
(** [fprintf] on the formatter of standard error. *)

val sprintf : ('a, unit, string) format -> 'a
(** Lays out its arguments as a string. With [%a], use [asprintf]. *)

val asprintf : ('a, formatter, unit, string) format4 -> 'a
(** Lays out its arguments as a string, taking the same printers for [%a] as [fprintf]. *)

val dprintf : ('a, formatter, unit, formatter -> unit) format4 -> 'a
(** Takes its arguments now and its formatter later, which suits [%t]. *)

val ifprintf : formatter -> ('a, formatter, unit) format -> 'a
(** Takes the same arguments as [fprintf], and prints nothing. *)

val kfprintf : (formatter -> 'a) -> formatter -> ('b, formatter, unit, 'a) format4 -> 'b
(** Prints as [fprintf] does, then calls a function on the formatter. *)

val kdprintf : ((formatter -> unit) -> 'a) -> ('b, formatter, unit, 'a) format4 -> 'b
(** Calls a function on what [dprintf] would give. *)

val ikfprintf : (formatter -> 'a) -> formatter -> ('b, formatter, unit, 'a) format4 -> 'b
(** Takes the same arguments as [kfprintf], and calls the function without printing. *)

val ksprintf : (string -> 'a) -> ('b, unit, string, 'a) format4 -> 'b
(** Calls a function on what [sprintf] would give. *)

val kasprintf : (string -> 'a) -> ('b, formatter, unit, 'a) format4 -> 'b
(** Calls a function on what [asprintf] would give. *)
