type 'a t = { mutable items : 'a list; mutable size : int }

exception Empty

let create () = { items = []; size = 0 }
let copy stack = { items = stack.items; size = stack.size }
let length stack = stack.size
let is_empty stack = stack.size = 0

let clear stack =
  stack.items <- [];
  stack.size <- 0

let push x stack =
  stack.items <- x :: stack.items;
  stack.size <- stack.size + 1

let pop stack =
  match stack.items with
  | [] -> raise Empty
  | x :: rest ->
    stack.items <- rest;
    stack.size <- stack.size - 1;
    x

let pop_opt stack = if is_empty stack then None else Some (pop stack)
let drop stack = ignore (pop stack)
let top stack = match stack.items with x :: _ -> x | [] -> raise Empty
let top_opt stack = match stack.items with x :: _ -> Some x | [] -> None
let iter f stack = List.iter f stack.items
let fold f state stack = List.fold_left f state stack.items
let to_seq stack = List.to_seq stack.items
let add_seq stack seq = Seq.iter (fun x -> push x stack) seq

let of_seq seq =
  let stack = create () in
  add_seq stack seq;
  stack
