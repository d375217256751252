//! The command line. As with `ocaml`, a flag has one dash, its argument follows a blank or `=`,
//! and whatever comes after the script belongs to the script.

mod flags;

use std::collections::VecDeque;
use std::env;
use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use self::flags::Effect;
use super::streams::Output;
use crate::syntax::source_file;
use crate::system::{Native, path_from_bytes};
use crate::text::ErrorStyle;
use crate::toplevel::{Audience, Settings, Task, archived_package};

pub const USAGE: &str = "Usage: mutop <options> [<script> <arguments>]\n\
                         Try 'mutop -help' for more information.\n";

/// Past this many files of arguments, one of them must be naming itself.
const MOST_ARGUMENT_FILES: usize = 100;

pub enum Command {
    Print(String),
    Run(Box<Options>),
}

#[derive(Default)]
pub struct Options {
    pub mode: Mode,
    pub settings: Settings,
    pub init: Option<PathBuf>,
    pub no_init: bool,
    pub no_prompt: bool,
    pub no_continuation_prompt: bool,
    pub no_version: bool,
    /// Type the script, and don't run it.
    pub check: bool,
    pub json: bool,
    /// The argument of each `-open`, in order.
    pub opened: Vec<String>,
    pub project: Option<PathBuf>,
    pub no_project: bool,
    /// The argument of each `-require`, and the package of each archive, in order.
    pub required: Vec<String>,
    color: Option<Color>,
    error_style: Option<ErrorStyle>,
}

#[derive(Default)]
pub enum Mode {
    #[default]
    Interactive,
    Emacs,
    Script(Script),
    Project(Task),
}

pub enum Script {
    File(PathBuf),
    StandardInput,
    Text(Vec<u8>),
}

/// `arguments` starts with the program's name. Fails with one sentence.
pub fn parse(arguments: Vec<OsString>) -> Result<Command, String> {
    let mut options = Options::default();
    let mut words = Words { unread: arguments.iter().skip(1).cloned().collect(), files_read: 0 };
    let mut own_arguments = arguments;
    while !words.unread.is_empty() && (options.check || !options.has_script()) {
        let before = Vec::from(words.unread.clone());
        if let Some(text) = options.read_one(&mut words)? {
            return Ok(Command::Print(text));
        }
        if options.has_script() {
            own_arguments = before;
        }
    }
    if options.json
        && !options.check
        && !matches!(options.mode, Mode::Project(Task::Build | Task::Test))
    {
        return Err("option '-json' needs '-check', '-build' or '-test'.".into());
    }
    if let Mode::Project(Task::Execute(name)) = &options.mode {
        // dune needs a `--` before the program's own flags, and people are used to writing it.
        words.unread.pop_front_if(|word| word == "--");
        own_arguments = [name.into()].into_iter().chain(words.unread).collect();
    }
    if options.check && !matches!(options.mode, Mode::Script(_)) {
        return Err("option '-check' needs a file.".into());
    }
    options.settings.error_style =
        options.error_style.or_else(inherited_error_style).unwrap_or_default();
    options.settings.interactive = matches!(options.mode, Mode::Interactive | Mode::Emacs);
    options.settings.explain_errors |= options.json && options.check;
    options.settings.arguments =
        own_arguments.iter().map(|word| word.as_encoded_bytes().into()).collect();
    Ok(Command::Run(Box::new(options)))
}

impl Options {
    pub fn settings_for_person(&self) -> Settings {
        Settings { audience: Audience::Person, explain_errors: true, ..self.settings.clone() }
    }

    /// Whether to use colour, for text that goes to `output`.
    pub fn colors(&self, output: Output) -> bool {
        let to_terminal = match output {
            Output::Standard => io::stdout().is_terminal(),
            Output::Errors => io::stderr().is_terminal(),
        };
        let inherited = || Color::named(&env::var("OCAML_COLOR").ok()?);
        let declined = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        match self.color.or_else(inherited).unwrap_or(Color::Auto) {
            Color::Always => true,
            Color::Never => false,
            Color::Auto => to_terminal && !declined && !terminal_is_dumb(),
        }
    }

    /// Whether a terminal should get `ocaml`'s plain loop and not mutop's prompt. An editor that runs
    /// a toplevel on a dumb terminal, as tuareg does, looks for `ocaml`'s prompts in the output.
    pub fn wants_plain_prompts(&self) -> bool {
        let is_editor = self.no_continuation_prompt || env::var_os("INSIDE_EMACS").is_some();
        self.no_prompt || is_editor && terminal_is_dumb()
    }

