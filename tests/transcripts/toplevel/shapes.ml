#!/usr/bin/env mutop
type shape = Square of float | Circle of float

let area = function Square side -> side *. side | Circle radius -> 3. *. radius *. radius
let _ = area (Square 2.);;

print_endline "loaded"
