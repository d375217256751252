//! A record of top-level definitions, from which any of them can be checked again to explain it.

use super::{Checker, Env, Result, TypeVariables, WeakFact, WeakWatch};
use crate::syntax::ast::StructureItem;
use crate::text::{Span, Symbol};
use crate::types::{Level, Snapshot, Type};

#[derive(Default)]
pub struct Log {
    /// All the items of the phrase or the file.
    pub phrase: Span,
    pub accepted: Vec<Definition>,
    /// The definition in which checking stopped, with the state of the types before it.
    pub failed: Option<(Definition, Snapshot)>,
    pub weak_watch: WeakWatch,
    pub weak_facts: Vec<WeakFact>,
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

impl Log {
    pub fn new(weak_watch: WeakWatch) -> Log {
        Log { weak_watch, ..Log::default() }
    }
}

impl Checker<'_> {
    /// The first structure that is checked is the whole phrase.
    pub(super) fn log_structure(&mut self, items: &[StructureItem]) {
        if let Some(log) = self.log.as_mut().filter(|log| log.phrase.is_none())
            && let Some((first, last)) = items.first().zip(items.last())
        {
            log.phrase = first.span.to(last.span);
        }
    }

    /// Any item may fix a weak variable: a signature does, and so does a functor's argument.
    pub(super) fn log_item(&mut self, item: Span) {
        if let Some(log) = &mut self.log {
            log.weak_watch.note_changes(self.types, item, &mut log.weak_facts);
        }
    }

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
                log.weak_watch.note_changes(types, span, &mut log.weak_facts);
                log.weak_watch.note_names(types, &definition.names, span, &mut log.weak_facts);
                log.accepted.push(definition);
            } else {
                log.failed = Some((definition, snapshot));
            }
            self.log = Some(log);
        }
        result
    }
}
