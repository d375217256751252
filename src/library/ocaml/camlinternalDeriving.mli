(** What derived functions call. Its layout is that of ppx_deriving. *)

type 'a printer = Format.formatter -> 'a -> unit

type part

val show : 'a printer -> 'a -> string
(** What the printer prints. *)

val text : string -> 'a printer
(** Prints this text for every value. *)

val part : string -> 'a printer -> 'a -> part
(** A value with its printer, and the name of its field if it has one. *)

val tuple : Format.formatter -> string -> part array -> unit
(** Prints [(1, 2)]. The string is ignored. *)

val record : Format.formatter -> string -> part array -> unit
(** Prints [{ M.a = 1; b = 2 }], given ["M."]. *)

val constructor : Format.formatter -> string -> part array -> unit
(** Prints [A], [(B 1)] or [(C (1, 2))]. *)

val inline_record : Format.formatter -> string -> part array -> unit
(** Prints [D {a = 1; b = 2}]. *)

val tag : Format.formatter -> string -> part array -> unit
(** Prints [`A] or [`B (1)]. *)

(* The rest are named as derived functions are. *)

val pp_unit : unit printer
val pp_int : int printer
val pp_bool : bool printer
val pp_char : char printer
val pp_float : float printer
val pp_string : string printer
val pp_bytes : bytes printer
val pp_int32 : int32 printer
val pp_int64 : int64 printer
val pp_nativeint : nativeint printer
val pp_list : 'a printer -> 'a list printer
val pp_array : 'a printer -> 'a array printer
val pp_option : 'a printer -> 'a option printer
val pp_ref : 'a printer -> 'a ref printer
val pp_lazy : 'a printer -> 'a Lazy.t printer
val pp_result : 'a printer -> 'b printer -> ('a, 'b) result printer
val equal_list : ('a -> 'a -> bool) -> 'a list -> 'a list -> bool
val equal_array : ('a -> 'a -> bool) -> 'a array -> 'a array -> bool
val equal_option : ('a -> 'a -> bool) -> 'a option -> 'a option -> bool
val equal_ref : ('a -> 'a -> bool) -> 'a ref -> 'a ref -> bool
val equal_lazy : ('a -> 'a -> bool) -> 'a Lazy.t -> 'a Lazy.t -> bool
val equal_result :
  ('a -> 'a -> bool) -> ('b -> 'b -> bool) -> ('a, 'b) result -> ('a, 'b) result -> bool
val compare_list : ('a -> 'a -> int) -> 'a list -> 'a list -> int
val compare_array : ('a -> 'a -> int) -> 'a array -> 'a array -> int
val compare_option : ('a -> 'a -> int) -> 'a option -> 'a option -> int
val compare_ref : ('a -> 'a -> int) -> 'a ref -> 'a ref -> int
val compare_lazy : ('a -> 'a -> int) -> 'a Lazy.t -> 'a Lazy.t -> int
val compare_result :
  ('a -> 'a -> int) -> ('b -> 'b -> int) -> ('a, 'b) result -> ('a, 'b) result -> int
