//! Expanding an abbreviation whose parameters are constrained.
//!
//! Its arguments are unified with the constraints, and that may need the very expansion that is
//! being made, as with `class type ['a] node = object constraint 'a = < up : 'a node > end`. So the
//! expansion is made first, and is at hand while the constraints are solved.

use std::cell::RefCell;

use super::{Instance, Path, Shape, Type, Types};

/// An abbreviation that is met again with ever new arguments is left unexpanded at this depth.
const MOST_NESTED: usize = 12;

/// The expansions whose constraints are being solved, innermost last.
pub(super) type Unfinished = RefCell<Vec<Expansion>>;

pub(super) struct Expansion {
    path: Path,
    /// Each argument, and the copy of its parameter.
    arguments: Vec<[Type; 2]>,
    body: Type,
}

/// Takes the innermost expansion off the list, even if Ctrl-C ends the unification.
struct Finish<'t>(&'t Unfinished);

impl Drop for Finish<'_> {
    fn drop(&mut self) {
        self.0.borrow_mut().pop();
    }
}

impl Types {
    /// Like [`Types::apply`], for the abbreviation at `path`.
    pub(super) fn expand_constrained(
        &self,
        path: Path,
        parameters: &[Type],
        manifest: Type,
        arguments: &[Type],
    ) -> Option<Type> {
        let mut depth = 0;
        for known in self.unfinished.borrow().iter().filter(|known| known.path == path) {
            let is_known = |(&argument, pair): (&Type, &[Type; 2])| {
                pair.iter().any(|&it| self.are_written_alike(it, argument, MOST_NESTED))
            };
            if arguments.iter().zip(&known.arguments).all(is_known) {
                return Some(known.body);
            }
            depth += 1;
        }
        if depth == MOST_NESTED {
            return None;
        }
        let mut instance = Instance::new(self);
        let equations = instance.pass(parameters, arguments);
        let pairs =
            parameters.iter().zip(arguments).map(|(&it, &argument)| [argument, instance.copy(it)]);
        let (arguments, body) = (pairs.collect(), instance.copy(manifest));
        self.unfinished.borrow_mut().push(Expansion { path, arguments, body });
        let _finish = Finish(&self.unfinished);
        equations
            .into_iter()
            .try_for_each(|(parameter, argument)| self.unify(parameter, argument))
            .ok()?;
        Some(body)
    }

    /// Whether two types are the same names over the same nodes. Nothing is expanded to tell.
    fn are_written_alike(&self, one: Type, other: Type, depth: usize) -> bool {
        self.same(one, other)
            || match (self.shape(one), self.shape(other)) {
                (Shape::Constr(path, these), Shape::Constr(same, those))
                    if path == same && depth > 0 =>
                {
                    these
                        .iter()
                        .zip(those.iter())
                        .all(|(&one, &other)| self.are_written_alike(one, other, depth - 1))
                }
                _ => false,
            }
    }
}
