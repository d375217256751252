type 'a t = 'a CamlinternalLazy.t

exception Undefined = CamlinternalLazy.Undefined

external is_val : 'a t -> bool = "mutop_lazy_is_val"

let from_fun f = lazy (f ())
let force_val suspension = force suspension
let map f suspension = lazy (f (force suspension))

let from_val x =
  let suspension = lazy x in
  ignore (force suspension);
  suspension

let map_val f suspension =
  if is_val suspension then from_val (f (force suspension)) else map f suspension
