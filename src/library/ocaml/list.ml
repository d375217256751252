type 'a t = 'a list = [] | ( :: ) of 'a * 'a list

(* A list is built front to back, in constant stack, by filling in the tail of its last cell.
   A cell is laid out as [head :: tail] is, and nobody else sees it until its tail is final. *)
type 'a cell = { head : 'a; mutable tail : 'a list }

external cells : 'a cell -> 'a list = "%identity"

(* A cell to hang a result on. Its head is never read. *)
external anchor_of : unit cell -> 'a cell = "%identity"

let anchor () = anchor_of { head = (); tail = [] }

let extend last head =
  let cell = { head; tail = [] } in
  last.tail <- cells cell;
  cell

(* Size and access *)

let rec count_from n = function [] -> n | _ :: rest -> count_from (n + 1) rest
let length list = count_from 0 list

let rec compare_lengths left right =
  match (left, right) with
  | _ :: left, _ :: right -> compare_lengths left right
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1

let rec compare_length_with list n =
  match list with
  | [] -> Stdlib.compare 0 n
  | _ :: rest -> if n <= 0 then 1 else compare_length_with rest (n - 1)

let is_empty = function [] -> true | _ :: _ -> false
let cons x list = x :: list
let hd = function x :: _ -> x | [] -> failwith "hd"
let tl = function _ :: rest -> rest | [] -> failwith "tl"
let rec skip n list = match list with _ :: rest when n > 0 -> skip (n - 1) rest | _ -> list

let nth list n =
  if n < 0 then invalid_arg "List.nth";
  match skip n list with x :: _ -> x | [] -> failwith "nth"

let nth_opt list n =
  if n < 0 then invalid_arg "List.nth";
  match skip n list with x :: _ -> Some x | [] -> None

(* Building *)

let rec rev_append list onto =
  match list with [] -> onto | x :: rest -> rev_append rest (x :: onto)

let rev list = rev_append list []

let init n f =
  if n < 0 then invalid_arg "List.init";
  let result = anchor () in
  let last = ref result in
  for i = 0 to n - 1 do
    last := extend !last (f i)
  done;
  result.tail

let rec copy_after last = function
  | [] -> last
  | head :: rest ->
    let cell = { head; tail = [] } in
    last.tail <- cells cell;
    copy_after cell rest

let append left right =
  match left with
  | [] -> right
  | head :: rest ->
    let first = { head; tail = [] } in
    (copy_after first rest).tail <- right;
    cells first

let rec concat_map_after last f = function
  | [] -> ()
  | x :: rest -> concat_map_after (copy_after last (f x)) f rest

let concat_map f list =
  let result = anchor () in
  concat_map_after result f list;
  result.tail

let concat lists = concat_map (fun list -> list) lists
let flatten = concat

(* Comparing *)

let rec equal same left right =
  match (left, right) with
  | x :: left, y :: right -> same x y && equal same left right
  | [], [] -> true
  | _ -> false

let rec compare order left right =
  match (left, right) with
  | x :: left, y :: right ->
    let sign = order x y in
    if sign = 0 then compare order left right else sign
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1

(* Walking one list *)

let rec iter (f : _ -> unit) = function
  | [] -> ()
  | x :: rest ->
    f x;
    iter f rest

let rec iter_from i (f : _ -> _ -> unit) = function
  | [] -> ()
  | x :: rest ->
    f i x;
    iter_from (i + 1) f rest

let iteri f list = iter_from 0 f list

let rec map_after last f = function
  | [] -> ()
  | x :: rest ->
    let cell = { head = f x; tail = [] } in
    last.tail <- cells cell;
    map_after cell f rest

let map f = function
  | [] -> []
  | x :: rest ->
    let first = { head = f x; tail = [] } in
    map_after first f rest;
    cells first

let rec mapi_after last i f = function
  | [] -> ()
  | x :: rest -> mapi_after (extend last (f i x)) (i + 1) f rest

let mapi f list =
  let result = anchor () in
  mapi_after result 0 f list;
  result.tail

let rec rev_map_onto onto f = function [] -> onto | x :: rest -> rev_map_onto (f x :: onto) f rest
let rev_map f list = rev_map_onto [] f list

let rec filter_map_after last f = function
  | [] -> ()
  | x :: rest -> filter_map_after (match f x with Some y -> extend last y | None -> last) f rest

let filter_map f list =
  let result = anchor () in
  filter_map_after result f list;
  result.tail

let fold_left_map f state list =
  let result = anchor () in
  let rec walk last state = function
    | [] -> (state, result.tail)
    | x :: rest ->
      let state, y = f state x in
      walk (extend last y) state rest
  in
  walk result state list

