let assume = QCheck2.assume
let assume_fail = QCheck2.assume_fail
let ( ==> ) = QCheck2.( ==> )

module Gen = struct
  type 'a t = Random.State.t -> 'a
  type 'a sized = int -> Random.State.t -> 'a

  (* QCheck2 draws the basic values. Here they come without their ways to shrink. *)
  let plain gen rand = QCheck2.Gen.generate1 ~rand gen
  let return value _ = value
  let pure = return
  let ( >>= ) gen f state = f (gen state) state
  let bind = ( >>= )
  let map f gen state = f (gen state)
  let map2 f a b = a >>= fun a -> map (f a) b
  let map3 f a b c = a >>= fun a -> map2 (f a) b c
  let map_keep_input f gen = map (fun input -> (input, f input)) gen
  let ( <*> ) f gen = map2 ( @@ ) f gen
  let ( >|= ) gen f = map f gen
  let ( <$> ) = map
  let join gen = gen >>= Fun.id
  let delay make state = make () state
  let pair a b = map2 (fun a b -> (a, b)) a b
  let triple a b c = map3 (fun a b c -> (a, b, c)) a b c
  let quad a b c d = map2 (fun (a, b, c) d -> (a, b, c, d)) (triple a b c) d
  let tup2 = pair
  let tup3 = triple
  let tup4 = quad
  let tup5 a b c d e = map2 (fun (a, b, c, d) e -> (a, b, c, d, e)) (quad a b c d) e
  let tup6 a b c d e f = map2 (fun (a, b, c, d, e) f -> (a, b, c, d, e, f)) (tup5 a b c d e) f
  let ( let+ ) = ( >|= )
  let ( and+ ) = pair
  let ( let* ) = ( >>= )
  let ( and* ) = pair

  let int_range low high =
    if high < low then invalid_arg "Gen.int_range";
    fun state -> Random.State.int_in_range state ~min:low ~max:high

  let ( -- ) = int_range
  let int_bound high = if high < 0 then invalid_arg "Gen.int_bound" else int_range 0 high
  let unit = return ()
  let bool = Random.State.bool
  let int = int_range min_int max_int
  let pint = int_bound max_int
  let nat = plain QCheck2.Gen.nat
  let big_nat = plain QCheck2.Gen.big_nat
  let neg_int = map ( ~- ) nat
  let small_nat = plain QCheck2.Gen.small_nat
  let small_int = small_nat
  let small_signed_int = plain QCheck2.Gen.small_signed_int
  let ui32 = Random.State.bits32
  let ui64 = Random.State.bits64
  let float = plain QCheck2.Gen.float
  let pfloat = plain QCheck2.Gen.pfloat
  let nfloat = plain QCheck2.Gen.nfloat
  let float_bound_inclusive bound = plain (QCheck2.Gen.float_bound_inclusive bound)
  let float_bound_exclusive bound = plain (QCheck2.Gen.float_bound_exclusive bound)
  let float_range low high = plain (QCheck2.Gen.float_range low high)
  let ( --. ) = float_range
  let char_range low high = map Char.chr (int_range (Char.code low) (Char.code high))
  let char = char_range '\000' '\255'
  let numeral = char_range '0' '9'
  let printable = plain QCheck2.Gen.printable
  let oneofa values state = values.(Random.State.int state (Array.length values))
  let oneofl values = oneofa (Array.of_list values)
  let oneof gens = join (oneofl gens)
  let frequencyl weighted = plain (QCheck2.Gen.frequencyl weighted)
  let frequencya weighted = frequencyl (Array.to_list weighted)
  let frequency weighted = join (frequencyl weighted)
  let shuffle_a values state = Array.shuffle ~rand:(Random.State.int state) values
  let shuffle_l values = plain (QCheck2.Gen.shuffle_l values)
  let shuffle_w_l weighted = plain (QCheck2.Gen.shuffle_w_l weighted)

  let range_subset ~size low high state =
    if size < 0 || size > high - low + 1 then invalid_arg "Gen.range_subset";
    let chosen = Hashtbl.create size in
    for top = high - size + 1 to high do
      let drawn = int_range low top state in
      Hashtbl.add chosen (if Hashtbl.mem chosen drawn then top else drawn) ()
    done;
    Array.of_list (List.sort Int.compare (List.of_seq (Hashtbl.to_seq_keys chosen)))

  let array_subset size values =
    map (Array.map (Array.get values)) (range_subset ~size 0 (Array.length values - 1))

  let pos_split ~size total state =
    if size = 0 && total = 0 then [||]
    else
      let cuts =
        Array.concat [ [| 0 |]; range_subset ~size:(size - 1) 1 (total - 1) state; [| total |] ]
      in
      Array.init size (fun index -> cuts.(index + 1) - cuts.(index))

  let nat_split ~size total = map (Array.map pred) (pos_split ~size (total + size))
  let nat_split2 total = map (fun left -> (left, total - left)) (int_bound total)
  let pos_split2 total = map (fun left -> (left, total - left)) (int_range 1 (total - 1))

  let graft_corners gen corners () =
    let left = ref corners in
    fun state -> match !left with [] -> gen state | corner :: rest -> left := rest; corner

  let int_pos_corners = QCheck2.Gen.int_pos_corners
  let int_corners = QCheck2.Gen.int_corners
  let list_repeat length gen state = List.init length (fun _ -> gen state)
  let list_size length gen = length >>= fun length -> list_repeat length gen
  let list gen = list_size nat gen
  let small_list gen = list_size small_nat gen
  let array_repeat length gen state = Array.init length (fun _ -> gen state)
  let array_size length gen = length >>= fun length -> array_repeat length gen
  let array gen = array_size nat gen
  let small_array gen = array_size small_nat gen
  let option ?(ratio = 0.85) gen state =
    if Random.State.float state 1. < ratio then Some (gen state) else None
  let opt = option
  let string_size ?(gen = char) length state = String.init (length state) (fun _ -> gen state)
  let string ?gen state = string_size ?gen nat state
  let small_string ?gen state = string_size ?gen small_nat state
  let string_of gen = string ~gen
  let string_small_of gen = small_string ~gen
  let string_printable = string_of printable
  let string_readable = string_printable
  let string_small = string_small_of char
  let bytes_size ?gen length = map Bytes.of_string (string_size ?gen length)
  let bytes ?gen state = bytes_size ?gen nat state
  let bytes_of gen = bytes ~gen
  let bytes_small_of gen = bytes_size ~gen small_nat
  let bytes_printable = bytes_of printable
  let bytes_small = bytes_small_of char
  let flatten_l gens state = List.map (fun gen -> gen state) gens
  let flatten_a gens state = Array.map (fun gen -> gen state) gens
  let flatten_opt gen state = Option.map (fun gen -> gen state) gen
  let flatten_res gen state = Result.map (fun gen -> gen state) gen
  let sized_size = ( >>= )
  let sized make = nat >>= make
  let rec fix make argument state = make (fix make) argument state
  let generate1 ?(rand = Random.State.make_self_init ()) gen = gen rand
  let generate ?rand ~n gen = generate1 ?rand (list_repeat n gen)
