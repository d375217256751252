//! The types of objects, as rows (Rémy and Vouillon, *Objective ML*, 1998).
//!
//! `< m : int; .. >` is a list of methods and a *row variable*, written `..`, which stands for the
//! others. When unification finds more methods, it binds that variable to another row, so an object
//! type is a chain of rows that [`Types::object`] reads as one.
//!
//! A method's type is always a `Poly`, if only of no variables. That keeps a type variable from
//! ever being bound to a polymorphic type: `< m : 'a >` does not unify with `< m : 'b. 'b -> 'b >`.

use std::cell::Cell;
use std::rc::Rc;

use super::{GENERIC, Path, Shape, Type, Types};
use crate::text::Symbol;

/// A private method that the type of `self` has while its class is checked. No closed type can
/// lack it, and its type is as young as the class, so `self` can neither be closed nor escape.
pub const SELF_MARK: &str = "*self*";

#[derive(Clone, Debug)]
pub struct Object {
    /// Sorted by name.
    pub methods: Vec<Method>,
    /// The other methods, if there can be any: a variable, another row, a universal variable, or
    /// the private row type that this is.
    pub rest: Option<Type>,
    /// The class whose methods these are, for printing `#c`.
    pub name: Option<(Path, Rc<[Type]>)>,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub name: Symbol,
    pub ty: Type,
    /// Set for a method of `self` that was declared private. All copies of the row share it.
    pub privacy: Option<Rc<Cell<Privacy>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Privacy {
    /// Undecided, while its class is being checked.
    Private,
    /// It met a public method of its name.
    Public,
    /// It stayed private, and is no longer a part of the type.
    Hidden,
}

/// The methods of two object types, side by side.
pub(super) struct Aligned<'o> {
    pub shared: Vec<(&'o Method, &'o Method)>,
    pub only_found: Vec<Method>,
    pub only_expected: Vec<Method>,
}

impl Method {
    pub fn public(name: Symbol, ty: Type) -> Method {
        Method { name, ty, privacy: None }
    }

    pub fn private(name: Symbol, ty: Type) -> Method {
        Method { name, ty, privacy: Some(Rc::new(Cell::new(Privacy::Private))) }
    }

    pub fn privacy(&self) -> Privacy {
        self.privacy.as_ref().map_or(Privacy::Public, |privacy| privacy.get())
    }

    /// Settles the privacy of a method that is still private.
    pub fn settle(&self, outcome: Privacy) {
        if let Some(privacy) = self.privacy.as_ref().filter(|it| it.get() == Privacy::Private) {
            privacy.set(outcome);
        }
    }
}

impl Object {
    pub fn new(mut methods: Vec<Method>, rest: Option<Type>) -> Object {
        methods.sort_by_key(|method| method.name);
        Object { methods, rest, name: None }
    }

    pub fn method(&self, name: Symbol) -> Option<&Method> {
        let index = self.methods.binary_search_by_key(&name, |method| method.name).ok()?;
        Some(&self.methods[index])
    }

    pub fn public_methods(&self) -> impl Iterator<Item = &Method> {
        self.methods.iter().filter(|method| method.privacy() == Privacy::Public)
    }

    fn remaining_methods(&self) -> impl Iterator<Item = &Method> {
        self.methods.iter().filter(|method| method.privacy() != Privacy::Hidden)
    }

    pub(super) fn for_each_child(&self, visit: impl FnMut(Type)) {
        let named = self.name.iter().flat_map(|(_, arguments)| arguments.iter().copied());
        self.remaining_methods().map(|it| it.ty).chain(self.rest).chain(named).for_each(visit);
    }

    pub(super) fn map(&self, mut change: impl FnMut(Type) -> Type) -> Object {
        let methods = self.remaining_methods().map(|it| Method { ty: change(it.ty), ..it.clone() });
        let (methods, rest) = (methods.collect(), self.rest.map(&mut change));
        let name = self.name.as_ref();
        let name = name.map(|(path, all)| (*path, all.iter().copied().map(change).collect()));
        Object { methods, rest, name }
    }

    pub(super) fn align<'o>(&'o self, expected: &'o Object) -> Aligned<'o> {
        let only = |of: &Object, other: &Object| {
            of.methods.iter().filter(|it| other.method(it.name).is_none()).cloned().collect()
        };
        let shared = self.methods.iter().filter_map(|it| Some((it, expected.method(it.name)?)));
        Aligned {
            shared: shared.collect(),
            only_found: only(self, expected),
            only_expected: only(expected, self),
        }
    }
}

impl From<Object> for Shape {
    fn from(object: Object) -> Shape {
        Shape::Object(Rc::new(object))
    }
}

