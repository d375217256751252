(* Strings and bytes are laid out alike, so whatever only reads is left to [String]. *)

type t = bytes

external unsafe_to_string : bytes -> string = "%identity"
external unsafe_of_string : string -> bytes = "%identity"
external view : bytes -> string = "%identity"
external own : string -> bytes = "%identity"
external view_all : bytes list -> string list = "%identity"
external own_all : string list -> bytes list = "%identity"
external sub : bytes -> int -> int -> bytes = "mutop_string_sub"
external sub_string : bytes -> int -> int -> string = "mutop_string_sub"

(* Building *)

let make n c = own (String.make n c)
let init n f = own (String.init n f)
let empty = create 0
let copy buffer = sub buffer 0 (length buffer)
let of_string text = copy (own text)
let to_string buffer = view (copy buffer)
let concat separator buffers = own (String.concat (view separator) (view_all buffers))
let cat left right = own (view left ^ view right)
let outside start count buffer = start < 0 || count < 0 || start > length buffer - count

let extend buffer left right =
  let add a b =
    let overflows = (a < 0) = (b < 0) && (a + b < 0) <> (a < 0) in
    if overflows then invalid_arg "Bytes.extend" else a + b
  in
  let result = create (add (add (length buffer) left) right) in
  let start, at = if left < 0 then (-left, 0) else (0, left) in
  let count = min (length buffer - start) (length result - at) in
  if count > 0 then unsafe_blit buffer start result at count;
  result

let fill buffer start count c =
  if outside start count buffer then invalid_arg "String.fill / Bytes.fill";
  unsafe_fill buffer start count c

let blit source start target at count =
  if outside start count source || outside at count target then invalid_arg "Bytes.blit";
  unsafe_blit source start target at count

let blit_string = String.blit

(* Transforming *)

let map f buffer = own (String.map f (view buffer))
let mapi f buffer = own (String.mapi f (view buffer))
let trim buffer = of_string (String.trim (view buffer))
let unsafe_escape buffer = own (String.escaped (view buffer))
let escaped buffer = unsafe_escape (copy buffer)
let uppercase_ascii buffer = own (String.uppercase_ascii (view buffer))
let lowercase_ascii buffer = own (String.lowercase_ascii (view buffer))
let capitalize_ascii buffer = own (String.capitalize_ascii (view buffer))
let uncapitalize_ascii buffer = own (String.uncapitalize_ascii (view buffer))
let split_on_char separator buffer = own_all (String.split_on_char separator (view buffer))
let of_seq seq = own (String.of_seq seq)

(* Reading *)

let compare (a : t) b = Stdlib.compare a b
let equal (a : t) b = a = b
let starts_with ~prefix buffer = String.starts_with ~prefix:(view prefix) (view buffer)
let ends_with ~suffix buffer = String.ends_with ~suffix:(view suffix) (view buffer)
let fold_left f state buffer = String.fold_left f state (view buffer)
let fold_right f buffer state = String.fold_right f (view buffer) state
let iter f buffer = String.iter f (view buffer)
let iteri f buffer = String.iteri f (view buffer)
let for_all f buffer = String.for_all f (view buffer)
let exists f buffer = String.exists f (view buffer)
let index buffer c = String.index (view buffer) c
let index_opt buffer c = String.index_opt (view buffer) c
let rindex buffer c = String.rindex (view buffer) c
let rindex_opt buffer c = String.rindex_opt (view buffer) c
let contains buffer c = String.contains (view buffer) c
let index_from buffer i c = String.index_from (view buffer) i c
let index_from_opt buffer i c = String.index_from_opt (view buffer) i c
let rindex_from buffer i c = String.rindex_from (view buffer) i c
let rindex_from_opt buffer i c = String.rindex_from_opt (view buffer) i c
let contains_from buffer i c = String.contains_from (view buffer) i c
let rcontains_from buffer i c = String.rcontains_from (view buffer) i c
let to_seq buffer = String.to_seq (view buffer)
let to_seqi buffer = String.to_seqi (view buffer)
let is_valid_utf_8 buffer = String.is_valid_utf_8 (view buffer)
let is_valid_utf_16be buffer = String.is_valid_utf_16be (view buffer)
let is_valid_utf_16le buffer = String.is_valid_utf_16le (view buffer)
let get_utf_8_uchar buffer i = String.get_utf_8_uchar (view buffer) i
let get_utf_16be_uchar buffer i = String.get_utf_16be_uchar (view buffer) i
let get_utf_16le_uchar buffer i = String.get_utf_16le_uchar (view buffer) i
let get_uint8 buffer i = String.get_uint8 (view buffer) i
let get_int8 buffer i = String.get_int8 (view buffer) i
let get_uint16_ne buffer i = String.get_uint16_ne (view buffer) i
let get_uint16_be buffer i = String.get_uint16_be (view buffer) i
let get_uint16_le buffer i = String.get_uint16_le (view buffer) i
let get_int16_ne buffer i = String.get_int16_ne (view buffer) i
let get_int16_be buffer i = String.get_int16_be (view buffer) i
let get_int16_le buffer i = String.get_int16_le (view buffer) i
let get_int32_ne buffer i = String.get_int32_ne (view buffer) i
let get_int32_be buffer i = String.get_int32_be (view buffer) i
let get_int32_le buffer i = String.get_int32_le (view buffer) i
let get_int64_ne buffer i = String.get_int64_ne (view buffer) i
let get_int64_be buffer i = String.get_int64_be (view buffer) i
let get_int64_le buffer i = String.get_int64_le (view buffer) i

