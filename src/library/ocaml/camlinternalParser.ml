(* The layout of the tables is described in src/generate/parser/table.rs. Values are kept in one
   typed column for each symbol, so that no cast is needed. *)

type recovery = Yacc of (string -> unit) | Legacy | Simplified

type 'token tables = {
  rows : int array;
  productions : int array;
  names : string array Lazy.t;
  number : 'token -> int;
}

type 'a column = { mutable cells : 'a array }

type stack = {
  states : int column;
  starts : Lexing.position column;
  ends : Lexing.position column;
  (* While a production is reduced, this is the height just under its first symbol. *)
  mutable top : int;
}

let tables ~rows ~productions ~names number =
  { rows; productions; number; names = lazy (Array.of_list (String.split_on_char '\n' names)) }

let column () = { cells = [||] }

let store column height value =
  let old = column.cells in
  if height >= Array.length old then begin
    column.cells <- Array.make ((2 * height) + 16) value;
    Array.blit old 0 column.cells 0 (Array.length old)
  end;
  column.cells.(height) <- value

let get stack column index = column.cells.(stack.top + index)
let set stack column value = store column (stack.top + 1) value
let result column = column.cells.(1)
let start_of stack index = get stack stack.starts index
let end_of stack index = get stack stack.ends index
let offset (position : Lexing.position) = position.pos_cnum

let rec first_start (ranges : (Lexing.position * Lexing.position) list) otherwise =
  match ranges with
  | [] -> otherwise
  | (first, last) :: rest -> if first <> last then first else first_start rest otherwise

let current : (stack * int) option ref = ref None
let is_tracing = ref false

let push stack state first last =
  set stack stack.states state;
  set stack stack.starts first;
  set stack stack.ends last;
  stack.top <- stack.top + 1

let no_token = -1
let error_token = 1

let parse tables recovery error tokens reduce start lexer (lexbuf : Lexing.lexbuf) =
  let { rows; productions; _ } = tables in
  let stack = { states = column (); starts = column (); ends = column (); top = -1 } in
  let lookahead = column () and first = ref lexbuf.lex_curr_p and last = ref lexbuf.lex_curr_p in
  let is_yacc = match recovery with Yacc _ -> true | Legacy | Simplified -> false in
  (* How many tokens yacc must shift after an error, before it reports another. *)
  let owed = ref 0 in
  let state () = get stack stack.states 0 in
  let action state symbol = rows.(state + 2 + symbol) in
  let trace step symbol =
    if !is_tracing && is_yacc then
      prerr_endline (step ^ " " ^ (Lazy.force tables.names).(symbol))
  in
  let read () =
    let token = lexer lexbuf in
    store lookahead 0 token;
    first := lexbuf.lex_start_p;
    last := lexbuf.lex_curr_p;
    tables.number token
  in
  let rec run token =
    let state = state () in
    let token = if token = no_token && rows.(state + 1) = 1 then read () else token in
    if rows.(state) > 0 then reduce_by (rows.(state) - 1) token else act token
  and act token =
    match action (state ()) token with
    | 0 -> fail token
    | action when action land 1 = 0 -> reduce_by ((action / 2) - 1) token
    | action -> shift (action / 2) token
  and shift state token =
    trace "shift" token;
    if token <> error_token then set stack tokens lookahead.cells.(0);
    push stack state !first !last;
    if !owed > 0 then decr owed;
    match recovery with
    | Simplified when token = error_token ->
      if !owed > 0 then raise error;
      owed := 3;
      run error_token
    | Yacc _ | Legacy | Simplified -> run no_token
  and reduce_by production token =
    let head = productions.(2 * production) and length = productions.((2 * production) + 1) in
    (* Only the production that accepts has no head. *)
    if head > 0 then begin
      trace "reduce" head;
      stack.top <- stack.top - length;
      let last = end_of stack length in
      let first = if length = 0 then last else start_of stack 1 in
      if is_yacc then current := Some (stack, length);
      match reduce stack production with
      | () ->
        push stack (action (state ()) head) first last;
        run token
      | exception raised when is_yacc && raised == error ->
        if length > 0 then stack.top <- stack.top + 1;
        recover token
    end
  and fail token =
    match recovery with
    | Yacc report ->
      trace "error at" token;
      if !owed = 0 then report "syntax error";
      recover token
    | _ when token <> error_token -> act error_token
    | Legacy when stack.top > 0 -> stack.top <- stack.top - 1; act token
    | Legacy | Simplified -> raise error
  (* Pops to a state that shifts [error]. Until a token is shifted after that, each is dropped. *)
  and recover token =
    if !owed = 3 then
      if token <> no_token && (Lazy.force tables.names).(token) = "EOF" then raise error
      else run no_token
    else
      let action = action (state ()) error_token in
      if action land 1 = 1 then begin
        trace "shift" error_token;
        owed := 3;
        push stack (action / 2) !first !last;
        run token
      end
      else if stack.top = 0 then raise error
      else (stack.top <- stack.top - 1; recover token)
  in
  push stack start !first !last;
  let outer = !current in
  match run no_token with
  | () -> current := outer
  | exception failure -> current := outer; raise failure
