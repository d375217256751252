//! Errors in patterns.

use super::{Wording, quoted_name};
use crate::text::{Doc, Report, doc};
use crate::types::Shape;
use crate::typing::error::PatternError;
use crate::typing::pattern::Place;

impl Wording<'_> {
    pub(super) fn pattern(&mut self, error: &PatternError) -> Report {
        let message = match error {
            PatternError::Mismatch { clash, literal } => {
                let second = "but a pattern was expected which matches values of type";
                let message = self.clash(clash, "This pattern matches values of type", second);
                return self.with_literal_hint(self.error(message), literal.as_ref(), clash);
            }
            PatternError::BoundTwice(name) => {
                doc!("Variable {} is bound several times in this matching", Doc::code(name))
            }
            PatternError::OneSided { name, others } => {
                let message = doc!(
                    "Variable {} must occur on both sides of this {} pattern",
                    Doc::code(name),
                    Doc::code("|")
                );
                return self.error(message).did_you_mean(name, others);
            }
            PatternError::SidesDiffer(name, clash) => {
                let first = doc!(
                    "The variable {} on the left-hand side of this or-pattern has type",
                    Doc::code(name)
                );
                self.clash(clash, first, "but on the right-hand side it has type")
            }
            PatternError::Existentials(place, constructor) => {
                let place = match place {
                    Place::Toplevel | Place::Case => doc!("toplevel bindings"),
                    Place::ClassDefinition => "bindings inside class definition".into(),
                    Place::SelfPattern => "self patterns".into(),
                    Place::Group => doc!("{} bindings", Doc::code("let ... and ...")),
                    Place::Recursive => doc!("recursive bindings"),
                    Place::WithAttributes => doc!("presence of attributes"),
                    Place::ClassArguments => doc!("class arguments"),
                };
                doc!(
                    "Existential types are not allowed in {},@ but the constructor {} introduces existential types.",
                    place,
                    Doc::code(constructor)
                )
            }
            PatternError::UnannotatedExistentials => doc!(
                "@[Existential types introduced in a constructor pattern@ must be bound by a type constraint on the argument.@]"
            ),
            PatternError::UnboundExistentials(names, ty) => {
                let scheme =
                    doc!("@[type {}.@ {}@]", Doc::join(names, doc!("@ ")), self.printer.ty(*ty));
                doc!(
                    "@[<2>This type does not bind all existentials in the constructor:@ {}@]",
                    Doc::code(scheme)
                )
            }
            PatternError::NotExistential { name, meaning, is_taken } => {
                let is_name = matches!(self.types.shape(*meaning), Shape::Constr(path, arguments)
                    if arguments.is_empty() && path.as_ident().is_some());
                let (noun, fault) = match (is_name, is_taken) {
                    (false, _) => ("type", "is not a locally abstract type"),
                    (true, true) => ("name", "is already bound"),
                    (true, false) => ("name", "was defined before"),
                };
                doc!(
                    "@[<hov0>The local name@ {}@ can only be given to an existential variable@ introduced by this \
                     GADT constructor.@ The type annotation tries to bind it to@ the {} {}@ that {}.@]",
                    Doc::code(name),
                    noun,
                    self.printer.quoted(*meaning),
                    fault
                )
            }
            PatternError::Effect => {
                doc!("@[Effect patterns must be at the top level of a match case.@]")
            }
            PatternError::Continuation => {
                doc!("@[Invalid continuation pattern: only variables and _ are allowed .@]")
            }
            PatternError::Range => doc!("@[Only character intervals are supported in patterns.@]"),
            PatternError::Exception => doc!("Exception patterns are not allowed in this position."),
            PatternError::NotAVariant(name) => {
                doc!("The type {}@ is not a variant type", quoted_name(name))
            }
        };
        self.error(message)
    }
}
