//! `#weak`, `#why`, and the notes that follow a new weak variable or a type error.

use super::phrase::Step;
use super::{Answer, Audience, Host, Toplevel, store};
use crate::explain::{Context, Memory, Remark};
use crate::syntax::parse;
use crate::text::{Doc, Location, Origin, Span, doc};
use crate::typing::{Definition, Log, WarningSettings};

impl Toplevel {
    /// A log for the checker, unless nobody could ask about this phrase.
    pub(super) fn new_log(&self) -> Option<Log> {
        (self.echoes || self.settings.explain_errors).then(Log::default)
    }

    /// Remembers the definitions of a phrase that was answered, and remarks on their weak variables.
    pub(super) fn remember(&mut self, definitions: Vec<Definition>, host: &mut dyn Host) {
        let (known, types) = (self.memory.weak_count(), &self.store.types);
        self.memory.accept(types, definitions);
        if self.settings.audience == Audience::Person && self.echoes {
            let remarks = self.memory.weak_remarks(&self.context(), known);
            self.say_remarks(remarks, host);
        }
    }

    /// Follows an error that was just reported with its likely cause.
    pub(super) fn diagnose(&mut self, log: Log, host: &mut dyn Host) {
        let failed = log.failed.map(|(definition, snapshot)| {
            self.store.types.rollback(snapshot);
            definition
        });
        if let Some(failed) = failed.as_ref().filter(|_| self.settings.explain_errors) {
            let diagnosis = self.context().diagnose(self.memory.with(&log.accepted), failed);
            self.say(host, Answer::Suspects(diagnosis.suspects));
            self.say_remarks(diagnosis.remarks, host);
        }
        self.memory.reject(failed);
    }

    /// `#weak`
    pub(super) fn list_weak(&mut self, host: &mut dyn Host) -> Step {
        self.store.types.follow_weak_names();
        self.show(host, self.memory.list_weak(&self.context()))
    }

    /// `#why`
    pub(super) fn why(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let written = self.store.sources.text(argument);
        let name = written.trim();
        if name.is_empty() {
            let chain = self.memory.why_error(&self.context());
            let usage = doc!(
                "No two types have clashed in the last error. {} explains a name.",
                Doc::code("#why f;;")
            );
            return match chain {
                Some(chain) => self.show(host, chain),
                None => Err(self.refuse(host, usage)),
            };
        }
        self.store.types.follow_weak_names();
        let bare = name.trim_start_matches(['(', ' ']).trim_end_matches([')', ' ']);
        let found = self.store.resolver().lookup_value(&self.env, &store::dotted(bare));
        match found {
            Ok((_, value)) => self.show(host, self.memory.why_name(&self.context(), name, &value)),
            Err(error) => {
                Err(self.reject(host, error.report(&self.store.types, &self.store.sources)))
            }
        }
    }

    fn say_remarks(&mut self, remarks: Vec<Remark>, host: &mut dyn Host) {
        for Remark { place, text } in remarks {
            self.say(
                host,
                match place {
                    Some(span) => Answer::NoteAt(span, text),
                    None => Answer::Note(text),
                },
            );
        }
    }
}

/// The candidates for the cause of the first type error in `program`: the place of each, as
/// `[line, column, end line, end column]`, and its features. The ranker's trainer learns from these.
pub fn candidate_features(program: &str) -> Vec<([usize; 4], Vec<String>)> {
    let store = store::Store::new();
    let (source, env) = (
        store.sources.add(Origin::Phrase, program.as_bytes().to_vec()),
        store.library.initial_env(),
    );
    let mut checker = store.resolver();
    checker.log = Some(Log::default());
    let items = parse::implementation(&source, source.span()).result.unwrap_or_default();
    let passed = checker.implementation(&env, &items).is_ok();
    let Some(Log { accepted, failed: Some((failed, snapshot)) }) = checker.log.filter(|_| !passed)
    else {
        return Vec::new();
    };
    store.types.rollback(snapshot);
    let store::Store { types, library, sources, .. } = &store;
    let context = Context { types, library, env: &env, sources, warnings: WarningSettings::NONE };
    let place = |span| {
        let Location { line, column, end_line, end_column, .. } = source.locate(span);
        [line, column, end_line, end_column]
    };
    let candidates = context.candidates(Memory::default().with(&accepted), &failed);
    candidates.into_iter().map(|(span, features)| (place(span), features)).collect()
}
