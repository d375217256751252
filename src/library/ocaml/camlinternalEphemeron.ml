module Cell = Obj.Ephemeron

let boxed count part =
  let parts = Array.make count (Obj.repr ()) in
  for i = 0 to count - 1 do
    parts.(i) <- part i
  done;
  parts

let make keys datum =
  let cell = Cell.create (Array.length keys) in
  Array.iteri (Cell.set_key cell) keys;
  Cell.set_data cell datum;
  cell

let keys cell =
  let key index = match Cell.get_key cell index with Some key -> key | None -> raise Exit in
  try Some (boxed (Cell.length cell) key) with Exit -> None

(* Separate chaining, newest binding first. The dead are dropped whenever the table looks full. *)
module Table (Key : Key) = struct
  type key = Key.t
  type entry = { hash : int; cell : Cell.t }
  type 'a t = { mutable count : int; mutable buckets : entry list array; seed : int; size : int }

  let create ?(random = Hashtbl.is_randomized ()) wanted =
    let size = Int.max 16 wanted in
    let seed = if random then Random.State.(bits (make_self_init ())) else 0 in
    { count = 0; buckets = Array.make size []; seed; size }

  let length table = table.count
  let copy table = { table with buckets = Array.copy table.buckets }
  let index table hash = hash land max_int mod Array.length table.buckets
  let is_alive entry = Cell.check_data entry.cell

  let empty table size =
    table.count <- 0;
    table.buckets <- Array.make size []

  let clear table = empty table (Array.length table.buckets)
  let reset table = empty table table.size

  let push table entry =
    let i = index table entry.hash in
    table.buckets.(i) <- entry :: table.buckets.(i);
    table.count <- table.count + 1

  let rebuild table size =
    let old = table.buckets in
    empty table size;
    Array.iter (fun bucket -> List.iter (push table) (List.rev (List.filter is_alive bucket))) old

  let clean table = rebuild table (Array.length table.buckets)

  let add (table : 'a t) key (datum : 'a) =
    push table { hash = Key.seeded_hash table.seed key; cell = make (Key.parts key) (Obj.repr datum) };
    let size = Array.length table.buckets in
    if table.count > 2 * size then begin
      clean table;
      if table.count > size then rebuild table (2 * size)
    end

  (* The entries of [key] with their data, latest first. *)
  let matches (table : 'a t) key : (entry * 'a) Seq.t =
    let hash = Key.seeded_hash table.seed key in
    let check entry =
      match if entry.hash = hash then keys entry.cell else None with
      | Some parts when Key.equal key (Key.whole parts) ->
        Option.map (fun datum -> (entry, Obj.obj datum)) (Cell.get_data entry.cell)
      | _ -> None
    in
    Seq.filter_map check (List.to_seq table.buckets.(index table hash))

  let find_opt table key = match matches table key () with Cons ((_, datum), _) -> Some datum | Nil -> None
  let find table key = match find_opt table key with Some datum -> datum | None -> raise Not_found
  let find_all table key = List.of_seq (Seq.map snd (matches table key))
  let mem table key = Option.is_some (find_opt table key)

  let remove table key =
    match matches table key () with
    | Nil -> ()
    | Cons ((entry, _), _) ->
      let i = index table entry.hash in
      table.buckets.(i) <- List.filter (( != ) entry) table.buckets.(i);
      table.count <- table.count - 1

  let replace table key datum =
    remove table key;
    add table key datum

  let add_seq table = Seq.iter (fun (key, datum) -> add table key datum)
  let replace_seq table = Seq.iter (fun (key, datum) -> replace table key datum)

  let of_seq bindings =
    let table = create 16 in
    replace_seq table bindings;
    table

  let fold_data (f : 'a -> 'acc -> 'acc) (table : 'a t) state =
    let add state entry =
      match Cell.get_data entry.cell with Some datum -> f (Obj.obj datum) state | None -> state
    in
    Array.fold_left (List.fold_left add) state table.buckets

  let stats table : Hashtbl.statistics =
    let sizes = Array.map List.length table.buckets in
    let max_bucket_length = Array.fold_left Int.max 0 sizes in
    let bucket_histogram = Array.make (max_bucket_length + 1) 0 in
    Array.iter (fun n -> bucket_histogram.(n) <- bucket_histogram.(n) + 1) sizes;
    { num_bindings = table.count; num_buckets = Array.length sizes; max_bucket_length; bucket_histogram }

  let stats_alive table =
    let living = copy table in
    clean living;
    stats living
end
