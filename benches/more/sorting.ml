(* Sorting arrays and lists, by hand and with polymorphic comparison. *)
let quicksort (a : 'a array) : unit =
  let swap i j = let t = a.(i) in a.(i) <- a.(j); a.(j) <- t in
  let rec sort low high =
    if low < high then begin
      let pivot = a.((low + high) / 2) and i = ref low and j = ref high in
      while !i <= !j do
        while a.(!i) < pivot do incr i done;
        while a.(!j) > pivot do decr j done;
        if !i <= !j then (swap !i !j; incr i; decr j)
      done;
      sort low !j;
      sort !i high
    end
  in
  sort 0 (Array.length a - 1)

let rec insert (x : 'a) : 'a list -> 'a list = function
  | y :: rest when y < x -> y :: insert x rest
  | rest -> x :: rest

let scatter (i : int) : int = i * 7919 mod 100_003

let () =
  let numbers = Array.init 300_000 scatter in
  let pairs = Array.init 60_000 (fun i -> (scatter i mod 100, string_of_int (scatter i))) in
  let floats = Array.init 100_000 (fun i -> float (scatter i)) in
  quicksort numbers;
  Array.sort compare pairs;
  Array.stable_sort Float.compare floats;
  let inserted = List.fold_right insert (List.init 3000 scatter) [] in
  Printf.printf "%d %s %g %d\n" numbers.(1000) (snd pairs.(1000)) floats.(1000) (List.nth inserted 1000)
