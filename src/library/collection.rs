//! Source files that are compiled together, as the loader is told of them: a library of a project,
//! the modules of its programs, an installed package, or a plain folder.

use std::rc::Rc;

use super::Package;
use crate::generate::Generator;
use crate::text::{Report, Symbol};
use crate::typing::{Dialect, WarningSettings};

/// Two are equal if they would compile to the same thing.
#[derive(Clone, PartialEq)]
pub struct Collection {
    pub role: Role,
    pub naming: Naming,
    pub modules: Vec<Module>,
    pub flags: Flags,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A module runs only if code that runs uses one of its values.
    Library,
    /// A module runs if one that runs so much as names it.
    Programs,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    Bare,
    /// From outside, the modules are members of this one. If one of them has its name, then that
    /// is all that the outside sees.
    Wrapped(Symbol),
    /// Bare in code. At run time, as in the names of exceptions, they have this prefix.
    Prefixed(&'static str),
}

#[derive(Clone, PartialEq)]
pub struct Module {
    pub name: Symbol,
    pub contents: Contents,
}

#[derive(Clone, PartialEq)]
pub enum Contents {
    Files(ModuleInterface, ModuleCode),
    /// Wrapped as a library's modules are.
    Folder(Vec<Module>),
    /// It is an error only if the module is needed.
    Unavailable(Obstacle),
}

#[derive(Clone, PartialEq)]
pub enum ModuleInterface {
    Inferred,
    /// That of a program's main module, which therefore uses all that it defines.
    Empty,
    Written(SourceFile),
}

#[derive(Clone, PartialEq)]
pub enum ModuleCode {
    /// For an interface that has only types.
    Absent,
    Written(SourceFile),
    Lexer(SourceFile),
    /// Several files make one grammar.
    Parser(Vec<SourceFile>, Generator),
}

#[derive(Clone, PartialEq)]
pub struct SourceFile {
    /// As messages show it.
    pub name: String,
    pub text: Rc<[u8]>,
}

/// Why a module's files can't be had. It equals nothing, so that each reload tries again.
#[derive(Clone)]
pub struct Obstacle(pub Report);

#[derive(Clone, Default, PartialEq)]
pub struct Flags {
    pub warnings: WarningSettings,
    pub dialect: Dialect,
    pub recursive_types: bool,
    /// The modules that each file starts by opening.
    pub opened: Vec<String>,
    /// The built-in packages that the files can name.
    pub packages: Vec<&'static Package>,
}

impl PartialEq for Obstacle {
    fn eq(&self, _: &Obstacle) -> bool {
        false
    }
}

/// The name of the module in a file that is called `stem` and an extension.
pub fn module_name(stem: &str) -> Symbol {
    let mut letters = stem.chars();
    let initial = letters.next().into_iter().flat_map(char::to_uppercase);
    Symbol::new(&initial.chain(letters).collect::<String>())
}
