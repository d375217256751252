//! What a name in the source refers to: a unique identifier, or a path through modules.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::Level;
use crate::text::Symbol;

/// One binding of a name. Two bindings of `x` are two identifiers.
#[derive(Clone, Copy)]
pub struct Ident {
    pub name: Symbol,
    stamp: u32,
    /// The level at which a type or module was bound. No type of a lower level may mention it.
    pub scope: Level,
}

/// Stamps below this are those of the predefined types and exceptions.
const FIRST_FRESH_STAMP: u32 = 64;
/// Library modules share a stamp, and differ by name.
const LIBRARY_STAMP: u32 = FIRST_FRESH_STAMP - 1;
static NEXT_STAMP: AtomicU32 = AtomicU32::new(FIRST_FRESH_STAMP);

impl Ident {
    /// A new identifier for a value.
    pub fn new(name: Symbol) -> Ident {
        Ident::scoped(name, 0)
    }

    /// A new identifier for a type, a module or a module type.
    pub fn scoped(name: Symbol, scope: Level) -> Ident {
        Ident { name, stamp: NEXT_STAMP.fetch_add(1, Ordering::Relaxed), scope }
    }

    /// The library module called `name`, such as `Stdlib` or `List`.
    pub fn library(name: Symbol) -> Ident {
        Ident { name, stamp: LIBRARY_STAMP, scope: 0 }
    }

    pub fn is_older_than(self, other: Ident) -> bool {
        self.stamp < other.stamp
    }

    pub fn is_library(self) -> bool {
        self.stamp == LIBRARY_STAMP
    }

    pub(super) fn predefined(name: &str, index: usize) -> Ident {
        Ident { name: Symbol::new(name), stamp: index as u32, scope: 0 }
    }

    pub(super) fn predefined_index(self) -> Option<usize> {
        (self.stamp < LIBRARY_STAMP).then_some(self.stamp as usize)
    }
}

impl PartialEq for Ident {
    fn eq(&self, other: &Ident) -> bool {
        self.stamp == other.stamp && self.name == other.name
    }
}

impl Eq for Ident {}

impl Hash for Ident {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.stamp.hash(state);
    }
}

impl fmt::Debug for Ident {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.name, self.stamp)
    }
}

/// A type, module, module type or extension constructor. Paths are interned.
#[derive(Clone, Copy)]
pub struct Path(&'static (PathKind, Level));

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PathKind {
    Ident(Ident),
    /// `M.x`
    Dot(Path, Symbol),
    /// `F(M)`
    Apply(Path, Path),
    /// The inline record of the named constructor of a variant type.
    Inline(Path, Symbol),
    /// The inline record of an extension constructor.
    Payload(Path),
}

static INTERNED: LazyLock<Mutex<FxHashMap<PathKind, Path>>> = LazyLock::new(Mutex::default);

impl Path {
    pub fn new(kind: PathKind) -> Path {
        let scope = match kind {
            PathKind::Ident(ident) => ident.scope,
            PathKind::Apply(functor, argument) => functor.scope().max(argument.scope()),
            PathKind::Dot(path, _) | PathKind::Inline(path, _) | PathKind::Payload(path) => {
                path.scope()
            }
        };
        let mut interned = INTERNED.lock().unwrap_or_else(PoisonError::into_inner);
        *interned.entry(kind).or_insert_with(|| Path(Box::leak(Box::new((kind, scope)))))
    }

    pub fn dot(self, name: Symbol) -> Path {
        Path::new(PathKind::Dot(self, name))
    }

    pub fn apply(self, argument: Path) -> Path {
        Path::new(PathKind::Apply(self, argument))
    }

    pub fn kind(self) -> PathKind {
        self.0.0
    }

    /// The scope of the youngest identifier in the path.
    pub fn scope(self) -> Level {
        self.0.1
    }

    pub fn as_ident(self) -> Option<Ident> {
        match self.kind() {
            PathKind::Ident(ident) => Some(ident),
            _ => None,
        }
    }

    /// `M.N.x`, `M.N` and `M`.
    pub fn prefixes(self) -> impl Iterator<Item = Path> {
        std::iter::successors(Some(self), |path| match path.kind() {
            PathKind::Dot(module, _) => Some(module),
            _ => None,
        })
    }

    /// The identifier that a dotted path starts from.
    pub fn root(self) -> Option<Ident> {
        self.prefixes().last()?.as_ident()
    }

    /// The last name in the path.
    pub fn name(self) -> Symbol {
        match self.kind() {
            PathKind::Ident(ident) => ident.name,
            PathKind::Dot(_, name) | PathKind::Inline(_, name) => name,
            PathKind::Apply(_, path) | PathKind::Payload(path) => path.name(),
        }
    }

    /// Whether some identifier in the path passes `test`.
    pub fn mentions(self, test: &impl Fn(Ident) -> bool) -> bool {
        match self.kind() {
            PathKind::Ident(ident) => test(ident),
            PathKind::Apply(functor, argument) => functor.mentions(test) || argument.mentions(test),
            PathKind::Dot(path, _) | PathKind::Inline(path, _) | PathKind::Payload(path) => {
                path.mentions(test)
            }
        }
    }

    pub fn is_inline_record(self) -> bool {
        matches!(self.kind(), PathKind::Inline(..) | PathKind::Payload(_))
    }
}

impl From<Ident> for Path {
    fn from(ident: Ident) -> Path {
        Path::new(PathKind::Ident(ident))
    }
}

impl PartialEq for Path {
    fn eq(&self, other: &Path) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Path {}

impl Hash for Path {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

/// The path in full, whatever is in scope.
impl fmt::Display for Path {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            PathKind::Ident(ident) => write!(out, "{}", ident.name),
            PathKind::Dot(path, name) | PathKind::Inline(path, name) => {
                write!(out, "{path}.{name}")
            }
            PathKind::Apply(functor, argument) => write!(out, "{functor}({argument})"),
            PathKind::Payload(path) => write!(out, "{path}"),
        }
    }
}

impl fmt::Debug for Path {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
