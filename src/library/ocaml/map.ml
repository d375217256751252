(* The trees of [Set], with a datum beside each key. They are a type of their own because a pair
   in each node would cost an allocation and an indirection for every binding. *)

type ('k, 'v) tree =
  | Leaf
  | Node of { left : ('k, 'v) tree; key : 'k; data : 'v; right : ('k, 'v) tree; height : int }

let height = function Leaf -> 0 | Node node -> node.height
let singleton key data = Node { left = Leaf; key; data; right = Leaf; height = 1 }

let node left key data right =
  let l = height left and r = height right in
  Node { left; key; data; right; height = (if l >= r then l + 1 else r + 1) }

(* Like [node], for sides whose heights may differ by three. *)
let balance left key data right =
  let l = match left with Leaf -> 0 | Node side -> side.height in
  let r = match right with Leaf -> 0 | Node side -> side.height in
  if l > r + 2 then
    match left with
    | Node ({ right = Node inner; _ } as top) when inner.height > height top.left ->
      node (node top.left top.key top.data inner.left) inner.key inner.data
        (node inner.right key data right)
    | Node top -> node top.left top.key top.data (node top.right key data right)
    | Leaf -> assert false
  else if r > l + 2 then
    match right with
    | Node ({ left = Node inner; _ } as top) when inner.height > height top.right ->
      node (node left key data inner.left) inner.key inner.data
        (node inner.right top.key top.data top.right)
    | Node top -> node (node left key data top.left) top.key top.data top.right
    | Leaf -> assert false
  else Node { left; key; data; right; height = (if l >= r then l + 1 else r + 1) }

(* Like [node], for sides of any heights. *)
let rec join left key data right =
  match (left, right) with
  | Leaf, Leaf -> singleton key data
  | Node l, _ when right == Leaf || l.height > height right + 2 ->
    balance l.left l.key l.data (join l.right key data right)
  | _, Node r when left == Leaf || r.height > height left + 2 ->
    balance (join left key data r.left) r.key r.data r.right
  | _ -> node left key data right

let rec least = function
  | Leaf -> raise Not_found
  | Node { left; key; data; _ } -> if left == Leaf then (key, data) else least left

let rec greatest = function
  | Leaf -> raise Not_found
  | Node { key; data; right; _ } -> if right == Leaf then (key, data) else greatest right

let rec without_least = function
  | Leaf -> Leaf
  | Node n ->
    if n.left == Leaf then n.right else balance (without_least n.left) n.key n.data n.right

(* Puts two trees side by side with [make], which gets the least binding of [right] as the root. *)
let glue make left right =
  if left == Leaf then right
  else if right == Leaf then left
  else
    let key, data = least right in
    make left key data (without_least right)

let join_optional left key data right =
  match data with Some data -> join left key data right | None -> glue join left right

(* The bindings of [tree] and then [later], as a sequence. *)
let rec rising tree later () =
  match tree with
  | Leaf -> later ()
  | Node n -> rising n.left (Seq.cons (n.key, n.data) (rising n.right later)) ()

let rec falling tree later () =
  match tree with
  | Leaf -> later ()
  | Node n -> falling n.right (Seq.cons (n.key, n.data) (falling n.left later)) ()

