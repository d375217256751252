module Tree = struct
  (* A value, and the simpler ones to try in its place. They are made only when asked for. *)
  type 'a t = { root : 'a; each_child : ('a t -> unit) -> unit }

  let root tree = tree.root

  let children tree () =
    let found = Queue.create () in
    tree.each_child (fun child -> Queue.add child found);
    Queue.to_seq found ()

  let leaf root = { root; each_child = ignore }

  let rec unfold shrink root =
    { root; each_child = (fun yield -> shrink root (fun simpler -> yield (unfold shrink simpler))) }

  let rec map f tree =
    { root = f tree.root;
      each_child = (fun yield -> tree.each_child (fun child -> yield (map f child))) }

  let rec filter keeps tree =
    let each_child yield =
      tree.each_child (fun child -> if keeps child.root then yield (filter keeps child))
    in
    { tree with each_child }

  let rec bind tree f =
    let inner = f tree.root in
    let each_child yield =
      tree.each_child (fun child -> yield (bind child f)); inner.each_child yield
    in
    { inner with each_child }

  let rec pair left right =
    let each_child yield =
      left.each_child (fun left -> yield (pair left right));
      right.each_child (fun right -> yield (pair left right))
    in
    { root = (left.root, right.root); each_child }

  (* [shorten] gives the shorter arrays to try, before the elements are simplified. *)
  let rec array shorten trees =
    let each_child yield =
      shorten trees (fun fewer -> yield (array shorten fewer));
      trees |> Array.iteri (fun index tree ->
        tree.each_child (fun child ->
          let changed = Array.copy trees in
          changed.(index) <- child;
          yield (array shorten changed)))
    in
    { root = Array.map root trees; each_child }
end

module Shrink = struct
  (* From the destination, each halves the distance that is left. *)
  let towards ~equal ~middle destination value =
    let rec from candidate () =
      if equal candidate value then Seq.Nil
      else
        let next = middle candidate value in
        Seq.Cons (candidate, if equal next candidate then Seq.empty else from next)
    in
    from destination

  let int_towards =
    (* The mean without overflow, rounded towards [a]. *)
    let middle a b =
      if a < b then (a asr 1) + (b asr 1) + (a land b land 1)
      else (a asr 1) + (b asr 1) + ((a lor b) land 1)
    in
    towards ~equal:Int.equal ~middle

  let int64_towards =
    towards ~equal:Int64.equal ~middle:(fun a b -> Int64.(add a (sub (div b 2L) (div a 2L))))

  let int32_towards destination value =
    Seq.map Int64.to_int32 (int64_towards (Int64.of_int32 destination) (Int64.of_int32 value))

  let float_towards destination value =
    let middle a b = (a /. 2.) +. (b /. 2.) in
    Seq.take 15 (towards ~equal:Float.equal ~middle destination value)

  let int_aggressive_towards destination value =
    Seq.init (abs (value - destination))
      (fun step -> destination + (step * compare value destination))

  let int_aggressive = int_aggressive_towards 0

  let shorter_arrays values yield =
    let length = Array.length values in
    let without start count =
      Array.append (Array.sub values 0 start)
        (Array.sub values (start + count) (length - start - count))
    in
    let rec remove count =
      if count > 0 then begin
        for block = 0 to (length / count) - 1 do yield (without (block * count) count) done;
        remove (count / 2)
      end
    in
    remove length
end

module Gen = struct
  type 'a t = Random.State.t -> 'a Tree.t
  type 'a sized = int -> 'a t

  let pure value _ = Tree.leaf value
  let return = pure
  let map f gen state = Tree.map f (gen state)

  (* Each shrunk value goes on from the same random state, so the rest changes as little
     as it can. *)
  let bind gen f state =
    let first = gen state and later = Random.State.split state in
    Tree.bind first (fun value -> f value (Random.State.copy later))

  let pair left right state =
    let left = left state in
    Tree.pair left (right state)

  let map2 f a b = map (fun (a, b) -> f a b) (pair a b)
  let map3 f a b c = map2 (fun (a, b) c -> f a b c) (pair a b) c
  let ap f gen = map2 ( @@ ) f gen
  let join gen = bind gen Fun.id
  let delay make state = make () state
  let ( >|= ) gen f = map f gen
  let ( <$> ) = map
  let ( <*> ) = ap
  let ( >>= ) = bind
  let ( let+ ) = ( >|= )
  let ( and+ ) = pair
  let ( let* ) = bind
  let ( and* ) = pair
  let triple a b c = map3 (fun a b c -> (a, b, c)) a b c
  let quad a b c d = map2 (fun (a, b, c) d -> (a, b, c, d)) (triple a b c) d
  let tup2 = pair
  let tup3 = triple
  let tup4 = quad
  let tup5 a b c d e = map2 (fun (a, b, c, d) e -> (a, b, c, d, e)) (quad a b c d) e
  let tup6 a b c d e f = map2 (fun (a, b, c, d, e) f -> (a, b, c, d, e, f)) (tup5 a b c d e) f
  let make_primitive ~gen ~shrink state =
    Tree.unfold (fun value yield -> Seq.iter yield (shrink value)) (gen state)
  let add_shrink_invariant holds gen state = Tree.filter holds (gen state)
  let set_shrink shrink gen = make_primitive ~gen:(fun state -> Tree.root (gen state)) ~shrink
  let no_shrink gen = set_shrink (fun _ -> Seq.empty) gen
  let integer ?(origin = 0) gen = make_primitive ~gen ~shrink:(Shrink.int_towards origin)

  let int_range ?origin low high =
    if high < low then invalid_arg "Gen.int_range: high < low";
    let origin = Option.value origin ~default:(max low (min high 0)) in
    if origin < low || origin > high then invalid_arg "Gen.int_range: origin is out of range";
    integer ~origin (fun state -> Random.State.int_in_range state ~min:low ~max:high)

  let ( -- ) low high = int_range low high
  let int_bound high = if high < 0 then invalid_arg "Gen.int_bound" else int_range 0 high

  let pick weighted state =
    let rec find ticket = function
      | (weight, value) :: rest -> if ticket < weight then value else find (ticket - weight) rest
      | [] -> assert false
    in
    let total = List.fold_left (fun sum (weight, _) -> sum + weight) 0 weighted in
    find (Random.State.full_int state total) weighted

  let below bounds = integer (fun state -> Random.State.int state (pick bounds state))
  let unit = pure ()
  let bool = map (( = ) 1) (int_bound 1)
  let int = int_range min_int max_int
  let pint ?(origin = 0) state = int_range ~origin 0 max_int state
  let small_nat = below [ (75, 10); (25, 100) ]
  let nat = below [ (50, 10); (25, 100); (20, 1000); (5, 10_000) ]
  let big_nat = below [ (30, 10); (15, 100); (12, 1000); (3, 10_000); (20, 1_000_000) ]
  let neg_int = map ( ~- ) nat
  let small_signed_int =
    map2 (fun is_negative size -> if is_negative then -size else size) bool small_nat
  let small_int = small_signed_int
  let int32 = make_primitive ~gen:Random.State.bits32 ~shrink:(Shrink.int32_towards 0l)
  let int64 = make_primitive ~gen:Random.State.bits64 ~shrink:(Shrink.int64_towards 0L)
  let ui32 = int32
  let ui64 = int64

  let float_range ?origin low high =
    if high < low then invalid_arg "Gen.float_range: high < low";
    let origin = Option.value origin ~default:(max low (min high 0.)) in
    make_primitive ~gen:(fun state -> low +. Random.State.float state (high -. low))
      ~shrink:(Shrink.float_towards origin)

  let ( --. ) low high = float_range low high
  let float_bound_inclusive ?origin bound = float_range ?origin (min 0. bound) (max 0. bound)

  let float_bound_exclusive ?origin bound =
    if bound = 0. then invalid_arg "Gen.float_bound_exclusive";
    float_bound_inclusive ?origin (Float.next_after bound 0.)

  let pfloat =
    make_primitive ~gen:(fun state -> exp (Random.State.float state 30. -. 15.))
      ~shrink:(Shrink.float_towards 0.)
  let nfloat = map ( ~-. ) pfloat
  let float = map2 (fun is_negative size -> if is_negative then -.size else size) bool pfloat

  let char_range ?origin low high =
    let origin = Char.code (Option.value origin ~default:low) in
    map Char.chr (int_range ~origin (Char.code low) (Char.code high))

  let char = char_range ~origin:'a' '\000' '\255'
  let numeral = char_range '0' '9'
  let printable = map (function '\127' -> '\n' | other -> other) (char_range ~origin:'a' ' ' '\127')
  let oneofa values = map (Array.get values) (int_bound (Array.length values - 1))
  let oneofl values = oneofa (Array.of_list values)
  let oneof gens = join (oneofl gens)

  let frequencyl weighted =
    let values = Array.of_list (List.map snd weighted) in
    map (Array.get values)
      (integer (pick (List.mapi (fun index (weight, _) -> (weight, index)) weighted)))

  let frequencya weighted = frequencyl (Array.to_list weighted)
  let frequency weighted = join (frequencyl weighted)

  let option ?(ratio = 0.85) gen state =
    if Random.State.float state 1. >= ratio then Tree.leaf None
    else
      let some = Tree.map Option.some (gen state) in
      { some with each_child = (fun yield -> yield (Tree.leaf None); some.each_child yield) }

  let opt = option
  let flatten_a gens state = Tree.array (fun _ _ -> ()) (Array.map (fun gen -> gen state) gens)
  let flatten_l gens = map Array.to_list (flatten_a (Array.of_list gens))
  let flatten_opt = function None -> pure None | Some gen -> map Option.some gen
  let flatten_res = function Error error -> pure (Error error) | Ok gen -> map Result.ok gen
  let array_repeat length gen = flatten_a (Array.make length gen)
  let array_size length gen = bind length (fun length -> array_repeat length gen)

  (* Where any length will do, any of the elements can be dropped. *)
  let free_array length gen state =
    Tree.array Shrink.shorter_arrays (Array.init (Tree.root (length state)) (fun _ -> gen state))

  let array gen = free_array nat gen
  let small_array gen = free_array small_nat gen
  let list gen = map Array.to_list (array gen)
  let small_list gen = map Array.to_list (small_array gen)
  let list_size length gen = map Array.to_list (array_size length gen)
  let list_repeat length gen = map Array.to_list (array_repeat length gen)
  let joined gen = map (fun chars -> String.init (Array.length chars) (Array.get chars)) gen
  let string_size ?(gen = char) length = joined (array_size length gen)
  let string_of gen = joined (array gen)
  let string_small_of gen = joined (small_array gen)
  let string = string_of char
  let string_printable = string_of printable
  let string_small = string_small_of char
  let small_string ?(gen = char) state = string_small_of gen state
  let bytes_size ?gen length = map Bytes.of_string (string_size ?gen length)
  let bytes_of gen = map Bytes.of_string (string_of gen)
  let bytes_small_of gen = map Bytes.of_string (string_small_of gen)
  let bytes = bytes_of char
  let bytes_printable = bytes_of printable
  let bytes_small = bytes_small_of char

  let shuffle_a values state =
    let shuffled = Array.copy values in
    Array.shuffle ~rand:(Random.State.int state) shuffled;
    Tree.leaf shuffled

  let shuffle_l values = map Array.to_list (shuffle_a (Array.of_list values))

  let shuffle_w_l weighted state =
    let keyed (weight, value) =
      (Random.State.float state 1. ** (1. /. float_of_int weight), value)
    in
    Tree.leaf (List.map snd
      (List.sort (fun (a, _) (b, _) -> Float.compare b a) (List.map keyed weighted)))

  let graft_corners gen corners () =
    let left = ref corners in
    fun state -> match !left with [] -> gen state | corner :: rest -> left := rest; Tree.leaf corner

  let int_pos_corners = [ 0; 1; 2; max_int ]
  let int_corners = int_pos_corners @ [ min_int ]
  let small_int_corners () = graft_corners nat int_pos_corners ()
  let sized_size = bind
  let sized make = bind nat make
  let rec fix make argument state = make (fix make) argument state
  let generate_tree ?(rand = Random.State.make_self_init ()) gen = gen rand
  let generate1 ?rand gen = Tree.root (generate_tree ?rand gen)
  let generate ?(rand = Random.State.make_self_init ()) ~n gen =
    List.init n (fun _ -> generate1 ~rand gen)
end

module Print = struct
  type 'a t = 'a -> string

  let unit () = "()"
  let int = string_of_int
  let int32 = Printf.sprintf "%ldl"
  let int64 = Printf.sprintf "%LdL"
  let bool = string_of_bool
  let float = string_of_float
  let char = Printf.sprintf "%C"
  let string = Printf.sprintf "%S"
  let bytes value = string (Bytes.to_string value)
  let option print = function None -> "None" | Some value -> "Some (" ^ print value ^ ")"
  let list print values = "[" ^ String.concat "; " (List.map print values) ^ "]"
  let array print values = "[|" ^ String.concat "; " (List.map print (Array.to_list values)) ^ "|]"
  let contramap f print value = print (f value)
  let comap = contramap
  let tuple parts = "(" ^ String.concat ", " parts ^ ")"
  let pair p q (a, b) = tuple [ p a; q b ]
  let triple p q r (a, b, c) = tuple [ p a; q b; r c ]
  let quad p q r s (a, b, c, d) = tuple [ p a; q b; r c; s d ]
  let tup2 = pair
  let tup3 = triple
  let tup4 = quad
  let tup5 p q r s t (a, b, c, d, e) = tuple [ p a; q b; r c; s d; t e ]
  let tup6 p q r s t u (a, b, c, d, e, f) = tuple [ p a; q b; r c; s d; t e; u f ]
end

exception Failed_precondition
exception User_fail of string
exception No_example_found of string

let assume_fail () = raise Failed_precondition
let assume holds = if not holds then assume_fail ()
let ( ==> ) premise conclusion = assume premise; conclusion

type 'a stat = string * ('a -> int)

