//! `annotate`: constraint generation as in the lectures of CS 515.
//!
//! `G |- u ==> e : t, q` turns the bare term `u` into `e`, which has a type variable at each place
//! that needs a type, and gathers the constraints `q`. The unification engine then goes from the
//! state `({}, q)` to `(S, {})`, in [`Unifier::solve`](super::unify::Unifier::solve).

use std::rc::Rc;

use super::common;
use super::environment::{Environment, Meaning};
use super::generalize::{Bound, generalize};
use super::run::{Annotation, Inferred, Run, Unsolvable};
use super::term::{Definition, Further, Kind, Pattern, Term};
use crate::calculi::system::System;
use crate::calculi::types::{Shape, Type};
use crate::explain::view::variable_name;

/// `a`, `b`, …
pub fn variable(number: usize) -> String {
    variable_name(number).split_off(1)
}

/// A fresh variable for a part of the type `whole`. As in the text's `map`, the elements of a list of
/// type `b` have the type `b'`, and a function of type `a` takes them to `a'`.
pub fn part_of(run: &mut Run, whole: Type) -> Type {
    let primed = whole.is_variable().then(|| Type::letter(&format!("{whole}'")));
    let primed = primed.filter(|_| !super::is_weak(whole)).and_then(|primed| run.claim(primed));
    primed.unwrap_or_else(|| run.fresh())
}

pub fn infer(run: &mut Run, g: &Environment, term: &Term) -> Inferred {
    match &term.kind {
        // G |- n ==> n : int, {}
        Kind::Constant(t) => Ok(*t),

        // G |- x ==> x : s, {}        if G(x) = s
        Kind::Name(x) => run.look_up(g, *x),
        Kind::Given(x, scheme) => Ok(run.instantiate(*x, scheme)),

        // G |- u1 + u2 ==> e1 + e2 : int, q1 U q2 U {t1 = int, t2 = int}
        Kind::Operator(operation) => common::operation(run, g, operation),

        // G |- if u1 then u2 else u3 ==> … : t2, q1 U q2 U q3 U {t1 = bool, t2 = t3}
        Kind::If([u1, u2, u3]) => {
            let (t1, t2, t3) = (run.infer(g, u1)?, run.infer(g, u2)?, run.infer(g, u3)?);
            run.equate(t1, run.base("bool"), u1.span)?;
            run.equate(t2, t3, u3.span)?;
            Ok(t2)
        }

        // G |- f u1 u2 ==> f e1 e2 : c, q1 U q2 U {a = t1, b = t2}        if f : a -> b -> c by rec
        Kind::Apply(..) if let Some((mut f, arguments)) = recursive_call(run, g, term) => {
            run.call_rule("Call");
            let types: Result<Vec<Type>, _> = arguments.iter().map(|u| run.infer(g, u)).collect();
            for (t, u) in types?.into_iter().zip(arguments) {
                let &Shape::Arrow(a, rest) = f.shape() else { break };
                run.equate(a, t, u.span)?;
                f = rest;
            }
            Ok(f)
        }

        // G |- u1 u2 ==> e1 e2 : a, q1 U q2 U {t1 = t2 -> a}
        Kind::Apply(u1, u2) => {
            let (t1, t2) = (run.infer(g, u1)?, run.infer(g, u2)?);
            let is_element = t2.is_variable() && t2.to_string().ends_with('\'');
            let a = if is_element { part_of(run, t1) } else { run.fresh() };
            run.equate(t1, Type::arrow(t2, a), term.span)?;
            Ok(a)
        }

        // G |- fun x -> u ==> fun (x : a) -> e : a -> t, q        if G, x : a |- u ==> e : t, q
        Kind::Fun(x, u) => {
            let a = run.fresh();
            let inner = common::assume(run, g, x, a)?;
            Ok(Type::arrow(a, run.infer(&inner, u)?))
        }

        Kind::Let(definition, body) => {
            let bound = define(run, g, definition)?;
            let inner = generalize(run, g, definition, bound)?;
            run.infer(&inner, body)
        }

        // G |- [] ==> ([] : d list) : d list, {}
        Kind::Further(Further::Construct(nil)) if nil.name == "Nil" => {
            let list = System::Annotate.apply("list", run.fresh());
            run.annotations.push(Annotation::Around(term.span, list));
            Ok(list)
        }

        // G |- u1 :: u2 ==> e1 :: e2 : c' list, q2 U q1 U {t2 = c' list, t1 = c'}
        Kind::Further(Further::Construct(cons)) if cons.name == "Cons" => {
            let (u1, u2) = (&cons.operands[0], &cons.operands[1]);
            let (t2, t1) = (run.infer(g, u2)?, run.infer(g, u1)?);
            let element = part_of(run, t2);
            let list = System::Annotate.apply("list", element);
            run.equate(t2, list, u2.span)?;
            run.equate(t1, element, u1.span)?;
            Ok(list)
        }

        Kind::Further(form) => common::infer(run, g, form),
    }
}

