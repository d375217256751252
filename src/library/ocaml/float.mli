(** Floating-point numbers. *)

val zero : float
(** The number 0. *)

val one : float
(** The number 1. *)

val minus_one : float
(** The number -1. *)

external neg : float -> float = "%negfloat"
(** The negation. *)

external add : float -> float -> float = "%addfloat"
(** The sum. *)

external sub : float -> float -> float = "%subfloat"
(** The difference. *)

external mul : float -> float -> float = "%mulfloat"
(** The product. *)

external div : float -> float -> float = "%divfloat"
(** The quotient. *)

external fma : float -> float -> float -> float
  = "caml_fma_float" "caml_fma" [@@unboxed] [@@noalloc]
(** [fma x y z] is [x *. y +. z], rounded only once. *)

external rem : float -> float -> float = "caml_fmod_float" "fmod" [@@unboxed] [@@noalloc]
(** The remainder, with the sign of the dividend. *)

val succ : float -> float
(** The next float up. *)

val pred : float -> float
(** The next float down. *)

external abs : float -> float = "%absfloat"
(** The absolute value. *)

val infinity : float
(** The float above all others. *)

val neg_infinity : float
(** The float below all others. *)

val nan : float
(** "Not a number": the result of [0. /. 0.], which [=] finds equal to nothing. *)

val signaling_nan : float
(** A NaN whose quiet bit is clear. *)

val quiet_nan : float
(** The same as [nan]. *)

