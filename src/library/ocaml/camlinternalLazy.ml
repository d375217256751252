type 'a t = 'a lazy_t

(* The loader makes this the exception that the machine raises. *)
exception Undefined
