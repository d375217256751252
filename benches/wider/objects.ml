(* Objects: methods, inheritance and instance variables. *)
class virtual shape (name : string) = object (self)
  method virtual area : int
  method virtual grow : int -> unit
  method weight : int = self#area + String.length name
end

class rectangle (width : int) (height : int) = object
  inherit shape "rectangle"
  val mutable width = width
  method area = width * height
  method grow by = width <- (width + by) land 1023
end

class framed (side : int) = object
  inherit rectangle side side as inner
  method! area = inner#area + (4 * side)
end

let () =
  let make i : shape = if i mod 3 = 0 then new framed i else new rectangle i (i + 1) in
  let total = ref 0 in
  for round = 1 to 300 do
    let shapes = List.init 1000 make in
    for _ = 1 to 20 do
      List.iter (fun (s : shape) -> s#grow round; total := (!total + s#weight) land 0xFFFFFF) shapes
    done
  done;
  Printf.printf "%d\n" !total
