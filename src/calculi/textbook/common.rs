//! Rules for what the texts leave out, in their manner: a term's type comes from those of its
//! parts, with an equation for each thing that the form demands of them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::environment::Environment;
use super::generalize::Bound;
use super::run::{Annotation, Inferred, Item, Run, Unsolvable};
use super::term::{Case, Definition, Further, Operation, Pattern, PatternKind, Signature, Term};
use super::{Algorithm, annotate};
use crate::calculi::types::Type;
use crate::control::descend;
use crate::text::{Span, Symbol};

/// A name that a pattern binds, with its type and its place.
type Named = (Symbol, Type, Span);

pub fn infer(run: &mut Run, environment: &Environment, form: &Further) -> Inferred {
    match form {
        Further::Construct(construct) => operation(run, environment, construct),
        Further::Match(subject, cases) => {
            let subject = run.infer(environment, subject)?;
            branches(run, environment, subject, cases, None)
        }
        Further::Try(body, cases) => {
            let body = run.infer(environment, body)?;
            branches(run, environment, run.base("exn"), cases, Some(body))
        }
        Further::For { index, bounds, body } => {
            for bound in bounds {
                let found = run.infer(environment, bound)?;
                run.equate(found, run.base("int"), bound.span)?;
            }
            let inner = assume(run, environment, index, run.base("int"))?;
            run.infer(&inner, body).map(|_| run.base("unit"))
        }
        Further::Definition(definition) => {
            let bound = run.algorithm.define(run, environment, definition)?;
            let types: Vec<Type> = bound.iter().map(|it| it.ty).collect();
            Ok(if types.is_empty() { run.base("unit") } else { Type::tuple(types) })
        }
    }
}

/// Types the operands, and then fits each to its parameter.
pub fn operation(run: &mut Run, environment: &Environment, operation: &Operation) -> Inferred {
    let types: Result<Vec<Type>, _> =
        operation.operands.iter().map(|it| run.infer(environment, it)).collect();
    let mut instance = Instance::of(&operation.signature);
    for (place, (found, operand)) in types?.into_iter().zip(&operation.operands).enumerate() {
        instance.fit(run, place, found, operand.span)?;
    }
    Ok(instance.result(run))
}

/// A signature in use. A variable of it is replaced by the first operand's type that it meets, and
/// by a fresh variable only if it meets none. So `(a, b)` raises no constraint, and `a :: b` raises
/// just `t2 = t1 list`.
pub struct Instance<'a> {
    signature: &'a Signature,
    chosen: FxHashMap<Type, Type>,
}

