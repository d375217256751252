(** Printing by format strings, such as ["%d items at %.2f\n"]. *)

val fprintf : out_channel -> ('a, out_channel, unit) format -> 'a
(** [fprintf channel format arguments...] writes the arguments as the format describes. *)

val printf : ('a, out_channel, unit) format -> 'a
(** Formats its arguments onto standard output: [%d] int, [%s] string, [%f] float, [%b] bool. *)

val eprintf : ('a, out_channel, unit) format -> 'a
(** Formats its arguments onto standard error. *)

val sprintf : ('a, unit, string) format -> 'a
(** Formats its arguments into a new string. *)

val bprintf : Buffer.t -> ('a, Buffer.t, unit) format -> 'a
(** Formats its arguments onto the end of a buffer. *)

val ifprintf : 'b -> ('a, 'b, 'c, unit) format4 -> 'a
(** Takes the same arguments as [fprintf], and prints nothing. *)

val ibprintf : Buffer.t -> ('a, Buffer.t, unit) format -> 'a
(** Takes the same arguments as [bprintf], and leaves the buffer alone. *)

val kfprintf : (out_channel -> 'd) -> out_channel -> ('a, out_channel, unit, 'd) format4 -> 'a
(** Prints as [fprintf] does, then calls a function on the channel. *)

val ikfprintf : ('b -> 'd) -> 'b -> ('a, 'b, 'c, 'd) format4 -> 'a
(** Takes the same arguments as [kfprintf], and calls the function without printing. *)

val ksprintf : (string -> 'd) -> ('a, unit, string, 'd) format4 -> 'a
(** Formats its arguments into a string, and calls a function on it. *)

val kbprintf : (Buffer.t -> 'd) -> Buffer.t -> ('a, Buffer.t, unit, 'd) format4 -> 'a
(** Prints as [bprintf] does, then calls a function on the buffer. *)

val ikbprintf : (Buffer.t -> 'd) -> Buffer.t -> ('a, Buffer.t, unit, 'd) format4 -> 'a
(** Takes the same arguments as [kbprintf], and calls the function without printing. *)

val kprintf : (string -> 'b) -> ('a, unit, string, 'b) format4 -> 'a
  [@@ocaml.deprecated "Use Printf.ksprintf instead."]
(** The old name of [ksprintf]. *)
