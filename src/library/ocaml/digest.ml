type t = string

external md5 : string -> string = "mutop_md5"
external blake2b : int -> string -> string = "mutop_blake2b"

module Make (Hash : sig
  val hash_length : int
  val string : string -> string
end) =
struct
  include Hash

  type t = string

  let compare = String.compare
  let equal = String.equal
  let bytes buffer = string (Bytes.unsafe_to_string buffer)

  let substring text start count =
    if start < 0 || count < 0 || start > String.length text - count then invalid_arg "Digest.substring";
    string (String.sub text start count)

  let subbytes buffer = substring (Bytes.unsafe_to_string buffer)

  let channel source count =
    string (if count < 0 then In_channel.input_all source else really_input_string source count)

  let file path = In_channel.with_open_bin path (fun source -> channel source (-1))
  let output target digest = output_string target digest
  let input source = really_input_string source hash_length

  let to_hex digest =
    if String.length digest <> hash_length then invalid_arg "Digest.to_hex";
    let digit i = "0123456789abcdef".[(Char.code digest.[i / 2] lsr (4 - (i mod 2 * 4))) land 15] in
    String.init (2 * hash_length) digit

  let of_hex text =
    if String.length text <> 2 * hash_length then invalid_arg "Digest.from_hex";
    let digit i =
      match String.index_opt "0123456789abcdef" (Char.lowercase_ascii text.[i]) with
      | Some value -> value
      | None -> invalid_arg "Digest.of_hex"
    in
    String.init hash_length (fun i -> Char.chr ((16 * digit (2 * i)) + digit ((2 * i) + 1)))
end

module MD5 = Make (struct let hash_length = 16 let string = md5 end)
module BLAKE128 = Make (struct let hash_length = 16 let string = blake2b 16 end)
module BLAKE256 = Make (struct let hash_length = 32 let string = blake2b 32 end)
module BLAKE512 = Make (struct let hash_length = 64 let string = blake2b 64 end)

let compare = MD5.compare
let equal = MD5.equal
let string = MD5.string
let bytes = MD5.bytes
let substring = MD5.substring
let subbytes = MD5.subbytes
let channel = MD5.channel
let file = MD5.file
let output = MD5.output
let input = MD5.input
let to_hex = MD5.to_hex
let of_hex = MD5.of_hex
let from_hex = MD5.of_hex
