(* Long-lived data that changes: a red-black tree, records, and deep recursion on lists. *)
type colour = Red | Black
type 'a tree = Empty | Node of colour * 'a tree * 'a * 'a tree

let balance : colour * 'a tree * 'a * 'a tree -> 'a tree = function
  | Black, Node (Red, Node (Red, a, x, b), y, c), z, d
  | Black, Node (Red, a, x, Node (Red, b, y, c)), z, d
  | Black, a, x, Node (Red, Node (Red, b, y, c), z, d)
  | Black, a, x, Node (Red, b, y, Node (Red, c, z, d)) ->
      Node (Red, Node (Black, a, x, b), y, Node (Black, c, z, d))
  | colour, a, x, b -> Node (colour, a, x, b)

let add (x : 'a) (tree : 'a tree) : 'a tree =
  let rec into = function
    | Empty -> Node (Red, Empty, x, Empty)
    | Node (colour, a, y, b) as same ->
        if x < y then balance (colour, into a, y, b)
        else if x > y then balance (colour, a, y, into b)
        else same
  in
  match into tree with Node (_, a, y, b) -> Node (Black, a, y, b) | Empty -> Empty

let rec height : 'a tree -> int = function Empty -> 0 | Node (_, a, _, b) -> 1 + max (height a) (height b)

type account = { id : int; balance : int; history : int list }

let rec upto (i : int) (n : int) : int list = if i > n then [] else i :: upto (i + 1) n
let rec total : int list -> int = function [] -> 0 | x :: rest -> x + total rest

let () =
  let tree = List.fold_left (fun tree i -> add (i * 7919 mod 200_003) tree) Empty (upto 1 200_000) in
  let accounts = Array.init 20_000 (fun id -> { id; balance = 0; history = [] }) in
  for i = 1 to 1_500_000 do
    let a = accounts.(i * 31 mod 20_000) in
    accounts.(a.id) <- { a with balance = a.balance + i; history = (if i mod 7 = 0 then [] else i :: a.history) }
  done;
  let sums = List.init 6 (fun i -> total (upto i 500_000)) in
  Printf.printf "%d %d %d\n" (height tree) accounts.(7).balance (total sums)
