//! Files of phrases: scripts, `#use`, start-up files and `-check`.

use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use super::Audience;
use super::language::Stretch;
use super::modules::FileModules;
use super::phrase::{Halt, Step};
use super::{Answer, Host, Settings, Toplevel, archived_package, directives};
use crate::control::descend;
use crate::generate::{self, Generated};
use crate::project::Reuse;
use crate::syntax::ast::{DirectiveArgument, Phrase};
use crate::syntax::lexer::{Lexer, TokenKind};
use crate::syntax::parse;
use crate::syntax::source_file::{self, Unreadable};
use crate::system::System;
use crate::text::{Doc, Origin, Source, Span, Symbol, doc};
use crate::typing::modules::print;

/// The status with which `ocaml` ends a script in which a `#use` has failed.
const USE_FAILED: i32 = 125;

/// Modules that only a start-up file written for utop or findlib would name.
const FOREIGN_MODULES: [&str; 7] =
    ["UTop", "Topfind", "Topdirs", "Toploop", "LTerm", "React", "Zed"];

pub struct Files {
    pub system: Rc<dyn System>,
    audience: Audience,
    /// Where a bare file name is looked for, in order. The empty path is the current folder.
    pub search_path: Vec<PathBuf>,
    /// The files being run, outermost first: the absolute name of each, and the one it was given by.
    running: Vec<(PathBuf, PathBuf)>,
    /// What `#reload` does again.
    pub last_used: Option<(Usage, String)>,
    /// A start-up file that failed, perhaps for want of a library that `#reload` will build.
    pub unfinished_start_up: Option<File>,
    pub modules: FileModules,
}

#[derive(Clone, Copy)]
pub enum Usage {
    /// `#use`
    Phrases,
    /// `#mod_use`
    Module,
}

pub struct File {
    pub path: PathBuf,
    pub text: Vec<u8>,
}

impl Files {
    pub fn new(settings: &Settings, system: Rc<dyn System>) -> Files {
        let here = (!settings.skips_current_folder).then(PathBuf::new);
        let search_path = here.iter().chain(&settings.directories).cloned().collect();
        Files {
            system,
            audience: settings.audience,
            search_path,
            running: Vec::new(),
            last_used: None,
            unfinished_start_up: None,
            modules: FileModules::default(),
        }
    }

    pub fn add_script_folder(&mut self, script: &Path) {
        self.search_path.extend(script.parent().map(Path::to_owned));
    }

    /// For a person, Latin-1 is turned into UTF-8. `ocaml` leaves it as it is.
    pub fn read(&self, path: &Path) -> Result<Vec<u8>, Unreadable> {
        let text = source_file::read(&*self.system, path)?;
        Ok(if self.audience == Audience::Person { source_file::latin1_to_utf8(text) } else { text })
    }

    /// Replaces a file, or fails with a sentence and leaves it as it was.
    pub fn write(&self, name: &str, contents: &[u8]) -> Result<(), Doc> {
        let written = self.system.replace_file(Path::new(name), contents);
        written
            .map_err(|error| Doc::text(format!("Cannot write {name}: {}.", error.in_plain_words())))
    }

    /// The one absolute name of the file that `find` gives.
    pub fn identity(&self, name: &str) -> Option<PathBuf> {
        self.system.canonical_path(&self.find(name).ok()??.path).ok()
    }

    /// The file of this name beside the one that is being run.
    pub fn sibling(&self, name: &str) -> Option<File> {
        let (_, running) = self.running.last()?;
        let path = running.with_file_name(name);
        Some(File { text: self.read(&path).ok()?, path })
    }

    /// The first file of this name on the search path. The error is a sentence.
    pub fn find(&self, name: &str) -> Result<Option<File>, Doc> {
        let is_bare = matches!(Path::new(name).components().next(), Some(Component::Normal(_)));
        let here = [PathBuf::new()];
        for folder in if is_bare { &self.search_path[..] } else { &here } {
            let path = folder.join(name);
            match self.read(&path) {
                Ok(text) => return Ok(Some(File { path, text })),
                Err(error) if error.is_missing() => {}
                Err(error) => {
                    return Err(Doc::text(format!("Cannot read {}: {error}.", path.display())));
                }
            }
        }
        Ok(None)
    }
}

