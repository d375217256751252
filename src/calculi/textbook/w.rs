//! `w`: Algorithm W (Damas and Milner, 1982), as the lectures of CS 515 give it.
//!
//! `W(G, e)` returns a substitution and a type. The text applies each substitution to all that
//! comes after it, as in `S1(G)` and `S2(t1)`. Here every `unify` adds its bindings to one
//! sequence, and types are read through that sequence, which comes to the same. The substitution
//! that a call returns is the stretch of the sequence that was added while it ran.

use super::common;
use super::environment::Environment;
use super::generalize::{Bound, generalize};
use super::run::{Inferred, Item, Run, Unsolvable};
use super::term::{Definition, Kind, Term};
use crate::calculi::types::Type;

/// `u1`, `u2`, …
pub fn variable(number: usize) -> String {
    format!("u{}", number + 1)
}

pub fn infer(run: &mut Run, g: &Environment, term: &Term) -> Inferred {
    match &term.kind {
        // ({}, int)
        Kind::Constant(t) => Ok(*t),

        // ({}, [ui/ai]t)        where G(x) = forall a1, …, an. t
        Kind::Name(x) => run.look_up(g, *x),
        Kind::Given(x, scheme) => Ok(run.instantiate(*x, scheme)),

        // (S1, S1(u) -> t1)     where (S1, t1) = W(G; {x:u}, e)
        Kind::Fun(x, e) => {
            run.call_rule("Abs");
            let u = run.fresh();
            let inner = common::assume(run, g, x, u)?;
            Ok(Type::arrow(u, run.infer(&inner, e)?))
        }

        // (S3 U S2 U S1, S3(u)) where S3 = unify(S2(t1), t2 -> u)
        Kind::Apply(e1, e2) => {
            let (t1, t2) = (run.infer(g, e1)?, run.infer(g, e2)?);
            let u = run.fresh();
            run.equate(t1, Type::arrow(t2, u), term.span)?;
            Ok(u)
        }

        // (S3 U S2 U S1, t2)    where (S3, t2) = W(S2S1(G); {x : Gen(S2S1(G), S2(t1))}, e2)
        Kind::Let(definition, e2) => {
            let bound = define(run, g, definition)?;
            let inner = generalize(run, g, definition, bound)?;
            run.infer(&inner, e2)
        }

        // The text has no operators: they are functions that G has types for.
        Kind::Operator(operation) => {
            run.call_rule("App");
            infer(run, g, &operation.as_application(term.span))
        }

        // Nor has it `if`.
        Kind::If([e1, e2, e3]) => {
            common::condition(run, g, e1)?;
            let (t2, t3) = (run.infer(g, e2)?, run.infer(g, e3)?);
            run.equate(t2, t3, e3.span)?;
            Ok(t2)
        }

        Kind::Further(form) => common::infer(run, g, form),
    }
}

/// `(S1, t1) = W(G; {x:u}, e1)`, then `S2 = unify(S1(u), t1)`.
///
/// The text's `let` is always recursive. Where `e1` means an outer `x`, as OCaml allows without
/// `rec`, the new one is left out of `G`.
pub fn define(
    run: &mut Run,
    g: &Environment,
    definition: &Definition,
) -> Result<Vec<Bound>, Unsolvable> {
    let (mut inner, mut variables, mut bound) = (g.clone(), Vec::new(), Vec::new());
    let may_assume = definition.bindings.iter().all(|it| !it.hides_a_used_name);
    for binding in &definition.bindings {
        let (u, pattern) = (run.fresh(), &binding.pattern);
        if definition.is_recursive {
            inner = common::assume(run, &inner, pattern, u)?;
        } else if let Some(x) = pattern.name().filter(|_| may_assume) {
            run.note(Item::Assumed(x, u, pattern.span));
            inner = inner.with_type(Some(x), u);
        }
        variables.push(u);
    }
    for (index, (binding, u)) in definition.bindings.iter().zip(variables).enumerate() {
        let t1 = run.infer(&inner, &binding.value)?;
        run.equate(u, t1, binding.value.span)?;
        bound.extend(common::names(run, &binding.pattern, t1, index)?);
    }
    Ok(bound)
}
