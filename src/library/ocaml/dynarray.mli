(** Arrays that grow and shrink at their end. *)

type !'a t

val create : unit -> 'a t
(** A new, empty array. *)

val make : int -> 'a -> 'a t
(** [make n x] has [n] elements, each of them [x]. *)

val init : int -> (int -> 'a) -> 'a t
(** [init n f] has the elements [f 0] to [f (n - 1)]. *)

val get : 'a t -> int -> 'a
(** The element at an index, counted from 0. Raises [Invalid_argument] if there is none. *)

val set : 'a t -> int -> 'a -> unit
(** Replaces the element at an index. Raises [Invalid_argument] if there is none. *)

val length : 'a t -> int
(** The number of elements. *)

val is_empty : 'a t -> bool
(** Whether there is no element. *)

val get_last : 'a t -> 'a
(** The last element. Raises [Invalid_argument] if there is none. *)

val find_last : 'a t -> 'a option
(** The last element, if there is one. *)

val copy : 'a t -> 'a t
(** A copy, which can change apart from the original. *)

val add_last : 'a t -> 'a -> unit
(** Adds an element at the end. *)

val append_array : 'a t -> 'a array -> unit
(** Adds the elements of a fixed array at the end. *)

val append_list : 'a t -> 'a list -> unit
(** Adds the elements of a list at the end. *)

val append : 'a t -> 'a t -> unit
(** Adds the elements of the second array at the end of the first. *)

val append_seq : 'a t -> 'a Seq.t -> unit
(** Adds the elements of a sequence at the end. *)

val append_iter : 'a t -> (('a -> unit) -> 'x -> unit) -> 'x -> unit
(** Adds the elements that an iterator such as [Queue.iter] visits. *)

val blit : src:'a t -> src_pos:int -> dst:'a t -> dst_pos:int -> len:int -> unit
(** Copies part of [src] into [dst], which grows if the part runs past its end. *)

val pop_last_opt : 'a t -> 'a option
(** Removes the last element, if there is one, and gives it. *)

val pop_last : 'a t -> 'a
(** Removes the last element, and gives it. Raises [Not_found]. *)

val remove_last : 'a t -> unit
(** Removes the last element, if there is one. *)

val truncate : 'a t -> int -> unit
(** Keeps no more than the first so many elements. *)

val clear : 'a t -> unit
(** Removes every element. *)

val iter : ('a -> unit) -> 'a t -> unit
(** Calls a function on each element, in order. *)

val iteri : (int -> 'a -> unit) -> 'a t -> unit
(** Calls a function on each index and element, in order. *)

val map : ('a -> 'b) -> 'a t -> 'b t
(** Applies a function to each element, and gathers the results. *)

val mapi : (int -> 'a -> 'b) -> 'a t -> 'b t
(** Like [map], but the function gets each index too. *)

val fold_left : ('acc -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc
(** Combines the elements from the first: [f (f start x1) x2], and so on. *)

val fold_right : ('a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
(** Combines the elements from the last: [f x1 (f x2 start)], and so on. *)

val filter : ('a -> bool) -> 'a t -> 'a t
(** Keeps the elements that pass a test. *)

val filter_map : ('a -> 'b option) -> 'a t -> 'b t
(** Applies a function to each element, and keeps what is inside each [Some]. *)

val exists : ('a -> bool) -> 'a t -> bool
(** Whether some element passes a test. *)

val for_all : ('a -> bool) -> 'a t -> bool
(** Whether every element passes a test. *)

val mem : 'a -> 'a t -> bool
(** Whether some element equals this value. *)

val memq : 'a -> 'a t -> bool
(** Whether some element is this very value, by [==]. *)

val find_opt : ('a -> bool) -> 'a t -> 'a option
(** The first element that passes a test, if any does. *)

val find_index : ('a -> bool) -> 'a t -> int option
(** The index of the first element that passes a test, if any does. *)

val find_map : ('a -> 'b option) -> 'a t -> 'b option
(** The first [Some] that a function gives for an element. *)

val find_mapi : (int -> 'a -> 'b option) -> 'a t -> 'b option
(** Like [find_map], but the function gets each index too. *)

val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
(** Whether the two are equal. *)

val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
(** Orders two arrays by length, and then by their first elements that differ. *)

val of_array : 'a array -> 'a t
(** Builds one from the elements of a fixed array. *)

val to_array : 'a t -> 'a array
(** The elements, as a fixed array. *)

val of_list : 'a list -> 'a t
(** Builds one from the elements of a list. *)

val to_list : 'a t -> 'a list
(** The elements, as a list. *)

val of_seq : 'a Seq.t -> 'a t
(** Builds one from the elements of a sequence. *)

val to_seq : 'a t -> 'a Seq.t
(** The elements, as a sequence. *)

val to_seq_reentrant : 'a t -> 'a Seq.t
(** Like [to_seq], but the length may change meanwhile. *)

val to_seq_rev : 'a t -> 'a Seq.t
(** The elements from the last, as a sequence. *)

val to_seq_rev_reentrant : 'a t -> 'a Seq.t
(** Like [to_seq_rev], but the length may change meanwhile. *)

val capacity : 'a t -> int
(** The number of elements that there is room for. *)

val ensure_capacity : 'a t -> int -> unit
(** Makes room for so many elements in all. *)

val ensure_extra_capacity : 'a t -> int -> unit
(** Makes room for so many more elements. *)

val fit_capacity : 'a t -> unit
(** Gives back the spare room. *)

val set_capacity : 'a t -> int -> unit
(** Leaves room for exactly so many elements, dropping any beyond. *)

val reset : 'a t -> unit
(** Removes every element, and gives back the room. *)
