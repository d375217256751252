//! The frame around every phrase: whatever goes wrong inside it costs that phrase and no more.

use std::any::Any;
use std::rc::Rc;

use super::{Answer, Host, Toplevel};
use crate::control::interrupt::{self, Abandoned};
use crate::syntax::ast::Phrase;
use crate::syntax::parse::Parsed;
use crate::text::{Doc, Origin, Report, Source, Span, doc};

/// Why a phrase ended early. The user has been told by the time one of these is returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// An error before anything ran. The phrase leaves no trace.
    Rejected,
    /// An uncaught exception, or a directive that makes no sense.
    Failed,
    /// A directive could not do its job. Unlike the others, this doesn't end a file.
    Refused,
    Interrupted,
    Exit(i32),
}

pub type Step<T = ()> = Result<T, Halt>;

impl Toplevel {
    pub(super) fn run_phrase(&mut self, phrase: &Phrase, host: &mut dyn Host) -> Step {
        match phrase {
            Phrase::Items(items) => self.run_definitions(items, host),
            Phrase::Directive(directive) => {
                let step = self.guarded(host, |this, host| this.obey(directive, host));
                // `#install_printer` can fix a weak variable.
                self.explanations.memory.note_changes(&self.definitions.types, directive.span);
                step
            }
        }
    }

    /// Runs `work`, and takes back what it did to types unless it got past the checker.
    pub(super) fn guarded<T>(
        &mut self,
        host: &mut dyn Host,
        work: impl FnOnce(&mut Toplevel, &mut dyn Host) -> Step<T>,
    ) -> Step<T> {
        self.definitions.begin_phrase();
        let result = interrupt::catch(&self.stop.clone(), || work(self, host));
        match result {
            Err(_) => self.definitions.abandon_phrase(),
            Ok(Err(Halt::Rejected)) => self.definitions.reject_phrase(),
            Ok(_) => self.definitions.accept_phrase(),
        }
        if self.settings.interactive {
            self.runner.runtime_mut().world.flush_output();
        }
        result.unwrap_or_else(|payload| Err(self.unwound(&*payload, host)))
    }

    pub(super) fn add_source(
        &mut self,
        origin: Origin,
        text: &[u8],
        host: &mut dyn Host,
    ) -> Step<Rc<Source>> {
        if !self.definitions.sources.has_room_for(text.len()) {
            let message = "This toplevel has read 2 GB of source text, which is mutop's limit.";
            return Err(self.reject(host, Report::error(Span::NONE, message)));
        }
        Ok(self.definitions.sources.add(origin, text.to_vec()))
    }

    /// Runs a parser, and reports what it has to say.
    pub(super) fn parse<Tree>(
        &mut self,
        host: &mut dyn Host,
        parser: impl FnOnce() -> Parsed<Tree>,
    ) -> Step<Tree> {
        self.guarded(host, |this, host| {
            let Parsed { result, warnings } = parser();
            let settings = this.definitions.warnings;
            let warned = this.warn(
                host,
                warnings.into_iter().filter_map(|warning| settings.admit(warning.report())),
            );
            let tree = result.map_err(|error| {
                this.report_syntax_error(error.report(), host);
                Halt::Rejected
            })?;
            warned.map(|()| tree)
        })
    }

    /// Shows all the warnings, and then rejects the phrase if one of them counts as an error.
    pub(super) fn warn(
        &mut self,
        host: &mut dyn Host,
        warnings: impl IntoIterator<Item = Report>,
    ) -> Step {
        let mut step = Ok(());
        for warning in warnings {
            interrupt::poll();
            if warning.is_error() {
                step = Err(Halt::Rejected);
            }
            self.say(host, Answer::Report(warning));
        }
        step
    }

    pub(super) fn reject(&mut self, host: &mut dyn Host, error: Report) -> Halt {
        self.say(host, Answer::Report(error));
        Halt::Rejected
    }

    pub(super) fn refuse(&mut self, host: &mut dyn Host, reason: Doc) -> Halt {
        self.say(host, Answer::Refusal(reason));
        Halt::Refused
    }

    pub(super) fn interrupted(&mut self, host: &mut dyn Host) -> Halt {
        self.say(host, Answer::Failure(doc!("Interrupted.")));
        Halt::Interrupted
    }

    fn unwound(&mut self, payload: &(dyn Any + Send), host: &mut dyn Host) -> Halt {
        let message = match payload.downcast_ref() {
            Some(Abandoned::Interrupted) => return self.interrupted(host),
            Some(Abandoned::TypesTooLarge) => {
                doc!("The types in this phrase grow too large to be checked.")
            }
            None => doc!(
                "This phrase was lost to a bug in mutop {}. Earlier bindings remain.@ \
                 Please report it to mutop's maintainers, with the phrase and the@ \
                 line above that starts with {}.",
                env!("CARGO_PKG_VERSION"),
                Doc::code("thread")
            ),
        };
        self.reject(host, Report::error(Span::NONE, message))
    }
}
