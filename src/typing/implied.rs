//! The constraints behind the errors that the checker finds by looking at a type.
//!
//! It rejects `1 2` on seeing that `int` is no arrow, and never raises `int = 'a -> 'b`. An
//! observer is owed that constraint, or what it has seen would seem to have a solution.

use rustc_hash::FxHashSet;

use super::error::{ExprError, MemberError, Site};
use super::{Because, Checker, Error, ErrorKind, Reason, Rule};
use crate::syntax::ast::LongName;
use crate::text::{Spanned, Symbol};
use crate::types::{Clash, Label, Namespace, Shape, Type};

impl Checker<'_> {
    /// The clash behind `error`. If it stands for a constraint that was never raised, raises that.
    pub fn clash_behind(&mut self, error: &Error) -> Option<Clash> {
        error.clash().cloned().or_else(|| {
            let (found, expected, rule) = self.implied(error)?;
            let reason = Reason { span: error.span, rule, because: error.because() };
            self.constrain(found, expected, reason).err()
        })
    }

    fn implied(&mut self, error: &Error) -> Option<(Type, Type, Rule)> {
        let types = self.types;
        let arrow = types.arrow(Label::None, types.var(), types.var());
        match error.kind {
            ErrorKind::Expression(
                ExprError::NotApplicable(ty) | ExprError::TooManyArguments { ty, .. },
            ) => Some((self.last_result(ty), arrow, Rule::Callee)),
            ErrorKind::Expression(
                ExprError::NotAFunction { expected, .. }
                | ExprError::TooManyParameters { expected, .. },
            ) => Some((arrow, self.last_result(expected), Rule::Function)),
            ErrorKind::Member(
                MemberError::WrongKind { constructor: Some(name), expected: ty, .. }
                | MemberError::NotInType { namespace: Namespace::Constructor, name, ty, .. },
            ) => {
                let constructor =
                    self.lookup_constructor(&error.env, &written(name, error)).ok()?;
                Some((
                    self.instantiate_constructor(&constructor, error.span).1,
                    ty,
                    Rule::Constructor,
                ))
            }
            ErrorKind::Member(MemberError::NotInType { name, ty, site, .. }) => {
                let field = self.fields(&error.env, &written(name, error)).ok()?.next()?;
                let rule =
                    if matches!(site, Site::Access) { Rule::FieldOwner } else { Rule::Record };
                Some((self.instantiate_field(&field, error.span).0, ty, rule))
            }
            _ => None,
        }
    }

    /// What is left of `ty` after all its arrows.
    fn last_result(&self, ty: Type) -> Type {
        let (mut rest, mut seen) = (ty, FxHashSet::default());
        while let Shape::Arrow(arrow) = self.types.head(rest)
            && seen.insert(self.types.find(rest))
        {
            rest = arrow.result;
        }
        rest
    }
}

impl Error {
    /// The construct that demanded the type which was not found, if one did.
    pub fn because(&self) -> Option<Because> {
        match self.kind {
            ErrorKind::Expression(
                ExprError::Mismatch { because, .. } | ExprError::NotAFunction { because, .. },
            )
            | ErrorKind::Member(
                MemberError::WrongKind { site: Site::Expression(because), .. }
                | MemberError::NotInType { site: Site::Expression(because), .. },
            ) => because,
            _ => None,
        }
    }
}

fn written(name: Symbol, error: &Error) -> Spanned<LongName> {
    Spanned::new(LongName::Simple(name), error.span)
}
