//! Unification as a GADT pattern does it: where two types differ in an abstract one, it learns an
//! equation and goes on. `int t` against `a t` gives `a = int`.
//!
//! It unites no two nodes but to bind a variable, because they are equal only within the case.

use rustc_hash::FxHashSet;

use super::LocalType;
use crate::control::descend;
use crate::types::expand::Expansions;
use crate::types::{Clash, Level, Mismatch, Object, Path, Shape, Type, TypeKind, Types, Watcher};

impl Types {
    /// Assumes what it takes for a constructor's result, `found`, to be `expected`, in a case of
    /// level `scope`. Fails if they are certainly different.
    pub fn refine(
        &self,
        [found, expected]: [Type; 2],
        scope: Level,
        watcher: Option<&dyn Watcher>,
    ) -> Result<(), Clash> {
        // Where a type is still unknown, inferring it comes before assuming anything.
        if !self.rectypes()
            && !self.variables(expected).is_empty()
            && self.unifiable(found, expected)
        {
            return self.unify_watched(found, expected, watcher);
        }
        let (expansions, seen) = Default::default();
        Refiner { types: self, scope, watcher, expansions, seen }.refine(found, expected)
    }

    /// Whether the type at `path` might turn out to be another. One that the current structure
    /// declares is known to be new, while one from a module could hide anything.
    pub(super) fn may_be_another(&self, path: Path) -> bool {
        let is_abstract = |kind: &TypeKind| matches!(kind, TypeKind::Abstract);
        self.declaration(path).is_none_or(|it| is_abstract(&it.kind))
            && (path.as_ident().is_none() || self.local_type(path).is_some())
    }
}

struct Refiner<'t> {
    types: &'t Types,
    scope: Level,
    watcher: Option<&'t dyn Watcher>,
    expansions: Expansions,
    seen: FxHashSet<(Type, Type)>,
}

type Outcome = Result<(), Clash>;

