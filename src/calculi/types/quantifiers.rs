//! Types with `forall` in them, whose bound variables may be renamed without changing them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Shape, Type};
use crate::control::descend;

impl Type {
    /// The variables that no `forall` around them binds.
    pub fn free_letters(self) -> FxHashSet<Type> {
        free_letters(self, &mut FxHashMap::default())
    }

    /// Puts types for free variables, all at once. A `forall` that would capture a variable of one
    /// of them is renamed first.
    pub fn substitute(self, replacements: &[(Type, Type)]) -> Type {
        substitute(self, replacements, &mut FxHashMap::default())
    }

    /// Whether the two differ only in the names of bound variables.
    pub fn is_alike(self, other: Type) -> bool {
        are_alike(self, other, &mut FxHashSet::default())
    }

    /// This variable with as many primes as it takes not to be `taken`.
    pub fn primed(self, taken: impl Fn(Type) -> bool) -> Type {
        let mut variable = self;
        while taken(variable) {
            variable = Type::letter(&format!("{variable}'"));
        }
        variable
    }
}

fn free_letters(ty: Type, known: &mut FxHashMap<Type, FxHashSet<Type>>) -> FxHashSet<Type> {
    if let Some(letters) = known.get(&ty) {
        return letters.clone();
    }
    let parts = ty.shape().parts().into_iter();
    let mut letters: FxHashSet<Type> =
        descend(|| parts.flat_map(|part| free_letters(part, known)).collect());
    match ty.shape() {
        Shape::Letter(_) => letters.extend([ty]),
        Shape::Forall { variable, .. } => letters.retain(|letter| letter != variable),
        _ => {}
    }
    known.insert(ty, letters.clone());
    letters
}

fn substitute(ty: Type, replacements: &[(Type, Type)], done: &mut FxHashMap<Type, Type>) -> Type {
    if let Some(&known) = done.get(&ty) {
        return known;
    }
    let result = descend(|| match ty.shape() {
        Shape::Letter(_) => replacements.iter().rfind(|it| it.0 == ty).map_or(ty, |it| it.1),
        &Shape::Forall { variable, body } => {
            let mut taken = ty.free_letters();
            let mut inner = replacements.to_vec();
            inner.retain(|(replaced, _)| taken.contains(replaced));
            taken.extend(inner.iter().flat_map(|(_, replacement)| replacement.free_letters()));
            let renamed = variable.primed(|letter| taken.contains(&letter));
            inner.push((variable, renamed));
            Type::new(Shape::Forall { variable: renamed, body: body.substitute(&inner) })
        }
        shape => Type::new(shape.map(|part| substitute(part, replacements, done))),
    });
    done.insert(ty, result);
    result
}

fn are_alike(left: Type, right: Type, compared: &mut FxHashSet<(Type, Type)>) -> bool {
    if left == right || !compared.insert((left, right)) {
        return true;
    }
    descend(|| match (left.shape(), right.shape()) {
        (Shape::Forall { variable, body }, Shape::Forall { variable: other, body: other_body }) => {
            // No variable that the user wrote has a number for its name.
            let common = Type::letter(&compared.len().to_string());
            let left = body.substitute(&[(*variable, common)]);
            are_alike(left, other_body.substitute(&[(*other, common)]), compared)
        }
        _ => left.zip(right).is_some_and(|pairs| {
            pairs.into_iter().all(|(left, right)| are_alike(left, right, compared))
        }),
    })
}