impl Types {
    /// All the methods of `ty`, if it is an object type or abbreviates one.
    pub fn object(&self, ty: Type) -> Option<Object> {
        match self.head(ty) {
            Shape::Object(first) => Some(self.flatten(&first)),
            _ => None,
        }
    }

    /// The chain of rows that starts with `first`, as one row without hidden methods. It keeps its
    /// name only if it has gained no method.
    pub fn flatten(&self, first: &Object) -> Object {
        let mut whole = self.follow_rows(first);
        // A private row may have been given a definition, by `with type` or a functor's argument.
        while let Some(rest) = whole.rest
            && let Shape::Constr(path, _) = self.shape(rest)
            && let Shape::Object(defined) = self.head(rest)
            && let defined = self.follow_rows(&defined)
            && defined.rest.and_then(|it| self.row_path(it)) != Some(self.normalize_member(path))
        {
            let more = defined.methods.into_iter().filter(|it| whole.method(it.name).is_none());
            whole = Object::new(whole.methods.iter().cloned().chain(more).collect(), defined.rest);
        }
        whole
    }

    /// What stands for the other methods of `shape`, if it is an object type that may have more.
    pub fn object_rest(&self, shape: &Shape) -> Option<Type> {
        let Shape::Object(object) = shape else { return None };
        let mut rest = object.rest?;
        while let Shape::Object(next) = self.shape(rest) {
            rest = next.rest?;
        }
        Some(self.find(rest))
    }

    /// The variable for the rest of `shape`, if it is a variant or an object type that can change.
    pub fn row_variable(&self, shape: &Shape) -> Option<Type> {
        let rest = match shape {
            Shape::Variant(row) if !row.is_static() => Some(self.find(row.rest)),
            _ => self.object_rest(shape),
        };
        rest.filter(|&rest| self.is_var(rest))
    }

    /// Has the object type `ty` printed as `#c`, for as long as it gains no method.
    pub fn name_object(&self, ty: Type, class: Path, arguments: &[Type]) {
        if let Shape::Object(object) = self.shape(ty) {
            let name = Some((class, arguments.into()));
            self.set_shape(ty, Object { name, ..self.flatten(&object) }.into());
        }
    }

    pub fn unname_object(&self, ty: Type) {
        if let Shape::Object(object) = self.shape(ty) {
            self.set_shape(ty, Object { name: None, ..(*object).clone() }.into());
        }
    }

    /// `ty` as the type of a method: under a quantifier, if only an empty one.
    pub fn as_method(&self, ty: Type) -> Type {
        match self.shape(ty) {
            Shape::Poly(..) => ty,
            _ => self.make(Shape::Poly(ty, self.no_arguments.clone())),
        }
    }

    /// `ty` without a `Poly` that quantifies nothing.
    pub fn without_empty_quantifier(&self, ty: Type) -> Type {
        match self.shape(ty) {
            Shape::Poly(body, bound) if bound.is_empty() => body,
            _ => ty,
        }
    }

    /// `< method; .. >`
    pub fn object_with(&self, method: Method) -> Type {
        self.make(Object::new(vec![method], Some(self.var())).into())
    }

    /// Decides that the object type `ty` has no more methods, if it is free to.
    pub fn close_object(&self, ty: Type) {
        if let Some(rest) = self.object(ty).and_then(|it| it.rest).filter(|&it| self.is_var(it)) {
            self.link(
                rest,
                self.make_at(self.level_of(rest), Object::new(Vec::new(), None).into()),
            );
        }
    }

    /// The abstract type that the rest of a row is.
    pub(super) fn row_path(&self, rest: Type) -> Option<Path> {
        match self.shape(rest) {
            Shape::Constr(path, _) => Some(self.normalize_member(path)),
            _ => None,
        }
    }

    /// What a row variable is bound to, for it to stand for `methods` and then `rest`. It takes the
    /// level of that variable.
    pub(super) fn row_extension(&self, methods: Vec<Method>, rest: Option<Type>) -> Type {
        match rest {
            Some(rest) if methods.is_empty() => rest,
            _ => self.make_at(GENERIC, Object::new(methods, rest).into()),
        }
    }

    fn follow_rows(&self, first: &Object) -> Object {
        let mut methods: Vec<Method> = first.remaining_methods().cloned().collect();
        let (mut rest, mut name) = (first.rest, first.name.clone());
        while let Some(Shape::Object(next)) = rest.map(|rest| self.shape(rest)) {
            name = name.filter(|_| next.remaining_methods().next().is_none());
            methods.extend(next.remaining_methods().cloned());
            rest = next.rest;
        }
        Object { name, ..Object::new(methods, rest.map(|rest| self.find(rest))) }
    }
}
