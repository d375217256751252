//! `let[@tail_mod_cons] rec map f = function … | x :: l -> f x :: map f l` runs in constant stack.
//!
//! Such a function has a twin, which stores its result in a field that it is given. The block
//! `f x :: _` is built first, and the call that would fill it becomes a tail call of the twin. See
//! Bour, Clément and Scherer, *Tail Modulo Cons* (2021). This file finds those calls, and marks
//! each result of the function with the way to deliver it.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::ExprError;
use super::pattern::Variable;
use super::tree::{Constant, Delivery, Expr, ExprKind, FunctionBody, Reference, Twin};
use super::{Checker, Env, Error, Result, Warning};
use crate::control::descend;
use crate::syntax::ast::{self, ParameterKind};
use crate::text::Span;
use crate::types::{Ident, RecordLayout, Tag};

#[derive(Default)]
pub(super) struct TailCalls {
    /// What `[@tailcall]` says of the function that is named at a place.
    pub expected: FxHashMap<Span, bool>,
    twins: FxHashMap<Ident, Twin>,
    /// The calls whose `[@tailcall]` has had its effect here.
    pub honoured: FxHashSet<Span>,
}

/// A call that could be made a tail call of a twin.
#[derive(Clone, Copy)]
struct Candidate {
    span: Span,
    is_explicit: bool,
}

impl Checker<'_> {
    /// Gives the function of a binding its twin, if it asks for one, before anything can call it.
    pub(super) fn declare_twin(&mut self, variables: &[Variable], binding: &ast::Binding) {
        if binding.attributes.iter().any(|it| it.is("tail_mod_cons"))
            && let ([Variable { ident, .. }], Some(arity)) = (variables, arity(&binding.value))
            && super::expression::is_variable(&binding.pattern)
        {
            self.tail_calls.twins.insert(*ident, Twin { ident: Ident::new(ident.name), arity });
        }
    }

    /// Marks the results of `value`, if it is a function with a twin.
    pub(super) fn mark_results(
        &mut self,
        env: &Env,
        variables: &[Variable],
        value: &mut Expr,
    ) -> Result<Option<Twin>> {
        let twin = variables.first().and_then(|it| self.tail_calls.twins.get(&it.ident)).copied();
        let (Some(_), ExprKind::Function(function)) = (twin, &mut value.kind) else {
            return Ok(twin);
        };
        let bodies = match &mut function.body {
            FunctionBody::Expr(body) => vec![body],
            FunctionBody::Cases { cases, .. } => cases.iter_mut().map(|it| &mut it.body).collect(),
        };
        let mut has_calls = false;
        for body in bodies {
            has_calls |= !self.candidates(body).is_empty();
            self.mark(env, body, Depth::Result)?;
        }
        if !has_calls {
            let span = value.span;
            self.warn_last(span, Warning::UnusedTailModCons);
        }
        Ok(twin)
    }

    fn mark(&mut self, env: &Env, expr: &mut Expr, depth: Depth) -> Result<()> {
        if let ExprKind::Try { body, .. } = &mut expr.kind {
            deliver(body, Delivery::Store);
        }
        let branches = branches(expr);
        if !branches.is_empty() {
            return branches.into_iter().try_for_each(|it| descend(|| self.mark(env, it, depth)));
        }
        let (span, expected) = (expr.span, self.expectation(expr));
        let delivery = if let Some(twin) = self.twin_called(expr) {
            Delivery::Call(twin)
        } else if let Some((slot, part)) = self.chosen_part(env, expr)? {
            let hole = Expr { kind: ExprKind::Constant(Constant::Int(0)), ty: part.ty, span };
            let mut part = Box::new(mem::replace(part, hole));
            descend(|| self.mark(env, &mut part, Depth::InBlock))?;
            Delivery::Fill(slot, part)
        } else {
            if depth == Depth::Result && expected != Some(false) && is_direct_call(expr) {
                self.warn_last(span, Warning::BreaksTailCall);
            }
            Delivery::Store
        };
        if matches!(delivery, Delivery::Call(_)) || expected == Some(false) {
            self.tail_calls.honoured.insert(span);
        }
        deliver(expr, delivery);
        Ok(())
    }

    /// The part of the block `expr` that is to be computed last, if any gains by it, and its slot.
    fn chosen_part<'e>(
        &self,
        env: &Env,
        expr: &'e mut Expr,
    ) -> Result<Option<(u32, &'e mut Expr)>> {
        let span = expr.span;
        if matches!(expr.kind, ExprKind::List(_)) && !self.candidates(expr).is_empty() {
            split_first_cell(expr);
        }
        let with_calls =
            parts(expr).into_iter().map(|(slot, part)| (self.candidates(part), slot, part));
        let mut parts: Vec<_> = with_calls.filter(|(calls, ..)| !calls.is_empty()).collect();
        let is_explicit = parts.iter().any(|(calls, ..)| calls.iter().any(|it| it.is_explicit));
        parts.iter_mut().for_each(|(calls, ..)| calls.retain(|it| it.is_explicit == is_explicit));
        parts.retain(|(calls, ..)| !calls.is_empty());
        if parts.len() > 1 {
            let calls = parts.iter().flat_map(|(calls, ..)| calls).map(|it| it.span).collect();
            return Err(Error::new(span, env, ExprError::RivalTailCalls { calls, is_explicit }));
        }
        Ok(parts.pop().map(|(_, slot, part)| (slot, part)))
    }

    fn candidates(&self, expr: &mut Expr) -> Vec<Candidate> {
        let (mut found, mut pending) = (Vec::new(), vec![expr]);
        while let Some(expr) = pending.pop() {
            if self.twin_called(expr).is_some() {
                found.push(Candidate {
                    span: expr.span,
                    is_explicit: self.expectation(expr).is_some(),
                });
            } else if branches(expr).is_empty() {
                pending.extend(parts(expr).into_iter().rev().map(|(_, part)| part));
            } else {
                pending.extend(branches(expr).into_iter().rev());
            }
        }
        found
    }

    fn twin_called(&self, expr: &Expr) -> Option<Ident> {
        let ExprKind::Apply { function, arguments } = &expr.kind else { return None };
        let ExprKind::Variable(Reference::Bound(ident)) = function.kind else { return None };
        let twin = self.tail_calls.twins.get(&ident)?;
        let is_full = arguments.len() == twin.arity && arguments.iter().all(Option::is_some);
        (is_full && self.expectation(expr) != Some(false)).then_some(twin.ident)
    }

    fn expectation(&self, expr: &Expr) -> Option<bool> {
        let ExprKind::Apply { function, .. } = &expr.kind else { return None };
        self.tail_calls.expected.get(&function.span).copied()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    /// A call here is a tail call in the function as it is written.
    Result,
    InBlock,
}

