//! OCaml that is written by a program: from a lexer's `.mll` file, from a grammar's `.mly` file,
//! and from `[@@deriving]`.
//!
//! The result is text, which is parsed and checked as if a person had written it, and so can't be
//! unsafe. Its spans lead back to what it was made from (see [`Writer`](crate::text::Writer)).

mod bits;
pub mod deriving;
mod error;
mod lexer;
mod parser;
mod scanner;
mod table;

use std::rc::Rc;

pub use error::Error;
pub use parser::Generator;

use crate::text::{Origin, Report, Source, SourceMap};

/// The extensions of the files that [`from_extension`] turns into OCaml.
pub const EXTENSIONS: [&str; 2] = ["mll", "mly"];

pub struct Generated {
    /// The contents of an `.ml` file. It needs no `.mli` to hide its workings.
    pub source: Rc<Source>,
    /// None of these is ever an error, whatever the flags.
    pub warnings: Vec<Report>,
}

/// Does what `ocamllex` does.
pub fn lexer(sources: &SourceMap, file: &Rc<Source>) -> Result<Generated, Error> {
    let source = lexer::generate(sources, file)?;
    Ok(Generated { source, warnings: Vec::new() })
}

/// Does what `generator` does. Several `files` are joined into one grammar.
pub fn parser(
    sources: &SourceMap,
    files: &[Rc<Source>],
    generator: Generator,
) -> Result<Generated, Error> {
    parser::generate(sources, files, generator)
}

/// Generates from `file` if its name ends with one of [`EXTENSIONS`].
pub fn from_extension(sources: &SourceMap, file: &Rc<Source>) -> Option<Result<Generated, Error>> {
    let Origin::File(name) = file.origin() else { return None };
    match name.rsplit_once('.')?.1 {
        "mll" => Some(lexer(sources, file)),
        "mly" => Some(parser(sources, std::slice::from_ref(file), Generator::Either)),
        _ => None,
    }
}