let rec fold_left f state = function [] -> state | x :: rest -> fold_left f (f state x) rest
let rec fold_flipped f state = function [] -> state | x :: rest -> fold_flipped f (f x state) rest
let fold_right f list state = fold_flipped f state (rev list)

(* Walking two lists *)

let rec iter2 (f : _ -> _ -> unit) left right =
  match (left, right) with
  | x :: left, y :: right ->
    f x y;
    iter2 f left right
  | [], [] -> ()
  | _ -> invalid_arg "List.iter2"

let fold_pairs caller f state left right =
  let rec walk state left right =
    match (left, right) with
    | x :: left, y :: right -> walk (f state x y) left right
    | [], [] -> state
    | _ -> invalid_arg caller
  in
  walk state left right

let fold_left2 f state left right = fold_pairs "List.fold_left2" f state left right

(* Taking two pairs at a step, as OCaml does, decides how far [f] gets on unequal lists. *)
let map_pairs caller f left right =
  let result = anchor () in
  let rec walk last left right =
    match (left, right) with
    | x1 :: x2 :: left, y1 :: y2 :: right ->
      let last = extend last (f x1 y1) in
      walk (extend last (f x2 y2)) left right
    | [ x ], [ y ] -> last.tail <- [ f x y ]
    | [], [] -> ()
    | _ -> invalid_arg caller
  in
  walk result left right;
  result.tail

let map2 f left right = map_pairs "List.map2" f left right
let combine left right = map_pairs "List.combine" (fun x y -> (x, y)) left right
let rev_map2 f left right = fold_pairs "List.rev_map2" (fun onto x y -> f x y :: onto) [] left right

let fold_right2 f left right state =
  if compare_lengths left right <> 0 then invalid_arg "List.fold_right2";
  fold_left2 (fun state x y -> f x y state) state (rev left) (rev right)

let rec for_all2 holds left right =
  match (left, right) with
  | x :: left, y :: right -> holds x y && for_all2 holds left right
  | [], [] -> true
  | _ -> invalid_arg "List.for_all2"

let rec exists2 holds left right =
  match (left, right) with
  | x :: left, y :: right -> holds x y || exists2 holds left right
  | [], [] -> false
  | _ -> invalid_arg "List.exists2"

(* Searching *)

let rec for_all holds = function [] -> true | x :: rest -> holds x && for_all holds rest
let rec exists holds = function [] -> false | x :: rest -> holds x || exists holds rest

let rec mem wanted = function
  | [] -> false
  | x :: rest -> Stdlib.compare x wanted = 0 || mem wanted rest

let rec memq wanted = function [] -> false | x :: rest -> x == wanted || memq wanted rest

let rec find holds = function
  | [] -> raise Not_found
  | x :: rest -> if holds x then x else find holds rest

let rec find_opt holds = function
  | [] -> None
  | x :: rest -> if holds x then Some x else find_opt holds rest

let rec find_map f = function
  | [] -> None
  | x :: rest -> ( match f x with None -> find_map f rest | found -> found)

let rec find_from i f = function
  | [] -> None
  | x :: rest -> ( match f i x with None -> find_from (i + 1) f rest | found -> found)

let find_mapi f list = find_from 0 f list
let find_index holds list = find_from 0 (fun i x -> if holds x then Some i else None) list

(* Selecting *)

let rec filter_after last keep = function
  | [] -> ()
  | head :: rest ->
    if keep head then begin
      let cell = { head; tail = [] } in
      last.tail <- cells cell;
      filter_after cell keep rest
    end
    else filter_after last keep rest

let filter keep list =
  let result = anchor () in
  filter_after result keep list;
  result.tail

let find_all = filter

let filteri keep list =
  let i = ref (-1) in
  filter (fun x -> incr i; keep !i x) list

let take_while keep list =
  let result = anchor () in
  let rec walk last = function x :: rest when keep x -> walk (extend last x) rest | _ -> () in
  walk result list;
  result.tail

let rec drop_while holds = function x :: rest when holds x -> drop_while holds rest | list -> list

let take n list =
  if n < 0 then invalid_arg "List.take";
  let remaining = ref n in
  take_while (fun _ -> decr remaining; !remaining >= 0) list

let drop n list = if n < 0 then invalid_arg "List.drop" else skip n list

let partition holds list =
  let passed = anchor () and failed = anchor () in
  let rec walk yes no = function
    | [] -> (passed.tail, failed.tail)
    | x :: rest -> if holds x then walk (extend yes x) no rest else walk yes (extend no x) rest
  in
  walk passed failed list

let partition_map f list =
  let lefts = anchor () and rights = anchor () in
  let rec walk left right = function
    | [] -> (lefts.tail, rights.tail)
    | x :: rest -> (
      match f x with
      | Either.Left y -> walk (extend left y) right rest
      | Either.Right y -> walk left (extend right y) rest)
  in
  walk lefts rights list

