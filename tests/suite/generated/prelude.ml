(* What generated programs use. Every loop and function ticks, so every phrase ends. *)
let fuel = ref 0;;
let tick () = if !fuel = 0 then raise Exit else decr fuel;;
let run f = fuel := 200; f ();;
let say n x = print_int n; x;;
let id x = x;;
let twice f x = f (f x);;
let append a b = if List.length a + List.length b > 12 then a else a @ b;;
let concat a b = if String.length a + String.length b > 40 then a else a ^ b;;
type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree;;
type 'a cell = { key : int; mutable content : 'a; weight : float };;
type shape = Dot | Blank | Circle of float | Box of { mutable wide : int; name : string };;
type 'a stream = More of 'a * 'a stream Lazy.t;;
exception Failed of int * string;;
module type Value = sig type t val value : t end;;
module Pair (A : Value) (B : Value) = struct let both = (A.value, B.value) end;;
let ( let* ) = Option.bind;;
let ( and* ) a b = match a, b with Some a, Some b -> Some (a, b) | _ -> None;;
