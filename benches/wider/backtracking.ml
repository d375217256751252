(* Backtracking over arrays: queens, a knight's tour, and permutations flipped like pancakes. *)
let queens (n : int) : int =
  let column = Array.make n false in
  let rising = Array.make (2 * n) false and falling = Array.make (2 * n) false in
  let mark row c taken = column.(c) <- taken; rising.(row + c) <- taken; falling.(row - c + n) <- taken in
  let rec place row =
    if row = n then 1
    else begin
      let found = ref 0 in
      for c = 0 to n - 1 do
        if not (column.(c) || rising.(row + c) || falling.(row - c + n)) then begin
          mark row c true;
          found := !found + place (row + 1);
          mark row c false
        end
      done;
      !found
    end
  in
  place 0

let jumps = [| (1, 2); (2, 1); (-1, 2); (-2, 1); (1, -2); (2, -1); (-1, -2); (-2, -1) |]

let tours (n : int) : int =
  let seen = Array.make_matrix n n false in
  let rec visit x y left =
    if x < 0 || y < 0 || x >= n || y >= n || seen.(x).(y) then 0
    else if left = 1 then 1
    else begin
      seen.(x).(y) <- true;
      let found = Array.fold_left (fun sum (dx, dy) -> sum + visit (x + dx) (y + dy) (left - 1)) 0 jumps in
      seen.(x).(y) <- false;
      found
    end
  in
  visit 0 0 (n * n)

let most_flips (n : int) : int =
  let order = Array.init n Fun.id and stack = Array.make n 0 and most = ref 0 in
  let swap (a : int array) i j = let t = a.(i) in a.(i) <- a.(j); a.(j) <- t in
  let rec permute first =
    if first = n then begin
      Array.blit order 0 stack 0 n;
      let flips = ref 0 in
      while stack.(0) <> 0 do
        let top = stack.(0) in
        for i = 0 to (top - 1) / 2 do swap stack i (top - i) done;
        incr flips
      done;
      most := max !most !flips
    end
    else for i = first to n - 1 do swap order first i; permute (first + 1); swap order first i done
  in
  permute 0;
  !most

let () = Printf.printf "%d %d %d\n" (queens 12) (tours 5) (most_flips 9)
