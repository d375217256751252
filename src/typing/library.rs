//! What the checker needs from the standard library, which is loaded on demand.

use crate::text::Symbol;
use crate::types::{Primitive, Type, Types};

pub trait Library {
    /// Defines the module `Ident::library(name)` in `types`, inside [`Types::isolated`], unless
    /// that was done before.
    fn load(&self, types: &Types, name: Symbol) -> Result<(), Missing>;

    /// Every module that `load` knows, for spelling hints and completion.
    fn module_names(&self) -> Vec<Symbol>;

    /// Whether the program being checked may declare `external _ : ty = "primitive"`.
    fn allows_external(&self, types: &Types, primitive: Primitive, ty: Type) -> bool;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Missing {
    Unknown,
    /// OCaml has this module, and mutop does not.
    Unsupported,
}
