type 'a printer = Format.formatter -> 'a -> unit
type part = string * (Format.formatter -> unit)

let show print value = Format.asprintf "%a" print value
let text fixed out _ = Format.pp_print_string out fixed
let pp_unit out () = Format.pp_print_string out "()"
let pp_int = Format.pp_print_int
let pp_bool = Format.pp_print_bool
let pp_char out value = Format.fprintf out "%C" value
let pp_float out value = Format.fprintf out "%F" value
let pp_string out value = Format.fprintf out "%S" value
let pp_bytes out value = pp_string out (Bytes.to_string value)
let pp_int32 out value = Format.fprintf out "%ldl" value
let pp_int64 out value = Format.fprintf out "%LdL" value
let pp_nativeint out value = Format.fprintf out "%ndn" value

let separated sign print out values =
  Format.pp_print_list ~pp_sep:(fun out () -> Format.fprintf out "%c@ " sign) print out values

let pp_list print out values = Format.fprintf out "@[<2>[%a@,]@]" (separated ';' print) values
let pp_array print out values =
  Format.fprintf out "@[<2>[|%a@,|]@]" (separated ';' print) (Array.to_list values)
let pp_ref print out cell = Format.fprintf out "ref (%a)" print !cell

let pp_option print out = function
  | None -> Format.pp_print_string out "None"
  | Some value -> Format.fprintf out "(Some %a)" print value

let pp_result print_ok print_error out = function
  | Ok value -> Format.fprintf out "(Ok %a)" print_ok value
  | Error error -> Format.fprintf out "(Error %a)" print_error error

let pp_lazy print out value =
  if Lazy.is_val value then print out (Lazy.force value)
  else Format.pp_print_string out "<not evaluated>"

let part field print value : part = (field, fun out -> print out value)
let items out (parts : part array) =
  separated ',' (fun out (_, print) -> print out) out (Array.to_list parts)

let fields out (parts : part array) =
  separated ';' (fun out (name, print) -> Format.fprintf out "@[%s =@ %t@]" name print) out
    (Array.to_list parts)

let tuple out (_ : string) parts = Format.fprintf out "(@[%a@])" items parts

let record out path (parts : part array) =
  let qualify index (name, print) = ((if index = 0 then path ^ name else name), print) in
  Format.fprintf out "@[<2>{ %a@ }@]" fields (Array.mapi qualify parts)

let constructor out name parts =
  match Array.length parts with
  | 0 -> Format.pp_print_string out name
  | 1 -> Format.fprintf out "(@[<2>%s@ %a@])" name items parts
  | _ -> Format.fprintf out "(@[<2>%s (@,%a@,))@]" name items parts

let inline_record out name parts = Format.fprintf out "@[<2>%s {@,%a@]}" name fields parts

let tag out name parts =
  if Array.length parts = 0 then Format.pp_print_string out name
  else Format.fprintf out "%s (@[<hov>%a@])" name items parts

let equal_list = List.equal
let equal_array equal a b = Array.length a = Array.length b && Array.for_all2 equal a b
let equal_option = Option.equal
let equal_ref (equal : 'a -> 'a -> bool) a b = equal !a !b
let equal_lazy (equal : 'a -> 'a -> bool) (lazy a) (lazy b) = equal a b
let equal_result ok error a b = Result.equal ~ok ~error a b
let compare_list = List.compare

let compare_array compare a b =
  match Int.compare (Array.length a) (Array.length b) with
  | 0 -> Seq.compare compare (Array.to_seq a) (Array.to_seq b)
  | different -> different

let compare_option = Option.compare
let compare_ref (compare : 'a -> 'a -> int) a b = compare !a !b
let compare_lazy (compare : 'a -> 'a -> int) (lazy a) (lazy b) = compare a b
let compare_result ok error a b = Result.compare ~ok ~error a b