(* Writing binary integers *)

(* Stores the low [size] bytes of a number at an index. *)
external write : bytes -> int -> size:int -> big_endian:bool -> int64 -> unit
  = "mutop_write_integer"

let set_int8 buffer i n = set buffer i (Char.unsafe_chr (n land 0xFF))
let set_uint8 = set_int8
let set_int16_ne buffer i n = write buffer i ~size:2 ~big_endian:Sys.big_endian (Int64.of_int n)
let set_int16_be buffer i n = write buffer i ~size:2 ~big_endian:true (Int64.of_int n)
let set_int16_le buffer i n = write buffer i ~size:2 ~big_endian:false (Int64.of_int n)
let set_int32_ne buffer i n = write buffer i ~size:4 ~big_endian:Sys.big_endian (Int64.of_int32 n)
let set_int32_be buffer i n = write buffer i ~size:4 ~big_endian:true (Int64.of_int32 n)
let set_int32_le buffer i n = write buffer i ~size:4 ~big_endian:false (Int64.of_int32 n)
let set_int64_ne buffer i n = write buffer i ~size:8 ~big_endian:Sys.big_endian n
let set_int64_be buffer i n = write buffer i ~size:8 ~big_endian:true n
let set_int64_le buffer i n = write buffer i ~size:8 ~big_endian:false n
let set_uint16_ne = set_int16_ne
let set_uint16_be = set_int16_be
let set_uint16_le = set_int16_le

(* Writing Unicode. Each encoder answers the bytes it used: none if they would not fit. *)

let set_utf_8_uchar buffer i uchar =
  let code = Uchar.to_int uchar and size = Uchar.utf_8_byte_length uchar in
  if size = 1 then (set_uint8 buffer i code; 1)
  else if i + size > length buffer then 0
  else begin
    set_uint8 buffer i ((0xFF00 lsr size) lor (code lsr (6 * (size - 1))));
    for k = 1 to size - 1 do
      set_uint8 buffer (i + k) (0x80 lor ((code lsr (6 * (size - 1 - k))) land 0x3F))
    done;
    size
  end

let set_utf_16 (set_unit : bytes -> int -> int -> unit) buffer i uchar =
  if i < 0 || i >= length buffer then invalid_arg "index out of bounds";
  let code = Uchar.to_int uchar and size = Uchar.utf_16_byte_length uchar in
  if i + size > length buffer then 0
  else if size = 2 then (set_unit buffer i code; 2)
  else begin
    set_unit buffer i (0xD800 + ((code - 0x10000) lsr 10));
    set_unit buffer (i + 2) (0xDC00 + (code land 0x3FF));
    4
  end

let set_utf_16be_uchar buffer i uchar = set_utf_16 set_int16_be buffer i uchar
let set_utf_16le_uchar buffer i uchar = set_utf_16 set_int16_le buffer i uchar
