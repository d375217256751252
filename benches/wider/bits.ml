(* Boxed integers, bytes and random numbers: a checksum of generated text. *)
let scramble (state : int64) : int64 =
  let state = Int64.(logxor state (shift_left state 13)) in
  let state = Int64.(logxor state (shift_right_logical state 7)) in
  Int64.(logxor state (shift_left state 17))

let checksum (text : bytes) : int32 =
  let sum = ref 0x811c9dc5l in
  Bytes.iter (fun c -> sum := Int32.(mul (logxor !sum (of_int (Char.code c))) 0x01000193l)) text;
  !sum

let () =
  let state = ref 88172645463325252L and text = Bytes.create 100_000 and total = ref 0l in
  Random.init 7;
  for _ = 1 to 100 do
    for i = 0 to Bytes.length text - 1 do
      state := scramble !state;
      Bytes.set text i (Char.chr (Int64.to_int !state land 127))
    done;
    for _ = 1 to 20_000 do Bytes.set text (Random.int 100_000) ' ' done;
    total := Int32.add !total (checksum text)
  done;
  Printf.printf "%ld\n" !total
