//! The typed tree of objects and classes.
//!
//! Where a method or an instance variable lies is known only when its class is made, since a parent
//! may come from a functor's argument. So each has a *slot*: an identifier that stands for its place.

use super::{Binding, Expr, RecFlag};
use crate::text::Symbol;
use crate::types::{Ident, Path};

#[derive(Debug)]
pub enum ObjectExpr {
    /// `e#m`
    Send(Expr, Symbol),
    /// `self#m`, which may be private.
    SendToSelf(Member),
    /// `super#m`. The slot stands for the parent's code.
    SendToAncestor(Member),
    Get(Member),
    Set(Member, Expr),
    /// `{< x = e >}`, with the slot of each variable.
    CopySelf(Ident, Vec<(Ident, Expr)>),
    /// `new c`. If the class takes arguments, this is only a function.
    New {
        class: Path,
        takes_arguments: bool,
    },
    /// `object … end`. It `has_state` if it has a mutable variable, or inherits.
    Literal {
        public: Vec<Symbol>,
        has_state: bool,
        body: ClassBody,
    },
    /// Only at the core of a class expression, under its functions, applications and `let`s.
    Class(ClassCore),
}

/// A method or an instance variable of `self`.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub object: Ident,
    pub slot: Ident,
}

#[derive(Debug)]
pub enum ClassCore {
    Named(Path),
    Body(ClassBody),
    /// A class expression whose other methods and variables are its own, whatever their names.
    Narrowed {
        methods: Vec<Symbol>,
        variables: Vec<Symbol>,
        class: Expr,
    },
}

#[derive(Debug)]
pub struct ClassBody {
    /// `self`, which each method and initializer takes as its first parameter.
    pub object: Ident,
    /// The slots of all its methods and variables, inherited or not. They bear their names.
    pub methods: Vec<Ident>,
    pub variables: Vec<Ident>,
    pub fields: Vec<ClassField>,
}

#[derive(Debug)]
pub enum ClassField {
    /// With a slot for each of the parent's methods that is called through an ancestor's name.
    Inherit(Expr, Vec<Ident>),
    Variable(Ident, Expr),
    Method(Ident, Expr),
    Initializer(Expr),
}

#[derive(Debug)]
pub struct Class {
    pub ident: Ident,
    /// The `let`s that it starts with, which run once for all its objects.
    pub shared: Vec<(RecFlag, Vec<Binding>)>,
    /// A virtual class has no objects of its own, and so needs no list of public methods.
    pub public: Option<Vec<Symbol>>,
    /// The first parameter of `constructor`: an object of a subclass to fill in, or else `()`.
    pub existing: Ident,
    pub constructor: Expr,
}

impl ObjectExpr {
    /// The outermost expressions inside it.
    pub fn children(&self) -> Vec<&Expr> {
        match self {
            ObjectExpr::SendToSelf(_)
            | ObjectExpr::SendToAncestor(_)
            | ObjectExpr::Get(_)
            | ObjectExpr::New { .. }
            | ObjectExpr::Class(ClassCore::Named(_)) => Vec::new(),
            ObjectExpr::Send(only, _)
            | ObjectExpr::Set(_, only)
            | ObjectExpr::Class(ClassCore::Narrowed { class: only, .. }) => vec![only],
            ObjectExpr::CopySelf(_, fields) => fields.iter().map(|(_, value)| value).collect(),
            ObjectExpr::Literal { body, .. } | ObjectExpr::Class(ClassCore::Body(body)) => {
                body.fields.iter().map(ClassField::expr).collect()
            }
        }
    }

    /// The class that it names.
    pub fn class(&self) -> Option<Path> {
        match *self {
            ObjectExpr::New { class: path, .. } | ObjectExpr::Class(ClassCore::Named(path)) => {
                Some(path)
            }
            _ => None,
        }
    }
}

impl ClassField {
    pub fn expr(&self) -> &Expr {
        match self {
            ClassField::Inherit(expr, _)
            | ClassField::Variable(_, expr)
            | ClassField::Method(_, expr)
            | ClassField::Initializer(expr) => expr,
        }
    }
}

impl From<ObjectExpr> for super::ExprKind {
    fn from(object: ObjectExpr) -> super::ExprKind {
        super::ExprKind::Object(Box::new(object))
    }
}
