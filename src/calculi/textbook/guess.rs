//! `guess`: the inference of Micro-OCaml's `simple_type_infer.ml`, which unifies as it goes.
//!
//! A `Guess_t` there is a cell that `unify` fills in, and `compress` follows a chain of filled
//! cells. Here a guess is a variable in the unifier's union-find table, which does the same, and
//! `Run::equate` is `unify`.

use super::common::{self, Instance};
use super::environment::Environment;
use super::generalize::generalize;
use super::run::{Inferred, Run};
use super::term::{Kind, Term};
use crate::calculi::types::Type;

/// `?0`, `?1`, …
pub fn variable(number: usize) -> String {
    format!("?{number}")
}

pub fn infer(run: &mut Run, env: &Environment, term: &Term) -> Inferred {
    match &term.kind {
        Kind::Constant(t) => Ok(*t),
        Kind::Name(x) => run.look_up(env, *x),
        Kind::Given(x, scheme) => Ok(run.instantiate(*x, scheme)),

        // The text's program passes both calls straight to unify. OCaml evaluates arguments from
        // the right, so the right operand makes its guesses first.
        Kind::Operator(equality) if ["( = )", "( <> )"].contains(&equality.name.as_str()) => {
            let t2 = run.infer(env, &equality.operands[1])?;
            let t1 = run.infer(env, &equality.operands[0])?;
            run.equate(t1, t2, term.span)?;
            Ok(run.base("bool"))
        }

        // Each operand is unified with int before the next is looked at.
        Kind::Operator(operation) => {
            let mut instance = Instance::of(&operation.signature);
            for (place, operand) in operation.operands.iter().enumerate() {
                let found = run.infer(env, operand)?;
                instance.fit(run, place, found, operand.span)?;
            }
            Ok(instance.result(run))
        }

        Kind::If([e1, e2, e3]) => {
            common::condition(run, env, e1)?;
            let (t2, t3) = (run.infer(env, e2)?, run.infer(env, e3)?);
            run.equate(t2, t3, e3.span)?;
            Ok(t2)
        }

        Kind::Let(definition, e2) => {
            let bound = common::define(run, env, definition)?;
            let inner = generalize(run, env, definition, bound)?;
            run.infer(&inner, e2)
        }

        Kind::Fun(x, body) => {
            let g = run.fresh();
            let inner = common::assume(run, env, x, g)?;
            Ok(Type::arrow(g, run.infer(&inner, body)?))
        }

        Kind::Apply(e1, e2) => {
            let (t1, t2) = (run.infer(env, e1)?, run.infer(env, e2)?);
            let g = run.fresh();
            run.equate(t1, Type::arrow(t2, g), term.span)?;
            Ok(g)
        }

        Kind::Further(form) => common::infer(run, env, form),
    }
}