impl Toplevel {
    /// The text of a source file, as `#use` would read it.
    pub fn read_source(&self, path: &Path) -> Result<Vec<u8>, Unreadable> {
        self.files.read(path)
    }

    pub(super) fn use_file(&mut self, usage: Usage, name: &str, host: &mut dyn Host) -> Step {
        // In `ocaml` it defines `#require`, which is built in here.
        if Path::new(name).ends_with("topfind") {
            return Ok(());
        } else if self.files.running.is_empty() {
            self.files.last_used = Some((usage, name.to_owned()));
            self.reload_project(Reuse::Always, self.files.identity(name).as_deref(), host)?;
            self.refresh_file_modules(host)?;
        }
        let step = match (self.files.find(name), usage) {
            (Ok(Some(file)), Usage::Phrases) => self.run_file(&file.path, &file.text, host),
            (Ok(Some(file)), Usage::Module) => self.run_file_as_module(&file, None, host),
            (Ok(None), _) => Err(self.refuse(host, doc!("Cannot find file {}.", name))),
            (Err(reason), _) => Err(self.refuse(host, reason)),
        };
        step.map_err(|halt| match halt {
            Halt::Interrupted | Halt::Exit(_) => halt,
            _ if self.settings.interactive => Halt::Refused,
            _ => Halt::Exit(USE_FAILED),
        })
    }

    /// Parses the whole file, or as far as a change of calculus, and then runs its phrases until one fails.
    pub(super) fn run_file(&mut self, path: &Path, text: &[u8], host: &mut dyn Host) -> Step {
        let identity = self.files.system.canonical_path(path).unwrap_or_else(|_| path.to_owned());
        if self.files.running.iter().any(|(other, _)| *other == identity) {
            let name = path.display().to_string();
            return Err(self.refuse(host, doc!("Cannot use {}: it uses itself.", name)));
        }
        let (source, span) = self.add_file(path, text, host)?;
        self.files.running.push((identity, path.to_owned()));
        let step = descend(|| self.run_stretches(&source, span, host));
        self.files.running.pop();
        step
    }

    pub(super) fn run_stretches(
        &mut self,
        source: &Rc<Source>,
        mut rest: Span,
        host: &mut dyn Host,
    ) -> Step {
        while let Some(stretch) =
            self.language.next_stretch(&self.definitions.types, source, &mut rest)
        {
            match stretch {
                Stretch::OCaml(span) => {
                    let phrases =
                        self.parse(host, || parse::script(source, span, directives::takes_source))?;
                    phrases.into_iter().try_for_each(|phrase| {
                        match self.run_phrase(&phrase, host) {
                            Err(Halt::Refused) => Ok(()),
                            step => step,
                        }
                    })?;
                }
                Stretch::Calculus(mode, phrase) => self.run_calculus(mode, &phrase, host)?,
            }
        }
        Ok(())
    }

    pub(super) fn run_start_up_file(
        &mut self,
        path: &Path,
        text: &[u8],
        host: &mut dyn Host,
    ) -> Step {
        let mut phrases = self.parse_script(path, text, host)?;
        let written = phrases.len();
        phrases.retain(|phrase| !self.is_for_utop(phrase));
        let skipped = written - phrases.len();
        if skipped > 0 {
            let (plural, path) = (if skipped == 1 { "" } else { "s" }, path.display());
            let notice =
                format!("Skipped {skipped} phrase{plural} in {path} (other packages, UTop).");
            self.say(host, Answer::Note(notice.into()));
        }
        let step = phrases.iter().try_for_each(|phrase| match self.run_phrase(phrase, host) {
            Err(Halt::Refused) => Ok(()),
            // It may have needed what was skipped, which the rest of the file shouldn't pay for.
            Err(Halt::Rejected | Halt::Failed) if skipped > 0 => Ok(()),
            step => step,
        });
        let is_unfinished = step == Err(Halt::Rejected) && self.projects.is_open();
        self.files.unfinished_start_up =
            is_unfinished.then(|| File { path: path.to_owned(), text: text.to_vec() });
        step
    }

