//! `#weak`, `#why`, and the hints that follow an error, an exception or a doubtful phrase.

use super::definitions::dotted;
use super::phrase::Step;
use super::{Answer, Audience, Host, Toplevel};
use crate::explain::{Advice, Call, Frame, Hint, Remark, Uncaught};
use crate::runtime::{Predefined, Value};
use crate::text::{Doc, Report, Severity, Span, doc};
use crate::typing::Log;

impl Toplevel {
    /// A log for the checker, unless nobody could ask about this phrase.
    pub(super) fn new_log(&self) -> Option<Log> {
        self.keeps_a_log().then(|| self.explanations.memory.new_log())
    }

    /// Takes note of a phrase that checks, and gives any hints that it deserves.
    pub(super) fn note_checked(&mut self, log: Log, warnings: &[(u8, Span)], host: &mut dyn Host) {
        if self.settings.explain_errors {
            for hint in self.explanations.hints_for_accepted(&self.definitions, &log, warnings) {
                self.say_hint(hint, host);
            }
        }
        self.explanations.note_checked(&self.definitions, log);
    }

    /// Remembers a phrase that was answered, and remarks on its weak variables.
    pub(super) fn remember(&mut self, host: &mut dyn Host) {
        let known = self.explanations.note_run(&self.definitions);
        if (self.settings.audience == Audience::Person || self.settings.explain_errors)
            && self.echoes
        {
            let past = self.explanations.memory.past();
            for remark in past.weak_remarks(&self.definitions.context(), known) {
                self.say(host, Answer::Note(remark));
            }
        }
    }

    /// Reports an error of the checker, and follows it with one hint.
    pub(super) fn report_type_error(&mut self, mut report: Report, log: Log, host: &mut dyn Host) {
        if !self.wants_hint_at(report.span) {
            self.say(host, Answer::Report(report));
            return self.explanations.note_rejected(&self.definitions, log);
        }
        let (place, general) = (report.span, std::mem::take(&mut report.advice));
        self.say(host, Answer::Report(report));
        let Advice { suspects, hints } = self.explanations.advise(&self.definitions, log, place);
        self.say(host, Answer::Suspects(suspects));
        if hints.iter().all(|hint| matches!(hint, Hint::Cause(_))) {
            general.into_iter().for_each(|advice| self.say(host, Answer::Note(advice)));
        }
        hints.into_iter().for_each(|hint| self.say_hint(hint, host));
    }

    /// A hint about generated code would quote and edit text that nobody wrote.
    fn wants_hint_at(&self, error: Span) -> bool {
        self.settings.explain_errors && self.definitions.sources.written(error) == error
    }

    /// Reports a syntax error. A fix, if there is one, takes the place of the parser's own advice.
    pub(super) fn report_syntax_error(&mut self, mut report: Report, host: &mut dyn Host) {
        let fix = self.fix_for_text(report.span);
        if fix.is_some() {
            report.advice.clear();
        }
        self.say(host, Answer::Report(report));
        fix.into_iter().for_each(|fix| self.say(host, fix));
    }

    /// A fix for the text that has something wrong at `error`, if hints are wanted.
    pub(super) fn fix_for_text(&self, error: Span) -> Option<Answer> {
        let source =
            self.definitions.sources.source(error).filter(|_| self.wants_hint_at(error))?;
        self.definitions.context().advise_on_syntax(source.span(), error).map(Answer::Fix)
    }

    /// Where an exception came from. Call it before any more code runs.
    pub(super) fn origin_of(&self, exception: Value) -> Vec<Remark> {
        let runtime = self.runner.runtime();
        let (heap, constructor) = (&runtime.heap, runtime.heap.exception_parts(exception).0);
        let uncaught = match constructor == heap.predefined(Predefined::StackOverflow) {
            true => Uncaught::StackOverflow,
            false => Uncaught::Exception,
        };
        if !self.settings.explain_errors {
            return Vec::new();
        }
        let sites = runtime.backtrace.sites(heap, exception).into_iter();
        let frames = sites.map(|(sites, repeats)| {
            let calls = sites.iter().map(|site| Call { span: site.span, function: site.function });
            Frame { calls: calls.collect(), repeats }
        });
        self.definitions.context().where_from(uncaught, &frames.collect::<Vec<_>>())
    }

    /// `#weak`
    pub(super) fn list_weak(&mut self, host: &mut dyn Host) -> Step {
        if !self.keeps_a_log() {
            let reason = doc!(
                "A script keeps no record of its weak variables, unless it is run with {}.",
                Doc::code("-explain-errors")
            );
            return Err(self.refuse(host, reason));
        }
        self.definitions.types.follow_weak_names();
        let (past, context) = (self.explanations.memory.past(), self.definitions.context());
        let mut view = self.view_of("Weak variables", Span::NONE, past.list_weak(&context));
        view.picture = past.weak_timeline(&context);
        self.show_view(Ok(view), host)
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
                Some(chain) => self
                    .show_view(Ok(self.view_of("Why two types clashed", Span::NONE, chain)), host),
                None => Err(self.refuse(host, usage)),
            };
        }
        self.definitions.types.follow_weak_names();
        let bare = name.trim_start_matches(['(', ' ']).trim_end_matches([')', ' ']);
        let found = self.definitions.resolver().lookup_value(&self.definitions.env, &dotted(bare));
        match found {
            Ok((_, value)) => {
                let past = self.explanations.memory.past();
                let story = past.why_name(&self.definitions.context(), name, &value);
                self.show_view(Ok(self.view_of("Why a name has its type", argument, story)), host)
            }
            Err(error) => Err(self.reject(host, self.definitions.report(&error))),
        }
    }

    fn keeps_a_log(&self) -> bool {
        self.echoes || self.settings.interactive || self.settings.explain_errors
    }

    fn say_hint(&mut self, hint: Hint, host: &mut dyn Host) {
        match hint {
            Hint::Fix(fix) => self.say(host, Answer::Fix(fix)),
            Hint::Rule(rule) => self.say(host, Answer::Note(rule)),
            Hint::Cause(remarks) => self.say_remarks(remarks, host),
        }
    }

    pub(super) fn say_remarks(&mut self, remarks: Vec<Remark>, host: &mut dyn Host) {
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

/// The number and the place of each warning.
pub(super) fn numbered(warnings: &[Report]) -> Vec<(u8, Span)> {
    let number = |report: &Report| match report.severity {
        Severity::Warning { number, .. } => Some((number, report.span)),
        _ => None,
    };
    warnings.iter().filter_map(number).collect()
}
