//! `pretype`: collecting equations and rewriting them, as in UIUC's lecture on type inference.
//!
//! `preType(E)` is a pair `{T, Eqns}`. The type of `E` is `Eqns[T]`, which [`rewrite`] works out.
//!
//! The text's lists, assignments, sequences and loops each demand one thing of their parts, which
//! their signatures say: `cons(E, E')` that `T' = list T`, `X := E` that the two types be equal, and
//! `while` that its condition be `bool`.

use std::cmp::Ordering;

use rpds::List;

use super::common;
use super::environment::Environment;
use super::generalize::generalize;
use super::run::{Inferred, Run};
use super::term::{Kind, Term};
use super::unify::{Action, Equation, Solving, Unifier};
use crate::calculi::types::{Shape, Type};
use crate::control::descend;

/// `t(0)`, `t(1)`, …
pub fn variable(number: usize) -> String {
    format!("t({number})")
}

pub fn infer(run: &mut Run, env: &Environment, term: &Term) -> Inferred {
    match &term.kind {
        Kind::Constant(t) => Ok(*t),
        Kind::Name(name) => run.look_up(env, *name),
        Kind::Given(name, scheme) => Ok(run.instantiate(*name, scheme)),

        // Each operand of + or == must be int.
        Kind::Operator(operation) => common::operation(run, env, operation),

        // tb = bool, t1 = t2
        Kind::If([condition, e1, e2]) => {
            let (tb, t1, t2) =
                (run.infer(env, condition)?, run.infer(env, e1)?, run.infer(env, e2)?);
            run.equate(tb, run.base("bool"), condition.span)?;
            run.equate(t1, t2, e2.span)?;
            Ok(t1)
        }

        Kind::Fun(parameter, body) => {
            let t = run.fresh();
            let inner = common::assume(run, env, parameter, t)?;
            Ok(Type::arrow(t, run.infer(&inner, body)?))
        }

        // tf = tp -> t. The text's examples number t after the variables of both parts.
        Kind::Apply(function, argument) => {
            let (tf, tp) = (run.infer(env, function)?, run.infer(env, argument)?);
            let t = run.fresh();
            run.equate(tf, Type::arrow(tp, t), term.span)?;
            Ok(t)
        }

        // let adds no equation. letrec equates each name's variable with the type of its value.
        Kind::Let(definition, body) => {
            let bound = common::define(run, env, definition)?;
            let inner = generalize(run, env, definition, bound)?;
            run.infer(&inner, body)
        }

        Kind::Further(form) => common::infer(run, env, form),
    }
}

/// Rewrites `Eqns[T]` until no rule applies:
///
/// ```text
/// (T = T, E)[t]                     ->  E[t]
/// (x = u, E)[t]                     ->  subst(x, u, E)[subst(x, u, t)]    if x is not in u
/// (f(t1, …) = f(t1', …), E)[t]      ->  (t1 = t1', …, E)[t]
/// ```
///
/// An equation that fits no rule is passed over. If any is left at the end, there is no unifier.
pub fn rewrite(unifier: &mut Unifier, equations: Vec<Equation>) -> Solving {
    let (mut remaining, mut steps): (List<Equation>, _) =
        (equations.iter().copied().collect(), Vec::new());
    let mut passed_over = Vec::new();
    while let Some(&equation) = remaining.first() {
        remaining.drop_first_mut();
        let [left, right] =
            [equation.left, equation.right].map(|it| unifier.substitution.apply(it));
        let action = if left == right { Action::Drop } else { unifier.action_for(equation) };
        if action.is_failure() {
            passed_over.push((equation, action));
            continue;
        }
        let mut step = unifier.take_step(equation, action, &mut remaining);
        // After a substitution, a rule may apply to them.
        passed_over.drain(..).rev().for_each(|(earlier, _)| remaining.push_front_mut(earlier));
        step.remaining = remaining.clone();
        steps.push(step);
    }
    if let Some(&(first, action)) = passed_over.first() {
        let mut unsolved = passed_over.iter().map(|&(equation, _)| equation).collect();
        steps.push(unifier.take_step(first, action, &mut unsolved));
    }
    Solving { equations, steps }
}

/// The text's equations are a set, in which `T = T` vanishes and the sides may be swapped. It
/// prints them, and their two sides, with constants first, then variables, then the rest.
pub fn normal_form(mut equations: Vec<Equation>) -> Vec<Equation> {
    equations.retain(|equation| equation.left != equation.right);
    for Equation { left, right, .. } in &mut equations {
        if order(*left, *right).is_gt() {
            std::mem::swap(left, right);
        }
    }
    equations.sort_by(|one, other| {
        order(one.left, other.left).then_with(|| order(one.right, other.right))
    });
    equations
}

fn order(one: Type, other: Type) -> Ordering {
    let head = |ty: Type| match ty.shape() {
        Shape::Base(name) => (0, 0, name.as_str()),
        // By length first, so that t(9) comes before t(10).
        Shape::Letter(name) => (1, name.len(), name.as_str()),
        Shape::Prefixed(name, _) | Shape::Named(name, _) => (2, 0, name.as_str()),
        Shape::Tuple(parts) => (3, parts.len(), ""),
        _ => (4, 0, ""),
    };
    head(one).cmp(&head(other)).then_with(|| {
        let differing = one.zip(other).into_iter().flatten().find(|(left, right)| left != right);
        differing.map_or(Ordering::Equal, |(left, right)| descend(|| order(left, right)))
    })
}
