//! Where an exception came from.
//!
//! Each instruction that calls or can fail names a [`Place`]. While backtraces are being recorded,
//! a raise notes its own place and that of each call that it unwinds. The compiler inlines, so a
//! place also names the call in whose stead its code stands.

use super::{Global, Heap, Value};
use crate::text::{Location, SourceMap, Span, Symbol};

/// A call, a raise or an operation that can fail, as it is written.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub span: Span,
    /// The definitions around it, as in `M.f.(fun)`. None in a lone expression.
    pub function: Option<Symbol>,
    pub kind: SiteKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SiteKind {
    Call,
    /// Leaves no frame, and so is in no backtrace of OCaml's.
    TailCall,
    Raise,
    Operation,
}

/// One compiled copy of a site. The default is no place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place(u32);

/// What a raise does to the backtrace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Raising {
    /// Starts a new one.
    Anew,
    /// Adds to it, if it is that of the same exception.
    Again,
    /// Leaves it as it is.
    Silently,
}

pub struct Backtrace {
    /// What `Printexc.record_backtrace` sets.
    pub is_wanted_by_program: bool,
    /// Whether the toplevel will explain an uncaught exception.
    pub is_wanted_by_toplevel: bool,
    pub sources: SourceMap,
    /// For each place, its site and the place of the call that it was inlined at.
    places: Vec<(Site, Place)>,
    /// The exception that was last traced.
    exception: Global,
    /// The start of its backtrace, if `Printexc.raise_with_backtrace` supplied one.
    restored: Vec<Place>,
    /// The rest, innermost first.
    trail: Vec<Step>,
}

#[derive(Clone, Copy)]
struct Step {
    place: Place,
    /// The inlined call around the `try` that caught the exception here, which it did not leave.
    within: Place,
    /// How many times the step comes in a row.
    repeats: usize,
}

/// The most entries in a backtrace that a program sees, as in OCaml.
const MOST_ENTRIES: usize = 1024;

impl Backtrace {
    pub(super) fn new(heap: &mut Heap, is_wanted_by_program: bool) -> Backtrace {
        Backtrace {
            is_wanted_by_program,
            is_wanted_by_toplevel: false,
            sources: SourceMap::new(),
            places: Vec::new(),
            exception: heap.keep(Value::UNIT),
            restored: Vec::new(),
            trail: Vec::new(),
        }
    }

    pub fn new_place(&mut self, site: Site, inlined_at: Place) -> Place {
        self.places.push((site, inlined_at));
        Place(self.places.len() as u32)
    }

    /// The frames that `exception` passed on its way out, innermost first, each with the number of
    /// times that it came in a row. A frame has a site for each call that was inlined in it, and
    /// some are tail calls. Of thousands of frames, the middle ones are left out.
    pub fn sites(&self, heap: &Heap, exception: Value) -> Vec<(Vec<Site>, usize)> {
        if heap.global(self.exception) != Some(exception) {
            return Vec::new();
        }
        let restored = self.restored.iter().map(|&place| (Vec::from_iter(self.site(place)), 1));
        let sites = |step| self.unwound(step).filter_map(|place| self.site(place)).collect();
        restored.chain(self.trail.iter().map(|&step| (sites(step), step.repeats))).collect()
    }

    /// The latest backtrace as OCaml prints it, a line for each entry, if the program asked for one.
    pub fn lines(&self) -> Vec<String> {
        let entries = self.entries().into_iter().enumerate();
        entries.filter_map(|(position, place)| self.line(position, place)).collect()
    }

    #[inline(always)]
    pub(super) fn is_recorded(&self) -> bool {
        self.is_wanted_by_program | self.is_wanted_by_toplevel
    }

    /// Gets ready for the places of a raise. Tells whether they are to be noted.
    pub(super) fn begin(&mut self, heap: &mut Heap, exception: Value, raising: Raising) -> bool {
        match raising {
            Raising::Silently => return false,
            Raising::Again if heap.global(self.exception) == Some(exception) => {}
            Raising::Again | Raising::Anew => self.restore(heap, exception, Vec::new()),
        }
        true
    }

