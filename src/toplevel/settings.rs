//! What the command line decides about a toplevel.

use std::path::PathBuf;
use std::time::Duration;

use crate::text::ErrorStyle;
use crate::typing::Dialect;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub audience: Audience,
    /// `Sys.argv`.
    pub arguments: Vec<Vec<u8>>,
    /// `Sys.interactive`.
    pub interactive: bool,
    /// Where `#use` looks after the current folder.
    pub directories: Vec<PathBuf>,
    pub skips_current_folder: bool,
    /// Name files in messages by their absolute paths.
    pub absolute_names: bool,
    pub error_style: ErrorStyle,
    /// The argument of each `-w`, in order.
    pub warnings: Vec<String>,
    /// The argument of each `-warn-error`, in order.
    pub fatal_warnings: Vec<String>,
    /// The argument of each `-alert`, in order.
    pub alerts: Vec<String>,
    pub dialect: Dialect,
    pub recursive_types: bool,
    /// None leaves it to the audience.
    pub short_paths: Option<bool>,
    /// Whether names that start with `_` are left out of answers. None leaves it to the audience.
    pub hides_reserved: Option<bool>,
    /// Name each result `_0`, `_1`, and so on.
    pub implicit_bindings: bool,
    /// Follow a type error with its suspects and their notes.
    pub explain_errors: bool,
    /// When a file is checked, go on after its first error.
    pub later_errors: bool,
    /// Keep what each test prints for its result, and don't show it.
    pub captures_tests: bool,
    /// A test is interrupted each time that it has run this long.
    pub test_time_limit: Option<Duration>,
    pub calculus: Option<String>,
    /// In bytes.
    pub heap_limit: Option<usize>,
}

/// Who reads the answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Audience {
    /// A pipe or a script, which gets exactly what `ocaml` prints.
    #[default]
    Program,
    /// Someone at a terminal or in an editor. They get notes, short type paths, huge answers cut
    /// short and no echo of names that start with `_`, and naming `Foo` loads `foo.ml`.
    Person,
}
