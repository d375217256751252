//! Variables that are bound and never used.

use super::Use;
use crate::typing::pattern::Variable;
use crate::typing::{Checker, Warning};

/// What bound a variable. To leave all the names of a `let` or an `as` unused is suspicious
/// (warning 26). Any other unused variable is innocuous (warning 27).
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binder {
    LetOrAs,
    Pattern,
    /// `(module M)`, which binds no value.
    Unpack,
}

impl Checker<'_> {
    /// Warns at the end of the phrase about each of `variables` that is unused.
    pub(in crate::typing) fn watch_usage(&mut self, variables: &[Variable], binder: Binder) {
        if binder == Binder::Unpack
            || !(binder == Binder::LetOrAs && self.settings.is_active(26)
                || self.settings.is_active(27))
        {
            return;
        }
        let variables =
            variables.iter().filter(|it| it.binder != Binder::Unpack).copied().collect::<Vec<_>>();
        self.delay(move |this| this.warn_unused(&variables, binder));
    }

    fn warn_unused(&mut self, variables: &[Variable], binder: Binder) {
        let unused = variables.iter().filter(|it| !self.usage.has(it.id(), Use::Proper));
        let unused: Vec<Variable> = unused.copied().collect();
        let suspicious = binder == Binder::LetOrAs && unused.len() == variables.len();
        for Variable { ident, span, .. } in unused {
            if !ident.name.starts_with('_') {
                self.warn(span, Warning::UnusedVariable { name: ident.name, suspicious });
            }
        }
    }
}
