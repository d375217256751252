//! Where an uncaught exception came from, in terms of the user's own code.

use super::{Remark, listed};
use crate::explain::Context;
use crate::text::{Doc, Origin, Span, Symbol, doc};

/// The most entries of a chain of calls that are shown.
const ENTRIES: usize = 8;
/// The most functions in a cycle of calls that is counted as one entry.
const CYCLE: usize = 4;
/// One in so many frames, at least, is that of a call which fills the stack.
const SHARE: usize = 64;
/// With more frames than this the machine may have left some out, so none are counted.
const COUNTED: usize = 900;

/// A frame of the stack that came `repeats` times in a row.
pub struct Frame {
    /// More than one where calls were inlined. The innermost is first.
    pub calls: Vec<Call>,
    pub repeats: usize,
}

/// A call that was under way, or the place that raised.
#[derive(Clone, Copy)]
pub struct Call {
    pub span: Span,
    /// `M.f`, or `M.f.(fun)` inside it. None outside any definition.
    pub function: Option<Symbol>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Uncaught {
    Exception,
    StackOverflow,
}

impl Context<'_> {
    /// `frames` has the innermost first.
    pub fn where_from(&self, uncaught: Uncaught, frames: &[Frame]) -> Vec<Remark> {
        let mut calls = frames.iter().flat_map(|frame| &frame.calls);
        let library =
            calls.clone().take_while(|it| !self.is_own(it)).last().and_then(|it| it.function);
        let Some(&place) = calls.find(|it| self.is_own(it)) else { return Vec::new() };
        if uncaught == Uncaught::StackOverflow {
            let inside_library = || {
                let text = doc!(
                    "The stack filled inside {},@ called here{}:",
                    function_name(library?),
                    self.file_of(place.span)
                );
                Some(self.at(place.span, text))
            };
            return Vec::from_iter(self.recursion(frames).or_else(inside_library));
        }
        let by = library.map(|name| doc!(" by {}", function_name(name)));
        let inside =
            place.function.map_or(doc!(" here"), |name| doc!(" in {}", function_name(name)));
        let raised =
            self.at(place.span, doc!("Raised{}{}{}:", by, inside, self.file_of(place.span)));
        [raised].into_iter().chain(self.chain(frames).map(Remark::from)).collect()
    }

    fn is_own(&self, call: &Call) -> bool {
        self.sources.source(call.span).is_some_and(|it| !matches!(it.origin(), Origin::Library(_)))
    }

    /// Names the user's functions that fill the stack, and shows a call that was made most.
    fn recursion(&self, frames: &[Frame]) -> Option<Remark> {
        let total: usize = frames.iter().map(|frame| frame.repeats).sum();
        let mut counts: Vec<(Call, usize)> = Vec::new();
        for frame in frames {
            for call in frame.calls.iter().filter(|it| self.is_own(it)) {
                match counts.iter_mut().find(|it| it.0.span == call.span) {
                    Some(known) => known.1 += frame.repeats,
                    None => counts.push((*call, frame.repeats)),
                }
            }
        }
        // A call that is a part of the recursion has a good share of the frames.
        counts.retain(|&(_, count)| count * SHARE > total);
        counts.sort_by_key(|(call, _)| call.span);
        let mut names: Vec<Symbol> =
            counts.iter().filter_map(|it| Some(outer_name(it.0.function?))).collect();
        names.dedup();
        let (deed, place) = match names.len() {
            0 => return None,
            1 => ("called itself", counts.iter().rev().max_by_key(|it| it.1)?.0.span),
            _ => ("called each other", counts[0].0.span),
        };
        let names = listed(names.into_iter().map(function_name));
        Some(
            self.at(
                place,
                doc!("{} {} until the stack was full{}:", names, deed, self.file_of(place)),
            ),
        )
    }

    /// The user's functions that were under way, the outermost first, each with its calls in a row.
    fn runs(&self, frames: &[Frame]) -> Vec<(Symbol, usize)> {
        let mut runs: Vec<(Symbol, usize)> = Vec::new();
        for frame in frames.iter().rev() {
            let own = frame.calls.iter().rev().filter(|it| self.is_own(it));
            let names: Vec<Symbol> = own.filter_map(|call| call.function).collect();
            let is_one_function = names.windows(2).all(|pair| pair[0] == pair[1]);
            let (rounds, each) =
                if is_one_function { (1, frame.repeats) } else { (frame.repeats, 1) };
            for &name in (0..rounds).flat_map(|_| &names) {
                match runs.last_mut() {
                    Some((last, count)) if *last == name => *count += each,
                    _ => runs.push((name, each)),
                }
            }
        }
        runs
    }

    /// `main, then sum (3 times), then first`, if more than one call was under way.
    fn chain(&self, frames: &[Frame]) -> Option<Doc> {
        let runs = self.runs(frames);
        let times = |count: usize| match count {
            1 => Doc::new(),
            _ if frames.len() > COUNTED => doc!(" (many times)"),
            _ => doc!(" ({} times)", count),
        };
        let single =
            |&(name, count): &(Symbol, usize)| doc!("{}{}", function_name(name), times(count));
        let (mut entries, mut rest) = (Vec::new(), &runs[..]);
        while let Some(first) = rest.first() {
            let rounds = |length: usize| {
                rest.chunks_exact(length).take_while(|it| *it == &rest[..length]).count()
            };
            let (length, rounds) =
                (2..=CYCLE).map(|it| (it, rounds(it))).find(|it| it.1 > 1).unwrap_or((1, 1));
            entries.push(match length {
                1 => single(first),
                _ => doc!("{} in turn{}", listed(rest[..length].iter().map(single)), times(rounds)),
            });
            rest = &rest[length * rounds..];
        }
        if entries.len() > ENTRIES {
            entries.splice(ENTRIES / 2..entries.len() - ENTRIES / 2, [doc!("others")]);
        }
        let calls: usize = runs.iter().map(|run| run.1).sum();
        (calls > 1)
            .then(|| doc!("Calls that led there:@ {}.", Doc::join(entries, doc!(",@ then "))))
    }

    /// Of a place that has many lines, only the first is shown.
    fn at(&self, span: Span, text: Doc) -> Remark {
        let first_line = self.sources.source(span).and_then(|source| {
            let (line, range) = (source.lines(span).next()?, source.range_of(span));
            Some(source.span_of(range.start..range.end.min(line.end).max(range.start)))
        });
        Remark { place: Some(first_line.unwrap_or(span)), text }
    }
}

fn function_name(name: Symbol) -> Doc {
    let outer = outer_name(name);
    match outer.as_str() {
        "(fun)" => doc!("an anonymous function"),
        written if outer != name && !name.starts_with("Stdlib.") => {
            doc!("a function inside {}", Doc::code(written))
        }
        written => Doc::code(written.trim_start_matches("Stdlib.")),
    }
}

/// The nearest function around that has a name.
fn outer_name(name: Symbol) -> Symbol {
    Symbol::new(name.trim_end_matches(".(fun)"))
}
