(* Strings: formatting, splitting, concatenating, and an edit distance. *)
let distance (a : string) (b : string) : int =
  let table = Array.make_matrix (String.length a + 1) (String.length b + 1) 0 in
  for i = 0 to String.length a do
    for j = 0 to String.length b do
      table.(i).(j) <-
        (if i = 0 || j = 0 then i + j
         else
           let change = if a.[i - 1] = b.[j - 1] then 0 else 1 in
           min (table.(i - 1).(j - 1) + change) (1 + min table.(i - 1).(j) table.(i).(j - 1)))
    done
  done;
  table.(String.length a).(String.length b)

let line (i : int) : string = Printf.sprintf "%d,item %s,%5.2f,%c" i (string_of_int (i * i)) (float i /. 7.) 'x'

let () =
  let total = ref 0 in
  for i = 1 to 100_000 do
    let fields = String.split_on_char ',' (line i) in
    let joined = String.concat ";" (List.map String.trim fields) ^ "." in
    total := !total + int_of_string (List.hd fields) + String.index (String.uppercase_ascii joined) 'X'
  done;
  let word seed = String.init 1200 (fun i -> Char.chr (97 + (i * i * seed mod 23))) in
  Printf.printf "%d %d\n" !total (distance (word 3) (word 5))
