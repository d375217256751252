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

(* The rest serves code that the real ocamlyacc wrote. *)

type parser_env = {
  stack : CamlinternalParser.stack;
  values : Obj.t CamlinternalParser.column;
  length : int;
}

type parse_tables = {
  actions : (parser_env -> Obj.t) array;
  transl_const : int array;
  transl_block : int array;
  lhs : string;
  len : string;
  defred : string;
  dgoto : string;
  sindex : string;
  rindex : string;
  gindex : string;
  tablesize : int;
  table : string;
  check : string;
  error_function : string -> unit;
  names_const : string;
  names_block : string;
}

exception YYexit of Obj.t

let peek_val env index = Obj.obj (CamlinternalParser.get env.stack env.values (env.length - index))

(* The terminals of such tables are [EOF], then one for each start symbol, [error] at 256, and the
   rest. This swaps two of them, since the engine wants [error] at 1. *)
let swap_error = function 1 -> 256 | 256 -> 1 | code -> code

(* The engine is given the payload of each token, so its number is kept aside. *)
let last_terminal = ref 0

(* The same automaton in the engine's layout. The rows of [table] are laid over each other, and each
   owns the entries that [check] says it does. *)
let unpack tables =
  let entry text index = String.get_int16_le text (2 * index)
  and count text = String.length text / 2 in
  let lookup bases row key =
    let index = entry bases row + key in
    let is_owned = entry bases row <> 0 && index >= 0 && index <= tables.tablesize in
    if is_owned && entry tables.check index = key then Some (entry tables.table index) else None
  in
  let terminals =
    1 + Array.fold_left max 256 (Array.append tables.transl_const tables.transl_block)
  in
  let width = 2 + terminals + count tables.dgoto in
  let cell state column =
    let default = entry tables.defred state and symbol = column - 2 in
    if column = 0 then if default = 0 then 0 else default + 1
    else if column = 1 then Bool.to_int (default = 0)
    else if symbol >= terminals then
      let head = symbol - terminals in
      width * Option.value (lookup tables.gindex head state) ~default:(entry tables.dgoto head)
    else
      let code = swap_error symbol in
      match (lookup tables.sindex state code, lookup tables.rindex state code) with
      | Some target, _ -> (2 * width * target) + 1
      | None, Some production -> (2 * production) + 2
      | None, None -> 0
  in
  let shape index =
    if index mod 2 = 0 then terminals + entry tables.lhs (index / 2)
    else entry tables.len (index / 2)
  in
  let names = List.init width (fun symbol -> if symbol = 0 then "EOF" else string_of_int symbol) in
  ( CamlinternalParser.tables (fun (_ : Obj.t) -> !last_terminal) ~names:(String.concat "\n" names)
      ~rows:(Array.init (width * count tables.defred)
        (fun index -> cell (index / width) (index mod width)))
      ~productions:(Array.init (2 * count tables.lhs) shape),
    fun start -> width * Option.get (lookup tables.sindex 0 start) )

let unpacked : (parse_tables * (Obj.t CamlinternalParser.tables * (int -> int))) list ref = ref []

let yyparse tables start lexer lexbuf =
  if not (List.mem_assq tables !unpacked) then unpacked := (tables, unpack tables) :: !unpacked;
  let automaton, state_after = List.assq tables !unpacked
  and values = CamlinternalParser.column () in
  let read lexbuf =
    let token = Obj.repr (lexer lexbuf) in
    if Obj.is_int token then (last_terminal := tables.transl_const.(Obj.obj token); token)
    else (last_terminal := tables.transl_block.(Obj.tag token); Obj.field token 0)
  in
  let reduce stack production =
    let length = String.get_int16_le tables.len (2 * production) in
    CamlinternalParser.set stack values (tables.actions.(production) { stack; values; length })
  in
  let recovery = CamlinternalParser.Yacc tables.error_function in
  (* Such a parser returns by raising, from the action of its start symbol. *)
  let parse = CamlinternalParser.parse automaton recovery Parse_error values reduce in
  match parse (state_after start) read lexbuf with
  | () -> raise Parse_error
  | exception YYexit value -> Obj.obj value
