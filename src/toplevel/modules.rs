//! Files as modules: `#mod_use`, and the `foo.ml` that naming `Foo` loads.
//!
//! The checker knows nothing of files. When it finds `Foo` unbound and `foo.ml` exists, the phrase
//! is rolled back, the file is run as `module Foo = struct … end`, and the phrase is tried again.

use std::path::Path;

use super::files::File;
use super::phrase::{Halt, Step};
use super::{Audience, Host, Toplevel};
use crate::control::descend;
use crate::generate;
use crate::library;
use crate::syntax::ast::*;
use crate::syntax::parse;
use crate::text::{Span, Spanned, Symbol, doc};
use crate::typing::Error;

#[derive(Default)]
pub struct FileModules {
    /// The file that the phrase just rejected was missing.
    wanted: Option<File>,
    /// Those whose loading has started and not ended.
    loading: Vec<Symbol>,
    /// Each file with its interface as they were loaded. A file comes after those that it needs.
    loaded: Vec<(File, Option<File>)>,
}

impl FileModules {
    pub fn has_loaded(&self) -> bool {
        !self.loaded.is_empty()
    }
}

impl Toplevel {
    /// Runs `attempt` under a guard, and again each time that it lacks a module that a file has.
    pub(super) fn with_files_as_modules<T>(
        &mut self,
        host: &mut dyn Host,
        attempt: impl Fn(&mut Toplevel, &mut dyn Host) -> Step<T>,
    ) -> Step<T> {
        loop {
            let step = self.guarded(host, &attempt);
            match self.files.modules.wanted.take() {
                Some(file) => descend(|| self.load_file_module(file, host))?,
                None => return step,
            }
        }
    }

    /// Whether `error` is the lack of a module that a file can supply.
    pub(super) fn wants_file_as_module(&mut self, error: &Error) -> bool {
        let Some(name) = error.unbound_module() else { return false };
        if self.settings.audience != Audience::Person || self.files.modules.loading.contains(&name)
        {
            return false;
        }
        let mut letters = name.chars();
        let uncapitalized: String =
            letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect();
        let files = generate::EXTENSIONS
            .into_iter()
            .chain(["ml"])
            .flat_map(|it| [format!("{uncapitalized}.{it}"), format!("{name}.{it}")]);
        let files: Vec<String> = files.collect();
        let beside = files.iter().find_map(|file| self.files.sibling(file));
        let found =
            beside.or_else(|| files.iter().find_map(|file| self.files.find(file).ok().flatten()));
        self.files.modules.wanted = found;
        self.files.modules.wanted.is_some()
    }

    /// Loads again the first file module that was edited, and those loaded after it.
    pub(super) fn refresh_file_modules(&mut self, host: &mut dyn Host) -> Step {
        let is_edited =
            |file: &File| self.files.read(&file.path).is_ok_and(|text| text != file.text);
        let loaded = &self.files.modules.loaded;
        let edited = loaded
            .iter()
            .position(|(file, interface)| is_edited(file) || interface.iter().any(is_edited));
        let stale: Vec<_> = loaded[edited.unwrap_or(loaded.len())..]
            .iter()
            .map(|(file, _)| file.path.clone())
            .collect();
        stale.into_iter().try_for_each(|path| match self.files.read(&path) {
            Ok(text) => self.load_file_module(File { path, text }, host),
            Err(_) => Ok(()),
        })
    }

    /// Runs `module File : sig interface end = struct file end`. Directives are left out.
    pub(super) fn run_file_as_module(
        &mut self,
        file: &File,
        interface: Option<&File>,
        host: &mut dyn Host,
    ) -> Step {
        let mut items = Vec::new();
        for phrase in self.parse_script(&file.path, &file.text, host)? {
            if let Phrase::Items(more) = phrase {
                items.extend(more);
            }
        }
        let ends = items.first().zip(items.last());
        let span = ends.map_or(Span::NONE, |(first, last)| first.span.to(last.span));
        let mut module = ModuleExpr::new(ModuleExprKind::Structure(items), span);
        if let Some(interface) = interface {
            let (source, whole) = self.add_file(&interface.path, &interface.text, host)?;
            let kind =
                ModuleTypeKind::Signature(self.parse(host, || parse::interface(&source, whole))?);
            let module_type = Box::new(ModuleType::new(kind, whole));
            module =
                ModuleExpr::new(ModuleExprKind::Constraint(Box::new(module), module_type), span);
        }
        let name = Spanned::new(Some(module_name(&file.path)), span);
        let kind = StructureItemKind::Module { name, module, attributes: Vec::new() };
        self.run_definitions(&[StructureItem { kind, span }], host)
    }

    fn load_file_module(&mut self, file: File, host: &mut dyn Host) -> Step {
        let (name, path) = (module_name(&file.path), file.path.with_extension("mli"));
        let interface = self.files.read(&path).ok().map(|text| File { path, text });
        self.files.modules.loading.push(name);
        let echoes = std::mem::replace(&mut self.echoes, false);
        let step = self.run_file_as_module(&file, interface.as_ref(), host);
        self.echoes = echoes;
        self.files.modules.loading.pop();

        let shown = |file: &File| file.path.display().to_string();
        let checked =
            interface.as_ref().map(|interface| doc!(",@ checked against {}", shown(interface)));
        match step {
            Ok(()) => {
                self.remark(host, doc!("Loaded {} as module {}{}.", shown(&file), name, checked))
            }
            Err(Halt::Interrupted | Halt::Exit(_)) => {}
            Err(_) => {
                self.remark(host, doc!("{} could not be loaded as module {}.", shown(&file), name))
            }
        }
        step?;
        self.files.modules.loaded.retain(|(earlier, _)| earlier.path != file.path);
        self.files.modules.loaded.push((file, interface));
        Ok(())
    }
}

fn module_name(path: &Path) -> Symbol {
    library::module_name(&path.file_prefix().unwrap_or_default().to_string_lossy())
}