end

module Print = struct
  include QCheck2.Print

  let char = String.make 1
  let string (text : string) = text
  let bytes = Bytes.to_string
end

module Iter = struct
  type 'a t = ('a -> unit) -> unit

  let empty _ = ()
  let return value yield = yield value
  let ( >>= ) values f yield = values (fun value -> f value yield)
  let map f values yield = values (fun value -> yield (f value))
  let map2 f a b = a >>= fun a -> map (f a) b
  let ( <*> ) fs values = map2 ( @@ ) fs values
  let ( >|= ) values f = map f values
  let append first second yield = first yield; second yield
  let ( <+> ) = append
  let of_list values yield = List.iter yield values
  let of_array values yield = Array.iter yield values
  let flatten nested = nested >>= Fun.id
  let append_l all = flatten (of_list all)
  let filter keeps values yield = values (fun value -> if keeps value then yield value)
  let pair a b = map2 (fun a b -> (a, b)) a b
  let triple a b c = map2 (fun (a, b) c -> (a, b, c)) (pair a b) c
  let quad a b c d = map2 (fun (a, b, c) d -> (a, b, c, d)) (triple a b c) d

  let find (type a) holds (values : a t) =
    let exception Found of a in
    match values (fun value -> if holds value then raise (Found value)) with
    | () -> None
    | exception Found value -> Some value

  let ( let+ ) = ( >|= )
  let ( and+ ) = pair
  let ( let* ) = ( >>= )
  let ( and* ) = pair
