//! From a stanza to the modules that it has, and the way to compile them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::dune::{Sexp, Variables, Word, interpret_flags, ordered_set};
use super::error::{Problem, Result};
use super::tree::{Maker, Tree, name_of};
use super::{Component, Kind, Project, Subfolders};
use crate::library::{
    Collection, Contents, Module, ModuleCode, ModuleInterface, Naming, Obstacle, Package, Role,
    module_name,
};
use crate::text::{Span, Spanned};
use crate::typing::WarningSettings;

pub const SOURCE_EXTENSIONS: [&str; 4] = ["ml", "mli", "mll", "mly"];

/// The files of each module, by its name. In a nested folder that is `Folder.Module`.
pub type Inventory = BTreeMap<String, Files>;

#[derive(Clone, Default)]
pub struct Files {
    pub interface: Option<PathBuf>,
    pub code: Option<PathBuf>,
}

impl Project {
    /// Its flags have no packages yet.
    pub(super) fn collection(&self, component: &Component) -> Result<Collection> {
        let Component { kind, fields, context, folder, .. } = component;
        check_features(component)?;
        let inventory = self.own_modules(component)?;
        self.check_unshared(component, &inventory)?;
        let (role, naming, mains) = match kind {
            Kind::Library { name, .. } if fields.switch("wrapped")? != Some(false) => {
                (Role::Library, Naming::Wrapped(module_name(&name.value)), &[][..])
            }
            Kind::Library { .. } => (Role::Library, Naming::Bare, &[][..]),
            Kind::Programs { names, .. } if context.wraps_executables => {
                (Role::Programs, Naming::Prefixed("Dune__exe__"), &names[..])
            }
            Kind::Programs { names, .. } => (Role::Programs, Naming::Bare, &names[..]),
            Kind::PlainFolder => (Role::Programs, Naming::Bare, &[][..]),
        };
        let mains: Vec<Word> = mains.iter().map(capitalized).collect();
        if let Some(main) = mains.iter().find(|main| !inventory.contains_key(&main.value)) {
            return Err(Problem::NoSuchModule(main.value.clone()).at(main.span));
        }
        let without_code = self.module_set(component, "modules_without_implementation", &[])?;
        let mut modules = Vec::new();
        for (name, files) in &inventory {
            let is_named = |words: &[Word]| words.iter().any(|word| word.value == *name);
            let implied = match context.gives_empty_interfaces && is_named(&mains) {
                true => ModuleInterface::Empty,
                false => ModuleInterface::Inferred,
            };
            if files.code.is_none()
                && !is_named(&without_code)
                && !matches!(kind, Kind::PlainFolder)
            {
                return Err(Problem::NoImplementation(name.clone()).at(component.span));
            }
            insert(&mut modules, name, files.contents(&self.tree, implied, component.span));
        }
        let mut flags = interpret_flags(&context.flags_of(&self.tree, folder, fields)?)?;
        if context.is_vendored {
            flags.warnings = WarningSettings::NONE;
        }
        Ok(Collection { role, naming, modules, flags })
    }

    /// The files that a component's modules are read from.
    pub(super) fn files_of(&self, component: &Component) -> Vec<PathBuf> {
        let inventory = self.own_modules(component).unwrap_or_default();
        let files =
            inventory.into_values().flat_map(|files| [files.interface, files.code]).flatten();
        let written = |file: PathBuf| match self.tree.maker(&file) {
            Some((Maker::Lexer(lexer), _)) => vec![lexer.clone()],
            Some((Maker::Parser(grammars, _), _)) => grammars.clone(),
            _ => vec![file],
        };
        files.flat_map(written).collect()
    }