impl<'a> Instance<'a> {
    pub fn of(signature: &'a Signature) -> Instance<'a> {
        Instance { signature, chosen: FxHashMap::default() }
    }

    /// Demands that the operand at `place`, whose type is `found`, suit its parameter.
    pub fn fit(
        &mut self,
        run: &mut Run,
        place: usize,
        found: Type,
        span: Span,
    ) -> Result<(), Unsolvable> {
        let parameter = self.signature.parameters[place];
        if let Some(&earlier) = self.chosen.get(&parameter) {
            run.equate(earlier, found, span)
        } else if self.signature.variables.contains(&parameter) {
            self.chosen.insert(parameter, found);
            Ok(())
        } else {
            let needed = self.copy(run, parameter);
            run.equate(found, needed, span)
        }
    }

    pub fn result(&mut self, run: &mut Run) -> Type {
        self.copy(run, self.signature.result)
    }

    fn copy(&mut self, run: &mut Run, ty: Type) -> Type {
        let mut variables = Type::variables([ty]);
        variables
            .retain(|it| self.chosen.contains_key(it) || self.signature.variables.contains(it));
        let choose =
            |variable| (variable, *self.chosen.entry(variable).or_insert_with(|| run.fresh()));
        ty.replace(variables.into_iter().map(choose))
    }

    /// Chooses its variables so that `general` is `ty`, if there is a way.
    fn match_with(&mut self, general: Type, ty: Type) -> bool {
        if self.signature.variables.contains(&general) {
            return *self.chosen.entry(general).or_insert(ty) == ty;
        }
        let all_match =
            |pairs: Vec<_>| pairs.into_iter().all(|(general, ty)| self.match_with(general, ty));
        descend(|| general.zip(ty).is_some_and(all_match))
    }
}

/// Types the values of a `let`. Under `rec`, each name is first given a fresh variable, which is
/// then equated with the type of its value.
pub fn define(
    run: &mut Run,
    environment: &Environment,
    definition: &Definition,
) -> Result<Vec<Bound>, Unsolvable> {
    let (mut inner, mut assumed, mut bound) = (environment.clone(), Vec::new(), Vec::new());
    for binding in definition.bindings.iter().filter(|_| definition.is_recursive) {
        let variable = run.fresh();
        inner = assume(run, &inner, &binding.pattern, variable)?;
        assumed.push(variable);
    }
    for (index, binding) in definition.bindings.iter().enumerate() {
        let ty = run.infer(&inner, &binding.value)?;
        if let Some(&variable) = assumed.get(index) {
            run.equate(variable, ty, binding.value.span)?;
        }
        bound.extend(names(run, &binding.pattern, ty, index)?);
    }
    Ok(bound)
}

/// What the pattern of a `let` binds, when its value has the type `ty`.
pub fn names(
    run: &mut Run,
    pattern: &Pattern,
    ty: Type,
    binding: usize,
) -> Result<Vec<Bound>, Unsolvable> {
    let mut names = Vec::new();
    fit_pattern(run, pattern, ty, &mut names)?;
    Ok(names.into_iter().map(|(name, ty, _)| Bound { name, ty, binding }).collect())
}

/// `environment`, with the names that `pattern` binds when it matches a value of type `ty`.
pub fn assume(
    run: &mut Run,
    environment: &Environment,
    pattern: &Pattern,
    ty: Type,
) -> Result<Environment, Unsolvable> {
    case_environment(run, environment, pattern, ty).map(|(inner, _)| inner)
}

/// The same, and `ty` as the pattern has refined it.
fn case_environment(
    run: &mut Run,
    environment: &Environment,
    pattern: &Pattern,
    ty: Type,
) -> Result<(Environment, Type), Unsolvable> {
    let (mut inner, mut names) = (environment.clone(), Vec::new());
    let refined = fit_pattern(run, pattern, ty, &mut names)?;
    let is_annotated =
        matches!(&pattern.kind, PatternKind::Construct(it, _) if it.parameters == [it.result]);
    for (name, ty, span) in names {
        run.note(Item::Assumed(name, ty, span));
        run.annotations.extend((!is_annotated).then_some(Annotation::Around(span, ty)));
        inner = inner.with_type(Some(name), ty);
    }
    Ok((inner, refined))
}

/// The bodies of the cases have one type, which is `first` if that is given.
fn branches(
    run: &mut Run,
    environment: &Environment,
    mut subject: Type,
    cases: &[Case],
    mut first: Option<Type>,
) -> Inferred {
    for Case { pattern, guard, body } in cases {
        let inner;
        (inner, subject) = case_environment(run, environment, pattern, subject)?;
        if let Some(guard) = guard {
            condition(run, &inner, guard)?;
        }
        let found = run.infer(&inner, body)?;
        match first {
            Some(first) => run.equate(first, found, body.span)?,
            None => first = Some(found),
        }
    }
    Ok(first.unwrap_or_else(|| run.fresh()))
}

pub fn condition(
    run: &mut Run,
    environment: &Environment,
    term: &Rc<Term>,
) -> Result<(), Unsolvable> {
    let found = run.infer(environment, term)?;
    run.equate(found, run.base("bool"), term.span)
}

/// Demands that `pattern` match values of type `ty`, which raises a constraint only where `ty` does
/// not plainly have the pattern's form. Gives `ty` in that form, for the next case to use.
fn fit_pattern(run: &mut Run, pattern: &Pattern, ty: Type, names: &mut Vec<Named>) -> Inferred {
    match &pattern.kind {
        PatternKind::Any => Ok(ty),
        PatternKind::Name { name, .. } => {
            names.push((*name, ty, pattern.span));
            Ok(ty)
        }
        PatternKind::Construct(signature, parts) => {
            let (mut instance, mut refined) = (Instance::of(signature), ty);
            if !instance.match_with(signature.result, run.solved(ty)) {
                instance.chosen.clear();
                if let (Algorithm::Annotate, [only]) = (run.algorithm, &signature.variables[..]) {
                    instance.chosen.insert(*only, annotate::part_of(run, ty));
                }
                refined = instance.result(run);
                run.equate(ty, refined, pattern.span)?;
            }
            for (part, &parameter) in parts.iter().zip(&signature.parameters) {
                let ty = instance.copy(run, parameter);
                descend(|| fit_pattern(run, part, ty, names))?;
            }
            Ok(refined)
        }
        // Each side of `|` binds the same names, which must get the same types.
        PatternKind::Several(parts) => parts.iter().try_fold(ty, |ty, part| {
            let mut own = Vec::new();
            let refined = descend(|| fit_pattern(run, part, ty, &mut own))?;
            for (name, found, span) in own {
                match names.iter().find(|earlier| earlier.0 == name) {
                    Some(&(_, earlier, _)) if earlier != found => {
                        run.equate(earlier, found, span)?
                    }
                    Some(_) => {}
                    None => names.push((name, found, span)),
                }
            }
            Ok(refined)
        }),
    }
}
