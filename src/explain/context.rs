//! The live environment that a view is worked out in, and which it leaves as it was.

use super::trace::Recorder;
use crate::text::{Report, SourceMap};
use crate::types::Types;
use crate::typing::{Checker, Env, Error, Library, Observer, WarningSettings};

pub struct Context<'a> {
    pub types: &'a Types,
    pub library: &'a dyn Library,
    pub env: &'a Env,
    pub sources: &'a SourceMap,
    pub warnings: WarningSettings,
}

impl<'a> Context<'a> {
    pub(super) fn checker<'r>(&self, recorder: Option<&'r Recorder>) -> Checker<'r>
    where
        'a: 'r,
    {
        let mut checker = Checker::new(self.types, self.library, self.warnings);
        checker.observer = recorder.map(|recorder| recorder as &dyn Observer);
        checker
    }

    /// A checker for looking up names and translating types.
    pub fn resolver(&self) -> Checker<'a> {
        self.checker(None)
    }

    /// Undoes all that `work` did to types. No type that it made may outlive it.
    pub fn tentatively<T>(&self, work: impl FnOnce() -> T) -> T {
        let snapshot = self.types.snapshot();
        let result = work();
        self.types.discard(snapshot);
        result
    }

    pub fn report(&self, error: &Error) -> Box<Report> {
        Box::new(error.report(self.types, self.sources))
    }
}
