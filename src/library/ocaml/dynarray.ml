(* [slots] always starts out vacant, so it is never a flat array of floats, and elements are
   moved to and from ordinary arrays one by one. *)
type 'a t = { mutable size : int; mutable slots : 'a array }

(* What fills the slots from [size] on. They are never read, and keep nothing alive. *)
external vacant : unit -> 'a = "%identity"

let fail caller problem = invalid_arg ("Dynarray." ^ caller ^ ": " ^ problem)

let check_sign caller what n =
  if n < 0 then fail caller ("negative " ^ what ^ " " ^ string_of_int n ^ " requested")

let out_of_bounds caller array i =
  if i < 0 then invalid_arg "index out of bounds";
  let range = if array.size = 0 then "empty dynarray" else "0.." ^ string_of_int (array.size - 1) in
  fail caller ("index " ^ string_of_int i ^ " out of bounds (" ^ range ^ ")")

let check_size caller array expected =
  if array.size <> expected then
    fail caller
      (Printf.sprintf "a length change from %d to %d occurred during iteration" expected array.size)

(* Building *)

let create () = { size = 0; slots = [||] }

let init size f =
  check_sign "init" "length" size;
  let slots = Array.make size (vacant ()) in
  for i = 0 to size - 1 do
    slots.(i) <- f i
  done;
  { size; slots }

let make size x = check_sign "make" "length" size; init size (fun _ -> x)
let of_array source = init (Array.length source) (Array.get source)
let of_list list = of_array (Array.of_list list)
let to_array array = Array.init array.size (Array.get array.slots)
let to_list array = List.init array.size (Array.get array.slots)
let copy array = { size = array.size; slots = Array.sub array.slots 0 array.size }

(* Access *)

let length array = array.size
let is_empty array = array.size = 0
let get array i = if i >= 0 && i < array.size then array.slots.(i) else out_of_bounds "get" array i

let set array i x =
  if i >= 0 && i < array.size then array.slots.(i) <- x else out_of_bounds "set" array i

let find_last array = if array.size = 0 then None else Some array.slots.(array.size - 1)
let get_last array = match find_last array with Some x -> x | None -> fail "get_last" "empty array"

(* Capacity *)

let capacity array = Array.length array.slots

let set_capacity array room =
  check_sign "set_capacity" "capacity" room;
  if room <> capacity array then begin
    let slots = Array.make room (vacant ()) in
    if room < array.size then array.size <- room;
    Array.blit array.slots 0 slots 0 array.size;
    array.slots <- slots
  end

let ensure_capacity array wanted =
  check_sign "ensure_capacity" "capacity" wanted;
  if wanted > Sys.max_array_length then
    fail "ensure_capacity"
      (Printf.sprintf "cannot grow to requested length %d (max_array_length is %d)"
         wanted Sys.max_array_length);
  let room = capacity array in
  if wanted > room then
    set_capacity array
      (Int.max (Int.max 8 wanted) (if room <= 512 then 2 * room else room + (room / 2)))

let ensure_extra_capacity array extra = ensure_capacity array (array.size + extra)
let fit_capacity array = set_capacity array array.size
let reset array = set_capacity array 0

(* Adding *)

let add_last array x =
  let size = array.size in
  if size = Array.length array.slots then ensure_capacity array (size + 1);
  array.slots.(size) <- x;
  array.size <- size + 1

let write source start target at count =
  ensure_capacity target (at + count);
  Array.blit source start target.slots at count;
  target.size <- Int.max target.size (at + count)

let append_iter array (iter : (_ -> unit) -> _ -> unit) source = iter (add_last array) source
let append_array array source = append_iter array Array.iter source
let append_list array list = append_iter array List.iter list
let append_seq array seq = append_iter array Seq.iter seq

let append array source =
  let count = source.size in
  write source.slots 0 array array.size count;
  check_size "append" source count

let of_seq seq =
  let array = create () in
  append_seq array seq;
  array

let blit ~src ~src_pos ~dst ~dst_pos ~len =
  let check side start limit size =
    if start < 0 || limit > size then
      fail "blit"
        (Printf.sprintf "invalid %s region (%d..%d) in %s dynarray of length %d"
           side start (start + len) side size)
  in
  if len < 0 then fail "blit" ("invalid blit length (" ^ string_of_int len ^ ")");
  check "source" src_pos (src_pos + len) src.size;
  check "target" dst_pos dst_pos dst.size;
  write src.slots src_pos dst dst_pos len

