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

(* Finalisers *)

type due = Nothing | Call : ('a -> unit) * 'a -> due

external take_due : unit -> due = "mutop_gc_take_due"
external set_finalising : (unit -> unit) -> unit = "mutop_gc_set_finalising"
external add_first : ('a -> unit) -> 'a -> unit = "mutop_gc_finalise"
external add_last : (unit -> unit) -> 'a -> unit = "mutop_gc_finalise_last"

let is_finalising = ref false
let finalise_release () = is_finalising := false

(* The machine calls this after a collection, at its next safe point. That may be inside a finaliser,
   and then the call further out goes on with them. *)
let rec run_due () =
  if not !is_finalising then begin
    is_finalising := true;
    match take_due () with
    | Nothing -> finalise_release ()
    | Call (action, value) ->
      (try action value with failure -> finalise_release (); raise failure);
      finalise_release ();
      run_due ()
  end
let () = set_finalising run_due

(* Each mentions [run_due], so that it is loaded with them. *)
let finalise action value = ignore run_due; add_first action value
let finalise_last action value = ignore run_due; add_last action value

type alarm = bool ref

let create_alarm action =
  let is_active = ref true in
  let rec ring bait = if !is_active then (finalise ring bait; action ()) in
  finalise ring (ref ());
  is_active

let delete_alarm is_active = is_active := false

(* Collections *)

external minor : unit -> unit = "%minor_collection"
external collect : unit -> unit = "%major_collection"

let forced = ref 0
let major_slice (_ : int) = minor (); 0

let major () =
  incr forced;
  collect ();
  run_due ()

let full_major () =
  major ();
  collect ();
  run_due ()

let compact () = full_major ()

(* Counts *)

type counts = {
  young : int; promoted : int; direct : int; minors : int; majors : int; compacted : int;
  size : int; peak : int; garbage : int; room : int;
}

external counts : unit -> counts = "mutop_gc_counts"

let quick_stat () =
  let it = counts () in
  { minor_words = float it.young; promoted_words = float it.promoted;
    major_words = float (it.promoted + it.direct); minor_collections = it.minors;
    major_collections = it.majors; heap_words = it.size; heap_chunks = 0;
    live_words = it.size - it.garbage; live_blocks = 0; free_words = it.garbage; free_blocks = 0;
    largest_free = 0; fragments = 0; compactions = it.compacted; top_heap_words = it.peak;
    stack_size = 0; forced_major_collections = !forced }

let stat () = major (); quick_stat ()
let minor_words () = float (counts ()).young
let get_minor_free () = (counts ()).room
let counters () = let it = quick_stat () in (it.minor_words, it.promoted_words, it.major_words)
let allocated_bytes () = let it = counts () in 8. *. float (it.young + it.direct)

let print_stat channel =
  let it = stat () in
  let line (name, count) = Printf.fprintf channel "%s: %d\n" name count in
  List.iter line
    [ ("minor_collections", it.minor_collections); ("major_collections", it.major_collections);
      ("compactions", it.compactions); ("forced_major_collections", it.forced_major_collections);
      ("minor_words", truncate it.minor_words); ("promoted_words", truncate it.promoted_words);
      ("major_words", truncate it.major_words); ("top_heap_words", it.top_heap_words);
      ("heap_words", it.heap_words); ("live_words", it.live_words); ("free_words", it.free_words) ]

(* Settings *)

let settings =
  ref { minor_heap_size = 262_144; major_heap_increment = 0; space_overhead = 120; verbose = 0;
        max_overhead = 0; stack_limit = 134_217_728; allocation_policy = 0; window_size = 0;
        custom_major_ratio = 44; custom_minor_ratio = 100; custom_minor_max_size = 70_000 }

let get () = !settings
let set wanted = settings := wanted
let eventlog_pause () = ()
let eventlog_resume () = ()
