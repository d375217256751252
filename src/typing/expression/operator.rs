//! Binding operators: `let* p = a and* q = b in e` is `( let* ) (( and* ) a b) (fun (p, q) -> e)`.

use super::Goal;
use super::cases::Arm;
use crate::control::descend;
use crate::syntax::ast::{self, LongName, OperatorBinding};
use crate::text::Spanned;
use crate::types::{Label, Type};
use crate::typing::error::{ExprError, OperatorPart};
use crate::typing::pattern::Accepts;
use crate::typing::tree::{Binding, Expr, ExprKind, Function, FunctionBody};
use crate::typing::{Checker, Env, Error, Reason, Result, Rule};

impl Checker<'_> {
    pub(super) fn let_operator(
        &mut self,
        goal: Goal<'_>,
        bindings: &[OperatorBinding],
        body: &ast::Expr,
    ) -> Result<Expr> {
        let (types, env) = (self.types, goal.env);
        let first = &bindings[0];
        let (mut pattern, mut parameter) = (first.pattern.clone(), types.var());
        for binding in &bindings[1..] {
            let span = first.operator.span;
            pattern = ast::Pattern::new(
                ast::PatternKind::Tuple(vec![pattern, binding.pattern.clone()]),
                span,
            );
            parameter = types.tuple(&[parameter, types.var()]);
        }
        let (operand, body_type, ty) = (types.var(), types.var(), types.var());
        let continuation = types.arrow(Label::None, parameter, body_type);
        let operator = self.operator(env, first, [operand, continuation], ty)?;
        let operand = self.operands(env, bindings, operand)?;

        let arms = [Arm { pattern: &pattern, guard: None, body }];
        let cases = self.cases(env, &arms, parameter, body_type.into(), Accepts::Values)?;
        let span = goal.expr.span;
        self.check_coverage(env, &arms, &cases, Some(span))?;
        let function =
            Function { parameters: Vec::new(), body: FunctionBody::Cases { cases, span } };
        let continuation =
            Expr { kind: ExprKind::Function(Box::new(function)), ty: continuation, span };
        self.conclude(goal, call(operator, [operand, continuation]), ty, Rule::BindingOperator)
    }

    /// The values of `bindings`, joined by their `and` operators and evaluated from left to right.
    fn operands(
        &mut self,
        env: &Env,
        bindings: &[OperatorBinding],
        expected: Type,
    ) -> Result<Expr> {
        let types = self.types;
        let [earlier @ .., last] = bindings else {
            unreachable!("a binding operator has a binding")
        };
        if earlier.is_empty() {
            return self.check(env, &last.value, expected.into());
        }
        let (left, right, ty) = (types.var(), types.var(), types.var());
        let operator = self.operator(env, last, [left, right], ty)?;
        let (binding, left) = Binding::of(descend(|| self.operands(env, earlier, left))?);
        let right = self.check(env, &last.value, right.into())?;
        let span = earlier[0].pattern.span.to(last.span);
        self.constrain(ty, expected, Reason::new(span, Rule::BindingOperator)).map_err(
            |clash| Error::new(span, env, ExprError::Operator(OperatorPart::Bindings, clash)),
        )?;
        Ok(binding.around(Expr { kind: call(operator, [left, right]), ty, span: last.span }))
    }

    fn operator(
        &mut self,
        env: &Env,
        binding: &OperatorBinding,
        [left, right]: [Type; 2],
        result: Type,
    ) -> Result<Expr> {
        let (types, Spanned { value: name, span }) = (self.types, binding.operator);
        let (kind, _, ty) =
            self.instantiate_value(env, &Spanned::new(LongName::Simple(name), span))?;
        let expected = types.arrow(Label::None, left, types.arrow(Label::None, right, result));
        self.constrain(ty, expected, Reason::new(span, Rule::BindingOperator)).map_err(
            |clash| Error::new(span, env, ExprError::Operator(OperatorPart::Operator(name), clash)),
        )?;
        Ok(Expr { kind, ty, span })
    }
}

fn call(operator: Expr, arguments: [Expr; 2]) -> ExprKind {
    ExprKind::Apply { function: Box::new(operator), arguments: arguments.map(Some).into() }
}
