(** Sequences, whose elements are computed on demand. *)

type 'a t = unit -> 'a node
and 'a node = Nil | Cons of 'a * 'a t

val is_empty : 'a t -> bool
(** Whether there is no element. *)

val uncons : 'a t -> ('a * 'a t) option
(** The first element and the rest, unless the sequence is empty. *)

val length : 'a t -> int
(** The number of elements. *)

val iter : ('a -> unit) -> 'a t -> unit
(** Calls a function on each element, in order. *)

val fold_left : ('acc -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc
(** Combines the elements from the first: [f (f start x1) x2], and so on. *)

val iteri : (int -> 'a -> unit) -> 'a t -> unit
(** Calls a function on each index and element, in order. *)

val fold_lefti : ('acc -> int -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc
(** Like [fold_left], but the function gets each index too. *)

val for_all : ('a -> bool) -> 'a t -> bool
(** Whether every element passes a test. *)

val exists : ('a -> bool) -> 'a t -> bool
(** Whether some element passes a test. *)

val find : ('a -> bool) -> 'a t -> 'a option
(** The first element that passes a test, if any does. *)

val find_index : ('a -> bool) -> 'a t -> int option
(** The index of the first element that passes a test, if any does. *)

val find_map : ('a -> 'b option) -> 'a t -> 'b option
(** The first [Some] that a function gives for an element. *)

val find_mapi : (int -> 'a -> 'b option) -> 'a t -> 'b option
(** Like [find_map], but the function gets each index too. *)

val iter2 : ('a -> 'b -> unit) -> 'a t -> 'b t -> unit
(** Calls a function on the elements pair by pair, until either sequence ends. *)

val fold_left2 : ('acc -> 'a -> 'b -> 'acc) -> 'acc -> 'a t -> 'b t -> 'acc
(** Like [fold_left], on pairs of elements, until either sequence ends. *)

val for_all2 : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool
(** Whether the elements at each index pass a test together. *)

val exists2 : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool
(** Whether the elements at some index pass a test together. *)

val equal : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool
(** Whether two sequences have one length, and elements that the function finds equal. *)

val compare : ('a -> 'b -> int) -> 'a t -> 'b t -> int
(** Orders two sequences as a dictionary would, given an order on elements. *)

val empty : 'a t
(** The sequence with no element. *)

val return : 'a -> 'a t
(** The sequence of this one element. *)

val cons : 'a -> 'a t -> 'a t
(** Puts an element in front of a sequence. *)

val init : int -> (int -> 'a) -> 'a t
(** [init n f] has the elements [f 0] to [f (n - 1)]. *)

val unfold : ('b -> ('a * 'b) option) -> 'b -> 'a t
(** The elements that a step function gives from a state, until it gives [None]. *)

val repeat : 'a -> 'a t
(** One element, for ever. *)

val forever : (unit -> 'a) -> 'a t
(** The results of calling a function, for ever. *)

val cycle : 'a t -> 'a t
(** A sequence over and over again. *)

val iterate : ('a -> 'a) -> 'a -> 'a t
(** [x], [f x], [f (f x)], and so on for ever. *)

val map : ('a -> 'b) -> 'a t -> 'b t
(** Applies a function to each element, and gathers the results. *)

val mapi : (int -> 'a -> 'b) -> 'a t -> 'b t
(** Like [map], but the function gets each index too. *)

val filter : ('a -> bool) -> 'a t -> 'a t
(** Keeps the elements that pass a test. *)

val filter_map : ('a -> 'b option) -> 'a t -> 'b t
(** Applies a function to each element, and keeps what is inside each [Some]. *)

val scan : ('b -> 'a -> 'b) -> 'b -> 'a t -> 'b t
(** The successive states of a [fold_left], from the first. *)

val take : int -> 'a t -> 'a t
(** The first so many elements, or all if there are fewer. *)

val drop : int -> 'a t -> 'a t
(** What follows the first so many elements. *)

val take_while : ('a -> bool) -> 'a t -> 'a t
(** The elements before the first one that fails a test. *)

val drop_while : ('a -> bool) -> 'a t -> 'a t
(** The elements from the first one that fails a test. *)

val group : ('a -> 'a -> bool) -> 'a t -> 'a t t
(** The runs of neighbouring elements that the function finds equal. *)

val memoize : 'a t -> 'a t
(** The same sequence, with each element computed at most once. *)

exception Forced_twice

val once : 'a t -> 'a t
(** The same sequence, but raising [Forced_twice] if a part is asked for again. *)

val transpose : 'a t t -> 'a t t
(** The columns of a sequence of rows. *)

val append : 'a t -> 'a t -> 'a t
(** The elements of the first, and then those of the second. *)

val concat : 'a t t -> 'a t
(** Joins a sequence of sequences into one. *)

val flat_map : ('a -> 'b t) -> 'a t -> 'b t
(** Maps each element to a sequence, and joins the sequences. *)

val concat_map : ('a -> 'b t) -> 'a t -> 'b t
(** Maps each element to a sequence, and joins the sequences. *)

val zip : 'a t -> 'b t -> ('a * 'b) t
(** Pairs the elements by index, until either sequence ends. *)

val map2 : ('a -> 'b -> 'c) -> 'a t -> 'b t -> 'c t
(** Maps the elements pair by pair, until either sequence ends. *)

val interleave : 'a t -> 'a t -> 'a t
(** Takes from each sequence in turn. *)

val sorted_merge : ('a -> 'a -> int) -> 'a t -> 'a t -> 'a t
(** Merges two sorted sequences into one. *)

val product : 'a t -> 'b t -> ('a * 'b) t
(** Every pair of an element of each, even if both are infinite. *)

val map_product : ('a -> 'b -> 'c) -> 'a t -> 'b t -> 'c t
(** Applies a function to every pair of [product]. *)

val unzip : ('a * 'b) t -> 'a t * 'b t
(** Separates the first and the second parts of pairs. *)

val split : ('a * 'b) t -> 'a t * 'b t
(** Separates the first and the second parts of pairs. *)

val partition_map : ('a -> ('b, 'c) Either.t) -> 'a t -> 'b t * 'c t
(** Maps the elements, and separates the [Left] results from the [Right] ones. *)

val partition : ('a -> bool) -> 'a t -> 'a t * 'a t
(** The elements that pass a test, and those that fail it. *)

val of_dispenser : (unit -> 'a option) -> 'a t
(** The results of calling a function, until it gives [None]. *)

val to_dispenser : 'a t -> unit -> 'a option
(** A function that gives the next element at each call. *)

val ints : int -> int t
(** The integers from this one up. *)
