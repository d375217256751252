//! The command line. As with `ocaml`, a flag has one dash, its argument follows a blank or `=`,
//! and whatever comes after the script belongs to the script.

use std::env;
use std::ffi::{OsStr, OsString};
use std::fmt::Write;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use super::OCAML_VERSION;
use crate::toplevel::{Audience, Settings};

pub const USAGE: &str = "Usage: mutop <options> [<script> <arguments>]\n\
                         Try 'mutop -help' for more information.\n";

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
    color: Option<Color>,
}

#[derive(Default)]
pub enum Mode {
    #[default]
    Interactive,
    Emacs,
    Script(Script),
}

pub enum Script {
    File(PathBuf),
    StandardInput,
    Text(Vec<u8>),
}

/// `arguments` starts with the program's name. Fails with one sentence.
pub fn parse(arguments: Vec<OsString>) -> Result<Command, String> {
    let mut options = Options::default();
    let mut own_arguments = arguments.as_slice();
    let mut rest = arguments.get(1..).unwrap_or_default();
    while !rest.is_empty() && (options.check || !matches!(options.mode, Mode::Script(_))) {
        let before = rest;
        if let Some(text) = options.read_one(&mut rest)? {
            return Ok(Command::Print(text));
        }
        if matches!(options.mode, Mode::Script(_)) {
            own_arguments = before;
        }
    }
    let is_script = matches!(options.mode, Mode::Script(_));
    if options.json && !options.check {
        return Err("option '-json' needs '-check'.".into());
    }
    if options.check && !is_script {
        return Err("option '-check' needs a file.".into());
    }
    options.settings.interactive = !is_script;
    options.settings.explain_errors |= options.json;
    options.settings.arguments = own_arguments.iter().map(|word| word.as_bytes().into()).collect();
    Ok(Command::Run(Box::new(options)))
}

impl Options {
    pub fn settings_for_person(&self) -> Settings {
        Settings { audience: Audience::Person, explain_errors: true, ..self.settings.clone() }
    }

    /// Whether to use colour, given whether the text is going to a terminal.
    pub fn colors(&self, to_terminal: bool) -> bool {
        let inherited = || Color::named(&env::var("OCAML_COLOR").ok()?);
        let declined = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        match self.color.or_else(inherited).unwrap_or(Color::Auto) {
            Color::Always => true,
            Color::Never => false,
            Color::Auto => to_terminal && !declined && !terminal_is_dumb(),
        }
    }

    /// Takes a flag and its argument off `words`. Gives the text to print, if that is all it asks.
    fn read_one(&mut self, words: &mut &[OsString]) -> Result<Option<String>, String> {
        let Some(word) = words.split_off_first() else { return Ok(None) };
        if !word.as_bytes().starts_with(b"-") {
            return self.set_script(Script::File(word.into())).map(|()| None);
        }
        let mut halves = word.as_bytes().splitn(2, |&byte| byte == b'=').map(OsStr::from_bytes);
        let name = halves.next().unwrap_or_default().to_string_lossy();
        let attached = halves.next();
        let long = matches!(&*name, "--help" | "--version");
        let flag = FLAGS.iter().find(|flag| flag.name == &name[usize::from(long)..]);
        let flag = flag.ok_or_else(|| format!("unknown option '{}'.", word.display()))?;
        let wrong = |argument: &OsStr, expected: &str| {
            format!("wrong argument '{}'; option '{name}' expects {expected}.", argument.display())
        };
        let mut argument = || {
            let argument = attached.or_else(|| words.split_off_first().map(OsString::as_os_str));
            argument.ok_or_else(|| format!("option '{name}' needs an argument."))
        };
        match (flag.effect, attached) {
            (Effect::Print(text), None) => return Ok(Some(text())),
            (Effect::Set(set), None) => set(self),
            (Effect::Print(_) | Effect::Set(_), Some(extra)) => {
                return Err(wrong(extra, "no argument"));
            }
            (Effect::Take(_, take), _) => take(self, argument()?),
            (Effect::Parse(_, parse), _) => {
                let argument = argument()?;
                parse(self, argument).map_err(|expected| wrong(argument, expected))?;
            }
        }
        Ok(None)
    }

