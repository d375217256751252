//! Every directive, in the order of `#help`.

use super::Action::{self, Bool, Integer, Name, Plain, Source, String, Unsupported};
use super::history::Layout;
use super::{Row, Section};
use crate::toplevel::definitions::Kind;
use crate::toplevel::files::Usage;
use crate::toplevel::phrase::{Halt, Step};
use crate::toplevel::{Host, PromptStyle, Request, Toplevel};
use crate::typing::WarningSet;

const fn row(name: &'static str, action: Action, help: &'static str) -> Row {
    Row { name, help, action }
}

pub static SECTIONS: &[Section] = &[
    Section { title: "General", rows: GENERAL },
    Section { title: "Files", rows: FILES },
    Section { title: "Looking up names", rows: NAMES },
    Section { title: "Explaining types", rows: VIEWS },
    Section { title: "Teaching calculi", rows: CALCULI },
    Section { title: "Printing values", rows: PRINTING },
    Section { title: "Tracing", rows: TRACING },
    Section { title: "Checker options", rows: OPTIONS },
    Section { title: "The prompt", rows: PROMPT },
    Section { title: "Not supported", rows: UNSUPPORTED },
];

#[rustfmt::skip]
const GENERAL: &[Row] = &[
    row("help", Plain(Toplevel::help), "List the directives."),
    row("quit", Plain(|_, _| Err(Halt::Exit(0))), "Leave mutop."),
];

#[rustfmt::skip]
const FILES: &[Row] = &[
    row("use", String(|top, file, host| top.use_file(Usage::Phrases, file, host)),
        "Run the phrases of a file, up to the first that fails."),
    row("mod_use", String(|top, file, host| top.use_file(Usage::Module, file, host)),
        "Run a file as a module that is named after it."),
    row("reload", Plain(Toplevel::reload), "Pick up the edits to the project, and repeat the last #use or #mod_use."),
    row("require", String(Toplevel::require), "Load packages, such as ounit2 or qcheck."),
    row("list", Plain(Toplevel::list_packages), "List the packages that #require can find."),
    row("load", String(Toplevel::load_archive), "Load a package by its archive, such as str.cma."),
    row("load_rec", String(Toplevel::load_archive), "The same."),
    row("use_output", String(Toplevel::use_output), "With \"dune top\" alone: open the dune project here."),
    row("cd", String(Toplevel::change_folder), "Change the current folder."),
    row("pwd", Plain(Toplevel::show_current_folder), "Print the current folder."),
    row("directory", String(Toplevel::add_folder), "Look for files in this folder too."),
    row("remove_directory", String(Toplevel::remove_folder), "Stop looking in this folder."),
    row("show_dirs", Plain(Toplevel::show_folders), "List the folders that are searched."),
    row("utop_stash", String(|top, file, host| top.save_history(Layout::Program, file, host)),
        "Write the phrases so far as a program, with their answers in comments."),
    row("utop_save", String(|top, file, host| top.save_history(Layout::Transcript, file, host)),
        "Write the phrases so far and their answers, with prompts."),
];

#[rustfmt::skip]
const NAMES: &[Row] = &[
    row("show", Name(|top, name, host| top.show_name(name, Toplevel::show_all, host)),
        "Print everything that has this name."),
    row("show_val", Name(|top, name, host| top.show_one(Kind::Value, name, host)),
        "Print the type of a value."),
    row("show_type", Name(|top, name, host| top.show_one(Kind::Type, name, host)),
        "Print the definition of a type."),
    row("show_constructor", Name(|top, name, host| top.show_one(Kind::Constructor, name, host)),
        "Print the definition that a constructor belongs to."),
    row("show_exception", Name(|top, name, host| top.show_one(Kind::Exception, name, host)),
        "Print the definition of an exception."),
    row("show_module", Name(|top, name, host| top.show_one(Kind::Module, name, host)),
        "Print the signature of a module."),
    row("show_module_type", Name(|top, name, host| top.show_one(Kind::ModuleType, name, host)),
        "Print the definition of a module type."),
    row("show_class", Name(|top, name, host| top.show_one(Kind::Class, name, host)),
        "Print the type of a class."),
    row("show_class_type", Name(|top, name, host| top.show_one(Kind::ClassType, name, host)),
        "Print the definition of a class type."),
    row("doc", Name(|top, name, host| top.show_name(name, Toplevel::show_doc, host)),
        "Print the type of a name, and its line of documentation."),
    row("typeof", String(Toplevel::show_type_of),
        "Print the type of a value, a constructor, a field or a module."),
];

