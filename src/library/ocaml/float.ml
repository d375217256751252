type t = float
type fpclass = Stdlib.fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

let zero = 0.
let one = 1.
let minus_one = -1.
let pi = 0x1.921fb54442d18p1
let infinity = Stdlib.infinity
let neg_infinity = Stdlib.neg_infinity
let nan = Stdlib.nan
let quiet_nan = nan
let signaling_nan = Int64.float_of_bits 0x7FF0_0000_0000_0001L
let max_float = Stdlib.max_float
let min_float = Stdlib.min_float
let epsilon = epsilon_float
let succ x = next_after x infinity
let pred x = next_after x neg_infinity
let is_nan (x : t) = x <> x
let is_finite x = abs x < infinity
let is_infinite x = abs x = infinity
let is_integer x = is_finite x && trunc x = x
let of_string_opt = float_of_string_opt
let to_string = string_of_float
let compare (a : t) b = Stdlib.compare a b
let equal a b = compare a b = 0
let seeded_hash seed (x : t) = Hashtbl.seeded_hash seed x
let hash (x : t) = Hashtbl.hash x

(* The order of [min] and [max], in which -0 comes before +0. *)
let precedes a b = a < b || (a = b && sign_bit a && not (sign_bit b))
let min a b = if is_nan a || precedes a b then a else b
let max a b = if is_nan a || precedes b a then a else b
let min_max a b = (min a b, max a b)
let min_num a b = if is_nan b || precedes a b then a else b
let max_num a b = if is_nan b || precedes b a then a else b
let min_max_num a b = (min_num a b, max_num a b)

(* A [floatarray] is laid out as a [float array] is, so [Array] does the work. *)
module Array = struct
  type t = floatarray

  external view : t -> float array = "%identity"
  external own : float array -> t = "%identity"
  external view_all : t list -> float array list = "%identity"
  external unsafe_get : t -> int -> float = "%floatarray_unsafe_get"
  external unsafe_set : t -> int -> float -> unit = "%floatarray_unsafe_set"

  let require condition caller = if not condition then invalid_arg ("Float.Array." ^ caller)
  let length array = Array.length (view array)
  let holds_range array start count = start >= 0 && count >= 0 && start <= length array - count
  let get array i = (view array).(i)
  let set array i x = (view array).(i) <- x
  let create n = Array.Floatarray.create n
  let make n x = own (Array.make n x)
  let init n f = require (n >= 0) "init"; own (Array.init n f)

  let make_matrix rows columns x =
    require (columns >= 0) "make_matrix";
    Array.map own (Array.make_matrix rows columns x)

  let init_matrix rows columns f =
    require (columns >= 0) "init_matrix";
    Array.map own (Array.init_matrix rows columns f)

  let sub array start count =
    require (holds_range array start count) "sub";
    own (Array.sub (view array) start count)

  let fill array start count x =
    require (holds_range array start count) "fill";
    Array.fill (view array) start count x

  let blit source start target at count =
    if not (holds_range source start count && holds_range target at count) then
      invalid_arg "Float.array.blit";
    Array.blit (view source) start (view target) at count

  let iter2 f left right =
    require (length left = length right) "iter2: arrays must have the same length";
    Array.iter2 f (view left) (view right)

  let map2 f left right =
    require (length left = length right) "map2: arrays must have the same length";
    own (Array.map2 f (view left) (view right))

  let append left right = own (Array.append (view left) (view right))
  let concat arrays = own (Array.concat (view_all arrays))
  let copy array = own (Array.copy (view array))
  let of_list list = own (Array.of_list list)
  let of_seq seq = own (Array.of_seq seq)
  let map f array = own (Array.map f (view array))
  let mapi f array = own (Array.mapi f (view array))
  let map_to_array f array = Array.map f (view array)
  let map_from_array f array = own (Array.map f array)
  let fold_left f state array = Array.fold_left f state (view array)
  let fold_right f array state = Array.fold_right f (view array) state
  let mem x array = Array.mem x (view array)
  let mem_ieee x array = Array.exists (fun y -> x = y) (view array)
  let shuffle ~rand array = Array.shuffle ~rand (view array)
  let to_list array = Array.to_list (view array)
  let to_seq array = Array.to_seq (view array)
  let to_seqi array = Array.to_seqi (view array)
  let iter f array = Array.iter f (view array)
  let iteri f array = Array.iteri f (view array)
  let map_inplace f array = Array.map_inplace f (view array)
  let mapi_inplace f array = Array.mapi_inplace f (view array)
  let for_all f array = Array.for_all f (view array)
  let exists f array = Array.exists f (view array)
  let find_opt f array = Array.find_opt f (view array)
  let find_index f array = Array.find_index f (view array)
  let find_map f array = Array.find_map f (view array)
  let find_mapi f array = Array.find_mapi f (view array)
  let sort f array = Array.sort f (view array)
  let stable_sort f array = Array.stable_sort f (view array)
  let fast_sort f array = Array.fast_sort f (view array)
end

module ArrayLabels = struct
  include Array

  let init a ~f = Array.init a f
  let make_matrix ~dimx ~dimy a = Array.make_matrix dimx dimy a
  let init_matrix ~dimx ~dimy ~f = Array.init_matrix dimx dimy f
  let sub a ~pos ~len = Array.sub a pos len
  let fill a ~pos ~len b = Array.fill a pos len b
  let blit ~src ~src_pos ~dst ~dst_pos ~len = Array.blit src src_pos dst dst_pos len
  let iter ~f a = Array.iter f a
  let iteri ~f a = Array.iteri f a
  let map ~f a = Array.map f a
  let map_inplace ~f a = Array.map_inplace f a
  let mapi ~f a = Array.mapi f a
  let mapi_inplace ~f a = Array.mapi_inplace f a
  let fold_left ~f ~init a = Array.fold_left f init a
  let fold_right ~f a ~init = Array.fold_right f a init
  let iter2 ~f a b = Array.iter2 f a b
  let map2 ~f a b = Array.map2 f a b
  let for_all ~f a = Array.for_all f a
  let exists ~f a = Array.exists f a
  let mem a ~set = Array.mem a set
  let mem_ieee a ~set = Array.mem_ieee a set
  let find_opt ~f a = Array.find_opt f a
  let find_index ~f a = Array.find_index f a
  let find_map ~f a = Array.find_map f a
  let find_mapi ~f a = Array.find_mapi f a
  let sort ~cmp a = Array.sort cmp a
  let stable_sort ~cmp a = Array.stable_sort cmp a
  let fast_sort ~cmp a = Array.fast_sort cmp a
  let map_to_array ~f a = Array.map_to_array f a
  let map_from_array ~f a = Array.map_from_array f a
end
