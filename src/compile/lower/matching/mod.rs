//! Pattern matching.
//!
//! A match becomes a decision tree, which tests no part of a value twice (Maranget, *Compiling
//! Pattern Matching to Good Decision Trees*, 2008). Such a tree copies a clause into every branch
//! where it may apply, and so can be exponential. Here copying has a budget, in proportion to the
//! patterns; past it, the remaining clauses are tried only once the earlier ones have failed, as in
//! a backtracking automaton (Augustsson, 1985). A clause with a guard is never copied.
//!
//! ```text
//! match a, b with              if a then
//! | [], _ -> 1                   if b then 3 else 2
//! | _, [] -> 2                 else 1
//! | _ -> 3
//! ```
//!
//! [`decide`] builds the tree and [`emit`] writes it as a term. Neither trusts that a match is
//! exhaustive: a guard can change the value under it.

mod decide;
mod emit;
mod handler;
mod head;

use decide::Decider;
use emit::Emitter;

use super::{Lowering, Prelude, Rest, Storage, field, tuple};
use crate::compile::ir::{Builtin, Catch, Label, Predefined, Raising, Term, Variable};
use crate::text::Span;
use crate::typing::tree::{Binding, Case, Expr, ExprKind, Pattern, PatternKind};

/// A case without its body.
#[derive(Clone, Copy)]
struct Clause<'t> {
    pattern: &'t Pattern,
    guard: Option<&'t Expr>,
}

/// What is matched.
enum Subject {
    Value(Variable),
    /// A tuple that is built only if a pattern names it.
    Tuple(Vec<Variable>),
}

/// What happens when no clause applies.
#[derive(Clone, Copy)]
enum Failure {
    /// Raises `Match_failure`.
    Unmatched(Span),
    Reraise(Variable),
    /// Passes this effect and continuation on to the next handler.
    Reperform([Variable; 2]),
}

/// Lowers the body of the clause with this index.
type Bodies<'r, 'a> = &'r mut dyn FnMut(&mut Lowering<'a>, usize) -> Term;

impl<'a> Lowering<'a> {
    pub(super) fn match_expr(&mut self, scrutinee: &Expr, cases: &[Case], span: Span) -> Term {
        let raises =
            |case: &Case| case.pattern.alternatives().into_iter().any(Pattern::is_exception);
        if cases.iter().any(raises) {
            return self.match_with_handlers(scrutinee, cases, span);
        }
        let mut prelude = Prelude::default();
        let mut evaluate = |expr| prelude.evaluate(self.expr(expr));
        let subject = match &scrutinee.kind {
            // The one place where OCaml evaluates a tuple from left to right.
            ExprKind::Tuple(parts) => Subject::Tuple(parts.iter().map(evaluate).collect()),
            _ => Subject::Value(evaluate(scrutinee)),
        };
        prelude.before(self.select_case(subject, cases, Failure::Unmatched(span)))
    }

    pub(super) fn match_cases(&mut self, value: Variable, cases: &[Case], span: Span) -> Term {
        self.select_case(Subject::Value(value), cases, Failure::Unmatched(span))
    }

    pub(super) fn try_expr(&mut self, body: &Expr, handlers: &[Case]) -> Term {
        let (body, exception) = (self.expr(body), Variable::fresh());
        let handler =
            self.select_case(Subject::Value(exception), handlers, Failure::Reraise(exception));
        Term::Try(Box::new(body), exception, Box::new(handler))
    }

    pub(super) fn binding(
        &mut self,
        binding: &Binding,
        storage: Storage,
        rest: Rest<'_, 'a>,
    ) -> Term {
        let Binding { pattern, value, .. } = binding;
        let mut prelude = Prelude::default();
        let subject = match (&pattern.kind, &value.kind) {
            (PatternKind::Variable(ident), _) => {
                let value = self.bound_value(binding, storage);
                return self.define(*ident, value, storage, rest);
            }
            (PatternKind::Tuple(_), ExprKind::Tuple(parts)) => {
                let mut parts: Vec<_> =
                    parts.iter().rev().map(|it| prelude.evaluate(self.expr(it))).collect();
                parts.reverse();
                Subject::Tuple(parts)
            }
            _ => Subject::Value(prelude.evaluate(self.expr(value))),
        };
        let idents = pattern.variables();
        let rest = &mut |this: &mut Self| this.store(&idents, storage, rest);
        if head::has_one_shape(pattern) {
            return prelude.before(self.select_one(subject, pattern, pattern.span, rest));
        }
        // The match yields the bound values, and `rest` follows it instead of lying in a branch:
        // the back end finds the size of a `let rec` value only at the end of a chain of `Let`s.
        let values = &mut |this: &mut Self| match idents[..] {
            [] => Term::UNIT,
            [ident] => this.read(ident),
            _ => tuple(idents.iter().map(|&ident| this.read(ident)).collect()),
        };
        let values = prelude.evaluate(self.select_one(subject, pattern, pattern.span, values));
        for (&ident, index) in idents.iter().zip(0..) {
            let all = Term::Variable(values);
            let value = if idents.len() == 1 { all } else { field(all, index) };
            self.locals.insert(ident, prelude.evaluate(value));
        }
        prelude.before(rest(self))
    }

