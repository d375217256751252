(** A value of one of two types. *)

type ('a, 'b) t = Left of 'a | Right of 'b

val left : 'a -> ('a, 'b) t
(** [left x] is [Left x]. *)

val right : 'b -> ('a, 'b) t
(** [right x] is [Right x]. *)

val is_left : ('a, 'b) t -> bool
(** Whether it is a [Left]. *)

val is_right : ('a, 'b) t -> bool
(** Whether it is a [Right]. *)

val find_left : ('a, 'b) t -> 'a option
(** What is inside, if it is a [Left]. *)

val find_right : ('a, 'b) t -> 'b option
(** What is inside, if it is a [Right]. *)

val map_left : ('a1 -> 'a2) -> ('a1, 'b) t -> ('a2, 'b) t
(** Applies a function inside a [Left]. *)

val map_right : ('b1 -> 'b2) -> ('a, 'b1) t -> ('a, 'b2) t
(** Applies a function inside a [Right]. *)

val map : left:('a1 -> 'a2) -> right:('b1 -> 'b2) -> ('a1, 'b1) t -> ('a2, 'b2) t
(** Applies the function for its side, and stays on that side. *)

val fold : left:('a -> 'c) -> right:('b -> 'c) -> ('a, 'b) t -> 'c
(** Calls the function for its side on what is inside. *)

val iter : left:('a -> unit) -> right:('b -> unit) -> ('a, 'b) t -> unit
(** Calls the function for its side on what is inside. *)

val for_all : left:('a -> bool) -> right:('b -> bool) -> ('a, 'b) t -> bool
(** Whether what is inside passes the test for its side. *)

val equal : left:('a -> 'a -> bool) -> right:('b -> 'b -> bool) -> ('a, 'b) t -> ('a, 'b) t -> bool
(** Whether the two are equal. *)

val compare : left:('a -> 'a -> int) -> right:('b -> 'b -> int) -> ('a, 'b) t -> ('a, 'b) t -> int
(** Negative, zero or positive as the first is less than, equal to or more than the second. *)
