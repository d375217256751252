(** The run-time form of format strings, for the library's own use.

    The checker builds these values from literals, and primitives read them, both by the order of
    the constructors. It is the checker that ties a format's type to its elements. *)

type padty = Left | Right | Zeros

type int_conv =
  | Int_d | Int_pd | Int_sd | Int_i | Int_pi | Int_si | Int_x | Int_Cx | Int_X | Int_CX
  | Int_o | Int_Co | Int_u | Int_Cd | Int_Ci | Int_Cu

type float_flag_conv = Float_flag_ | Float_flag_p | Float_flag_s

type float_kind_conv =
  | Float_f | Float_e | Float_E | Float_g | Float_G | Float_F | Float_h | Float_H | Float_CF

type counter = Line_counter | Char_counter | Token_counter

type ('a, 'b) padding = No_padding | Lit_padding of padty * int | Arg_padding of padty

type ('a, 'b) precision = No_precision | Lit_precision of int | Arg_precision

type width = (unit, unit) padding

type digits = (unit, unit) precision

type formatting_lit =
  | Close_box
  | Close_tag
  | Break of string * int * int
  | FFlush
  | Force_newline
  | Flush_newline
  | Magic_size of string * int
  | Escaped_at
  | Escaped_percent
  | Scan_indic of char

type fmtty =
  | Char_ty of fmtty
  | String_ty of fmtty
  | Int_ty of fmtty
  | Int32_ty of fmtty
  | Nativeint_ty of fmtty
  | Int64_ty of fmtty
  | Float_ty of fmtty
  | Bool_ty of fmtty
  | Format_arg_ty of fmtty * fmtty
  | Format_subst_ty of fmtty * fmtty * fmtty
  | Alpha_ty of fmtty
  | Theta_ty of fmtty
  | Reader_ty of fmtty
  | Ignored_reader_ty of fmtty
  | End_of_fmtty

type ignored =
  | Ignored_char
  | Ignored_caml_char
  | Ignored_string of int option
  | Ignored_caml_string of int option
  | Ignored_int of int_conv * int option
  | Ignored_int32 of int_conv * int option
  | Ignored_nativeint of int_conv * int option
  | Ignored_int64 of int_conv * int option
  | Ignored_float of int option * int option
  | Ignored_bool of int option
  | Ignored_format_arg of int option * fmtty
  | Ignored_format_subst of int option * fmtty
  | Ignored_reader
  | Ignored_scan_char_set of int option * string
  | Ignored_scan_get_counter of counter
  | Ignored_scan_next_char

(** The last argument of each constructor is the rest of the format. No value is an [Invariant],
    which is there to make the parameters so. *)
type ('a, 'b, 'c, 'd, 'e, 'f) fmt =
  | Char of elements
  | Caml_char of elements
  | String of width * elements
  | Caml_string of width * elements
  | Int of int_conv * width * digits * elements
  | Int32 of int_conv * width * digits * elements
  | Nativeint of int_conv * width * digits * elements
  | Int64 of int_conv * width * digits * elements
  | Float of (float_flag_conv * float_kind_conv) * width * digits * elements
  | Bool of width * elements
  | Flush of elements
  | String_literal of string * elements
  | Char_literal of char * elements
  | Format_arg of int option * fmtty * elements
  | Format_subst of int option * fmtty * elements
  | Alpha of elements
  | Theta of elements
  | Formatting_lit of formatting_lit * elements
  | Formatting_gen of formatting_gen * elements
  | Reader of elements
  | Scan_char_set of int option * string * elements
  | Scan_get_counter of counter * elements
  | Scan_next_char of elements
  | Ignored_param of ignored * elements
  | Invariant of ('a * 'b * 'c * 'd * 'e * 'f) array
  | End_of_format

and elements = (unit, unit, unit, unit, unit, unit) fmt

and formatting_gen =
  | Open_tag of (unit, unit, unit, unit, unit, unit) format6
  | Open_box of (unit, unit, unit, unit, unit, unit) format6

and ('a, 'b, 'c, 'd, 'e, 'f) format6 = private Format of ('a, 'b, 'c, 'd, 'e, 'f) fmt * string

external string_of_format : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string = "mutop_format_text"
(** The text that a format was made from. *)

external concat :
  ('a, 'b, 'c, 'd, 'e, 'f) format6 ->
  ('f, 'b, 'c, 'e, 'g, 'h) format6 ->
  ('a, 'b, 'c, 'd, 'g, 'h) format6 = "mutop_format_concat"
(** One format after another. *)
