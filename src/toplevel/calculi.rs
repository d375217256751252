//! The teaching calculi at the prompt: their phrases and their directives.

use super::language::{OCAML, named};
use super::phrase::{Halt, Step};
use super::{Answer, Host, Toplevel};
use crate::calculi::{self, Cycles, Failure, Generalization, InOcaml, Mode, System};
use crate::explain::view::Excerpt;
use crate::syntax::ast::LongName;
use crate::text::{Doc, Origin, Span, Spanned, Style, doc};

impl Toplevel {
    pub(super) fn run_calculus(
        &mut self,
        mode: Mode,
        phrase: &Excerpt,
        host: &mut dyn Host,
    ) -> Step {
        self.guarded(host, |this, host| {
            let parsed = this.language.calculi.parse(mode.system, phrase);
            for definition in parsed.map_err(|report| this.reject(host, *report))? {
                match this.language.calculi.run(mode, &definition) {
                    Ok(answers) if this.echoes => {
                        answers.into_iter().for_each(|it| this.say(host, Answer::Result(it)))
                    }
                    Ok(_) => {}
                    Err(Failure::Rejected(report)) => return Err(this.reject(host, *report)),
                    Err(Failure::Stopped(reason)) => {
                        this.say(host, Answer::Failure(reason));
                        return Err(Halt::Failed);
                    }
                }
            }
            Ok(())
        })
    }

    /// `#calculus`
    pub(super) fn choose_calculus(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let name = self.definitions.sources.text(argument);
        if !name.trim().is_empty() {
            self.language.calculus =
                named(name.trim().trim_matches('"')).map_err(|reason| self.refuse(host, reason))?;
            return Ok(());
        }
        let summary = |system: Option<System>| {
            let mark = if system == self.language.calculus { " (in use)" } else { "" };
            system.map_or("OCaml 5.3", System::summary).to_string() + mark
        };
        let listing = for_each_system(host.width(), summary);
        self.show(host, listing)
    }

    /// `#compare`
    pub(super) fn compare_calculi(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let phrase = self.definitions.excerpt(argument);
        let cycles = super::language::cycles(&self.definitions.types);
        let verdicts = for_each_system(host.width(), |system| {
            let verdict = match system {
                Some(system) => self.language.calculi.verdict(Mode { system, cycles }, &phrase),
                None => self.verdict_of_ocaml(&phrase),
            };
            verdict.unwrap_or_else(|reason| format!("rejected: {reason}"))
        });
        self.show_view(Ok(self.view_of("Its type in each system", argument, verdicts)), host)
    }

    /// `#generalize`
    pub(super) fn choose_generalization(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let written = self.definitions.sources.text(argument);
        let (name, calculi) = (written.trim().trim_matches('"'), &mut self.language.calculi);
        match Generalization::ALL.into_iter().find(|rule| rule.name() == name) {
            Some(rule) => calculi.generalization = Some(rule),
            None if name == "default" => calculi.generalization = None,
            None if name.is_empty() => return self.list_generalizations(host),
            None => {
                let names = Generalization::ALL.map(Generalization::name).join(", ");
                let reason =
                    doc!("Unknown rule {}. Choose from {} and default.", Doc::code(name), names);
                return Err(self.refuse(host, reason));
            }
        }
        if self.language.calculus.is_none_or(|system| !system.infers()) {
            self.remark(
                host,
                doc!(
                    "This sets the rule of the inferring calculi, such as {}.",
                    Doc::code("#calculus hm;;")
                ),
            );
        }
        Ok(())
    }

    fn list_generalizations(&mut self, host: &mut dyn Host) -> Step {
        let calculi = &self.language.calculi;
        let inferring = self.language.calculus.filter(|system| system.infers());
        let current =
            inferring.map(|system| calculi.generalization_of(system)).or(calculi.generalization);
        let line = |rule: Generalization| {
            let mark = if Some(rule) == current { " (in use)" } else { "" };
            (rule.name(), rule.summary().to_string() + mark)
        };
        let default = ("default", "each system has the rule of its text".into());
        let listing = listing(
            host.width(),
            Generalization::ALL.map(line).into_iter().chain([default]).collect(),
        );
        self.show(host, listing)
    }

    /// `#step`. OCaml leaves it to `hm`, whose language is a part of its own.
    pub(super) fn step(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let phrase = self.definitions.excerpt(argument);
        let view = match self.mode() {
            Some(mode) => self.language.calculi.step(mode, &phrase),
            None => {
                let mode = Mode { system: System::Hm, cycles: Cycles::Forbidden };
                let hint = doc!(
                    "@{<hint>Hint@}: #step runs the calculus hm here, with its own definitions."
                );
                self.language
                    .calculi
                    .step(mode, &phrase)
                    .map_err(|report| Box::new(report.hint(hint)))
            }
        };
        self.show_view(view, host)
    }

    /// `#subtype`
    pub(super) fn show_subtyping(&mut self, claim: Span, host: &mut dyn Host) -> Step {
        let view =
            self.language.calculi.subtype(self.language.calculus, &self.definitions.excerpt(claim));
        self.show_view(view, host)
    }

    /// `#assume`
    pub(super) fn assume_subtyping(&mut self, claim: Span, host: &mut dyn Host) -> Step {
        let claim = self.definitions.excerpt(claim);
        self.language.calculi.assume(&claim).map_err(|report| self.reject(host, *report))
    }

    /// `#show` and `#doc` answer for the calculus in use, and else `in_ocaml`.
    pub(super) fn show_name(
        &mut self,
        name: &Spanned<LongName>,
        in_ocaml: fn(&mut Toplevel, &Spanned<LongName>, &mut dyn Host) -> Step,
        host: &mut dyn Host,
    ) -> Step {
        let Some(system) = self.language.calculus else { return in_ocaml(self, name, host) };
        let name = name.value.to_string();
        match self.language.describe(system, &name) {
            Some(description) => self.show(host, description.signature),
            None => {
                Err(self
                    .refuse(host, doc!("{} is not bound in {}.", Doc::code(name), system.name())))
            }
        }
    }

    fn verdict_of_ocaml(&self, phrase: &Excerpt) -> Result<String, String> {
        let phrase = match calculi::in_ocaml(phrase) {
            InOcaml::AsWritten => phrase.clone(),
            InOcaml::Inexpressible(what) => {
                return Err(format!("OCaml has no way to write {what}."));
            }
            InOcaml::Translated(text) => {
                let source = self.definitions.sources.add(Origin::Phrase, text.into_bytes());
                Excerpt::new(&source, source.span())
            }
        };
        self.definitions.context().type_of(&phrase)
    }
}

/// A line for each system, and last for OCaml.
fn for_each_system(width: Option<usize>, about: impl Fn(Option<System>) -> String) -> Doc {
    let line = |system: Option<System>| (system.map_or(OCAML, System::name), about(system));
    listing(width, System::ALL.into_iter().map(Some).chain([None]).map(line).collect())
}

/// Names in a column, each with its text. On a screen of some `width`, the texts may be folded.
fn listing(width: Option<usize>, lines: Vec<(&str, String)>) -> Doc {
    let column = lines.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    let line = |(name, text): (&str, String)| {
        let name = Doc::styled(Style::Name, format!("{name:column$}"));
        let words = Doc::words(&text);
        match width {
            None => doc!("{}  {}", name, text),
            Some(width) if width < 3 * column => doc!("@[<hov 2>{}@ {}@]", name, words),
            Some(_) => doc!("{}  @[<hov>{}@]", name, words),
        }
    };
    Doc::join(lines.into_iter().map(line), doc!("@."))
}
