//! Proving a value's type where the checker can't see.
//!
//! An installed printer is applied to values that no phrase passes to it, and `#trace` looks at
//! the arguments of calls that were checked against other names. Nothing is known of a value at
//! run time, so each must first prove from types alone that the value is what it will be taken for.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::control::descend;
use crate::types::{Arrow, Ident, Path, Shape, Type, TypeDecl, TypeKind, Types};

/// Whether `ty` is an instance of the scheme `general`, as both stand. A weak variable is one
/// unknown type, and so it matches only itself.
pub fn is_instance(types: &Types, ty: Type, general: Type) -> bool {
    if types.probe(|| types.more_general(general, ty)).is_err() {
        return false;
    }
    let mut unknowns = Vec::new();
    types.walk(&[ty, general], |node, shape| {
        unknowns.extend(shape.is_variable().then_some(node));
        true
    });
    // Only a copy of the scheme is instantiated, so no node that exists now should be bound.
    types.probe(|| {
        types.more_general(general, ty).is_ok()
            && unknowns.iter().all(|&unknown| types.find(unknown) == unknown)
    })
}

/// Finds how much of a name's type holds at every call of the closure that it names.
///
/// After `let id x = x` and `let h : int -> int = id`, both names are one closure, which may be
/// given a string. What holds for all its calls is the type that its `fun` was checked at. But that
/// type is in the terms of the place where the `fun` stands, perhaps behind a signature, so the
/// name's type is kept wherever it says no more than that one.
pub struct SharedType<'a> {
    types: &'a Types,
    /// Whether a module exists once, so that its abstract types have one meaning. The parameter of
    /// a functor has many.
    is_made_once: &'a dyn Fn(Ident) -> bool,
    done: FxHashMap<(Type, Type), Type>,
    /// What each variable of the name's type was first found to stand for.
    meanings: FxHashMap<Type, Type>,
    is_whole: bool,
}

pub enum Shared {
    /// The name's type holds at every call.
    Whole,
    /// The name's type, with a new variable for each part that may differ from call to call.
    Part(Type),
}

impl<'a> SharedType<'a> {
    /// `named` is the name's type, and `own` that of the `fun`, if the closure was made by one.
    pub fn find(
        types: &'a Types,
        is_made_once: &'a dyn Fn(Ident) -> bool,
        named: Type,
        own: Option<Type>,
    ) -> Shared {
        let (done, meanings) = Default::default();
        let mut this = SharedType { types, is_made_once, done, meanings, is_whole: true };
        let shared = match own {
            Some(own) => this.common(named, own),
            None => this.unknown(),
        };
        if this.is_whole { Shared::Whole } else { Shared::Part(shared) }
    }

    fn common(&mut self, named: Type, own: Type) -> Type {
        let types = self.types;
        let key = (types.find(named), types.find(own));
        if let Some(&done) = self.done.get(&key) {
            return done;
        }
        // The result exists before its parts do, as one of them may lead back to it.
        let result = types.generic(Shape::Var(None));
        self.done.insert(key, result);
        let found = descend(|| self.common_heads(named, own));
        types.link(result, found);
        result
    }

    fn common_heads(&mut self, named: Type, own: Type) -> Type {
        let types = self.types;
        let (head, own) = (types.expand_head(named), types.expand_head(own));
        let shape = match (types.shape(head), types.shape(own)) {
            (Shape::Var(_), _) if types.is_generic(head) => {
                let meaning = *self.meanings.entry(types.find(head)).or_insert(own);
                return if types.equal(meaning, own) { named } else { self.unknown() };
            }
            (Shape::Arrow(arrow), Shape::Arrow(other)) => Shape::Arrow(Arrow {
                parameter: self.common(arrow.parameter, other.parameter),
                result: self.common(arrow.result, other.result),
                ..arrow
            }),
            _ if self.has_one_meaning(own) => return named,
            (Shape::Tuple(parts), Shape::Tuple(others)) => {
                Shape::Tuple(self.all_common(&parts, &others).into())
            }
            (Shape::Constr(path, parts), Shape::Constr(other, others))
                if self.is_same_declaration(path, other) =>
            {
                Shape::Constr(path, self.all_common(&parts, &others).into())
            }
            _ if types.equal(named, own) && self.declarations_are_closed(own) => return named,
            _ => return self.unknown(),
        };
        types.generic(shape)
    }

    fn all_common(&mut self, named: &[Type], own: &[Type]) -> Vec<Type> {
        named.iter().zip(own).map(|(&named, &own)| self.common(named, own)).collect()
    }

    fn unknown(&mut self) -> Type {
        self.is_whole = false;
        self.types.generic(Shape::Var(None))
    }

    /// Whether `ty` has no instance but itself, and no subtype that is laid out differently.
    fn has_one_meaning(&self, ty: Type) -> bool {
        let mut is_plain = true;
        self.types.walk(&[ty], |node, _| {
            is_plain &= matches!(
                self.types.head(node),
                Shape::Arrow(_) | Shape::Tuple(_) | Shape::Constr(..)
            );
            is_plain
        });
        is_plain && self.declarations_are_closed(ty)
    }

    /// A type has one path inside its module and another outside.
    fn is_same_declaration(&self, path: Path, own: Path) -> bool {
        let place = |path| {
            let declaration = self.types.declaration(path)?;
            (!is_abstract(&declaration)).then_some(declaration.span)
        };
        (path == own || place(path).is_some_and(|span| Some(span) == place(own)))
            && self.declarations_are_closed(self.types.constr(own, &[]))
    }

    /// Whether no declaration that `ty` leads to mentions an abstract type with many meanings.
    fn declarations_are_closed(&self, ty: Type) -> bool {
        let (mut pending, mut seen, mut is_closed) = (vec![ty], FxHashSet::default(), true);
        while is_closed && !pending.is_empty() {
            self.types.walk(&std::mem::take(&mut pending), |_, shape| {
                if let &Shape::Constr(path, _) = shape
                    && path.builtin().is_none()
                    && seen.insert(path)
                {
                    match self.types.declaration(path).filter(|it| !is_abstract(it)) {
                        Some(declaration) => pending.extend(declaration.types()),
                        None => is_closed &= !path.mentions(&|it| !(self.is_made_once)(it)),
                    }
                }
                is_closed
            });
        }
        is_closed
    }
}

fn is_abstract(declaration: &TypeDecl) -> bool {
    matches!(declaration.kind, TypeKind::Abstract) && declaration.manifest.is_none()
}
