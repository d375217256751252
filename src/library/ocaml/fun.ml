let const x _ = x
let compose f g x = f (g x)
let flip f x y = f y x
let negate holds x = not (holds x)

exception Finally_raised of exn

let () =
  Printexc.register_printer (function
    | Finally_raised cause -> Some ("Fun.Finally_raised: " ^ Printexc.to_string cause)
    | _ -> None)

let protect ~(finally : unit -> unit) work =
  let clean_up () = try finally () with cause -> raise (Finally_raised cause) in
  match work () with
  | result -> clean_up (); result
  | exception failure -> clean_up (); raise failure
