(* Effects: a generator over a tree, state, and a queue of threads. *)
open Effect
open Effect.Deep

type tree = Leaf | Node of tree * int * tree
type _ Effect.t += Emit : int -> unit t | Get : int t | Put : int -> unit t | Yield : unit t

let rec grow (depth : int) : tree = if depth = 0 then Leaf else Node (grow (depth - 1), depth, grow (depth - 1))
let rec walk : tree -> unit = function Leaf -> () | Node (l, x, r) -> walk l; perform (Emit x); walk r

let sum (tree : tree) : int =
  let total = ref 0 in
  match walk tree with () -> !total | effect Emit x, k -> total := !total + x; continue k ()

let count (n : int) : int =
  let state = ref 0 in
  match for i = 1 to n do perform (Put (perform Get + i)) done with
  | () -> !state
  | effect Get, k -> continue k !state
  | effect Put x, k -> state := x; continue k ()

let threads (n : int) : int =
  let waiting = Queue.create () and work = ref 0 in
  for id = 1 to n do
    try for round = 1 to 1000 do work := !work + (id * round mod 7); perform Yield done
    with effect Yield, k -> Queue.add (fun () -> continue k ()) waiting
  done;
  while not (Queue.is_empty waiting) do Queue.pop waiting () done;
  !work

let () =
  let tree = grow 16 in
  Printf.printf "%d %d %d\n" (List.fold_left (fun s _ -> s + sum tree) 0 (List.init 16 Fun.id)) (count 1_000_000) (threads 1000)
