(* Floating point on mutable records, with square roots. *)
type body = {
  mutable x : float; mutable y : float; mutable z : float;
  mutable vx : float; mutable vy : float; mutable vz : float;
  mass : float;
}

let advance (bodies : body array) (dt : float) : unit =
  let last = Array.length bodies - 1 in
  for i = 0 to last do
    let a = bodies.(i) in
    for j = i + 1 to last do
      let b = bodies.(j) in
      let dx = a.x -. b.x and dy = a.y -. b.y and dz = a.z -. b.z in
      let square = (dx *. dx) +. (dy *. dy) +. (dz *. dz) in
      let pull = dt /. (square *. sqrt square) in
      a.vx <- a.vx -. (dx *. b.mass *. pull);
      a.vy <- a.vy -. (dy *. b.mass *. pull);
      a.vz <- a.vz -. (dz *. b.mass *. pull);
      b.vx <- b.vx +. (dx *. a.mass *. pull);
      b.vy <- b.vy +. (dy *. a.mass *. pull);
      b.vz <- b.vz +. (dz *. a.mass *. pull)
    done
  done;
  Array.iter
    (fun b ->
      b.x <- b.x +. (dt *. b.vx);
      b.y <- b.y +. (dt *. b.vy);
      b.z <- b.z +. (dt *. b.vz))
    bodies

let escapes (re : float) (im : float) : bool =
  let rec go x y n =
    n < 100 && ((x *. x) +. (y *. y) > 4. || go ((x *. x) -. (y *. y) +. re) ((2. *. x *. y) +. im) (n + 1))
  in
  go 0. 0. 0

let () =
  let body i =
    let f = float i in
    { x = f; y = f *. f; z = -.f; vx = 0.; vy = 0.1 *. f; vz = 0.; mass = 1. +. f }
  in
  let bodies = Array.init 5 body and outside = ref 0 in
  for _ = 1 to 80_000 do advance bodies 0.001 done;
  for i = 0 to 299 do
    for j = 0 to 299 do
      if escapes ((float i /. 100.) -. 2.) ((float j /. 100.) -. 1.5) then incr outside
    done
  done;
  Printf.printf "%.3f %d\n" bodies.(0).x !outside
