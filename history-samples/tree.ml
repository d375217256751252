(* Binary search trees. *)

type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let rec insert (x : 'a) : 'a tree -> 'a tree = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (left, y, right) when x < y -> Node (insert x left, y, right)
  | Node (left, y, right) -> Node (left, y, insert x right)

let rec to_list : 'a tree -> 'a list = function
  | Leaf -> []
  | Node (left, x, right) -> to_list left @ (x :: to_list right)