end

module Shrink = struct
  type 'a t = 'a -> 'a Iter.t

  let nil _ _ = ()
  let unit = nil
  let filter keeps shrink value = Iter.filter keeps (shrink value)
  let via into back shrink value = Iter.map back (shrink (into value))
  let of_seq shrink value yield = Seq.iter yield (shrink value)
  let int_towards origin = of_seq (QCheck2.Shrink.int_towards origin)
  let int = int_towards 0
  let int_aggressive = of_seq QCheck2.Shrink.int_aggressive
  let int32 = of_seq (QCheck2.Shrink.int32_towards 0l)
  let int64 = of_seq (QCheck2.Shrink.int64_towards 0L)
  let char = via Char.code Char.chr (int_towards (Char.code 'a'))
  let char_numeral = via Char.code Char.chr (int_towards (Char.code '0'))
  let char_printable = filter (fun simpler -> simpler >= ' ') char

  let option shrink = function
    | None -> Iter.empty
    | Some value -> Iter.(return None <+> map Option.some (shrink value))

  let array_elems shrink values yield =
    values |> Array.iteri (fun index value ->
      shrink value (fun simpler ->
        let changed = Array.copy values in
        changed.(index) <- simpler;
        yield changed))

  let array ?(shrink = nil) values =
    Iter.append (QCheck2.Shrink.shorter_arrays values) (array_elems shrink values)
  let list ?shrink values = via Array.of_list Array.to_list (array ?shrink) values
  let list_spine values = list values
  let list_elems shrink = via Array.of_list Array.to_list (array_elems shrink)

  let string ?(shrink = char) text =
    let join chars = String.init (Array.length chars) (Array.get chars) in
    via (fun text -> Array.init (String.length text) (String.get text)) join (array ~shrink) text

  let bytes ?shrink value = via Bytes.to_string Bytes.of_string (string ?shrink) value
  let pair p q (a, b) yield = p a (fun a -> yield (a, b)); q b (fun b -> yield (a, b))
  let triple p q r =
    via (fun (a, b, c) -> ((a, b), c)) (fun ((a, b), c) -> (a, b, c)) (pair (pair p q) r)

  let quad p q r s =
    via (fun (a, b, c, d) -> ((a, b, c), d)) (fun ((a, b, c), d) -> (a, b, c, d))
      (pair (triple p q r) s)

  let tup2 = pair
  let tup3 = triple
  let tup4 = quad

  let tup5 p q r s t =
    via (fun (a, b, c, d, e) -> ((a, b, c), (d, e))) (fun ((a, b, c), (d, e)) -> (a, b, c, d, e))
      (pair (triple p q r) (pair s t))

  let tup6 p q r s t u =
    via (fun (a, b, c, d, e, f) -> ((a, b, c), (d, e, f)))
      (fun ((a, b, c), (d, e, f)) -> (a, b, c, d, e, f))
      (pair (triple p q r) (triple s t u))
end

module Observable = struct
  type -'a t = { equal : 'a -> 'a -> bool; hash : 'a -> int; print : 'a -> string }

  let equal observable = observable.equal
  let hash observable = observable.hash
  let print observable = observable.print
  let make ?(eq = ( = )) ?(hash = Hashtbl.hash) print = { equal = eq; hash; print }
  let unit = make Print.unit
  let bool = make Print.bool
  let int = make Print.int
  let float = make ~eq:Float.equal Print.float
  let string = make Print.string
  let bytes = make Print.bytes
  let char = make Print.char

  let map f { equal; hash; print } =
    { equal = (fun a b -> equal (f a) (f b)); hash = (fun a -> hash (f a));
      print = (fun a -> print (f a)) }

  let list { equal; hash; print } =
    { equal = List.equal equal; hash = (fun values -> Hashtbl.hash (List.map hash values));
      print = Print.list print }

  let array item = { (map Array.to_list (list item)) with print = Print.array item.print }
  let option item = { (map Option.to_list (list item)) with print = Print.option item.print }

  let pair p q =
    { equal = (fun (a, b) (c, d) -> p.equal a c && q.equal b d);
      hash = (fun (a, b) -> Hashtbl.hash (p.hash a, q.hash b));
      print = Print.pair p.print q.print }

  let triple p q r =
    { (map (fun (a, b, c) -> (a, (b, c))) (pair p (pair q r))) with
      print = Print.triple p.print q.print r.print }

  let quad p q r s =
    { (map (fun (a, b, c, d) -> (a, (b, c, d))) (pair p (triple q r s))) with
      print = Print.quad p.print q.print r.print s.print }
