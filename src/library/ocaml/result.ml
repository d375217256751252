type ('a, 'e) t = ('a, 'e) result = Ok of 'a | Error of 'e

let ok x = Ok x
let error e = Error e
let value result ~default = match result with Ok x -> x | Error _ -> default
let get_ok = function Ok x -> x | Error _ -> invalid_arg "result is Error _"
let get_error = function Error e -> e | Ok _ -> invalid_arg "result is Ok _"
let bind result f = match result with Ok x -> f x | Error _ as failure -> failure
let join result = bind result Fun.id
let map f = function Ok x -> Ok (f x) | Error _ as failure -> failure
let map_error f = function Error e -> Error (f e) | Ok _ as success -> success
let fold ~ok ~error = function Ok x -> ok x | Error e -> error e
let iter f result = fold ~ok:f ~error:ignore result
let iter_error f result = fold ~ok:ignore ~error:f result
let is_ok = function Ok _ -> true | Error _ -> false
let is_error result = not (is_ok result)
let to_either = function Ok x -> Either.Left x | Error e -> Either.Right e
let equal ~ok ~error a b = Either.equal ~left:ok ~right:error (to_either a) (to_either b)
let compare ~ok ~error a b = Either.compare ~left:ok ~right:error (to_either a) (to_either b)
let to_option = function Ok x -> Some x | Error _ -> None
let to_list result = Option.to_list (to_option result)
let to_seq result = Option.to_seq (to_option result)
