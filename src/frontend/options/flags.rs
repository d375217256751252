//! Every flag of `ocaml` and utop, and mutop's own. Each is obeyed, or accepted because it asks for
//! what mutop does anyway, or refused with the reason.

use std::ffi::OsStr;
use std::fmt::Write;
use std::time::Duration;

use super::{Color, Mode, Options, Script, USAGE, error_style_named};
use crate::frontend::OCAML_VERSION;
use crate::toplevel::Task;
use crate::typing::warning_help;

struct Flag {
    name: &'static str,
    effect: Effect,
    help: &'static str,
}

/// Those that have an argument start with its name in the help.
#[derive(Clone, Copy)]
pub enum Effect {
    Print(fn() -> String),
    Set(fn(&mut Options)),
    Take(&'static str, fn(&mut Options, &OsStr)),
    /// Fails with what the argument should have been.
    Parse(&'static str, fn(&mut Options, &OsStr) -> Result<(), &'static str>),
    /// Reads more arguments from a file, in which each ends with this byte.
    Expand(&'static str, u8),
    Refuse(&'static str),
}

pub fn effect_of(name: &str) -> Option<Effect> {
    let name = if matches!(name, "--help" | "--version") { &name[1..] } else { name };
    let obeyed = FLAGS.iter().find(|flag| flag.name == name).map(|flag| flag.effect);
    let refused = || REFUSED.iter().find(|(names, _)| names.contains(&name));
    obeyed
        .or_else(|| ACCEPTED.contains(&name).then_some(Effect::Set(|_| {})))
        .or_else(|| refused().map(|(_, reason)| Effect::Refuse(reason)))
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
        Take(|options, text| options.mode = Mode::Script(Script::Text(text.as_encoded_bytes().into())));
    "-" "<file>", "Run <file>, even if its name starts with a dash",
        Take(|options, file| options.mode = Mode::Script(Script::File(file.into())));
    "-check", "Type the script, print its signature, and run nothing",
        Set(|options| options.check = true);
    "-build", "Check the project, as dune build does",
        Set(|options| options.mode = Mode::Project(Task::Build));
    "-test", "Run the project's tests, as dune test does",
        Set(|options| options.mode = Mode::Project(Task::Test));
    "-exec" "<program>", "Run a program of the project, with the arguments that follow",
        Take(|options, name| options.mode = Mode::Project(Task::Execute(name.display().to_string())));
    "-timeout" "<seconds>", "With -test, interrupt a test each time it has run this long",
        Parse(set_time_limit);
    "-project" "<folder>", "Use the project in <folder>, with or without dune files",
        Take(|options, folder| options.project = Some(folder.into()));
    "-no-project", "Don't open the dune project that the prompt starts in",
        Set(|options| options.no_project = true);
    "-require" "<package>", "Load <package> first, as #require does",
        Take(|options, names| options.required.push(names.display().to_string()));
    "-json", "With -check, -build or -test, print the results as JSON",
        Set(|options| (options.json, options.settings.later_errors) = (true, true));
    "-args" "<file>", "Read more arguments from <file>, one on each line",
        Expand(b'\n');
    "-args0" "<file>", "The same, with a zero byte after each argument",
        Expand(0);
    "-emacs", "Speak the protocol of utop.el",
        Set(|options| options.mode = Mode::Emacs);
    "-init" "<file>", "Start with <file>, not the usual start-up file",
        Take(|options, file| options.init = Some(file.into()));
    "-noinit", "Read no start-up file",
        Set(|options| options.no_init = true);
    "-open" "<module>", "Open <module> before anything else",
        Take(|options, module| options.opened.push(module.display().to_string()));
    "-prompt", "Print prompts (the default)",
        Set(|options| options.no_prompt = false);
    "-noprompt", "Print no prompt",
        Set(|options| options.no_prompt = true);
    "-nopromptcont", "Print no prompt for the later lines of a phrase",
        Set(|options| options.no_continuation_prompt = true);
    "-no-version", "Print no banner",
        Set(|options| options.no_version = true);
    "-color" "<when>", "Use colour: auto, always or never",
        Parse(set_color);
    "-error-style" "<style>", "Quote the source in messages (contextual), or don't (short)",
        Parse(set_error_style);
    "-absname", "Name files in messages by their absolute paths",
        Set(|options| options.settings.absolute_names = true);
    "-no-absname", "Name files as they were given (the default)",
        Set(|options| options.settings.absolute_names = false);
    "-I" "<folder>", "Look for source files in <folder> too",
        Take(|options, folder| options.settings.directories.push(folder.into()));
    "-nocwd", "Don't look for source files in the current folder",
        Set(|options| options.settings.skips_current_folder = true);
    "-w" "<list>", "Turn warnings on or off, as in +a-4-9",
        Take(|options, list| options.settings.warnings.push(list.display().to_string()));
    "-warn-error" "<list>", "Make these warnings errors",
        Take(|options, list| options.settings.fatal_warnings.push(list.display().to_string()));
    "-warn-help", "List the warnings",
        Print(warning_help);
    "-alert" "<list>", "Turn alerts on or off, as in -deprecated",
        Take(|options, list| options.settings.alerts.push(list.display().to_string()));
    "-strict-sequence", "Require type unit before a ; and in a loop",
        Set(|options| options.settings.dialect.strict_sequence = true);
    "-no-strict-sequence", "Only warn of another type there (the default)",
        Set(|options| options.settings.dialect.strict_sequence = false);
    "-noassert", "Skip every assertion but assert false",
        Set(|options| options.settings.dialect.skips_assertions = true);
    "-keywords" "<version>", "Use the keywords of this version, which must be 5.3",
        Parse(|_, version| (version == "5.3").then_some(()).ok_or("5.3: mutop has no other set"));
    "-rectypes", "Allow any recursive type",
        Set(|options| options.settings.recursive_types = true);
    "-no-rectypes", "Allow only those through variants and objects (the default)",
        Set(|options| options.settings.recursive_types = false);
    "-short-paths", "Print the shortest name of a type (the default at the prompt)",
        Set(|options| options.settings.short_paths = Some(true));
    "-no-short-paths", "Print a type's name as it was inferred",
        Set(|options| options.settings.short_paths = Some(false));
    "-hide-reserved", "Don't echo names that start with _ (the default at the prompt)",
        Set(|options| options.settings.hides_reserved = Some(true));
    "-show-reserved", "Echo them too",
        Set(|options| options.settings.hides_reserved = Some(false));
    "-implicit-bindings", "Name each result: _0, _1, and so on",
        Set(|options| options.settings.implicit_bindings = true);
    "-no-implicit-bindings", "Leave results unnamed (the default)",
        Set(|options| options.settings.implicit_bindings = false);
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

/// These ask for what mutop does anyway.
#[rustfmt::skip]
const ACCEPTED: &[&str] = &[
    "-labels", "-app-funct", "-alias-deps", "-no-alias-deps", "-no-principal", "-safe-string",
    "-strict-formats", "-no-unboxed-types", "-no-autoload", "-dunique-ids", "-dlocations",
];

#[rustfmt::skip]
const REFUSED: &[(&[&str], &str)] = &[
    (&["-nolabels"], "labels always count in types"),
    (&["-no-app-funct"], "functors are always applicative"),
    (&["-principal"], "mutop does not check principality"),
    (&["-no-strict-formats"], "invalid formats are always rejected"),
    (&["-unboxed-types"], "a type is unboxed only where it says so"),
    (&["-unsafe"], "bounds are always checked"),
    (&["-unsafe-string"], "strings are immutable since OCaml 5.0"),
    (&["-safer-matching"], "a match is always compiled with the help of its types"),
    (&["-nostdlib", "-nopervasives"], "the standard library is built in"),
    (&["-H"], "mutop reads no compiled interfaces, so it has none to hide"),
    (&["-ppx"], "mutop runs no preprocessor"),
    (&["-dsource", "-dparsetree", "-dtypedtree", "-dshape", "-drawlambda", "-dlambda", "-dinstr",
       "-dno-unique-ids", "-dno-locations"],
        "it is about the inner forms of OCaml's own compiler"),
];

fn set_error_style(options: &mut Options, style: &OsStr) -> Result<(), &'static str> {
    let style = style.to_str().and_then(error_style_named);
    options.error_style = Some(style.ok_or("one of: contextual short")?);
    Ok(())
}

fn set_color(options: &mut Options, when: &OsStr) -> Result<(), &'static str> {
    options.color = Some(when.to_str().and_then(Color::named).ok_or("one of: auto always never")?);
    Ok(())
}

fn set_time_limit(options: &mut Options, seconds: &OsStr) -> Result<(), &'static str> {
    let limit = seconds.to_str().and_then(|it| Duration::try_from_secs_f64(it.parse().ok()?).ok());
    options.settings.test_time_limit =
        Some(limit.filter(|it| !it.is_zero()).ok_or("a number of seconds")?);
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
            Effect::Take(argument, _)
            | Effect::Parse(argument, _)
            | Effect::Expand(argument, _) => argument,
            Effect::Print(_) | Effect::Set(_) | Effect::Refuse(_) => "",
        };
        let _ = writeln!(text, "  {:<21} {help}", format!("{name} {argument}"));
    }
    text + "Any other flag of ocaml or utop is accepted if it asks for what mutop does anyway,\n\
            and is otherwise refused with the reason.\n"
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
