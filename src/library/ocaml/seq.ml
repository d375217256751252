type 'a t = unit -> 'a node
and 'a node = Nil | Cons of 'a * 'a t

(* Consuming one sequence *)

let is_empty seq = match seq () with Nil -> true | Cons _ -> false
let uncons seq = match seq () with Nil -> None | Cons (x, rest) -> Some (x, rest)

let rec fold_left f state seq =
  match seq () with Nil -> state | Cons (x, rest) -> fold_left f (f state x) rest

let rec iter (f : _ -> unit) seq = match seq () with Nil -> () | Cons (x, rest) -> f x; iter f rest
let length seq = fold_left (fun n _ -> n + 1) 0 seq
let iteri (f : _ -> _ -> unit) seq = ignore (fold_left (fun i x -> f i x; i + 1) 0 seq)

let fold_lefti f state seq =
  let i = ref (-1) in
  fold_left (fun state x -> incr i; f state !i x) state seq

let rec for_all holds seq =
  match seq () with Nil -> true | Cons (x, rest) -> holds x && for_all holds rest

let rec exists holds seq =
  match seq () with Nil -> false | Cons (x, rest) -> holds x || exists holds rest

let rec find_from i f seq =
  match seq () with
  | Nil -> None
  | Cons (x, rest) -> ( match f i x with None -> find_from (i + 1) f rest | found -> found)

let find_mapi f seq = find_from 0 f seq
let find_map f seq = find_from 0 (fun _ x -> f x) seq
let find holds seq = find_from 0 (fun _ x -> if holds x then Some x else None) seq
let find_index holds seq = find_from 0 (fun i x -> if holds x then Some i else None) seq

(* Consuming two sequences. The right one is not forced once the left one has ended. *)

let rec map2 f left right () =
  match left () with
  | Nil -> Nil
  | Cons (x, left) -> (
    match right () with Nil -> Nil | Cons (y, right) -> Cons (f x y, map2 f left right))

let zip left right = map2 (fun x y -> (x, y)) left right
let iter2 f left right = iter ignore (map2 f left right)

let fold_left2 f state left right =
  fold_left (fun state (x, y) -> f state x y) state (zip left right)

let for_all2 holds left right = for_all Fun.id (map2 holds left right)
let exists2 holds left right = exists Fun.id (map2 holds left right)

let rec compare order left right =
  let first = left () in
  match (first, right ()) with
  | Cons (x, left), Cons (y, right) ->
    let sign = order x y in
    if sign = 0 then compare order left right else sign
  | Nil, Nil -> 0
  | Nil, Cons _ -> -1
  | Cons _, Nil -> 1

let equal same left right = compare (fun x y -> if same x y then 0 else 1) left right = 0

(* Building *)

let empty () = Nil
let return x () = Cons (x, empty)
let cons x rest () = Cons (x, rest)
let rec tabulate f i stop () = if i < stop then Cons (f i, tabulate f (i + 1) stop) else Nil
let init n f = if n < 0 then invalid_arg "Seq.init" else tabulate f 0 n

let rec unfold step state () =
  match step state with None -> Nil | Some (x, next) -> Cons (x, unfold step next)

let rec repeat x () = Cons (x, repeat x)
let rec forever f () = Cons (f (), forever f)
let rec ints i () = Cons (i, ints (i + 1))

let rec append left right () =
  match left () with Nil -> right () | Cons (x, left) -> Cons (x, append left right)

let cycle seq () =
  let rec again () = append seq again () in
  match seq () with Nil -> Nil | Cons (x, rest) -> Cons (x, append rest again)

let iterate f x =
  let rec starting x = Cons (x, fun () -> starting (f x)) in
  fun () -> starting x

(* Transforming *)

let rec map f seq () = match seq () with Nil -> Nil | Cons (x, rest) -> Cons (f x, map f rest)
let mapi f seq = map2 f (ints 0) seq

let rec filter keep seq () =
  match seq () with
  | Nil -> Nil
  | Cons (x, rest) -> if keep x then Cons (x, filter keep rest) else filter keep rest ()

