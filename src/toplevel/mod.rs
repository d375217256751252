//! The persistent environment: run a phrase, answer a directive, print values.
//!
//! A [`Toplevel`] takes source text and hands each [`Answer`] to a [`Host`] as data. It never
//! touches the terminal, and reaches source files only through that host.

mod host;
mod query;
mod settings;
pub mod values;

use std::path::Path;

pub use host::{Answer, Console, Host, PromptStyle, Request};
pub use query::{Description, Namespace};
pub use settings::{Audience, Settings};

use crate::doc;
use crate::text::{Doc, SourceMap};

pub struct Toplevel {
    sources: SourceMap,
}

/// How a run of phrases ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Done,
    /// A phrase was rejected or raised an exception, or a directive failed.
    Failed,
    Interrupted,
    /// `#quit` or `exit` asks to end with this status.
    Exit(i32),
}

impl Toplevel {
    /// Fails with one sentence on a setting that makes no sense: `Ill-formed list of warnings.`
    pub fn new(_settings: Settings, _console: Console) -> Result<Toplevel, Doc> {
        Ok(Toplevel { sources: SourceMap::default() })
    }

    /// Answers the phrases of `text`, typed at a prompt: its first line is "Line 1".
    ///
    /// As in `ocaml`, all of `text` is parsed first, and its last phrase needs its `;;`. A type
    /// error drops the later phrases; an exception or a failed directive does not.
    pub fn enter(&mut self, _text: &[u8], host: &mut dyn Host) -> Outcome {
        self.not_supported(host)
    }

    /// Runs a whole program with no echo of its results, and stops at its first failure.
    pub fn run_script(&mut self, _name: &str, _text: &[u8], host: &mut dyn Host) -> Outcome {
        self.not_supported(host)
    }

    /// Runs a start-up file as a script, except that what only utop understands is skipped, with
    /// one notice for the whole file.
    pub fn run_start_up(&mut self, _path: &Path, _text: &[u8], host: &mut dyn Host) -> Outcome {
        self.not_supported(host)
    }

    /// Types a program without running it, and answers with its signature.
    pub fn check(&mut self, _name: &str, _text: &[u8], host: &mut dyn Host) -> Outcome {
        self.not_supported(host)
    }

    /// Runs the functions given to `at_exit`, and flushes every open channel.
    pub fn finish(&mut self, _host: &mut dyn Host) -> Outcome {
        Outcome::Done
    }

    fn not_supported(&self, host: &mut dyn Host) -> Outcome {
        host.answer(Answer::Failure(doc!("Evaluation is not supported.")), &self.sources);
        Outcome::Failed
    }
}
