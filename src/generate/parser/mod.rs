//! `ocamlyacc` and `menhir`: a grammar with actions, to an LR parser.
//!
//! The file is read ([`syntax`]), rules with parameters and `%inline` rules are expanded away
//! ([`expand`]) to leave a plain [`grammar`], its LR [`automaton`] is built, conflicts are settled as
//! each generator settles them ([`table`]) and those that no precedence settles are explained
//! ([`explain`]). [`emit`] writes the tables and the actions, for `CamlinternalParser.parse` to run.

mod action;
mod automaton;
mod emit;
mod expand;
mod explain;
mod grammar;
mod syntax;
mod table;

use std::rc::Rc;

use self::automaton::Automaton;
use self::syntax::Specification;
use self::table::Table;
use super::Generated;
use super::error::{ErrorKind, Result};
use crate::text::{Doc, Origin, Report, Source, SourceMap, Span, Writer};

/// The program whose language, parsers and exceptions are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generator {
    Ocamlyacc,
    Menhir(Strategy),
    /// ocamlyacc, unless the grammar needs menhir. A parser's `Error` is then `Parse_error` too.
    Either,
}

/// What a parser of menhir's does with the `error` token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Pops the stack until it can shift `error`, and goes on parsing.
    Legacy,
    /// Pops nothing, and the action that follows `error` must raise.
    Simplified,
}

impl Generator {
    /// menhir, given these flags. Fails with one whose effect mutop lacks.
    pub fn menhir<Flag: AsRef<str>>(flags: &[Flag]) -> std::result::Result<Generator, &Flag> {
        let has = |wanted: &[&str]| flags.iter().find(|flag| wanted.contains(&flag.as_ref()));
        if let Some(flag) = has(&["--external-tokens", "--only-tokens", "--coq", "--rocq"]) {
            return Err(flag);
        }
        let is_legacy = has(&["--table", "--code-ancient", "legacy"]).is_some()
            && has(&["simplified"]).is_none();
        Ok(Generator::Menhir(if is_legacy { Strategy::Legacy } else { Strategy::Simplified }))
    }

    fn is_menhir(self) -> bool {
        matches!(self, Generator::Menhir(_))
    }
}

pub fn generate(sources: &SourceMap, files: &[Rc<Source>], asked: Generator) -> Result<Generated> {
    let first = files.first().ok_or(ErrorKind::NoStart.at(Span::NONE))?;
    let mut specification = Specification::default();
    files.iter().try_for_each(|file| specification.read(file))?;
    let generator = match (asked, specification.menhir_only) {
        (Generator::Ocamlyacc, Some(it)) => {
            return Err(ErrorKind::NeedsMenhir(it.value).at(it.span));
        }
        (Generator::Either, Some(_)) => Generator::Menhir(Strategy::Legacy),
        _ => asked,
    };
    if specification.starts.is_empty() {
        return Err(ErrorKind::NoStart.at(first.span().whole_source()));
    }
    let mut standard = Specification::default();
    if generator.is_menhir() {
        let text = include_bytes!("standard.mly").as_slice();
        standard.read(&sources.add(Origin::Library("standard.mly".into()), text))?;
    }
    let (grammar, mut warnings) = expand::grammar(&specification, &standard.rules, generator)?;
    let automaton = Automaton::new(&grammar, generator)?;
    let table = Table::new(&grammar, &automaton, generator);
    warnings.extend(explain::conflicts(&grammar, &automaton, &table));
    let mut writer = Writer::new(sources, first);
    emit::module(&mut writer, &specification, &grammar, &table, generator)?;
    Ok(Generated { source: writer.finish(), warnings })
}

/// OCaml keeps this number for what the programs that run before it have to say.
fn warning(span: Span, message: Doc) -> Report {
    Report::warning(span, 22, "preprocessor", message)
}
