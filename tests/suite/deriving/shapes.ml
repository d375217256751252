type unit_like = U [@@deriving show, eq, ord]

module Tree = struct
  type 'a t =
    | Leaf
    | One of int
    | Node of 'a t * 'a * 'a t
    | Point of { x : float; y : char }
    | Pair of (int * bool)
    | Many of 'a t list * unit_like option
  [@@deriving show, eq, ord]
end

type 'a nested = Flat of 'a | Deeper of ('a * 'a) nested
and even = Zero | Even of odd
and odd = Odd of even [@@deriving show { with_path = false }, eq, ord]

type small = [ `X ] [@@deriving show, eq, ord]
type large = [ small | `Y of int | `Z of string * float ] [@@deriving show, eq, ord]

type everything = {
  numbers : int array;
  mutable nothing : unit;
  wide : int32 * int64;
  raw : bytes;
  cell : int ref;
  run : int -> int;
  outcome : (int, string) result;
  later : int Lazy.t;
  secret : int; [@opaque]
  loud : (int[@printer fun out -> fprintf out "%d!"]) list;
  tree : string Tree.t;
} [@@deriving show]

type own = Quiet [@printer fun out () -> fprintf out "hush"] | Sum of int * int
  [@printer fun out (a, b) -> fprintf out "%d" (a + b)] [@@deriving show]

type loose = { key : string [@equal fun a b -> String.lowercase_ascii a = String.lowercase_ascii b]; rank : int [@compare fun a b -> compare b a] }
[@@deriving eq, ord]

type copy = unit_like = U [@@deriving show]
type 'a alias = 'a Tree.t = Leaf | One of int | Node of 'a alias * 'a * 'a alias
  | Point of { x : float; y : char } | Pair of (int * bool) | Many of 'a alias list * unit_like option
[@@deriving show]

type level = Low | Middle [@value 5] | High [@@deriving enum]
type job = { name : string; limit : int option; tags : string list; tries : int [@default 3] } [@@deriving make, show]

module Sealed : sig
  type t [@@deriving show, eq, ord]
  val one : t
end = struct
  type t = int list [@@deriving show, eq, ord]
  let one = [ 1 ]
end

let rec full depth = if depth = 0 then Tree.Leaf else Tree.Node (full (depth - 1), "a\n", full (depth - 1))
let show_tree = Tree.show (fun out -> Format.fprintf out "%S")
let say = print_endline
let sign n = print_int (compare n 0); print_char ' '

let () =
  List.iter (fun tree -> say (show_tree tree))
    Tree.[ Leaf; One (-1); Point { x = 1.; y = '\n' }; Pair (1, true); Many ([ Leaf; One 2 ], Some U); full 3 ];
  say (show_nested Format.pp_print_int (Deeper (Deeper (Flat ((1, 2), (3, 4))))));
  say (show_even (Even (Odd Zero)));
  List.iter (fun tag -> say (show_large tag)) [ `X; `Y 1; `Z ("z", 0.5) ];
  say (show_everything
    { numbers = Array.init 40 Fun.id; nothing = (); wide = (1l, 2L); raw = Bytes.of_string "b"; cell = ref 1;
      run = succ; outcome = Error "no"; later = lazy (1 + int_of_string "1"); secret = 0; loud = [ 1; 2 ]; tree = full 2 });
  say (show_own Quiet ^ show_own (Sum (1, 2)) ^ show_copy U ^ show_alias Format.pp_print_int (One 1));
  say (show_job (make_job ~name:"j" ~limit:1 ()));
  say (Sealed.show Sealed.one ^ [%show: (int * string option) list] [ (1, None) ]);
  let trees = Tree.[ Leaf; One 1; One 2; Node (Leaf, 1, Leaf); Point { x = 0.; y = 'a' }; Many ([], None); Many ([ Leaf ], None) ] in
  List.iter (fun a -> List.iter (fun b -> sign (Tree.compare compare a b)) trees; print_newline ()) trees;
  List.iter (fun a -> Printf.printf "%b " (Tree.equal ( = ) a (One 2))) trees;
  List.iter sign [ compare_large `X (`Y 0); compare_large (`Y 2) (`Y 1); compare_loose { key = ""; rank = 1 } { key = ""; rank = 2 };
    [%ord: int array] [| 9 |] [| 1; 1 |]; [%ord: (int, int) result] (Error 0) (Ok 1); Sealed.(compare one one) ];
  Printf.printf "%b %b\n" (equal_loose { key = "A"; rank = 1 } { key = "a"; rank = 1 }) ([%eq: float list] [ nan ] [ nan ]);
  Printf.printf "%d %d %d %b\n" min_level max_level (level_to_enum High) (level_of_enum 1 = None)