    /// Takes a flag and its argument off `words`. Gives the text to print, if that is all it asks.
    fn read_one(&mut self, words: &mut Words) -> Result<Option<String>, String> {
        let Some(word) = words.unread.pop_front() else { return Ok(None) };
        if let Some(package) = word.to_str().and_then(archived_package) {
            self.required.push(package);
            return Ok(None);
        }
        if !word.as_encoded_bytes().starts_with(b"-") {
            return self.set_script(Script::File(word.into())).map(|()| None);
        }
        let mut halves = word.as_encoded_bytes().splitn(2, |&byte| byte == b'=').map(os_string);
        let (name, attached) = (halves.next().unwrap_or_default(), halves.next());
        let name = name.to_string_lossy();
        let effect = flags::effect_of(&name)
            .ok_or_else(|| format!("unknown option '{}'.", word.display()))?;
        let wrong = |argument: &OsStr, expected: &str| {
            format!("wrong argument '{}'; option '{name}' expects {expected}.", argument.display())
        };
        let mut argument = || {
            let argument = attached.clone().or_else(|| words.unread.pop_front());
            argument.ok_or_else(|| format!("option '{name}' needs an argument."))
        };
        match (effect, &attached) {
            (Effect::Refuse(reason), _) => {
                return Err(format!("option '{name}' is not supported: {reason}."));
            }
            (Effect::Print(text), None) => return Ok(Some(text())),
            (Effect::Set(set), None) => set(self),
            (Effect::Print(_) | Effect::Set(_), Some(extra)) => {
                return Err(wrong(extra, "no argument"));
            }
            (Effect::Take(_, take), _) => take(self, &argument()?),
            (Effect::Parse(_, parse), _) => {
                let argument = argument()?;
                parse(self, &argument).map_err(|expected| wrong(&argument, expected))?;
            }
            (Effect::Expand(_, terminator), _) => {
                let file = argument()?;
                words.expand(Path::new(&file), terminator)?;
            }
        }
        Ok(None)
    }

    fn has_script(&self) -> bool {
        matches!(self.mode, Mode::Script(_) | Mode::Project(Task::Execute(_)))
    }

    fn set_script(&mut self, script: Script) -> Result<(), String> {
        if self.has_script() {
            return Err("option '-check' takes one file.".into());
        } else if matches!(self.mode, Mode::Project(_)) {
            return Err(
                "options '-build' and '-test' take no file; '-project' names a folder.".into()
            );
        }
        self.mode = Mode::Script(script);
        Ok(())
    }
}

/// What is left of the command line.
struct Words {
    unread: VecDeque<OsString>,
    files_read: usize,
}

impl Words {
    /// Puts the words of `file`, each of which ends with `terminator`, before the others.
    fn expand(&mut self, file: &Path, terminator: u8) -> Result<(), String> {
        self.files_read += 1;
        if self.files_read > MOST_ARGUMENT_FILES {
            return Err(format!("the arguments in {} include themselves.", file.display()));
        }
        let text = source_file::read_bytes(&Native, file).map_err(|error| {
            format!("cannot read the arguments in {}: {error}.", file.display())
        })?;
        let text = &text[source_file::mark_length(&text)..];
        for word in text.split_inclusive(|&byte| byte == terminator).rev() {
            let word = word.strip_suffix(&[terminator]).unwrap_or(word);
            let word = word.strip_suffix(b"\r").filter(|_| terminator == b'\n').unwrap_or(word);
            self.unread.push_front(os_string(word));
        }
        Ok(())
    }
}

fn error_style_named(name: &str) -> Option<ErrorStyle> {
    match name {
        "contextual" => Some(ErrorStyle::Contextual),
        "short" => Some(ErrorStyle::Short),
        _ => None,
    }
}

/// The style that the environment asks for. A wrong name gets `ocaml`'s warning.
fn inherited_error_style() -> Option<ErrorStyle> {
    let style = error_style_named(&env::var("OCAML_ERROR_STYLE").ok()?);
    if style.is_none() {
        Output::Errors.print(
            "File \"_none_\", line 1:\nWarning 46 [bad-env-variable]: illegal environment variable \
             OCAML_ERROR_STYLE : expected \"contextual\" or \"short\"\n",
        );
    }
    style
}

/// Whether the terminal understands no escape sequence.
pub fn terminal_is_dumb() -> bool {
    env::var_os("TERM")
        .is_none_or(|name| ["", "dumb", "emacs", "cons25"].iter().any(|dumb| name == *dumb))
}

#[derive(Clone, Copy)]
enum Color {
    Auto,
    Always,
    Never,
}

impl Color {
    fn named(name: &str) -> Option<Color> {
        match name {
            "auto" => Some(Color::Auto),
            "always" => Some(Color::Always),
            "never" => Some(Color::Never),
            _ => None,
        }
    }
}

fn os_string(bytes: &[u8]) -> OsString {
    path_from_bytes(bytes).into_owned().into()
}
