//! A record of top-level definitions, from which any of them can be checked again to explain it.

use super::{Checker, Env, Result, TypeVariables};
use crate::text::{Span, Symbol};
use crate::types::{Level, Snapshot, Type};

#[derive(Default)]
pub struct Log {
    pub accepted: Vec<Definition>,
    /// The definition in which checking stopped, with the state of the types before it.
    pub failed: Option<(Definition, Snapshot)>,
}

/// A `let` of a structure, or an expression on its own.
#[derive(Clone)]
pub struct Definition {
    pub span: Span,
    /// What it was checked in.
    pub env: Env,
    pub level: Level,
    pub names: Vec<Defined>,
}

#[derive(Clone, Copy)]
pub struct Defined {
    pub name: Symbol,
    pub span: Span,
    pub ty: Type,
    /// The part of its value that brought in the value restriction.
    pub expansive: Option<Span>,
}

impl Checker<'_> {
    /// Checks the definition at `span`, which has its own `'a`, `'b`, … in annotations. One that
    /// lies inside another, in a local module, is logged only as a part of that.
    pub(super) fn logged<T>(
        &mut self,
        env: &Env,
        span: Span,
        check: impl FnOnce(&mut Self) -> Result<T>,
        names: impl FnOnce(&T) -> Vec<Defined>,
    ) -> Result<T> {
        let (types, level) = (self.types, self.types.level());
        let logging = self.log.take().map(|log| (log, types.snapshot()));
        let outer =
            std::mem::replace(&mut self.annotation_variables, TypeVariables::open(level + 1));
        let tags = self.matched_tags.len();
        let result =
            check(self).and_then(|checked| self.check_matched_tags(env, tags).map(|()| checked));
        self.annotation_variables = outer;
        if let Some((mut log, snapshot)) = logging {
            let names = result.as_ref().map(names).unwrap_or_default();
            let definition = Definition { span, env: env.clone(), level, names };
            if result.is_ok() {
                types.commit(snapshot);
                log.accepted.push(definition);
            } else {
                log.failed = Some((definition, snapshot));
            }
            self.log = Some(log);
        }
        result
    }
}
