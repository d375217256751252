type t = { mutable storage : bytes; mutable used : int; initial_size : int }

let create size =
  let initial_size = Int.max 1 (Int.min size Sys.max_string_length) in
  { storage = Bytes.create initial_size; used = 0; initial_size }

let outside start count length = start < 0 || count < 0 || start > length - count

(* Reading *)

let length buffer = buffer.used
let contents buffer = Bytes.sub_string buffer.storage 0 buffer.used
let to_bytes buffer = Bytes.sub buffer.storage 0 buffer.used
let output_buffer channel buffer = output channel buffer.storage 0 buffer.used

let sub buffer start count =
  if outside start count buffer.used then invalid_arg "Buffer.sub";
  Bytes.sub_string buffer.storage start count

let blit buffer start target at count =
  if outside start count buffer.used || outside at count (Bytes.length target) then
    invalid_arg "Buffer.blit";
  Bytes.unsafe_blit buffer.storage start target at count

let nth buffer i =
  if i < 0 || i >= buffer.used then invalid_arg "Buffer.nth" else Bytes.get buffer.storage i

let to_seqi buffer =
  let rec from i () =
    if i < buffer.used then Seq.Cons ((i, nth buffer i), from (i + 1)) else Seq.Nil
  in
  from 0

let to_seq buffer = Seq.map snd (to_seqi buffer)

(* Shrinking *)

let clear buffer = buffer.used <- 0

let reset buffer =
  buffer.used <- 0;
  buffer.storage <- Bytes.create buffer.initial_size

let truncate buffer count =
  if count < 0 || count > buffer.used then invalid_arg "Buffer.truncate" else buffer.used <- count

(* Growing *)

let grow buffer extra =
  let needed = buffer.used + extra and doubled = 2 * Bytes.length buffer.storage in
  if needed < 0 || needed > Sys.max_string_length then failwith "Buffer.add: cannot grow buffer";
  let storage = Bytes.create (if needed > doubled then needed else doubled) in
  Bytes.unsafe_blit buffer.storage 0 storage 0 buffer.used;
  buffer.storage <- storage

(* Lengthens the buffer by [count] bytes, and answers where they start. *)
let claim buffer count =
  let start = buffer.used in
  if count > Bytes.length buffer.storage - start then grow buffer count;
  buffer.used <- start + count;
  start

let add_char buffer c =
  let at = buffer.used in
  if at = Bytes.length buffer.storage then grow buffer 1;
  Bytes.unsafe_set buffer.storage at c;
  buffer.used <- at + 1

let add_string buffer text =
  let at = claim buffer (String.length text) in
  String.unsafe_blit text 0 buffer.storage at (String.length text)

let add_substring buffer text start count =
  if outside start count (String.length text) then invalid_arg "Buffer.add_substring";
  let at = claim buffer count in
  String.unsafe_blit text start buffer.storage at count

let add_subbytes buffer source start count =
  if outside start count (Bytes.length source) then invalid_arg "Buffer.add_subbytes";
  add_substring buffer (Bytes.unsafe_to_string source) start count

let add_bytes buffer source = add_string buffer (Bytes.unsafe_to_string source)
let add_buffer buffer source = add_subbytes buffer source.storage 0 source.used
let add_seq buffer seq = Seq.iter (add_char buffer) seq

let of_seq seq =
  let buffer = create 32 in
  add_seq buffer seq;
  buffer

let add_channel buffer channel count =
  if count < 0 || count > Sys.max_string_length then invalid_arg "Buffer.add_channel";
  if count > Bytes.length buffer.storage - buffer.used then grow buffer count;
  let stop = buffer.used + count in
  while buffer.used < stop do
    match input channel buffer.storage buffer.used (stop - buffer.used) with
    | 0 -> raise End_of_file
    | read -> buffer.used <- buffer.used + read
  done

let add_substitute buffer lookup text =
  let stop = String.length text in
  let rec end_of_name i =
    match if i < stop then text.[i] else ' ' with
    | 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' -> end_of_name (i + 1)
    | _ -> i
  in
  let rec closer opening closing depth i =
    if i = stop then None
    else if text.[i] = opening then closer opening closing (depth + 1) (i + 1)
    else if text.[i] <> closing then closer opening closing depth (i + 1)
    else if depth = 0 then Some i
    else closer opening closing (depth - 1) (i + 1)
  in
  (* The variable that starts at [i], and where the text goes on. *)
  let variable i =
    let bracketed opening closing =
      closer opening closing 0 (i + 1)
      |> Option.map (fun last -> (String.sub text (i + 1) (last - i - 1), last + 1))
    in
    match if i < stop then text.[i] else ' ' with
    | '(' -> bracketed '(' ')'
    | '{' -> bracketed '{' '}'
    | _ ->
      let next = end_of_name i in
      if next = i then None else Some (String.sub text i (next - i), next)
  in
  let rec from i =
    if i < stop then
      match text.[i] with
      | '\\' when i + 1 < stop && text.[i + 1] = '$' -> add_char buffer '$'; from (i + 2)
      | '$' -> (
        match variable (i + 1) with
        | Some (name, next) -> add_string buffer (lookup name); from next
        | None -> add_char buffer '$'; from (i + 1))
      | c -> add_char buffer c; from (i + 1)
  in
  from 0

(* Encodings *)

let add_encoded size set buffer value =
  let at = claim buffer size in
  ignore (set buffer.storage at value)

let add_utf_8_uchar buffer u =
  add_encoded (Uchar.utf_8_byte_length u) Bytes.set_utf_8_uchar buffer u

let add_utf_16le_uchar buffer u =
  add_encoded (Uchar.utf_16_byte_length u) Bytes.set_utf_16le_uchar buffer u

let add_utf_16be_uchar buffer u =
  add_encoded (Uchar.utf_16_byte_length u) Bytes.set_utf_16be_uchar buffer u

let add_uint8 buffer n = add_encoded 1 Bytes.set_uint8 buffer n
let add_int8 buffer n = add_encoded 1 Bytes.set_int8 buffer n
let add_uint16_ne buffer n = add_encoded 2 Bytes.set_uint16_ne buffer n
let add_uint16_be buffer n = add_encoded 2 Bytes.set_uint16_be buffer n
let add_uint16_le buffer n = add_encoded 2 Bytes.set_uint16_le buffer n
let add_int16_ne buffer n = add_encoded 2 Bytes.set_int16_ne buffer n
let add_int16_be buffer n = add_encoded 2 Bytes.set_int16_be buffer n
let add_int16_le buffer n = add_encoded 2 Bytes.set_int16_le buffer n
let add_int32_ne buffer n = add_encoded 4 Bytes.set_int32_ne buffer n
let add_int32_be buffer n = add_encoded 4 Bytes.set_int32_be buffer n
let add_int32_le buffer n = add_encoded 4 Bytes.set_int32_le buffer n
let add_int64_ne buffer n = add_encoded 8 Bytes.set_int64_ne buffer n
let add_int64_be buffer n = add_encoded 8 Bytes.set_int64_be buffer n
let add_int64_le buffer n = add_encoded 8 Bytes.set_int64_le buffer n
