//! Checking a definition again: as it was, or after a change to its text.

use std::ops::Range;

use crate::explain::Context;
use crate::syntax::ast::StructureItem;
use crate::syntax::parse;
use crate::text::{Doc, Origin, SourceMap, Span, doc};
use crate::types::print::Printer;
use crate::types::{Clash, Signature};
use crate::typing::{Checker, Definition, Env, Error, Observer, Result, WarningSettings};

/// Replacements of disjoint pieces of source text.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Rewrite(Vec<(Span, String)>);

impl Rewrite {
    pub fn replace(mut self, span: Span, text: impl Into<String>) -> Rewrite {
        let text = text.into();
        self.0.extend((span.start < span.end || !text.is_empty()).then_some((span, text)));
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

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(_, text)| text.as_str())
    }

    /// From the first piece to the last.
    pub fn hull(&self) -> Span {
        self.0.first().zip(self.0.last()).map_or(Span::NONE, |(first, last)| first.0.to(last.0))
    }

    /// Both rewrites at once, unless they overlap or `other` adds nothing.
    pub fn merged(&self, other: &Rewrite) -> Option<Rewrite> {
        let new = || other.0.iter().filter(|piece| !self.0.contains(piece));
        let overlaps = |one: Span, other: Span| one.start < other.end && other.start < one.end;
        let is_apart = new().all(|(span, _)| self.0.iter().all(|piece| !overlaps(piece.0, *span)));
        let both =
            || new().fold(self.clone(), |both, (span, text)| both.replace(*span, text.as_str()));
        (is_apart && new().next().is_some()).then(both)
    }

    /// Where each replacement is in the text that [`Rewrite::apply`] gives for `whole`.
    pub fn changes(&self, whole: Span) -> Vec<Range<usize>> {
        let (mut done, mut offset) = (whole.start, 0);
        let place = |(span, text): &(Span, String)| {
            let start = offset + span.start.saturating_sub(done) as usize;
            (done, offset) = (span.end, start + text.len());
            start..offset
        };
        self.0.iter().map(place).collect()
    }

    /// The place that `range` of that text stands for. Within a replacement, it is all of the piece.
    pub fn original(&self, whole: Span, range: Range<usize>) -> Span {
        let pieces = || self.0.iter().map(|piece| piece.0).zip(self.changes(whole));
        let after = |piece: Option<(Span, Range<usize>)>, offset: usize| match piece {
            Some((span, change)) => span.end + offset.saturating_sub(change.end) as u32,
            None => whole.start + offset as u32,
        };
        let start = match pieces().take_while(|it| it.1.start <= range.start).last() {
            Some((span, change)) if range.start < change.end => span.start,
            before => after(before, range.start),
        };
        Span::new(
            start,
            after(pieces().take_while(|it| it.1.start < range.end).last(), range.end).max(start),
        )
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

    /// ` (a.ml, line 3)`, or nothing for what was typed.
    pub(in crate::explain) fn file_of(&self, span: Span) -> Doc {
        let place = self.sources.locate(span).and_then(|it| Some((it.file?, it.line)));
        place.map(|(file, line)| doc!(" ({}, line {})", file, line)).into()
    }

    pub(in crate::explain) fn quote_with_file(&self, span: Span) -> Doc {
        doc!("{}{}", self.quote(span), self.file_of(span))
    }

    /// A quote with its line, if `whole` has several.
    pub(in crate::explain) fn cite(&self, span: Span, whole: Span) -> Doc {
        doc!("{}{}", self.quote(span), self.line_of(span, whole))
    }

    pub(super) fn line_of(&self, span: Span, whole: Span) -> Doc {
        let has_lines = self.sources.locate(whole).is_some_and(|it| it.line != it.end_line);
        let line = self.sources.locate(span).filter(|_| has_lines && whole.contains(span));
        line.map(|it| doc!("@ on line {}", it.line)).into()
    }
}
