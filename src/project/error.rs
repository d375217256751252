//! What can be wrong with a project, apart from its OCaml code, and the words for it.

use std::path::PathBuf;

use crate::library::Package;
use crate::syntax::source_file::Unreadable;
use crate::text::{Doc, Report, Severity, Span, Symbol, doc};

pub type Result<T> = std::result::Result<T, Box<Error>>;

#[derive(Clone)]
pub struct Error {
    pub span: Span,
    pub problem: Problem,
}

#[derive(Clone)]
pub enum Problem {
    /// What was opened here and never closed: a `string`, a `parenthesis`.
    Unclosed(&'static str),
    StrayParenthesis,
    UnknownEscape,
    NestedTooDeep,
    /// What should have been written here, with its article.
    Expected(&'static str),
    /// A stanza, field, action or variable.
    Unknown {
        kind: &'static str,
        name: String,
        known: Vec<&'static str>,
    },
    RepeatedField(String),
    MissingField(&'static str),
    /// A feature of dune's, in the plural.
    Unsupported(String),
    Unreadable(PathBuf, Unreadable),
    NoSuchFile(PathBuf),
    MadeTwice(PathBuf),
    MadeFromItself(PathBuf),
    /// A rule that mutop would have to run a program for, with the file that is needed of it.
    RunsProgram {
        program: String,
        needed: Option<PathBuf>,
    },
    InvalidName(String),
    NoSuchModule(String),
    TwoFiles {
        module: String,
        first: PathBuf,
        second: PathBuf,
    },
    /// The other stanza that has the module.
    SharedModule(String, Span),
    NoImplementation(String),
    TwoLibraries(String, Span),
    TwoProviders(Symbol),
    NoSuchPackage {
        name: String,
        installed: Vec<String>,
    },
    /// A library that can't be loaded, and may well not be needed. This is no error.
    LeftOut(String),
    LibraryCycle(Vec<String>),
    NeedsC(String),
    NoSources(String, PathBuf),
    Preprocessor(String),
    IllFormedFlag(String),
}

impl Problem {
    pub fn at(self, span: Span) -> Box<Error> {
        Box::new(Error { span, problem: self })
    }
}

impl Error {
    pub fn report(&self) -> Report {
        let report = Report::error(self.span, self.problem.message());
        match &self.problem {
            Problem::Unknown { name, known, .. } => report.did_you_mean(name, known),
            Problem::SharedModule(_, other) => report
                .hint(Doc::words(
                    "Give each stanza a (modules ...) field, with no module in two of them.",
                ))
                .note(*other, "The other stanza."),
            Problem::LeftOut(_) => alert("left_out", report),
            Problem::TwoLibraries(_, other) => report.note(*other, "The other definition."),
            Problem::NoImplementation(module) => report.hint(doc!(
                "If it has only types, add {}.",
                Doc::code(format!("(modules_without_implementation {module})"))
            )),
            Problem::NoSuchPackage { name, installed } => {
                let built_in = Package::usual_names().map(String::from);
                let listing =
                    |names: &[String]| Doc::join(names.iter().map(String::as_str), doc!(",@ "));
                let built_in: Vec<String> = built_in.collect();
                let report = report.did_you_mean(name, built_in.iter().chain(installed));
                let report = report.hint(doc!("@[<hov 2>Built in:@ {}.@]", listing(&built_in)));
                match installed.is_empty() {
                    true => report,
                    false => report.hint(doc!("@[<hov 2>Also found:@ {}.@]", listing(installed))),
                }
            }
            _ => report,
        }
    }
}

impl Problem {
    fn message(&self) -> Doc {
        let code = |text: &str| Doc::code(text);
        let file = |path: &PathBuf| Doc::code(path.display().to_string());
        match self {
            Problem::Unclosed(what) => doc!("This {} is never closed.", *what),
            Problem::StrayParenthesis => doc!("This parenthesis closes nothing."),
            Problem::UnknownEscape => doc!("Unknown escape sequence."),
            Problem::NestedTooDeep => doc!("This is nested too deeply."),
            Problem::Expected(what) => doc!("Expected {} here.", *what),
            Problem::Unknown { kind, name, .. } => doc!("Unknown {} {}.", *kind, code(name)),
            Problem::RepeatedField(name) => doc!("The field {} is given twice.", code(name)),
            Problem::MissingField(name) => doc!("The field {} is missing.", code(name)),
            Problem::Unsupported(features) => doc!("{} are not supported by mutop.", &features[..]),
            Problem::Unreadable(path, why) => {
                doc!("Cannot read {}:@ {}.", file(path), why.to_string())
            }
            Problem::NoSuchFile(path) => {
                doc!("There is no file {},@ and no rule makes it.", file(path))
            }
            Problem::MadeTwice(path) => {
                doc!(
                    "This makes {},@ which another rule makes or which is a source file.",
                    file(path)
                )
            }
            Problem::MadeFromItself(path) => {
                doc!("Dependency cycle:@ {} is made from itself.", file(path))
            }
            Problem::RunsProgram { program, needed } => doc!(
                "This rule runs {},@ and mutop runs no program for a rule.{}",
                code(program),
                needed.as_ref().map(|path| doc!("@ So {} cannot be made.", file(path)))
            ),
            Problem::InvalidName(name) => doc!("{} is not a valid name for a module.", code(name)),
            Problem::NoSuchModule(name) => doc!("Module {} doesn't exist.", code(name)),
            Problem::TwoFiles { module, first, second } => {
                doc!(
                    "There are two modules {}:@ {}@ and {}.",
                    code(module),
                    file(first),
                    file(second)
                )
            }
            Problem::SharedModule(name, _) => {
                doc!("Module {} is used in several stanzas.", code(name))
            }
            Problem::NoImplementation(name) => {
                doc!("Module {} has an interface and no implementation.", code(name))
            }
            Problem::TwoLibraries(name, _) => doc!("Library {} is defined twice.", code(name)),
            Problem::TwoProviders(name) => {
                doc!("Two of these libraries have a module {}.", code(name))
            }
            Problem::NoSuchPackage { name, .. } => doc!("Library {} not found.", code(name)),
            Problem::LeftOut(name) => {
                doc!(
                    "Library {} is not available,@ so no code here can use its modules.",
                    code(name)
                )
            }
            Problem::LibraryCycle(names) => doc!(
                "Dependency cycle between libraries:@ {}",
                Doc::join(names.iter().map(|name| code(name)), doc!("@ -> "))
            ),
            Problem::NeedsC(name) => {
                doc!("Library {} has parts in C,@ and mutop loads only OCaml.", code(name))
            }
            Problem::NoSources(name, folder) => doc!(
                "Library {} is installed in {}@ without its sources,@ and mutop reads no compiled files.",
                code(name),
                file(folder)
            ),
            Problem::Preprocessor(name) => doc!(
                "The preprocessor {} is not supported by mutop,@ which has only ppx_deriving.",
                code(name)
            ),
            Problem::IllFormedFlag(flag) => {
                doc!("The flag {} lacks a well-formed argument.", code(flag))
            }
        }
    }
}

/// Turns an error into a notice that fails nothing by itself.
pub fn alert(name: &str, report: Report) -> Report {
    Report { severity: Severity::Alert { name: name.into(), fatal: false }, ..report }
}
