type 'a t = 'a array

external append : 'a array -> 'a array -> 'a array = "caml_array_append"
external concat : 'a array list -> 'a array = "caml_array_concat"
external of_list : 'a list -> 'a array = "mutop_array_of_list"
external sub : 'a array -> int -> int -> 'a array = "caml_array_sub"
external fill : 'a array -> int -> int -> 'a -> unit = "caml_array_fill"
external blit : 'a array -> int -> 'a array -> int -> int -> unit = "caml_array_blit"

(* Building *)

let init n f =
  if n < 0 then invalid_arg "Array.init";
  if n = 0 then [||]
  else begin
    let result = make n (f 0) in
    for i = 1 to n - 1 do
      unsafe_set result i (f i)
    done;
    result
  end

let make_matrix rows columns x =
  if columns < 0 then invalid_arg "Array.make_matrix";
  let matrix = make rows [||] in
  for row = 0 to rows - 1 do
    unsafe_set matrix row (make columns x)
  done;
  matrix

let init_matrix rows columns f =
  if columns < 0 then invalid_arg "Array.init_matrix";
  let matrix = make rows [||] in
  for row = 0 to rows - 1 do
    unsafe_set matrix row (init columns (fun column -> f row column))
  done;
  matrix

let copy array = sub array 0 (length array)

let to_list array =
  let list = ref [] in
  for i = length array - 1 downto 0 do
    list := unsafe_get array i :: !list
  done;
  !list

(* Walking *)

let iter (f : _ -> unit) array =
  for i = 0 to length array - 1 do
    f (unsafe_get array i)
  done

let iteri (f : _ -> _ -> unit) array =
  for i = 0 to length array - 1 do
    f i (unsafe_get array i)
  done

let map f array =
  if length array = 0 then [||]
  else begin
    let result = make (length array) (f (unsafe_get array 0)) in
    for i = 1 to length array - 1 do
      unsafe_set result i (f (unsafe_get array i))
    done;
    result
  end

let mapi f array = init (length array) (fun i -> f i (unsafe_get array i))
let map_inplace f array = iteri (fun i x -> unsafe_set array i (f x)) array
let mapi_inplace f array = iteri (fun i x -> unsafe_set array i (f i x)) array

let fold_left f state array =
  let state = ref state in
  for i = 0 to length array - 1 do
    state := f !state (unsafe_get array i)
  done;
  !state

let fold_right f array state =
  let state = ref state in
  for i = length array - 1 downto 0 do
    state := f (unsafe_get array i) !state
  done;
  !state

let fold_left_map f state array =
  let state = ref state in
  let step x =
    let next, y = f !state x in
    state := next;
    y
  in
  let result = map step array in
  (!state, result)

let iter2 f left right =
  if length left <> length right then invalid_arg "Array.iter2: arrays must have the same length";
  iteri (fun i x -> f x (unsafe_get right i)) left

let map2 f left right =
  if length left <> length right then invalid_arg "Array.map2: arrays must have the same length";
  mapi (fun i x -> f x (unsafe_get right i)) left

(* Searching *)

(* The first index from [i] whose element makes [holds] answer [wanted], or else the length. *)
let rec search holds (wanted : bool) array i =
  if i = length array || holds (unsafe_get array i) = wanted then i
  else search holds wanted array (i + 1)

let for_all holds array = search holds false array 0 = length array
let exists holds array = search holds true array 0 < length array
let mem wanted array = exists (fun x -> compare x wanted = 0) array
let memq wanted array = exists (fun x -> x == wanted) array

let find_mapi f array =
  let rec from i =
    if i = length array then None
    else match f i (unsafe_get array i) with None -> from (i + 1) | found -> found
  in
  from 0

let find_map f array = find_mapi (fun _ x -> f x) array
let find_opt holds array = find_mapi (fun _ x -> if holds x then Some x else None) array
let find_index holds array = find_mapi (fun i x -> if holds x then Some i else None) array

let some_pair caller holds (wanted : bool) left right =
  if length left <> length right then invalid_arg caller;
  let rec from i =
    i < length left && (holds (unsafe_get left i) (unsafe_get right i) = wanted || from (i + 1))
  in
  from 0

let for_all2 holds left right = not (some_pair "Array.for_all2" holds false left right)
let exists2 holds left right = some_pair "Array.exists2" holds true left right

(* Arrays of pairs *)

