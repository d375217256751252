//! The types of all the systems.
//!
//! Types are interned, so that equal types are one node. They compare in constant time, and a type
//! that doubles at each `let` stays as small as the program that made it.

mod print;
mod quantifiers;

use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::control::descend;
use crate::text::Symbol;

#[derive(Clone, Copy)]
pub struct Type(&'static Node);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    /// `Int`, `Bool`, `Unit`, `Exn`, or a name that the user made up.
    Base(Symbol),
    Top,
    /// The type of what never returns.
    Bottom,
    Arrow(Type, Type),
    /// In the order written.
    Record(Vec<(Symbol, Type)>),
    Ref(Type),
    /// Numbered afresh in each phrase: 0 is `'a`.
    Variable(u32),
    /// A variable that carries its name, as its text writes it: `'a`, `b'`, `u1`, `t(0)` or `?0`.
    Letter(Symbol),
    Tuple(Vec<Type>),
    /// `int list`, `(int, string) result`
    Named(Symbol, Vec<Type>),
    /// `list int`, as `pretype` writes it.
    Prefixed(Symbol, Type),
    /// `forall a. body`, in `system_f`. The variable is a letter.
    Forall {
        variable: Type,
        body: Type,
    },
    /// This and the next two are only found in the results of inference.
    Union(Vec<Type>),
    Intersection(Vec<Type>),
    /// `body as 'a`. The variable stands for the body everywhere in the enclosing type.
    Recursive {
        variable: Type,
        body: Type,
    },
}

/// The base types that have values of their own.
pub const BUILT_IN: [&str; 4] = ["Int", "Bool", "Unit", "Exn"];

struct Node {
    shape: Shape,
    /// Its number of nodes as a tree, or `usize::MAX` if there are more.
    size: usize,
}

static INTERNED: LazyLock<Mutex<FxHashMap<&'static Shape, Type>>> = LazyLock::new(Mutex::default);

impl Type {
    pub fn new(shape: Shape) -> Type {
        let mut interned = INTERNED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&known) = interned.get(&shape) {
            return known;
        }
        let size = shape.parts().iter().fold(1, |sum, part| part.0.size.saturating_add(sum));
        let node: &'static Node = Box::leak(Box::new(Node { shape, size }));
        interned.insert(&node.shape, Type(node));
        Type(node)
    }

    pub fn base(name: &str) -> Type {
        Type::new(Shape::Base(Symbol::new(name)))
    }

    pub fn int() -> Type {
        Type::base("Int")
    }

    pub fn bool() -> Type {
        Type::base("Bool")
    }

    pub fn arrow(argument: Type, result: Type) -> Type {
        Type::new(Shape::Arrow(argument, result))
    }

    pub fn shape(self) -> &'static Shape {
        &self.0.shape
    }

    pub fn letter(name: &str) -> Type {
        Type::new(Shape::Letter(Symbol::new(name)))
    }

    /// A tuple of two or more, or else the one part.
    pub fn tuple(parts: Vec<Type>) -> Type {
        if let [only] = parts[..] { only } else { Type::new(Shape::Tuple(parts)) }
    }

    /// Its number of nodes as a tree.
    pub fn size(self) -> usize {
        self.0.size
    }

    pub fn is_variable(self) -> bool {
        matches!(self.shape(), Shape::Variable(_) | Shape::Letter(_))
    }

    /// The parts of the two, side by side, if they are built with the same constructor.
    pub fn zip(self, other: Type) -> Option<Vec<(Type, Type)>> {
        let constructor = |ty: Type| ty.shape().map(|_| self);
        let pairs = || self.shape().parts().into_iter().zip(other.shape().parts()).collect();
        (constructor(self) == constructor(other)).then(pairs)
    }

    /// Puts types for variables, all at once. It knows nothing of `forall`.
    pub fn replace(self, replacements: impl IntoIterator<Item = (Type, Type)>) -> Type {
        self.rewrite(&mut replacements.into_iter().collect(), &|shape| shape)
    }

    /// Its number, if it is a numbered variable.
    pub fn variable(self) -> Option<u32> {
        if let Shape::Variable(number) = self.shape() { Some(*number) } else { None }
    }

    /// For sorting types into a key. It differs from run to run, so nothing printed may depend on it.
    pub fn address(self) -> usize {
        std::ptr::from_ref(self.0).addr()
    }

    /// Each distinct node of `roots` once, in reading order.
    pub fn nodes(roots: impl IntoIterator<Item = Type>) -> Vec<Type> {
        let mut waiting: Vec<Type> = roots.into_iter().collect();
        waiting.reverse();
        let (mut seen, mut nodes) = (FxHashSet::default(), Vec::new());
        while let Some(node) = waiting.pop() {
            if seen.insert(node) {
                nodes.push(node);
                waiting.extend(node.shape().parts().into_iter().rev());
            }
        }
        nodes
    }

    /// The variables of `roots`, in reading order.
    pub fn variables(roots: impl IntoIterator<Item = Type>) -> Vec<Type> {
        Type::nodes(roots).into_iter().filter(|node| node.is_variable()).collect()
    }

    /// The same type with its variables named `'a`, `'b`, … in reading order.
    pub fn renumbered(self) -> Type {
        let numbers = (0..).map(|number| Type::new(Shape::Variable(number)));
        self.replace(Type::variables([self]).into_iter().zip(numbers))
    }

    /// The same type with the fields of every record in alphabetical order.
    pub fn canonical(self) -> Type {
        self.rewrite(&mut FxHashMap::default(), &|mut shape| {
            if let Shape::Record(fields) = &mut shape {
                fields.sort_by_key(|&(label, _)| label);
            }
            shape
        })
    }

    /// Rebuilds each node that `done` has no answer for, from the leaves up.
    pub fn rewrite(
        self,
        done: &mut FxHashMap<Type, Type>,
        change: &impl Fn(Shape) -> Shape,
    ) -> Type {
        if let Some(&known) = done.get(&self) {
            return known;
        }
        let shape = descend(|| self.shape().map(|part| part.rewrite(done, change)));
        *done.entry(self).or_insert(Type::new(change(shape)))
    }
}

