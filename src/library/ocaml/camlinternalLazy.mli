type 'a t = 'a lazy_t

exception Undefined
