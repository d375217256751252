//! Following the names of libraries: to the project's own, the built-in packages, and then the
//! installed ones. Each is declared to the loader once, after those that it uses.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::dune::{Context, Sexp, Word};
use super::error::{Error, Problem, Result};
use super::installed::Installation;
use super::{Component, ComponentId, Kind, Project, Root};
use crate::control::descend;
use crate::library::{Binding, Collection, Declared, Loader, Package};
use crate::system::System;
use crate::text::{Report, SourceMap, Span, Spanned};
use crate::types::Path;

/// Stanzas list these whether or not their code names them: the first comes with the template of
/// many exercises, and the second is for what menhir itself would generate. If one can't be loaded,
/// only code that names it fails.
const OFTEN_UNUSED: [&str; 2] = ["base", "menhirLib"];

pub struct Workspace {
    system: Rc<dyn System>,
    sources: SourceMap,
    loader: Loader,
    project: Option<(Root, Rc<Project>)>,
    installation: OnceCell<Installation>,
    /// None for what could not be declared.
    declared: FxHashMap<Key, Option<Uses>>,
    /// What was declared before the project was read again.
    earlier: FxHashMap<Key, Rc<Declared>>,
    reuse: Reuse,
    /// The modules of all that was declared and has since been declared anew.
    superseded: Vec<(Key, Binding)>,
    /// How many of those have been taken.
    taken: usize,
    /// The libraries that are being declared, each waiting for the next.
    waiting: Vec<Key>,
    errors: Vec<Error>,
}

/// It names the same thing after the project is read again.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Library(PathBuf, String),
    Programs(PathBuf, String),
    Installed(String),
}

/// Which of the collections that have not changed are kept when a project is read again.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Reuse {
    /// The errors of the others are found and reported again.
    #[default]
    IfSound,
    Always,
}

/// All that comes with asking for something.
#[derive(Clone, Default)]
pub struct Uses {
    /// Each after those that it uses. What was asked for is last.
    pub collections: Vec<Rc<Declared>>,
    pub packages: Vec<&'static Package>,
}

impl Key {
    fn of(component: &Component) -> Key {
        let folder = component.folder.clone();
        match &component.kind {
            Kind::Library { name, .. } => Key::Library(folder, name.value.clone()),
            Kind::Programs { names, .. } => {
                Key::Programs(folder, names.iter().take(1).map(|it| &it.value[..]).collect())
            }
            Kind::PlainFolder => Key::Programs(folder, String::new()),
        }
    }
}

impl Workspace {
    pub fn new(system: Rc<dyn System>, sources: SourceMap, loader: Loader) -> Workspace {
        let (project, installation, declared, earlier, reuse, superseded, taken, waiting, errors) =
            Default::default();
        Workspace {
            system,
            sources,
            loader,
            project,
            installation,
            declared,
            earlier,
            reuse,
            superseded,
            taken,
            waiting,
            errors,
        }
    }

    pub fn root(&self) -> Option<&Root> {
        self.project.as_ref().map(|(root, _)| root)
    }

    pub fn project(&self) -> Option<Rc<Project>> {
        self.project.as_ref().map(|(_, project)| Rc::clone(project))
    }

    /// Reads a project, or reads it again. From then on, what is asked for is declared anew,
    /// unless neither it nor anything that it uses has changed.
    pub fn read(&mut self, root: Root, reuse: Reuse) -> Rc<Project> {
        self.reuse = reuse;
        let project = Rc::new(Project::read(&self.system, &self.sources, &root));
        let is_stale = |key: &Key, uses: &mut Option<Uses>| {
            !matches!(key, Key::Installed(_)) || uses.is_none()
        };
        for (key, uses) in self.declared.extract_if(is_stale) {
            self.earlier.extend(uses.and_then(|mut uses| Some((key, uses.collections.pop()?))));
        }
        self.project = Some((root, Rc::clone(&project)));
        project
    }

    /// Why things could not be declared or were left out, since the last call.
    pub fn take_errors(&mut self) -> Vec<Report> {
        self.errors.drain(..).map(|error| error.report()).collect()
    }

    pub fn component(&mut self, id: ComponentId) -> Option<Uses> {
        // Ctrl-C may have left some behind.
        self.waiting.clear();
        self.declare_component(id, Span::NONE)
    }

