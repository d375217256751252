//! Questions about the typed tree that several passes ask.

use super::{Expr, ExprKind, Function, FunctionBody, Pattern, PatternKind};
use crate::types::Ident;

impl Expr {
    /// Whether `lazy` has nothing to put off here, and so gives a value that is already forced.
    pub fn is_evaluated(&self) -> bool {
        match &self.kind {
            ExprKind::Variable(_) | ExprKind::Primitive(_) | ExprKind::Function(_) => true,
            ExprKind::Constant(constant) => !matches!(constant, super::Constant::Block(..)),
            ExprKind::Construct(_, arguments) => arguments.is_empty(),
            _ => false,
        }
    }
}

impl Function {
    pub fn arity(&self) -> usize {
        self.parameters.len() + usize::from(matches!(self.body, FunctionBody::Cases { .. }))
    }
}

impl Pattern {
    /// The names that the pattern binds, each once.
    pub fn variables(&self) -> Vec<Ident> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(pattern) = pending.pop() {
            if let PatternKind::Variable(ident) | PatternKind::Alias(_, ident) = pattern.kind {
                found.push(ident);
            }
            match &pattern.kind {
                PatternKind::Or(left, _) => pending.push(left),
                _ => pending.extend(pattern.children().into_iter().rev()),
            }
        }
        found
    }

    /// The patterns that `|` joins at the top of this one, from left to right.
    pub fn alternatives(&self) -> Vec<&Pattern> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(pattern) = pending.pop() {
            match &pattern.kind {
                PatternKind::Or(left, right) => pending.extend([&**right, &**left]),
                _ => found.push(pattern),
            }
        }
        found
    }

    pub fn has_generalized_constructor(&self) -> bool {
        let mut found = false;
        self.walk(&mut |part| {
            found |= matches!(&part.kind, PatternKind::Construct(it, _) if it.is_generalized)
        });
        found
    }

    pub fn is_exception(&self) -> bool {
        matches!(self.kind, PatternKind::Exception(_))
    }
}
