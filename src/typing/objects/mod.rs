//! What the checker knows while it is inside an object: which names are `self`, an instance
//! variable or an ancestor. The rules that use this are in `expression/objects.rs`, and the
//! bodies of objects are checked with those of [`classes`](super::classes).

mod error;
mod report;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use error::{ClassSort, Inaccessible, MemberSort, ObjectError, TypeForm};

use super::tree::Reference;
use super::{Checker, Env};
use crate::text::{Span, Symbol};
use crate::types::{ClassType, Ident, Path, Type};

/// The name under which a method's environment has `self`, whatever the program calls it.
pub(super) const SELF: &str = "*self*";

#[derive(Default)]
pub(super) struct Objects {
    /// These are bound as ordinary variables. Identifiers are unique, so this needs no scopes.
    pub roles: FxHashMap<Ident, Role>,
    /// The members of each `class … and …` that is being checked.
    pub unfinished: FxHashMap<Path, Unfinished>,
}

#[derive(Clone)]
pub(super) enum Role {
    SelfObject(Rc<Current>),
    /// The identifier is its slot.
    Variable {
        object: Ident,
        is_mutable: bool,
    },
    Ancestor(Rc<Ancestor>),
    /// One of those, where the object does not exist yet.
    Inaccessible(Inaccessible),
}

/// An object or a class whose body is being checked.
pub(super) struct Current {
    pub object: Ident,
    /// The class that it is the body of.
    pub class: Option<Path>,
    pub is_virtual: bool,
    pub ty: RefCell<ClassType>,
    pub methods: Slots,
    pub variables: Slots,
}

/// The `super` of `inherit c as super`.
pub(super) struct Ancestor {
    pub object: Ident,
    /// The parent's concrete methods.
    pub methods: BTreeMap<Symbol, Type>,
    pub called: Slots,
    pub is_used: Cell<bool>,
}

/// A slot for each name that has needed one.
#[derive(Default)]
pub(super) struct Slots(RefCell<BTreeMap<Symbol, Ident>>);

/// What the uses of a class have made of it, before its type is known.
pub(super) struct Unfinished {
    /// Every `#c` is this one type, with these parameters.
    pub open_type: Type,
    pub open_parameters: Vec<Type>,
    /// The first `(self :> c)`, which is taken on trust until then.
    pub self_coercion: Option<Span>,
}

impl Slots {
    pub fn of(&self, name: Symbol) -> Ident {
        *self.0.borrow_mut().entry(name).or_insert_with(|| Ident::new(name))
    }

    pub fn all(&self) -> Vec<Ident> {
        self.0.borrow().values().copied().collect()
    }
}

impl Checker<'_> {
    /// What `name` is to the object around it, if anything.
    pub(super) fn role_of(&self, env: &Env, name: Symbol) -> Option<(Ident, Role)> {
        let (Reference::Bound(ident), _) = env.value(self.types, name)? else { return None };
        Some((ident, self.objects.roles.get(&ident)?.clone()))
    }
}
