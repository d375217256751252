(* Immutable records of floats: rays bounced among spheres. *)
type vector = { x : float; y : float; z : float }
type sphere = { centre : vector; radius : float; shine : float }

let add (a : vector) (b : vector) : vector = { x = a.x +. b.x; y = a.y +. b.y; z = a.z +. b.z }
let scale (k : float) (a : vector) : vector = { x = k *. a.x; y = k *. a.y; z = k *. a.z }
let minus (a : vector) (b : vector) : vector = add a (scale (-1.) b)
let dot (a : vector) (b : vector) : float = (a.x *. b.x) +. (a.y *. b.y) +. (a.z *. b.z)
let unit (a : vector) : vector = scale (1. /. sqrt (dot a a)) a

let distance (origin : vector) (direction : vector) (s : sphere) : float =
  let offset = minus s.centre origin in
  let along = dot offset direction in
  let square = (along *. along) -. dot offset offset +. (s.radius *. s.radius) in
  if square < 0. || along -. sqrt square < 1e-6 then infinity else along -. sqrt square

let scene : sphere list =
  List.init 24 (fun i ->
      let f = float i in
      { centre = { x = 4. *. sin f; y = 3. *. cos (2. *. f); z = 8. +. (f /. 4.) }; radius = 1.; shine = 0.6 })

let rec light (origin : vector) (direction : vector) (bounces : int) : float =
  let nearer ((best, _) as found) s =
    let d = distance origin direction s in
    if d < best then (d, Some s) else found
  in
  match List.fold_left nearer (infinity, None) scene with
  | d, Some s when bounces > 0 ->
      let point = add origin (scale d direction) in
      let normal = unit (minus point s.centre) in
      let reflected = minus direction (scale (2. *. dot direction normal) normal) in
      abs_float normal.y +. (s.shine *. light point reflected (bounces - 1))
  | _ -> 0.1

let () =
  let total = ref 0. and eye = { x = 0.; y = 0.; z = 0. } in
  for i = -350 to 350 do
    for j = -350 to 350 do
      total := !total +. light eye (unit { x = float i; y = float j; z = 700. }) 4
    done
  done;
  Printf.printf "%.1f\n" !total