    fn set_script(&mut self, script: Script) -> Result<(), String> {
        if matches!(self.mode, Mode::Script(_)) {
            return Err("option '-check' takes one file.".into());
        }
        self.mode = Mode::Script(script);
        Ok(())
    }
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

struct Flag {
    name: &'static str,
    effect: Effect,
    help: &'static str,
}

/// Those that have an argument start with its name in the help.
#[derive(Clone, Copy)]
enum Effect {
    Print(fn() -> String),
    Set(fn(&mut Options)),
    Take(&'static str, fn(&mut Options, &OsStr)),
    /// Fails with what the argument should have been.
    Parse(&'static str, fn(&mut Options, &OsStr) -> Result<(), &'static str>),
}

/// Each row has a flag's name, its argument if it takes one, its help, and what it does.
macro_rules! flags {
    ($($name:literal $($argument:literal)?, $help:literal, $kind:ident($effect:expr);)*) => {
        &[$(Flag { name: $name, help: $help, effect: Effect::$kind($($argument,)? $effect) }),*]
    };
}

const FLAGS: &[Flag] = flags! {
    "-stdin", "Read the script from standard input",
        Set(|options| options.mode = Mode::Script(Script::StandardInput));
    "-e" "<text>", "Run <text> as the script",
        Take(|options, text| options.mode = Mode::Script(Script::Text(text.as_bytes().into())));
    "-" "<file>", "Run <file>, even if its name starts with a dash",
        Take(|options, file| options.mode = Mode::Script(Script::File(file.into())));
    "-check", "Type the script, print its signature, and run nothing",
        Set(|options| options.check = true);
    "-json", "With -check, print the error and its suspects as JSON",
        Set(|options| options.json = true);
    "-emacs", "Speak the protocol of utop.el",
        Set(|options| options.mode = Mode::Emacs);
    "-init" "<file>", "Start with <file>, not the usual start-up file",
        Take(|options, file| options.init = Some(file.into()));
    "-noinit", "Read no start-up file",
        Set(|options| options.no_init = true);
    "-noprompt", "Print no prompt through a pipe",
        Set(|options| options.no_prompt = true);
    "-nopromptcont", "Print no prompt for the later lines of a phrase",
        Set(|options| options.no_continuation_prompt = true);
    "-no-version", "Print no banner",
        Set(|options| options.no_version = true);
    "-color" "<when>", "Use colour: auto, always or never",
        Parse(set_color);
    "-I" "<folder>", "Look for source files in <folder> too",
        Take(|options, folder| options.settings.directories.push(folder.into()));
    "-w" "<list>", "Turn warnings on or off, as in +a-4-9",
        Take(|options, list| options.settings.warnings.push(list.display().to_string()));
    "-warn-error" "<list>", "Make these warnings errors",
        Take(|options, list| options.settings.fatal_warnings.push(list.display().to_string()));
    "-rectypes", "Allow any recursive type",
        Set(|options| options.settings.recursive_types = true);
    "-implicit-bindings", "Name each result: _0, _1, and so on",
        Set(|options| options.settings.implicit_bindings = true);
    "-explain-errors", "Name the suspects of a type error, even through a pipe",
        Set(|options| options.settings.explain_errors = true);
    "-calculus" "<name>", "Start in a teaching calculus",
        Take(|options, name| options.settings.calculus = Some(name.display().to_string()));
    "-heap-limit" "<size>", "Raise Out_of_memory past <size>, as in 512M or 2G",
        Parse(set_heap_limit);
    "-version", "Print the version",
        Print(version);
    "-vnum", "Print OCaml's version number",
        Print(|| format!("{OCAML_VERSION}\n"));
    "-help", "Print this list",
        Print(help);
};

fn set_color(options: &mut Options, when: &OsStr) -> Result<(), &'static str> {
    options.color = Some(when.to_str().and_then(Color::named).ok_or("one of: auto always never")?);
    Ok(())
}

fn set_heap_limit(options: &mut Options, size: &OsStr) -> Result<(), &'static str> {
    options.settings.heap_limit = Some(bytes(size).ok_or("a size such as 512M or 2G")?);
    Ok(())
}

fn version() -> String {
    format!("mutop {}, a toplevel for OCaml version {OCAML_VERSION}\n", env!("CARGO_PKG_VERSION"))
}

fn help() -> String {
    let mut text = format!("{}\nOptions are:\n", USAGE.lines().next().unwrap_or_default());
    for Flag { name, effect, help } in FLAGS {
        let argument = match effect {
            Effect::Take(argument, _) | Effect::Parse(argument, _) => argument,
            Effect::Print(_) | Effect::Set(_) => "",
        };
        let _ = writeln!(text, "  {:<19} {help}", format!("{name} {argument}"));
    }
    text
}

/// The unit is required: nobody who writes `512` means bytes.
fn bytes(size: &OsStr) -> Option<usize> {
    let size = size.to_str()?.to_ascii_uppercase();
    let (count, unit) = size.split_at_checked(size.len().checked_sub(1)?)?;
    let unit: usize = match unit {
        "M" => 1 << 20,
        "G" => 1 << 30,
        _ => return None,
    };
    unit.checked_mul(count.parse().ok()?).filter(|&bytes| bytes > 0)
}