    fn own_modules(&self, component: &Component) -> Result<Inventory> {
        let mut inventory = self.inventory(&component.folder, component.span)?;
        // A program's file may have any name, since no code needs to name it.
        let can_be_named = |name: &&String| {
            !matches!(component.kind, Kind::Library { .. }) || name.split('.').all(is_valid_name)
        };
        let standard = inventory
            .keys()
            .filter(can_be_named)
            .map(|name| Spanned::new(name.clone(), Span::NONE));
        let chosen = self.module_set(component, "modules", &standard.collect::<Vec<_>>())?;
        let is_in = |name: &str, word: &Word| {
            name.strip_prefix(&word.value)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        if let Some(word) =
            chosen.iter().find(|word| !inventory.keys().any(|name| is_in(name, word)))
        {
            return Err(Problem::NoSuchModule(word.value.clone()).at(word.span));
        }
        inventory.retain(|name, _| chosen.iter().any(|word| is_in(name, word)));
        Ok(inventory)
    }

    /// The modules that a field lists. If it is absent, that is `standard`.
    fn module_set(
        &self,
        component: &Component,
        field: &str,
        standard: &[Word],
    ) -> Result<Vec<Word>> {
        let Some(items) = component.fields.get(field) else { return Ok(standard.to_vec()) };
        let variables = Variables::new(&self.tree, &component.context, &component.folder);
        ordered_set(items, standard, &|item| {
            Ok(variables
                .ordered_set(std::slice::from_ref(item), &[])?
                .iter()
                .map(capitalized)
                .collect())
        })
    }

    /// All the modules that the stanzas of `folder` can choose from.
    fn inventory(&self, folder: &Path, span: Span) -> Result<Inventory> {
        let mut inventory = Inventory::new();
        let Some(layout) = self.layouts.get(folder) else {
            return add_folder(&self.tree, folder, "", span, &mut inventory).map(|()| inventory);
        };
        for inner in &layout.folders {
            let below =
                inner.strip_prefix(folder).ok().filter(|_| layout.subfolders == Subfolders::Nested);
            let parts = below
                .into_iter()
                .flatten()
                .map(|part| format!("{}.", module_name(&part.to_string_lossy())));
            add_folder(&self.tree, inner, &parts.collect::<String>(), span, &mut inventory)?;
        }
        Ok(inventory)
    }

    fn check_unshared(&self, component: &Component, own: &Inventory) -> Result<()> {
        let neighbours = self
            .components
            .iter()
            .filter(|it| it.folder == component.folder && it.span != component.span);
        for other in neighbours {
            let theirs = self.own_modules(other).unwrap_or_default();
            if let Some(name) = own.keys().find(|name| theirs.contains_key(*name)) {
                return Err(Problem::SharedModule(name.clone(), other.span).at(component.span));
            }
        }
        Ok(())
    }
}

impl Files {
    /// `implied` is the interface if none is written. `span` is what needs the module.
    pub fn contents(&self, tree: &Tree, implied: ModuleInterface, span: Span) -> Contents {
        let read = || -> Result<Contents> {
            let code =
                match self.code.as_deref().map(|file| (file, tree.maker(tree.original(file)))) {
                    None => ModuleCode::Absent,
                    Some((_, Some((Maker::Lexer(file), span)))) => {
                        ModuleCode::Lexer(tree.source_file(file, *span)?)
                    }
                    Some((_, Some((Maker::Parser(files, generator), span)))) => {
                        let files = files.iter().map(|file| tree.source_file(file, *span));
                        // An `.mli` beside a grammar is left over from a run of its generator.
                        let code = ModuleCode::Parser(files.collect::<Result<_>>()?, *generator);
                        return Ok(Contents::Files(ModuleInterface::Inferred, code));
                    }
                    Some((file, _)) => ModuleCode::Written(tree.source_file(file, span)?),
                };
            let written =
                self.interface.as_ref().map(|file| tree.source_file(file, span)).transpose()?;
            Ok(Contents::Files(written.map_or(implied, ModuleInterface::Written), code))
        };
        read().unwrap_or_else(|error| Contents::Unavailable(Obstacle(error.report())))
    }
}

/// Adds the modules of one folder, with `prefix` before their names.
pub fn add_folder(
    tree: &Tree,
    folder: &Path,
    prefix: &str,
    span: Span,
    inventory: &mut Inventory,
) -> Result<()> {
    for file in tree.files_in(folder) {
        let Some((stem, extension @ ("ml" | "mli"))) = name_of(&file).split_once('.') else {
            continue;
        };
        if stem.is_empty() {
            continue;
        }
        let module = format!("{prefix}{}", module_name(stem));
        let files = inventory.entry(module.clone()).or_default();
        let place = if extension == "ml" { &mut files.code } else { &mut files.interface };
        if let Some(first) = place.replace(file.clone()) {
            return Err(Problem::TwoFiles { module, first, second: file }.at(span));
        }
    }
    Ok(())
}

pub fn is_valid_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.chars().all(|it| it.is_alphanumeric() || "_'".contains(it))
}

/// Puts a module under its dotted name. The names must come in order.
pub fn insert(modules: &mut Vec<Module>, name: &str, contents: Contents) {
    let Some((folder, rest)) = name.split_once('.') else {
        return modules.push(Module { name: name.into(), contents });
    };
    if !matches!(modules.last(), Some(Module { name, contents: Contents::Folder(_) }) if *name == folder)
    {
        modules.push(Module { name: folder.into(), contents: Contents::Folder(Vec::new()) });
    }
    if let Some(Module { contents: Contents::Folder(inner), .. }) = modules.last_mut() {
        insert(inner, rest, contents);
    }
}

fn capitalized(word: &Word) -> Word {
    let parts: Vec<&str> = word.value.split('.').map(|part| module_name(part).as_str()).collect();
    Spanned::new(parts.join("."), word.span)
}

/// Refuses what mutop would build wrongly by passing over it.
fn check_features(component: &Component) -> Result<()> {
    let fields = &component.fields;
    for (names, features) in [
        (
            &[
                "foreign_stubs",
                "foreign_archives",
                "c_names",
                "cxx_names",
                "extra_objects",
                "ctypes",
            ][..],
            "Parts in C",
        ),
        (&["virtual_modules", "implements"], "Virtual libraries"),
        (&["root_module"], "Root modules"),
    ] {
        if let Some(field) = names.iter().find_map(|name| fields.whole(name)) {
            return Err(Problem::Unsupported(features.into()).at(field.span));
        }
    }
    fields.single("preprocess")?.map_or(Ok(()), check_preprocessor)
}

fn check_preprocessor(specification: &Sexp) -> Result<()> {
    match (specification.text(), specification.form()) {
        (Some("no_preprocessing" | "future_syntax"), _) => Ok(()),
        (_, Some(("pps" | "staged_pps", words))) => {
            let names = words.iter().take_while(|word| word.text() != Some("--"));
            names.map(Sexp::word).try_for_each(|word| match word? {
                Spanned { value, .. }
                    if value.starts_with('-') || Package::is_built_in_preprocessor(&value) =>
                {
                    Ok(())
                }
                Spanned { value, span } => Err(Problem::Preprocessor(value).at(span)),
            })
        }
        (_, Some(("per_module", cases))) => {
            cases.iter().filter_map(Sexp::first).try_for_each(check_preprocessor)
        }
        _ => {
            Err(Problem::Unsupported("Preprocessors that are programs".into())
                .at(specification.span))
        }
    }
}
