(** What compiled classes and objects call. Programs can't name this module. *)

type table
(** The methods of a class, and the places of its instance variables. *)

type class_
type constructor
type code
type obj
type label
type slot
type scope

val declare : unit -> class_
(** A class that raises [Undefined_recursive_module] until it is defined. *)

val define : class_ -> (table -> constructor) -> unit
(** Gives a class the function that adds its members to a table. *)

val complete : class_ -> table -> unit
(** Lets [new] make objects of a class, with the methods of this table. *)

val link : table -> class_ -> constructor
(** Adds a parent's members to the table. *)

val table : label -> (string * label) list -> table
(** An empty table, given the modulus of its public methods and their places. *)

val label : table -> string -> label
val variable : table -> string -> slot

val hidden : table -> slot
(** An instance variable that has no name. *)

val set_method : table -> label * code -> unit

val code : table -> string -> code
(** What a method is so far. *)

val add_initializer : table -> (obj -> unit) -> unit

val narrow : table -> string list * string list -> scope
(** Forgets all names but those of these methods and variables, until {!widen}. *)

val widen : table -> scope -> unit
val allocate : table -> obj
val initialize : table -> obj -> unit
val copy : obj -> obj
