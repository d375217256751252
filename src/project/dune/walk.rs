//! The walk over a project's folders, which reads each `dune` file with what it inherits.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::context::Context;
use super::fields::Fields;
use super::sexp::{Kind, Sexp};
use super::stanzas::Reading;
use crate::control::descend;
use crate::project::error::{Problem, Result};
use crate::project::tree::{is_hidden, matches, resolve};
use crate::project::{Layout, Project, Subfolders};
use crate::text::Span;

/// How many files deep an `(include …)` may go before it must be a circle.
const DEEPEST_INCLUDE: usize = 20;

/// Fills `project` from its files. A stanza that is at fault is left out, and noted.
pub fn read(project: &mut Project) {
    let mut walk =
        Walk { project, seen: FxHashSet::default(), copies: Vec::new(), workspace_env: Vec::new() };
    let profile = walk.workspace().unwrap_or_else(|error| {
        walk.project.errors.push(*error);
        None
    });
    let chosen = walk
        .project
        .tree
        .system
        .variable(b"DUNE_PROFILE")
        .and_then(|it| String::from_utf8(it).ok());
    let profile = chosen.or(profile).unwrap_or_else(|| "dev".into());
    if let Some(context) = walk.noted(|walk| walk.project_context(Path::new(""), &profile, None)) {
        walk.folder(Path::new(""), &Rc::new(context), None, Vec::new());
    }
    // What they copy may be made by a rule in a folder that is read later.
    for (folder, context, stanza) in std::mem::take(&mut walk.copies) {
        walk.noted(|walk| {
            Reading { project: walk.project, folder: &folder, context: &context }
                .copy_files(&stanza)
        });
    }
}

struct Walk<'a> {
    project: &'a mut Project,
    seen: FxHashSet<PathBuf>,
    /// The `copy_files` stanzas so far.
    copies: Vec<(PathBuf, Rc<Context>, Sexp)>,
    workspace_env: Vec<Sexp>,
}

impl Walk<'_> {
    /// Reads `dune-workspace`, and gives the profile that it asks for.
    fn workspace(&mut self) -> Result<Option<String>> {
        let file = Path::new("dune-workspace");
        if !self.project.tree.has_source(file) {
            return Ok(None);
        }
        let (stanzas, span) = self.project.tree.sexps_with_span(file, Span::NONE)?;
        let fields = Fields::unchecked(&stanzas, span);
        self.workspace_env = fields.get("env").unwrap_or_default().to_vec();
        Ok(fields.word("profile")?.map(|word| word.value))
    }

    fn project_context(
        &self,
        folder: &Path,
        profile: &str,
        file: Option<(&[Sexp], Span)>,
    ) -> Result<Context> {
        let mut context = Context::new(folder, profile, file)?;
        context.apply_env(&self.project.tree, Path::new(""), &self.workspace_env)?;
        Ok(context)
    }

    /// `owner` is the folder whose `include_subdirs` takes this one in. `stanzas` are those that a
    /// `(subdir …)` above has given it.
    fn folder(
        &mut self,
        folder: &Path,
        outer: &Rc<Context>,
        mut owner: Option<PathBuf>,
        mut stanzas: Vec<Sexp>,
    ) {
        if !self.seen.insert(self.project.tree.identity(folder)) {
            return;
        }
        let listing = self.project.tree.listing(folder);
        let has = |name: &str| listing.files.iter().any(|file| file == name);
        let mut context = Rc::clone(outer);
        if has("dune-project")
            && let Some(own) = self.noted(|walk| walk.nested_project(folder, outer))
        {
            (context, owner) = (Rc::new(own), None);
        }
        if has("dune") {
            self.noted(|walk| walk.include(&folder.join("dune"), Span::NONE, 0, &mut stanzas));
        }
        for cases in bodies(&stanzas, "env") {
            self.noted(|walk| {
                Rc::make_mut(&mut context).apply_env(&walk.project.tree, folder, cases)
            });
        }
        for stanza in &stanzas {
            match stanza.form() {
                Some(("include_subdirs", _)) => {
                    owner = self.noted(|walk| walk.include_subfolders(folder, stanza)).flatten()
                }
                Some(("copy_files" | "copy_files#", _)) => {
                    self.copies.push((folder.to_owned(), Rc::clone(&context), stanza.clone()))
                }
                _ => drop(self.noted(|walk| {
                    Reading { project: walk.project, folder, context: &context }.stanza(stanza)
                })),
            }
        }
        if let Some(layout) = owner.as_ref().and_then(|owner| self.project.layouts.get_mut(owner)) {
            layout.folders.push(folder.to_owned());
        }
        self.project.note_cram_tests(folder, &listing, &context);
        let mut given = given_to_subfolders(&stanzas);
        let mut names = listing.folders.clone();
        names.extend(
            given
                .iter()
                .map(|(name, _)| name.clone())
                .filter(|name| !listing.folders.contains(name)),
        );
        for name in names.iter().filter(|name| is_read(name, &stanzas)) {
            let mut context = Rc::clone(&context);
            if bodies(&stanzas, "vendored_dirs").any(|patterns| is_among(name, patterns)) {
                Rc::make_mut(&mut context).is_vendored = true;
            }
            let stanzas = given
                .extract_if(.., |(to, _)| to == name)
                .flat_map(|(_, stanzas)| stanzas)
                .collect();
            descend(|| self.folder(&folder.join(name), &context, owner.clone(), stanzas));
        }
    }

    fn nested_project(&self, folder: &Path, outer: &Context) -> Result<Context> {
        let (stanzas, span) =
            self.project.tree.sexps_with_span(&folder.join("dune-project"), Span::NONE)?;
        let context = self.project_context(folder, &outer.profile, Some((&stanzas, span)))?;
        Ok(Context { is_vendored: outer.is_vendored, ..context })
    }

    /// Adds the stanzas of `file`, which is named at `span`, and those of the files that it includes.
    fn include(
        &self,
        file: &Path,
        span: Span,
        depth: usize,
        stanzas: &mut Vec<Sexp>,
    ) -> Result<()> {
        if depth > DEEPEST_INCLUDE {
            return Err(Problem::MadeFromItself(file.to_owned()).at(span));
        }
        for stanza in self.project.tree.sexps(file, span)? {
            match stanza.form() {
                Some(("include", [name])) => {
                    let included = resolve(file.parent().unwrap_or(file), &name.word()?.value);
                    self.include(&included, name.span, depth + 1, stanzas)?;
                }
                _ => stanzas.push(stanza),
            }
        }
        Ok(())
    }

    /// Gives the folder that owns the modules from here down, if any does.
    fn include_subfolders(&mut self, folder: &Path, stanza: &Sexp) -> Result<Option<PathBuf>> {
        let mode =
            stanza.form().and_then(|(_, body)| body.first()?.text().filter(|_| body.len() == 1));
        let subfolders = match mode {
            Some("no") => return Ok(None),
            Some("unqualified") => Subfolders::Flattened,
            Some("qualified") => Subfolders::Nested,
            _ => return Err(Problem::Expected("no, unqualified or qualified").at(stanza.span)),
        };
        self.project.layouts.insert(folder.to_owned(), Layout { subfolders, folders: Vec::new() });
        Ok(Some(folder.to_owned()))
    }

    fn noted<T>(&mut self, attempt: impl FnOnce(&mut Self) -> Result<T>) -> Option<T> {
        attempt(self).map_err(|error| self.project.errors.push(*error)).ok()
    }
}

