//! The teaching calculi at the prompt: their phrases and their directives.

use super::language::{OCAML, named};
use super::phrase::{Halt, Step};
use super::{Answer, Host, Toplevel};
use crate::calculi::{self, Failure, InOcaml, Mode, System};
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
            let parsed = calculi::parse(mode.system, phrase);
            for binding in parsed.map_err(|report| this.reject(host, *report))? {
                match this.language.calculi.run(mode, &binding) {
                    Ok(answer) if this.echoes => this.say(host, Answer::Result(answer)),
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
        self.show(host, verdicts)
    }

    /// `#subtype`
    pub(super) fn show_subtyping(&mut self, claim: Span, host: &mut dyn Host) -> Step {
        let view = self.language.calculi.subtype(&self.definitions.excerpt(claim));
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
            InOcaml::Inexpressible(ty) => {
                return Err(format!("OCaml has no way to write the type {ty}."));
            }
            InOcaml::Translated(text) => {
                let source = self.definitions.sources.add(Origin::Phrase, text.into_bytes());
                Excerpt::new(&source, source.span())
            }
        };
        self.definitions.context().type_of(&phrase)
    }
}

/// A line for each system, and last for OCaml. On a screen of some `width`, it may be folded.
fn for_each_system(width: Option<usize>, about: impl Fn(Option<System>) -> String) -> Doc {
    let column = System::ALL.iter().map(|system| system.name().len()).max().unwrap_or(0);
    let line = |system: Option<System>| {
        let name = format!("{:column$}", system.map_or(OCAML, System::name));
        let (name, text) = (Doc::styled(Style::Name, name), about(system));
        let words = Doc::join(text.split(' '), doc!("@ "));
        match width {
            None => doc!("{}  {}", name, text),
            Some(width) if width < 3 * column => doc!("@[<hov 2>{}@ {}@]", name, words),
            Some(_) => doc!("{}  @[<hov>{}@]", name, words),
        }
    };
    Doc::join(System::ALL.into_iter().map(Some).chain([None]).map(line), doc!("@."))
}
