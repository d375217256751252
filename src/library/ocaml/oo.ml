external duplicate : 'a -> 'a = "mutop_object_copy"

let copy original = duplicate original
