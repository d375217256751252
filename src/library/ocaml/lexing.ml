type position = { pos_fname : string; pos_lnum : int; pos_bol : int; pos_cnum : int }

let dummy_pos = { pos_fname = ""; pos_lnum = 0; pos_bol = 0; pos_cnum = -1 }

type lexbuf = {
  refill_buff : lexbuf -> unit;
  mutable lex_buffer : bytes;
  mutable lex_buffer_len : int;
  mutable lex_abs_pos : int;
  mutable lex_start_pos : int;
  mutable lex_curr_pos : int;
  mutable lex_last_pos : int;
  mutable lex_last_action : int;
  mutable lex_eof_reached : bool;
  mutable lex_mem : int array;
  mutable lex_start_p : position;
  mutable lex_curr_p : position;
}

let first_position = { pos_fname = ""; pos_lnum = 1; pos_bol = 0; pos_cnum = 0 }

let create with_positions refill_buff lex_buffer lex_buffer_len lex_eof_reached =
  let position = if with_positions then first_position else dummy_pos in
  { refill_buff; lex_buffer; lex_buffer_len; lex_eof_reached;
    lex_abs_pos = 0; lex_start_pos = 0; lex_curr_pos = 0; lex_last_pos = 0; lex_last_action = 0;
    lex_mem = [||]; lex_start_p = position; lex_curr_p = position }

(* Drops what comes before the current lexeme, and grows the buffer if that is not enough. *)
let make_room lexbuf count =
  let dropped = lexbuf.lex_start_pos and old = lexbuf.lex_buffer in
  let kept = lexbuf.lex_buffer_len - dropped in
  if kept + count > Bytes.length old then lexbuf.lex_buffer <- Bytes.create (2 * (kept + count));
  Bytes.blit old dropped lexbuf.lex_buffer 0 kept;
  lexbuf.lex_buffer_len <- kept;
  lexbuf.lex_abs_pos <- lexbuf.lex_abs_pos + dropped;
  lexbuf.lex_start_pos <- 0;
  lexbuf.lex_curr_pos <- lexbuf.lex_curr_pos - dropped;
  lexbuf.lex_last_pos <- lexbuf.lex_last_pos - dropped;
  Array.map_inplace (fun index -> if index >= 0 then index - dropped else index) lexbuf.lex_mem

let from_function ?(with_positions = true) read =
  let block = Bytes.create 512 in
  let refill lexbuf =
    let count = read block (Bytes.length block) in
    if count <= 0 then lexbuf.lex_eof_reached <- true
    else begin
      if lexbuf.lex_buffer_len + count > Bytes.length lexbuf.lex_buffer then make_room lexbuf count;
      Bytes.blit block 0 lexbuf.lex_buffer lexbuf.lex_buffer_len count;
      lexbuf.lex_buffer_len <- lexbuf.lex_buffer_len + count
    end
  in
  create with_positions refill (Bytes.create 1024) 0 false

let from_channel ?with_positions channel =
  from_function ?with_positions (fun block count -> input channel block 0 count)

let from_string ?(with_positions = true) text =
  let refill lexbuf = lexbuf.lex_eof_reached <- true in
  create with_positions refill (Bytes.of_string text) (String.length text) true

let set_position lexbuf position =
  lexbuf.lex_curr_p <- { position with pos_fname = lexbuf.lex_curr_p.pos_fname };
  lexbuf.lex_abs_pos <- position.pos_cnum

let set_filename lexbuf pos_fname = lexbuf.lex_curr_p <- { lexbuf.lex_curr_p with pos_fname }
let with_positions lexbuf = lexbuf.lex_curr_p != dummy_pos
let sub_lexeme lexbuf first last = Bytes.sub_string lexbuf.lex_buffer first (last - first)
let sub_lexeme_opt lexbuf first last =
  if first < 0 then None else Some (sub_lexeme lexbuf first last)
let sub_lexeme_char lexbuf index = Bytes.get lexbuf.lex_buffer index
let sub_lexeme_char_opt lexbuf index =
  if index < 0 then None else Some (sub_lexeme_char lexbuf index)
let lexeme lexbuf = sub_lexeme lexbuf lexbuf.lex_start_pos lexbuf.lex_curr_pos
let lexeme_char lexbuf index = sub_lexeme_char lexbuf (lexbuf.lex_start_pos + index)
let lexeme_start lexbuf = lexbuf.lex_start_p.pos_cnum
let lexeme_end lexbuf = lexbuf.lex_curr_p.pos_cnum
let lexeme_start_p lexbuf = lexbuf.lex_start_p
let lexeme_end_p lexbuf = lexbuf.lex_curr_p

let new_line lexbuf =
  let here = lexbuf.lex_curr_p in
  if here != dummy_pos then
    lexbuf.lex_curr_p <- { here with pos_lnum = here.pos_lnum + 1; pos_bol = here.pos_cnum }

let flush_input lexbuf =
  let here = lexbuf.lex_curr_p in
  if here != dummy_pos then lexbuf.lex_curr_p <- { first_position with pos_fname = here.pos_fname };
  lexbuf.lex_curr_pos <- 0;
  lexbuf.lex_abs_pos <- 0;
  lexbuf.lex_buffer_len <- 0

type lex_tables = {
  lex_base : string;
  lex_backtrk : string;
  lex_default : string;
  lex_trans : string;
  lex_check : string;
  lex_base_code : string;
  lex_backtrk_code : string;
  lex_default_code : string;
  lex_trans_code : string;
  lex_check_code : string;
  lex_code : string;
}

external run : lex_tables -> int -> lexbuf -> int = "caml_lex_engine"
external run_with_cells : lex_tables -> int -> lexbuf -> int = "caml_new_lex_engine"

let placed lexbuf case =
  if case >= 0 && with_positions lexbuf then begin
    lexbuf.lex_start_p <- lexbuf.lex_curr_p;
    lexbuf.lex_curr_p <-
      { lexbuf.lex_curr_p with pos_cnum = lexbuf.lex_abs_pos + lexbuf.lex_curr_pos }
  end;
  case

let engine tables state lexbuf = placed lexbuf (run tables state lexbuf)
let new_engine tables state lexbuf = placed lexbuf (run_with_cells tables state lexbuf)
