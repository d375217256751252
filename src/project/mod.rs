//! Projects: which source files make which libraries, programs and tests.
//!
//! A [`Project`] is what a tree of `dune` files says, or a plain folder in which each source is a
//! module. A [`Workspace`] follows the names of libraries through it, the built-in packages and
//! the installed ones, and declares what it finds to the loader. Nothing here checks or runs code,
//! and nothing is ever written into a project.

mod dune;
mod error;
mod installed;
mod modules;
mod root;
mod tests;
mod tree;
mod workspace;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub use error::alert;
pub use root::Root;
pub use tests::{Run, Test, Trial};
pub use workspace::{Reuse, Uses, Workspace};

use self::dune::{Context, Fields, Rule, Word};
use self::error::{Error, Problem};
use self::tree::{Maker, Tree, name_of, resolve};
use crate::generate::Generator;
use crate::library::module_name;
use crate::system::System;
use crate::text::{Report, SourceMap, Span, Spanned, Symbol};

pub struct Project {
    tree: Tree,
    /// The folder that commands are about, from the root. What is outside it is built on demand.
    here: PathBuf,
    components: Vec<Component>,
    /// The folders that have an `include_subdirs`.
    layouts: BTreeMap<PathBuf, Layout>,
    rules: Vec<Rc<Rule>>,
    /// The stanzas that `dune test` acts on. One of `test` or `tests` comes once for each name.
    test_rules: Vec<(Rc<Rule>, Option<Word>)>,
    cram_tests: Vec<PathBuf>,
    /// What was wrong with the stanzas that were left out.
    errors: Vec<Error>,
}

/// A stanza that has modules.
struct Component {
    kind: Kind,
    span: Span,
    folder: PathBuf,
    context: Rc<Context>,
    fields: Fields,
}

enum Kind {
    Library {
        name: Word,
        public_name: Option<String>,
    },
    Programs {
        names: Vec<Word>,
        public_names: Vec<Word>,
    },
    /// All the sources of a folder that has no dune file. Any of them can be run.
    PlainFolder,
}

struct Layout {
    subfolders: Subfolders,
    /// The folder itself, and those under it that it takes in.
    folders: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Subfolders {
    Flattened,
    /// Each is a module.
    Nested,
}

/// The place of a component in its project.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ComponentId(usize);

/// A module that can be run.
#[derive(Clone, Copy)]
pub struct Program {
    pub component: ComponentId,
    pub main: Symbol,
}

impl Project {
    pub fn read(system: &Rc<dyn System>, sources: &SourceMap, root: &Root) -> Project {
        let mut project = Project {
            tree: Tree::new(Rc::clone(system), sources.clone(), root.folder.clone()),
            here: root.here.clone(),
            components: Vec::new(),
            layouts: BTreeMap::new(),
            rules: Vec::new(),
            test_rules: Vec::new(),
            cram_tests: Vec::new(),
            errors: Vec::new(),
        };
        if root.is_plain {
            project.read_plain_folder()
        } else {
            dune::read(&mut project)
        }
        project
    }

    /// What is wrong with the dune files themselves.
    pub fn errors(&self) -> Vec<Report> {
        self.errors.iter().map(Error::report).collect()
    }

    /// What `dune build` would make of the rules here: an error for each that fails, and a warning
    /// for each that isn't run.
    pub fn try_rules(&self) -> Vec<Report> {
        let attempt = |rule: &Rc<Rule>| {
            let mut targets = rule.targets.iter().map(|target| resolve(&rule.folder, target));
            let target = targets.find(|target| self.tree.maker(target).is_some());
            if target.is_none() && !rule.is_part_of("default") && !rule.is_part_of("all") {
                return None;
            }
            match rule.program() {
                Some(program) => Some(alert(
                    "not_run",
                    Problem::RunsProgram { program, needed: None }.at(rule.span).report(),
                )),
                None => match self.tree.contents(&target?, rule.span).err()? {
                    error if matches!(error.problem, Problem::RunsProgram { .. }) => None,
                    error => Some(error.report()),
                },
            }
        };
        self.rules
            .iter()
            .filter(|rule| self.is_here(&rule.folder, &rule.context))
            .filter_map(attempt)
            .collect()
    }

    /// The libraries here, with their names. A plain folder is one without a name.
    pub fn libraries_here(&self) -> Vec<(ComponentId, Option<&str>)> {
        self.libraries(|component| self.is_here(&component.folder, &component.context))
    }

    /// The libraries for a prompt: those here, or else all of the project that this folder is in.
    pub fn libraries_at_prompt(&self) -> Vec<(ComponentId, Option<&str>)> {
        let roots = self
            .components
            .iter()
            .map(|it| &it.context.root)
            .filter(|root| self.here.starts_with(root));
        let nearest = roots.max();
        match self.libraries_here() {
            none if none.is_empty() => {
                self.libraries(|it| Some(&it.context.root) == nearest && !it.context.is_vendored)
            }
            some => some,
        }
    }

