(** Pseudo-random numbers. *)

val init : int -> unit
(** Restarts the generator from a seed. One seed always gives the same numbers. *)

val full_init : int array -> unit
(** Like [init], with a longer seed. *)

val self_init : unit -> unit
(** Restarts the generator from a seed that differs at each run. *)

val bits : unit -> int
(** Thirty random bits. *)

val int : int -> int
(** An integer from 0 up to, but not including, a bound below 2^30. *)

val full_int : int -> int
(** An integer from 0 up to, but not including, any positive bound. *)

val int_in_range : min:int -> max:int -> int
(** An integer from [min] to [max], both included. *)

val int32 : Int32.t -> Int32.t
(** An integer from 0 up to, but not including, any positive bound. *)

val int32_in_range : min:int32 -> max:int32 -> int32
(** An integer from [min] to [max], both included. *)

val nativeint : Nativeint.t -> Nativeint.t
(** An integer from 0 up to, but not including, any positive bound. *)

val nativeint_in_range : min:nativeint -> max:nativeint -> nativeint
(** An integer from [min] to [max], both included. *)

val int64 : Int64.t -> Int64.t
(** An integer from 0 up to, but not including, any positive bound. *)

val int64_in_range : min:int64 -> max:int64 -> int64
(** An integer from [min] to [max], both included. *)

val float : float -> float
(** A float between 0 and a bound. *)

val bool : unit -> bool
(** [true] or [false], with equal chances. *)

val bits32 : unit -> Int32.t
(** Thirty-two random bits. *)

val bits64 : unit -> Int64.t
(** Sixty-four random bits. *)

val nativebits : unit -> Nativeint.t
(** Sixty-four random bits. *)

module State : sig
  type t

  val make : int array -> t
  (** A new generator, from a seed. *)

  val make_self_init : unit -> t
  (** A new generator, from a seed that differs at each run. *)

  val copy : t -> t
  (** A copy, which can change apart from the original. *)

  val bits : t -> int
  (** Thirty random bits. *)

  val int : t -> int -> int
  (** An integer from 0 up to, but not including, a bound below 2^30. *)

  val full_int : t -> int -> int
  (** An integer from 0 up to, but not including, any positive bound. *)

  val int_in_range : t -> min:int -> max:int -> int
  (** An integer from [min] to [max], both included. *)

  val int32 : t -> Int32.t -> Int32.t
  (** An integer from 0 up to, but not including, any positive bound. *)

  val int32_in_range : t -> min:int32 -> max:int32 -> int32
  (** An integer from [min] to [max], both included. *)

  val nativeint : t -> Nativeint.t -> Nativeint.t
  (** An integer from 0 up to, but not including, any positive bound. *)

  val nativeint_in_range : t -> min:nativeint -> max:nativeint -> nativeint
  (** An integer from [min] to [max], both included. *)

  val int64 : t -> Int64.t -> Int64.t
  (** An integer from 0 up to, but not including, any positive bound. *)

  val int64_in_range : t -> min:int64 -> max:int64 -> int64
  (** An integer from [min] to [max], both included. *)

  val float : t -> float -> float
  (** A float between 0 and a bound. *)

  val bool : t -> bool
  (** [true] or [false], with equal chances. *)

  val bits32 : t -> Int32.t
  (** Thirty-two random bits. *)

  val bits64 : t -> Int64.t
  (** Sixty-four random bits. *)

  val nativebits : t -> Nativeint.t
  (** Sixty-four random bits. *)

  val split : t -> t
  (** A new generator that is independent of this one. *)

  val to_binary_string : t -> string
  (** The generator's state, as a string. *)

  val of_binary_string : string -> t
  (** The generator whose state [to_binary_string] gave. *)
end

val get_state : unit -> State.t
(** A copy of the default generator. *)

val set_state : State.t -> unit
(** Makes the default generator a copy of this one. *)

val split : unit -> State.t
(** A new generator that is independent of this one. *)
