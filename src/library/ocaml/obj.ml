type t
type raw_data = nativeint

let is_block value = not (is_int value)
let double_field block index : float = obj (field block index)
let set_double_field block index (x : float) = set_field block index (repr x)
let first_non_constant_constructor_tag = 0
let last_non_constant_constructor_tag = 243
let forcing_tag = 244
let cont_tag = 245
let lazy_tag = 246
let closure_tag = 247
let object_tag = 248
let infix_tag = 249
let forward_tag = 250
let no_scan_tag = 251
let abstract_tag = 251
let string_tag = 252
let double_tag = 253
let double_array_tag = 254
let custom_tag = 255
let int_tag = 1000
let out_of_heap_tag = 1001
let unaligned_tag = 1002

module Extension_constructor = struct
  type t = extension_constructor

  let of_val value : t =
    let value = repr value in
    let slot = if tag value < forcing_tag && size value > 0 then field value 0 else value in
    if tag slot = object_tag && tag (field slot 0) = string_tag then obj slot
    else invalid_arg "Obj.extension_constructor"

  let name (slot : t) : string = obj (field (repr slot) 0)
  let id (slot : t) : int = obj (field (repr slot) 1)
end

(* Slot 0 is the datum, and the keys follow. *)
module Ephemeron = struct
  type obj_t = t
  type t

  external allocate : int -> t = "mutop_ephemeron_create"
  external get : t -> int -> obj_t option = "mutop_ephemeron_get"
  external set : t -> int -> obj_t option -> unit = "mutop_ephemeron_set"

  let max_ephe_length = Sys.max_array_length - 2
  let length (cell : t) = size (repr cell) - 1

  let create keys =
    if keys < 0 || keys > max_ephe_length then invalid_arg "Obj.Ephemeron.create" else allocate keys

  let key caller cell index =
    if index < 0 || index >= length cell then invalid_arg ("Obj.Ephemeron." ^ caller) else index + 1

  let get_key cell index = get cell (key "get_key" cell index)
  let get_key_copy cell index = Option.map dup (get cell (key "get_key_copy" cell index))
  let set_key cell index value = set cell (key "set_key" cell index) (Some value)
  let unset_key cell index = set cell (key "unset_key" cell index) None
  let check_key cell index = get cell (key "check_key" cell index) != None

  let blit_key source start target at count =
    if count < 0 || start < 0 || start > length source - count || at < 0 || at > length target - count
    then invalid_arg "Obj.Ephemeron.blit_key";
    let keys = Array.init count (fun i -> get source (start + i + 1)) in
    Array.iteri (fun i -> set target (at + i + 1)) keys

  let get_data cell = get cell 0
  let get_data_copy cell = Option.map dup (get cell 0)
  let set_data cell value = set cell 0 (Some value)
  let unset_data cell = set cell 0 None
  let check_data cell = get cell 0 != None
  let blit_data source target = set target 0 (get source 0)
end