    /// Tries again a start-up file that failed in a project, as it is now.
    pub(super) fn finish_start_up(&mut self, host: &mut dyn Host) -> Step {
        let Some(File { path, text }) = self.files.unfinished_start_up.take() else {
            return Ok(());
        };
        let text = self.files.read(&path).unwrap_or(text);
        let echoes = std::mem::replace(&mut self.echoes, false);
        let step = self.run_start_up_file(&path, &text, host);
        self.echoes = echoes;
        step.or_else(|halt| if halt == Halt::Rejected { Ok(()) } else { Err(halt) })
    }

    pub(super) fn check_file(&mut self, path: &Path, text: &[u8], host: &mut dyn Host) -> Step {
        let (source, span) = self.add_file(path, text, host)?;
        let signature = if path.extension().is_some_and(|extension| extension == "mli") {
            let items = self.parse(host, || parse::interface(&source, span))?;
            self.guarded(host, |this, host| {
                this.type_check(host, |checker, env| checker.interface(env, &items))
            })?
        } else {
            let items = self.parse(host, || parse::implementation(&source, span))?;
            let check = |checker: &mut crate::typing::Checker<'_>, env: &_| {
                checker.implementation(env, &items)
            };
            let checked = self.guarded(host, |this, host| this.type_check(host, check));
            if matches!(checked, Err(Halt::Rejected)) && self.settings.later_errors {
                self.report_later_errors(&items, host)?;
            }
            checked?.signature
        };
        self.guarded(host, |this, host| {
            let shown = print::signature(&mut this.definitions.printer(), &signature);
            this.say(host, Answer::Shown(shown));
            Ok(())
        })
    }

    pub(super) fn parse_script(
        &mut self,
        path: &Path,
        text: &[u8],
        host: &mut dyn Host,
    ) -> Step<Vec<Phrase>> {
        let (source, span) = self.add_file(path, text, host)?;
        self.parse(host, || parse::script(&source, span, directives::takes_source))
    }

    /// Also gives the span of the file's code, which leaves out a `#!` line. A lexer or a grammar
    /// is replaced by the code that is generated from it.
    pub(super) fn add_file(
        &mut self,
        path: &Path,
        text: &[u8],
        host: &mut dyn Host,
    ) -> Step<(Rc<Source>, Span)> {
        self.bring_siblings(path, host)?;
        let name = match self.settings.absolute_names.then(|| self.system.current_folder()) {
            Some(Ok(folder)) => folder.join(path).components().collect(),
            _ => path.to_owned(),
        };
        let source =
            self.add_source(Origin::File(Symbol::new(&name.to_string_lossy())), text, host)?;
        let sources = self.definitions.sources.clone();
        let generated =
            self.guarded(host, |_, _| Ok(generate::from_extension(&sources, &source)))?;
        if let Some(generated) = generated {
            let Generated { source, warnings } =
                generated.map_err(|it| self.reject(host, it.report()))?;
            self.warn(host, warnings)?;
            let span = source.span();
            return Ok((source, span));
        }
        let first_line = text.iter().take_while(|&&byte| byte != b'\n');
        let start = if text.starts_with(b"#!") { first_line.count() } else { 0 };
        let span = source.span_of(start..text.len());
        Ok((source, span))
    }

    fn is_for_utop(&mut self, phrase: &Phrase) -> bool {
        if let Phrase::Directive(directive) = phrase {
            let argument = directive.argument.as_ref().map(|argument| &argument.value);
            let Some(DirectiveArgument::String(text)) = argument else {
                return !directives::is_supported(&directive.name.value);
            };
            let text = String::from_utf8_lossy(text);
            return match directive.name.value.as_str() {
                "require" => !self.can_require(&text),
                "load" | "load_rec" => {
                    !archived_package(&text).is_some_and(|name| self.can_require(&name))
                }
                "use_output" => !text.starts_with("dune "),
                name => !directives::is_supported(name) || text.ends_with(".top"),
            };
        }
        let text = self.definitions.sources.text(phrase.span());
        let mut modules =
            Lexer::new(text.as_bytes()).filter(|token| token.kind == TokenKind::UpperName);
        modules.any(|token| {
            let family = text[token.range].split('_').next();
            family.is_some_and(|family| FOREIGN_MODULES.contains(&family))
        })
    }
}
