(* Hash consing: binary decision diagrams for the queens on a small board. *)
type diagram = { id : int; shape : shape }
and shape = Leaf of bool | Test of int * diagram * diagram

let no, yes = ({ id = 0; shape = Leaf false }, { id = 1; shape = Leaf true })
let nodes : (int * int * int, diagram) Hashtbl.t = Hashtbl.create 1024
let conjunctions : (int * int, diagram) Hashtbl.t = Hashtbl.create 1024

let remembered (table : ('k, 'v) Hashtbl.t) (key : 'k) (compute : unit -> 'v) : 'v =
  try Hashtbl.find table key with Not_found -> let v = compute () in Hashtbl.add table key v; v

let test (v : int) (low : diagram) (high : diagram) : diagram =
  if low == high then low
  else remembered nodes (v, low.id, high.id) (fun () -> { id = 2 + Hashtbl.length nodes; shape = Test (v, low, high) })

let rec both (a : diagram) (b : diagram) : diagram =
  match (a.shape, b.shape) with
  | Leaf false, _ | _, Leaf true -> a
  | Leaf true, _ | _, Leaf false -> b
  | Test (v, a0, a1), Test (w, b0, b1) ->
      remembered conjunctions (a.id, b.id) (fun () ->
          if v = w then test v (both a0 b0) (both a1 b1)
          else if v < w then test v (both a0 b) (both a1 b)
          else test w (both a b0) (both a b1))

let () =
  let n = 7 and board = ref yes in
  for row = 0 to n - 1 do
    board := both !board (List.fold_right (fun c rest -> test ((row * n) + c) rest yes) (List.init n Fun.id) no);
    for p = row * n to (row * n) + n - 1 do
      for q = 0 to p - 1 do
        let rows = (p / n) - (q / n) and columns = abs ((p mod n) - (q mod n)) in
        if rows = 0 || columns = 0 || rows = columns then board := both !board (test q yes (test p yes no))
      done
    done
  done;
  Printf.printf "%d %d\n" (Hashtbl.length nodes) !board.id
