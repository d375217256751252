//! What is remembered for the sake of explanations: `#weak`, `#why`, suspects and `#export`.

use std::path::Path;
use std::rc::Rc;

use super::definitions::Definitions;
use crate::explain::view::View;
use crate::explain::{Diagnosis, Memory, Remark};
use crate::text::{Doc, doc};
use crate::types::Snapshot;
use crate::typing::{Definition, Log};

#[derive(Default)]
pub struct Explanations {
    /// What `#weak` and `#why` answer from.
    pub memory: Memory,
    /// The definitions of the current phrase, which join the memory once they have run.
    checked: Vec<Definition>,
    /// What `#export` writes.
    last_view: Option<Rc<View>>,
}

impl Explanations {
    /// Takes note of a phrase that the checker accepted.
    pub fn note_checked(&mut self, definitions: &Definitions, log: Log) {
        self.memory.note_fixed(&definitions.types, &definitions.sources, &log.accepted);
        self.checked = log.accepted;
    }

    /// Remembers the phrase that was last checked, now that it has run. Gives the number of weak
    /// variables that were known before it, for [`Self::weak_remarks`].
    pub fn note_run(&mut self, definitions: &Definitions) -> usize {
        let known = self.memory.weak_count();
        self.memory.accept(&definitions.types, std::mem::take(&mut self.checked));
        known
    }

    /// A remark on each weak variable after the first `known`.
    pub fn weak_remarks(&self, definitions: &Definitions, known: usize) -> Vec<Remark> {
        self.memory.weak_remarks(&definitions.context(), known)
    }

    /// Remembers the definition at which the checker failed, and gives the likely cause of that.
    pub fn diagnose(&mut self, definitions: &Definitions, log: Log) -> Option<Diagnosis> {
        let failed = log.failed.map(|failed| undone(definitions, failed));
        let diagnosis = failed
            .as_ref()
            .map(|failed| definitions.context().diagnose(self.memory.with(&log.accepted), failed));
        self.memory.reject(failed);
        diagnosis
    }

    /// Only remembers the definition at which the checker failed, for `#why`.
    pub fn note_rejected(&mut self, definitions: &Definitions, log: Log) {
        self.memory.reject(log.failed.map(|failed| undone(definitions, failed)));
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
            (_, Some(_)) => {
                Err(doc!("Cannot export to {}: its name must end in .tex or .html.", file))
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