/// What follows the head in each stanza of this kind.
fn bodies<'a>(stanzas: &'a [Sexp], kind: &'a str) -> impl Iterator<Item = &'a [Sexp]> {
    stanzas
        .iter()
        .filter_map(Sexp::form)
        .filter(move |(head, _)| *head == kind)
        .map(|(_, body)| body)
}

/// The stanzas of each `(subdir name …)`. One for `a/b` becomes one for `b` that is given to `a`.
fn given_to_subfolders(stanzas: &[Sexp]) -> Vec<(String, Vec<Sexp>)> {
    let given = |body: &[Sexp]| {
        let (path, inner) = body.split_first()?;
        let Some((first, rest)) = path.text()?.trim_end_matches('/').split_once('/') else {
            return Some((path.text()?.trim_end_matches('/').to_owned(), inner.to_vec()));
        };
        let atom = |text: &str| Sexp { kind: Kind::Atom(text.to_owned()), span: path.span };
        let items = [&[atom("subdir"), atom(rest)], inner].concat();
        Some((first.to_owned(), vec![Sexp { kind: Kind::List(items), span: path.span }]))
    };
    bodies(stanzas, "subdir").filter_map(given).collect()
}

/// Whether dune looks for stanzas and modules in the subfolder `name`.
fn is_read(name: &str, stanzas: &[Sexp]) -> bool {
    let is_listed =
        bodies(stanzas, "dirs").next().map_or(!is_hidden(name), |set| is_among(name, set));
    let mut data = bodies(stanzas, "data_only_dirs").chain(bodies(stanzas, "ignored_subdirs"));
    is_listed && !data.any(|set| is_among(name, set))
}

/// Whether a folder is in a set of patterns, such as `:standard \ old*`.
fn is_among(name: &str, set: &[Sexp]) -> bool {
    let is_in = |item: &Sexp| match (&item.kind, item.form()) {
        (_, Some(("not", inner))) => !is_among(name, inner),
        (Kind::List(inner), _) => is_among(name, inner),
        (Kind::Atom(atom), _) if atom == ":standard" => !is_hidden(name),
        (Kind::Atom(pattern) | Kind::Quoted(pattern), _) => matches(pattern, name),
    };
    let mut parts = set.split(|item| item.text() == Some("\\"));
    parts.next().is_some_and(|part| part.iter().any(is_in)) && !parts.flatten().any(is_in)
}
