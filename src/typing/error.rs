//! What can be wrong with a program's types. [`report`](super::report) puts it into words.

use super::objects::ObjectError;
use super::pattern::Place;
use super::{Because, Env, coverage, declarations, modules};
use crate::generate;
use crate::notation::format::FormatError;
use crate::syntax::ast::{self, ExprKind, Literal, LongName, Number};
use crate::text::{Span, Symbol};
use crate::types::{
    Assumptions, Builtin, Clash, Label, Namespace, NotSubtype, Path, Presence, Type,
};

pub type Result<T, E = Box<Error>> = std::result::Result<T, E>;

/// It holds types, so it must be worded before the phrase is rolled back.
pub struct Error {
    pub span: Span,
    /// Where the error arose, which decides how types are named.
    pub env: Env,
    pub kind: ErrorKind,
    /// What the innermost case around the error assumed.
    pub assumptions: Option<Assumptions>,
}

pub enum ErrorKind {
    Lookup(LookupError),
    Annotation(AnnotationError),
    Expression(ExprError),
    Pattern(PatternError),
    Member(MemberError),
    Object(ObjectError),
    Format(FormatError),
    Coverage(coverage::Unrefuted),
    Declaration(declarations::Error),
    Module(modules::Error),
    Extension(ast::Attribute),
    Deriving(generate::Error),
}

pub enum LookupError {
    Unbound {
        namespace: Namespace,
        name: LongName,
        candidates: Vec<Symbol>,
        /// A module was wanted and there is a module type of this name, or the reverse.
        has_twin: bool,
        /// The `let` of a function of this name, which lacks `rec`.
        missing_rec: Option<Span>,
    },
    NoComponents {
        name: LongName,
        is_functor: bool,
    },
    /// A module of OCaml's library that mutop lacks, or an item of one: `Unix.socket`.
    Unsupported(Symbol),
    /// A module whose file has errors, which are reported apart.
    Broken(Symbol),
}

/// An error in a type as written.
pub enum AnnotationError {
    UnboundVariable { name: Symbol, candidates: Vec<Symbol> },
    Wildcard,
    ReservedVariable(Symbol),
    Arity { name: LongName, expected: usize, provided: usize },
    Argument(Clash),
    Alias(Clash),
    NotFullyDefined(Type),
    NotAVariant(Type),
    PresentWithConjunction(Symbol),
    PresentWithoutType(Symbol),
    SameHash([Symbol; 2]),
    TagConflict { tag: Symbol, found: Presence, earlier: Presence },
    NotUniversal { name: Symbol, ty: Type },
}

pub enum ExprError {
    Mismatch {
        subject: Subject,
        clash: Clash,
        because: Option<Because>,
    },
    Overflow(Builtin),
    Suffix(Number),
    /// What is applied has this type, which is no arrow.
    NotApplicable(Type),
    TooManyArguments {
        function: Subject,
        ty: Type,
        returns_unit: bool,
        previous: Span,
        extra: Span,
    },
    ArgumentLabel {
        label: Label,
        function: Type,
    },
    /// An unknown function is called with its labels in two orders.
    LabelOrder,
    NotAFunction {
        expected: Type,
        because: Option<Because>,
    },
    TooManyParameters {
        expected: Type,
        because: Option<Because>,
    },
    ParameterLabel {
        found: Label,
        wanted: Label,
        ty: Type,
        because: Option<Because>,
    },
    /// The type of a function of `arity` parameters is that many arrows only by an equation on `end`.
    ArityByEquation {
        arity: usize,
        ty: Type,
        end: Type,
    },
    RecursivePattern,
    RecursiveValue,
    /// Only one part of a block can be a tail call modulo the constructor.
    RivalTailCalls {
        calls: Vec<Span>,
        is_explicit: bool,
    },
    LessGeneral {
        what: Universal,
        found: Type,
        wanted: Type,
    },
    NotARecord(Type),
    NotMutable(LongName),
    /// A value of a private type is built, perhaps with this extension constructor.
    Private {
        ty: Type,
        extension: Option<Symbol>,
    },
    PrivateField {
        name: LongName,
        ty: Type,
    },
    InlineRecordEscapes,
    InlineRecordExpected,
    NoValueCase,
    MixedGuard,
    LoopIndex,
    /// In `[%extension_constructor C]`, there is no `C`, or it is of an ordinary variant.
    NoConstructorPayload,
    NotAnExtensionConstructor,
    NotAnInstanceVariable(Symbol),
    NotSubtype(NotSubtype),
    Coercion {
        target: Type,
        clash: Clash,
        /// The type that it started from leaves out some subtypes of the target.
        is_partial: bool,
    },
    Operator(OperatorPart, Clash),
}

