//! `(rule …)`. One that copies or writes text is carried out, in memory. One that runs a program
//! never is.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::context::Context;
use super::fields::Fields;
use super::sexp::Sexp;
use super::variables::Variables;
use crate::project::error::{Problem, Result};
use crate::project::tree::{Tree, name_of, resolve};
use crate::text::Span;

const RULE_FIELDS: &str =
    "target targets deps action mode fallback locks alias aliases package enabled_if";

/// The actions that run a program, which is their first argument.
pub const RUNNING: [&str; 4] = ["run", "system", "bash", "dynamic-run"];

/// The actions whose first argument is a file for the output of the second.
const REDIRECTING: [&str; 3] = ["with-stdout-to", "with-outputs-to", "with-stderr-to"];

/// The actions that do the one in their last argument, in some other setting.
pub const WRAPPING: [&str; 8] = [
    "chdir",
    "setenv",
    "no-infer",
    "ignore-stdout",
    "ignore-stderr",
    "ignore-outputs",
    "with-stdin-from",
    "with-accepted-exit-codes",
];

pub struct Rule {
    pub span: Span,
    pub folder: PathBuf,
    pub context: Rc<Context>,
    pub fields: Fields,
    pub action: Option<Sexp>,
    /// As the rule's folder names them.
    pub targets: Vec<String>,
}

/// What an action has written so far.
#[derive(Default)]
struct Written {
    output: Vec<u8>,
    files: Vec<(PathBuf, Vec<u8>)>,
}

impl Rule {
    /// Reads `(rule fields…)`, or the short `(rule action)`.
    pub fn read(
        tree: &Tree,
        folder: &Path,
        context: &Rc<Context>,
        body: &[Sexp],
        span: Span,
    ) -> Result<Rule> {
        let is_field = |name| RULE_FIELDS.split(' ').any(|field| field == name);
        match body {
            [action] if action.form().is_some_and(|(head, _)| !is_field(head)) => {
                Rule::new(tree, folder, context, Fields::unchecked(&[], span), Some(action.clone()))
            }
            _ => {
                let fields = Fields::new(body, span, &[RULE_FIELDS])?;
                let action = fields
                    .single("action")?
                    .ok_or_else(|| Problem::MissingField("action").at(span))?;
                let action = Some(action.clone());
                Rule::new(tree, folder, context, fields, action)
            }
        }
    }

    /// `fields` may be those of any stanza that has `deps` and an action.
    pub fn new(
        tree: &Tree,
        folder: &Path,
        context: &Rc<Context>,
        fields: Fields,
        action: Option<Sexp>,
    ) -> Result<Rule> {
        let variables = Variables::new(tree, context, folder);
        let targets = match fields.get("targets").or(fields.get("target")) {
            Some(targets) => variables.all_words(targets)?,
            None => variables
                .all_words(&action.iter().flat_map(written_files).cloned().collect::<Vec<_>>())?,
        };
        let targets = targets.into_iter().filter(|target| target != "/dev/null").collect();
        Ok(Rule {
            span: fields.span,
            folder: folder.to_owned(),
            context: Rc::clone(context),
            fields,
            action,
            targets,
        })
    }

    /// Whether a source file of a target's name is to be used, rather than being a mistake. That of
    /// a rule that promotes is what the rule made when it last ran.
    pub fn yields_to_source(&self) -> bool {
        let mode = self.fields.get("mode").and_then(<[Sexp]>::first);
        let mode = mode.and_then(|mode| mode.text().or(mode.form().map(|(head, _)| head)));
        self.fields.get("fallback").is_some() || mode.is_some_and(|mode| mode != "standard")
    }

    pub fn is_part_of(&self, alias: &str) -> bool {
        let names = ["alias", "aliases"].into_iter().filter_map(|field| self.fields.get(field));
        names.flatten().any(|name| name.text() == Some(alias))
    }

    /// The first program that the action would run, as it is written.
    pub fn program(&self) -> Option<String> {
        let program = self.action.as_ref().and_then(program_of)?;
        Some(program.text().unwrap_or("a program").to_owned())
    }

