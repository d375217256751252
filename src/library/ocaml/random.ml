(* The L64X128 generator of Steele and Vigna, "LXM: better splittable pseudorandom number
   generators". A bounded draw is a remainder, drawn again if it fell in the last, partial round. *)

module State = struct
  (* Four little-endian words: the addend, the linear state, and the two xorshift words. *)
  type t = bytes

  external bits64 : t -> int64 = "caml_lxm_next"
  external digest : string -> string = "mutop_md5"
  external entropy : unit -> int array = "caml_sys_random_seed"

  let of_words addend linear x0 x1 =
    let state = Bytes.create 32 in
    Bytes.set_int64_le state 0 (Int64.logor addend 1L);
    Bytes.set_int64_le state 8 linear;
    Bytes.set_int64_le state 16 (if x0 = 0L then 1L else x0);
    Bytes.set_int64_le state 24 (if x1 = 0L then 2L else x1);
    state

  let of_block block =
    let word i = String.get_int64_le block (8 * i) in
    of_words (word 0) (word 1) (word 2) (word 3)

  let make seed =
    let words = Bytes.create (8 * Array.length seed) in
    Array.iteri (fun i n -> Bytes.set_int64_le words (8 * i) (Int64.of_int n)) seed;
    let words = Bytes.unsafe_to_string words in
    of_block (digest (words ^ "\001") ^ digest (words ^ "\002"))

  let make_self_init () = make (entropy ())
  let copy = Bytes.copy
  let prefix = "lxm1:"
  let to_binary_string state = prefix ^ Bytes.to_string state

  let of_binary_string text =
    if String.length text <> 37 || not (String.starts_with ~prefix text) then
      failwith
        ("Random.State.of_binary_string: expected a format compatible with OCaml "
        ^ Sys.ocaml_version);
    of_block (String.sub text 5 32)

  let split state =
    let addend = bits64 state in
    let linear = bits64 state in
    let x0 = bits64 state in
    of_words addend linear x0 (bits64 state)

  let bits state = Int64.to_int (bits64 state) land 0x3FFF_FFFF
  let bits32 state = Int64.to_int32 (bits64 state)
  let bool state = bits64 state < 0L

  let rec float state bound =
    match Int64.shift_right_logical (bits64 state) 11 with
    | 0L -> float state bound
    | mantissa -> Int64.to_float mantissa *. 0x1p-53 *. bound

  let rec below state bound mask =
    let drawn = Int64.to_int (bits64 state) land mask in
    let n = drawn mod bound in
    if drawn - n > mask - bound + 1 then below state bound mask else n

  let int state bound =
    if bound <= 0 || bound > 0x3FFF_FFFF then invalid_arg "Random.int";
    below state bound 0x3FFF_FFFF

  let full_int state bound =
    if bound <= 0 then invalid_arg "Random.full_int";
    below state bound
      (if bound <= 0x3FFF_FFFF then 0x3FFF_FFFF
       else if bound <= 0x7FFF_FFFF then 0x7FFF_FFFF
       else max_int)

  let rec within min max draw =
    let n = draw () in
    if n < min || n > max then within min max draw else n

  (* A range that fits in 31 or 32 bits draws that many, to give the same numbers everywhere. *)
  let int_in_range state ~min ~max =
    if min > max then invalid_arg "Random.int_in_range";
    let fits bits = min >= -1 lsl (bits - 1) && max < 1 lsl (bits - 1) in
    let spare = if fits 31 then 32 else if fits 32 then 31 else 0 in
    let mask = max_int lsr spare and span = max - min + 1 in
    if span > 0 && span <= mask then min + below state span mask
    else within min max (fun () -> (Int64.to_int (bits64 state) lsl spare) asr spare)

  let rec int32 state bound =
    if bound <= 0l then invalid_arg "Random.int32";
    let drawn = Int32.shift_right_logical (bits32 state) 1 in
    let n = Int32.rem drawn bound in
    if Int32.sub drawn n > Int32.(succ (sub max_int bound)) then int32 state bound else n

  let rec int64 state bound =
    if bound <= 0L then invalid_arg "Random.int64";
    let drawn = Int64.shift_right_logical (bits64 state) 1 in
    let n = Int64.rem drawn bound in
    if Int64.sub drawn n > Int64.(succ (sub max_int bound)) then int64 state bound else n

  let int32_in_range state ~min ~max =
    if min > max then invalid_arg "Random.int32_in_range";
    let span = Int32.succ (Int32.sub max min) in
    if span > 0l then Int32.add min (int32 state span) else within min max (fun () -> bits32 state)

  let int64_in_range state ~min ~max =
    if min > max then invalid_arg "Random.int64_in_range";
    let span = Int64.succ (Int64.sub max min) in
    if span > 0L then Int64.add min (int64 state span) else within min max (fun () -> bits64 state)

  let nativebits state = Int64.to_nativeint (bits64 state)
  let nativeint state bound = Int64.to_nativeint (int64 state (Int64.of_nativeint bound))

  let nativeint_in_range state ~min ~max =
    Int64.to_nativeint
      (int64_in_range state ~min:(Int64.of_nativeint min) ~max:(Int64.of_nativeint max))
end

let current = State.make [| 314159265 |]
let get_state () = State.copy current
let set_state state = Bytes.blit state 0 current 0 (Bytes.length current)
let full_init seed = set_state (State.make seed)
let init seed = full_init [| seed |]
let self_init () = set_state (State.make_self_init ())
let split () = State.split current
let bits () = State.bits current
let bits32 () = State.bits32 current
let bits64 () = State.bits64 current
let nativebits () = State.nativebits current
let bool () = State.bool current
let int bound = State.int current bound
let full_int bound = State.full_int current bound
let int32 bound = State.int32 current bound
let int64 bound = State.int64 current bound
let nativeint bound = State.nativeint current bound
let float bound = State.float current bound
let int_in_range ~min ~max = State.int_in_range current ~min ~max
let int32_in_range ~min ~max = State.int32_in_range current ~min ~max
let int64_in_range ~min ~max = State.int64_in_range current ~min ~max
let nativeint_in_range ~min ~max = State.nativeint_in_range current ~min ~max
