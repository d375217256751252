//! `effect p, k -> e`, a case of `match` or `try`.
//!
//! Nothing is known of what an effect returns, so each handler has a new abstract type for it, which
//! matching the effect's constructor refines. The case is checked as one for the pair `(p, k)`.

use super::Goal;
use super::cases::Arm;
use crate::syntax::ast::{self, PatternKind as Written};
use crate::text::Span;
use crate::types::{Builtin, Ident, LocalType};
use crate::typing::error::PatternError;
use crate::typing::pattern::Accepts;
use crate::typing::tree::{Expr, ExprKind};
use crate::typing::{Checker, Error, Result};

impl Checker<'_> {
    /// `check` is given the cases that are not for effects, and checks the expression with those.
    pub(super) fn with_effect_cases(
        &mut self,
        goal: Goal<'_>,
        cases: &[ast::Case],
        check: impl FnOnce(&mut Self, &[Arm<'_>]) -> Result<Expr>,
    ) -> Result<Expr> {
        let (types, env) = (self.types, goal.env);
        let (mut others, mut pairs) = (Vec::new(), Vec::new());
        for arm in Arm::all(cases) {
            let Written::Effect(effect, continuation) = &arm.pattern.kind else {
                others.push(arm);
                continue;
            };
            if !matches!(continuation.kind, Written::Variable(_) | Written::Any) {
                return Err(Error::new(continuation.span, env, PatternError::Continuation));
            }
            let parts = vec![(**effect).clone(), (**continuation).clone()];
            pairs.push((ast::Pattern::new(Written::Tuple(parts), effect.span), arm));
        }
        let handled = check(self, &others)?;
        if pairs.is_empty() {
            return Ok(handled);
        }
        let arms: Vec<Arm<'_>> =
            pairs.iter().map(|(pattern, arm)| Arm { pattern, ..*arm }).collect();
        let ty = types.instance(goal.expected.ty);
        let effects = self.deeper(|this| {
            let ident = Ident::scoped("%eff".into(), types.level());
            types.new_local_type(ident, LocalType::Unknown, Span::NONE);
            let returned = types.constr(ident.into(), &[]);
            let continuation = types.constr(Builtin::Continuation.path(), &[returned, ty]);
            let pair = types.tuple(&[types.builtin_of(Builtin::Effect, returned), continuation]);
            let effects = this.cases(env, &arms, pair, goal.passed_on(), Accepts::Values)?;
            this.check_coverage(env, &arms, &effects, None).map(|()| effects)
        })?;
        Ok(goal.typed(ExprKind::Handle { handled: Box::new(handled), effects }, ty))
    }
}
