type t = string

external freeze : bytes -> string = "%identity"
external create : int -> bytes = "caml_create_bytes"
external store : bytes -> int -> char -> unit = "%bytes_unsafe_set"
external fill : bytes -> int -> int -> char -> unit = "caml_fill_bytes"
external sub : string -> int -> int -> string = "mutop_string_sub"
external concat : string -> string list -> string = "mutop_string_concat"
external escaped : string -> string = "mutop_string_escaped"

(* Building *)

let make n c =
  let result = create n in
  fill result 0 n c;
  freeze result

let init n f =
  let result = create n in
  for i = 0 to n - 1 do
    store result i (f i)
  done;
  freeze result

let empty = ""
let of_bytes buffer = Bytes.to_string buffer
let to_bytes text = Bytes.of_string text
let cat left right = left ^ right

let blit text start target at count =
  if count < 0 || start < 0 || start > length text - count || at < 0
  || at > Bytes.length target - count
  then invalid_arg "String.blit / Bytes.blit_string";
  unsafe_blit text start target at count

(* Comparing *)

let equal (a : t) b = a = b
let compare (a : t) b = Stdlib.compare a b
let hash (text : t) = Hashtbl.hash text
let seeded_hash seed (text : t) = Hashtbl.seeded_hash seed text
let starts_with ~prefix text = length prefix <= length text && sub text 0 (length prefix) = prefix

let ends_with ~suffix text =
  length suffix <= length text && sub text (length text - length suffix) (length suffix) = suffix

(* Searching. Both scans answer -1 when the character is absent. *)

let rec scan_right text i c =
  if i >= length text then -1 else if unsafe_get text i = c then i else scan_right text (i + 1) c

let rec scan_left text i c = if i < 0 || unsafe_get text i = c then i else scan_left text (i - 1) c
let both name = "String." ^ name ^ " / Bytes." ^ name

let right_from caller text i c =
  if i < 0 || i > length text then invalid_arg (both caller) else scan_right text i c

let left_from caller text i c =
  if i < -1 || i >= length text then invalid_arg (both caller) else scan_left text i c

let found i = if i < 0 then raise Not_found else i
let found_opt i = if i < 0 then None else Some i
let index text c = found (scan_right text 0 c)
let index_opt text c = found_opt (scan_right text 0 c)
let rindex text c = found (scan_left text (length text - 1) c)
let rindex_opt text c = found_opt (scan_left text (length text - 1) c)
let index_from text i c = found (right_from "index_from" text i c)
let index_from_opt text i c = found_opt (right_from "index_from_opt" text i c)
let rindex_from text i c = found (left_from "rindex_from" text i c)
let rindex_from_opt text i c = found_opt (left_from "rindex_from_opt" text i c)
let contains text c = scan_right text 0 c >= 0
let contains_from text i c = right_from "contains_from" text i c >= 0

let rcontains_from text i c =
  if i < 0 then invalid_arg (both "rcontains_from") else left_from "rcontains_from" text i c >= 0

let split_on_char separator text =
  let rec pieces_before stop later =
    let cut = scan_left text (stop - 1) separator in
    let pieces = sub text (cut + 1) (stop - cut - 1) :: later in
    if cut < 0 then pieces else pieces_before cut pieces
  in
  pieces_before (length text) []

(* Walking *)

let iter (f : _ -> unit) text =
  for i = 0 to length text - 1 do
    f (unsafe_get text i)
  done

let iteri (f : _ -> _ -> unit) text =
  for i = 0 to length text - 1 do
    f i (unsafe_get text i)
  done

let map f text = init (length text) (fun i -> f (unsafe_get text i))
let mapi f text = init (length text) (fun i -> f i (unsafe_get text i))

let fold_left f state text =
  let rec from i state =
    if i = length text then state else from (i + 1) (f state (unsafe_get text i))
  in
  from 0 state

let fold_right f text state =
  let rec from i state = if i < 0 then state else from (i - 1) (f (unsafe_get text i) state) in
  from (length text - 1) state

let exists holds text =
  let rec from i = i < length text && (holds (unsafe_get text i) || from (i + 1)) in
  from 0

let for_all holds text = not (exists (fun c -> not (holds c)) text)

(* Transforming *)

let is_blank = function ' ' | '\012' | '\n' | '\r' | '\t' -> true | _ -> false

let trim text =
  let start = ref 0 and stop = ref (length text) in
  while !start < !stop && is_blank (unsafe_get text !start) do incr start done;
  while !start < !stop && is_blank (unsafe_get text (!stop - 1)) do decr stop done;
  if !stop - !start = length text then text else sub text !start (!stop - !start)

