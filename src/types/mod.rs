//! The type graph: unify, generalise, instantiate, print. Nothing here knows syntax.
//!
//! This is Hindley–Milner inference as it is implemented rather than as it is taught. A type is a
//! node in a union-find graph, so *applying a substitution* is following links ([`graph`]),
//! *composing* two is a union ([`unify`]), and *the variables not free in the environment* are
//! those whose level is deeper than the current `let` ([`levels`], [`instance`]).

mod alerts;
mod builtin;
mod classes;
mod compare;
mod constrained;
mod declaration;
mod deferred;
mod definitions;
mod enlarge;
mod equations;
mod expand;
mod graph;
mod instance;
mod levels;
mod members;
mod mismatch;
mod objects;
mod occurs;
mod package;
mod path;
pub mod print;
mod quantifiers;
mod rows;
mod shape;
mod signature;
mod subst;
mod subtype;
mod tag;
mod unify;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashSet;

pub use alerts::{Alert, DeclarationId};
pub use builtin::{Builtin, predefined_exception};
pub use classes::{ClassDecl, ClassKind, ClassMethod, ClassType, InstanceVariable};
pub use compare::Relation;
pub use declaration::{
    Arguments, ConstructorDecl, ExtensionDecl, FieldDecl, Immediacy, TypeDecl, TypeKind, Variance,
};
pub use deferred::{Deferred, Heading};
pub use definitions::Components;
pub use enlarge::Enlarged;
pub use equations::{Assumptions, LocalType};
pub use graph::{Snapshot, Type};
pub use instance::Instance;
pub use levels::{GENERIC, Level};
pub use members::{Constructor, Field, Members, RecordLayout, Tag};
pub use mismatch::{Clash, MethodMismatch, Mismatch, Side, TagMismatch};
pub use objects::{Method, Object, Privacy, SELF_MARK};
pub use package::{ModuleInclusion, Package, member as package_member};
pub use path::{Ident, Path, PathKind};
pub use shape::{Arrow, Label, Presence, Row, Shape};
pub use signature::{
    FunctorParameter, Item, ItemKind, ModuleType, Namespace, Primitive, Recursion, Signature,
    ValueDecl,
};
pub use subst::{Replacement, Subst};
pub use subtype::NotSubtype;
pub use tag::{Tags, same_hash, tag_hash};
pub use unify::{Step, Watcher};

use crate::control::interrupt;
use crate::text::Symbol;

/// Every type of a toplevel, and what each type and module name stands for.
///
/// Even a look at a union-find graph changes it, so all methods take `&self`.
pub struct Types {
    graph: RefCell<graph::Graph>,
    definitions: definitions::Definitions,
    alerts: alerts::Alerts,
    inclusion: &'static dyn ModuleInclusion,
    level: Cell<Level>,
    assumptions: RefCell<Assumptions>,
    rectypes: Cell<bool>,
    printing: print::State,
    no_arguments: Rc<[Type]>,
    shortcuts: occurs::Shortcuts,
    unfinished: constrained::Unfinished,
    /// Saves each walk an allocation.
    spare_stack: Cell<Vec<Type>>,
}

impl Types {
    pub fn new(inclusion: &'static dyn ModuleInclusion) -> Types {
        let types = Types {
            inclusion,
            alerts: alerts::Alerts::default(),
            graph: RefCell::default(),
            definitions: definitions::Definitions::default(),
            level: Cell::new(levels::OUTERMOST),
            assumptions: RefCell::default(),
            rectypes: Cell::new(false),
            printing: print::State::default(),
            no_arguments: Rc::new([]),
            shortcuts: RefCell::default(),
            unfinished: RefCell::default(),
            spare_stack: Cell::default(),
        };
        types.define_builtins();
        types
    }

    /// Whether a type may contain itself anywhere, and not only under an object or a variant.
    pub fn rectypes(&self) -> bool {
        self.rectypes.get()
    }

    pub fn set_rectypes(&self, allowed: bool) {
        self.rectypes.set(allowed);
    }

    /// Runs `check` as under `-rectypes`.
    pub fn with_rectypes<T>(&self, check: impl FnOnce() -> T) -> T {
        let outer = self.rectypes.replace(true);
        let result = check();
        self.rectypes.set(outer);
        result
    }

    /// A new node at the current level.
    pub fn make(&self, shape: Shape) -> Type {
        self.make_at(self.level(), shape)
    }

    /// A new node of a scheme or a declaration.
    pub fn generic(&self, shape: Shape) -> Type {
        self.make_at(GENERIC, shape)
    }

    pub fn var(&self) -> Type {
        self.make(Shape::Var(None))
    }

    pub fn named_var(&self, name: Symbol) -> Type {
        self.make(Shape::Var(Some(name)))
    }

    pub fn arrow(&self, label: Label, parameter: Type, result: Type) -> Type {
        self.make(Shape::Arrow(Arrow { label, parameter, result, guessed: false }))
    }

    pub fn tuple(&self, parts: &[Type]) -> Type {
        self.make(Shape::Tuple(parts.into()))
    }

    pub fn constr(&self, path: Path, arguments: &[Type]) -> Type {
        let arguments =
            if arguments.is_empty() { self.no_arguments.clone() } else { arguments.into() };
        self.make(Shape::Constr(path, arguments))
    }

    /// Visits each node under `roots` once, parents first, and goes below it if `visit` says so.
    pub fn walk(&self, roots: &[Type], mut visit: impl FnMut(Type, &Shape) -> bool) {
        let mut seen = FxHashSet::default();
        for &root in roots {
            self.spread(root, |node| seen.insert(node.id) && visit(node.id, &node.shape));
        }
    }

    /// Visits `root`, and the children of each node for which `visit` says so, parents first. It
    /// is for `visit` to stop at a node that it has seen.
    fn spread(&self, root: Type, mut visit: impl FnMut(&graph::Node) -> bool) {
        let mut pending = self.spare_stack.take();
        pending.push(root);
        while let Some(ty) = pending.pop() {
            let node = self.node(ty);
            if visit(&node) {
                interrupt::poll();
                let first = pending.len();
                node.shape.for_each_child(|child| pending.push(child));
                pending[first..].reverse();
            }
        }
        self.spare_stack.set(pending);
    }

    /// The variables of `ty` from left to right, with those that stand for the rest of a row.
    pub fn variables(&self, ty: Type) -> Vec<Type> {
        let mut found = Vec::new();
        self.walk(&[ty], |node, shape| {
            if matches!(shape, Shape::Var(_)) {
                found.push(node);
            }
            true
        });
        found
    }

    /// The variables of `ty` that were not generalised.
    pub fn weak_variables(&self, ty: Type) -> Vec<Type> {
        let mut variables = self.variables(ty);
        variables.retain(|&variable| !self.is_generic(variable));
        variables
    }

    /// Whether the node `part` is reachable from `whole`, with abbreviations left as they are.
    pub fn contains(&self, whole: Type, part: Type) -> bool {
        let part = self.find(part);
        let mut found = false;
        self.walk(&[whole], |node, _| {
            found |= node == part;
            !found
        });
        found
    }
}
