//! The packages that opam or the system installed, loaded from the sources beside their archives.

mod meta;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::error::{Problem, Result};
use super::modules::{Inventory, add_folder, insert, is_valid_name};
use super::tree::Tree;
use crate::library::{Collection, Flags, ModuleInterface, Naming, Role, module_name};
use crate::syntax::source_file::LARGEST_SOURCE;
use crate::system::{System, path_from_bytes};
use crate::text::{SourceMap, Span};
use crate::typing::WarningSettings;

/// Where packages are installed.
pub struct Installation {
    system: Rc<dyn System>,
    folders: Vec<PathBuf>,
}

pub struct Installed {
    pub requires: Vec<String>,
    /// None if the package has no code of its own.
    folder: Option<PathBuf>,
    /// Its code is part of OCaml's own installation, as that of `threads` is.
    is_in_compiler: bool,
}

impl Installation {
    /// `OCAMLPATH`, and then the current switch of opam, as seen from the folder `here`.
    pub fn find(system: &Rc<dyn System>, here: &Path) -> Installation {
        let variable =
            |name: &str| system.variable(name.as_bytes()).filter(|value| !value.is_empty());
        let path = |name| variable(name).map(|value| path_from_bytes(&value).into_owned());
        let listed = variable("OCAMLPATH").unwrap_or_default();
        let listed = listed.split(|&byte| byte == b':').filter(|folder| !folder.is_empty());
        let mut folders: Vec<PathBuf> =
            listed.map(|folder| here.join(path_from_bytes(folder))).collect();
        let local =
            || here.ancestors().map(|it| it.join("_opam")).find(|it| system.metadata(it).is_ok());
        let global = || {
            let root = path("OPAMROOT").or_else(|| Some(path("HOME")?.join(".opam")))?;
            let switch = path("OPAMSWITCH").or_else(|| {
                let settings =
                    String::from_utf8(system.read_file(&root.join("config"), LARGEST_SOURCE).ok()?)
                        .ok()?;
                let switch = settings.lines().find_map(|line| line.strip_prefix("switch:"))?;
                Some(switch.trim().trim_matches('"').into())
            })?;
            Some(if switch.is_absolute() { switch.join("_opam") } else { root.join(switch) })
        };
        folders.extend(
            path("OPAM_SWITCH_PREFIX").or_else(local).or_else(global).map(|it| it.join("lib")),
        );
        Installation { system: Rc::clone(system), folders }
    }

    /// The package `name`, or `name.part`.
    pub fn package(&self, name: &str) -> Option<Installed> {
        let mut parts = name.split('.');
        let first = parts.next().filter(|first| !first.is_empty() && !first.contains('/'))?;
        let (mut folder, text) = self.folders.iter().find_map(|folder| {
            let folder = folder.join(first);
            self.system
                .read_file(&folder.join("META"), LARGEST_SOURCE)
                .ok()
                .map(|text| (folder, text))
        })?;
        let (mut meta, mut is_in_compiler) = (meta::parse(&String::from_utf8_lossy(&text)), false);
        loop {
            let directory = meta.directory.as_deref().unwrap_or_default();
            is_in_compiler |= directory.starts_with(['^', '+']);
            folder = folder.join(directory).components().collect();
            let Some(part) = parts.next() else { break };
            meta = meta.parts.into_iter().find(|(name, _)| name == part)?.1;
        }
        Some(Installed {
            requires: meta.requires,
            folder: meta.has_archive.then_some(folder),
            is_in_compiler,
        })
    }

    pub fn names(&self) -> Vec<String> {
        let in_folder = |folder: &PathBuf| {
            let mut names = self.system.read_folder(folder).unwrap_or_default();
            names.retain(|name| self.system.metadata(&folder.join(name).join("META")).is_ok());
            names
        };
        self.folders.iter().flat_map(in_folder).map(|name| name.display().to_string()).collect()
    }

    /// The modules of the package `name`, which is asked for at `span`. None if it has none.
    pub fn collection(
        &self,
        name: &str,
        package: &Installed,
        sources: &SourceMap,
        span: Span,
    ) -> Result<Option<Collection>> {
        if package.is_in_compiler {
            return Err(Problem::NeedsC(name.to_owned()).at(span));
        }
        let Some(folder) = &package.folder else { return Ok(None) };
        // The root is left empty, so that messages name these files in full.
        let tree = Tree::new(Rc::clone(&self.system), sources.clone(), PathBuf::new());
        let files = tree.listing(folder).files;
        // An OCaml library may be called `libsomething` too, and then has a `.cmxa` beside its `.a`.
        let is_in_c = |file: &String| {
            let stem = file.strip_suffix(".a").filter(|stem| stem.starts_with("lib"));
            stem.is_some_and(|stem| !files.contains(&format!("{stem}.cmxa")))
        };
        if files.iter().any(is_in_c) {
            return Err(Problem::NeedsC(name.to_owned()).at(span));
        }
        let mut inventory = Inventory::new();
        add_folder(&tree, folder, "", span, &mut inventory)?;
        let naming = wrapper(&files, &mut inventory)
            .map_or(Naming::Bare, |name| Naming::Wrapped(name.as_str().into()));
        inventory.retain(|name, _| is_valid_name(name));
        if inventory.values().all(|files| files.code.is_none()) {
            return Err(Problem::NoSources(name.to_owned(), folder.clone()).at(span));
        }
        let mut modules = Vec::new();
        for (name, files) in &inventory {
            insert(&mut modules, name, files.contents(&tree, ModuleInterface::Inferred, span));
        }
        let flags = Flags { warnings: WarningSettings::NONE, ..Flags::default() };
        Ok(Some(Collection { role: Role::Library, naming, modules, flags }))
    }
}

/// The module that dune wrapped the others in, which shows in compiled files such as `re__Core.cmi`.
/// The file of aliases that dune wrote for it is taken out of `inventory`.
fn wrapper(files: &[String], inventory: &mut Inventory) -> Option<String> {
    let compiled = files.iter().filter_map(|file| file.strip_suffix(".cmi"));
    let name = module_name(compiled.filter_map(|stem| stem.split_once("__")).next()?.0).to_string();
    let aliases = format!("{name}__");
    let has_main = files
        .iter()
        .any(|file| file.strip_suffix(".cmi").is_some_and(|stem| *module_name(stem) == *aliases));
    inventory.remove(if has_main { &aliases } else { &name });
    Some(name)
}