module TestResult = struct
  type 'a counter_ex = { instance : 'a; shrink_steps : int; msg_l : string list }

  type 'a state =
    | Success
    | Failed of { instances : 'a counter_ex list }
    | Failed_other of { msg : string }
    | Error of { instance : 'a counter_ex; exn : exn; backtrace : string }

  type 'a t = {
    mutable state : 'a state;
    mutable count : int;
    mutable count_gen : int;
    mutable warnings : string list;
    collect : (string, int) Hashtbl.t option;
    stats : ('a stat * (int, int) Hashtbl.t) list;
  }

  let get_state result = result.state
  let get_count result = result.count
  let get_count_gen result = result.count_gen
  let get_collect result = result.collect
  let get_stats result = result.stats
  let get_warnings result = result.warnings
  let collect = get_collect
  let stats = get_stats
  let warnings = get_warnings
  let is_success result = match result.state with Success -> true | _ -> false
  let is_failed result = match result.state with Failed _ -> true | _ -> false
end

module Test = struct
  type 'a cell = {
    mutable name : string;
    gen : 'a Gen.t;
    law : 'a -> bool;
    print : 'a Print.t option;
    collect : ('a -> string) option;
    stats : 'a stat list;
    count : int;
    long_factor : int;
    max_gen : int;
    max_fail : int;
    retries : int;
    negative : bool;
    if_assumptions_fail : [ `Fatal | `Warning ] * float;
  }

  type t = Test : 'a cell -> t

  exception Test_fail of string * string list
  exception Test_error of string * string * exn * string

  let setting variable default = function
    | Some given -> if given < 0 then invalid_arg "QCheck: a count is negative" else given
    | None -> Option.value (Option.bind (Sys.getenv_opt variable) int_of_string_opt) ~default

  let anonymous = ref 0

  let make_cell ?(if_assumptions_fail = (`Warning, 0.05)) ?count ?long_factor ?(negative = false)
      ?max_gen ?(max_fail = 1) ?(retries = 1) ?name ?print ?collect ?(stats = []) gen law =
    let count = setting "QCHECK_COUNT" 100 count
    and long_factor = setting "QCHECK_LONG_FACTOR" 1 long_factor in
    let name =
      match name with
      | Some name -> name
      | None -> incr anonymous; Printf.sprintf "anon_test_%d" !anonymous
    in
    let max_gen = Option.value max_gen ~default:(count + 200) in
    { name; gen; law; print; collect; stats; count; long_factor; max_gen; max_fail; retries;
      negative; if_assumptions_fail }

  let make_cell_from_QCheck1 ?if_assumptions_fail ?count ?long_factor ?negative ?max_gen ?max_fail
      ?retries ?name ~gen ?(shrink = fun _ _ -> ()) ?print ?collect ~stats law =
    make_cell ?if_assumptions_fail ?count ?long_factor ?negative ?max_gen ?max_fail ?retries ?name
      ?print ?collect ~stats (fun state -> Tree.unfold shrink (gen state)) law

  let make_with negative ?if_assumptions_fail ?count ?long_factor ?max_gen ?max_fail ?retries ?name
      ?print ?collect ?stats gen law =
    Test (make_cell ?if_assumptions_fail ?count ?long_factor ~negative ?max_gen ?max_fail ?retries
            ?name ?print ?collect ?stats gen law)

  let make ?if_assumptions_fail = make_with false ?if_assumptions_fail
  let make_neg ?if_assumptions_fail = make_with true ?if_assumptions_fail
  let get_law cell = cell.law
  let get_name cell = cell.name
  let set_name cell name = cell.name <- name
  let get_gen cell = cell.gen
  let get_print_opt cell = cell.print
  let get_count cell = cell.count
  let get_long_factor cell = cell.long_factor
  let get_positive cell = not cell.negative
  let fail_report message = raise (User_fail message)
  let fail_reportf format = Format.kasprintf fail_report format

  type res = Success | Failure | FalseAssumption | Error of exn * string
  type 'a step = string -> 'a cell -> 'a -> res -> unit
  type 'a callback = string -> 'a cell -> 'a TestResult.t -> unit

  (* With the messages of [fail_report]. A law that holds is tried [tries] times in all. *)
  let rec judge law tries value =
    match law value with
    | true -> if tries > 1 then judge law (tries - 1) value else (Success, [])
    | false -> (Failure, [])
    | exception User_fail message -> (Failure, [ message ])
    | exception Failed_precondition -> (FalseAssumption, [])
    | exception raised -> (Error (raised, ""), [])

  (* Moves to the first simpler value that goes wrong in the same way, for as long as
     there is one. *)
  let rec shrink cell (tree : _ Tree.t) (verdict, msg_l) shrink_steps =
    let exception Found in
    let simpler = ref None in
    let consider (child : _ Tree.t) =
      match (verdict, judge cell.law cell.retries child.root) with
      | Failure, ((Failure, _) as same) | Error _, ((Error _, _) as same) ->
        simpler := Some (child, same);
        raise Found
      | _ -> ()
    in
    (try tree.each_child consider with Found -> ());
    match !simpler with
    | Some (child, same) -> shrink cell child same (shrink_steps + 1)
    | None -> (verdict, { TestResult.instance = tree.root; shrink_steps; msg_l })

  let tally table key =
    Hashtbl.replace table key (1 + Option.value (Hashtbl.find_opt table key) ~default:0)

  let try_once cell step (result : _ TestResult.t) (tree : _ Tree.t) =
    result.count_gen <- result.count_gen + 1;
    (match (cell.collect, result.collect) with
     | Some classify, Some table -> tally table (classify tree.root)
     | _ -> ());
    List.iter (fun ((_, measure), table) -> tally table (measure tree.root)) result.stats;
    let ((verdict, _) as judged) = judge cell.law 1 tree.root in
    step cell.name cell tree.root verdict;
    match verdict with
    | FalseAssumption -> ()
    | Success -> result.count <- result.count + 1
    | Failure | Error _ ->
      result.count <- result.count + 1;
      result.state <-
        (match (shrink cell tree judged 0, result.state) with
         | (Error (exn, backtrace), instance), _ -> TestResult.Error { instance; exn; backtrace }
         | (_, instance), TestResult.Failed { instances } ->
           Failed { instances = instance :: instances }
         | (_, instance), _ -> Failed { instances = [ instance ] })

  let check_assumptions cell wanted (result : _ TestResult.t) =
    let severity, least = cell.if_assumptions_fail and share = float result.count /. float wanted in
    let message word =
      Printf.sprintf
        "%s: only %.1f%% tests (of %d) passed precondition for %S\n\n\
         NOTE: it is likely that the precondition is too strong, or that the generator is buggy."
        word (100. *. share) wanted cell.name
    in
    if TestResult.is_success result && share < least then
      match severity with
      | `Warning -> result.warnings <- [ message "WARNING" ]
      | `Fatal -> result.state <- Failed_other { msg = message "ERROR" ^ "\n" }

  let check_cell ?(long = false) ?(call = fun _ _ _ -> ()) ?(step = fun _ _ _ _ -> ())
      ?(rand = Random.State.make [| 0 |]) cell =
    let factor = if long then cell.long_factor else 1 and table _ = Hashtbl.create 16 in
    let result =
      { TestResult.state = Success; count = 0; count_gen = 0; warnings = [];
        collect = Option.map table cell.collect;
        stats = List.map (fun stat -> (stat, Hashtbl.create 16)) cell.stats }
    in
    let may_go_on () =
      match result.state with
      | Success -> true
      | Failed { instances } -> List.length instances < cell.max_fail
      | Failed_other _ | Error _ -> false
    in
    while may_go_on () && result.count < factor * cell.count
          && result.count_gen < factor * cell.max_gen do
      match cell.gen rand with
      | tree -> try_once cell step result tree
      | exception raised ->
        let msg =
          Printf.sprintf
            "ERROR: uncaught exception in generator for test %s after %d steps:\nException: %s"
            cell.name result.count (Printexc.to_string raised)
        in
        result.state <- Failed_other { msg }
    done;
    check_assumptions cell (factor * cell.count) result;
    call cell.name cell result;
    result

  let print_instance cell value =
    match cell.print with Some print -> print value | None -> "<instance>"

  let print_c_ex cell { TestResult.instance; shrink_steps; msg_l } =
    let steps =
      if shrink_steps = 0 then "" else Printf.sprintf " (after %d shrink steps)" shrink_steps
    in
    print_instance cell instance ^ steps
    ^ String.concat "" (List.map (fun line -> "\n" ^ line ^ "\n") msg_l)

  let print_test_fail name cases =
    let print_cases out = List.iter (Format.fprintf out "@[%s@]@,") in
    Format.asprintf "@[test `%s`@ failed on \u{2265} %d cases:@ @[<v>%a@]@]" name
      (List.length cases) print_cases cases

  let print_test_error name instance raised backtrace =
    Format.asprintf "@[test `%s`@ raised exception `%s`@ on `%s`@,%s@]" name
      (Printexc.to_string raised) instance backtrace

  let () =
    Printexc.register_printer (function
      | Test_fail (name, cases) -> Some (print_test_fail name cases)
      | Test_error (name, instance, raised, backtrace) ->
        Some (print_test_error name instance raised backtrace)
      | User_fail message -> Some ("qcheck: user fail:\n" ^ message)
      | _ -> None)

  let check_result cell (result : _ TestResult.t) =
    let fail cases = raise (Test_fail (cell.name, cases)) in
    match result.state with
    | Success when cell.negative ->
      fail [ "Negative test " ^ cell.name ^ " succeeded but was expected to fail" ]
    | Success -> ()
    | Failed { instances } -> if not cell.negative then fail (List.map (print_c_ex cell) instances)
    | Failed_other { msg } -> fail [ msg ]
    | Error { instance; exn; backtrace } ->
      raise (Test_error (cell.name, print_c_ex cell instance, exn, backtrace))

  let check_cell_exn ?long ?call ?step ?rand cell =
    check_result cell (check_cell ?long ?call ?step ?rand cell)
  let check_exn ?long ?rand (Test cell) = check_cell_exn ?long ?rand cell
end

let find_example ?(name = "<example>") ?(count = 1000) ~f (gen : _ Gen.t) rand =
  let cell = Test.make_cell ~name ~count gen (fun value -> not (f value)) in
  match TestResult.get_state (Test.check_cell ~rand cell) with
  | TestResult.Failed { instances = found :: _ } -> Tree.leaf found.instance
  | TestResult.Error { exn; _ } -> raise exn
  | _ -> raise (No_example_found name)

let find_example_gen ?rand ?name ?count ~f gen =
  Gen.generate1 ?rand (find_example ?name ?count ~f gen)
