//! What can be wrong with an object or a class.

use std::rc::Rc;

use crate::syntax::ast::LongName;
use crate::text::Symbol;
use crate::types::{Clash, ClassDecl, ClassType, Label, Namespace, Type};
use crate::typing::classes::ClassMismatch;

pub enum ObjectError {
    // In a type as written.
    MethodConflict {
        name: Symbol,
        found: Type,
        earlier: Type,
    },
    NotAnObjectType(Type),
    InheritsOpenType,

    // In an expression.
    NotAnObject(Type),
    NoMethod {
        ty: Type,
        name: Symbol,
    },
    /// `self` or an ancestor lacks the method, and has these.
    NoOwnMethod(Symbol, Vec<Symbol>),
    VirtualClass(LongName),
    Inaccessible(Inaccessible, Symbol),
    LoneAncestor,
    NotMutable(Symbol),
    NoVariable(Symbol, Vec<Symbol>),
    OverriddenTwice(Symbol),
    CopyOutsideMethod,

    // In the body of a class or a class type.
    SelfPattern(Type),
    MemberType(MemberSort, Symbol, Clash),
    /// The type of `self` is closed without this method.
    UnexpectedMethod(Type, Symbol),
    ParentSelf(Clash),
    Mutability {
        was_mutable: bool,
    },
    Repeated(MemberSort, Symbol),
    /// A `!` with nothing to override.
    NothingToOverride(Option<(MemberSort, Symbol)>),
    Constraint(Clash),
    Virtual {
        sort: ClassSort,
        methods: Vec<Symbol>,
        variables: Vec<Symbol>,
    },
    Undeclared(ClassSort, Vec<Symbol>),
    CannotClose(Type),
    /// A running program could not tell these two methods apart.
    SameHash([Symbol; 2]),

    // In a class expression.
    Unfinished(Namespace, LongName),
    Arity {
        name: LongName,
        expected: usize,
        provided: usize,
    },
    TypeArgument(Clash),
    NotAStructure(ClassType),
    NotAFunction,
    ArgumentLabel(Label),
    NotIncluded(Vec<ClassMismatch>),

    // In a definition as a whole.
    Conjunction {
        name: Symbol,
        class: Rc<ClassDecl>,
        clash: Clash,
    },
    Irregular {
        name: Symbol,
        form: TypeForm,
        used: Vec<Type>,
        declared: Vec<Type>,
    },
    Abbreviation {
        name: Type,
        defined: Type,
        used: Type,
    },
    Constructor(Symbol, Clash),
    Weak {
        name: Symbol,
        class: Rc<ClassDecl>,
        variables: Vec<Type>,
    },
    UnboundVariable {
        name: Symbol,
        class: Rc<ClassDecl>,
        method: Symbol,
        variable: Type,
    },
    SelfCoercion(Type),
    Recursive,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MemberSort {
    Method,
    Variable,
}

/// `c` or `#c`.
#[derive(Clone, Copy)]
pub enum TypeForm {
    Closed,
    Open,
}

/// What has a body of methods and variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ClassSort {
    Object,
    Class,
    ClassType,
}

/// What the definition of an instance variable, or the arguments of a parent, can't use.
#[derive(Clone, Copy)]
pub enum Inaccessible {
    SelfObject,
    Variable,
    Ancestor,
}
