//! The directives that show how a phrase is typed, in OCaml or in the calculus in use.

use std::rc::Rc;

use super::phrase::Step;
use super::{Answer, Host, Toplevel, values};
use crate::calculi;
use crate::explain::Telling;
use crate::explain::view::View;
use crate::text::{Report, Span, doc};

impl Toplevel {
    /// `#explain`, `#explain_w`, `#derive` and `#derive_constraints`
    pub(super) fn explain(
        &mut self,
        telling: Telling,
        argument: Span,
        host: &mut dyn Host,
    ) -> Step {
        let phrase = self.definitions.excerpt(argument);
        let view = match (self.language.mode(&self.definitions.types), telling) {
            (None, _) => self.definitions.context().explain(telling, &phrase),
            (Some(mode), Telling::Phases) => self.language.calculi.explain(mode, &phrase),
            (Some(mode), Telling::Derivation | Telling::Constraints) => {
                self.language.calculi.derive(mode, &phrase)
            }
            (Some(mode), Telling::AlgorithmW) => {
                let reason =
                    doc!("The calculus {} has no Algorithm W; ocaml does.", mode.system.name());
                return Err(self.refuse(host, reason));
            }
        };
        self.show_view(view, host)
    }

    /// `#unify`
    pub(super) fn unify(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let equations = self.definitions.excerpt(argument);
        let view = match self.language.mode(&self.definitions.types) {
            None => self.definitions.context().unify(&equations),
            Some(mode) => calculi::unify(&equations, mode.cycles),
        };
        self.show_view(view, host)
    }

    /// `#export`
    pub(super) fn export(&mut self, file: &str, host: &mut dyn Host) -> Step {
        let written =
            self.explanations.export(file).and_then(|text| self.files.write(file, text.as_bytes()));
        written.map_err(|reason| self.refuse(host, reason))
    }

    /// Answers with a view, and keeps it for `#export`.
    pub(super) fn show_view(
        &mut self,
        view: Result<View, Box<Report>>,
        host: &mut dyn Host,
    ) -> Step {
        let view = Rc::new(view.map_err(|report| self.reject(host, *report))?);
        self.explanations.note_view(Rc::clone(&view));
        values::settle_standard_formatter(&mut self.runner);
        self.say(host, Answer::View(view));
        Ok(())
    }
}
