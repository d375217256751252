//! A project or a package at the prompt: opening it, `#require` and `#reload`.

use std::path::Path;

use crate::library::{Declared, Health, Package, Role};
use crate::project::{Project, Reuse, Root, Uses, alert};
use crate::text::{Doc, Report, Severity, Span, doc};
use crate::toplevel::phrase::{Halt, Step};
use crate::toplevel::{Answer, Host, Outcome, Toplevel, outcome};

/// When the modules of a library are checked and run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Loading {
    /// As `dune utop` does.
    AtOnce,
    /// As a program that is linked with it would have them.
    WhenNamed,
}

impl Toplevel {
    /// Brings the libraries of a project into scope. One that has errors stops no other.
    pub fn open_project(&mut self, root: Root, loading: Loading, host: &mut dyn Host) -> Outcome {
        outcome(self.load_project(root, loading, host))
    }

    /// Obeys `-require names`.
    pub fn require_packages(&mut self, names: &str, host: &mut dyn Host) -> Outcome {
        outcome(self.guarded(host, |this, host| this.require(names, host)))
    }

    /// `#require "a, b"`
    pub(in crate::toplevel) fn require(&mut self, names: &str, host: &mut dyn Host) -> Step {
        for name in package_names(names) {
            let uses = self.projects.workspace.require(name);
            self.say_all(|this| this.projects.workspace.take_errors(), host);
            if self.bring(&uses.ok_or(Halt::Refused)?, Loading::AtOnce, None, host)?
                == Health::Broken
            {
                return Err(
                    self.refuse(host, doc!("Library {} could not be loaded.", Doc::code(name)))
                );
            }
            self.definitions.env.dialect.derives |= Package::is_built_in_preprocessor(name);
        }
        Ok(())
    }

    /// Whether `#require` would find all of these.
    pub(in crate::toplevel) fn can_require(&mut self, names: &str) -> bool {
        let can = package_names(names).all(|name| self.projects.workspace.require(name).is_some());
        self.projects.workspace.take_errors();
        can
    }

    /// `#load "str.cma"`. The archive of a package stands for the package.
    pub(in crate::toplevel) fn load_archive(&mut self, file: &str, host: &mut dyn Host) -> Step {
        match archived_package(file).filter(|name| self.can_require(name)) {
            Some(name) => self.require(&name, host),
            None => {
                let advice = doc!(
                    "{} loads a source file, and {} a package.",
                    Doc::code("#mod_use"),
                    Doc::code("#require")
                );
                Err(self.reject(
                    host,
                    Report::unsupported(Span::NONE, "Compiled files (#load)").hint(advice),
                ))
            }
        }
    }

    /// `#list`
    pub(in crate::toplevel) fn list_packages(&mut self, host: &mut dyn Host) -> Step {
        let names = self.projects.workspace.library_names();
        self.show(host, Doc::join(names.iter().map(String::as_str), doc!("@.")))
    }

    /// `#use_output "dune top"`, which is how `ocaml` is given a project. No command is ever run.
    pub(in crate::toplevel) fn use_output(&mut self, command: &str, host: &mut dyn Host) -> Step {
        let folder = match command.split_whitespace().collect::<Vec<_>>()[..] {
            ["dune", "top", ref rest @ ..] | ["dune", "ocaml", "top", ref rest @ ..]
                if rest.len() < 2 =>
            {
                rest.first().copied().unwrap_or(".")
            }
            _ => {
                return Err(self.reject(
                    host,
                    Report::unsupported(Span::NONE, "Commands as sources (#use_output)"),
                ));
            }
        };
        let folder = self.system.canonical_path(Path::new(folder)).ok();
        let root = folder.and_then(|folder| Root::around(&*self.system, &folder));
        let root = root.ok_or_else(|| self.refuse(host, doc!("There is no dune project here.")))?;
        self.load_project(root, Loading::AtOnce, host)
    }

    /// Picks up the edits to the project, if one is open. `used` is a file that is about to be
    /// used, whose errors are left for then.
    pub(in crate::toplevel) fn reload_project(
        &mut self,
        reuse: Reuse,
        used: Option<&Path>,
        host: &mut dyn Host,
    ) -> Step {
        let Some(root) = self.projects.workspace.root().cloned() else { return Ok(()) };
        self.guarded(host, |this, host| {
            let project = this.projects.workspace.read(root, reuse);
            let mut errors = project.errors();
            let libraries =
                this.load_libraries(&project, Loading::AtOnce, used, &mut errors, host)?;
            this.projects.workspace.declare_again();
            this.definitions.supersede(this.projects.workspace.take_superseded());
            this.projects.renew_links(&mut this.definitions);
            this.say_unit_reports(used, host);
            if reuse == Reuse::IfSound {
                this.say_all(|_| errors, host);
                this.remark(host, doc!("Reloaded {}", this.summary(&libraries)));
            }
            Ok(())
        })
    }

    /// If `file` is a module of the project, lets its phrases name what the module can.
    pub(in crate::toplevel) fn bring_siblings(&mut self, file: &Path, host: &mut dyn Host) -> Step {
        let Some(project) = self.projects.workspace.project() else { return Ok(()) };
        let file = self.system.canonical_path(file).ok();
        let Some(component) = file.and_then(|file| project.component_of(&file)) else {
            return Ok(());
        };
        self.guarded(host, |this, host| {
            let uses = this.projects.workspace.component(component);
            this.say_all(|this| this.projects.workspace.take_errors(), host);
            let Some(uses) = uses else { return Ok(()) };
            this.bring(&uses, Loading::WhenNamed, None, host)?;
            let siblings = uses.collections.last().map_or(&[][..], |own| &own.members);
            this.projects.bind(&mut this.definitions, siblings);
            Ok(())
        })
    }

