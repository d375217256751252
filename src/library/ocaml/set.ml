(* Height-balanced search trees (Adelson-Velsky and Landis), relaxed so that siblings may differ
   in height by two. The binary operations split one tree by the root of the other, as in Adams,
   "Efficient sets: a balancing act". Whatever needs no order stands outside the functor. *)

type 'a tree = Leaf | Node of { left : 'a tree; item : 'a; right : 'a tree; height : int }

let height = function Leaf -> 0 | Node node -> node.height
let singleton item = Node { left = Leaf; item; right = Leaf; height = 1 }

let node left item right =
  let l = height left and r = height right in
  Node { left; item; right; height = (if l >= r then l + 1 else r + 1) }

(* Like [node], for sides whose heights may differ by three. *)
let balance left item right =
  let l = match left with Leaf -> 0 | Node side -> side.height in
  let r = match right with Leaf -> 0 | Node side -> side.height in
  if l > r + 2 then
    match left with
    | Node { left = outer; item = top; right = Node inner; _ } when inner.height > height outer ->
      node (node outer top inner.left) inner.item (node inner.right item right)
    | Node top -> node top.left top.item (node top.right item right)
    | Leaf -> assert false
  else if r > l + 2 then
    match right with
    | Node { left = Node inner; item = top; right = outer; _ } when inner.height > height outer ->
      node (node left item inner.left) inner.item (node inner.right top outer)
    | Node top -> node (node left item top.left) top.item top.right
    | Leaf -> assert false
  else Node { left; item; right; height = (if l >= r then l + 1 else r + 1) }

(* Like [node], for sides of any heights. *)
let rec join left item right =
  match (left, right) with
  | Leaf, Leaf -> singleton item
  | Node l, _ when right == Leaf || l.height > height right + 2 ->
    balance l.left l.item (join l.right item right)
  | _, Node r when left == Leaf || r.height > height left + 2 ->
    balance (join left item r.left) r.item r.right
  | _ -> node left item right

let rec least = function
  | Leaf -> raise Not_found
  | Node { left; item; _ } -> if left == Leaf then item else least left

let rec greatest = function
  | Leaf -> raise Not_found
  | Node { item; right; _ } -> if right == Leaf then item else greatest right

let rec without_least = function
  | Leaf -> Leaf
  | Node { left; item; right; _ } ->
    if left == Leaf then right else balance (without_least left) item right

(* Puts two trees side by side with [make], which gets the least item of [right] as the root. *)
let glue make left right =
  if left == Leaf then right
  else if right == Leaf then left
  else make left (least right) (without_least right)

let rec fold f tree state =
  match tree with
  | Leaf -> state
  | Node { left; item; right; _ } -> fold f right (f item (fold f left state))

let rec list_onto later = function
  | Leaf -> later
  | Node { left; item; right; _ } -> list_onto (item :: list_onto later right) left

(* The items of [tree] and then [later], as a sequence. *)
let rec rising tree later () =
  match tree with
  | Leaf -> later ()
  | Node { left; item; right; _ } -> rising left (Seq.cons item (rising right later)) ()

let rec falling tree later () =
  match tree with
  | Leaf -> later ()
  | Node { left; item; right; _ } -> falling right (Seq.cons item (falling left later)) ()

(* A tree of the first [n] items of a sorted list, and the items left over. *)
let rec of_sorted n items =
  match items with
  | a :: b :: rest when n = 2 -> (node (singleton a) b Leaf, rest)
  | _ when n = 0 -> (Leaf, items)
  | _ -> (
    match of_sorted (n / 2) items with
    | left, item :: rest ->
      let right, rest = of_sorted (n - (n / 2) - 1) rest in
      (node left item right, rest)
    | exhausted -> exhausted)