let rec filter_map f seq () =
  match seq () with
  | Nil -> Nil
  | Cons (x, rest) -> (
    match f x with Some y -> Cons (y, filter_map f rest) | None -> filter_map f rest ())

let rec scan f state seq () =
  let later () = match seq () with Nil -> Nil | Cons (x, rest) -> scan f (f state x) rest () in
  Cons (state, later)

let rec prefix n seq () =
  if n = 0 then Nil
  else match seq () with Nil -> Nil | Cons (x, rest) -> Cons (x, prefix (n - 1) rest)

let take n seq = if n < 0 then invalid_arg "Seq.take" else prefix n seq

let rec suffix n seq () =
  match seq () with Cons (_, rest) when n > 0 -> suffix (n - 1) rest () | node -> node

let drop n seq = if n < 0 then invalid_arg "Seq.drop" else if n = 0 then seq else suffix n seq

let rec take_while keep seq () =
  match seq () with Cons (x, rest) when keep x -> Cons (x, take_while keep rest) | _ -> Nil

let rec drop_while holds seq () =
  match seq () with Cons (x, rest) when holds x -> drop_while holds rest () | node -> node

let rec group same seq () =
  match seq () with
  | Nil -> Nil
  | Cons (x, rest) ->
    Cons (cons x (take_while (same x) rest), group same (drop_while (same x) rest))

let rec memoize seq =
  let node = lazy (match seq () with Nil -> Nil | Cons (x, rest) -> Cons (x, memoize rest)) in
  fun () -> Lazy.force node

exception Forced_twice

let rec once seq =
  let forced = ref false in
  fun () ->
    if !forced then raise Forced_twice;
    forced := true;
    match seq () with Nil -> Nil | Cons (x, rest) -> Cons (x, once rest)

let rec flat_map f seq () =
  match seq () with Nil -> Nil | Cons (x, rest) -> append (f x) (flat_map f rest) ()

let concat_map = flat_map
let concat seqs = flat_map Fun.id seqs

(* Splitting *)

let unzip pairs = (map fst pairs, map snd pairs)
let split = unzip
let partition holds seq = (filter holds seq, filter (fun x -> not (holds x)) seq)

let partition_map f seq =
  (filter_map (fun x -> Either.find_left (f x)) seq,
   filter_map (fun x -> Either.find_right (f x)) seq)

(* Combining *)

(* The first elements of the rows that have one, and the remainders of those rows. *)
let first_column rows = unzip (filter_map uncons rows)

let rec transpose rows () =
  let column, rows = first_column rows in
  if is_empty column then Nil else Cons (column, transpose rows)

let rec interleave left right () =
  match left () with Nil -> right () | Cons (x, left) -> Cons (x, interleave right left)

let sorted_merge order left right () =
  let rec merge left right =
    match (left, right) with
    | Nil, node | node, Nil -> node
    | Cons (x, xs), Cons (y, ys) ->
      if order x y <= 0 then Cons (x, fun () -> merge (xs ()) right)
      else Cons (y, fun () -> merge left (ys ()))
  in
  let first = left () in
  merge first (right ())

(* The antidiagonals of a matrix, which reach every entry even if it is infinite both ways.
   [started] holds what is left of the rows that earlier diagonals crossed, latest first. *)
let rec diagonals started rows () =
  match rows () with
  | Nil -> transpose started ()
  | Cons (row, rows) -> (
    let first = row () in
    let column, started = first_column started in
    match first with
    | Nil -> Cons (column, diagonals started rows)
    | Cons (x, row) -> Cons (cons x column, diagonals (cons row started) rows))

let map_product f left right = concat (diagonals empty (map (fun x -> map (f x) right) left))
let product left right = map_product (fun x y -> (x, y)) left right

(* Dispensers *)

let rec of_dispenser next () =
  match next () with None -> Nil | Some x -> Cons (x, of_dispenser next)

let to_dispenser seq =
  let remaining = ref seq in
  fun () -> match !remaining () with Nil -> None | Cons (x, rest) -> remaining := rest; Some x
