(* What generated programs use. Every loop and function ticks, so every phrase ends. *)
let fuel = ref 0;;
let tick () = if !fuel = 0 then raise Exit else decr fuel;;
let run f = fuel := 200; f ();;
let say n x = print_int n; x;;
let id x = x;;
let twice f x = f (f x);;
let append a b = if List.length a + List.length b > 12 then a else a @ b;;
let concat a b = if String.length a + String.length b > 40 then a else a ^ b;;
type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree;;
type 'a cell = { key : int; mutable content : 'a; weight : float };;
type shape = Dot | Blank | Circle of float | Box of { mutable wide : int; name : string };;
type point = { across : float; mutable up : float };;
type 'a bare = Bare of 'a [@@unboxed];;
type 'a stream = More of 'a * 'a stream Lazy.t;;
exception Failed of int * string;;
module type Value = sig type t val value : t end;;
module Pair (A : Value) (B : Value) = struct let both = (A.value, B.value) end;;
let ( let* ) = Option.bind;;
let ( and* ) a b = match a, b with Some a, Some b -> Some (a, b) | _ -> None;;
type _ term =
  | Known : 'a -> 'a term
  | Number : int -> int term
  | Text : string -> string term
  | Both : 'a term * 'b term -> ('a * 'b) term
  | First : ('a * 'b) term -> 'a term;;
type (_, _) same = Same : ('a, 'a) same;;
type 'r packed = Packed : 'a * ('a -> 'r) -> 'r packed;;
type _ Effect.t += Ask : int -> int Effect.t;;
let call (o : < get : 'a; .. >) = o#get;;
class ['a] holder (first : 'a) = object val mutable kept = first method get = kept method put x = kept <- x end;;
let put (o : 'a #holder) x = o#put x;;
class type ['a] source = object method get : 'a end;;
class ['a] keeper (first : 'a) = object
  val mutable item = first
  method private peek = item
  method get = item
  method set x = item <- x
end;;
class ['a] counting (first : 'a) = object (self)
  inherit ['a] keeper first as super
  val mutable count = 0
  method count = count
  method! set x = count <- count + 1; super#set x
  method with_item x = {< item = x >}
  method fold : 'b. ('a -> 'b) -> 'b = fun f -> f self#peek
end;;
module type Holder = sig class ['a] c : 'a -> object method get : 'a method set : 'a -> unit end end;;
module Logged (H : Holder) = struct
  class ['a] c x = object inherit ['a] H.c x as super method! get = say 9 super#get end
end;;
module Plain = struct class ['a] c = ['a] keeper end;;
module Sealed : sig class ['a] keeper : 'a -> object method get : 'a method set : 'a -> unit end end =
  struct class ['a] keeper = ['a] Plain.c end;;
let get_of (o : _ #source) = o#get;;
