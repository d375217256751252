//! Compilation units: modules whose files are the user's, or an installed package's.
//!
//! Declaring a [`Collection`] gives each of its modules a path, and reads none of them. A unit is
//! checked when code first names it ([`check`]), so the checker itself finds the order of the
//! files and their cycles, and no pass has to guess at dependencies. It is compiled and run when
//! code that uses its values is about to run ([`link`]).
//!
//! Unlike a module of the standard library, a unit is taken whole, since it may have errors
//! anywhere and effects when it starts. In return, its files can be laid out in any way.

mod check;
mod link;

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::link::alphabetical;
use super::Loader;
use super::collection::{
    Collection, Contents, Flags, Module, ModuleCode, ModuleInterface, Naming, Role,
};
use crate::syntax::lexer::{Lexer, TokenKind};
use crate::text::{Report, Symbol};
use crate::types::{Ident, Namespace, Path};
use crate::typing::tree::{ModuleExpr, StructureItem};
use crate::typing::{Dialect, Env};

/// A collection whose modules have paths.
pub struct Declared {
    pub collection: Collection,
    /// The modules that it gives to the code that uses it.
    pub exports: Vec<Binding>,
    /// The modules at its top, as they name each other.
    pub members: Vec<Binding>,
    /// The libraries whose exports it can name.
    pub imports: Vec<Rc<Declared>>,
}

/// What came of checking a unit and all that it names. The worse is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Health {
    Sound,
    /// It can be run, but has a warning that its flags count as an error.
    Warned,
    Broken,
}

pub type Binding = (Symbol, Path);

#[derive(Default)]
pub struct Units {
    by_path: RefCell<FxHashMap<Path, Rc<Unit>>>,
    /// Those that are being checked, each waiting for the next.
    waiting: RefCell<Vec<Path>>,
    /// The errors and warnings that nobody has taken yet.
    reports: RefCell<Vec<Report>>,
    collections: Cell<usize>,
}

struct Unit {
    path: Path,
    /// What the names of its exceptions start with: `Shapes.Circle`.
    full_name: String,
    group: Rc<Group>,
    /// The initial names, the imports and its siblings.
    env: Env,
    body: Body,
    /// The units of its own collection that it names.
    mentions: RefCell<Vec<Binding>>,
    /// Set once it has been checked.
    health: Cell<Option<Health>>,
    /// Set unless it is broken.
    code: OnceCell<Code>,
}

/// What the units of one collection share.
struct Group {
    /// A collection comes after those that it imports.
    serial: usize,
    role: Role,
    naming: Naming,
    flags: Flags,
    /// The members in alphabetical order, and then their wrapper.
    outermost: OnceCell<Vec<Path>>,
}

enum Body {
    Own(Contents),
    /// It holds these units, and nothing else.
    Wrapper(Vec<Binding>),
}

struct Code {
    items: Vec<StructureItem>,
    /// Builds the unit's block from what the items have bound.
    block: ModuleExpr,
}

impl Loader {
    /// Gives the modules new paths, whether or not they were declared before.
    pub fn declare_collection(
        &self,
        collection: Collection,
        imports: Vec<Rc<Declared>>,
    ) -> Rc<Declared> {
        let counter = &self.loaded.units.collections;
        let group = Rc::new(Group {
            serial: counter.replace(counter.get() + 1),
            role: collection.role,
            naming: collection.naming,
            flags: collection.flags.clone(),
            outermost: OnceCell::new(),
        });
        let mut env = self.initial_env();
        env.dialect = Dialect { derives: true, ..collection.flags.dialect };
        imports.iter().for_each(|library| bind(&mut env, &library.exports));
        let declaring = Declaring { units: &self.loaded.units, group: &group };
        let modules = &collection.modules;
        let (exports, members) = match collection.naming {
            Naming::Wrapped(name) => {
                let (path, hidden) = (Ident::new(name).into(), Ident::new(name).into());
                (vec![(name, path)], declaring.wrapped(path, hidden, &env, modules))
            }
            Naming::Bare | Naming::Prefixed(_) => {
                let prefix = if let Naming::Prefixed(it) = collection.naming { it } else { "" };
                let bare = |module: &Module| (module.name, Ident::new(module.name).into());
                let members: Vec<Binding> = modules.iter().map(bare).collect();
                declaring.siblings(prefix, &members, &env, modules);
                (members.clone(), members)
            }
        };
        group
            .outermost
            .get_or_init(|| alphabetical(&members).chain(alphabetical(&exports)).collect());
        Rc::new(Declared { collection, exports, members, imports })
    }

