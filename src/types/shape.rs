//! What a node of the type graph can be.

use std::fmt;
use std::rc::Rc;

use super::{Object, Package, Path, Tags, Type};
use crate::text::Symbol;

#[derive(Clone, Debug)]
pub enum Shape {
    /// A type not yet known, with the name that an annotation gave it. At level
    /// [`GENERIC`](super::GENERIC) it is a quantified variable of a scheme.
    Var(Option<Symbol>),
    Arrow(Arrow),
    Tuple(Rc<[Type]>),
    /// A named type and its arguments: `int`, `'a list`, or an abbreviation.
    Constr(Path, Rc<[Type]>),
    /// A polymorphic variant.
    Variant(Rc<Row>),
    Object(Rc<Object>),
    /// A first-class module.
    Package(Rc<Package>),
    /// `'a 'b. body`: the body, and the `Universal` nodes that it binds.
    Poly(Type, Rc<[Type]>),
    /// A rigid variable, bound by a `Poly`.
    Universal(Option<Symbol>),
}

#[derive(Clone, Copy, Debug)]
pub struct Arrow {
    pub label: Label,
    pub parameter: Type,
    pub result: Type,
    /// The arrow was inferred from a call of an unknown function, so its labels do not commute.
    pub guessed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    None,
    Named(Symbol),
    /// The parameter's type is an `option`.
    Optional(Symbol),
}

/// The tags of a polymorphic variant.
///
/// A row that can still change is a type variable with a constraint attached, as in Garrigue's
/// *Simple Type Inference for Structural Polymorphism* (2002). Like any variable it is one node,
/// which is copied only when it is generic.
#[derive(Clone, Debug)]
pub struct Row {
    pub tags: Tags,
    /// No other tag can be added: `[< … ]` or `[ … ]`.
    pub closed: bool,
    /// Who may change the row. A `Var`: anyone, unless `rigid`. A `Universal`: nobody. A `Constr`,
    /// never expanded, names the private row type that this is. Meaningless if the row is static.
    pub rest: Type,
    pub rigid: bool,
    /// The abbreviation whose tags these are, for printing `[< t ]`.
    pub name: Option<(Path, Rc<[Type]>)>,
}

#[derive(Clone, Debug)]
pub enum Presence {
    /// The tag is there, with this argument.
    Present(Option<Type>),
    /// The tag may turn out to be there. It must then have no argument if `constant`, and an
    /// argument of all the types in `arguments`. `matched` marks a tag of a match that is still
    /// being checked, whose argument types are unified rather than collected.
    Possible { constant: bool, arguments: Vec<Type>, matched: bool },
}

impl Shape {
    /// Whether the node stands for something still unknown: a variable, or a row that can change.
    pub fn is_variable(&self) -> bool {
        match self {
            Shape::Var(_) => true,
            Shape::Variant(row) => !row.is_static(),
            _ => false,
        }
    }

    pub fn is_leaf(&self) -> bool {
        match self {
            Shape::Var(_) | Shape::Universal(_) => true,
            Shape::Constr(_, arguments) => arguments.is_empty(),
            _ => false,
        }
    }

    pub fn children(&self) -> Vec<Type> {
        let mut children = Vec::new();
        self.for_each_child(|child| children.push(child));
        children
    }

    pub fn for_each_child(&self, mut visit: impl FnMut(Type)) {
        match self {
            Shape::Var(_) | Shape::Universal(_) => {}
            Shape::Arrow(arrow) => {
                visit(arrow.parameter);
                visit(arrow.result);
            }
            Shape::Tuple(parts) | Shape::Constr(_, parts) => parts.iter().copied().for_each(visit),
            Shape::Variant(row) => {
                let arguments = row.tags.iter().flat_map(|(_, presence)| presence.arguments());
                let named = row.name.iter().flat_map(|(_, arguments)| arguments.iter());
                arguments.chain(named).copied().for_each(&mut visit);
                if !row.is_static() {
                    visit(row.rest);
                }
            }
            Shape::Object(object) => object.for_each_child(visit),
            Shape::Package(package) => package.constraints.iter().for_each(|&(_, ty)| visit(ty)),
            Shape::Poly(body, bound) => {
                visit(*body);
                bound.iter().copied().for_each(visit);
            }
        }
    }

