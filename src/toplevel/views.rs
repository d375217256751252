//! The directives that show how a phrase is typed, in OCaml or in the calculus in use.

use std::path::Path;

use super::phrase::Step;
use super::{Host, Toplevel};
use crate::calculi;
use crate::explain::view::{Excerpt, View};
use crate::explain::{Context, Telling};
use crate::text::{Doc, Origin, Report, Span, doc};

/// The columns of a view where there is no terminal to ask.
const USUAL_WIDTH: usize = 80;

impl Toplevel {
    /// `#explain`, `#explain_w`, `#derive` and `#derive_constraints`
    pub(super) fn explain(
        &mut self,
        telling: Telling,
        argument: Span,
        host: &mut dyn Host,
    ) -> Step {
        let phrase = self.excerpt(argument);
        let view = match (self.mode(), telling) {
            (None, _) => self.context().explain(telling, &phrase),
            (Some(mode), Telling::Phases) => self.calculi.explain(mode, &phrase),
            (Some(mode), Telling::Derivation | Telling::Constraints) => {
                self.calculi.derive(mode, &phrase)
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
        let equations = self.excerpt(argument);
        let view = match self.mode() {
            None => self.context().unify(&equations),
            Some(mode) => calculi::unify(&equations, mode.allows_cycles),
        };
        self.show_view(view, host)
    }

    /// `#export`
    pub(super) fn export(&mut self, file: &str, host: &mut dyn Host) -> Step {
        let path = Path::new(file);
        let contents =
            match (path.extension().and_then(|extension| extension.to_str()), &self.last_view) {
                (Some("tex"), Some(view)) => Ok(view.to_latex()),
                (Some("html" | "htm"), Some(view)) => Ok(view.to_html()),
                (_, Some(_)) => {
                    Err(doc!("Cannot export to {}: its name must end in .tex or .html.", file))
                }
                (_, None) => Err(doc!(
                    "There is no view to export yet. Try {}.",
                    Doc::code("#explain fun x -> x;;")
                )),
            };
        let written = contents.and_then(|contents| {
            let written = host.write_file(path, contents.as_bytes());
            written.map_err(|error| doc!("Cannot write {}: {}.", file, error.to_string()))
        });
        written.map_err(|reason| self.refuse(host, reason))
    }

    /// Prints a view, and keeps it for `#export`.
    pub(super) fn show_view(
        &mut self,
        view: Result<View, Box<Report>>,
        host: &mut dyn Host,
    ) -> Step {
        let view = view.map_err(|report| self.reject(host, *report))?;
        let text = view.to_text(host.width().unwrap_or(USUAL_WIDTH));
        self.last_view = Some(view);
        self.show(host, text)
    }

    pub(super) fn context(&self) -> Context<'_> {
        let Toplevel { store, env, warnings, .. } = self;
        Context {
            types: &store.types,
            library: &store.library,
            env,
            sources: &store.sources,
            warnings: *warnings,
        }
    }

    pub(super) fn excerpt(&self, span: Span) -> Excerpt {
        let sources = &self.store.sources;
        Excerpt::new(
            &sources.source(span).unwrap_or_else(|| sources.add(Origin::Phrase, Vec::new())),
            span,
        )
    }
}