fn deliver(expr: &mut Expr, delivery: Delivery) {
    let inner = Expr { kind: expr.take_kind(), ty: expr.ty, span: expr.span };
    expr.kind = ExprKind::Delivered(delivery, Box::new(inner));
}

/// Only a function that is named directly could have had a twin.
fn is_direct_call(expr: &Expr) -> bool {
    let ExprKind::Apply { function, .. } = &expr.kind else { return false };
    matches!(function.kind, ExprKind::Variable(Reference::Bound(_)))
}

/// The expressions in tail position, one of which gives `expr` its value. An `if` without an
/// `else` needs nothing stored, since a hole starts as `()`.
fn branches(expr: &mut Expr) -> Vec<&mut Expr> {
    match &mut expr.kind {
        ExprKind::Let { body, .. } | ExprKind::LetItem(_, body) | ExprKind::Sequence(_, body) => {
            vec![body]
        }
        ExprKind::Match { cases, .. } | ExprKind::Try { handlers: cases, .. } => {
            cases.iter_mut().map(|case| &mut case.body).collect()
        }
        ExprKind::If { then_branch, else_branch, .. } => {
            [then_branch].into_iter().chain(else_branch).map(|it| &mut **it).collect()
        }
        _ => Vec::new(),
    }
}

/// Turns `[a; b; c]` into the pair of `a` and `[b; c]`, which is how its first cell is laid out.
fn split_first_cell(list: &mut Expr) {
    let ExprKind::List(elements) = &mut list.kind else { return };
    let rest = elements.split_off(1);
    let span = Span::new(rest.first().map_or(list.span.end, |next| next.span.start), list.span.end);
    elements.push(Expr { kind: ExprKind::List(rest), ty: list.ty, span });
    list.kind = ExprKind::Tuple(mem::take(elements));
}

/// If `expr` builds a block, what it computes to put there, each with its slot. A list must be
/// split first, for its slots to be those of a block.
fn parts(expr: &mut Expr) -> Vec<(u32, &mut Expr)> {
    match &mut expr.kind {
        ExprKind::Tuple(parts) | ExprKind::List(parts) => (0..).zip(parts).collect(),
        ExprKind::Variant(_, Some(argument)) => vec![(1, argument)],
        ExprKind::Construct(constructor, arguments) => match constructor.tag {
            Tag::Unboxed | Tag::Constant(_) => Vec::new(),
            _ if constructor.inline_record => parts(&mut arguments[0]),
            Tag::Block(_) => (0..).zip(arguments).collect(),
            Tag::Extension(_) => (1..).zip(arguments).collect(),
        },
        ExprKind::Record { fields, .. } => {
            let first = match fields[0].0.layout {
                RecordLayout::Block(_) => 0,
                RecordLayout::Extension(_) => 1,
                RecordLayout::Floats | RecordLayout::Unboxed => return Vec::new(),
            };
            (first..)
                .zip(fields)
                .filter_map(|(slot, (_, value))| Some((slot, value.as_mut()?)))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// How many arguments the function `value` takes before its body runs.
fn arity(mut value: &ast::Expr) -> Option<usize> {
    while let ast::ExprKind::Constraint(inner, _) | ast::ExprKind::NewType(_, inner) = &value.kind {
        value = inner;
    }
    let ast::ExprKind::Function(function) = &value.kind else { return None };
    let values =
        function.parameters.iter().filter(|it| matches!(it.kind, ParameterKind::Value { .. }));
    let has_cases = matches!(function.body, ast::FunctionBody::Cases { .. });
    Some(values.count() + usize::from(has_cases)).filter(|&arity| arity > 0)
}