let uppercase_ascii text = map Char.uppercase_ascii text
let lowercase_ascii text = map Char.lowercase_ascii text
let map_first f text = mapi (fun i c -> if i = 0 then f c else c) text
let capitalize_ascii text = map_first Char.uppercase_ascii text
let uncapitalize_ascii text = map_first Char.lowercase_ascii text

(* Sequences *)

let to_seq text = Seq.init (length text) (fun i -> unsafe_get text i)
let to_seqi text = Seq.init (length text) (fun i -> (i, unsafe_get text i))
let of_seq seq = Buffer.contents (Buffer.of_seq seq)

(* Binary integers *)

(* The [size] bytes from an index, as an unsigned number. *)
external read : string -> int -> size:int -> big_endian:bool -> int64 = "mutop_read_integer"

let get_uint8 text i = Char.code (get text i)
let get_int8 text i = (get_uint8 text i lsl 55) asr 55
let get_uint16_be text i = Int64.to_int (read text i ~size:2 ~big_endian:true)
let get_uint16_le text i = Int64.to_int (read text i ~size:2 ~big_endian:false)
let get_uint16_ne = if Sys.big_endian then get_uint16_be else get_uint16_le
let get_int16_be text i = (get_uint16_be text i lsl 47) asr 47
let get_int16_le text i = (get_uint16_le text i lsl 47) asr 47
let get_int16_ne = if Sys.big_endian then get_int16_be else get_int16_le
let get_int32_be text i = Int64.to_int32 (read text i ~size:4 ~big_endian:true)
let get_int32_le text i = Int64.to_int32 (read text i ~size:4 ~big_endian:false)
let get_int32_ne = if Sys.big_endian then get_int32_be else get_int32_le
let get_int64_be text i = read text i ~size:8 ~big_endian:true
let get_int64_le text i = read text i ~size:8 ~big_endian:false
let get_int64_ne = if Sys.big_endian then get_int64_be else get_int64_le

(* Unicode *)

let decoded size code = Uchar.utf_decode size (Uchar.unsafe_of_int code)

(* Follows the Unicode standard's table of well-formed sequences: the first byte fixes the size
   and the range of the second. A bad sequence takes up the bytes that were right. *)
let get_utf_8_uchar text i =
  let rec trail size taken code low high =
    if taken = size then decoded size code
    else
      let byte = if i + taken < length text then get_uint8 text (i + taken) else 0 in
      if byte < low || byte > high then Uchar.utf_decode_invalid taken
      else trail size (taken + 1) ((code lsl 6) lor (byte land 0x3F)) 0x80 0xBF
  in
  let lead = get_uint8 text i in
  if lead < 0x80 then decoded 1 lead
  else if lead < 0xC2 || lead > 0xF4 then Uchar.utf_decode_invalid 1
  else
    let size = if lead < 0xE0 then 2 else if lead < 0xF0 then 3 else 4 in
    let low = match lead with 0xE0 -> 0xA0 | 0xF0 -> 0x90 | _ -> 0x80 in
    let high = match lead with 0xED -> 0x9F | 0xF4 -> 0x8F | _ -> 0xBF in
    trail size 1 (lead land (0x7F lsr size)) low high

let get_utf_16 get_unit text i =
  let available = length text - i in
  if i < 0 || available <= 0 then invalid_arg "index out of bounds";
  if available = 1 then Uchar.utf_decode_invalid 1
  else
    let first = get_unit text i in
    if first < 0xD800 || first > 0xDFFF then decoded 2 first
    else if first > 0xDBFF then Uchar.utf_decode_invalid 2
    else if available < 4 then Uchar.utf_decode_invalid available
    else
      let second = get_unit text (i + 2) in
      if second < 0xDC00 || second > 0xDFFF then Uchar.utf_decode_invalid 2
      else decoded 4 (0x10000 + ((first - 0xD800) lsl 10) + (second - 0xDC00))

let get_utf_16be_uchar text i = get_utf_16 get_uint16_be text i
let get_utf_16le_uchar text i = get_utf_16 get_uint16_le text i

let rec decodes_from i decode text =
  i >= length text
  ||
  let result = decode text i in
  Uchar.utf_decode_is_valid result && decodes_from (i + Uchar.utf_decode_length result) decode text

let is_valid_utf_8 text = decodes_from 0 get_utf_8_uchar text
let is_valid_utf_16be text = decodes_from 0 get_utf_16be_uchar text
let is_valid_utf_16le text = decodes_from 0 get_utf_16le_uchar text