(* Lists of pairs *)

let rec assoc key = function
  | [] -> raise Not_found
  | (k, value) :: rest -> if Stdlib.compare k key = 0 then value else assoc key rest

let rec assoc_opt key = function
  | [] -> None
  | (k, value) :: rest -> if Stdlib.compare k key = 0 then Some value else assoc_opt key rest

let rec assq_opt key = function
  | [] -> None
  | (k, value) :: rest -> if k == key then Some value else assq_opt key rest

let assq key pairs = match assq_opt key pairs with Some value -> value | None -> raise Not_found
let mem_assoc key pairs = match assoc_opt key pairs with Some _ -> true | None -> false
let mem_assq key pairs = match assq_opt key pairs with Some _ -> true | None -> false

let remove_first matches pairs =
  let result = anchor () in
  let rec walk last = function
    | [] -> ()
    | ((key, _) as pair) :: rest ->
      if matches key then last.tail <- rest else walk (extend last pair) rest
  in
  walk result pairs;
  result.tail

let remove_assoc key pairs = remove_first (fun k -> Stdlib.compare k key = 0) pairs
let remove_assq key pairs = remove_first (fun k -> k == key) pairs
let split pairs = (map fst pairs, map snd pairs)

(* Sorting *)

let merge order left right =
  let result = anchor () in
  let rec walk last left right =
    match (left, right) with
    | [], rest | rest, [] -> last.tail <- rest
    | x :: xs, y :: ys ->
      if order x y <= 0 then walk (extend last x) xs right else walk (extend last y) left ys
  in
  walk result left right;
  result.tail

(* Both sorts are top-down merge sorts. Merging onto an accumulator reverses, so the halves of a
   rising run are sorted falling, and theirs rising. [leaf] sorts the next two or three elements. *)
let merge_sort leaf merge list =
  let rec run rising n list =
    if n <= 3 then leaf rising n list
    else
      let half = n lsr 1 in
      let left = run (not rising) half list in
      let right = run (not rising) (n - half) (skip half list) in
      merge (not rising) left right []
  in
  run true (length list) list

let sort order list =
  let leaf (rising : bool) n = function
    | a :: b :: c :: _ when n = 3 ->
      if order a b <= 0 = rising then
        if order b c <= 0 = rising then [ a; b; c ]
        else if order a c <= 0 = rising then [ a; c; b ]
        else [ c; a; b ]
      else if order a c <= 0 = rising then [ b; a; c ]
      else if order b c <= 0 = rising then [ b; c; a ]
      else [ c; b; a ]
    | a :: b :: _ -> if order a b <= 0 = rising then [ a; b ] else [ b; a ]
    | short -> short
  in
  let rec merge (rising : bool) left right onto =
    match (left, right) with
    | x :: xs, y :: ys ->
      if order x y <= 0 = rising then merge rising xs right (x :: onto)
      else merge rising left ys (y :: onto)
    | [], rest | rest, [] -> rev_append rest onto
  in
  merge_sort leaf merge list

let stable_sort = sort
let fast_sort = sort

let sort_uniq order list =
  let sign rising a b = if rising then order a b else Stdlib.compare 0 (order a b) in
  (* The outcomes for [a] before [b], for [a] equal to [b], and for [a] after [b]. *)
  let choose sign before equal after =
    if sign < 0 then before else if sign = 0 then equal else after
  in
  let pair rising a b = choose (sign rising a b) [ a; b ] [ a ] [ b; a ] in
  let leaf rising n = function
    | a :: b :: c :: _ when n = 3 ->
      let first = sign rising a b in
      if first = 0 then pair rising b c
      else if first < 0 then
        let second = sign rising b c in
        if second <= 0 then choose second [ a; b; c ] [ a; b ] []
        else choose (sign rising a c) [ a; c; b ] [ a; b ] [ c; a; b ]
      else
        let second = sign rising a c in
        if second <= 0 then choose second [ b; a; c ] [ b; a ] []
        else choose (sign rising b c) [ b; c; a ] [ b; a ] [ c; b; a ]
    | a :: b :: _ -> pair rising a b
    | short -> short
  in
  let rec merge rising left right onto =
    match (left, right) with
    | x :: xs, y :: ys ->
      let sign = sign rising x y in
      if sign > 0 then merge rising left ys (y :: onto)
      else merge rising xs (if sign = 0 then ys else right) (x :: onto)
    | [], rest | rest, [] -> rev_append rest onto
  in
  merge_sort leaf merge list

(* Sequences *)

let rec to_seq list () = match list with [] -> Seq.Nil | x :: rest -> Seq.Cons (x, to_seq rest)

let of_seq seq =
  let result = anchor () in
  ignore (Seq.fold_left extend result seq);
  result.tail
