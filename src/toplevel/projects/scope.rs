//! The names in scope that lead into a project, and how they follow it when it is reloaded.
//!
//! A reloaded module is a new module. What was defined in terms of the old one stays as it was, as
//! after any redefinition. But a name that only stands for the module, or that opening it brought
//! in, comes to mean the new one, unless it has been given another meaning since.

use super::Projects;
use crate::library::{Binding, Health};
use crate::syntax::ast::{self, ModuleExprKind, StructureItemKind};
use crate::text::Symbol;
use crate::toplevel::definitions::Definitions;
use crate::types::{Heading, Namespace, Path};
use crate::typing::tree::Reference;

/// In the order in which they were made.
#[derive(Default)]
pub struct Links(Vec<Link>);

#[derive(Clone, Copy, PartialEq)]
enum Link {
    Name(Symbol, Path),
    Open(Path),
}

impl Links {
    fn add(&mut self, link: Link) {
        self.0.retain(|other| *other != link);
        self.0.push(link);
    }
}

impl Projects {
    /// Brings modules into scope, under the user's own of the same names.
    pub(super) fn bind(&mut self, definitions: &mut Definitions, modules: &[Binding]) {
        for &(name, path) in modules {
            self.links.add(Link::Name(name, path));
            definitions.rebind(name, path);
        }
    }

    /// Takes note of each `open` and each alias among the items of a phrase that has run.
    pub fn note_links(&mut self, definitions: &Definitions, items: &[ast::StructureItem]) {
        for item in items.iter().filter(|_| self.workspace.root().is_some()) {
            let (alias, module) = match &item.kind {
                StructureItemKind::Open(open) => (None, &open.module),
                StructureItemKind::Module { name, module, .. } if name.value.is_some() => {
                    (name.value, module)
                }
                _ => continue,
            };
            if let ModuleExprKind::Name(written) = &module.kind
                && let Ok(path) = definitions.resolver().lookup_module(&definitions.env, written)
                && let Some(path) = definitions.in_unit(path)
            {
                self.links.add(alias.map_or(Link::Open(path), |name| Link::Name(name, path)));
            }
        }
    }

    /// Makes each link again, to the module that has taken the place of its own.
    pub(super) fn renew_links(&mut self, definitions: &mut Definitions) {
        for link in std::mem::take(&mut self.links.0) {
            let (Link::Name(_, old) | Link::Open(old)) = link;
            let new = self.workspace.successor(old);
            let is_usable = match link {
                // It may be a module of a plain folder, which is checked only if it is named.
                Link::Name(..) if definitions.library.is_unit(new) => {
                    !definitions.library.has_failed(new)
                }
                _ => {
                    definitions.library.check_unit(&definitions.types, new) != Health::Broken
                        && definitions.types.module_type(new).is_some()
                }
            };
            let path = if is_usable { new } else { old };
            match link {
                Link::Name(name, _) => self.bind(definitions, &[(name, path)]),
                Link::Open(_) => {
                    self.links.add(Link::Open(path));
                    definitions.reopen(path);
                }
            }
        }
    }
}

impl Definitions {
    /// What `module` is an alias of, if that is in a file's module.
    fn in_unit(&self, module: Path) -> Option<Path> {
        let is_in_unit = |&path: &Path| self.library.is_in_unit(path);
        Some(module)
            .filter(is_in_unit)
            .or_else(|| Some(self.types.normalize_module(module)).filter(is_in_unit))
    }

    /// A module with errors takes no name from an earlier one.
    fn rebind(&mut self, name: Symbol, path: Path) {
        let may_hide = |current| {
            self.in_unit(current).is_some()
                && (!self.library.has_failed(path) || self.library.has_failed(current))
        };
        if self.env.path(Namespace::Module, name).is_none_or(may_hide) {
            self.env.bind(Namespace::Module, name, path);
        }
    }

    fn reopen(&mut self, module: Path) {
        let Some(components) = self.types.components(module) else { return };
        for heading in components.headings.iter() {
            let is_initial =
                |path: Path| path.root().is_some_and(|it| it.is_library() && it.name == "Stdlib");
            let is_own = match self.meaning(heading) {
                Some(path) => !self.library.is_in_unit(path) && !is_initial(path),
                None => false,
            };
            if !is_own {
                self.env.open_one(module, heading);
            }
        }
    }

    /// The path that a heading's name has in scope now.
    fn meaning(&self, heading: &Heading) -> Option<Path> {
        if heading.namespace != Namespace::Value {
            return self.env.path(heading.namespace, heading.name);
        }
        Some(match self.env.value(&self.types, heading.name)?.0 {
            Reference::Bound(ident) => ident.into(),
            Reference::Member(module, name) => module.dot(name),
        })
    }
}