    /// Shows what the checker has said of files since the last call, but for the file `except`.
    /// Nothing is being graded here, so a warning stays a warning whatever the project's flags.
    pub(in crate::toplevel) fn say_unit_reports(
        &mut self,
        except: Option<&Path>,
        host: &mut dyn Host,
    ) {
        let mut was_fatal = false;
        for mut report in self.definitions.library.take_reports() {
            let file = self.definitions.sources.locate(report.span).and_then(|it| it.file);
            if except.zip(file).is_some_and(|(except, file)| except.ends_with(file.as_str())) {
                continue;
            }
            if let Severity::Warning { fatal, .. } | Severity::Alert { fatal, .. } =
                &mut report.severity
            {
                was_fatal |= std::mem::take(fatal);
            }
            self.say(host, Answer::Report(report));
        }
        if was_fatal {
            self.remark(
                host,
                doc!("dune and {} count such warnings as errors.", Doc::code("mutop -build")),
            );
        }
    }

    fn load_project(&mut self, root: Root, loading: Loading, host: &mut dyn Host) -> Step {
        self.files.search_path.push(root.folder.join(&root.here));
        self.guarded(host, |this, host| {
            let project = this.projects.workspace.read(root, Reuse::IfSound);
            let mut errors = project.errors();
            let libraries = this.load_libraries(&project, loading, None, &mut errors, host)?;
            // They fail nothing that doesn't name the library at fault.
            if loading == Loading::WhenNamed {
                errors = errors.into_iter().map(|error| alert("project", error)).collect();
            }
            this.say_all(|_| errors, host);
            this.remark(host, doc!("Opened {}", this.summary(&libraries)));
            Ok(())
        })
    }

    /// Gives the name and health of each library, and adds to `errors` why any can't be declared.
    fn load_libraries(
        &mut self,
        project: &Project,
        loading: Loading,
        used: Option<&Path>,
        errors: &mut Vec<Report>,
        host: &mut dyn Host,
    ) -> Step<Vec<(String, Health)>> {
        let mut libraries = Vec::new();
        for (component, name) in project.libraries_at_prompt() {
            let uses = self.projects.workspace.component(component);
            errors.extend(self.projects.workspace.take_errors());
            let health = match &uses {
                Some(uses) => self.bring(uses, loading, used, host)?,
                None => Health::Broken,
            };
            libraries.extend(name.map(|name| (name.to_owned(), health)));
        }
        Ok(libraries)
    }

    /// Brings a library into scope, with all that it uses.
    fn bring(
        &mut self,
        uses: &Uses,
        loading: Loading,
        used: Option<&Path>,
        host: &mut dyn Host,
    ) -> Step<Health> {
        uses.packages.iter().for_each(|package| self.definitions.library.require(package));
        let mut health = Health::Sound;
        for library in &uses.collections {
            if loading == Loading::AtOnce
                && library.collection.role == Role::Library
                && health != Health::Broken
            {
                health = health.max(self.start_library(library, used, host)?);
            }
            self.projects.bind(&mut self.definitions, &library.exports);
        }
        Ok(health)
    }

    fn start_library(
        &mut self,
        library: &Declared,
        used: Option<&Path>,
        host: &mut dyn Host,
    ) -> Step<Health> {
        let health = self.definitions.library.check_all(&self.definitions.types, library);
        self.say_unit_reports(used, host);
        if health == Health::Broken {
            return Ok(health);
        }
        self.definitions.accept_phrase();
        let members: Vec<_> = library.members.iter().map(|&(_, path)| path).collect();
        match self
            .definitions
            .run_units(&mut self.runner, &members)
            .map_err(|stop| self.stopped(stop, host))
        {
            Ok(()) => Ok(health),
            Err(exit @ Halt::Exit(_)) if !self.settings.interactive => Err(exit),
            // Ctrl-C, an exception or an `exit` in one library leaves the prompt and the others.
            Err(_) => Ok(Health::Broken),
        }
    }

    /// `the dune project calc, with the libraries core and syntax.`
    fn summary(&self, libraries: &[(String, Health)]) -> Doc {
        let Some(root) = self.projects.workspace.root() else { return Doc::new() };
        let name = root.folder.file_name().unwrap_or(root.folder.as_os_str()).display().to_string();
        let each = libraries.iter().map(|(name, health)| {
            doc!("{}{}", &name[..], (*health == Health::Broken).then_some(" (not loaded)"))
        });
        let each = Doc::join(each, doc!(",@ "));
        match libraries.len() {
            _ if root.is_plain => doc!("the folder {}:@ each source in it is a module.", name),
            0 => doc!("the dune project {},@ which has no library.", name),
            1 => doc!("the dune project {},@ with the library {}.", name, each),
            _ => doc!("the dune project {},@ with the libraries {}.", name, each),
        }
    }

    pub(super) fn say_all(
        &mut self,
        reports: impl FnOnce(&mut Self) -> Vec<Report>,
        host: &mut dyn Host,
    ) {
        reports(self).into_iter().for_each(|report| self.say(host, Answer::Report(report)));
    }
}

/// The package whose archive is `file`: `unix` for `unix.cma`.
pub fn archived_package(file: &str) -> Option<String> {
    let name = Path::new(file).file_name()?.to_str()?.strip_suffix(".cma")?;
    Some(name.to_owned())
}

fn package_names(names: &str) -> impl Iterator<Item = &str> {
    names.split([',', ' ', '\t']).filter(|name| !name.is_empty())
}
