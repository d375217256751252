type extern_flags = No_sharing | Closures | Compat_32

(* Each is given the name that its [Failure] is to start with. *)
external measure : string -> bytes -> int -> int = "mutop_marshal_size"
external read : string -> bytes -> int -> 'a = "mutop_marshal_read"

let header_size = 16
let to_channel channel value flags = output_string channel (to_string value flags)

let to_buffer buffer start room value flags =
  if start < 0 || room < 0 || start > Bytes.length buffer - room then
    invalid_arg "Marshal.to_buffer: substring out of bounds";
  let data = to_bytes value flags in
  if Bytes.length data > room then failwith "Marshal.to_buffer: buffer overflow";
  Bytes.blit data 0 buffer start (Bytes.length data);
  Bytes.length data

let holds buffer start count = start >= 0 && start <= Bytes.length buffer - count

let total_size buffer start =
  if not (holds buffer start header_size) then invalid_arg "Marshal.data_size";
  measure "Marshal.data_size" buffer start

let data_size buffer start = total_size buffer start - header_size

let from_bytes buffer start =
  if not (holds buffer start header_size && holds buffer start (total_size buffer start)) then
    invalid_arg "Marshal.from_bytes";
  read "input_val_from_string" buffer start

let from_string text start = from_bytes (Bytes.unsafe_of_string text) start

(* The data is gathered as it comes, since a damaged header can promise any amount. *)
let from_channel channel =
  let data = Buffer.create 256 in
  let rec gather size =
    let wanted = Int.min 65536 (size - Buffer.length data) in
    match if wanted > 0 then Buffer.add_channel data channel wanted with
    | () -> if wanted > 0 then gather size
    | exception End_of_file -> ()
  in
  gather header_size;
  if Buffer.length data = 0 then raise End_of_file;
  gather (measure "input_value" (Buffer.to_bytes data) 0);
  read "input_value" (Buffer.to_bytes data) 0