    /// The executables and the tests here.
    pub fn programs_here(&self) -> Vec<Program> {
        let programs = self.components_here().flat_map(|(component, it)| {
            let names = if let Kind::Programs { names, .. } = &it.kind { &names[..] } else { &[] };
            names.iter().map(move |name| Program { component, main: module_name(&name.value) })
        });
        programs.collect()
    }

    /// The program that the command line calls `name`: its path, or its public name.
    pub fn program_named(&self, name: &str) -> Option<Program> {
        let name = name.trim_start_matches("./").trim_start_matches("_build/default/");
        self.program_at(&resolve(&self.here, name)).or_else(|| self.public_program(name))
    }

    /// The paths of all programs, as the command line would name them.
    pub fn program_names(&self) -> Vec<String> {
        let paths = self.components.iter().flat_map(|it| match &it.kind {
            Kind::Programs { names, .. } => {
                names.iter().map(|name| it.folder.join(&name.value)).collect()
            }
            Kind::Library { .. } | Kind::PlainFolder => Vec::new(),
        });
        paths.map(|path| tree::relative(&self.here, &path) + ".exe").collect()
    }

    /// The component that has the module in `file`, which is absolute and canonical.
    pub fn component_of(&self, file: &Path) -> Option<ComponentId> {
        let file = file.strip_prefix(&self.tree.root).ok()?;
        let has_file =
            |component: &Component| self.files_of(component).iter().any(|own| own == file);
        self.components.iter().position(has_file).map(ComponentId)
    }

    /// The program whose executable is `file`, with or without its extension.
    fn program_at(&self, file: &Path) -> Option<Program> {
        let name = name_of(file);
        let stem =
            [".exe", ".bc", ".byte", ".native", ".ml"].iter().find_map(|it| name.strip_suffix(it));
        let stem = stem.unwrap_or(name);
        let is_it = |component: &Component| match &component.kind {
            _ if Some(component.folder.as_path()) != file.parent() => false,
            Kind::Programs { names, .. } => names.iter().any(|name| name.value == stem),
            Kind::PlainFolder => self.tree.has(Path::new(&format!("{stem}.ml"))),
            Kind::Library { .. } => false,
        };
        let component = ComponentId(self.components.iter().position(is_it)?);
        Some(Program { component, main: module_name(stem) })
    }

    fn public_program(&self, name: &str) -> Option<Program> {
        self.components.iter().enumerate().find_map(|(index, component)| {
            let Kind::Programs { names, public_names } = &component.kind else { return None };
            let main = names.get(public_names.iter().position(|it| it.value == name)?)?;
            Some(Program { component: ComponentId(index), main: module_name(&main.value) })
        })
    }

    /// The library that a stanza in `context` means by `name`.
    fn library(&self, wanted: &str, context: &Context) -> Option<usize> {
        self.components.iter().position(|component| match &component.kind {
            Kind::Library { name, public_name } => {
                public_name.as_deref() == Some(wanted)
                    || name.value == wanted && component.context.root == context.root
            }
            Kind::Programs { .. } | Kind::PlainFolder => false,
        })
    }

    fn libraries(
        &self,
        is_wanted: impl Fn(&Component) -> bool,
    ) -> Vec<(ComponentId, Option<&str>)> {
        let wanted =
            self.components.iter().enumerate().filter(|(_, component)| is_wanted(component));
        let libraries = wanted.filter_map(|(index, component)| match &component.kind {
            Kind::Library { name, .. } => Some((ComponentId(index), Some(name.value.as_str()))),
            Kind::PlainFolder => Some((ComponentId(index), None)),
            Kind::Programs { .. } => None,
        });
        libraries.collect()
    }

    fn components_here(&self) -> impl Iterator<Item = (ComponentId, &Component)> {
        let all = self.components.iter().enumerate().map(|(index, it)| (ComponentId(index), it));
        all.filter(|(_, component)| self.is_here(&component.folder, &component.context))
    }

    fn is_here(&self, folder: &Path, context: &Context) -> bool {
        folder.starts_with(&self.here) && !context.is_vendored
    }

    /// A lexer or a grammar counts for more than the `.ml` file that was once made from it.
    fn read_plain_folder(&mut self) {
        let folder = PathBuf::new();
        for file in self.tree.files_in(&folder) {
            let maker = match file.extension().and_then(|extension| extension.to_str()) {
                Some("mll") => Maker::Lexer(file.clone()),
                Some("mly") => Maker::Parser(vec![file.clone()], Generator::Either),
                _ => continue,
            };
            let added = self.tree.add(file.with_extension("ml"), maker, Span::NONE);
            self.errors.extend(added.err().map(|error| *error));
        }
        let context = Rc::new(Context::default());
        let fields = Fields::unchecked(&[], Span::NONE);
        for file in self.tree.matching(Path::new("{test,tests,*_test,*_tests,test_*}.ml")) {
            let name = Spanned::new(name_of(&file).trim_end_matches(".ml").to_owned(), Span::NONE);
            let rule = Rule::new(&self.tree, &folder, &context, fields.clone(), None);
            self.test_rules.extend(rule.ok().map(|rule| (Rc::new(rule), Some(name))));
        }
        self.components.push(Component {
            kind: Kind::PlainFolder,
            span: Span::NONE,
            folder,
            context,
            fields,
        });
    }
}
