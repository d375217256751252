//! `hm`: constraint-based inference, as in section 9.6 of Cornell's CS 3110 textbook.
//!
//! `env |- e : t -| C` says that `e` has the type `t` if the constraints `C` hold. No rule solves
//! anything, so every term gets a judgement. Then [`Unifier::solve`](super::unify::Unifier::solve)
//! turns `C` into a sequence of substitutions `S`, and the type of the term is `t S`.
//!
//! `Run::equate` adds a constraint to the judgement being derived, which also has all those of its
//! premises.

use super::common;
use super::environment::Environment;
use super::generalize::generalize;
use super::run::{Inferred, Run};
use super::term::{Kind, Term};
use crate::calculi::types::Type;
use crate::explain::view::variable_name;

/// `'a`, `'b`, …
pub fn variable(number: usize) -> String {
    variable_name(number)
}

pub fn infer(run: &mut Run, env: &Environment, term: &Term) -> Inferred {
    match &term.kind {
        // env |- i : int -| {}
        Kind::Constant(t) => Ok(*t),

        // env |- n : instantiate(env(n)) -| {}
        Kind::Name(name) => run.look_up(env, *name),
        Kind::Given(name, scheme) => Ok(run.instantiate(*name, scheme)),

        // e1 + e2 is short for ( + ) e1 e2.
        Kind::Operator(operation) => {
            run.call_rule("App");
            infer(run, env, &operation.as_application(term.span))
        }

        // env |- if e1 then e2 else e3 : 't -| C1, C2, C3, t1 = bool, 't = t2, 't = t3
        Kind::If([e1, e2, e3]) => {
            let (t1, t2, t3) = (run.infer(env, e1)?, run.infer(env, e2)?, run.infer(env, e3)?);
            let t = run.fresh();
            run.equate(t1, run.base("bool"), e1.span)?;
            run.equate(t, t2, e2.span)?;
            run.equate(t, t3, e3.span)?;
            Ok(t)
        }

        // env |- fun x -> e : 't1 -> t2 -| C        if env, x : 't1 |- e : t2 -| C
        Kind::Fun(x, e) => {
            let t1 = run.fresh();
            let inner = common::assume(run, env, x, t1)?;
            Ok(Type::arrow(t1, run.infer(&inner, e)?))
        }

        // env |- e1 e2 : 't -| C1, C2, t1 = t2 -> 't
        Kind::Apply(e1, e2) => {
            let (t1, t2) = (run.infer(env, e1)?, run.infer(env, e2)?);
            let t = run.fresh();
            run.equate(t1, Type::arrow(t2, t), term.span)?;
            // The text's worked example lists the new constraint first, and unifies in that order.
            run.put_first();
            Ok(t)
        }

        // env |- let x = e1 in e2 : t2 -| C1, C2    if generalize(C1, env, x : t1) |- e2 : t2 -| C2
        Kind::Let(definition, e2) => {
            let bound = common::define(run, env, definition)?;
            let inner = generalize(run, env, definition, bound)?;
            run.infer(&inner, e2)
        }

        Kind::Further(form) => common::infer(run, env, form),
    }
}