/// ```text
///        G, f : a -> b, x : a |- u ==> e : t, q
/// --------------------------------------------------------------------
/// G |- rec f(x) = u ==> rec f(x : a) : b = e : a -> b, q U {t = b}
/// ```
///
/// With two parameters, as in the text's `map`, `f` has the type `a -> b -> c`.
pub fn define(
    run: &mut Run,
    g: &Environment,
    definition: &Definition,
) -> Result<Vec<Bound>, Unsolvable> {
    let names: Option<Vec<_>> = definition.bindings.iter().map(|it| it.pattern.name()).collect();
    let Some(names) = names.filter(|_| definition.is_recursive) else {
        return common::define(run, g, definition);
    };
    let (mut with_functions, mut bound, mut bodies) = (g.clone(), Vec::new(), Vec::new());
    for (binding, name) in names.into_iter().enumerate() {
        let (parameters, body) = parameters_and_body(&definition.bindings[binding].value);
        let parameters: Vec<(&Pattern, Type)> =
            parameters.into_iter().map(|x| (x, run.fresh())).collect();
        let b = run.fresh();
        let ty = parameters.iter().rfold(b, |result, &(_, a)| Type::arrow(a, result));
        run.arities.insert(ty, parameters.len());
        with_functions = with_functions.with_type(Some(name), ty);
        bound.push(Bound { name, ty, binding });
        bodies.push((parameters, body, b));
    }
    for (parameters, u, b) in bodies {
        let mut inner = with_functions.clone();
        for &(x, a) in &parameters {
            inner = common::assume(run, &inner, x, a)?;
        }
        run.annotations.extend(parameters.last().map(|(last, _)| Annotation::After(last.span, b)));
        let t = run.infer(&inner, u)?;
        run.equate(t, b, u.span)?;
    }
    Ok(bound)
}

/// The type of `f` and the arguments, if `term` gives a recursive `f` all of its two or more. The
/// text has no rule for such a function, but its `map` equates each argument with its parameter.
fn recursive_call<'t>(
    run: &Run,
    g: &Environment,
    mut term: &'t Term,
) -> Option<(Type, Vec<&'t Rc<Term>>)> {
    let mut arguments = Vec::new();
    while let Kind::Apply(function, argument) = &term.kind {
        arguments.push(argument);
        term = function;
    }
    arguments.reverse();
    let Kind::Name(f) = term.kind else { return None };
    let Meaning::Scheme(scheme) = g.get(f)? else { return None };
    let is_saturated = run.arities.get(&scheme.body) == Some(&arguments.len());
    (is_saturated && arguments.len() > 1 && scheme.variables.is_empty())
        .then_some((scheme.body, arguments))
}

fn parameters_and_body(mut term: &Rc<Term>) -> (Vec<&Pattern>, &Rc<Term>) {
    let mut parameters = Vec::new();
    while let Kind::Fun(parameter, body) = &term.kind {
        parameters.push(parameter);
        term = body;
    }
    (parameters, term)
}
