//! What `dune test` would do, as a list of tests.
//!
//! Besides `test` stanzas, an action of the alias `runtest` is a test if all that it does is run
//! the project's own executables and compare files.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::dune::{Context, RUNNING, Rule, Sexp, Variables, WRAPPING, Word};
use super::error::{Problem, Result};
use super::tree::{Listing, relative, resolve};
use super::{Kind, Program, Project};
use crate::text::{Report, Span, Spanned};

const MOST_FILES: usize = 5_000;
const MOST_BYTES: u64 = 100 << 20;

pub struct Test {
    /// Its path from the root: `test/main`.
    pub name: String,
    pub span: Span,
    pub trial: Trial,
}

pub enum Trial {
    Run(Box<Run>),
    /// It passes if they are equal.
    Compare {
        expected: Vec<u8>,
        found: Vec<u8>,
    },
    /// It fails, for this reason.
    Impossible(Box<Report>),
}

#[derive(Clone)]
pub struct Run {
    pub program: Program,
    /// `Sys.argv`
    pub arguments: Vec<String>,
    /// Where it runs, from the root.
    pub folder: PathBuf,
    pub environment: Vec<(String, String)>,
    pub input: Vec<u8>,
    /// What it must print, if a file says so.
    pub expected: Option<Vec<u8>>,
    /// The files that it finds around it, by their paths from the root.
    pub files: Vec<(PathBuf, Vec<u8>)>,
}

/// The setting in which an action is done.
#[derive(Clone)]
struct Setting<'a> {
    rule: &'a Rule,
    variables: &'a Variables<'a>,
    folder: PathBuf,
    environment: Vec<(String, String)>,
    input: Vec<u8>,
}

impl Project {
    pub fn tests_here(&self) -> Vec<Test> {
        let mut tests = Vec::new();
        for (rule, name) in
            self.test_rules.iter().filter(|(rule, _)| self.is_here(&rule.folder, &rule.context))
        {
            let first = tests.len();
            if let Err(error) = self.add_tests(rule, name.as_ref(), &mut tests) {
                let name = name.as_ref().map_or("runtest", |name| &name.value);
                let name = rule.folder.join(name).display().to_string();
                tests.truncate(first);
                tests.push(Test {
                    name,
                    span: rule.span,
                    trial: Trial::Impossible(Box::new(error.report())),
                });
            }
        }
        for (_, library) in self.components_here() {
            if let Some(field) = library.fields.whole("inline_tests") {
                let why = Problem::Unsupported("Inline tests".into()).at(field.span).report();
                let name = library.folder.join("inline_tests").display().to_string();
                tests.push(Test {
                    name,
                    span: field.span,
                    trial: Trial::Impossible(Box::new(why)),
                });
            }
        }
        for file in self.cram_tests.iter().filter(|file| file.starts_with(&self.here)) {
            let name = file.display().to_string();
            let why = Problem::Unsupported(format!("Cram tests, such as {name},")).at(Span::NONE);
            tests.push(Test {
                name,
                span: Span::NONE,
                trial: Trial::Impossible(Box::new(why.report())),
            });
        }
        tests
    }

    /// The sources of the whole project, for a test that has not said which it reads. The folder
    /// could be anything, such as a home, so only the nearest are given.
    pub fn all_sources(&self) -> Vec<(PathBuf, Vec<u8>)> {
        let files = self.tree.sources_below(Path::new("")).take(MOST_FILES);
        let mut room = MOST_BYTES;
        let read = |file: PathBuf| {
            room = room
                .checked_sub(self.tree.system.metadata(&self.tree.root.join(&file)).ok()?.size)?;
            Some((file.clone(), self.tree.contents(&file, Span::NONE).ok()?))
        };
        files.filter_map(read).collect()
    }

    pub(super) fn note_cram_tests(
        &mut self,
        folder: &Path,
        listing: &Listing,
        context: &Rc<Context>,
    ) {
        if context.has_cram_tests && !context.is_vendored {
            let names =
                listing.files.iter().chain(&listing.folders).filter(|name| name.ends_with(".t"));
            self.cram_tests.extend(names.map(|name| folder.join(name)));
        }
    }

