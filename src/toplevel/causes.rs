//! `#weak`, `#why`, and the notes that follow a new weak variable or a type error.

use super::definitions::{Definitions, dotted};
use super::phrase::Step;
use super::{Answer, Audience, Host, Toplevel};
use crate::explain::{Memory, Remark};
use crate::syntax::parse;
use crate::text::{Doc, Location, Origin, Span, doc};
use crate::typing::{Log, WarningSettings};

impl Toplevel {
    /// A log for the checker, unless nobody could ask about this phrase.
    pub(super) fn new_log(&self) -> Option<Log> {
        (self.echoes || self.settings.explain_errors).then(Log::default)
    }

    /// Remembers a phrase that was answered, and remarks on its weak variables.
    pub(super) fn remember(&mut self, host: &mut dyn Host) {
        let known = self.explanations.note_run(&self.definitions);
        if self.settings.audience == Audience::Person && self.echoes {
            let remarks = self.explanations.weak_remarks(&self.definitions, known);
            self.say_remarks(remarks, host);
        }
    }

    /// Follows an error that was just reported with its likely cause.
    pub(super) fn diagnose(&mut self, log: Log, host: &mut dyn Host) {
        if !self.settings.explain_errors {
            self.explanations.note_rejected(&self.definitions, log);
        } else if let Some(diagnosis) = self.explanations.diagnose(&self.definitions, log) {
            self.say(host, Answer::Suspects(diagnosis.suspects));
            self.say_remarks(diagnosis.remarks, host);
        }
    }

    /// `#weak`
    pub(super) fn list_weak(&mut self, host: &mut dyn Host) -> Step {
        self.definitions.types.follow_weak_names();
        self.show(host, self.explanations.memory.list_weak(&self.definitions.context()))
    }

    /// `#why`
    pub(super) fn why(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let written = self.definitions.sources.text(argument);
        let name = written.trim();
        if name.is_empty() {
            let chain = self.explanations.memory.why_error(&self.definitions.context());
            let usage = doc!(
                "No two types have clashed in the last error. {} explains a name.",
                Doc::code("#why f;;")
            );
            return match chain {
                Some(chain) => self.show(host, chain),
                None => Err(self.refuse(host, usage)),
            };
        }
        self.definitions.types.follow_weak_names();
        let bare = name.trim_start_matches(['(', ' ']).trim_end_matches([')', ' ']);
        let found = self.definitions.resolver().lookup_value(&self.definitions.env, &dotted(bare));
        match found {
            Ok((_, value)) => self.show(
                host,
                self.explanations.memory.why_name(&self.definitions.context(), name, &value),
            ),
            Err(error) => Err(self.reject(host, self.definitions.report(&error))),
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
    let definitions = Definitions::new(WarningSettings::NONE);
    let source = definitions.sources.add(Origin::Phrase, program.as_bytes().to_vec());
    let mut checker = definitions.checker();
    checker.log = Some(Log::default());
    let items = parse::implementation(&source, source.span()).result.unwrap_or_default();
    let passed = checker.implementation(&definitions.env, &items).is_ok();
    let Some(Log { accepted, failed: Some((failed, snapshot)) }) = checker.log.filter(|_| !passed)
    else {
        return Vec::new();
    };
    definitions.types.rollback(snapshot);
    let context = definitions.context();
    let place = |span| {
        let Location { line, column, end_line, end_column, .. } = source.locate(span);
        [line, column, end_line, end_column]
    };
    let candidates = context.candidates(Memory::default().with(&accepted), &failed);
    candidates.into_iter().map(|(span, features)| (place(span), features)).collect()
}
