(* Closures: parser combinators, continuations, a state monad and Church numerals. *)
type 'a parser = char list -> ('a * char list) option

let return (x : 'a) : 'a parser = fun input -> Some (x, input)
let ( >>= ) (p : 'a parser) (f : 'a -> 'b parser) : 'b parser =
 fun input -> match p input with None -> None | Some (x, rest) -> f x rest
let ( <|> ) (p : 'a parser) (q : 'a parser) : 'a parser =
 fun input -> match p input with None -> q input | found -> found
let satisfy (test : char -> bool) : char parser = function
  | c :: rest when test c -> Some (c, rest)
  | _ -> None

let rec sum input = (product >>= fun a -> (satisfy (( = ) '+') >>= fun _ -> sum >>= fun b -> return (a + b)) <|> return a) input
and product input = (atom >>= fun a -> (satisfy (( = ) '*') >>= fun _ -> product >>= fun b -> return (a * b)) <|> return a) input
and atom input =
  ((satisfy (fun c -> '0' <= c && c <= '9') >>= fun c -> return (Char.code c - 48))
  <|> (satisfy (( = ) '(') >>= fun _ -> sum >>= fun n -> satisfy (( = ) ')') >>= fun _ -> return n))
    input

let rec fib (n : int) (k : int -> int) : int =
  if n < 2 then k n else fib (n - 1) (fun a -> fib (n - 2) (fun b -> k (a + b)))

let bind m f state = let x, state = m state in f x state
let rec count n = if n = 0 then fun s -> ((), s) else bind (fun s -> ((), s + n)) (fun () -> count (n - 1))
let twice f x = f (f x)

let () =
  let input = List.of_seq (String.to_seq "(1+2*3)*(4+5*(6+7))+8*9") and total = ref 0 in
  for _ = 1 to 40_000 do
    match sum input with Some (n, _) -> total := !total + n | None -> ()
  done;
  let church = twice twice twice twice (twice (twice (twice (twice (twice succ))))) 0 in
  Printf.printf "%d %d %d %d\n" !total (fib 30 Fun.id) (snd (count 2_000_000 0)) church
