//! Objects, classes and class types.

use super::{
    Argument, Attribute, Attributes, Binding, BindingConstraint, Expr, Label, LongName, Name,
    Parameter, Pattern, RecFlag, TypeEquation, TypeExpr, TypeParameter,
};
use crate::text::{Span, Spanned};

/// One member of a `class … and …` or a `class type … and …`.
#[derive(Clone, Debug)]
pub struct ClassDeclaration {
    pub name: Name,
    pub is_virtual: bool,
    pub parameters: Vec<TypeParameter>,
    pub definition: ClassDefinition,
    pub attributes: Attributes,
    /// From its `class` or `and`.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ClassDefinition {
    /// `class c x : t = e`, with the parameters and the constraint moved into the expression.
    Class(ClassExpr),
    /// `class c : t`, in a signature.
    Specification(ClassType),
    /// `class type c = t`
    ClassType(ClassType),
}

/// Its span leaves out the parentheses around it, except those of a constraint.
#[derive(Clone, Debug)]
pub struct ClassExpr {
    pub kind: ClassExprKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum ClassExprKind {
    Name(ClassName),
    Body(Box<ClassBody>),
    /// Each parameter takes a value.
    Function(Vec<Parameter>, Box<ClassExpr>),
    Apply(Box<ClassExpr>, Vec<Argument>),
    Let(RecFlag, Vec<Binding>, Box<ClassExpr>),
    Constraint(Box<ClassExpr>, Box<ClassType>),
    Open(super::Open<Spanned<LongName>>, Box<ClassExpr>),
}

/// `[t, u] M.c`
#[derive(Clone, Debug)]
pub struct ClassName {
    pub name: Spanned<LongName>,
    pub arguments: Vec<TypeExpr>,
}

/// `object (self) fields end`
#[derive(Clone, Debug)]
pub struct ClassBody {
    pub self_pattern: Option<Pattern>,
    pub fields: Vec<Field<ClassField>>,
}

/// A field of a class, or of a class type.
#[derive(Clone, Debug)]
pub struct Field<Kind> {
    pub kind: Kind,
    pub attributes: Attributes,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ClassField {
    /// `inherit! parent as ancestor`
    Inherit {
        overrides: bool,
        parent: ClassExpr,
        ancestor: Option<Name>,
    },
    Variable {
        name: Name,
        overrides: bool,
        is_mutable: bool,
        value: Expr,
    },
    /// In `method m x : t = e`, `x` and `t` belong to the body.
    Method {
        name: Name,
        overrides: bool,
        is_private: bool,
        annotation: Option<BindingConstraint>,
        body: Expr,
    },
    Initializer(Expr),
    /// A virtual method or variable, a constraint, or an attribute.
    Declaration(FieldSpecification),
}

/// What both a class and a class type can say.
#[derive(Clone, Debug)]
pub enum FieldSpecification {
    Variable { name: Name, is_mutable: bool, is_virtual: bool, type_expr: TypeExpr },
    Method { name: Name, is_private: bool, is_virtual: bool, type_expr: TypeExpr },
    Constraint(TypeEquation),
    Attribute(Attribute),
}

/// `t -> l:u -> body`
#[derive(Clone, Debug)]
pub struct ClassType {
    pub arrows: Vec<(Label, TypeExpr)>,
    pub body: ClassBodyType,
}

#[derive(Clone, Debug)]
pub struct ClassBodyType {
    pub kind: ClassBodyTypeKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum ClassBodyTypeKind {
    Name(ClassName),
    /// `object ('self) fields end`
    Fields(Option<TypeExpr>, Vec<Field<ClassTypeField>>),
    Open(super::Open<Spanned<LongName>>, Box<ClassBodyType>),
}

#[derive(Clone, Debug)]
pub enum ClassTypeField {
    Inherit(ClassBodyType),
    Declaration(FieldSpecification),
}

/// A part of `< … >`.
#[derive(Clone, Debug)]
pub enum ObjectField {
    Method(Name, TypeExpr),
    /// The methods of another object type.
    Inherit(TypeExpr),
}

impl ClassField {
    /// Whether its keyword has a `!`.
    pub fn overrides(&self) -> bool {
        match *self {
            ClassField::Inherit { overrides, .. }
            | ClassField::Variable { overrides, .. }
            | ClassField::Method { overrides, .. } => overrides,
            ClassField::Initializer(_) | ClassField::Declaration(_) => false,
        }
    }
}

impl ObjectField {
    pub fn type_expr(&self) -> &TypeExpr {
        let (ObjectField::Method(_, type_expr) | ObjectField::Inherit(type_expr)) = self;
        type_expr
    }
}
