//! What the checker needs from the standard library, which is loaded on demand.

use crate::text::{SourceMap, Span, Symbol};
use crate::types::{Path, Primitive, Type, Types};

pub trait Library {
    /// Defines the module `Ident::library(name)` in `types`, inside [`Types::isolated`], unless
    /// that was done before. Given an item that a module lacks, such as `Unix.socket`, it only
    /// tells whether that is unsupported.
    fn load(&self, types: &Types, name: Symbol) -> Result<(), Missing>;

    /// Is told of each module that code names, here at `span`. If that is a file's module, which
    /// is in scope before it has a type, this is when the file is checked.
    fn prepare(&self, _types: &Types, _module: Path, _span: Span) -> Result<(), Missing> {
        Ok(())
    }

    /// Where the code that is derived from a type goes, and where its attributes are read.
    fn sources(&self) -> &SourceMap;

    /// Every module that `load` knows, for spelling hints and completion.
    fn module_names(&self) -> Vec<Symbol>;

    /// Whether `Stdlib` has a module of this name, as it has `List` but not `Unix`.
    fn is_in_stdlib(&self, module: Symbol) -> bool;

    /// Whether the program being checked may declare `external _ : ty = "primitive"`.
    fn allows_external(&self, types: &Types, primitive: Primitive, ty: Type) -> bool;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Missing {
    Unknown,
    /// OCaml has it, and mutop does not.
    Unsupported,
    /// Its file has errors, or needs one that has.
    Broken,
}
