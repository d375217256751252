type obj
type constructor = obj -> obj
type code = obj -> obj
type label = int
type slot = int
type scope = { labels : (string * label) list; slots : (string * slot) list }

type table = {
  mutable methods : code array;
  mutable scope : scope;
  mutable size : int;
  mutable initializers : (obj -> unit) list;
}

(* [new] reads the first field. *)
type class_ = { mutable constructor : constructor; mutable link : table -> constructor }

external make_array : int -> code -> code array = "caml_array_make"
external append : code array -> code array -> code array = "caml_array_append"
external length : code array -> int = "%array_length"
external get : code array -> int -> code = "%array_safe_get"
external set : code array -> int -> code -> unit = "%array_safe_set"
external modulus_entry : int -> code = "%identity"
external make_object : code array -> int -> obj = "mutop_object_make"
external copy_object : obj -> obj = "mutop_object_copy"

let undefined (_ : 'a) : 'b = raise (Undefined_recursive_module ("", 0, 0))
let declare () = { constructor = undefined; link = undefined }
let define class_ link = class_.link <- link
let complete class_ table = class_.constructor <- class_.link table
let link table class_ = class_.link table

let table modulus labels =
  let methods = make_array modulus undefined in
  set methods 0 (modulus_entry modulus);
  (* An object starts with its methods and its identity. *)
  { methods; scope = { labels; slots = [] }; size = 2; initializers = [] }

let rec place (name : string) : (string * int) list -> int option = function
  | [] -> None
  | (other, found) :: others -> if other = name then Some found else place name others

let label table name =
  match place name table.scope.labels with
  | Some label -> label
  | None ->
      let label = length table.methods in
      table.methods <- append table.methods (make_array 1 undefined);
      table.scope <- { table.scope with labels = (name, label) :: table.scope.labels };
      label

let hidden table =
  table.size <- table.size + 1;
  table.size - 1

let variable table name =
  match place name table.scope.slots with
  | Some slot -> slot
  | None ->
      let slot = hidden table in
      table.scope <- { table.scope with slots = (name, slot) :: table.scope.slots };
      slot

let set_method table (label, code) = set table.methods label code

let code table name =
  let label = label table name in
  get table.methods label

let add_initializer table code = table.initializers <- table.initializers @ [ code ]

let rec places (find : string -> int) : string list -> (string * int) list = function
  | [] -> []
  | name :: others ->
      let found = find name in
      (name, found) :: places find others

let narrow table (methods, variables) =
  let labels = places (label table) methods and slots = places (variable table) variables in
  let outer = table.scope in
  table.scope <- { labels; slots };
  outer

let widen table scope = table.scope <- scope
let allocate table = make_object table.methods table.size

let rec run_all (target : obj) : (obj -> unit) list -> unit = function
  | [] -> ()
  | code :: others ->
      code target;
      run_all target others

let initialize table target = run_all target table.initializers
let copy target = copy_object target
