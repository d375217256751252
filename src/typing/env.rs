//! What each name means. What a path stands for is not here, but in [`Types`].

use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;

use rpds::{HashTrieMap, List};
use rustc_hash::FxBuildHasher;

use super::lexicon::Lexicon;
use super::tree::Reference;
use super::usage::Opened;
use crate::text::Symbol;
use crate::types::print::Scope;
use crate::types::{Components, Heading, Ident, Item, ItemKind, Namespace, Path, Types, ValueDecl};

type Map<K, V> = HashTrieMap<K, V, archery::RcK, FxBuildHasher>;

/// Persistent: a clone is cheap, and is not affected by what is added to the original.
#[derive(Clone)]
pub struct Env {
    /// The variables bound inside expressions. They come and go all the time, which is cheaper
    /// in a small map of their own.
    locals: Map<Symbol, Value>,
    values: Map<Symbol, Value>,
    /// The visible binding first. A field leads to its type, as does a constructor that is not
    /// an extension.
    paths: Map<(Namespace, Symbol), List<Path>>,
    /// Shared with every environment that is made from this one.
    lexicon: Rc<RefCell<Lexicon>>,
    /// The innermost first. Only those that a warning may be about are listed.
    pub(super) opens: List<Opened>,
    pub dialect: Dialect,
}

/// The flags that change what code in a scope means. The library's own code has none of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dialect {
    /// `-strict-sequence`
    pub strict_sequence: bool,
    /// `-noassert`
    pub skips_assertions: bool,
    /// `[@@deriving]` is obeyed, and not ignored as `ocaml` ignores it.
    pub derives: bool,
}

#[derive(Clone, Copy)]
enum Value {
    Bound(Ident, ValueDecl),
    /// Brought in by `open`, and not looked at until it is used.
    Member(Path),
}

impl Default for Env {
    fn default() -> Env {
        Env {
            locals: map(),
            values: map(),
            paths: map(),
            lexicon: Rc::default(),
            opens: List::new(),
            dialect: Dialect::default(),
        }
    }
}

/// An insertion copies one node at each level of the trie, so the nodes are kept narrow.
fn map<K: Eq + Hash, V>() -> Map<K, V> {
    Map::new_with_hasher_and_degree_and_ptr_kind(FxBuildHasher, 8)
}

impl Env {
    /// The predefined types and exceptions, and nothing of the library.
    pub fn predefined(types: &Types) -> Env {
        let mut env = Env::default();
        types.predefined_items().iter().for_each(|item| env.bind_item(item));
        env
    }

    /// The predefined types and exceptions, and the contents of `Stdlib` if that is loaded.
    pub fn initial(types: &Types) -> Env {
        let mut env = Env::predefined(types);
        if let Some(stdlib) = types.components(Ident::library("Stdlib".into()).into()) {
            env.open(&stdlib);
        }
        env
    }

    pub fn add_local(&mut self, ident: Ident, value: ValueDecl) {
        self.locals.insert_mut(ident.name, Value::Bound(ident, value));
    }

    /// Defines the item in `types`, and binds its name and those of its constructors or fields.
    pub fn add_item(&mut self, types: &Types, item: &Item) {
        types.define(item);
        self.bind_item(item);
    }

    /// Binds a name to a path that is already defined.
    pub fn bind(&mut self, namespace: Namespace, name: Symbol, path: Path) {
        let outer = self.paths.get(&(namespace, name)).cloned().unwrap_or_default();
        if outer.first() != Some(&path) {
            self.lexicon.borrow_mut().add(namespace, name);
            self.paths.insert_mut((namespace, name), outer.push_front(path));
        }
    }

    /// Gives a name the meaning that it has in `other`, or none if it has none there.
    pub fn restore(&mut self, namespace: Namespace, name: Symbol, other: &Env) {
        match (namespace, other.values.get(&name), other.paths.get(&(namespace, name))) {
            (Namespace::Value, Some(value), _) => self.values.insert_mut(name, *value),
            (Namespace::Value, None, _) => _ = self.values.remove_mut(&name),
            (_, _, Some(paths)) => self.paths.insert_mut((namespace, name), paths.clone()),
            (_, _, None) => _ = self.paths.remove_mut(&(namespace, name)),
        }
    }

