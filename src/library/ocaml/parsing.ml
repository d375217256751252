exception Parse_error

let in_action locate =
  match !CamlinternalParser.current with
  | Some (stack, length) -> locate stack length
  | None -> Lexing.dummy_pos

let rhs_start_pos index = in_action (fun stack _ -> CamlinternalParser.start_of stack index)
let rhs_end_pos index = in_action (fun stack _ -> CamlinternalParser.end_of stack index)
let symbol_end_pos () = in_action CamlinternalParser.end_of

let symbol_start_pos () =
  in_action (fun _ length ->
    let range index = (rhs_start_pos (index + 1), rhs_end_pos (index + 1)) in
    CamlinternalParser.first_start (List.init length range) (symbol_end_pos ()))

let symbol_start () = (symbol_start_pos ()).Lexing.pos_cnum
let symbol_end () = (symbol_end_pos ()).Lexing.pos_cnum
let rhs_start index = (rhs_start_pos index).Lexing.pos_cnum
let rhs_end index = (rhs_end_pos index).Lexing.pos_cnum
let clear_parser () = ()

let set_trace is_on =
  let was_on = !CamlinternalParser.is_tracing in
  CamlinternalParser.is_tracing := is_on;
  was_on

let parse_error (_ : string) = ()
