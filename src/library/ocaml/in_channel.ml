type t = in_channel

type open_flag = Stdlib.open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl
  | Open_binary | Open_text | Open_nonblock

external isatty : t -> bool = "mutop_channel_is_terminal"

let stdin = Stdlib.stdin
let open_bin = open_in_bin
let open_text = open_in
let open_gen = open_in_gen
let close = close_in
let close_noerr = close_in_noerr

let using channel work =
  Fun.protect ~finally:(fun () -> close_noerr channel) (fun () -> work channel)

let with_open_bin path work = using (open_bin path) work
let with_open_text path work = using (open_text path) work
let with_open_gen flags permissions path work = using (open_gen flags permissions path) work
let unless_ended read source = try Some (read source) with End_of_file -> None
let input_char channel = unless_ended Stdlib.input_char channel
let input_byte channel = unless_ended Stdlib.input_byte channel
let input_line channel = unless_ended Stdlib.input_line channel
let really_input_string channel count = unless_ended (Stdlib.really_input_string channel) count

let really_input channel buffer start count =
  unless_ended (Stdlib.really_input channel buffer start) count

let input = Stdlib.input

let input_all channel =
  let contents = Buffer.create 4096 in
  let rec read_on () =
    Buffer.add_channel contents channel 4096;
    read_on ()
  in
  try read_on () with End_of_file -> Buffer.contents contents

let rec fold_lines f state channel =
  match input_line channel with Some line -> fold_lines f (f state line) channel | None -> state

let input_lines channel = List.rev (fold_lines (fun earlier line -> line :: earlier) [] channel)
let seek = LargeFile.seek_in
let pos = LargeFile.pos_in
let length = LargeFile.in_channel_length
let set_binary_mode = set_binary_mode_in
let is_binary_mode _ = true