end

type 'a stat = string * ('a -> int)

type 'a arbitrary = {
  gen : 'a Gen.t;
  print : ('a -> string) option;
  small : ('a -> int) option;
  shrink : 'a Shrink.t option;
  collect : ('a -> string) option;
  stats : 'a stat list;
}

let make ?print ?small ?shrink ?collect ?(stats = []) gen =
  { gen; print; small; shrink; collect; stats }
let set_print print values = { values with print = Some print }
let set_small small values = { values with small = Some small }
let set_shrink shrink values = { values with shrink = Some shrink }
let set_collect collect values = { values with collect = Some collect }
let set_stats stats values = { values with stats }
let set_gen gen values = { values with gen }
let add_stat stat values = { values with stats = stat :: values.stats }
let add_shrink_invariant holds values =
  { values with shrink = Option.map (Shrink.filter holds) values.shrink }
let get_gen values = values.gen
let gen = get_gen
let get_print values = values.print

module TestResult = QCheck2.TestResult

module Test = struct
  include QCheck2.Test

  let make_cell ?if_assumptions_fail ?count ?long_factor ?negative ?max_gen ?max_fail
      ?small:(_ : ('a -> int) option) ?retries ?name (values : 'a arbitrary) law =
    let { gen; shrink; print; collect; stats; small = _ } = values in
    make_cell_from_QCheck1 ?if_assumptions_fail ?count ?long_factor ?negative ?max_gen ?max_fail
      ?retries ?name ~gen ?shrink ?print ?collect ~stats law

  let make_with negative ?if_assumptions_fail ?count ?long_factor ?max_gen ?max_fail ?small ?retries
      ?name values law =
    Test (make_cell ?if_assumptions_fail ?count ?long_factor ~negative ?max_gen ?max_fail ?small
            ?retries ?name values law)

  let make ?if_assumptions_fail = make_with false ?if_assumptions_fail
  let make_neg ?if_assumptions_fail = make_with true ?if_assumptions_fail
end

exception No_example_found = QCheck2.No_example_found

let find_example ?name ?count ~f gen rand =
  QCheck2.find_example_gen ~rand ?name ?count ~f
    (QCheck2.Gen.make_primitive ~gen ~shrink:(fun _ -> Seq.empty))

let find_example_gen ?rand ?name ?count ~f gen =
  Gen.generate1 ?rand (find_example ?name ?count ~f gen)

let unit = make ~print:Print.unit Gen.unit
let bool = make ~print:Print.bool Gen.bool
let of_floats draw = make ~print:Print.float draw
let float = of_floats Gen.float
let pos_float = of_floats Gen.pfloat
let neg_float = of_floats Gen.nfloat
let float_bound_inclusive bound = of_floats (Gen.float_bound_inclusive bound)
let float_bound_exclusive bound = of_floats (Gen.float_bound_exclusive bound)
let float_range low high = of_floats (Gen.float_range low high)
let of_ints ?(origin = 0) draw = make ~print:Print.int ~shrink:(Shrink.int_towards origin) draw
let int = of_ints Gen.int
let int_bound high = of_ints (Gen.int_bound high)
let int_range low high = of_ints ~origin:(max low (min high 0)) (Gen.int_range low high)
let ( -- ) = int_range
let small_nat = of_ints Gen.small_nat
let small_int = small_nat
let small_signed_int = of_ints Gen.small_signed_int
let pos_int = of_ints Gen.pint
let neg_int = of_ints Gen.neg_int
let small_int_corners () = of_ints (Gen.graft_corners Gen.nat Gen.int_pos_corners ())
let int32 = make ~print:Print.int32 ~shrink:Shrink.int32 Gen.ui32
let int64 = make ~print:Print.int64 ~shrink:Shrink.int64 Gen.ui64
let char = make ~print:QCheck2.Print.char ~shrink:Shrink.char Gen.char
let printable_char = make ~print:QCheck2.Print.char ~shrink:Shrink.char_printable Gen.printable
let numeral_char = make ~print:QCheck2.Print.char ~shrink:Shrink.char_numeral Gen.numeral

let of_strings simplify length chars =
  make ~print:QCheck2.Print.string ~small:String.length ~shrink:(Shrink.string ~shrink:simplify)
    (Gen.string_size ~gen:chars length)

let string_gen_of_size length chars = of_strings Shrink.nil length chars
let string_of chars = string_gen_of_size Gen.nat chars
let string_gen = string_of
let string_small_of chars = string_gen_of_size Gen.small_nat chars
let string_of_size length = of_strings Shrink.char length Gen.char
let string = string_of_size Gen.nat
let string_small = string_of_size Gen.small_nat
let small_string = string_small
let string_printable_of_size length = of_strings Shrink.char_printable length Gen.printable
let printable_string_of_size = string_printable_of_size
let string_printable = string_printable_of_size Gen.nat
let printable_string = string_printable
let string_small_printable = string_printable_of_size Gen.small_nat
let small_printable_string = string_small_printable
let string_numeral_of_size length = of_strings Shrink.char_numeral length Gen.numeral
let numeral_string_of_size = string_numeral_of_size
let string_numeral = string_numeral_of_size Gen.nat
let numeral_string = string_numeral

let bytes_gen_of_size length chars =
  make ~print:Print.bytes ~small:Bytes.length ~shrink:(Shrink.bytes ~shrink:Shrink.nil)
    (Gen.bytes_size ~gen:chars length)

let bytes_of chars = bytes_gen_of_size Gen.nat chars
let bytes_small_of chars = bytes_gen_of_size Gen.small_nat chars
let bytes_of_size length = bytes_gen_of_size length Gen.char
let bytes = bytes_of Gen.char
let bytes_small = bytes_small_of Gen.char
let bytes_printable = bytes_of Gen.printable
let shrinker values = Option.value values.shrink ~default:Shrink.nil
let printer values = Option.value values.print ~default:(fun _ -> "<no printer>")

let list_of_size length item =
  make ?print:(Option.map Print.list item.print) ~small:List.length
    ~shrink:(Shrink.list ?shrink:item.shrink) (Gen.list_size length item.gen)

let list item = list_of_size Gen.nat item
let small_list item = list_of_size Gen.small_nat item

let array_of_size length item =
  make ?print:(Option.map Print.array item.print) ~small:Array.length
    ~shrink:(Shrink.array ?shrink:item.shrink) (Gen.array_size length item.gen)

let array item = array_of_size Gen.nat item

let option ?ratio item =
  make ?print:(Option.map Print.option item.print) ~shrink:(Shrink.option (shrinker item))
    (Gen.option ?ratio item.gen)

let pair a b =
  make ~print:(Print.pair (printer a) (printer b)) ~shrink:(Shrink.pair (shrinker a) (shrinker b))
    (Gen.pair a.gen b.gen)

let triple a b c =
  make (Gen.triple a.gen b.gen c.gen)
    ~print:(Print.triple (printer a) (printer b) (printer c))
    ~shrink:(Shrink.triple (shrinker a) (shrinker b) (shrinker c))

let quad a b c d =
  make (Gen.quad a.gen b.gen c.gen d.gen)
    ~print:(Print.quad (printer a) (printer b) (printer c) (printer d))
    ~shrink:(Shrink.quad (shrinker a) (shrinker b) (shrinker c) (shrinker d))

let tup2 = pair
let tup3 = triple
let tup4 = quad

let tup5 a b c d e =
  make (Gen.tup5 a.gen b.gen c.gen d.gen e.gen)
    ~print:(Print.tup5 (printer a) (printer b) (printer c) (printer d) (printer e))
    ~shrink:(Shrink.tup5 (shrinker a) (shrinker b) (shrinker c) (shrinker d) (shrinker e))

let tup6 a b c d e f =
  make (Gen.tup6 a.gen b.gen c.gen d.gen e.gen f.gen)
    ~print:(Print.tup6 (printer a) (printer b) (printer c) (printer d) (printer e) (printer f))
    ~shrink:(Shrink.tup6 (shrinker a) (shrinker b) (shrinker c) (shrinker d) (shrinker e)
      (shrinker f))

let oneofl ?print ?collect values = make ?print ?collect (Gen.oneofl values)
let oneofa ?print ?collect values = make ?print ?collect (Gen.oneofa values)
let always ?print value = make ?print (Gen.return value)
let frequencyl ?print ?small weighted = make ?print ?small (Gen.frequencyl weighted)
let frequencya ?print ?small weighted = make ?print ?small (Gen.frequencya weighted)

let frequency ?print ?small ?shrink ?collect weighted =
  let first = snd (List.hd weighted)
  and either given other = if Option.is_some given then given else other in
  make ?print:(either print first.print) ?small:(either small first.small)
    ?shrink:(either shrink first.shrink) ?collect:(either collect first.collect)
    (Gen.frequency (List.map (fun (weight, values) -> (weight, values.gen)) weighted))

let oneof choices = frequency (List.map (fun values -> (1, values)) choices)
let choose = oneof

let map ?rev f values =
  let before measure = Option.bind rev (fun rev -> Option.map (Print.comap rev) measure) in
  let shrink = Option.map (fun rev mapped -> Iter.map f (shrinker values (rev mapped))) rev in
  make ?print:(before values.print) ?collect:(before values.collect) ?shrink (Gen.map f values.gen)

let map_same_type f values = { values with gen = Gen.map f values.gen }

let map_keep_input ?print ?small:(_ : ('b -> int) option) (f : _ -> 'b) values =
  let print =
    match print with
    | Some print -> Some (Print.comap snd print)
    | None -> Option.map (Print.comap fst) values.print
  in
  let shrink (input, _) = Iter.map (fun input -> (input, f input)) (shrinker values input) in
  make ?print ~shrink (Gen.map_keep_input f values.gen)

type 'f fun_repr = { describe : unit -> string; simpler : 'f fun_ Iter.t }
and 'f fun_ = Fun of 'f fun_repr * 'f

module Fn = struct
  type 'a t = 'a fun_

  let print (Fun (repr, _)) = repr.describe ()
  let shrink (Fun (repr, _)) = repr.simpler
  let apply (Fun (_, f)) = f
end

(* A random function draws each result when it is first asked for it, and remembers it. A shrunk one
   has a fixed table, and gives [default] for the rest. *)
let rec tabulated curry keys results draw (default, known) =
  let entries = ref known and table = Hashtbl.create 16 in
  let remember ((key, _) as entry) = Hashtbl.add table (Observable.hash keys key) entry in
  List.iter remember known;
  let find key =
    let is_same (other, _) = Observable.equal keys key other in
    match (List.find_opt is_same (Hashtbl.find_all table (Observable.hash keys key)), draw) with
    | Some (_, result), _ -> result
    | None, None -> default
    | None, Some draw ->
      let entry = (key, draw ()) in
      remember entry;
      entries := entry :: !entries;
      snd entry
  in
  let describe () =
    let show (key, result) = Observable.print keys key ^ " -> " ^ printer results result ^ "; " in
    "{" ^ String.concat "" (List.rev_map show !entries) ^ "_ -> " ^ printer results default ^ "}"
  in
  let simpler yield =
    let shrink_entries = Shrink.list ~shrink:(Shrink.pair Shrink.nil (shrinker results)) in
    Shrink.pair (shrinker results) shrink_entries (default, !entries) (fun smaller ->
      yield (tabulated curry keys results None smaller))
  in
  Fun ({ describe; simpler }, curry find)

let functions curry keys results =
  make ~print:Fn.print ~shrink:Fn.shrink (fun state ->
    let own = Random.State.split state in
    tabulated curry keys results (Some (fun () -> results.gen own)) (results.gen state, []))

let fun1 a results = functions (fun f -> f) a results
let fun2 a b results = functions (fun f a b -> f (a, b)) (Observable.pair a b) results
let fun3 a b c results = functions (fun f a b c -> f (a, b, c)) (Observable.triple a b c) results
let fun4 a b c d results =
  functions (fun f a b c d -> f (a, b, c, d)) (Observable.quad a b c d) results
