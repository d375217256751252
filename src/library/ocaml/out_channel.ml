type t = out_channel

type open_flag = Stdlib.open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl
  | Open_binary | Open_text | Open_nonblock

external set_buffered : t -> bool -> unit = "mutop_channel_set_buffered"
external is_buffered : t -> bool = "mutop_channel_is_buffered"
external isatty : t -> bool = "mutop_channel_is_terminal"

let stdout = Stdlib.stdout
let stderr = Stdlib.stderr
let open_bin = open_out_bin
let open_text = open_out
let open_gen = open_out_gen
let close = close_out
let close_noerr = close_out_noerr

let using channel work =
  Fun.protect ~finally:(fun () -> close_noerr channel) (fun () -> work channel)

let with_open_bin path work = using (open_bin path) work
let with_open_text path work = using (open_text path) work
let with_open_gen flags permissions path work = using (open_gen flags permissions path) work
let output_char = Stdlib.output_char
let output_byte = Stdlib.output_byte
let output_string = Stdlib.output_string
let output_bytes = Stdlib.output_bytes
let output = Stdlib.output
let output_substring = Stdlib.output_substring
let flush = Stdlib.flush
let flush_all = Stdlib.flush_all
let seek = LargeFile.seek_out
let pos = LargeFile.pos_out
let length = LargeFile.out_channel_length
let set_binary_mode = set_binary_mode_out
let is_binary_mode _ = true
