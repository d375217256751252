//! What completion asks about the environment. These run at each keystroke: they print nothing,
//! and change nothing that a phrase could see.

use super::store::unwritten;
use super::{Toplevel, directives};
use crate::calculi::System;
use crate::control::interrupt;
use crate::library::Loader;
use crate::syntax::lexer::KEYWORDS;
use crate::text::{Doc, Span, Symbol, doc};
use crate::types::print::Printer;
use crate::types::{self, Item, ItemKind, Label};
use crate::typing::modules::print;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Namespace {
    Value,
    Constructor,
    Field,
    Module,
    Type,
    ModuleType,
    /// Without its `#`.
    Directive,
    /// Of OCaml, or of the calculus in use.
    Keyword,
}

pub struct Description {
    /// As `#show` would begin: `val length : 'a list -> int`.
    pub signature: Doc,
    /// The first sentence of its doc comment.
    pub summary: Option<String>,
}

impl Toplevel {
    /// The calculus in use, if it isn't OCaml.
    pub fn calculus(&self) -> Option<System> {
        self.calculus
    }

    /// The names that start with `prefix` in the module at `path`, or in scope if `path` is
    /// empty. They come in any order, and may repeat.
    pub fn names(&mut self, namespace: Namespace, path: &[&str], prefix: &str) -> Vec<Symbol> {
        let calculus = self.calculus.filter(|_| namespace != Namespace::Directive);
        let mut names = match (namespace.in_types(), namespace) {
            _ if let Some(system) = calculus => self.calculus_names(system, namespace),
            (Some(namespace), _) => {
                self.quietly(|this| this.bound_names(namespace, path)).unwrap_or_default()
            }
            (None, Namespace::Directive) => directives::names().map(Symbol::new).collect(),
            (None, _) => KEYWORDS.iter().copied().map(Symbol::new).collect(),
        };
        names.retain(|name| name.starts_with(prefix));
        names
    }

    /// The labels of a function's parameters, as `~name` or `?name`.
    pub fn labels(&mut self, path: &[&str], function: &str) -> Vec<String> {
        let labels = self.quietly(|this| {
            let (_, value) =
                this.store.resolver().lookup_value(&this.env, &unwritten(path, function)).ok()?;
            let labels = this.store.arrows(value.ty).filter_map(|arrow| match arrow.label {
                Label::None => None,
                Label::Named(name) => Some(format!("~{name}")),
                Label::Optional(name) => Some(format!("?{name}")),
            });
            Some(labels.collect())
        });
        labels.unwrap_or_default()
    }

    pub fn describe(
        &mut self,
        namespace: Namespace,
        path: &[&str],
        name: &str,
    ) -> Option<Description> {
        match namespace.in_types() {
            None if namespace == Namespace::Directive => directives::describe(name),
            _ if let Some(system) = self.calculus => self.describe_in_calculus(system, name),
            None => None,
            // To look inside a library module would load it.
            Some(types::Namespace::Module) => Some(self.describe_module(path, name)),
            Some(namespace) => self.quietly(|this| {
                let item = this.find_item(namespace, &unwritten(path, name)).ok()?;
                Some(this.describe_item(&item))
            }),
        }
    }

    fn describe_module(&self, path: &[&str], name: &str) -> Description {
        let is_shadowed = self.env.path(types::Namespace::Module, name.into()).is_some();
        let summary = Loader::summary(name).filter(|_| path.is_empty() && !is_shadowed);
        Description { summary: summary.map(str::to_owned), ..heading_only("module", name) }
    }

    pub(super) fn describe_item(&self, item: &Item) -> Description {
        let name = item.ident.name;
        let whole = || print::item(&mut Printer::new(&self.store.types, &self.env), item);
        match &item.kind {
            ItemKind::Value(value) => {
                Description { signature: whole(), summary: self.summary(value.doc) }
            }
            ItemKind::Module(_) => self.describe_module(&[], &name),
            ItemKind::ModuleType(_) => heading_only("module type", &name),
            ItemKind::Type(..) | ItemKind::Extension(..) => {
                Description { signature: whole(), summary: None }
            }
        }
    }

    fn bound_names(&self, namespace: types::Namespace, path: &[&str]) -> Option<Vec<Symbol>> {
        let mut names = match path.split_last() {
            None => self.env.names(namespace),
            Some((last, modules)) => {
                let module =
                    self.store.resolver().lookup_structure(&self.env, &unwritten(modules, last));
                module.ok()?.names(namespace).collect()
            }
        };
        if namespace == types::Namespace::Module && matches!(path, [] | ["Stdlib"]) {
            names.extend(Loader::modules());
        }
        Some(names)
    }

    fn summary(&self, comment: Span) -> Option<String> {
        let comment = self.store.sources.text(comment);
        let words: Vec<&str> =
            comment.strip_prefix("(**")?.strip_suffix("*)")?.split_whitespace().collect();
        let text = words.join(" ");
        // Inside `[…]`, which is code, a dot ends no sentence.
        let mut depth = 0;
        let end = text.char_indices().find(|&(index, character)| {
            depth += i32::from(character == '[') - i32::from(character == ']');
            depth == 0 && text[index..].starts_with(". ")
        });
        Some(end.map_or(&text[..], |(index, _)| &text[..=index]).to_owned())
    }

    /// Ctrl-C may cut a query short, which then finds nothing.
    fn quietly<T>(&self, query: impl FnOnce(&Toplevel) -> Option<T>) -> Option<T> {
        let snapshot = self.store.types.snapshot();
        let found = interrupt::catch(&self.stop.clone(), || query(self));
        self.store.types.rollback(snapshot);
        self.store.types.take_was_cut();
        found.ok().flatten()
    }
}

impl Namespace {
    fn in_types(self) -> Option<types::Namespace> {
        match self {
            Namespace::Value => Some(types::Namespace::Value),
            Namespace::Constructor => Some(types::Namespace::Constructor),
            Namespace::Field => Some(types::Namespace::Field),
            Namespace::Module => Some(types::Namespace::Module),
            Namespace::Type => Some(types::Namespace::Type),
            Namespace::ModuleType => Some(types::Namespace::ModuleType),
            Namespace::Directive | Namespace::Keyword => None,
        }
    }
}

fn heading_only(keyword: &str, name: &str) -> Description {
    Description { signature: doc!("{} {}", keyword, name), summary: None }
}