    /// The same shape over other children.
    pub fn map(&self, mut change: impl FnMut(Type) -> Type) -> Shape {
        fn all(parts: &Rc<[Type]>, change: impl FnMut(Type) -> Type) -> Rc<[Type]> {
            if parts.is_empty() {
                parts.clone()
            } else {
                parts.iter().copied().map(change).collect()
            }
        }
        match self {
            Shape::Var(_) | Shape::Universal(_) => self.clone(),
            Shape::Arrow(arrow) => {
                let (parameter, result) = (change(arrow.parameter), change(arrow.result));
                Shape::Arrow(Arrow { parameter, result, ..*arrow })
            }
            Shape::Tuple(parts) => Shape::Tuple(all(parts, change)),
            Shape::Constr(path, arguments) => Shape::Constr(*path, all(arguments, change)),
            Shape::Variant(row) => Shape::Variant(Rc::new(Row {
                tags: row.tags.map(&mut change),
                name: row.name.as_ref().map(|(path, parts)| (*path, all(parts, &mut change))),
                rest: if row.is_static() { row.rest } else { change(row.rest) },
                ..**row
            })),
            Shape::Object(object) => object.map(change).into(),
            Shape::Package(package) => Shape::Package(Rc::new(package.map(change))),
            Shape::Poly(body, bound) => Shape::Poly(change(*body), all(bound, change)),
        }
    }
}

impl Label {
    pub fn name(self) -> Option<Symbol> {
        match self {
            Label::None => None,
            Label::Named(name) | Label::Optional(name) => Some(name),
        }
    }

    pub fn is_optional(self) -> bool {
        matches!(self, Label::Optional(_))
    }
}

/// As at a call: `~x`, `?x`, or nothing.
impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Label::None => Ok(()),
            Label::Named(name) => write!(out, "~{name}"),
            Label::Optional(name) => write!(out, "?{name}"),
        }
    }
}

impl Row {
    /// A row that may gain other tags.
    pub fn open(tags: Tags, rest: Type) -> Row {
        Row { tags, closed: false, rest, rigid: false, name: None }
    }

    pub fn get(&self, tag: Symbol) -> Option<&Presence> {
        self.tags.get(tag)
    }

    /// Whether the row is exactly its tags, with nothing left to decide.
    pub fn is_static(&self) -> bool {
        self.closed && self.tags.are_all_present()
    }
}

impl Presence {
    pub fn is_present(&self) -> bool {
        matches!(self, Presence::Present(_))
    }

    pub fn is_matched(&self) -> bool {
        matches!(self, Presence::Possible { matched: true, .. })
    }

    pub fn is_constant(&self) -> bool {
        matches!(self, Presence::Present(None) | Presence::Possible { constant: true, .. })
    }

    pub fn arguments(&self) -> &[Type] {
        match self {
            Presence::Present(argument) => argument.as_slice(),
            Presence::Possible { arguments, .. } => arguments,
        }
    }

    /// The same tag, allowed but not required.
    pub fn as_possible(&self) -> Presence {
        let arguments = self.arguments().to_vec();
        Presence::Possible { constant: self.is_constant(), arguments, matched: false }
    }

    /// The same tag, as a case of a match that is still being checked.
    pub fn as_matched(&self) -> Presence {
        let arguments = self.arguments().to_vec();
        Presence::Possible { constant: self.is_constant(), arguments, matched: true }
    }

    pub fn map(&self, change: impl FnMut(Type) -> Type) -> Presence {
        match self {
            Presence::Present(argument) => Presence::Present(argument.map(change)),
            &Presence::Possible { constant, ref arguments, matched } => {
                let arguments = arguments.iter().copied().map(change).collect();
                Presence::Possible { constant, arguments, matched }
            }
        }
    }
}
