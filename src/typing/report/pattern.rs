//! Errors in patterns.

use super::{Wording, quoted_name};
use crate::text::{Doc, Report, doc};
use crate::typing::error::PatternError;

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
            PatternError::Range => doc!("@[Only character intervals are supported in patterns.@]"),
            PatternError::Exception => doc!("Exception patterns are not allowed in this position."),
            PatternError::NotAVariant(name) => {
                doc!("The type {}@ is not a variant type", quoted_name(name))
            }
        };
        self.error(message)
    }
}