val pi : float
(** The ratio of a circle's circumference to its diameter. *)

val max_float : float
(** The greatest finite float. *)

val min_float : float
(** The least positive float that has full precision. *)

val epsilon : float
(** The gap between [1.] and the next float. *)

val is_finite : float -> bool
(** Whether it is neither infinite nor a NaN. *)

val is_infinite : float -> bool
(** Whether it is either infinity. *)

val is_nan : float -> bool
(** Whether it is "not a number". *)

val is_integer : float -> bool
(** Whether it is a whole number. *)

external of_int : int -> float = "%floatofint"
(** Turns an integer into a float. *)

external to_int : float -> int = "%intoffloat"
(** Turns a float into an integer, rounding toward zero. *)

external of_string : string -> float = "caml_float_of_string"
(** Reads a float, or raises [Failure]. *)

val of_string_opt : string -> float option
(** Reads a float, or gives [None]. *)

val to_string : float -> string
(** Writes a float, to twelve significant digits. *)

type fpclass = Stdlib.fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

external classify_float : (float [@unboxed]) -> fpclass
  = "caml_classify_float" "caml_classify_float_unboxed" [@@noalloc]
(** Tells what kind of float this is. *)

external pow : float -> float -> float = "caml_power_float" "pow" [@@unboxed] [@@noalloc]
(** Raises a float to a power. *)

external sqrt : float -> float = "caml_sqrt_float" "sqrt" [@@unboxed] [@@noalloc]
(** The square root. *)

external cbrt : float -> float = "caml_cbrt_float" "caml_cbrt" [@@unboxed] [@@noalloc]
(** The cube root. *)

external exp : float -> float = "caml_exp_float" "exp" [@@unboxed] [@@noalloc]
(** e to this power. *)

external exp2 : float -> float = "caml_exp2_float" "caml_exp2" [@@unboxed] [@@noalloc]
(** Two to this power. *)

external log : float -> float = "caml_log_float" "log" [@@unboxed] [@@noalloc]
(** The logarithm to base e. *)

external log10 : float -> float = "caml_log10_float" "log10" [@@unboxed] [@@noalloc]
(** The logarithm to base 10. *)

external log2 : float -> float = "caml_log2_float" "caml_log2" [@@unboxed] [@@noalloc]
(** The logarithm to base 2. *)

external expm1 : float -> float = "caml_expm1_float" "caml_expm1" [@@unboxed] [@@noalloc]
(** [exp x -. 1.], precise even for tiny [x]. *)

external log1p : float -> float = "caml_log1p_float" "caml_log1p" [@@unboxed] [@@noalloc]
(** [log (1. +. x)], precise even for tiny [x]. *)

external cos : float -> float = "caml_cos_float" "cos" [@@unboxed] [@@noalloc]
(** The cosine of an angle in radians. *)

external sin : float -> float = "caml_sin_float" "sin" [@@unboxed] [@@noalloc]
(** The sine of an angle in radians. *)

external tan : float -> float = "caml_tan_float" "tan" [@@unboxed] [@@noalloc]
(** The tangent of an angle in radians. *)

external acos : float -> float = "caml_acos_float" "acos" [@@unboxed] [@@noalloc]
(** The angle, in radians, that has this cosine. *)

external asin : float -> float = "caml_asin_float" "asin" [@@unboxed] [@@noalloc]
(** The angle, in radians, that has this sine. *)

external atan : float -> float = "caml_atan_float" "atan" [@@unboxed] [@@noalloc]
(** The angle, in radians, that has this tangent. *)

external atan2 : float -> float -> float = "caml_atan2_float" "atan2" [@@unboxed] [@@noalloc]
(** [atan2 y x] is the angle, in radians, of the point (x, y). *)

external hypot : float -> float -> float = "caml_hypot_float" "caml_hypot" [@@unboxed] [@@noalloc]
(** The distance from the origin to the point (x, y). *)

external cosh : float -> float = "caml_cosh_float" "cosh" [@@unboxed] [@@noalloc]
(** The hyperbolic cosine. *)

external sinh : float -> float = "caml_sinh_float" "sinh" [@@unboxed] [@@noalloc]
(** The hyperbolic sine. *)

external tanh : float -> float = "caml_tanh_float" "tanh" [@@unboxed] [@@noalloc]
(** The hyperbolic tangent. *)

external acosh : float -> float = "caml_acosh_float" "caml_acosh" [@@unboxed] [@@noalloc]
(** The inverse of [cosh]. *)

external asinh : float -> float = "caml_asinh_float" "caml_asinh" [@@unboxed] [@@noalloc]
(** The inverse of [sinh]. *)

external atanh : float -> float = "caml_atanh_float" "caml_atanh" [@@unboxed] [@@noalloc]
(** The inverse of [tanh]. *)

external erf : float -> float = "caml_erf_float" "caml_erf" [@@unboxed] [@@noalloc]
(** The error function. *)

external erfc : float -> float = "caml_erfc_float" "caml_erfc" [@@unboxed] [@@noalloc]
(** [1. -. erf x], precise even for large [x]. *)

external trunc : float -> float = "caml_trunc_float" "caml_trunc" [@@unboxed] [@@noalloc]
(** Rounds toward zero. *)

external round : float -> float = "caml_round_float" "caml_round" [@@unboxed] [@@noalloc]
(** Rounds to the nearest whole number, and a half away from zero. *)

external ceil : float -> float = "caml_ceil_float" "ceil" [@@unboxed] [@@noalloc]
(** Rounds up to a whole number. *)

external floor : float -> float = "caml_floor_float" "floor" [@@unboxed] [@@noalloc]
(** Rounds down to a whole number. *)

external next_after : float -> float -> float
  = "caml_nextafter_float" "caml_nextafter" [@@unboxed] [@@noalloc]
(** The float next to the first, in the direction of the second. *)

external copy_sign : float -> float -> float
  = "caml_copysign_float" "caml_copysign" [@@unboxed] [@@noalloc]
(** The size of the first float with the sign of the second. *)

external sign_bit : (float [@unboxed]) -> bool = "caml_signbit_float" "caml_signbit" [@@noalloc]
(** Whether the sign is minus, as it is for [-0.]. *)

external frexp : float -> float * int = "caml_frexp_float"
(** Splits a float into a fraction, from a half up to one, and a power of two. *)

external ldexp : (float [@unboxed]) -> (int [@untagged]) -> (float [@unboxed])
  = "caml_ldexp_float" "caml_ldexp_float_unboxed" [@@noalloc]
(** [ldexp x n] is [x] times two to the power [n]. *)

external modf : float -> float * float = "caml_modf_float"
(** The fractional part and the whole part. *)

type t = float

val compare : t -> t -> int
(** Negative, zero or positive as the first is less than, equal to or more than the second. *)

val equal : t -> t -> bool
(** Whether the two are equal. *)

val min : t -> t -> t
(** The lesser of two floats, or a NaN if either is one. *)

val max : float -> float -> float
(** The greater of two floats, or a NaN if either is one. *)

val min_max : float -> float -> float * float
(** Both [min] and [max]. *)

val min_num : t -> t -> t
(** The lesser of two floats, passing over a NaN. *)

val max_num : t -> t -> t
(** The greater of two floats, passing over a NaN. *)

val min_max_num : float -> float -> float * float
(** Both [min_num] and [max_num]. *)

val seeded_hash : int -> t -> int
(** The same number as [Hashtbl.seeded_hash] gives. *)

val hash : t -> int
(** The same number as [Hashtbl.hash] gives. *)

module Array : sig
  type t = floatarray

  val length : t -> int
  (** The number of elements. *)

  val get : t -> int -> float
  (** The element at an index, counted from 0. Raises [Invalid_argument] if there is none. *)

  val set : t -> int -> float -> unit
  (** Replaces the element at an index. Raises [Invalid_argument] if there is none. *)

  val make : int -> float -> t
  (** [make n x] has [n] elements, each of them [x]. *)

  val create : int -> t
  (** An array of so many floats, whose values are yet to be set. *)

  val init : int -> (int -> float) -> t
  (** [init n f] has the elements [f 0] to [f (n - 1)]. *)

  val make_matrix : int -> int -> float -> t array
  (** [make_matrix rows columns x] is an array of separate rows, all filled with [x]. *)

  val init_matrix : int -> int -> (int -> int -> float) -> t array
  (** [init_matrix rows columns f] has [f row column] in each place. *)

  val append : t -> t -> t
  (** The elements of the first, and then those of the second. *)

  val concat : t list -> t
  (** Joins a list of arrays into one. *)

  val sub : t -> int -> int -> t
  (** [sub whole start count] is a copy of a part. *)

  val copy : t -> t
  (** A copy, which can change apart from the original. *)

  val fill : t -> int -> int -> float -> unit
  (** [fill whole start count x] sets each element of a part to [x]. *)

  val blit : t -> int -> t -> int -> int -> unit
  (** [blit source start target at count] copies a part of [source] into [target]. *)

  val to_list : t -> float list
  (** The elements, as a list. *)

  val of_list : float list -> t
  (** Builds one from the elements of a list. *)

  val iter : (float -> unit) -> t -> unit
  (** Calls a function on each element, in order. *)

  val iteri : (int -> float -> unit) -> t -> unit
  (** Calls a function on each index and element, in order. *)

  val map : (float -> float) -> t -> t
  (** Applies a function to each element, and gathers the results. *)

  val map_inplace : (float -> float) -> t -> unit
  (** Replaces each element by what a function makes of it. *)

  val mapi : (int -> float -> float) -> t -> t
  (** Like [map], but the function gets each index too. *)

  val mapi_inplace : (int -> float -> float) -> t -> unit
  (** Like [map_inplace], but the function gets each index too. *)

  val fold_left : ('acc -> float -> 'acc) -> 'acc -> t -> 'acc
  (** Combines the elements from the first: [f (f start x1) x2], and so on. *)

  val fold_right : (float -> 'acc -> 'acc) -> t -> 'acc -> 'acc
  (** Combines the elements from the last: [f x1 (f x2 start)], and so on. *)

  val iter2 : (float -> float -> unit) -> t -> t -> unit
  (** Calls a function on the elements pair by pair. The lengths must be equal. *)

  val map2 : (float -> float -> float) -> t -> t -> t
  (** Maps the elements pair by pair. The lengths must be equal. *)

  val for_all : (float -> bool) -> t -> bool
  (** Whether every element passes a test. *)

  val exists : (float -> bool) -> t -> bool
  (** Whether some element passes a test. *)

  val mem : float -> t -> bool
  (** Whether some element equals this value. *)

  val mem_ieee : float -> t -> bool
  (** Like [mem], comparing by [=], so that a NaN is never found. *)

  val find_opt : (float -> bool) -> t -> float option
  (** The first element that passes a test, if any does. *)

  val find_index : (float -> bool) -> t -> int option
  (** The index of the first element that passes a test, if any does. *)

  val find_map : (float -> 'a option) -> t -> 'a option
  (** The first [Some] that a function gives for an element. *)

  val find_mapi : (int -> float -> 'a option) -> t -> 'a option
  (** Like [find_map], but the function gets each index too. *)

  val sort : (float -> float -> int) -> t -> unit
  (** Sorts in place by a comparison such as [compare]. Equal elements may change order. *)

  val stable_sort : (float -> float -> int) -> t -> unit
  (** Sorts in place. Equal elements keep their order. *)

  val fast_sort : (float -> float -> int) -> t -> unit
  (** The same as [stable_sort]. *)

  val shuffle : rand:(int -> int) -> t -> unit
  (** Puts the elements in random order, given a source such as [Random.int]. *)

  val to_seq : t -> float Seq.t
  (** The elements, as a sequence. *)

  val to_seqi : t -> (int * float) Seq.t
  (** The indices and elements, as a sequence. *)

  val of_seq : float Seq.t -> t
  (** Builds one from the elements of a sequence. *)

  val map_to_array : (float -> 'a) -> t -> 'a array
  (** Like [map], giving an ordinary array. *)

  val map_from_array : ('a -> float) -> 'a array -> t
  (** Like [map], from an ordinary array. *)

  external unsafe_get : t -> int -> float = "%floatarray_unsafe_get"
  (** The same as [get]: the index is checked all the same. *)

  external unsafe_set : t -> int -> float -> unit = "%floatarray_unsafe_set"
  (** The same as [set]: the index is checked all the same. *)
end

module ArrayLabels : sig
  type t = floatarray

  val length : t -> int
  val get : t -> int -> float
  val set : t -> int -> float -> unit
  val make : int -> float -> t
  val create : int -> t
  val init : int -> f:(int -> float) -> t
  val make_matrix : dimx:int -> dimy:int -> float -> t array
  val init_matrix : dimx:int -> dimy:int -> f:(int -> int -> float) -> t array
  val append : t -> t -> t
  val concat : t list -> t
  val sub : t -> pos:int -> len:int -> t
  val copy : t -> t
  val fill : t -> pos:int -> len:int -> float -> unit
  val blit : src:t -> src_pos:int -> dst:t -> dst_pos:int -> len:int -> unit
  val to_list : t -> float list
  val of_list : float list -> t
  val iter : f:(float -> unit) -> t -> unit
  val iteri : f:(int -> float -> unit) -> t -> unit
  val map : f:(float -> float) -> t -> t
  val map_inplace : f:(float -> float) -> t -> unit
  val mapi : f:(int -> float -> float) -> t -> t
  val mapi_inplace : f:(int -> float -> float) -> t -> unit
  val fold_left : f:('acc -> float -> 'acc) -> init:'acc -> t -> 'acc
  val fold_right : f:(float -> 'acc -> 'acc) -> t -> init:'acc -> 'acc
  val iter2 : f:(float -> float -> unit) -> t -> t -> unit
  val map2 : f:(float -> float -> float) -> t -> t -> t
  val for_all : f:(float -> bool) -> t -> bool
  val exists : f:(float -> bool) -> t -> bool
  val mem : float -> set:t -> bool
  val mem_ieee : float -> set:t -> bool
  val find_opt : f:(float -> bool) -> t -> float option
  val find_index : f:(float -> bool) -> t -> int option
  val find_map : f:(float -> 'a option) -> t -> 'a option
  val find_mapi : f:(int -> float -> 'a option) -> t -> 'a option
  val sort : cmp:(float -> float -> int) -> t -> unit
  val stable_sort : cmp:(float -> float -> int) -> t -> unit
  val fast_sort : cmp:(float -> float -> int) -> t -> unit
  val shuffle : rand:(int -> int) -> t -> unit
  val to_seq : t -> float Seq.t
  val to_seqi : t -> (int * float) Seq.t
  val of_seq : float Seq.t -> t
  val map_to_array : f:(float -> 'a) -> t -> 'a array
  val map_from_array : f:('a -> float) -> 'a array -> t
  external unsafe_get : t -> int -> float = "%floatarray_unsafe_get"
  external unsafe_set : t -> int -> float -> unit = "%floatarray_unsafe_set"
end
