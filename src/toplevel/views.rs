//! The directives that show how a phrase is typed, in OCaml or in the calculus in use.

use std::rc::Rc;

use super::phrase::Step;
use super::{Answer, Host, Toplevel, values};
use crate::calculi::ocaml::{self, Depth};
use crate::calculi::{self, Algorithm, Mode, System};
use crate::explain::Telling;
use crate::explain::view::{Block, View};
use crate::text::{Doc, Report, Span};

impl Toplevel {
    /// `#explain`
    pub(super) fn explain(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let phrase = self.definitions.excerpt(argument);
        let view = match self.mode() {
            Some(mode) => self.language.calculi.explain(mode, &phrase),
            None => {
                ocaml::explain(&self.definitions.context(), Algorithm::Hm, Depth::Steps, &phrase)
            }
        };
        self.show_view(view, host)
    }

    /// `#explain_w`, which any calculus leaves to `w`.
    pub(super) fn explain_w(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let phrase = self.definitions.excerpt(argument);
        let view = match self.mode() {
            Some(mode) => {
                self.language.calculi.explain(Mode { system: System::W, ..mode }, &phrase)
            }
            None => {
                ocaml::explain(&self.definitions.context(), Algorithm::W, Depth::Steps, &phrase)
            }
        };
        self.show_view(view, host)
    }

    /// `#explain_ocaml`, whose phrase is OCaml in any calculus.
    pub(super) fn explain_ocaml(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let phrase = self.definitions.excerpt(argument);
        let view = self.definitions.context().explain(Telling::Phases, &phrase);
        self.show_view(view, host)
    }

    /// `#derive`
    pub(super) fn derive(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let phrase = self.definitions.excerpt(argument);
        let view = match self.mode() {
            Some(mode) => self.language.calculi.derive(mode, &phrase),
            None => self.definitions.context().explain(Telling::Derivation, &phrase),
        };
        self.show_view(view, host)
    }

    /// `#derive_constraints`
    pub(super) fn derive_constraints(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let phrase = self.definitions.excerpt(argument);
        let view = match self.mode() {
            Some(mode) => self.language.calculi.derive(mode, &phrase),
            None => ocaml::explain(
                &self.definitions.context(),
                Algorithm::Hm,
                Depth::Derivation,
                &phrase,
            ),
        };
        self.show_view(view, host)
    }

    /// `#unify`
    pub(super) fn unify(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let (equations, context) = (self.definitions.excerpt(argument), self.definitions.context());
        let view = match self.mode() {
            Some(mode) => calculi::unify(mode, &equations),
            None => context
                .unify(&equations)
                .or_else(|error| ocaml::unify(&context, &equations).ok_or(error)),
        };
        self.show_view(view, host)
    }

    /// `#is_type`
    pub(super) fn is_type(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let claim = self.definitions.excerpt(argument);
        let reply = match self.mode() {
            Some(mode) => self.language.calculi.is_type(mode, &claim),
            None => ocaml::is_type(&self.definitions.context(), &claim),
        };
        let reply = reply.map_err(|report| self.reject(host, *report))?;
        self.show(host, reply)
    }

    /// `#is_unifier`
    pub(super) fn is_unifier(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let claim = self.definitions.excerpt(argument);
        let reply = match self.mode() {
            Some(mode) => calculi::is_unifier(mode.system, &claim),
            None => ocaml::is_unifier(&self.definitions.context(), &claim),
        };
        let reply = reply.map_err(|report| self.reject(host, *report))?;
        self.show(host, reply)
    }

    /// `#export`
    pub(super) fn export(&mut self, file: &str, host: &mut dyn Host) -> Step {
        let written =
            self.explanations.export(file).and_then(|text| self.files.write(file, text.as_bytes()));
        written.map_err(|reason| self.refuse(host, reason))
    }

    /// A view of text that is laid out already, about the source at `subject`.
    pub(super) fn view_of(&self, title: &str, subject: Span, text: Doc) -> View {
        let mut view = View::new(title, self.definitions.excerpt(subject));
        view.push(Block::Lines(text));
        view
    }

    pub(super) fn mode(&self) -> Option<Mode> {
        self.language.mode(&self.definitions.types)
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
