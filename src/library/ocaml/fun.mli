(** Small ways to combine functions. *)

external id : 'a -> 'a = "%identity"
(** Gives back its argument. *)

val const : 'a -> 'b -> 'a
(** [const x] is the function that always gives [x]. *)

val compose : ('b -> 'c) -> ('a -> 'b) -> 'a -> 'c
(** [compose f g x] is [f (g x)]. *)

val flip : ('a -> 'b -> 'c) -> 'b -> 'a -> 'c
(** [flip f x y] is [f y x]. *)

val negate : ('a -> bool) -> 'a -> bool
(** The opposite test. *)

val protect : finally:(unit -> unit) -> (unit -> 'a) -> 'a
(** Runs a function, and then [finally], even if the function raised an exception. *)

exception Finally_raised of exn