impl Shape {
    pub fn parts(&self) -> Vec<Type> {
        let mut parts = Vec::new();
        self.map(|part| {
            parts.push(part);
            part
        });
        parts
    }

    /// Changes each part, in reading order.
    pub fn map(&self, mut change: impl FnMut(Type) -> Type) -> Shape {
        match self {
            Shape::Base(_) | Shape::Top | Shape::Bottom | Shape::Variable(_) | Shape::Letter(_) => {
                self.clone()
            }
            Shape::Tuple(parts) => Shape::Tuple(parts.iter().copied().map(change).collect()),
            Shape::Named(name, arguments) => {
                Shape::Named(*name, arguments.iter().copied().map(change).collect())
            }
            Shape::Prefixed(name, argument) => Shape::Prefixed(*name, change(*argument)),
            Shape::Forall { variable, body } => {
                Shape::Forall { variable: change(*variable), body: change(*body) }
            }
            Shape::Arrow(argument, result) => Shape::Arrow(change(*argument), change(*result)),
            Shape::Record(fields) => {
                Shape::Record(fields.iter().map(|&(label, field)| (label, change(field))).collect())
            }
            Shape::Ref(contents) => Shape::Ref(change(*contents)),
            Shape::Union(parts) => Shape::Union(parts.iter().copied().map(change).collect()),
            Shape::Intersection(parts) => {
                Shape::Intersection(parts.iter().copied().map(change).collect())
            }
            Shape::Recursive { variable, body } => {
                Shape::Recursive { body: change(*body), variable: change(*variable) }
            }
        }
    }
}

/// The type of the field called `label`.
pub fn field(fields: &[(Symbol, Type)], label: Symbol) -> Option<Type> {
    fields.iter().find(|(name, _)| *name == label).map(|&(_, field)| field)
}

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

/// `forall variables. body \ constraints`
#[derive(Clone)]
pub struct Scheme {
    pub variables: Vec<Type>,
    pub body: Type,
    /// What each use asks of the variables of enclosing functions: left `<:` right.
    pub constraints: Vec<(Type, Type)>,
}

impl Scheme {
    pub fn monomorphic(body: Type) -> Scheme {
        Scheme { variables: Vec::new(), body, constraints: Vec::new() }
    }

    /// The variables of the body that are not quantified.
    pub fn free_variables(&self) -> Vec<Type> {
        let quantified: FxHashSet<Type> = self.variables.iter().copied().collect();
        let mut variables = Type::variables([self.body]);
        variables.retain(|variable| !quantified.contains(variable));
        variables
    }

    /// Quantifies over every variable.
    pub fn closed(body: Type) -> Scheme {
        Scheme { variables: Type::variables([body]), ..Scheme::monomorphic(body) }
    }
}
