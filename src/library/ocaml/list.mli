(** Lists. *)

type 'a t = 'a list = [] | (::) of 'a * 'a list

val length : 'a list -> int
(** The number of elements. *)

val compare_lengths : 'a list -> 'b list -> int
(** Compares two lengths, walking no further than the shorter list. *)

val compare_length_with : 'a list -> int -> int
(** Compares a list's length with a number, walking no further than that. *)

val is_empty : 'a list -> bool
(** Whether there is no element. *)

val cons : 'a -> 'a list -> 'a list
(** [cons x list] is [x :: list]. *)

val hd : 'a list -> 'a
(** The first element. Raises [Failure] on an empty list. *)

val tl : 'a list -> 'a list
(** All but the first element. Raises [Failure] on an empty list. *)

val nth : 'a list -> int -> 'a
(** The element at an index, counted from 0. Raises [Failure] if the list is too short. *)

val nth_opt : 'a list -> int -> 'a option
(** The element at an index, counted from 0, or [None] if the list is too short. *)

val rev : 'a list -> 'a list
(** The list backwards. *)

val init : int -> (int -> 'a) -> 'a list
(** [init n f] has the elements [f 0] to [f (n - 1)]. *)

val append : 'a list -> 'a list -> 'a list
(** The elements of the first, and then those of the second. *)

val rev_append : 'a list -> 'a list -> 'a list
(** The first list backwards, and then the second. *)

val concat : 'a list list -> 'a list
(** Joins a list of lists into one. *)

val flatten : 'a list list -> 'a list
(** Joins a list of lists into one. *)

val equal : ('a -> 'a -> bool) -> 'a list -> 'a list -> bool
(** Whether two lists have one length, and elements that the function finds equal. *)

val compare : ('a -> 'a -> int) -> 'a list -> 'a list -> int
(** Orders two lists as a dictionary would, given an order on elements. *)

val iter : ('a -> unit) -> 'a list -> unit
(** Calls a function on each element, in order. *)

val iteri : (int -> 'a -> unit) -> 'a list -> unit
(** Calls a function on each index and element, in order. *)

val map : ('a -> 'b) -> 'a list -> 'b list
(** Applies a function to each element, and gathers the results. *)

val mapi : (int -> 'a -> 'b) -> 'a list -> 'b list
(** Like [map], but the function gets each index too. *)

val rev_map : ('a -> 'b) -> 'a list -> 'b list
(** Like [map], with the results backwards. *)

val filter_map : ('a -> 'b option) -> 'a list -> 'b list
(** Applies a function to each element, and keeps what is inside each [Some]. *)

val concat_map : ('a -> 'b list) -> 'a list -> 'b list
(** Maps each element to a list, and joins the lists. *)

val fold_left_map : ('acc -> 'a -> 'acc * 'b) -> 'acc -> 'a list -> 'acc * 'b list
(** Maps the elements while carrying a state from each to the next. *)

val fold_left : ('acc -> 'a -> 'acc) -> 'acc -> 'a list -> 'acc
(** Combines the elements from the first: [f (f start x1) x2], and so on. *)

val fold_right : ('a -> 'acc -> 'acc) -> 'a list -> 'acc -> 'acc
(** Combines the elements from the last: [f x1 (f x2 start)], and so on. *)

val iter2 : ('a -> 'b -> unit) -> 'a list -> 'b list -> unit
(** Calls a function on the elements pair by pair. The lengths must be equal. *)

val map2 : ('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
(** Maps the elements pair by pair. The lengths must be equal. *)

val rev_map2 : ('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
(** Like [map2], with the results backwards. *)

val fold_left2 : ('acc -> 'a -> 'b -> 'acc) -> 'acc -> 'a list -> 'b list -> 'acc
(** Like [fold_left], on two lists of one length. *)

val fold_right2 : ('a -> 'b -> 'acc -> 'acc) -> 'a list -> 'b list -> 'acc -> 'acc
(** Like [fold_right], on two lists of one length. *)

val for_all : ('a -> bool) -> 'a list -> bool
(** Whether every element passes a test. *)

val exists : ('a -> bool) -> 'a list -> bool
(** Whether some element passes a test. *)

val for_all2 : ('a -> 'b -> bool) -> 'a list -> 'b list -> bool
(** Whether the elements at each index pass a test together. *)

val exists2 : ('a -> 'b -> bool) -> 'a list -> 'b list -> bool
(** Whether the elements at some index pass a test together. *)

val mem : 'a -> 'a list -> bool
(** Whether some element equals this value. *)

val memq : 'a -> 'a list -> bool
(** Whether some element is this very value, by [==]. *)

val find : ('a -> bool) -> 'a list -> 'a
(** The first element that passes a test. Raises [Not_found]. *)

val find_opt : ('a -> bool) -> 'a list -> 'a option
(** The first element that passes a test, if any does. *)

val find_index : ('a -> bool) -> 'a list -> int option
(** The index of the first element that passes a test, if any does. *)

val find_map : ('a -> 'b option) -> 'a list -> 'b option
(** The first [Some] that a function gives for an element. *)

val find_mapi : (int -> 'a -> 'b option) -> 'a list -> 'b option
(** Like [find_map], but the function gets each index too. *)

val filter : ('a -> bool) -> 'a list -> 'a list
(** Keeps the elements that pass a test. *)

val find_all : ('a -> bool) -> 'a list -> 'a list
(** The same as [filter]. *)

val filteri : (int -> 'a -> bool) -> 'a list -> 'a list
(** Like [filter], but the test gets each index too. *)

val take : int -> 'a list -> 'a list
(** The first so many elements, or all if there are fewer. *)

val drop : int -> 'a list -> 'a list
(** What follows the first so many elements. *)

val take_while : ('a -> bool) -> 'a list -> 'a list
(** The elements before the first one that fails a test. *)

val drop_while : ('a -> bool) -> 'a list -> 'a list
(** The elements from the first one that fails a test. *)

val partition : ('a -> bool) -> 'a list -> 'a list * 'a list
(** The elements that pass a test, and those that fail it. *)

val partition_map : ('a -> ('b, 'c) Either.t) -> 'a list -> 'b list * 'c list
(** Maps the elements, and separates the [Left] results from the [Right] ones. *)

val assoc : 'a -> ('a * 'b) list -> 'b
(** The value first paired with a key. Raises [Not_found]. *)

val assoc_opt : 'a -> ('a * 'b) list -> 'b option
(** The value first paired with a key, if there is one. *)

val assq : 'a -> ('a * 'b) list -> 'b
(** Like [assoc], comparing keys by [==]. *)

val assq_opt : 'a -> ('a * 'b) list -> 'b option
(** Like [assoc_opt], comparing keys by [==]. *)

val mem_assoc : 'a -> ('a * 'b) list -> bool
(** Whether some pair has this key. *)

val mem_assq : 'a -> ('a * 'b) list -> bool
(** Like [mem_assoc], comparing keys by [==]. *)

val remove_assoc : 'a -> ('a * 'b) list -> ('a * 'b) list
(** The list without the first pair that has this key. *)

val remove_assq : 'a -> ('a * 'b) list -> ('a * 'b) list
(** Like [remove_assoc], comparing keys by [==]. *)

val split : ('a * 'b) list -> 'a list * 'b list
(** Separates the first and the second parts of pairs. *)

val combine : 'a list -> 'b list -> ('a * 'b) list
(** Pairs the elements by index. The lengths must be equal. *)

val sort : ('a -> 'a -> int) -> 'a list -> 'a list
(** Sorts by a comparison such as [compare]. Equal elements keep their order. *)

val stable_sort : ('a -> 'a -> int) -> 'a list -> 'a list
(** The same as [sort]. *)

val fast_sort : ('a -> 'a -> int) -> 'a list -> 'a list
(** The same as [sort]. *)

val sort_uniq : ('a -> 'a -> int) -> 'a list -> 'a list
(** Sorts, and keeps one of each group of equal elements. *)

val merge : ('a -> 'a -> int) -> 'a list -> 'a list -> 'a list
(** Merges two sorted lists into one. *)

val to_seq : 'a list -> 'a Seq.t
(** The elements, as a sequence. *)

val of_seq : 'a Seq.t -> 'a list
(** Builds one from the elements of a sequence. *)