module Make (Ord : OrderedType) = struct
  type key = Ord.t
  type 'a t = (key, 'a) tree

  let order = Ord.compare
  let empty = Leaf
  let singleton = singleton
  let is_empty map = map == Leaf

  (* Searching *)

  let rec locate x = function
    | Leaf -> Leaf
    | Node n as map ->
      let sign = order x n.key in
      if sign = 0 then map else locate x (if sign < 0 then n.left else n.right)

  let find x map = match locate x map with Node n -> n.data | Leaf -> raise Not_found
  let find_opt x map = match locate x map with Node n -> Some n.data | Leaf -> None
  let mem x map = locate x map != Leaf

  let rec extreme ~first holds best = function
    | Leaf -> best
    | Node { left; key; data; right; _ } ->
      let found = holds key in
      extreme ~first holds (if found then Some (key, data) else best)
        (if found = first then left else right)

  let required = function Some binding -> binding | None -> raise Not_found
  let find_first_opt holds map = extreme ~first:true holds None map
  let find_last_opt holds map = extreme ~first:false holds None map
  let find_first holds map = required (find_first_opt holds map)
  let find_last holds map = required (find_last_opt holds map)
  let min_binding = least
  let max_binding = greatest
  let min_binding_opt map = if map == Leaf then None else Some (least map)
  let max_binding_opt map = if map == Leaf then None else Some (greatest map)
  let choose = min_binding
  let choose_opt = min_binding_opt

  (* Changing one binding. A map that would not change is given back itself. *)

  let rec add key data = function
    | Leaf -> singleton key data
    | Node n as map ->
      let sign = order key n.key in
      if sign = 0 then if data == n.data then map else Node { n with key; data }
      else if sign < 0 then
        let left = add key data n.left in
        if left == n.left then map else balance left n.key n.data n.right
      else
        let right = add key data n.right in
        if right == n.right then map else balance n.left n.key n.data right

  let rec update key f = function
    | Leaf -> ( match f None with Some data -> singleton key data | None -> Leaf)
    | Node n as map ->
      let sign = order key n.key in
      if sign = 0 then
        match f (Some n.data) with
        | Some data -> if data == n.data then map else Node { n with key; data }
        | None -> glue balance n.left n.right
      else if sign < 0 then
        let left = update key f n.left in
        if left == n.left then map else balance left n.key n.data n.right
      else
        let right = update key f n.right in
        if right == n.right then map else balance n.left n.key n.data right

  let remove key map = update key (fun _ -> None) map
  let add_to_list key x map = update key (fun old -> Some (x :: Option.value old ~default:[])) map

  (* Two maps *)

  let rec split x = function
    | Leaf -> (Leaf, None, Leaf)
    | Node { left; key; data; right; _ } ->
      let sign = order x key in
      if sign = 0 then (left, Some data, right)
      else if sign < 0 then
        let below, found, above = split x left in
        (below, found, join above key data right)
      else
        let below, found, above = split x right in
        (join left key data below, found, above)

  (* [f] meets the keys from the greatest down, as it does in OCaml. *)
  let rec merge f first second =
    let around key (left1, data1, right1) (left2, data2, right2) =
      let right = merge f right1 right2 in
      let data = f key data1 data2 in
      join_optional (merge f left1 left2) key data right
    in
    match (first, second) with
    | Node a, _ when a.height >= height second ->
      around a.key (a.left, Some a.data, a.right) (split a.key second)
    | _, Node b -> around b.key (split b.key first) (b.left, Some b.data, b.right)
    | _ -> Leaf

  let rec union f first second =
    let around key (left1, data1, right1) (left2, data2, right2) =
      let left = union f left1 left2 in
      let right = union f right1 right2 in
      match (data1, data2) with
      | Some x, Some y -> join_optional left key (f key x y) right
      | only, None | None, only -> join_optional left key only right
    in
    match (first, second) with
    | Leaf, map | map, Leaf -> map
    | Node a, Node b when a.height >= b.height ->
      around a.key (a.left, Some a.data, a.right) (split a.key second)
    | _, Node b -> around b.key (split b.key first) (b.left, Some b.data, b.right)

  let to_seq map = rising map Seq.empty

  let compare order_data first second =
    let order_bindings (key1, x) (key2, y) =
      let sign = order key1 key2 in
      if sign = 0 then order_data x y else sign
    in
    Seq.compare order_bindings (to_seq first) (to_seq second)

  let equal same first second = compare (fun x y -> if same x y then 0 else 1) first second = 0

  (* Walking *)

  let rec iter (f : key -> _ -> unit) = function
    | Leaf -> ()
    | Node n -> iter f n.left; f n.key n.data; iter f n.right

  let rec fold f map state =
    match map with Leaf -> state | Node n -> fold f n.right (f n.key n.data (fold f n.left state))

  let rec cardinal = function Leaf -> 0 | Node n -> cardinal n.left + 1 + cardinal n.right

  let rec exists holds = function
    | Leaf -> false
    | Node n -> holds n.key n.data || exists holds n.left || exists holds n.right

  let for_all holds map = not (exists (fun key data -> not (holds key data)) map)

  let rec mapi f = function
    | Leaf -> Leaf
    | Node { left; key; data; right; height } ->
      let left = mapi f left in
      let data = f key data in
      Node { left; key; data; right = mapi f right; height }

  let map f map = mapi (fun _ data -> f data) map

  let rec filter keep = function
    | Leaf -> Leaf
    | Node n as map ->
      let left = filter keep n.left in
      let kept = keep n.key n.data in
      let right = filter keep n.right in
      if not kept then glue join left right
      else if left == n.left && right == n.right then map
      else join left n.key n.data right

  let rec filter_map f = function
    | Leaf -> Leaf
    | Node { left; key; data; right; _ } ->
      let left = filter_map f left in
      let data = f key data in
      join_optional left key data (filter_map f right)

  let rec partition holds = function
    | Leaf -> (Leaf, Leaf)
    | Node { left; key; data; right; _ } ->
      let yes_left, no_left = partition holds left in
      let yes, no = if holds key data then (Some data, None) else (None, Some data) in
      let yes_right, no_right = partition holds right in
      (join_optional yes_left key yes yes_right, join_optional no_left key no no_right)

  (* Converting *)

  let bindings map = List.rev (fold (fun key data earlier -> (key, data) :: earlier) map [])
  let to_list = bindings
  let add_binding map (key, data) = add key data map
  let of_list bindings = List.fold_left add_binding Leaf bindings
  let add_seq seq map = Seq.fold_left add_binding map seq
  let of_seq seq = add_seq seq Leaf
  let to_rev_seq map = falling map Seq.empty

  let to_seq_from low map =
    let rec from later = function
      | Leaf -> later
      | Node { left; key; data; right; _ } ->
        let sign = order key low in
        if sign < 0 then from later right
        else from (Seq.cons (key, data) (rising right later)) (if sign = 0 then Leaf else left)
    in
    from Seq.empty map
end
