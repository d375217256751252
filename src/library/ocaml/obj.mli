(** Values as they are laid out in memory. A mistake with these can crash the toplevel. *)

type t
type raw_data = nativeint

external repr : 'a -> t = "%identity"
(** Forgets a value's type. *)

external obj : t -> 'a = "%identity"
(** Gives a value any type. Unsafe. *)

external magic : 'a -> 'b = "%identity"
(** Changes a value's type. Unsafe. *)

val is_block : t -> bool
(** Whether the value is the address of a block. *)

external is_int : t -> bool = "%obj_is_int"
(** Whether it is an integer, a character or a constant constructor. *)

external tag : t -> int = "caml_obj_tag" [@@noalloc]
(** The tag of a block, or [int_tag]. *)

external size : t -> int = "%obj_size"
(** The words of a block, without its header. *)

external reachable_words : t -> int = "caml_obj_reachable_words"
(** The words of all the blocks that the value leads to, with their headers. *)

external field : t -> int -> t = "%obj_field"
(** A field of a block. Raises [Invalid_argument] if it has none such. *)

external set_field : t -> int -> t -> unit = "%obj_set_field"
(** Replaces a field of a block. Unsafe. *)

val double_field : t -> int -> float
(** A field of a flat block of floats. *)

val set_double_field : t -> int -> float -> unit
(** Replaces a field of a flat block of floats. *)

external raw_field : t -> int -> raw_data = "caml_obj_raw_field"
(** The bits of a field that holds a number. *)

external new_block : int -> int -> t = "caml_obj_block"
(** A block with this tag and size, whose fields are [()]. *)

external dup : t -> t = "caml_obj_dup"
(** A copy of a block, which shares its fields. *)

external with_tag : int -> t -> t = "caml_obj_with_tag"
(** Like [dup], with another tag. *)

val first_non_constant_constructor_tag : int
(** The tag of a type's first constructor with arguments. *)

val last_non_constant_constructor_tag : int
(** The greatest tag that a constructor can have. *)

val forcing_tag : int
(** The tag of a lazy value that is being computed. *)

val cont_tag : int
(** The tag of a continuation. *)

val lazy_tag : int
(** The tag of a lazy value that is yet to be computed. *)

val closure_tag : int
(** The tag of a function. *)

val object_tag : int
(** The tag of an object, or of an exception's constructor. *)

val infix_tag : int
(** A tag that OCaml gives some recursive functions. No value has it here. *)

val forward_tag : int
(** The tag of a lazy value that has been computed. *)

val no_scan_tag : int
(** The least tag of the blocks that hold no values. *)

val abstract_tag : int
(** The tag of a weak array or an ephemeron. *)

val string_tag : int
(** The tag of a string or bytes. *)

val double_tag : int
(** The tag of a float. *)

val double_array_tag : int
(** The tag of an array or a record of floats. *)

val custom_tag : int
(** The tag of an [int32], an [int64] or a [nativeint]. *)

val int_tag : int
(** What [tag] gives for a value that is no block. *)

val out_of_heap_tag : int
(** A number that [tag] never gives here. *)

val unaligned_tag : int
(** A number that [tag] never gives here. *)

module Extension_constructor : sig
  type t = extension_constructor

  val of_val : 'a -> t
  (** The constructor of an exception, or of a value of another extensible type. *)

  val name : t -> string
  (** Its name, with the modules around it. *)

  val id : t -> int
  (** A number that no other constructor has. *)
end

module Ephemeron : sig
  type obj_t = t
  type t

  val create : int -> t
  (** An ephemeron with so many keys. It holds its datum for as long as they are all alive. *)

  val length : t -> int
  (** The number of its keys. *)

  val get_key : t -> int -> obj_t option
  (** A key, unless it has died or was never set. *)

  val get_key_copy : t -> int -> obj_t option
  (** A shallow copy of a key, which doesn't keep it alive. *)

  val set_key : t -> int -> obj_t -> unit
  (** Sets a key. *)

  val unset_key : t -> int -> unit
  (** Empties a key, and leaves the datum. *)

  val check_key : t -> int -> bool
  (** Whether a key is set. *)

  val blit_key : t -> int -> t -> int -> int -> unit
  (** Copies so many keys from one place to another. *)

  val get_data : t -> obj_t option
  (** The datum, unless a key has died or it was never set. *)

  val get_data_copy : t -> obj_t option
  (** A shallow copy of the datum. *)

  val set_data : t -> obj_t -> unit
  (** Sets the datum. *)

  val unset_data : t -> unit
  (** Empties the datum. *)

  val check_data : t -> bool
  (** Whether the datum is set. *)

  val blit_data : t -> t -> unit
  (** Gives the second the datum of the first. *)

  val max_ephe_length : int
  (** The most keys that an ephemeron can have. *)
end