impl Refiner<'_> {
    fn refine(&mut self, found: Type, expected: Type) -> Outcome {
        let types = self.types;
        if types.is_var(found) || types.is_var(expected) {
            return types.unify_watched(found, expected, self.watcher);
        }
        descend(|| self.refine_heads(found, expected))
            .map_err(|clash| clash.within(Mismatch::Types { found, expected }))
    }

    fn refine_all(&mut self, found: &[Type], expected: &[Type]) -> Outcome {
        found.iter().zip(expected).try_for_each(|(&found, &expected)| self.refine(found, expected))
    }

    fn refine_heads(&mut self, found: Type, expected: Type) -> Outcome {
        let types = self.types;
        if let (Shape::Constr(one, arguments), Shape::Constr(other, _)) =
            (types.shape(found), types.shape(expected))
            && one == other
            && arguments.is_empty()
        {
            return Ok(());
        }
        let (left, right) = (self.head(found), self.head(expected));
        if left == right || !self.seen.insert((left, right)) {
            return Ok(());
        }
        match (types.shape(left), types.shape(right)) {
            (Shape::Var(_), _) | (_, Shape::Var(_)) => self.refine(left, right),
            (Shape::Arrow(one), Shape::Arrow(other)) if one.label == other.label => {
                self.refine_all(&[one.parameter, one.result], &[other.parameter, other.result])
            }
            (Shape::Tuple(one), Shape::Tuple(other)) if one.len() == other.len() => {
                self.refine_all(&one, &other)
            }
            (Shape::Constr(path, one), Shape::Constr(same, other)) if path == same => {
                self.refine_arguments(path, &one, &other)
            }
            (Shape::Poly(one, these), Shape::Poly(other, those))
                if these.is_empty() && those.is_empty() =>
            {
                self.refine(one, other)
            }
            (Shape::Object(one), Shape::Object(other)) => {
                self.refine_objects([left, right], &one, &other)
            }
            (Shape::Package(one), Shape::Package(other))
                if one.path == other.path
                    && let Some(pairs) = types.paired_constraints(&one, &other) =>
            {
                pairs.into_iter().try_for_each(|(found, expected)| self.refine(found, expected))
            }
            _ => match (self.refinable(left), self.refinable(right)) {
                (Some(one), Some(other)) if one.scope() <= other.scope() => {
                    self.equate(other, left)
                }
                (Some(path), _) => self.equate(path, right),
                (_, Some(path)) => self.equate(path, left),
                (None, None) => self.unify_or_tolerate(left, right),
            },
        }
    }

    /// Equal types have equal arguments only where the type is injective.
    fn refine_arguments(&mut self, path: Path, found: &[Type], expected: &[Type]) -> Outcome {
        let types = self.types;
        for (index, (&found, &expected)) in found.iter().zip(expected).enumerate() {
            if !types.may_be_another(path) || types.variance(path, index).injective {
                self.refine(found, expected)?;
            } else {
                self.skolemize_variables(found)?;
                self.skolemize_variables(expected)?;
            }
        }
        Ok(())
    }

    /// The methods that both have may give equations, and so may a row that is a local type.
    fn refine_objects(
        &mut self,
        [left, right]: [Type; 2],
        one: &Object,
        other: &Object,
    ) -> Outcome {
        let types = self.types;
        for (found, expected) in types.flatten(one).align(&types.flatten(other)).shared {
            self.refine(found.ty, expected.ty)?;
        }
        let (one, other) = (types.flatten(one), types.flatten(other));
        let aligned = one.align(&other);
        let is_free = |rest: &Type| types.is_var(*rest) || self.refinable(*rest).is_some();
        let [found, expected] = [one.rest, other.rest].map(|rest| rest.filter(is_free));
        let common = match (found, expected) {
            (Some(found), Some(expected)) if types.equal(found, expected) => return Ok(()),
            (Some(_), _) if aligned.only_found.is_empty() => other.rest,
            (_, Some(_)) if aligned.only_expected.is_empty() => one.rest,
            (Some(_), Some(_)) => Some(types.var()),
            _ if types.may_be_equal(left, right) => return Ok(()),
            _ => return self.unify_or_tolerate(left, right),
        };
        [(found, aligned.only_expected), (expected, aligned.only_found)].into_iter().try_for_each(
            |(rest, methods)| match (rest, common) {
                (None, _) => Ok(()),
                (Some(rest), Some(common)) if methods.is_empty() => self.refine(rest, common),
                (Some(rest), _) => {
                    self.refine(rest, types.make(Object::new(methods, common).into()))
                }
            },
        )
    }

    /// No equation can be learnt of these two, which still may be one type behind a signature.
    fn unify_or_tolerate(&mut self, left: Type, right: Type) -> Outcome {
        let types = self.types;
        if types.unifiable(left, right) {
            return types.unify(left, right);
        }
        let could_hide = |ty| {
            matches!(types.shape(ty), Shape::Constr(..) | Shape::Variant(_) | Shape::Object(_))
        };
        if could_hide(left) || could_hide(right) {
            self.skolemize_variables(left)?;
            self.skolemize_variables(right)?;
        }
        if types.may_be_equal(left, right) {
            return Ok(());
        }
        let mut clash = types.unify(left, right).err().unwrap_or_default();
        // The caller names these two itself.
        clash.trace.pop();
        Err(clash)
    }

    fn head(&mut self, ty: Type) -> Type {
        self.expansions.head(self.types, ty)
    }

    /// The path of `ty`, if an equation can be assumed of it.
    fn refinable(&self, ty: Type) -> Option<Path> {
        let Shape::Constr(path, arguments) = self.types.shape(ty) else { return None };
        let is_opaque =
            self.types.declaration(path).is_some_and(|it| it.is_opaque() && !it.private);
        let is_free = is_opaque && arguments.is_empty() && !self.types.has_equation(path);
        (is_free && self.types.may_be_another(path)).then_some(path)
    }

    /// An equation that would make `path` expand for ever is left out.
    fn equate(&mut self, path: Path, ty: Type) -> Outcome {
        self.skolemize_variables(ty)?;
        if self.types.rectypes() || !self.leads_to(ty, path, &mut FxHashSet::default()) {
            self.types.assume(path, ty, self.scope);
        }
        Ok(())
    }

    /// Whether `ty` holds `path`, other than under a type that may contain itself.
    fn leads_to(&mut self, ty: Type, path: Path, seen: &mut FxHashSet<Type>) -> bool {
        let head = self.head(ty);
        seen.insert(head)
            && match self.types.shape(head) {
                Shape::Constr(other, _) if other == path => true,
                Shape::Constr(..)
                    if let Some(inside) = self.expansions.private_once(self.types, head) =>
                {
                    descend(|| self.leads_to(inside, path, seen))
                }
                Shape::Variant(_) | Shape::Object(_) => false,
                shape => descend(|| {
                    shape.children().into_iter().any(|child| self.leads_to(child, path, seen))
                }),
            }
    }

    /// An equation speaks only of known types, so each variable in it becomes a new local one.
    fn skolemize_variables(&self, ty: Type) -> Outcome {
        let types = self.types;
        for variable in types.variables(ty) {
            let stem = match types.shape(variable) {
                Shape::Var(Some(name)) => format!("$'{name}"),
                _ => "$".into(),
            };
            let path = types.skolemize(variable, &stem, LocalType::Unknown, self.scope);
            if types.level_of(variable) < self.scope {
                return Err(Mismatch::Escape(path).into());
            }
        }
        Ok(())
    }
}
