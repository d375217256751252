//! The teaching calculi at the prompt: which language a phrase is in, and their directives.

use std::rc::Rc;

use super::phrase::{Halt, Step};
use super::{Answer, Description, Host, Namespace, Toplevel};
use crate::calculi::{self, Failure, InOcaml, Mode, System};
use crate::explain::view::Excerpt;
use crate::syntax::ast::LongName;
use crate::syntax::lexer::{Lexer, Token, TokenKind};
use crate::text::{Doc, Origin, Source, Span, Spanned, Style, Symbol, doc};

const OCAML: &str = "ocaml";

/// Some phrases in one language.
pub enum Stretch {
    /// In a calculus, only directives are.
    OCaml(Span),
    /// Without its `;;`.
    Calculus(Mode, Excerpt),
}

/// The system called `name`, or None for OCaml.
pub fn named(name: &str) -> Result<Option<System>, Doc> {
    let system = System::named(name);
    if system.is_none() && name != OCAML {
        let names = System::ALL.map(System::name).join(", ");
        return Err(doc!(
            "Unknown calculus {}. Choose from {} and {}.",
            Doc::code(name),
            names,
            OCAML
        ));
    }
    Ok(system)
}

impl Toplevel {
    /// Takes from `rest` all that can be parsed now: what follows a `#calculus` can't.
    pub(super) fn next_stretch(&self, source: &Rc<Source>, rest: &mut Span) -> Option<Stretch> {
        if rest.start == rest.end {
            return None;
        }
        let (whole, text) = (*rest, source.slice(*rest));
        let mut tokens = Lexer::new(text).filter(|token| !token.kind.is_trivia()).peekable();
        let mode = self.mode();
        let is_directive = match mode {
            None if !text.windows(b"calculus".len()).any(|word| word == b"calculus") => {
                rest.start = rest.end;
                return Some(Stretch::OCaml(whole));
            }
            None => {
                while let Some(token) = tokens.next() {
                    let is_switch = |name: &Token| text[name.range.clone()] == *b"calculus";
                    if token.kind == TokenKind::Hash && tokens.peek().is_some_and(is_switch) {
                        break;
                    }
                }
                true
            }
            // `#Name` is an exception.
            Some(_) => {
                tokens.next_if(|token| token.kind == TokenKind::Hash).is_some()
                    && tokens.peek().is_none_or(|name| name.kind != TokenKind::UpperName)
            }
        };
        let end = tokens.find(|token| token.kind == TokenKind::DoubleSemicolon);
        let end = end.map_or(text.len()..text.len(), |token| token.range);
        let up_to = |offset: usize| Span::new(whole.start, whole.start + offset as u32);
        rest.start = up_to(end.end).end;
        Some(match mode.filter(|_| !is_directive) {
            Some(mode) => Stretch::Calculus(mode, Excerpt::new(source, up_to(end.start))),
            None => Stretch::OCaml(up_to(end.end)),
        })
    }

    pub(super) fn run_calculus(
        &mut self,
        mode: Mode,
        phrase: &Excerpt,
        host: &mut dyn Host,
    ) -> Step {
        self.guarded(host, |this, host| {
            let parsed = calculi::parse(mode.system, phrase);
            for binding in parsed.map_err(|report| this.reject(host, *report))? {
                match this.calculi.run(mode, &binding) {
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

    /// The calculus in use, if it isn't OCaml.
    pub(super) fn mode(&self) -> Option<Mode> {
        self.calculus.map(|system| Mode { system, allows_cycles: self.store.types.rectypes() })
    }

    /// `#calculus`
    pub(super) fn choose_calculus(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let name = self.store.sources.text(argument);
        if !name.trim().is_empty() {
            self.calculus =
                named(name.trim().trim_matches('"')).map_err(|reason| self.refuse(host, reason))?;
            return Ok(());
        }
        let summary = |system: Option<System>| {
            let mark = if system == self.calculus { " (in use)" } else { "" };
            system.map_or("OCaml 5.3", System::summary).to_string() + mark
        };
        let listing = for_each_system(host.width(), summary);
        self.show(host, listing)
    }

    /// `#compare`
    pub(super) fn compare_calculi(&mut self, argument: Span, host: &mut dyn Host) -> Step {
        let phrase = self.excerpt(argument);
        let allows_cycles = self.store.types.rectypes();
        let verdicts = for_each_system(host.width(), |system| {
            let verdict = match system {
                Some(system) => self.calculi.verdict(Mode { system, allows_cycles }, &phrase),
                None => self.verdict_of_ocaml(&phrase),
            };
            verdict.unwrap_or_else(|reason| format!("rejected: {reason}"))
        });
        self.show(host, verdicts)
    }

    /// `#subtype`
    pub(super) fn show_subtyping(&mut self, claim: Span, host: &mut dyn Host) -> Step {
        let view = self.calculi.subtype(&self.excerpt(claim));
        self.show_view(view, host)
    }

    /// `#assume`
    pub(super) fn assume_subtyping(&mut self, claim: Span, host: &mut dyn Host) -> Step {
        let claim = self.excerpt(claim);
        self.calculi.assume(&claim).map_err(|report| self.reject(host, *report))
    }

    /// What completion offers in `system`.
    pub(super) fn calculus_names(&self, system: System, namespace: Namespace) -> Vec<Symbol> {
        match namespace {
            Namespace::Value => self.calculi.value_names(system).collect(),
            // A place that looks like a term to OCaml's lexer may want a type here.
            Namespace::Type | Namespace::Constructor => self.calculi.type_names().collect(),
            Namespace::Keyword => calculi::keywords().map(|word| Symbol::new(&word)).collect(),
            _ => Vec::new(),
        }
    }

    pub(super) fn describe_in_calculus(&self, system: System, name: &str) -> Option<Description> {
        let ty = self.calculi.type_of_name(system, Symbol::new(name))?;
        Some(Description { signature: doc!("val {} : {}", name, ty), summary: None })
    }

    /// `#show` and `#doc` answer for the calculus in use, and else `in_ocaml`.
    pub(super) fn show_name(
        &mut self,
        name: &Spanned<LongName>,
        in_ocaml: fn(&mut Toplevel, &Spanned<LongName>, &mut dyn Host) -> Step,
        host: &mut dyn Host,
    ) -> Step {
        let Some(system) = self.calculus else { return in_ocaml(self, name, host) };
        let name = name.value.to_string();
        match self.describe_in_calculus(system, &name) {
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
                let source = self.store.sources.add(Origin::Phrase, text.into_bytes());
                Excerpt::new(&source, source.span())
            }
        };
        self.context().type_of(&phrase)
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