    pub fn variables<'a>(&'a self, tree: &'a Tree) -> Result<Variables<'a>> {
        let mut variables = Variables::new(tree, &self.context, &self.folder);
        variables.bind("target", self.targets.clone());
        variables.bind("targets", self.targets.clone());
        variables.bind_dependencies(self.fields.get("deps").unwrap_or_default())?;
        Ok(variables)
    }

    /// The contents of one of the targets.
    pub fn make(&self, tree: &Tree, target: &Path) -> Result<Vec<u8>> {
        if let Some(program) = self.program() {
            return Err(
                Problem::RunsProgram { program, needed: Some(target.to_owned()) }.at(self.span)
            );
        }
        let (variables, mut written) = (self.variables(tree)?, Written::default());
        self.action.iter().try_for_each(|action| written.perform(action, &variables))?;
        let made = written.files.into_iter().rfind(|(file, _)| file == target);
        made.map(|(_, contents)| contents)
            .ok_or_else(|| Problem::NoSuchFile(target.to_owned()).at(self.span))
    }
}

impl Written {
    fn perform(&mut self, action: &Sexp, variables: &Variables) -> Result<()> {
        let malformed = || Problem::Expected("an action, such as (copy a b)").at(action.span);
        match action.form().ok_or_else(malformed)? {
            ("progn" | "concurrent", actions) => {
                actions.iter().try_for_each(|it| self.perform(it, variables))?
            }
            ("echo", words) => self.output.extend(variables.all_words(words)?.join(" ").bytes()),
            ("cat", files) => {
                for file in variables.all_words(files)? {
                    let contents =
                        self.read(&resolve(variables.folder, &file), variables, action.span)?;
                    self.output.extend(contents);
                }
            }
            ("write-file", [file, text]) => {
                self.files.push((variables.path(file)?, variables.text(text)?.into_bytes()));
            }
            (verb @ ("copy" | "copy#"), [original, copy]) => {
                let original = variables.path(original)?;
                let mut contents = self.read(&original, variables, action.span)?;
                if verb == "copy#" && name_of(&original).contains(".ml") {
                    contents.splice(..0, format!("# 1 \"{}\"\n", original.display()).bytes());
                }
                self.files.push((variables.path(copy)?, contents));
            }
            (verb, [file, inner]) if REDIRECTING.contains(&verb) => {
                let outer = std::mem::take(&mut self.output);
                self.perform(inner, variables)?;
                let output = std::mem::replace(&mut self.output, outer);
                self.files.push((
                    variables.path(file)?,
                    if verb == "with-stderr-to" { Vec::new() } else { output },
                ));
            }
            // Under `chdir`, dune's variables still lead to the same files.
            (verb, [.., inner]) if WRAPPING.contains(&verb) => self.perform(inner, variables)?,
            ("diff" | "diff?" | "cmp", _) => {}
            (name, _) => {
                let known =
                    [&["progn", "echo", "cat", "write-file", "copy"][..], &REDIRECTING, &RUNNING]
                        .concat();
                return Err(match known.contains(&name) {
                    true => malformed(),
                    false => Problem::Unknown { kind: "action", name: name.to_owned(), known }
                        .at(action.head_span()),
                });
            }
        }
        Ok(())
    }

    fn read(&self, file: &Path, variables: &Variables, span: Span) -> Result<Vec<u8>> {
        match self.files.iter().rfind(|(written, _)| written == file) {
            Some((_, contents)) => Ok(contents.clone()),
            None => variables.tree.contents(file, span),
        }
    }
}

/// The targets that an action shows by itself.
fn written_files(action: &Sexp) -> Vec<&Sexp> {
    match action.form() {
        Some(("write-file", [file, _]) | ("copy" | "copy#", [_, file])) => vec![file],
        Some((verb, [file, inner])) if REDIRECTING.contains(&verb) => {
            [vec![file], written_files(inner)].concat()
        }
        Some(("no-infer", _)) | None => Vec::new(),
        Some((_, arguments)) => arguments.iter().flat_map(written_files).collect(),
    }
}

fn program_of(action: &Sexp) -> Option<&Sexp> {
    match action.form()? {
        (verb, arguments) if RUNNING.contains(&verb) => arguments.first(),
        (_, arguments) => arguments.iter().find_map(program_of),
    }
}
