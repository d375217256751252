(* Queues, sets of pairs and hash tables: searches in a grid. *)
module Frontier = Set.Make (struct
  type t = int * (int * int)

  let compare = compare
end)

let size = 250

let neighbours ((x, y) : int * int) : (int * int) list =
  List.filter
    (fun (x, y) -> x >= 0 && y >= 0 && x < size && y < size)
    [ (x + 1, y); (x - 1, y); (x, y + 1); (x, y - 1) ]

let breadth_first () : int =
  let depth = Hashtbl.create 16 and queue = Queue.create () in
  Hashtbl.add depth (0, 0) 0;
  Queue.add (0, 0) queue;
  while not (Queue.is_empty queue) do
    let here = Queue.pop queue in
    neighbours here
    |> List.iter (fun next ->
           if not (Hashtbl.mem depth next) then begin
             Hashtbl.add depth next (Hashtbl.find depth here + 1);
             Queue.add next queue
           end)
  done;
  Hashtbl.find depth (size - 1, size - 1)

let cheapest () : int =
  let settled = Array.make_matrix size size false in
  let rec search frontier =
    let ((cost, (x, y)) as best) = Frontier.min_elt frontier in
    let frontier = Frontier.remove best frontier in
    if (x, y) = (size - 1, size - 1) then cost
    else if settled.(x).(y) then search frontier
    else begin
      settled.(x).(y) <- true;
      let add frontier (x, y) = Frontier.add (cost + 1 + (x * y mod 7), (x, y)) frontier in
      search (List.fold_left add frontier (neighbours (x, y)))
    end
  in
  search (Frontier.singleton (0, (0, 0)))

let () = Printf.printf "%d %d\n" (breadth_first () + breadth_first ()) (cheapest ())
