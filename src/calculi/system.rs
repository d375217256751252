//! The four systems, and which of them has what.

use super::error::{Error, Fault};
use super::syntax::{Binary, Binding, Kind, Term, Unary};
use super::types::{Shape, Type};
use crate::control::descend;
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Simple,
    Subtyping,
    Equational,
    Constrained,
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
    Top,
    TypeVariables,
    Strings,
    Floats,
    Lists,
    Tuples,
    Matching,
}

impl System {
    pub const ALL: [System; 4] =
        [System::Simple, System::Subtyping, System::Equational, System::Constrained];

    pub fn named(name: &str) -> Option<System> {
        System::ALL.into_iter().find(|system| system.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            System::Simple => "simple",
            System::Subtyping => "subtyping",
            System::Equational => "equational",
            System::Constrained => "constrained",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            System::Simple => "checks annotated terms, with records, refs and exceptions",
            System::Subtyping => "the same, with subsumption, Top and a join for if",
            System::Equational => "infers types by closing and solving equations",
            System::Constrained => "infers types by closing <: constraints, with records",
        }
    }

    /// Whether it infers types, where the others check those that are written.
    pub fn infers(self) -> bool {
        matches!(self, System::Equational | System::Constrained)
    }

    pub(super) fn has(self, construct: Construct) -> bool {
        match construct {
            Construct::Annotations | Construct::Refs | Construct::Exceptions => !self.infers(),
            Construct::Records => self != System::Equational,
            Construct::Top => self == System::Subtyping,
            Construct::TypeVariables
            | Construct::Strings
            | Construct::Floats
            | Construct::Lists
            | Construct::Tuples
            | Construct::Matching => false,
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
        Type::nodes([written]).into_iter().try_for_each(|node| match node.shape() {
            Shape::Top => self.require(Construct::Top, span),
            Shape::Variable(_) => self.require(Construct::TypeVariables, span),
            _ => Ok(()),
        })
    }

    pub(super) fn admit_equation(self, left: Type, right: Type, span: Span) -> Result<(), Error> {
        Type::nodes([left, right]).into_iter().try_for_each(|node| match node.shape() {
            Shape::Record(_) => self.require(Construct::Records, span),
            Shape::Ref(_) => self.require(Construct::Refs, span),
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
            Kind::Record(_) | Kind::Unary(Unary::Project(_), _) => {
                self.require(Construct::Records, term.span)?;
            }
            Kind::Unary(Unary::Ref | Unary::Get, _) | Kind::Binary(Binary::Set, ..) => {
                self.require(Construct::Refs, term.span)?;
            }
            Kind::Unary(Unary::Raise, _) | Kind::Exception(..) | Kind::Try { .. } => {
                self.require(Construct::Exceptions, term.span)?;
            }
            Kind::Unary(Unary::Ascribe(written), _) => self.admit_type(*written, term.span)?,
            _ => {}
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
