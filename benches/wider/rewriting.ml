(* Term rewriting, with association lists and exceptions: Peano arithmetic. *)
type term = Var of int | Node of string * term list

exception Clash

let rec bind (found : (int * term) list) (pattern : term) (term : term) : (int * term) list =
  match (pattern, term) with
  | Var v, _ -> (v, term) :: found
  | Node (f, patterns), Node (g, terms) when f = g -> List.fold_left2 bind found patterns terms
  | _ -> raise Clash

let zero, next = (Node ("0", []), fun n -> Node ("s", [ n ]))
let plus a b = Node ("+", [ a; b ])
let times a b = Node ("*", [ a; b ])
let factorial a = Node ("!", [ a ])

let rules : (term * term) list =
  let a, b = (Var 0, Var 1) in
  [
    (plus zero b, b);
    (plus (next a) b, next (plus a b));
    (times zero b, zero);
    (times (next a) b, plus b (times a b));
    (factorial zero, next zero);
    (factorial (next a), times (next a) (factorial a));
  ]

let rec instance (found : (int * term) list) : term -> term = function
  | Var v -> List.assoc v found
  | Node (f, terms) -> reduce (Node (f, List.map (instance found) terms)) rules

and reduce (term : term) : (term * term) list -> term = function
  | [] -> term
  | (left, right) :: rest -> (
      match bind [] left term with found -> instance found right | exception Clash -> reduce term rest)

let rec number (n : int) : term = if n = 0 then zero else next (number (n - 1))
let rec value (sum : int) : term -> int = function Node (_, [ n ]) -> value (sum + 1) n | _ -> sum

let () =
  let total = ref 0 in
  for _ = 1 to 150 do total := value !total (instance [] (factorial (number 7))) done;
  Printf.printf "%d\n" !total
