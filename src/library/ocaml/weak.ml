module Cell = Obj.Ephemeron

(* The places are the keys of an ephemeron that has no datum. *)
type 'a t = Places of Cell.t [@@unboxed]

let create size =
  if size < 0 || size > Cell.max_ephe_length then invalid_arg "Weak.create"
  else Places (Cell.create size)

let length (Places cell) = Cell.length cell
let outside array start count = start < 0 || count < 0 || start > length array - count

let holding caller (Places cell as array) index =
  if outside array index 1 then invalid_arg caller else cell

let set array index value =
  let cell = holding "Weak.set" array index in
  match value with
  | Some value -> Cell.set_key cell index (Obj.repr value)
  | None -> Cell.unset_key cell index

let get array index = Option.map Obj.obj (Cell.get_key (holding "Weak.get" array index) index)

let get_copy array index =
  Option.map Obj.obj (Cell.get_key_copy (holding "Weak.get_copy" array index) index)

let check array index = Cell.check_key (holding "Weak.check" array index) index

let fill array start count value =
  if outside array start count then invalid_arg "Weak.fill";
  for index = start to start + count - 1 do
    set array index value
  done

let blit (Places from as source) start (Places into as target) at count =
  if outside source start count || outside target at count then invalid_arg "Weak.blit";
  Cell.blit_key from start into at count

module Make (H : Hashtbl.HashedType) = struct
  type data = H.t

  (* Each element is its own datum. *)
  module Table = CamlinternalEphemeron.Table (struct
    type t = data

    let equal = H.equal
    let seeded_hash _ = H.hash
    let parts element = CamlinternalEphemeron.boxed 1 (fun _ -> Obj.repr element)
    let whole parts : t = Obj.obj parts.(0)
  end)

  type t = data Table.t

  let create size : t = Table.create ~random:false size
  let clear = Table.clear
  let add set element = Table.add set element element
  let remove = Table.remove
  let find = Table.find
  let find_opt = Table.find_opt
  let find_all = Table.find_all
  let mem = Table.mem

  let merge set element =
    match find_opt set element with Some found -> found | None -> add set element; element

  let fold f set state = Table.fold_data f set state
  let iter f set = fold (fun element () -> f element) set ()
  let count set = fold (fun _ n -> n + 1) set 0

  let stats set =
    let { Hashtbl.num_buckets; num_bindings; max_bucket_length; bucket_histogram } = Table.stats set in
    (* The size of the bucket that has this rank among them. *)
    let rec size_at rank size =
      if rank < bucket_histogram.(size) then size else size_at (rank - bucket_histogram.(size)) (size + 1)
    in
    (num_buckets, count set, num_bindings, size_at 0 0, size_at (num_buckets / 2) 0, max_bucket_length)
end
