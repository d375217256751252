(* Every number of keys is a case of [Kn], with the keys' types forgotten. *)

module Cell = Obj.Ephemeron
module Table = CamlinternalEphemeron.Table

let boxed = CamlinternalEphemeron.boxed
let one key = boxed 1 (fun _ -> Obj.repr key)
let two first second = boxed 2 (fun i -> if i = 0 then Obj.repr first else Obj.repr second)
let many keys = boxed (Array.length keys) (fun i -> Obj.repr keys.(i))
let hold parts datum = CamlinternalEphemeron.make parts (Obj.repr datum)

let is_keyed parts cell =
  match CamlinternalEphemeron.keys cell with
  | Some held -> Array.length held = Array.length parts && Array.for_all2 ( == ) held parts
  | None -> false

let datum cell = Option.map Obj.obj (Cell.get_data cell)
let ask cell parts = if is_keyed parts cell then datum cell else None

module Cells = struct
  let make () : Cell.t list ref = ref []
  let length cells = List.length !cells
  let clear cells = cells := []
  let add cells parts value = cells := hold parts value :: !cells
  let find cells parts = Option.bind (List.find_opt (is_keyed parts) !cells) datum

  let remove cells parts =
    let drop cell = cells := List.filter (( != ) cell) !cells in
    Option.iter drop (List.find_opt (is_keyed parts) !cells)
end

module Unseeded (H : Hashtbl.HashedType) = struct
  include H

  let seeded_hash (_ : int) = H.hash
end

module Plain (Seeded : SeededS) = struct
  include Seeded

  let create size = create ~random:false size
end

module K1 = struct
  type ('k, 'd) t = Cell.t

  let make key value = hold (one key) value
  let query cell key = ask cell (one key)

  module MakeSeeded (H : Hashtbl.SeededHashedType) = Table (struct
    include H

    let parts (key : t) = one key
    let whole parts : t = Obj.obj parts.(0)
  end)

  module Make (H : Hashtbl.HashedType) = Plain (MakeSeeded (Unseeded (H)))

  module Bucket = struct
    type ('k, 'd) t = Cell.t list ref

    include Cells

    let add cells key value = add cells (one key) value
    let remove cells key = remove cells (one key)
    let find cells key = find cells (one key)
  end
end

module K2 = struct
  type ('k1, 'k2, 'd) t = Cell.t

  let make first second value = hold (two first second) value
  let query cell first second = ask cell (two first second)

  module MakeSeeded (H1 : Hashtbl.SeededHashedType) (H2 : Hashtbl.SeededHashedType) = Table (struct
    type t = H1.t * H2.t

    let equal (a, b) (c, d) = H1.equal a c && H2.equal b d
    let seeded_hash seed (a, b) = H1.seeded_hash seed a + (65599 * H2.seeded_hash seed b)
    let parts ((a, b) : t) = two a b
    let whole parts : t = (Obj.obj parts.(0), Obj.obj parts.(1))
  end)

  module Make (H1 : Hashtbl.HashedType) (H2 : Hashtbl.HashedType) =
    Plain (MakeSeeded (Unseeded (H1)) (Unseeded (H2)))

  module Bucket = struct
    type ('k1, 'k2, 'd) t = Cell.t list ref

    include Cells

    let add cells first second value = add cells (two first second) value
    let remove cells first second = remove cells (two first second)
    let find cells first second = find cells (two first second)
  end
end

module Kn = struct
  type ('k, 'd) t = Cell.t

  let make keys value = hold (many keys) value
  let query cell keys = ask cell (many keys)

  module MakeSeeded (H : Hashtbl.SeededHashedType) = Table (struct
    type t = H.t array

    let equal a b = Array.length a = Array.length b && Array.for_all2 H.equal a b
    let seeded_hash seed = Array.fold_left (fun hash key -> (65599 * hash) + H.seeded_hash seed key) 0
    let parts (keys : t) = many keys
    let whole parts : t = Array.map Obj.obj parts
  end)

  module Make (H : Hashtbl.HashedType) = Plain (MakeSeeded (Unseeded (H)))

  module Bucket = struct
    type ('k, 'd) t = Cell.t list ref

    include Cells

    let add cells keys value = add cells (many keys) value
    let remove cells keys = remove cells (many keys)
    let find cells keys = find cells (many keys)
  end
end
