//! Why a type is what it is: the life of a weak variable, and the uses that forced a type. Also
//! where an exception came from.
//!
//! Little is recorded while a phrase is checked: where its definitions are, and what became of the
//! weak variables. Any other question is answered by checking one definition again, under
//! observation.

mod exception;
mod origin;
mod provenance;
mod replay;
mod weak;
mod why;

use std::borrow::Cow;

pub use exception::{Call, Frame, Uncaught};
pub(super) use origin::Detail;
pub(super) use provenance::{Chain, Origin, Provenance};
pub(super) use replay::Rewrite;
pub(super) use weak::{Eta, eta_expansion, listed};

use self::weak::Lives;
use crate::text::{Doc, Span};
use crate::types::Types;
use crate::typing::{Definition, Log, WeakFact, WeakWatch};

/// What the toplevel remembers for the sake of later questions.
#[derive(Default)]
pub struct Memory {
    definitions: Vec<Definition>,
    lives: Lives,
    watch: WeakWatch,
    /// The definition that was last rejected, and those before it in its phrase.
    failure: Option<(Definition, Vec<Definition>)>,
}

/// A line for the user, perhaps about a place that is to be shown under it.
#[derive(Clone)]
pub struct Remark {
    pub place: Option<Span>,
    pub text: Doc,
}

/// The memory, and the definitions that came before the error in a phrase that is being rejected.
#[derive(Clone, Copy)]
pub struct Past<'a> {
    definitions: &'a [Definition],
    same_phrase: &'a [Definition],
    pub(super) lives: &'a Lives,
}

impl<'a> Past<'a> {
    /// The definition that binds a name at `binder`.
    pub(super) fn definition_of(self, binder: Span) -> Option<&'a Definition> {
        self.definitions.iter().chain(self.same_phrase).rfind(|it| it.span.contains(binder))
    }
}

impl Memory {
    /// A log for the next phrase.
    pub fn new_log(&self) -> Log {
        Log::new(self.watch.clone())
    }

    pub fn past(&self) -> Past<'_> {
        Past { definitions: &self.definitions, same_phrase: &[], lives: &self.lives }
    }

    /// Lets `look` see the past as it would be if all that `log` has accepted were remembered.
    pub fn with<T>(&self, types: &Types, log: &Log, look: impl FnOnce(Past<'_>) -> T) -> T {
        let mut lives = Cow::Borrowed(&self.lives);
        if !log.weak_facts.is_empty() {
            lives.to_mut().learn(types, &log.weak_facts);
        }
        look(Past { same_phrase: &log.accepted, lives: &lives, ..self.past() })
    }

    /// The number of weak variables that there have been.
    pub fn weak_count(&self) -> usize {
        self.lives.len()
    }

    /// Takes in what a phrase that checked did to weak variables, which stands even if it raises.
    pub fn note_checked(&mut self, types: &Types, watch: WeakWatch, facts: &[WeakFact]) {
        self.watch = watch;
        self.lives.learn(types, facts);
    }

    /// Takes in what has happened to weak variables outside the checker, as the doing of `phrase`.
    pub fn note_changes(&mut self, types: &Types, phrase: Span) {
        let mut facts = Vec::new();
        self.watch.note_changes(types, phrase, &mut facts);
        self.lives.learn(types, &facts);
    }

    /// Takes in the definitions of a phrase that has run.
    pub fn accept(&mut self, definitions: Vec<Definition>) {
        self.definitions.extend(definitions);
    }

    pub fn reject(&mut self, definition: Option<Definition>, same_phrase: Vec<Definition>) {
        self.failure = definition.map(|definition| (definition, same_phrase));
    }
}

impl From<Doc> for Remark {
    fn from(text: Doc) -> Remark {
        Remark { place: None, text }
    }
}