module Make (Ord : OrderedType) = struct
  type elt = Ord.t
  type t = elt tree

  let order = Ord.compare
  let empty = Leaf
  let singleton = singleton
  let is_empty set = set == Leaf
  let required = function Some item -> item | None -> raise Not_found

  (* Searching *)

  let rec mem x = function
    | Leaf -> false
    | Node { left; item; right; _ } ->
      let sign = order x item in
      sign = 0 || mem x (if sign < 0 then left else right)

  let rec find_opt x = function
    | Leaf -> None
    | Node { left; item; right; _ } ->
      let sign = order x item in
      if sign = 0 then Some item else find_opt x (if sign < 0 then left else right)

  let rec extreme ~first holds best = function
    | Leaf -> best
    | Node { left; item; right; _ } ->
      let found = holds item in
      extreme ~first holds (if found then Some item else best)
        (if found = first then left else right)

  let find x set = required (find_opt x set)
  let find_first_opt holds set = extreme ~first:true holds None set
  let find_last_opt holds set = extreme ~first:false holds None set
  let find_first holds set = required (find_first_opt holds set)
  let find_last holds set = required (find_last_opt holds set)
  let min_elt = least
  let max_elt = greatest
  let min_elt_opt set = if set == Leaf then None else Some (least set)
  let max_elt_opt set = if set == Leaf then None else Some (greatest set)
  let choose = min_elt
  let choose_opt = min_elt_opt

  (* Changing one item. A set that would not change is given back itself. *)

  let rec add x = function
    | Leaf -> singleton x
    | Node { left; item; right; _ } as set ->
      let sign = order x item in
      if sign = 0 then set
      else if sign < 0 then
        let grown = add x left in
        if grown == left then set else balance grown item right
      else
        let grown = add x right in
        if grown == right then set else balance left item grown

  let rec remove x = function
    | Leaf -> Leaf
    | Node { left; item; right; _ } as set ->
      let sign = order x item in
      if sign = 0 then glue balance left right
      else if sign < 0 then
        let shrunk = remove x left in
        if shrunk == left then set else balance shrunk item right
      else
        let shrunk = remove x right in
        if shrunk == right then set else balance left item shrunk

  (* Two sets *)

  let rec split x = function
    | Leaf -> (Leaf, false, Leaf)
    | Node { left; item; right; _ } ->
      let sign = order x item in
      if sign = 0 then (left, true, right)
      else if sign < 0 then
        let below, present, above = split x left in
        (below, present, join above item right)
      else
        let below, present, above = split x right in
        (join left item below, present, above)

  let rec union first second =
    match (first, second) with
    | Leaf, set | set, Leaf -> set
    | Node _, Node { item; height = 1; _ } -> add item first
    | Node { item; height = 1; _ }, Node _ -> add item second
    | Node a, Node b when a.height >= b.height ->
      let below, _, above = split a.item second in
      join (union a.left below) a.item (union a.right above)
    | Node _, Node b ->
      let below, _, above = split b.item first in
      join (union below b.left) b.item (union above b.right)

  (* The items of [first] whose presence in [second] is [wanted]. *)
  let rec select ~wanted first second =
    match first with
    | Leaf -> Leaf
    | Node _ when second == Leaf -> if wanted then Leaf else first
    | Node { left; item; right; _ } ->
      let below, present, above = split item second in
      let right = select ~wanted right above in
      let left = select ~wanted left below in
      if present = wanted then join left item right else glue join left right

  let inter first second = select ~wanted:true first second
  let diff first second = select ~wanted:false first second

  let rec disjoint first second =
    match first with
    | Node { left; item; right; _ } when second != Leaf ->
      let below, present, above = split item second in
      (not present) && disjoint left below && disjoint right above
    | _ -> true

  let rec subset small large =
    match (small, large) with
    | Leaf, _ -> true
    | _, Leaf -> false
    | Node s, Node l ->
      let sign = order s.item l.item in
      if sign = 0 then subset s.left l.left && subset s.right l.right
      else if sign < 0 then subset (node s.left s.item Leaf) l.left && subset s.right large
      else subset (node Leaf s.item s.right) l.right && subset s.left large

  let to_seq set = rising set Seq.empty
  let compare first second = Seq.compare order (to_seq first) (to_seq second)
  let equal first second = compare first second = 0

  (* Walking *)

  let fold = fold

  let rec iter (f : elt -> unit) = function
    | Leaf -> ()
    | Node { left; item; right; _ } -> iter f left; f item; iter f right

  let rec cardinal = function
    | Leaf -> 0
    | Node { left; right; _ } -> cardinal left + 1 + cardinal right

  let rec exists holds = function
    | Leaf -> false
    | Node { left; item; right; _ } -> holds item || exists holds left || exists holds right

  let for_all holds set = not (exists (fun item -> not (holds item)) set)

  (* Rebuilds a set from what [f] makes of its items, in order. [assemble] joins the parts. *)
  let rec rebuild assemble f = function
    | Leaf -> Leaf
    | Node old as set -> (
      let left = rebuild assemble f old.left in
      let outcome = f old.item in
      let right = rebuild assemble f old.right in
      match outcome with
      | Some item when left == old.left && item == old.item && right == old.right -> set
      | _ -> assemble left outcome right)

  let join_sorted left middle right =
    match middle with Some item -> join left item right | None -> glue join left right

  (* After a mapping, the parts may be out of order. *)
  let join_unsorted left middle right =
    let join_any left item right =
      if (left == Leaf || order (greatest left) item < 0)
      && (right == Leaf || order item (least right) < 0)
      then join left item right
      else union left (add item right)
    in
    match middle with Some item -> join_any left item right | None -> glue join_any left right

  let filter keep set = rebuild join_sorted (fun item -> if keep item then Some item else None) set
  let filter_map f set = rebuild join_unsorted f set
  let map f set = filter_map (fun item -> Some (f item)) set

  let rec partition holds = function
    | Leaf -> (Leaf, Leaf)
    | Node { left; item; right; _ } ->
      let yes_left, no_left = partition holds left in
      let yes, no = if holds item then (Some item, None) else (None, Some item) in
      let yes_right, no_right = partition holds right in
      (join_sorted yes_left yes yes_right, join_sorted no_left no no_right)

  (* Converting *)

  let elements set = list_onto [] set
  let to_list = elements

  let of_list items =
    if List.compare_length_with items 5 <= 0 then List.fold_left (fun set x -> add x set) Leaf items
    else
      let sorted = List.sort_uniq order items in
      fst (of_sorted (List.length sorted) sorted)

  let to_rev_seq set = falling set Seq.empty

  let to_seq_from low set =
    let rec from later = function
      | Leaf -> later
      | Node { left; item; right; _ } ->
        let sign = order item low in
        if sign < 0 then from later right
        else from (Seq.cons item (rising right later)) (if sign = 0 then Leaf else left)
    in
    from Seq.empty set

  let add_seq seq set = Seq.fold_left (fun set x -> add x set) set seq
  let of_seq seq = add_seq seq Leaf
end
