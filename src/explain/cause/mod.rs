//! Why a type is what it is: the life of a weak variable, the uses that forced a type, and the
//! pitfalls that a plain type error does not name.
//!
//! Nothing is recorded while a phrase is checked but where its definitions are. A question is
//! answered by checking one of them again, under observation.

mod parameter;
mod pitfall;
mod provenance;
mod replay;
mod weak;
mod why;

pub(super) use pitfall::Pitfall;
pub(super) use provenance::{Chain, Provenance};
pub(super) use replay::Rewrite;

use rustc_hash::FxHashMap;

use crate::text::{Doc, Span};
use crate::types::{Type, Types};
use crate::typing::Definition;

/// What the toplevel remembers for the sake of later questions.
#[derive(Default)]
pub struct Memory {
    definitions: Vec<Definition>,
    weak: Vec<weak::Weak>,
    /// The indices in `weak` of those not yet fixed, by the key that their variable has now.
    unfixed: FxHashMap<Type, Vec<usize>>,
    /// How many bindings of variables `unfixed` has followed.
    followed: usize,
    /// The definition that was last rejected.
    failure: Option<Definition>,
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
    pub(super) memory: &'a Memory,
    same_phrase: &'a [Definition],
}

impl<'a> Past<'a> {
    /// The definition that binds a name at `binder`.
    pub(super) fn definition_of(self, binder: Span) -> Option<&'a Definition> {
        self.memory.definitions.iter().chain(self.same_phrase).rfind(|it| it.span.contains(binder))
    }
}

impl Memory {
    pub fn with<'a>(&'a self, same_phrase: &'a [Definition]) -> Past<'a> {
        Past { memory: self, same_phrase }
    }

    /// Takes in the accepted definitions of one phrase.
    pub fn accept(&mut self, types: &Types, definitions: Vec<Definition>) {
        definitions.iter().for_each(|definition| self.note_weak(types, definition));
        self.definitions.extend(definitions);
    }

    pub fn reject(&mut self, definition: Option<Definition>) {
        self.failure = definition;
    }

    fn definition_of(&self, binder: Span) -> Option<&Definition> {
        self.with(&[]).definition_of(binder)
    }
}

impl From<Doc> for Remark {
    fn from(text: Doc) -> Remark {
        Remark { place: None, text }
    }
}
