//! Letting go of the values that no phrase can name any more.
//!
//! Each name that a phrase binds, inside its modules too, has a global of its own. Code reaches a
//! global only through a name in scope: a module alias holds its module's value, and does not go
//! back to the original. So every other global can be retired, whether its name was shadowed, is
//! hidden inside a module, or belongs to a phrase that failed.

use rustc_hash::FxHashSet;

use super::Definitions;
use crate::compile::Runner;
use crate::runtime::Global;
use crate::types::{Ident, Namespace, Path};

impl Definitions {
    /// Has the machine free the globals that are out of scope, and those `also` given, unless a
    /// function still uses them. This takes time in proportion to the scope, and may move values.
    pub fn free_unnamed(&self, runner: &mut Runner, also: Option<Global>) {
        let in_scope: FxHashSet<Ident> = self.reachable_paths().filter_map(Path::root).collect();
        let (mut bound, mut globals) = (self.bound.borrow_mut(), self.globals.borrow_mut());
        let lost = bound.extract_if(.., |ident| !in_scope.contains(ident));
        let mut lost: Vec<Global> =
            lost.filter_map(|ident| globals.get(ident)).chain(also).collect();
        let is_lost = |unit: &mut Path| unit.root().is_none_or(|root| !in_scope.contains(&root));
        for unit in self.superseded.borrow_mut().extract_if(.., is_lost) {
            lost.push(globals.unit(unit, &mut runner.runtime_mut().heap));
        }
        runner.retire(&lost);
    }

    /// Says that these modules of files have been reloaded, and are to go once they are out of scope.
    pub fn supersede(&mut self, units: Vec<Path>) {
        self.superseded.get_mut().extend(units);
    }

    /// The paths whose values a phrase could ask for, or the modules that hold them.
    fn reachable_paths(&self) -> impl Iterator<Item = Path> {
        let env = &self.env;
        let visible = move |namespace| {
            env.names(namespace).into_iter().filter_map(move |name| env.path(namespace, name))
        };
        let modules = visible(Namespace::Module).chain(visible(Namespace::Class));
        // An expected type can choose a shadowed constructor, if it extends another type.
        let extensions = env.names(Namespace::Constructor).into_iter().flat_map(move |name| {
            let mut extended = FxHashSet::default();
            env.paths(Namespace::Constructor, name).filter(move |&path| {
                self.types.extension(path).is_some_and(|it| extended.insert(it.extended))
            })
        });
        env.value_holders().chain(modules).chain(extensions)
    }
}