let split pairs = (map fst pairs, map snd pairs)

let combine left right =
  if length left <> length right then invalid_arg "Array.combine";
  map2 (fun x y -> (x, y)) left right

(* Sorting *)

(* A bottom-up heap sort on a ternary heap, which leaves equal elements where OCaml's does. *)
let sort order array =
  (* The greatest child of [parent], which has one, in a heap of [size] elements. *)
  let greatest_child size parent =
    let first = (3 * parent) + 1 in
    let best = ref first in
    for child = first + 1 to if first + 2 < size then first + 2 else size - 1 do
      if order (get array !best) (get array child) < 0 then best := child
    done;
    !best
  in
  let rec sift_down size hole x =
    if (3 * hole) + 1 >= size then set array hole x
    else
      let child = greatest_child size hole in
      if order (get array child) x > 0 then begin
        set array hole (get array child);
        sift_down size child x
      end
      else set array hole x
  in
  let rec sink_to_leaf size hole =
    if (3 * hole) + 1 >= size then hole
    else
      let child = greatest_child size hole in
      set array hole (get array child);
      sink_to_leaf size child
  in
  let rec sift_up hole x =
    let parent = (hole - 1) / 3 in
    if hole > 0 && order (get array parent) x < 0 then begin
      set array hole (get array parent);
      sift_up parent x
    end
    else set array hole x
  in
  let n = length array in
  for parent = ((n + 1) / 3) - 1 downto 0 do
    sift_down n parent (get array parent)
  done;
  for last = n - 1 downto 1 do
    let x = get array last in
    set array last (get array 0);
    sift_up (sink_to_leaf last 0) x
  done

(* A merge sort that needs spare room for half of the array. *)
let stable_sort order array =
  let insertion_sort start count target at =
    for i = 0 to count - 1 do
      let x = get array (start + i) and hole = ref (at + i) in
      while !hole > at && order (get target (!hole - 1)) x > 0 do
        set target !hole (get target (!hole - 1));
        decr hole
      done;
      set target !hole x
    done
  in
  (* Merges [array.(i .. left_end - 1)] and [right.(j .. right_end - 1)] into [target] from [at]. *)
  let merge i left_end right j right_end target at =
    let i = ref i and j = ref j and at = ref at in
    while !i < left_end && !j < right_end do
      let x = get array !i and y = get right !j in
      if order x y <= 0 then (set target !at x; incr i) else (set target !at y; incr j);
      incr at
    done;
    if !i < left_end then blit array !i target !at (left_end - !i)
    else blit right !j target !at (right_end - !j)
  in
  let short = 5 in
  let rec sort_into start count target at =
    if count <= short then insertion_sort start count target at
    else begin
      let half = count / 2 in
      let moved = start + count - half in
      sort_into (start + half) (count - half) target (at + half);
      sort_into start half array moved;
      merge moved (start + count) target (at + half) (at + count) target at
    end
  in
  let n = length array in
  if n <= short then insertion_sort 0 n array 0
  else begin
    let half = n / 2 in
    let spare = make (n - half) (get array 0) in
    sort_into half (n - half) spare 0;
    sort_into 0 half array (n - half);
    merge (n - half) n spare 0 (n - half) array 0
  end

let fast_sort = stable_sort

let shuffle ~rand array =
  for i = length array - 1 downto 1 do
    let j = rand (i + 1) in
    if j < 0 || j > i then
      invalid_arg
        ("Array.shuffle: 'rand " ^ string_of_int (i + 1) ^ "' returned " ^ string_of_int j
       ^ ", out of expected range [0; " ^ string_of_int i ^ "]");
    let x = get array i in
    set array i (get array j);
    set array j x
  done

(* Sequences *)

let to_seq array = Seq.init (length array) (fun i -> unsafe_get array i)
let to_seqi array = Seq.init (length array) (fun i -> (i, unsafe_get array i))
let of_seq seq = of_list (List.of_seq seq)

module Floatarray = struct
  external create : int -> floatarray = "caml_floatarray_create"
  external length : floatarray -> int = "%floatarray_length"
  external get : floatarray -> int -> float = "%floatarray_safe_get"
  external set : floatarray -> int -> float -> unit = "%floatarray_safe_set"
  external unsafe_get : floatarray -> int -> float = "%floatarray_unsafe_get"
  external unsafe_set : floatarray -> int -> float -> unit = "%floatarray_unsafe_set"
end
