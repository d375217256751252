(** The garbage collector: its counts, collections on demand, and finalisers. *)

type stat = {
  minor_words : float; promoted_words : float; major_words : float; minor_collections : int;
  major_collections : int; heap_words : int; heap_chunks : int; live_words : int; live_blocks : int;
  free_words : int; free_blocks : int; largest_free : int; fragments : int; compactions : int;
  top_heap_words : int; stack_size : int; forced_major_collections : int;
}

type control = {
  minor_heap_size : int; major_heap_increment : int; space_overhead : int; verbose : int;
  max_overhead : int; stack_limit : int; allocation_policy : int; window_size : int;
  custom_major_ratio : int; custom_minor_ratio : int; custom_minor_max_size : int;
}

val stat : unit -> stat
(** The counts, after a major collection. Those of blocks, chunks and the stack are 0. *)

val quick_stat : unit -> stat
(** Like [stat], with no collection. *)

val counters : unit -> float * float * float
(** The words that were allocated young, promoted, and allocated or promoted as old. *)

val minor_words : unit -> float
(** The words that were allocated young. *)

val get : unit -> control
(** What [set] was last given, or else OCaml's defaults. *)

val set : control -> unit
(** Only sets what [get] gives: this collector tunes itself. *)

val minor : unit -> unit
(** Collects the young values. *)

val major_slice : int -> int
(** Collects the young values, and gives 0. *)

val major : unit -> unit
(** Collects all values, and runs the finalisers that are then due. *)

val full_major : unit -> unit
(** Like [major], and collects again what those finalisers were given. *)

val compact : unit -> unit
(** The same as [full_major]. *)

val print_stat : out_channel -> unit
(** Writes the counts, one a line. *)

val allocated_bytes : unit -> float
(** All the bytes that were ever allocated. *)

val get_minor_free : unit -> int
(** The words that are left for young values. *)

val finalise : ('a -> unit) -> 'a -> unit
(** Has the function applied to the value once nothing else can reach it. *)

val finalise_last : (unit -> unit) -> 'a -> unit
(** Has the function called once the value is gone for good. *)

val finalise_release : unit -> unit
(** Lets other finalisers start before the one that is running has ended. *)

type alarm

val create_alarm : (unit -> unit) -> alarm
(** Has the function called after each major collection. *)

val delete_alarm : alarm -> unit
(** Ends those calls. *)

val eventlog_pause : unit -> unit [@@deprecated "Use Runtime_events.pause instead."]
(** Does nothing. *)

val eventlog_resume : unit -> unit [@@deprecated "Use Runtime_events.resume instead."]
(** Does nothing. *)