(* Removing *)

let truncate array size =
  check_sign "truncate" "length" size;
  if size < array.size then begin
    Array.fill array.slots size (array.size - size) (vacant ());
    array.size <- size
  end

let clear array = truncate array 0

let pop_last array =
  let last = array.size - 1 in
  if last < 0 then raise Not_found;
  let x = array.slots.(last) in
  array.slots.(last) <- vacant ();
  array.size <- last;
  x

let pop_last_opt array = if array.size = 0 then None else Some (pop_last array)
let remove_last array = if array.size > 0 then ignore (pop_last array)

(* Walking. A callback may shorten the array, so each slot is checked again as it is read. *)

let element array size i =
  if i < array.size then array.slots.(i)
  else
    invalid_arg
      ("Invalid dynarray (unsynchronized concurrent length change): "
      ^ Printf.sprintf "missing element at position %d < length %d" i size)

let walk caller (f : _ -> _ -> unit) array =
  let size = array.size in
  for i = 0 to size - 1 do
    f i (element array size i)
  done;
  check_size caller array size

let iteri f array = walk "iteri" f array
let iter f array = walk "iter" (fun _ x -> f x) array

let transform caller f array =
  let size = array.size in
  let result = init size (fun i -> f i (element array size i)) in
  check_size caller array size;
  result

let mapi f array = transform "mapi" f array
let map f array = transform "map" (fun _ x -> f x) array

let fold_left f state array =
  let state = ref state in
  walk "fold_left" (fun _ x -> state := f !state x) array;
  !state

let fold_right f array state =
  let size = array.size in
  let rec from i state = if i < 0 then state else from (i - 1) (f (element array size i) state) in
  let result = from (size - 1) state in
  check_size "fold_right" array size;
  result

let filter_map f array =
  let result = create () in
  walk "filter_map" (fun _ x -> Option.iter (add_last result) (f x)) array;
  result

let filter keep array =
  let result = create () in
  walk "filter" (fun _ x -> if keep x then add_last result x) array;
  result

(* Searching *)

let search caller f array =
  let size = array.size in
  let rec from i =
    if i = size then None
    else match f i (element array size i) with None -> from (i + 1) | found -> found
  in
  let found = from 0 in
  check_size caller array size;
  found

let position caller holds array = search caller (fun i x -> if holds x then Some i else None) array
let find_mapi f array = search "find_mapi" f array
let find_map f array = search "find_map" (fun _ x -> f x) array
let find_opt holds array = search "find_opt" (fun _ x -> if holds x then Some x else None) array
let find_index holds array = position "find_index" holds array
let exists holds array = position "exists" holds array <> None
let for_all holds array = position "for_all" (Fun.negate holds) array = None
let mem wanted array = exists (fun x -> Stdlib.compare x wanted = 0) array
let memq wanted array = exists (( == ) wanted) array

(* The shorter array is the lesser; arrays of one length differ where their elements first do. *)
let difference caller order left right =
  let size = left.size in
  let differ i x = match order x (element right size i) with 0 -> None | sign -> Some sign in
  if size <> right.size then size - right.size
  else begin
    let sign = search caller differ left in
    check_size caller right size;
    Option.value sign ~default:0
  end

let compare order left right = difference "compare" order left right
let equal same left right = difference "equal" (fun x y -> if same x y then 0 else 1) left right = 0

(* Sequences *)

let to_seq array =
  let size = array.size in
  let rec from i () =
    check_size "to_seq" array size;
    if i < size then Seq.Cons (array.slots.(i), from (i + 1)) else Seq.Nil
  in
  from 0

let to_seq_rev array =
  let size = array.size in
  let rec from i () =
    check_size "to_seq_rev" array size;
    if i >= 0 then Seq.Cons (array.slots.(i), from (i - 1)) else Seq.Nil
  in
  from (size - 1)

let to_seq_reentrant array =
  Seq.unfold (fun i -> if i < array.size then Some (array.slots.(i), i + 1) else None) 0

let to_seq_rev_reentrant array =
  let step i =
    let i = Int.min i (array.size - 1) in
    if i < 0 then None else Some (array.slots.(i), i - 1)
  in
  Seq.unfold step (array.size - 1)
