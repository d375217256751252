//! The type graph: unify, generalise, instantiate, print.
