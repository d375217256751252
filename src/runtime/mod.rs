//! Values, the heap, bytecode, the interpreter and its primitives.
