//! Tree to typed tree: the one inference engine for OCaml.
//!
//! The checker is bidirectional, as OCaml's is. It pushes down the type that the context expects,
//! and solves each constraint as soon as it raises it. That decides where an error is reported,
//! and which record a field belongs to. Every constraint goes through [`Checker::constrain`] with
//! its reason, where an [`Observer`] can see it.

mod alerts;
mod annotation;
mod attributes;
pub mod classes;
mod coverage;
pub mod declarations;
mod deriving;
mod disambiguation;
mod env;
pub mod error;
mod expression;
pub mod format;
mod implied;
mod lexicon;
mod library;
mod literal;
mod log;
mod lookup;
mod members;
pub mod modules;
mod objects;
mod observer;
mod pattern;
mod recursion;
pub mod report;
mod tail_calls;
mod tail_mod_cons;
pub mod tree;
mod usage;
mod warning;
mod warning_list;
mod weak_log;

pub use annotation::TypeVariables;
pub use env::{Dialect, Env};
pub use error::{Error, ErrorKind, LookupError, Result};
pub use library::{Library, Missing};
pub use log::{Defined, Definition, Log};
pub use observer::{Because, Event, Observer, Reason, Rule};
pub use warning::{Warning, WarningSet, WarningSettings};
pub use warning_list::warning_help;
pub use weak_log::{Frozen, WeakFact, WeakWatch, naming_variable};

use rustc_hash::FxHashSet;

use crate::text::{Report, Span, Spanned, Symbol};
use crate::types::{Clash, DeclarationId, Path, Type, Types, Watcher};

/// The state of checking one phrase or one file.
pub struct Checker<'a> {
    pub types: &'a Types,
    pub library: &'a dyn Library,
    /// Attributes change these as checking goes.
    pub settings: WarningSettings,
    /// In the order in which OCaml prints them. They stand even if an error follows.
    pub warnings: Vec<Report>,
    pub observer: Option<&'a dyn Observer>,
    /// Set this to learn where the top-level definitions are.
    pub log: Option<Log>,
    /// What `'a` means in an annotation: the same throughout one top-level definition.
    annotation_variables: TypeVariables,
    /// The functions being defined without `rec`, each with the place of its `let`.
    not_recursive: Vec<(Symbol, Span)>,
    /// The recursive modules that have no type yet, not even in outline.
    unoutlined_modules: Vec<Path>,
    /// The module types that a signature's `:=` replaces by one without a name.
    substituted_module_types: Vec<Path>,
    usage: usage::Usage,
    /// The uses whose alerts have been raised.
    alerted: FxHashSet<(DeclarationId, Span)>,
    objects: objects::Objects,
    known_types: expression::KnownTypes,
    tail_calls: tail_mod_cons::TailCalls,
    /// The tag patterns of the current definition, with their types.
    matched_tags: Vec<(Spanned<Symbol>, Type)>,
    delayed: Vec<(WarningSettings, Delayed<'a>)>,
}

/// A check that waits for the end of the phrase.
type Delayed<'a> = Box<dyn FnOnce(&mut Checker<'a>) + 'a>;

impl<'a> Checker<'a> {
    pub fn new(
        types: &'a Types,
        library: &'a dyn Library,
        settings: WarningSettings,
    ) -> Checker<'a> {
        Checker {
            types,
            library,
            settings,
            warnings: Vec::new(),
            observer: None,
            log: None,
            annotation_variables: TypeVariables::open(types.level() + 1),
            not_recursive: Vec::new(),
            known_types: expression::KnownTypes::default(),
            tail_calls: tail_mod_cons::TailCalls::default(),
            unoutlined_modules: Vec::new(),
            substituted_module_types: Vec::new(),
            usage: usage::Usage::default(),
            alerted: FxHashSet::default(),
            objects: objects::Objects::default(),
            matched_tags: Vec::new(),
            delayed: Vec::new(),
        }
    }

    /// Raises the warnings that needed the whole phrase. Call it once the phrase has passed.
    pub fn finish(&mut self) {
        let settings = self.settings;
        while !self.delayed.is_empty() {
            for (then, check) in std::mem::take(&mut self.delayed) {
                self.settings = then;
                check(self);
            }
        }
        self.settings = settings;
    }

    /// Puts `check` off until [`Checker::finish`], when the types are final.
    fn delay(&mut self, check: impl FnOnce(&mut Checker<'a>) + 'a) {
        let (types, level, assumptions) =
            (self.types, self.types.level(), self.types.assumptions());
        let check = move |this: &mut Checker<'a>| {
            types.assuming(assumptions, || types.at_level(level, || check(this)))
        };
        self.delayed.push((self.settings, Box::new(check)));
    }

    /// OCaml finds this warning as it compiles, and so after all those of the checker.
    fn warn_last(&mut self, span: Span, warning: Warning) {
        self.delay(move |this| this.delay(move |this| this.warn(span, warning)));
    }

    /// Raises the constraint `found = expected`, and solves it.
    pub fn constrain(&self, found: Type, expected: Type, reason: Reason) -> Result<(), Clash> {
        let expected = self.types.instance(expected);
        self.observe(|| Event::Constraint { found, expected, reason });
        let watcher = self.observer.map(|observer| observer as &dyn Watcher);
        self.types.unify_watched(found, expected, watcher)
    }

    /// Runs `check` one level deeper, so that what it makes can be generalised afterwards.
    pub fn deeper<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.types.deeper(|| check(self))
    }

    #[inline]
    fn observe<'e>(&self, event: impl FnOnce() -> Event<'e>) {
        if let Some(observer) = self.observer {
            observer.event(self.types, event());
        }
    }
}
