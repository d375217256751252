(** Arrays: of fixed length, with elements that can change. *)

type 'a t = 'a array

external length : 'a array -> int = "%array_length"
(** The number of elements. *)

external get : 'a array -> int -> 'a = "%array_safe_get"
(** The element at an index, counted from 0. Raises [Invalid_argument] if there is none. *)

external set : 'a array -> int -> 'a -> unit = "%array_safe_set"
(** Replaces the element at an index. Raises [Invalid_argument] if there is none. *)

external make : int -> 'a -> 'a array = "caml_array_make"
(** [make n x] has [n] elements, each of them [x]. *)

external create_float : int -> float array = "caml_array_create_float"
(** An array of so many floats, whose values are yet to be set. *)

val init : int -> (int -> 'a) -> 'a array
(** [init n f] has the elements [f 0] to [f (n - 1)]. *)

val make_matrix : int -> int -> 'a -> 'a array array
(** [make_matrix rows columns x] is an array of separate rows, all filled with [x]. *)

val init_matrix : int -> int -> (int -> int -> 'a) -> 'a array array
(** [init_matrix rows columns f] has [f row column] in each place. *)

val append : 'a array -> 'a array -> 'a array
(** The elements of the first, and then those of the second. *)

val concat : 'a array list -> 'a array
(** Joins a list of arrays into one. *)

val sub : 'a array -> int -> int -> 'a array
(** [sub whole start count] is a copy of a part. *)

val copy : 'a array -> 'a array
(** A copy, which can change apart from the original. *)

val fill : 'a array -> int -> int -> 'a -> unit
(** [fill whole start count x] sets each element of a part to [x]. *)

val blit : 'a array -> int -> 'a array -> int -> int -> unit
(** [blit source start target at count] copies a part of [source] into [target]. *)

val to_list : 'a array -> 'a list
(** The elements, as a list. *)

val of_list : 'a list -> 'a array
(** Builds one from the elements of a list. *)

val iter : ('a -> unit) -> 'a array -> unit
(** Calls a function on each element, in order. *)

val iteri : (int -> 'a -> unit) -> 'a array -> unit
(** Calls a function on each index and element, in order. *)

val map : ('a -> 'b) -> 'a array -> 'b array
(** Applies a function to each element, and gathers the results. *)

val map_inplace : ('a -> 'a) -> 'a array -> unit
(** Replaces each element by what a function makes of it. *)

val mapi : (int -> 'a -> 'b) -> 'a array -> 'b array
(** Like [map], but the function gets each index too. *)

val mapi_inplace : (int -> 'a -> 'a) -> 'a array -> unit
(** Like [map_inplace], but the function gets each index too. *)

val fold_left : ('acc -> 'a -> 'acc) -> 'acc -> 'a array -> 'acc
(** Combines the elements from the first: [f (f start x1) x2], and so on. *)

val fold_left_map : ('acc -> 'a -> 'acc * 'b) -> 'acc -> 'a array -> 'acc * 'b array
(** Maps the elements while carrying a state from each to the next. *)

val fold_right : ('a -> 'acc -> 'acc) -> 'a array -> 'acc -> 'acc
(** Combines the elements from the last: [f x1 (f x2 start)], and so on. *)

val iter2 : ('a -> 'b -> unit) -> 'a array -> 'b array -> unit
(** Calls a function on the elements pair by pair. The lengths must be equal. *)

val map2 : ('a -> 'b -> 'c) -> 'a array -> 'b array -> 'c array
(** Maps the elements pair by pair. The lengths must be equal. *)

val for_all : ('a -> bool) -> 'a array -> bool
(** Whether every element passes a test. *)

val exists : ('a -> bool) -> 'a array -> bool
(** Whether some element passes a test. *)

val for_all2 : ('a -> 'b -> bool) -> 'a array -> 'b array -> bool
(** Whether the elements at each index pass a test together. *)

val exists2 : ('a -> 'b -> bool) -> 'a array -> 'b array -> bool
(** Whether the elements at some index pass a test together. *)

val mem : 'a -> 'a array -> bool
(** Whether some element equals this value. *)

val memq : 'a -> 'a array -> bool
(** Whether some element is this very value, by [==]. *)

val find_opt : ('a -> bool) -> 'a array -> 'a option
(** The first element that passes a test, if any does. *)

val find_index : ('a -> bool) -> 'a array -> int option
(** The index of the first element that passes a test, if any does. *)

val find_map : ('a -> 'b option) -> 'a array -> 'b option
(** The first [Some] that a function gives for an element. *)

val find_mapi : (int -> 'a -> 'b option) -> 'a array -> 'b option
(** Like [find_map], but the function gets each index too. *)

val split : ('a * 'b) array -> 'a array * 'b array
(** Separates the first and the second parts of pairs. *)

val combine : 'a array -> 'b array -> ('a * 'b) array
(** Pairs the elements by index. The lengths must be equal. *)

val sort : ('a -> 'a -> int) -> 'a array -> unit
(** Sorts in place by a comparison such as [compare]. Equal elements may change order. *)

val stable_sort : ('a -> 'a -> int) -> 'a array -> unit
(** Sorts in place. Equal elements keep their order. *)

val fast_sort : ('a -> 'a -> int) -> 'a array -> unit
(** The same as [stable_sort]. *)

val shuffle : rand:(int -> int) -> 'a array -> unit
(** Puts the elements in random order, given a source such as [Random.int]. *)

val to_seq : 'a array -> 'a Seq.t
(** The elements, as a sequence. *)

val to_seqi : 'a array -> (int * 'a) Seq.t
(** The indices and elements, as a sequence. *)

val of_seq : 'a Seq.t -> 'a array
(** Builds one from the elements of a sequence. *)

external unsafe_get : 'a array -> int -> 'a = "%array_unsafe_get"
(** The same as [get]: the index is checked all the same. *)

external unsafe_set : 'a array -> int -> 'a -> unit = "%array_unsafe_set"
(** The same as [set]: the index is checked all the same. *)

module Floatarray : sig
  external create : int -> floatarray = "caml_floatarray_create"
  (** An array of so many floats, whose values are yet to be set. *)

  external length : floatarray -> int = "%floatarray_length"
  (** The number of elements. *)

  external get : floatarray -> int -> float = "%floatarray_safe_get"
  (** The element at an index, counted from 0. Raises [Invalid_argument] if there is none. *)

  external set : floatarray -> int -> float -> unit = "%floatarray_safe_set"
  (** Replaces the element at an index. Raises [Invalid_argument] if there is none. *)

  external unsafe_get : floatarray -> int -> float = "%floatarray_unsafe_get"
  (** The same as [get]: the index is checked all the same. *)

  external unsafe_set : floatarray -> int -> float -> unit = "%floatarray_unsafe_set"
  (** The same as [set]: the index is checked all the same. *)
end
