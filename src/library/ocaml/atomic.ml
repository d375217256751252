(* No handler of a signal can run between a read and a write with no call between them. *)
type 'a t = { mutable current : 'a }

let make current = { current }
let make_contended current = { current }
let get cell = cell.current
let set cell value = cell.current <- value

let exchange cell value =
  let old = cell.current in
  cell.current <- value;
  old

let compare_and_set cell expected value = cell.current == expected && (cell.current <- value; true)

let fetch_and_add cell amount =
  let old = cell.current in
  cell.current <- old + amount;
  old

let incr cell = cell.current <- cell.current + 1
let decr cell = cell.current <- cell.current - 1