    /// Matches a function's argument against its parameter.
    pub(super) fn destructure(
        &mut self,
        value: Term,
        pattern: &Pattern,
        span: Span,
        rest: Rest<'_, 'a>,
    ) -> Term {
        let mut prelude = Prelude::default();
        let value = prelude.evaluate(value);
        prelude.before(match pattern.kind {
            PatternKind::Variable(ident) => {
                self.locals.insert(ident, value);
                rest(self)
            }
            _ => self.select_one(Subject::Value(value), pattern, span, rest),
        })
    }

    fn select_one(
        &mut self,
        subject: Subject,
        pattern: &Pattern,
        span: Span,
        rest: Rest<'_, 'a>,
    ) -> Term {
        let clauses = [Clause { pattern, guard: None }];
        self.select(subject, &clauses, Failure::Unmatched(span), &mut |this, _| rest(this))
    }

    fn select_case(&mut self, subject: Subject, cases: &[Case], failure: Failure) -> Term {
        self.select(subject, &clauses(cases), failure, &mut |this, index| {
            this.expr(&cases[index].body)
        })
    }

    fn select(
        &mut self,
        subject: Subject,
        clauses: &[Clause],
        failure: Failure,
        bodies: Bodies<'_, 'a>,
    ) -> Term {
        let mut decider = Decider::new(clauses);
        let root = decider.root(subject, clauses.iter().map(|it| it.pattern).enumerate(), failure);
        let tree = decider.finish();
        let mut emitter = Emitter::new(self, &tree, clauses, bodies);
        let term = emitter.decision(root);
        emitter.with_shared_bodies(term)
    }

    /// `match … with exception …`, where a case may take both values and exceptions.
    fn match_with_handlers(&mut self, scrutinee: &Expr, cases: &[Case], span: Span) -> Term {
        let [returned, raised] = by_sort(cases);
        let (value, exception, label) = (Variable::fresh(), Variable::fresh(), Label::fresh());
        let body = Box::new(Term::Exit(label, vec![self.expr(scrutinee)]));
        let clauses = clauses(cases);
        let mut decider = Decider::new(&clauses);
        let returned = decider.root(Subject::Value(value), returned, Failure::Unmatched(span));
        let raised = decider.root(Subject::Value(exception), raised, Failure::Reraise(exception));
        let tree = decider.finish();
        let bodies = &mut |this: &mut Self, index: usize| this.expr(&cases[index].body);
        let mut emitter = Emitter::new(self, &tree, &clauses, bodies);
        let body = Term::Try(body, exception, Box::new(emitter.decision(raised)));
        let term = catch(body, label, vec![value], emitter.decision(returned));
        emitter.with_shared_bodies(term)
    }

    fn fail(&self, failure: Failure) -> Term {
        match failure {
            Failure::Unmatched(span) => self.raise_at(Predefined::MatchFailure, span),
            Failure::Reperform(pair) => {
                Term::builtin(Builtin::Reperform, pair.map(Term::Variable).into())
            }
            Failure::Reraise(exception) => Term::raise(Raising::Again, Term::Variable(exception)),
        }
    }
}

/// The patterns for values and those for exceptions, each with the index of its case.
fn by_sort(cases: &[Case]) -> [Vec<(usize, &Pattern)>; 2] {
    let (mut returned, mut raised) = (Vec::new(), Vec::new());
    for (index, case) in cases.iter().enumerate() {
        let alternatives = case.pattern.alternatives().into_iter().map(|it| (index, it));
        let (exceptions, values): (Vec<_>, Vec<_>) =
            alternatives.partition(|it| it.1.is_exception());
        if exceptions.is_empty() {
            returned.push((index, &case.pattern));
        } else if values.is_empty() {
            raised.push((index, &case.pattern));
        } else {
            returned.extend(values);
            raised.extend(exceptions);
        }
    }
    [returned, raised]
}

fn clauses(cases: &[Case]) -> Vec<Clause<'_>> {
    cases.iter().map(|case| Clause { pattern: &case.pattern, guard: case.guard.as_ref() }).collect()
}

fn catch(body: Term, label: Label, parameters: Vec<Variable>, handler: Term) -> Term {
    Term::Catch(Box::new(Catch { body, label, parameters, handler }))
}
