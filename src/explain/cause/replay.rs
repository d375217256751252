//! Checking a definition again: as it was, or after a change to its text.

use crate::explain::Context;
use crate::syntax::ast::StructureItem;
use crate::syntax::parse;
use crate::text::{Doc, Origin, SourceMap, Span, doc};
use crate::types::print::Printer;
use crate::types::{Clash, Signature};
use crate::typing::{Checker, Definition, Env, Error, Observer, Result, WarningSettings};

/// Replacements of disjoint pieces of source text.
#[derive(Clone, Default)]
pub struct Rewrite(Vec<(Span, String)>);

impl Rewrite {
    pub fn replace(mut self, span: Span, text: impl Into<String>) -> Rewrite {
        self.0.push((span, text.into()));
        self.0.sort_by_key(|(span, _)| *span);
        self
    }

    pub fn insert(self, offset: u32, text: &str) -> Rewrite {
        self.replace(Span::new(offset, offset), text)
    }

    pub fn wrap(self, span: Span, before: &str, after: &str) -> Rewrite {
        self.insert(span.start, before).insert(span.end, after)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The text at `whole`, which holds all the pieces, as it becomes.
    pub fn apply(&self, sources: &SourceMap, whole: Span) -> String {
        let (mut text, mut done) = (String::new(), whole.start);
        for (span, replacement) in &self.0 {
            text += &sources.text(Span::new(done, span.start.max(done)));
            text += replacement;
            done = span.end;
        }
        text + &sources.text(Span::new(done.min(whole.end), whole.end))
    }
}

impl Context<'_> {
    pub(in crate::explain) fn reparse(&self, definition: &Definition) -> Option<StructureItem> {
        let source = self.sources.source(definition.span)?;
        parse::implementation(&source, definition.span).result.ok()?.pop()
    }

    /// Runs `work` as if `definition` were next, and then undoes its effect on types. Unlike
    /// [`Context::tentatively`], it leaves the types that it made in existence.
    pub(in crate::explain) fn before<T>(
        &self,
        definition: &Definition,
        work: impl FnOnce() -> T,
    ) -> T {
        self.types.probe(|| self.types.at_level(definition.level.max(self.types.level()), work))
    }

    /// Checks `items` with no warnings, and gives what they define.
    pub(in crate::explain) fn replay(
        &self,
        env: &Env,
        items: &[StructureItem],
        observer: Option<&dyn Observer>,
    ) -> Result<Signature> {
        Ok(self.silent_checker(observer).structure(&mut env.clone(), items)?.signature)
    }

    /// The error in `item`, which is that of `definition`, and the clash behind it if there is one.
    pub(in crate::explain) fn replay_failure(
        &self,
        definition: &Definition,
        item: &StructureItem,
        observer: &dyn Observer,
    ) -> Option<(Box<Error>, Option<Clash>)> {
        let error =
            self.replay(&definition.env, std::slice::from_ref(item), Some(observer)).err()?;
        let clash = self.silent_checker(Some(observer)).clash_behind(&error);
        Some((error, clash))
    }

    /// A printer whose variables have the names that the message about `clash` gave them.
    pub(in crate::explain) fn printer_after<'p>(
        &'p self,
        error: &'p Error,
        clash: Option<&Clash>,
    ) -> Printer<'p> {
        let mut printer = Printer::new(self.types, &error.env);
        if let Some((found, expected)) = clash.and_then(Clash::outermost) {
            printer.ty(found);
            printer.ty(expected);
        }
        printer
    }

    fn silent_checker<'c>(&'c self, observer: Option<&'c dyn Observer>) -> Checker<'c> {
        let mut checker = Checker::new(self.types, self.library, WarningSettings::NONE);
        checker.observer = observer;
        checker
    }

    /// What `text` defines if it stands in the place of `definition`, or `None` if it is rejected.
    pub(in crate::explain) fn replay_text(
        &self,
        definition: &Definition,
        text: &str,
    ) -> Option<Signature> {
        let source = SourceMap::new().add(Origin::Phrase, text.as_bytes().to_vec());
        let items = parse::implementation(&source, source.span()).result.ok()?;
        self.before(definition, || self.replay(&definition.env, &items, None).ok())
    }

    pub(in crate::explain) fn quote(&self, span: Span) -> Doc {
        Doc::code(self.sources.brief(span))
    }

    /// The same with its line, if `whole` has several.
    pub(in crate::explain) fn cite(&self, span: Span, whole: Span) -> Doc {
        let has_lines = self.sources.locate(whole).is_some_and(|it| it.line != it.end_line);
        let line = self.sources.locate(span).filter(|_| has_lines && whole.contains(span));
        doc!("{}{}", self.quote(span), line.map(|it| doc!("@ on line {}", it.line)))
    }
}
