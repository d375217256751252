//! The systems, and which of them has what.

use super::error::{Error, Fault};
use super::syntax::{Binary, Binding, Kind, Term, Unary};
use super::textbook::{Algorithm, Generalization};
use super::types::{Shape, Type};
use crate::control::descend;
use crate::text::{Span, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Simple,
    Subtyping,
    Td,
    Std,
    Equational,
    Constrained,
    Hm,
    Annotate,
    W,
    Pretype,
    Guess,
    SystemF,
}

/// Whether a type may contain itself, as it may after `#rectypes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cycles {
    Allowed,
    Forbidden,
}

/// A part of the language that some system lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construct {
    Annotations,
    Records,
    Refs,
    Exceptions,
    Loops,
    Top,
    TypeVariables,
    Quantifiers,
    Strings,
    Floats,
    Lists,
    Tuples,
    Matching,
}

impl System {
    pub const ALL: [System; 12] = {
        use System::*;
        [
            Simple,
            Subtyping,
            Td,
            Std,
            Equational,
            Constrained,
            Hm,
            Annotate,
            W,
            Pretype,
            Guess,
            SystemF,
        ]
    };

    pub fn named(name: &str) -> Option<System> {
        System::ALL.into_iter().find(|system| system.name() == name)
    }

    pub fn name(self) -> &'static str {
        self.name_and_summary().0
    }

    pub fn summary(self) -> &'static str {
        self.name_and_summary().1
    }

    fn name_and_summary(self) -> (&'static str, &'static str) {
        match self {
            System::Simple => {
                ("simple", "checks annotated terms, with records, refs and exceptions")
            }
            System::Subtyping => ("subtyping", "the same, with subsumption, Top and a join for if"),
            System::Td => ("td", "simple by JHU's rules, where = compares only integers"),
            System::Std => ("std", "td with subtyping by JHU's rules: one Sub-Record, no Top"),
            System::Equational => ("equational", "infers types by closing and solving equations"),
            System::Constrained => {
                ("constrained", "infers types by closing <: constraints, with records")
            }
            System::Hm => ("hm", "gathers constraints, then unifies them (CS 3110)"),
            System::Annotate => ("annotate", "annotates the term, then unifies by states (CS 515)"),
            System::W => ("w", "Algorithm W (CS 515)"),
            System::Pretype => ("pretype", "finds a pre-type, then rewrites its equations (UIUC)"),
            System::Guess => ("guess", "makes guesses, and unifies as it goes (Micro-OCaml)"),
            System::SystemF => ("system_f", "checks terms with forall anywhere in a type (CS 515)"),
        }
    }

    /// Its algorithm, if it is one of those in [`textbook`](super::textbook).
    pub(super) fn algorithm(self) -> Option<Algorithm> {
        match self {
            System::Hm => Some(Algorithm::Hm),
            System::Annotate => Some(Algorithm::Annotate),
            System::W => Some(Algorithm::W),
            System::Pretype => Some(Algorithm::Pretype),
            System::Guess => Some(Algorithm::Guess),
            _ => None,
        }
    }

    /// How its text types `let`.
    pub(super) fn generalization(self) -> Generalization {
        match self {
            System::Equational | System::Constrained | System::W => Generalization::Always,
            System::Hm | System::Annotate => Generalization::Values,
            _ => Generalization::Never,
        }
    }

    /// Whether it infers types, where the others check those that are written.
    pub fn infers(self) -> bool {
        matches!(self, System::Equational | System::Constrained) || self.algorithm().is_some()
    }

    pub(super) fn has_subtyping(self) -> bool {
        matches!(self, System::Subtyping | System::Std | System::Constrained)
    }

    /// Whether its language is a fragment of ML, with tuples and lists, `int` and `true`. The others
    /// have records, `Int` and `True`.
    pub(super) fn is_ml(self) -> bool {
        self == System::SystemF || self.algorithm().is_some()
    }

    /// The base type that OCaml calls `name`, as this system spells it.
    pub(super) fn base(self, name: &str) -> Type {
        match name {
            "unit" if self == System::Pretype => Type::base("none"),
            _ if self.is_ml() => Type::base(name),
            _ => Type::base(&super::syntax::capitalised(name)),
        }
    }

    /// How it writes false and true.
    pub(super) fn truths(self) -> [&'static str; 2] {
        if self.is_ml() { ["false", "true"] } else { ["False", "True"] }
    }

    /// `argument list` or `argument ref`, as this system spells it.
    pub(super) fn apply(self, name: &str, argument: Type) -> Type {
        Type::new(match self {
            System::Pretype => Shape::Prefixed(Symbol::new(name), argument),
            _ if name == "ref" && !self.is_ml() => Shape::Ref(argument),
            _ => Shape::Named(Symbol::new(name), vec![argument]),
        })
    }

    pub(super) fn has(self, construct: Construct) -> bool {
        let closes = matches!(self, System::Equational | System::Constrained);
        match construct {
            Construct::Annotations => !closes,
            Construct::Refs => !closes && self != System::SystemF,
            Construct::Exceptions => !closes && !self.is_ml(),
            Construct::Records => self != System::Equational && !self.is_ml(),
            Construct::Loops => self.algorithm().is_some(),
            Construct::Top => self == System::Subtyping,
            Construct::Quantifiers => self == System::SystemF,
            Construct::TypeVariables
            | Construct::Lists
            | Construct::Tuples
            | Construct::Matching => self.is_ml(),
            Construct::Strings | Construct::Floats => false,
        }
    }

    /// Whether `binding` is in this system's language, whatever its type.
    pub(super) fn admit(self, binding: &Binding) -> Result<(), Error> {
        if binding.is_recursive && binding.value.function().is_none() {
            return Err(Error::new(binding.value.span, Fault::RecursiveValue));
        }
        self.admit_term(&binding.value)
    }

    pub(super) fn admit_type(self, written: Type, span: Span) -> Result<(), Error> {
        self.require(Construct::Annotations, span)?;
        if !Type::variables([written]).is_empty() {
            self.require(Construct::TypeVariables, span)?;
        }
        let has_top = Type::nodes([written]).iter().any(|node| *node.shape() == Shape::Top);
        self.admit_shapes(written, span)?;
        if has_top { self.require(Construct::Top, span) } else { Ok(()) }
    }

    /// Whether this system has the constructors of a type, which may have variables.
    pub(super) fn admit_shapes(self, written: Type, span: Span) -> Result<(), Error> {
        Type::nodes([written]).into_iter().try_for_each(|node| match node.shape() {
            Shape::Record(_) => self.require(Construct::Records, span),
            Shape::Ref(_) => self.require(Construct::Refs, span),
            Shape::Tuple(_) => self.require(Construct::Tuples, span),
            Shape::Named(..) => self.require(Construct::Lists, span),
            Shape::Forall { .. } => self.require(Construct::Quantifiers, span),
            _ => Ok(()),
        })
    }

    fn admit_term(self, term: &Term) -> Result<(), Error> {
        let annotation = |written: Option<Type>, span| {
            written.map_or(Ok(()), |written| self.admit_type(written, span))
        };
        match &term.kind {
            Kind::Let(binding, body) => {
                return descend(|| self.admit(binding).and_then(|()| self.admit_term(body)));
            }
            Kind::Recursion(bindings, body) => {
                descend(|| bindings.iter().try_for_each(|binding| self.admit(binding)))?;
                return descend(|| self.admit_term(body));
            }
            Kind::Unary(Unary::Ascribe(written) | Unary::Instantiate(written), _) => {
                self.admit_type(*written, term.span)?;
            }
            kind => construct(kind).map_or(Ok(()), |needed| self.require(needed, term.span))?,
        }
        if let Kind::Exception(tag, _) | Kind::Try { tag, .. } = &term.kind {
            annotation(tag.annotation, term.span)?;
        }
        if let Kind::Function(parameter, _) | Kind::Try { parameter, .. } = &term.kind {
            annotation(parameter.annotation, parameter.span)?;
        }
        descend(|| term.children().into_iter().try_for_each(|child| self.admit_term(child)))
    }

    fn require(self, construct: Construct, span: Span) -> Result<(), Error> {
        if self.has(construct) { Ok(()) } else { Err(Error::new(span, Fault::Lacks(construct))) }
    }
}

/// What a system needs to have a term of this form. None if they all do.
pub(super) fn construct(kind: &Kind) -> Option<Construct> {
    Some(match kind {
        Kind::Record(_) | Kind::Unary(Unary::Project(_), _) => Construct::Records,
        Kind::Unary(Unary::Ref | Unary::Get, _)
        | Kind::Binary(Binary::Set | Binary::Store, ..)
        | Kind::Assign(..) => Construct::Refs,
        Kind::Unary(Unary::Raise, _) | Kind::Exception(..) | Kind::Try { .. } => {
            Construct::Exceptions
        }
        Kind::List(_)
        | Kind::Binary(Binary::Cons, ..)
        | Kind::Unary(Unary::Head | Unary::Tail | Unary::IsEmpty, _) => Construct::Lists,
        Kind::Tuple(_) | Kind::Unpack { .. } => Construct::Tuples,
        Kind::Match(..) => Construct::Matching,
        Kind::While(..) => Construct::Loops,
        Kind::TypeFunction(..) | Kind::Unary(Unary::Instantiate(_), _) => Construct::Quantifiers,
        _ => return None,
    })
}