    pub fn open(&mut self, module: &Components) {
        module.headings.iter().for_each(|heading| self.open_one(module.path, heading));
    }

    /// Brings one item of the module at `module` into scope.
    pub fn open_one(&mut self, module: Path, heading: &Heading) {
        match heading.namespace {
            Namespace::Value => self.bind_value(heading.name, Value::Member(module)),
            _ => self.bind_at(heading, module.dot(heading.name)),
        }
    }

    pub fn value(&self, types: &Types, name: Symbol) -> Option<(Reference, ValueDecl)> {
        match *self.locals.get(&name).or_else(|| self.values.get(&name))? {
            Value::Bound(ident, value) => Some((Reference::Bound(ident), value)),
            Value::Member(module) => Some((
                Reference::Member(module, name),
                types.components(module)?.value(types, name)?,
            )),
        }
    }

    /// The visible type, module or module type of this name.
    pub fn path(&self, namespace: Namespace, name: Symbol) -> Option<Path> {
        self.paths(namespace, name).next()
    }

    /// Every binding of the name, the visible one first.
    pub fn paths(&self, namespace: Namespace, name: Symbol) -> impl Iterator<Item = Path> {
        self.paths.get(&(namespace, name)).into_iter().flatten().copied()
    }

    /// In no order, and perhaps with repeats.
    pub fn names(&self, namespace: Namespace) -> Vec<Symbol> {
        match namespace {
            Namespace::Value => self.locals.keys().chain(self.values.keys()).copied().collect(),
            _ => self.paths.keys().filter(|key| key.0 == namespace).map(|key| key.1).collect(),
        }
    }

    /// The names to choose from for one that `written` may be a misspelling of. The closest of
    /// those that are `wanted` are among them.
    pub fn names_like(
        &self,
        namespace: Namespace,
        written: Symbol,
        wanted: impl Fn(Symbol) -> bool,
    ) -> Vec<Symbol> {
        let is_bound = |name| match namespace {
            Namespace::Value => self.values.contains_key(&name),
            _ => self.paths.contains_key(&(namespace, name)),
        };
        let mut lexicon = self.lexicon.borrow_mut();
        let mut names = lexicon.closest(namespace, &written, |name| is_bound(name) && wanted(name));
        if namespace == Namespace::Value {
            names.extend(self.locals.keys().copied().filter(|&name| wanted(name)));
        }
        names
    }

    /// For each value in scope, its identifier, or the opened module that it is in.
    pub fn value_holders(&self) -> impl Iterator<Item = Path> {
        self.values.values().map(|value| match *value {
            Value::Bound(ident, _) => ident.into(),
            Value::Member(module) => module,
        })
    }

    pub fn bind_item(&mut self, item: &Item) {
        match item.kind {
            ItemKind::Value(value) => {
                self.bind_value(item.ident.name, Value::Bound(item.ident, value))
            }
            _ => self.bind_at(&item.into(), item.ident.into()),
        }
    }

    fn bind_value(&mut self, name: Symbol, value: Value) {
        if self.locals.contains_key(&name) {
            self.locals.remove_mut(&name);
        }
        self.lexicon.borrow_mut().add(Namespace::Value, name);
        self.values.insert_mut(name, value);
    }

    fn bind_at(&mut self, heading: &Heading, path: Path) {
        self.bind(heading.namespace, heading.name, path);
        heading.members.iter().for_each(|&(namespace, name)| self.bind(namespace, name, path));
    }
}

impl Scope for Env {
    fn bindings(&self, namespace: Namespace, name: Symbol) -> Box<dyn Iterator<Item = Path> + '_> {
        Box::new(self.paths(namespace, name))
    }
}