#[rustfmt::skip]
const VIEWS: &[Row] = &[
    row("explain", Source("<expr>", Toplevel::explain),
        "Show how the type of an expression or a let is found, without running it."),
    row("explain_w", Source("<expr>", Toplevel::explain_w),
        "Show the same as the nested calls of Algorithm W."),
    row("explain_ocaml", Source("<expr>", Toplevel::explain_ocaml),
        "Show the same in the order of OCaml's checker, which decides where an error is reported."),
    row("derive", Source("<expr>", Toplevel::derive), "Draw the typing derivation."),
    row("derive_constraints", Source("<expr>", Toplevel::derive_constraints),
        "Draw the derivation with the constraints that each rule gathers."),
    row("is_type", Source("<expr> : <type>", Toplevel::is_type),
        "Say whether an expression has a type, and whether that is its most general."),
    row("is_unifier", Source("[<type>/<variable>, ...] {<type> = <type>, ...}", Toplevel::is_unifier),
        "Say whether a substitution solves equations, and whether it is the most general."),
    row("unify", Source("<type> = <type>, ...", Toplevel::unify),
        "Solve equations between types, one step at a time."),
    row("weak", Plain(Toplevel::list_weak), "List the weak variables, and what made and fixed each."),
    row("why", Source("[<name>]", Toplevel::why),
        "Show what forced the type of a name, or what led to the last type error."),
    row("export", String(Toplevel::export), "Write the last view to a .tex, .html or .json file."),
];

#[rustfmt::skip]
const CALCULI: &[Row] = &[
    row("calculus", Source("[<name>]", Toplevel::choose_calculus),
        "Switch to another type system, or list them."),
    row("compare", Source("<expr>", Toplevel::compare_calculi),
        "Print the type of a term in each system, or why it has none."),
    row("generalize", Source("[<rule>]", Toplevel::choose_generalization),
        "Set how the inferring systems type a let, or list the rules."),
    row("step", Source("<expr>", Toplevel::step),
        "Evaluate one reduction at a time, with the store and the type."),
    row("subtype", Source("<type> <: <type>", Toplevel::show_subtyping),
        "Derive a subtyping, or say where it fails."),
    row("assume", Source("<name> <: <name>", Toplevel::assume_subtyping),
        "Make one base type a subtype of another."),
];

#[rustfmt::skip]
const PRINTING: &[Row] = &[
    row("full", Plain(Toplevel::answer_last_value_in_full), "Print the last value again, uncut."),
    row("print_depth", Integer(Toplevel::set_print_depth), "Print values to this depth (100)."),
    row("print_length", Integer(Toplevel::set_print_length),
        "Print this many parts of a value (300)."),
    row("install_printer", Name(Toplevel::install_printer),
        "Print the values of a type with this function."),
    row("remove_printer", Name(Toplevel::remove_printer), "Stop printing with this function."),
];

#[rustfmt::skip]
const TRACING: &[Row] = &[
    row("trace", Name(Toplevel::trace), "Print each call of a function, and its result."),
    row("untrace", Name(Toplevel::untrace), "Stop tracing a function."),
    row("untrace_all", Plain(Toplevel::untrace_all), "Stop tracing every function."),
];

#[rustfmt::skip]
const OPTIONS: &[Row] = &[
    row("warnings", String(|top, list, host| top.change_warnings(list, WarningSet::Active, host)),
        "Turn warnings on or off, as -w does."),
    row("warn_error", String(|top, list, host| top.change_warnings(list, WarningSet::Fatal, host)),
        "Choose the warnings that count as errors."),
    row("rectypes", Plain(Toplevel::allow_recursive_types), "Allow a type to contain itself."),
    row("labels", Bool(|top, on, host| top.only_default(on, "Classic labels (#labels false)", host)),
        "Only true, which is the default, is supported."),
    row("principal", Bool(|top, on, host| top.only_default(!on, "Principality checks", host)),
        "Only false, which is the default, is supported."),
];

#[rustfmt::skip]
const PROMPT: &[Row] = &[
    row("utop_help", Plain(|_, host| ask(host, Request::Help)), "Explain the prompt."),
    row("utop_bindings", Plain(|_, host| ask(host, Request::KeyBindings)), "List the keys."),
    row("utop_prompt_simple", Plain(|_, host| ask(host, Request::Prompt(PromptStyle::Simple))),
        "Use a prompt of one line."),
    row("utop_prompt_dummy", Plain(|_, host| ask(host, Request::Prompt(PromptStyle::Dummy))),
        "Use the bare prompt of ocaml."),
    row("utop_prompt_fancy_light",
        Plain(|_, host| ask(host, Request::Prompt(PromptStyle::FancyLight))),
        "Use the full prompt, on a light background."),
    row("utop_prompt_fancy_dark",
        Plain(|_, host| ask(host, Request::Prompt(PromptStyle::FancyDark))),
        "Use the full prompt, on a dark background."),
    row("edit_mode_vi", Plain(|_, host| ask(host, Request::ViKeys)), "Edit with vi's keys."),
    row("edit_mode_default", Plain(|_, host| ask(host, Request::DefaultKeys)),
        "Edit with the usual keys, which are Emacs's."),
];

#[rustfmt::skip]
const UNSUPPORTED: &[Row] = &[
    row("ppx", Unsupported("Preprocessors (#ppx)"), "mutop runs no preprocessor."),
    row("debug", Unsupported("Debugging events (#debug)"), "mutop records no backtraces."),
];

fn ask(host: &mut dyn Host, request: Request) -> Step {
    host.request(request);
    Ok(())
}
