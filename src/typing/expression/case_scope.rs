//! What a case's pattern brings into its body besides variables: equations, existential types and
//! modules. Such a case is checked one level deeper, which is their scope.

use rustc_hash::FxHashMap;

use crate::syntax::ast;
use crate::types::{Assumptions, Ident, Level, Namespace, Type};
use crate::typing::pattern::{self, Accepts, Bound, Variable};
use crate::typing::tree::Pattern;
use crate::typing::{Checker, Env, Result, Rule};

/// How many levels deeper a pattern is checked: below the scope of its case, and that of the sides
/// of a `|`.
const PATTERN_DEPTH: Level = 3;

/// What a checked pattern binds.
pub(in crate::typing) struct Scope {
    variables: Vec<Variable>,
    named_types: Vec<Ident>,
    /// `None` unless the case needs a level of its own.
    assumptions: Option<Assumptions>,
}

/// The types of the variables from outside the innermost match on a GADT, as far as they were known
/// when one of its cases first used them.
#[derive(Default)]
pub(in crate::typing) struct KnownTypes {
    /// Younger than every variable from outside.
    boundary: Option<Ident>,
    copies: FxHashMap<Ident, Type>,
}

impl Scope {
    pub fn is_refined(&self) -> bool {
        self.assumptions.is_some()
    }
}

impl Checker<'_> {
    /// Patterns for one value of type `inspected`.
    pub(in crate::typing) fn patterns(
        &mut self,
        env: &Env,
        written: &[&ast::Pattern],
        inspected: Type,
        accepts: Accepts,
    ) -> Result<(Vec<Pattern>, Vec<Scope>)> {
        let (types, outer) = (self.types, self.types.level());
        let (mut patterns, mut scopes, mut instances) = (Vec::new(), Vec::new(), Vec::new());
        types.at_level(outer + PATTERN_DEPTH, || {
            let loosened = self.hide_undecided_rows(written, inspected);
            for written in written {
                let ty = loosened.unwrap_or_else(|| types.instance(inspected));
                let mut bound = Bound::for_case(types, outer + 1);
                let goal = pattern::Goal { env, span: written.span, expected: ty, accepts };
                let (pattern, assumptions) = self.assuming(types.assumptions(), |this| {
                    let pattern = this.check_pattern(goal, written, &mut bound)?;
                    if bound.is_refined {
                        this.check_escape(env, written.span, ty, outer)?;
                    }
                    Ok((pattern, bound.is_refined.then(|| types.assumptions())))
                })?;
                patterns.push(pattern);
                let (variables, named_types) = (bound.take(), bound.named_types);
                scopes.push(Scope { variables, named_types, assumptions });
                instances.push(ty);
            }
            for (pattern, &ty) in
                patterns.iter().zip(&instances).skip(1).filter(|_| types.is_generic(inspected))
            {
                self.meet_pattern(env, pattern.span, ty, instances[0], Rule::Pattern)?;
            }
            let tags = self.settle_variants(&patterns);
            self.matched_tags.extend(tags);
            if let Some((first, ty)) = patterns.first().zip(loosened) {
                self.meet_pattern(env, first.span, ty, types.instance(inspected), Rule::Pattern)?;
            }
            Result::<()>::Ok(())
        })?;
        for scope in &scopes {
            types.at_level(outer + Level::from(scope.is_refined()), || {
                scope.variables.iter().for_each(|variable| types.generalize(variable.ty))
            });
        }
        Ok((patterns, scopes))
    }

    /// Runs `check` on the cases of one match, which share what they know of outer variables.
    pub(in crate::typing) fn within_match<T>(
        &mut self,
        scopes: &[Scope],
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if !scopes.iter().any(Scope::is_refined) {
            return check(self);
        }
        let known = KnownTypes { boundary: Some(Ident::new("".into())), ..KnownTypes::default() };
        let outer = std::mem::replace(&mut self.known_types, known);
        let result = check(self);
        self.known_types = outer;
        result
    }

    /// Runs `check` on a case's guard and body, with their environment and the type that the body
    /// is to have.
    pub(in crate::typing) fn within_case<T>(
        &mut self,
        env: &Env,
        scope: &Scope,
        result: Type,
        check: impl FnOnce(&mut Self, &Env, Type) -> Result<T>,
    ) -> Result<T> {
        let enter = |this: &mut Self, result: Type| {
            let mut env = env.clone();
            scope.named_types.iter().for_each(|&it| env.bind(Namespace::Type, it.name, it.into()));
            this.bind_variables(&mut env, &scope.variables);
            this.bind_modules(&mut env, &scope.variables)?;
            for variable in &scope.variables {
                this.watch_usage(std::slice::from_ref(variable), variable.binder);
            }
            check(this, &env, result)
        };
        let Some(assumptions) = &scope.assumptions else { return enter(self, result) };
        let result = self.types.known_structure(result);
        self.deeper(|this| this.assuming(assumptions.clone(), |this| enter(this, result)))
    }

    /// The type at which a variable is used under the current equations.
    pub(super) fn known_type(&mut self, ident: Ident, ty: Type) -> Type {
        let KnownTypes { boundary, copies } = &mut self.known_types;
        match boundary.is_some_and(|it| ident.is_older_than(it)) && self.types.has_equations() {
            true => *copies.entry(ident).or_insert_with(|| self.types.known_structure(ty)),
            false => ty,
        }
    }

    /// Runs `check` under `assumptions`, which an error takes along to be worded under.
    pub(in crate::typing) fn assuming<T>(
        &mut self,
        assumptions: Assumptions,
        check: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let types = self.types;
        types.assuming(assumptions, || {
            check(self).map_err(|mut error| {
                error.assumptions.get_or_insert_with(|| types.assumptions());
                error
            })
        })
    }
}