    /// `name` is that of the program, for a `test` stanza.
    fn add_tests(&self, rule: &Rule, name: Option<&Word>, tests: &mut Vec<Test>) -> Result<()> {
        let mut variables = rule.variables(&self.tree)?;
        let own = name.map(|name| format!("./{}.exe", name.value));
        variables.bind("test", Vec::from_iter(own.clone()));
        let (folder, environment) = (rule.folder.clone(), rule.context.environment.clone());
        let setting =
            Setting { rule, variables: &variables, folder, environment, input: Vec::new() };
        let first = tests.len();
        match &rule.action {
            Some(action) => self.add_action(action, setting, tests)?,
            None => tests.push(self.run(Vec::from_iter(own), setting)?),
        }
        let (Some(name), [test]) = (name, &mut tests[first..]) else { return Ok(()) };
        test.span = name.span;
        let expected = rule.folder.join(format!("{}.expected", name.value));
        if let Trial::Run(run) = &mut test.trial
            && self.tree.has(&expected)
        {
            run.expected = Some(self.tree.contents(&expected, name.span)?);
        }
        Ok(())
    }

    fn add_action(&self, action: &Sexp, mut setting: Setting, tests: &mut Vec<Test>) -> Result<()> {
        let Setting { rule, variables, .. } = setting;
        let contents = |file: &Sexp| self.tree.contents(&variables.path(file)?, file.span);
        match action.form() {
            Some(("progn" | "concurrent", actions)) => {
                return actions
                    .iter()
                    .try_for_each(|action| self.add_action(action, setting.clone(), tests));
            }
            Some(("run", words)) => tests.push(self.run(variables.all_words(words)?, setting)?),
            Some(("diff" | "cmp", [expected, found])) => {
                let trial =
                    Trial::Compare { expected: contents(expected)?, found: contents(found)? };
                tests.push(Test {
                    name: variables.path(expected)?.display().to_string(),
                    span: action.span,
                    trial,
                });
            }
            Some((verb, [settings @ .., inner]))
                if WRAPPING.contains(&verb) && verb != "with-accepted-exit-codes" =>
            {
                match (verb, settings) {
                    ("chdir", [folder]) => setting.folder = variables.path(folder)?,
                    ("setenv", [name, value]) => {
                        setting.environment.push((variables.text(name)?, variables.text(value)?))
                    }
                    ("with-stdin-from", [file]) => setting.input = contents(file)?,
                    _ => {}
                }
                return self.add_action(inner, setting, tests);
            }
            Some(("with-accepted-exit-codes", _)) => {
                return Err(Problem::Unsupported("Tests that accept other exit codes".into())
                    .at(action.head_span()));
            }
            Some((verb, _))
                if RUNNING.contains(&verb)
                    || rule.program().is_some() && !matches!(verb, "echo" | "cat") =>
            {
                let program = rule.program().unwrap_or_default();
                return Err(Problem::RunsProgram { program, needed: None }.at(rule.span));
            }
            _ => {}
        }
        Ok(())
    }

    fn run(&self, arguments: Vec<String>, setting: Setting) -> Result<Test> {
        let Setting { rule, variables, folder, environment, input } = setting;
        let command = arguments.first().cloned().unwrap_or_default();
        let path = resolve(&rule.folder, &command);
        let program = self
            .program_at(&path)
            .filter(|_| command.contains('.'))
            .or_else(|| self.public_program(&command));
        let program = program
            .ok_or_else(|| Problem::RunsProgram { program: command, needed: None }.at(rule.span))?;
        let mut files = Vec::new();
        for Spanned { value: file, span } in variables.needed.borrow().iter() {
            if self.tree.has(file) || self.program_at(file).is_none() {
                files.push((file.clone(), self.tree.contents(file, *span)?));
            }
        }
        // dune copies each source that it compiles. Without dune, a test finds all of its folder.
        let own = &self.components[program.component.0];
        let is_compiled =
            |it: &&super::Component| matches!(it.kind, Kind::Library { .. }) || it.span == own.span;
        if matches!(own.kind, Kind::PlainFolder) {
            files.extend(self.all_sources());
        }
        let sources = self.components.iter().filter(is_compiled).flat_map(|it| self.files_of(it));
        files.extend(
            sources.filter_map(|file| {
                Some((file.clone(), self.tree.contents(&file, rule.span).ok()?))
            }),
        );
        let name = relative(Path::new(""), &path.with_extension(""));
        let run = Run { program, arguments, folder, environment, input, expected: None, files };
        Ok(Test { name, span: rule.span, trial: Trial::Run(Box::new(run)) })
    }
}
