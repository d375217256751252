(* Separate chaining in an array whose size is a power of two. A chain holds its newest binding
   first, and keeps its order when the array doubles; so tables are walked in OCaml's order. *)

type ('k, 'v) chain =
  | End
  | Entry of { mutable key : 'k; mutable data : 'v; mutable next : ('k, 'v) chain }

type ('k, 'v) t = {
  mutable count : int;
  mutable buckets : ('k, 'v) chain array;
  seed : int;
  mutable initial_size : int;
      (** Negated while a walk is under way, when growing must not relink the entries. A field for
          that would keep OCaml from reading a marshalled table, and mutop from reading OCaml's. *)
}

(* One that was marshalled before OCaml 4 has only two fields, and was filled by another hash. *)
external fields : (_, _) t -> int = "%array_length"

let check_format table =
  if fields table < 4 then invalid_arg "Hashtbl: unsupported hash table format"

type statistics = {
  num_bindings : int;
  num_buckets : int;
  max_bucket_length : int;
  bucket_histogram : int array;
}

(* Hashing *)

external seeded_hash_param : int -> int -> int -> 'a -> int = "caml_hash"

let hash x = seeded_hash_param 10 100 0 x
let seeded_hash seed x = seeded_hash_param 10 100 seed x
let hash_param meaningful total x = seeded_hash_param meaningful total 0 x
let randomized = ref false
let randomize () = randomized := true
let is_randomized () = !randomized

external random_seed : unit -> int array = "caml_sys_random_seed"

let fresh_seed () = hash (random_seed ())

(* What needs no hash function *)

let rec size_for wanted size =
  if size >= wanted || 2 * size > Sys.max_array_length then size else size_for wanted (2 * size)

let create ?(random = !randomized) wanted =
  let initial_size = size_for wanted 16 and seed = if random then fresh_seed () else 0 in
  { count = 0; buckets = Array.make initial_size End; seed; initial_size }

let length table = table.count

let clear table =
  if table.count > 0 then Array.fill table.buckets 0 (Array.length table.buckets) End;
  table.count <- 0

let reset table =
  check_format table;
  table.count <- 0;
  table.buckets <- Array.make (abs table.initial_size) End

(* Makes [chain] follow [previous], or start bucket [i] if [previous] is no entry. *)
let link buckets i previous chain =
  match previous with End -> buckets.(i) <- chain | Entry entry -> entry.next <- chain

(* Deals the entries of [source] out to [size] buckets, by [index] and in order. *)
let deal ~relink index size source =
  let buckets = Array.make size End and lasts = Array.make size End in
  let rec move bucket = function
    | End -> ()
    | Entry ({ key; data; next } as entry) as chain ->
      let moved = if relink then (entry.next <- End; chain) else Entry { key; data; next = End } in
      let i = index bucket key in
      link buckets i lasts.(i) moved;
      lasts.(i) <- moved;
      move bucket next
  in
  Array.iteri move source;
  buckets

let copy table =
  check_format table;
  let buckets = deal ~relink:false (fun i _ -> i) (Array.length table.buckets) table.buckets in
  { table with buckets; initial_size = abs table.initial_size }

let grow hash table =
  let size = 2 * Array.length table.buckets in
  let index _ key = hash table.seed key land (size - 1) in
  table.buckets <- deal ~relink:(table.initial_size > 0) index size table.buckets

let walking table walk =
  check_format table;
  let outer = table.initial_size in
  table.initial_size <- -abs outer;
  match walk table.buckets with
  | result -> table.initial_size <- outer; result
  | exception failure -> table.initial_size <- outer; raise failure

let fold f table state =
  let rec fold_chain state = function
    | End -> state
    | Entry { key; data; next } -> fold_chain (f key data state) next
  in
  walking table (Array.fold_left fold_chain state)

let iter (f : _ -> _ -> unit) table =
  let rec iter_chain = function
    | End -> ()
    | Entry { key; data; next } -> f key data; iter_chain next
  in
  walking table (Array.iter iter_chain)

let filter_map_inplace f table =
  let rec sift buckets i previous = function
    | End -> link buckets i previous End
    | Entry ({ key; data; next } as entry) as chain -> (
      match f key data with
      | None ->
        table.count <- table.count - 1;
        sift buckets i previous next
      | Some data ->
        entry.data <- data;
        link buckets i previous chain;
        sift buckets i chain next)
  in
  walking table (fun buckets -> Array.iteri (fun i chain -> sift buckets i End chain) buckets)

let stats table =
  let rec size n = function End -> n | Entry { next; _ } -> size (n + 1) next in
  let sizes = Array.map (size 0) table.buckets in
  let max_bucket_length = Array.fold_left Int.max 0 sizes in
  let bucket_histogram = Array.make (max_bucket_length + 1) 0 in
  Array.iter (fun n -> bucket_histogram.(n) <- bucket_histogram.(n) + 1) sizes;
  let num_buckets = Array.length sizes in
  { num_bindings = table.count; num_buckets; max_bucket_length; bucket_histogram }

let to_seq table =
  let buckets = table.buckets in
  let rec from i chain () =
    match chain with
    | Entry { key; data; next } -> Seq.Cons ((key, data), from i next)
    | End -> if i < Array.length buckets then from (i + 1) buckets.(i) () else Seq.Nil
  in
  from 0 End

let to_seq_keys table = Seq.map fst (to_seq table)
let to_seq_values table = Seq.map snd (to_seq table)

(* What works in bucket [i], where [locate key chain] is the rest of [chain] from the first entry
   for [key]. The polymorphic functions and the functors differ only in [locate] and the hash. *)

let push hash table i key data =
  let buckets = table.buckets in
  buckets.(i) <- Entry { key; data; next = buckets.(i) };
  table.count <- table.count + 1;
  if table.count > 2 * Array.length buckets then grow hash table

let store hash table i key data = function
  | End -> push hash table i key data
  | Entry entry ->
    entry.key <- key;
    entry.data <- data

let unlink table i = function
  | End -> ()
  | Entry { next = after; _ } as doomed ->
    let rec before previous = function
      | Entry { next; _ } as chain when chain != doomed -> before chain next
      | _ -> previous
    in
    link table.buckets i (before End table.buckets.(i)) after;
    table.count <- table.count - 1

let collect locate key chain =
  let rec from found chain =
    match locate key chain with
    | End -> List.rev found
    | Entry { data; next; _ } -> from (data :: found) next
  in
  from [] chain

(* Polymorphic tables *)

let index table key =
  check_format table;
  seeded_hash_param 10 100 table.seed key land (Array.length table.buckets - 1)

let rec locate key = function
  | Entry entry when compare key entry.key <> 0 -> locate key entry.next
  | chain -> chain

let lookup table key = locate key table.buckets.(index table key)
let find table key = match lookup table key with Entry entry -> entry.data | End -> raise Not_found
let find_opt table key = match lookup table key with Entry entry -> Some entry.data | End -> None
let mem table key = lookup table key != End
let find_all table key = collect locate key table.buckets.(index table key)
let add table key data = push seeded_hash table (index table key) key data

let replace table key data =
  let i = index table key in
  store seeded_hash table i key data (locate key table.buckets.(i))

let remove table key =
  let i = index table key in
  unlink table i (locate key table.buckets.(i))

let add_seq table seq = Seq.iter (fun (key, data) -> add table key data) seq
let replace_seq table seq = Seq.iter (fun (key, data) -> replace table key data) seq

let of_seq seq =
  let table = create 16 in
  replace_seq table seq;
  table

let rebuild ?(random = !randomized) table =
  let size = size_for (Array.length table.buckets) 16 in
  let seed, initial_size = if fields table < 4 then (0, size) else (table.seed, abs table.initial_size) in
  let seed = if random then fresh_seed () else seed in
  let index _ key = seeded_hash seed key land (size - 1) in
  { count = table.count; buckets = deal ~relink:false index size table.buckets; seed; initial_size }

(* Tables with their own equality *)

module MakeSeeded (H : SeededHashedType) = struct
  type key = H.t
  type nonrec 'a t = (key, 'a) t

  let index table key =
    check_format table;
    H.seeded_hash table.seed key land (Array.length table.buckets - 1)

  let rec locate key = function
    | Entry entry when not (H.equal key entry.key) -> locate key entry.next
    | chain -> chain

  let lookup table key = locate key table.buckets.(index table key)
  let find table key =
    match lookup table key with Entry { data; _ } -> data | End -> raise Not_found
  let find_opt table key = match lookup table key with Entry { data; _ } -> Some data | End -> None
  let mem table key = lookup table key != End
  let find_all table key = collect locate key table.buckets.(index table key)
  let add table key data = push H.seeded_hash table (index table key) key data

  let replace table key data =
    let i = index table key in
    store H.seeded_hash table i key data (locate key table.buckets.(i))

  let remove table key =
    let i = index table key in
    unlink table i (locate key table.buckets.(i))

  let add_seq table seq = Seq.iter (fun (key, data) -> add table key data) seq
  let replace_seq table seq = Seq.iter (fun (key, data) -> replace table key data) seq

  let fill table seq =
    replace_seq table seq;
    table

  let of_seq seq = fill (create 16) seq
  let create = create
  let clear = clear
  let reset = reset
  let copy = copy
  let iter = iter
  let filter_map_inplace = filter_map_inplace
  let fold = fold
  let length = length
  let stats = stats
  let to_seq = to_seq
  let to_seq_keys = to_seq_keys
  let to_seq_values = to_seq_values
end

module Make (H : HashedType) = struct
  include MakeSeeded (struct
    type t = H.t

    let equal = H.equal
    let seeded_hash _ key = H.hash key
  end)

  let create size = create ~random:false size
  let of_seq seq = fill (create 16) seq
end