/// How a message names the expression that has the wrong type.
pub enum Subject {
    Expression,
    Application,
    /// A construct, by the name that OCaml gives it.
    Keyword(&'static str),
    Value(LongName),
    Constant(Literal),
    Constructor(LongName),
    Tag(Symbol),
    /// A constructor or a tag with its argument.
    SomeConstructor,
    /// What is before the first dot, if it is short enough to quote, and the fields after it.
    Access(Box<Subject>, Vec<LongName>),
    /// `e#m`
    Send(Box<Subject>, Symbol),
}

/// What was declared to be polymorphic.
#[derive(Clone, Copy)]
pub enum Universal {
    Definition,
    Field,
    Method,
}

pub enum OperatorPart {
    Operator(Symbol),
    Bindings,
}

pub enum PatternError {
    Mismatch {
        clash: Clash,
        literal: Option<Literal>,
    },
    BoundTwice(Symbol),
    /// Only one side of a `|` binds `name`. The other binds `others`.
    OneSided {
        name: Symbol,
        others: Vec<Symbol>,
    },
    SidesDiffer(Symbol, Clash),
    Range,
    /// `effect p, k` other than as a whole case.
    Effect,
    /// The `k` of `effect p, k` is not a name.
    Continuation,
    Exception,
    NotAVariant(LongName),
    /// This constructor has existential types, which a pattern in this place has no scope for.
    Existentials(Place, Symbol),
    /// `C (type a) p`, where `p` has no annotation.
    UnannotatedExistentials,
    /// These names, in this annotation, leave out one of the constructor's existentials.
    UnboundExistentials(Vec<Symbol>, Type),
    /// The annotation gives `name` a `meaning` that is no new existential, or that `is_taken`.
    NotExistential {
        name: Symbol,
        meaning: Type,
        is_taken: bool,
    },
}

/// An error about a constructor or a field, in an expression or a pattern.
pub enum MemberError {
    Arity {
        name: LongName,
        expected: usize,
        provided: usize,
    },
    /// A constructor, or else a record, where the expected type is not of that kind.
    WrongKind {
        constructor: Option<Symbol>,
        expected: Type,
        site: Site,
    },
    NotInType {
        namespace: Namespace,
        name: Symbol,
        ty: Type,
        owner: Path,
        site: Site,
    },
    /// Each type is given as written, and as the type that it re-exports.
    OtherType {
        namespace: Namespace,
        name: LongName,
        owners: Vec<[Path; 2]>,
        wanted: [Path; 2],
    },
    Mixed(LongName, Clash),
    Repeated(Symbol),
    Missing(Vec<Symbol>),
}

#[derive(Clone, Copy)]
pub enum Site {
    Expression(Option<Because>),
    Pattern,
    /// After the dot of `e.f`.
    Access,
}

impl Subject {
    pub fn of(mut expr: &ast::Expr) -> Subject {
        let mut fields = Vec::new();
        while let ExprKind::Field(record, name) = &expr.kind {
            fields.push(name.value.clone());
            expr = record;
        }
        fields.reverse();
        let subject = match &expr.kind {
            ExprKind::Variable(name) => Subject::Value(name.value.clone()),
            ExprKind::Literal(literal) => Subject::Constant(literal.clone()),
            ExprKind::Construct(name, None) => Subject::Constructor(name.value.clone()),
            ExprKind::Variant(tag, None) => Subject::Tag(*tag),
            ExprKind::Construct(..) | ExprKind::Variant(..) | ExprKind::List(_) => {
                Subject::SomeConstructor
            }
            ExprKind::Send(object, name) => {
                Subject::Send(Box::new(crate::control::descend(|| Subject::of(object))), name.value)
            }
            ExprKind::Apply { .. } => Subject::Application,
            ExprKind::If { .. } => Subject::Keyword("if-then-else"),
            ExprKind::For { .. } => Subject::Keyword("for"),
            ExprKind::While { .. } => Subject::Keyword("while"),
            _ => Subject::Expression,
        };
        if fields.is_empty() { subject } else { Subject::Access(Box::new(subject), fields) }
    }
}

impl Error {
    /// The name of the module, if the error is that no module has it.
    pub fn unbound_module(&self) -> Option<Symbol> {
        match &self.kind {
            ErrorKind::Lookup(LookupError::Unbound {
                namespace: Namespace::Module, name, ..
            }) => name.as_simple(),
            _ => None,
        }
    }

    /// The two types that did not fit, if that is what went wrong in an expression or a pattern.
    pub fn clash(&self) -> Option<&Clash> {
        match &self.kind {
            ErrorKind::Expression(
                ExprError::Mismatch { clash, .. }
                | ExprError::Coercion { clash, .. }
                | ExprError::Operator(_, clash),
            )
            | ErrorKind::Pattern(
                PatternError::Mismatch { clash, .. } | PatternError::SidesDiffer(_, clash),
            )
            | ErrorKind::Member(MemberError::Mixed(_, clash)) => Some(clash),
            _ => None,
        }
    }

    pub fn new(span: Span, env: &Env, kind: impl Into<ErrorKind>) -> Box<Error> {
        Box::new(Error { span, env: env.clone(), kind: kind.into(), assumptions: None })
    }
}

macro_rules! error_kinds {
    ($($variant:ident($error:ty)),*) => {$(
        impl From<$error> for ErrorKind {
            fn from(error: $error) -> ErrorKind {
                ErrorKind::$variant(error)
            }
        }
    )*};
}

error_kinds!(
    Lookup(LookupError),
    Annotation(AnnotationError),
    Expression(ExprError),
    Pattern(PatternError),
    Member(MemberError),
    Object(ObjectError),
    Format(FormatError),
    Coverage(coverage::Unrefuted),
    Declaration(declarations::Error),
    Module(modules::Error)
);
