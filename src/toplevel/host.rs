//! What the toplevel needs from whoever runs it.

use std::rc::Rc;

use crate::control::StopRequest;
use crate::explain::Fix;
use crate::explain::view::View;
use crate::system::{File, System};
use crate::text::{Doc, Report, SourceMap, Span};

/// A front end, as the toplevel sees it.
pub trait Host {
    /// Shows `answer` at once. The program's own output has been flushed before.
    fn answer(&mut self, answer: Answer, sources: &SourceMap);

    /// Marks the end of each phrase given to `enter`, but not of those in a file that it uses.
    fn end_phrase(&mut self);

    /// The columns that an answer may fill, or `None` for OCaml's usual margin.
    fn width(&self) -> Option<usize>;

    /// Obeys a directive that is about the front end.
    fn request(&mut self, request: Request);
}

/// One thing that the toplevel has to say. The host ends each with a newline, and puts the blank
/// lines after warnings.
pub enum Answer {
    /// All that one phrase defined or computed: `val x : int = 1`.
    Result(Doc),
    /// Why the run of a phrase stopped: `Exception: Not_found.`
    Failure(Doc),
    /// What a directive was asked to show: a signature, the help.
    Shown(Doc),
    /// An explanation as data, for the host to lay out as text or to draw.
    View(Rc<View>),
    /// Why a directive did nothing: `Cannot find file a.ml.`
    Refusal(Doc),
    /// An error or a warning.
    Report(Report),
    /// The likeliest causes of the error just reported, best first.
    Suspects(Vec<Span>),
    /// An edit that mends the error, or the warnings, just reported.
    Fix(Fix),
    /// A remark that `ocaml` would not make. Filled to the width if it has break hints.
    Note(Doc),
    /// A remark about a place, shown above an excerpt of it.
    NoteAt(Span, Doc),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    /// `#utop_help`
    Help,
    /// `#utop_bindings`
    KeyBindings,
    /// `#utop_prompt_simple` and its kin
    Prompt(PromptStyle),
    /// `#edit_mode_vi`
    ViKeys,
    /// `#edit_mode_default`
    DefaultKeys,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PromptStyle {
    Dummy,
    Simple,
    FancyLight,
    FancyDark,
}

/// The outside world, as a toplevel and the programs that it runs see it.
#[derive(Clone)]
pub struct Console {
    pub system: Rc<dyn System>,
    /// Phrases may come from the same stream, so it must never be read ahead.
    pub input: Rc<dyn File>,
    pub output: Rc<dyn File>,
    pub errors: Rc<dyn File>,
    /// Raised by Ctrl-C.
    pub stop: StopRequest,
}