    /// The library that `#require` means by `name`.
    pub fn require(&mut self, name: &str) -> Option<Uses> {
        self.waiting.clear();
        // It may have been installed or mended since it last failed.
        self.declared.retain(|key, uses| uses.is_some() || !matches!(key, Key::Installed(_)));
        let own = self.project().and_then(|project| {
            let libraries = project.libraries(|_| true);
            libraries.into_iter().find(|(_, other)| *other == Some(name)).map(|(id, _)| id)
        });
        match own {
            Some(id) => self.declare_component(id, Span::NONE),
            None => {
                self.library(&Spanned::new(name.to_owned(), Span::NONE), Some(&Context::default()))
            }
        }
    }

    /// Declares what was declared before the project was read again, if nothing has asked for it.
    pub fn declare_again(&mut self) {
        let Some(project) = self.project() else { return };
        for (index, component) in project.components.iter().enumerate() {
            if self.earlier.contains_key(&Key::of(component)) {
                self.component(ComponentId(index));
            }
        }
        self.errors.clear();
    }

    /// The path that has taken the place of `path`, or else itself.
    pub fn successor(&self, path: Path) -> Path {
        let renewed = |old: Path| {
            let (key, (name, _)) = self.superseded.iter().find(|(_, (_, other))| *other == old)?;
            let new = self.declared.get(key)?.as_ref()?.collections.last()?;
            new.exports
                .iter()
                .chain(&new.members)
                .find(|(other, _)| other == name)
                .map(|&(_, path)| path)
        };
        match (renewed(path), path.prefixes().nth(1)) {
            (Some(new), _) => new,
            (None, Some(outer)) => self.successor(outer).dot(path.name()),
            (None, None) => path,
        }
    }

    /// The modules that have been declared anew since the last call, by their old paths.
    pub fn take_superseded(&mut self) -> Vec<Path> {
        let taken = std::mem::replace(&mut self.taken, self.superseded.len());
        self.superseded[taken..].iter().map(|&(_, (_, path))| path).collect()
    }

    /// The built-in packages, and then all other libraries in order.
    pub fn library_names(&self) -> Vec<String> {
        Package::usual_names().map(String::from).chain(self.other_libraries()).collect()
    }

    fn other_libraries(&self) -> Vec<String> {
        let (mut names, own) = (self.installation().names(), self.project());
        names.extend(
            own.iter()
                .flat_map(|it| it.libraries(|_| true))
                .filter_map(|(_, name)| name.map(String::from)),
        );
        names.retain(|name| Package::named(name).is_none());
        names.sort();
        names.dedup();
        names
    }

    /// `context` is that of the stanza that names it. An installed package has none.
    fn library(&mut self, name: &Word, context: Option<&Context>) -> Option<Uses> {
        if let Some(index) = self.own_library(&name.value, context) {
            return self.declare_component(ComponentId(index), name.span);
        } else if let Some(package) = Package::named(&name.value) {
            return Some(Uses { collections: Vec::new(), packages: vec![package] });
        }
        let Some(package) = self.installation().package(&name.value) else {
            let installed = self.other_libraries();
            return self.noted(Err(
                Problem::NoSuchPackage { name: name.value.clone(), installed }.at(name.span)
            ));
        };
        self.once(Key::Installed(name.value.clone()), name.span, |this, key| {
            let collection =
                this.installation().collection(&name.value, &package, &this.sources, name.span);
            let collection = this.noted(collection)?;
            let required = package.requires.iter().map(|it| Spanned::new(it.clone(), name.span));
            let uses = this.all(&required.collect::<Vec<_>>(), None)?;
            Some(match collection {
                Some(collection) => this.declare(key, collection, uses),
                None => uses,
            })
        })
    }

    fn declare_component(&mut self, id: ComponentId, span: Span) -> Option<Uses> {
        let project = self.project()?;
        let component = &project.components[id.0];
        self.once(Key::of(component), span, |this, key| {
            let names = this.libraries_of(component);
            let names = this.noted(names)?;
            let is_optional = component.fields.get("optional").is_some() && span.is_none();
            if is_optional && !names.iter().all(|name| this.exists(&name.value, &component.context))
            {
                return Some(Uses::default());
            }
            let uses = this.all(&names, Some(&component.context));
            let (collection, mut uses) = this.noted(project.collection(component)).zip(uses)?;
            if matches!(component.kind, Kind::PlainFolder) {
                uses.packages.extend(Package::usual_names().filter_map(Package::named));
            }
            let mut names = FxHashSet::default();
            let mut exports = uses.collections.iter().flat_map(|it| &it.exports);
            if let Some(&(name, _)) = exports.find(|(name, _)| !names.insert(*name)) {
                let field =
                    component.fields.whole("libraries").map_or(component.span, |it| it.span);
                return this.noted(Err(Problem::TwoProviders(name).at(field)));
            }
            Some(this.declare(key, collection, uses))
        })
    }

