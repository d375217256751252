type 'a chain = End | Link of { item : 'a; mutable next : 'a chain }
type 'a t = { mutable size : int; mutable front : 'a chain; mutable back : 'a chain }

exception Empty

let create () = { size = 0; front = End; back = End }
let length queue = queue.size
let is_empty queue = queue.size = 0

let clear queue =
  queue.size <- 0;
  queue.front <- End;
  queue.back <- End

let attach queue count first last =
  (match queue.back with End -> queue.front <- first | Link back -> back.next <- first);
  queue.back <- last;
  queue.size <- queue.size + count

let add item queue =
  let link = Link { item; next = End } in
  attach queue 1 link link

let push = add

let transfer source target =
  if source.size > 0 then begin
    attach target source.size source.front source.back;
    clear source
  end

let peek queue = match queue.front with Link { item; _ } -> item | End -> raise Empty
let peek_opt queue = if is_empty queue then None else Some (peek queue)
let top = peek

let take queue =
  match queue.front with
  | End -> raise Empty
  | Link { item; next } ->
    if next == End then queue.back <- End;
    queue.front <- next;
    queue.size <- queue.size - 1;
    item

let take_opt queue = if is_empty queue then None else Some (take queue)
let pop = take
let drop queue = ignore (take queue)

let rec fold_chain f state = function
  | End -> state
  | Link { item; next } -> fold_chain f (f state item) next

let fold f state queue = fold_chain f state queue.front
let iter f queue = fold (fun () item -> f item) () queue

let to_seq queue =
  Seq.unfold (function End -> None | Link { item; next } -> Some (item, next)) queue.front

let add_seq queue seq = Seq.iter (fun item -> add item queue) seq

let of_seq seq =
  let queue = create () in
  add_seq queue seq;
  queue

let copy queue = of_seq (to_seq queue)
