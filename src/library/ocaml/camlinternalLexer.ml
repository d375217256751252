(* The layout of each array is described in src/generate/lexer, which writes them. *)
type tables = { classes : int array; rows : int array; program : int array }

let table length text =
  let numbers = Array.make length 0 in
  let rec read offset index number =
    if offset < String.length text then
      match text.[offset] with
      | ' ' -> numbers.(index) <- number; read (offset + 1) (index + 1) 0
      | '*' -> read (offset + 1) (index + number) 0
      | digit -> read (offset + 1) index (10 * number + Char.code digit - Char.code '0')
  in
  read 0 0 0;
  numbers

let tables classes rows program = { classes; rows; program }
let end_of_input = 256

let start (lexbuf : Lexing.lexbuf) =
  lexbuf.lex_start_pos <- lexbuf.lex_curr_pos;
  lexbuf.lex_last_pos <- lexbuf.lex_curr_pos;
  lexbuf.lex_last_action <- -1

(* Goes back to the end of the longest match. *)
let conclude (lexbuf : Lexing.lexbuf) =
  lexbuf.lex_curr_pos <- lexbuf.lex_last_pos;
  if lexbuf.lex_last_action < 0 then failwith "lexing: empty token";
  let previous = lexbuf.lex_curr_p in
  if previous != Lexing.dummy_pos then begin
    lexbuf.lex_start_p <- previous;
    lexbuf.lex_curr_p <- { previous with pos_cnum = lexbuf.lex_abs_pos + lexbuf.lex_curr_pos }
  end;
  lexbuf.lex_last_action

(* Gives the case that matches, or if the buffer runs out first, the negated state. *)
let rec advance classes rows (lexbuf : Lexing.lexbuf) state offset =
  if rows.(state) > 0 then begin
    lexbuf.lex_last_pos <- offset;
    lexbuf.lex_last_action <- rows.(state) - 1
  end;
  if rows.(state + 1) = 0 then conclude lexbuf
  else if offset < lexbuf.lex_buffer_len then
    let byte = Char.code (Bytes.get lexbuf.lex_buffer offset) in
    advance classes rows lexbuf rows.(state + 2 + classes.(byte)) (offset + 1)
  else if lexbuf.lex_eof_reached then begin
    let next = rows.(state + 2 + classes.(end_of_input)) in
    (* Once the end has been read, a terminal may have more to give. *)
    if next > 0 then lexbuf.lex_eof_reached <- false;
    advance classes rows lexbuf next offset
  end else begin
    lexbuf.lex_curr_pos <- offset;
    -state
  end

let rec resume tables state (lexbuf : Lexing.lexbuf) =
  let case = advance tables.classes tables.rows lexbuf state lexbuf.lex_curr_pos in
  if case >= 0 then case
  else begin
    lexbuf.refill_buff lexbuf;
    resume tables (-case) lexbuf
  end

let scan tables state lexbuf =
  start lexbuf;
  resume tables state lexbuf

let scan_with refill tables state lexbuf continue =
  let rec from state (lexbuf : Lexing.lexbuf) =
    let case = advance tables.classes tables.rows lexbuf state lexbuf.lex_curr_pos in
    if case >= 0 then continue lexbuf case
    else refill (fun lexbuf -> lexbuf.Lexing.refill_buff lexbuf; from (-case) lexbuf) lexbuf
  in
  start lexbuf;
  from state lexbuf

let in_buffer (lexbuf : Lexing.lexbuf) offset =
  if offset >= 0 then lexbuf.lex_start_pos + offset else lexbuf.lex_curr_pos + offset + 1

let text lexbuf first last =
  Lexing.sub_lexeme lexbuf (in_buffer lexbuf first) (in_buffer lexbuf last)

let char lexbuf first (_ : int) = Lexing.sub_lexeme_char lexbuf (in_buffer lexbuf first)

(* Backtracking, but no fork is tried twice at one offset, so the time is linear. *)
let search { classes; program; rows = _ } first count (lexbuf : Lexing.lexbuf) =
  let length = lexbuf.lex_curr_pos - lexbuf.lex_start_pos in
  let marks = Array.make (2 * count) (-1) and tried = Hashtbl.create 16 in
  let rec matches place offset =
    let operand = program.((3 * place) + 1) and next = program.((3 * place) + 2) in
    match program.(3 * place) with
    | 0 (* read *) ->
      let byte =
        if offset = length then end_of_input else Char.code (Lexing.lexeme_char lexbuf offset)
      in
      program.(operand + classes.(byte)) = 1 && matches next (Int.min (offset + 1) length)
    | 1 (* fork *) ->
      let key = (place * (length + 1)) + offset in
      (not (Hashtbl.mem tried key))
      && (Hashtbl.add tried key (); matches operand offset || matches next offset)
    | 2 (* mark *) ->
      let earlier = marks.(operand) in
      marks.(operand) <- offset;
      matches next offset || (marks.(operand) <- earlier; false)
    | _ (* accept *) -> offset = length
  in
  ignore (matches first 0);
  marks

let marked read (lexbuf : Lexing.lexbuf) (marks : int array) number =
  read lexbuf marks.(2 * number) marks.((2 * number) + 1)

let marked_opt read lexbuf marks number =
  if marks.(2 * number) < 0 then None else Some (marked read lexbuf marks number)
