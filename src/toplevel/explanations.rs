//! What is remembered for the sake of explanations: `#weak`, `#why`, suspects and `#export`.

use std::path::Path;
use std::rc::Rc;

use super::definitions::Definitions;
use crate::explain::view::View;
use crate::explain::{Advice, Hint, LoadedFiles, Memory, Rejected, Told};
use crate::text::{Doc, Span, doc};
use crate::types::Snapshot;
use crate::typing::{Definition, Log};

#[derive(Default)]
pub struct Explanations {
    /// What `#weak` and `#why` answer from.
    pub memory: Memory,
    checked: Checked,
    told: Told,
    files: LoadedFiles,
    /// What `#export` writes.
    last_view: Option<Rc<View>>,
}

/// The current phrase, whose definitions join the memory once they have run.
#[derive(Default)]
struct Checked {
    phrase: Span,
    definitions: Vec<Definition>,
    /// The number of weak variables that there had been before it.
    known: usize,
}

impl Explanations {
    /// Takes note of a phrase that the checker accepted.
    pub fn note_checked(&mut self, definitions: &Definitions, log: Log) {
        self.checked = Checked {
            phrase: log.phrase,
            definitions: log.accepted,
            known: self.memory.weak_count(),
        };
        if !log.phrase.is_none() {
            self.memory.note_checked(&definitions.types, log.weak_watch, &log.weak_facts);
        }
    }

    /// Remembers the phrase that was last checked, now that it has run. Gives the number of weak
    /// variables that were known before it.
    pub fn note_run(&mut self, definitions: &Definitions) -> usize {
        let checked = std::mem::take(&mut self.checked);
        // A printer that it installed may have fixed a variable.
        self.memory.note_changes(&definitions.types, checked.phrase);
        self.memory.accept(checked.definitions);
        checked.known
    }

    /// What there is to say about a phrase that the checker accepted, with these warnings.
    pub fn hints_for_accepted(
        &mut self,
        definitions: &Definitions,
        log: &Log,
        warnings: &[(u8, Span)],
    ) -> Vec<Hint> {
        let context = definitions.context();
        let stale = self.files.stale_name(&context, log.phrase).map(|it| Hint::Cause(vec![it]));
        let hints = log
            .accepted
            .iter()
            .filter_map(|it| context.advise_on_accepted(it, warnings, &mut self.told));
        hints.chain(stale).collect()
    }

    /// Remembers the definition at which the checker failed, and gives advice on its error.
    pub fn advise(&mut self, definitions: &Definitions, mut log: Log, error: Span) -> Advice {
        let failed = log.failed.take().map(|failed| undone(definitions, failed));
        let rejected = Rejected { phrase: log.phrase, error, definition: failed.as_ref() };
        let advice = self
            .memory
            .with(&definitions.types, &log, |past| definitions.context().advise(past, rejected));
        self.memory.reject(failed, log.accepted);
        advice
    }

    /// Only remembers the definition at which the checker failed, for `#why`.
    pub fn note_rejected(&mut self, definitions: &Definitions, log: Log) {
        self.memory.reject(log.failed.map(|failed| undone(definitions, failed)), log.accepted);
    }

    pub fn note_view(&mut self, view: Rc<View>) {
        self.last_view = Some(view);
    }

    /// The last view, in the format that the name of `file` asks for. The error is a sentence.
    pub fn export(&self, file: &str) -> Result<String, Doc> {
        let extension = Path::new(file).extension().and_then(|extension| extension.to_str());
        match (extension, &self.last_view) {
            (Some("tex"), Some(view)) => Ok(view.to_latex()),
            (Some("html" | "htm"), Some(view)) => Ok(view.to_html()),
            (Some("json"), Some(view)) => Ok(view.to_json_file()),
            (_, Some(_)) => {
                Err(doc!("Cannot export to {}: its name must end in .tex, .html or .json.", file))
            }
            (_, None) => Err(doc!(
                "There is no view to export yet. Try {}.",
                Doc::code("#explain fun x -> x;;")
            )),
        }
    }
}

/// Takes back what a failed definition did to types, so that it can be checked again.
fn undone(definitions: &Definitions, (failed, before): (Definition, Snapshot)) -> Definition {
    definitions.types.rollback(before);
    failed
}