    /// Makes `entries` the backtrace of `exception`.
    pub(super) fn restore(&mut self, heap: &mut Heap, exception: Value, entries: Vec<Place>) {
        heap.set_global(self.exception, exception);
        self.restored = entries;
        self.trail.clear();
    }

    pub(super) fn note(&mut self, place: Place) {
        match self.trail.last_mut() {
            Some(last) if last.place == place && last.within == Place::default() => {
                last.repeats += 1
            }
            _ if place == Place::default() => {}
            _ => {
                if self.trail.len() == 4 * MOST_ENTRIES {
                    self.trail.drain(MOST_ENTRIES..3 * MOST_ENTRIES);
                }
                self.trail.push(Step { place, within: Place::default(), repeats: 1 });
            }
        }
    }

    /// Ends a raise at a `try`, which lies within this inlined call, or within none.
    pub(super) fn end(&mut self, within: Place) {
        if within != Place::default()
            && let Some(last) = self.trail.pop()
        {
            self.trail
                .extend((last.repeats > 1).then(|| Step { repeats: last.repeats - 1, ..last }));
            self.trail.push(Step { within, repeats: 1, ..last });
        }
    }

    /// The latest backtrace, as a program sees it.
    pub(super) fn entries(&self) -> Vec<Place> {
        let trail = self.trail.iter().flat_map(|&step| std::iter::repeat_n(step, step.repeats));
        let trail =
            trail.flat_map(|step| self.unwound(step)).filter(|&place| self.has_frame(place));
        let entries = self.restored.iter().copied().chain(trail);
        entries.take(if self.is_wanted_by_program { MOST_ENTRIES } else { 0 }).collect()
    }

    /// An entry for each frame that these places would have if nothing were inlined.
    pub(super) fn expand(
        &self,
        places: impl Iterator<Item = Place>,
    ) -> impl Iterator<Item = Place> {
        places.flat_map(|place| self.with_callers(place)).filter(|&place| self.has_frame(place))
    }

    fn has_frame(&self, place: Place) -> bool {
        self.site(place).is_some_and(|site| site.kind != SiteKind::TailCall)
    }

    fn unwound(&self, step: Step) -> impl Iterator<Item = Place> {
        self.with_callers(step.place).take_while(move |&place| place != step.within)
    }

    pub(super) fn site(&self, place: Place) -> Option<Site> {
        Some(self.entry(place)?.0)
    }

    /// The name of a site's file, and where the site is in it.
    pub(super) fn locate(&self, site: Site) -> Option<(&'static str, Location)> {
        let location = self.sources.locate(site.span)?;
        Some((location.file.map_or("//toplevel//", Symbol::as_str), location))
    }

    /// The words for the entry at this position of a backtrace.
    pub(super) fn line(&self, position: usize, place: Place) -> Option<String> {
        let site = self.site(place)?;
        let (file, Location { line, column, end_line, end_column, .. }) = self.locate(site)?;
        let verb = match (site.kind, position) {
            (SiteKind::Raise, 0) => "Raised at",
            (SiteKind::Raise, _) => "Re-raised at",
            (_, 0) => "Raised by primitive operation at",
            _ => "Called from",
        };
        let name = site.function.map_or("<unknown>", Symbol::as_str);
        let lines = if line == end_line {
            format!("line {line}")
        } else {
            format!("lines {line}-{end_line}")
        };
        Some(format!("{verb} {name} in file \"{file}\", {lines}, characters {column}-{end_column}"))
    }

    /// A place, and then those of the calls that it was inlined at.
    fn with_callers(&self, place: Place) -> impl Iterator<Item = Place> {
        std::iter::successors(Some(place), |&place| Some(self.entry(place)?.1))
    }

    fn entry(&self, place: Place) -> Option<&(Site, Place)> {
        self.places.get((place.0 as usize).checked_sub(1)?)
    }
}

/// A program holds an entry of a backtrace as an integer.
impl Place {
    pub(super) fn from_value(entry: Value) -> Place {
        Place(entry.as_int() as u32)
    }

    pub(super) fn to_value(self) -> Value {
        Value::int(self.0.into())
    }
}