    fn libraries_of(&self, component: &Component) -> Result<Vec<Word>> {
        let name = |item: &Sexp| match item.form() {
            Some(("re_export", [name])) => name.word(),
            Some(("select", _)) => {
                Err(Problem::Unsupported("Choices of libraries (select)".into())
                    .at(item.head_span()))
            }
            _ => item.word(),
        };
        component.fields.get("libraries").unwrap_or_default().iter().map(name).collect()
    }

    fn library_if_needed(&mut self, name: &Word, context: Option<&Context>) -> Option<Uses> {
        let reported = self.errors.len();
        match self.library(name, context) {
            None if context.is_some() && OFTEN_UNUSED.contains(&name.value.as_str()) => {
                self.errors.truncate(reported);
                self.errors.push(*Problem::LeftOut(name.value.clone()).at(name.span));
                Some(Uses::default())
            }
            uses => uses,
        }
    }

    /// Tries each of them, so that every one that is missing is reported.
    fn all(&mut self, names: &[Word], context: Option<&Context>) -> Option<Uses> {
        let each: Vec<_> =
            names.iter().map(|name| descend(|| self.library_if_needed(name, context))).collect();
        let mut all = Uses::default();
        for uses in each {
            let Uses { collections, packages } = uses?;
            for collection in collections {
                if !all.collections.iter().any(|other| Rc::ptr_eq(other, &collection)) {
                    all.collections.push(collection);
                }
            }
            all.packages.extend(packages);
            all.packages.sort_by_key(|package| package.name());
            all.packages.dedup();
        }
        Some(all)
    }

    /// Runs `declare` unless that was done before, for something that is asked for at `span`.
    fn once(
        &mut self,
        key: Key,
        span: Span,
        declare: impl FnOnce(&mut Self, &Key) -> Option<Uses>,
    ) -> Option<Uses> {
        if let Some(known) = self.declared.get(&key) {
            return known.clone();
        } else if let Some(start) = self.waiting.iter().position(|other| *other == key) {
            let name =
                |(Key::Library(_, name) | Key::Programs(_, name) | Key::Installed(name)): &Key| {
                    name.clone()
                };
            let cycle = self.waiting[start..].iter().chain([&key]).map(name).collect();
            return self.noted(Err(Problem::LibraryCycle(cycle).at(span)));
        }
        self.waiting.push(key.clone());
        let uses = declare(self, &key);
        self.waiting.pop();
        self.declared.insert(key, uses.clone());
        uses
    }

    fn declare(&mut self, key: &Key, mut collection: Collection, mut uses: Uses) -> Uses {
        collection.flags.packages = uses.packages.clone();
        let is_current = |old: &&Rc<Declared>| {
            old.collection == collection
                && old.imports.iter().map(Rc::as_ptr).eq(uses.collections.iter().map(Rc::as_ptr))
                && (self.reuse == Reuse::Always
                    || !old.members.iter().any(|&(_, path)| self.loader.has_failed(path)))
        };
        let kept = self.earlier.get(key).filter(is_current).cloned();
        if kept.is_none()
            && let Some(old) = self.earlier.remove(key)
        {
            self.superseded.extend(
                old.exports.iter().chain(&old.members).map(|&binding| (key.clone(), binding)),
            );
        }
        uses.collections.push(kept.unwrap_or_else(|| {
            self.loader.declare_collection(collection, uses.collections.clone())
        }));
        uses
    }

    fn exists(&self, name: &str, context: &Context) -> bool {
        self.own_library(name, Some(context)).is_some()
            || Package::named(name).is_some()
            || self.installation().package(name).is_some()
    }

    fn own_library(&self, name: &str, context: Option<&Context>) -> Option<usize> {
        self.project.as_ref()?.1.library(name, context?)
    }

    fn installation(&self) -> &Installation {
        self.installation.get_or_init(|| {
            Installation::find(&self.system, &self.system.current_folder().unwrap_or_default())
        })
    }

    fn noted<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.errors.push(*error)).ok()
    }
}