    /// The errors and warnings of the units that were checked since the last call.
    pub fn take_reports(&self) -> Vec<Report> {
        self.loaded.units.reports.take()
    }

    pub fn is_unit(&self, path: Path) -> bool {
        self.unit(path).is_some()
    }

    /// Whether the unit at `path` is known to be broken. This checks nothing.
    pub fn has_failed(&self, path: Path) -> bool {
        self.unit(path).is_some_and(|unit| unit.health.get() == Some(Health::Broken))
    }

    /// Whether `path` is a unit, or something inside one.
    pub fn is_in_unit(&self, path: Path) -> bool {
        path.prefixes().any(|prefix| self.is_unit(prefix))
    }

    /// The doc comment that a unit's interface, or else its code, starts with. This checks nothing.
    pub fn opening_comment(&self, path: Path) -> Option<String> {
        let unit = self.unit(path)?;
        let (Body::Own(Contents::Files(ModuleInterface::Written(file), _))
        | Body::Own(Contents::Files(_, ModuleCode::Written(file)))) = &unit.body
        else {
            return None;
        };
        let first = Lexer::new(&file.text).find(|token| token.kind != TokenKind::Comment)?;
        // Without a blank line after it, it is about the first definition.
        let gap = file.text[first.range.end..].iter().take_while(|byte| byte.is_ascii_whitespace());
        let stands_alone = gap.filter(|&&byte| byte == b'\n').count() > 1;
        (first.kind == TokenKind::DocComment && stands_alone)
            .then(|| String::from_utf8_lossy(&file.text[first.range]).into_owned())
    }

    fn unit(&self, path: Path) -> Option<Rc<Unit>> {
        self.loaded.units.by_path.borrow().get(&path).cloned()
    }
}

struct Declaring<'a> {
    units: &'a Units,
    group: &'a Rc<Group>,
}

impl Declaring<'_> {
    /// Declares `modules` as the members of `path`. If one has the name of `path`, it takes that
    /// path for itself, and the others are members of `hidden`, which no code can name.
    fn wrapped(&self, path: Path, hidden: Path, env: &Env, modules: &[Module]) -> Vec<Binding> {
        let has_main = modules.iter().any(|module| module.name == path.name());
        let place = |name| match has_main {
            true if name == path.name() => path,
            true => hidden.dot(name),
            false => path.dot(name),
        };
        let members: Vec<Binding> = modules.iter().map(|it| (it.name, place(it.name))).collect();
        self.siblings("", &members, env, modules);
        if !has_main {
            self.add(path, "", env, Body::Wrapper(members.clone()));
        }
        members
    }

    fn siblings(&self, prefix: &str, members: &[Binding], outer: &Env, modules: &[Module]) {
        let mut env = outer.clone();
        bind(&mut env, members);
        for (&(name, path), module) in members.iter().zip(modules) {
            match &module.contents {
                Contents::Folder(inner) => {
                    self.wrapped(path, Ident::new(name).into(), &env, inner);
                }
                own => self.add(path, prefix, &env, Body::Own(own.clone())),
            }
        }
    }

    fn add(&self, path: Path, prefix: &str, env: &Env, body: Body) {
        let unit = Unit {
            path,
            full_name: format!("{prefix}{path}"),
            group: Rc::clone(self.group),
            env: env.clone(),
            body,
            mentions: RefCell::default(),
            health: Cell::new(None),
            code: OnceCell::new(),
        };
        self.units.by_path.borrow_mut().insert(path, Rc::new(unit));
    }
}

fn bind(env: &mut Env, modules: &[Binding]) {
    modules.iter().for_each(|&(name, path)| env.bind(Namespace::Module, name, path));
}
