//! The names in a scope, and a line about each, for completion and `#doc`.

use super::{Definitions, unwritten};
use crate::library::Loader;
use crate::text::{Doc, Symbol, doc};
use crate::types::{Item, ItemKind, Label, Method, Namespace};
use crate::typing::modules::print;

pub struct Description {
    /// As `#show` would begin: `val length : 'a list -> int`.
    pub signature: Doc,
    /// The first sentence of its doc comment.
    pub summary: Option<String>,
}

impl Definitions {
    pub fn describe_module(&self, path: &[&str], name: &str) -> Description {
        let module = match path.split_last() {
            None => self.env.path(Namespace::Module, name.into()),
            Some((last, outer)) => {
                let outer = self.resolver().lookup_module(&self.env, &unwritten(outer, last));
                outer.ok().map(|outer| outer.dot(name.into()))
            }
        };
        let summary = match module {
            Some(module) => self.library.opening_comment(module).and_then(|it| first_sentence(&it)),
            None => Loader::summary(name).filter(|_| path.is_empty()).map(str::to_owned),
        };
        Description { summary, ..heading_only("module", name) }
    }

    pub fn describe_item(&self, item: &Item) -> Description {
        let name = item.ident.name;
        let whole = || print::item(&mut self.printer(), item);
        match &item.kind {
            ItemKind::Value(value) => Description {
                signature: whole(),
                summary: first_sentence(&self.sources.text(value.doc)),
            },
            ItemKind::Module(..) => self.describe_module(&[], &name),
            ItemKind::ModuleType(_) => heading_only("module type", &name),
            ItemKind::Type(..) | ItemKind::Extension(..) => {
                Description { signature: whole(), summary: None }
            }
        }
    }

    pub fn bound_names(&self, namespace: Namespace, path: &[&str]) -> Option<Vec<Symbol>> {
        let mut names = match path.split_last() {
            None => self.env.names(namespace),
            Some((last, modules)) => {
                let module = self.resolver().lookup_structure(&self.env, &unwritten(modules, last));
                module.ok()?.names(namespace).collect()
            }
        };
        if namespace == Namespace::Module && matches!(path, [] | ["Stdlib"]) {
            names.extend(self.library.modules());
        }
        Some(names)
    }

    /// The public methods of a value or a class, after these `calls` on it.
    pub fn methods(&self, receiver: &Item, calls: &[&str]) -> Option<Vec<(Symbol, Description)>> {
        let types = &self.types;
        let object = |ty| types.object(types.without_empty_quantifier(ty));
        let first = match &receiver.kind {
            ItemKind::Value(value) => value.ty,
            _ => receiver.class()?.constructor?,
        };
        let last =
            calls.iter().try_fold(first, |ty, &call| Some(object(ty)?.method(call.into())?.ty))?;
        let describe = |method: &Method| {
            let signature =
                doc!("@[<2>method {} :@ {}@]", method.name, self.printer().scheme(method.ty));
            (method.name, Description { signature, summary: None })
        };
        Some(object(last)?.public_methods().map(describe).collect())
    }

    /// The labels of a function's parameters, as `~name` or `?name`.
    pub fn labels(&self, path: &[&str], function: &str) -> Option<Vec<String>> {
        let (_, value) =
            self.resolver().lookup_value(&self.env, &unwritten(path, function)).ok()?;
        let labels = self.arrows(value.ty).filter_map(|arrow| match arrow.label {
            Label::None => None,
            Label::Named(name) => Some(format!("~{name}")),
            Label::Optional(name) => Some(format!("?{name}")),
        });
        Some(labels.collect())
    }
}

/// That of a doc comment, on one line.
fn first_sentence(comment: &str) -> Option<String> {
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

fn heading_only(keyword: &str, name: &str) -> Description {
    Description { signature: doc!("{} {}", keyword, name), summary: None }
}
