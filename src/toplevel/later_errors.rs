//! The errors of a file after its first, for a grader.
//!
//! Checking goes on after an item that fails, without that item. A later item that so much as
//! spells one of the missing names could fail for want of it, so it is left out in its turn.

use rustc_hash::FxHashSet;

use super::phrase::{Halt, Step};
use super::{Host, Toplevel};
use crate::control::descend;
use crate::syntax::ast::{
    Pattern, PatternKind, StructureItem, StructureItemKind, TypeDeclaration, TypeDeclarationKind,
};
use crate::syntax::lexer::Lexer;
use crate::text::Symbol;

impl Toplevel {
    /// Reports each independent error of `items` but the first, which was reported already.
    pub(super) fn report_later_errors(
        &mut self,
        items: &[StructureItem],
        host: &mut dyn Host,
    ) -> Step {
        let (mut env, mut warnings) = (self.definitions.env.clone(), self.definitions.warnings);
        let mut missing: Option<FxHashSet<&str>> = None;
        for item in items {
            let text = self.definitions.sources.text(item.span);
            let is_dependent = missing.as_ref().is_some_and(|missing| {
                Lexer::new(text.as_bytes()).any(|token| {
                    let word = text.get(token.range).unwrap_or_default();
                    missing.contains(word.trim_matches(['~', '?', ':'])) || missing.contains(word)
                })
            });
            let outcome = self.guarded(host, |this, host| {
                if is_dependent {
                    return Err(Halt::Rejected);
                }
                let (mut checker, mut extended) = (this.definitions.checker(), env.clone());
                checker.settings = warnings;
                let checked = checker.structure(&mut extended, std::slice::from_ref(item));
                let settings = checker.settings;
                drop(checker);
                match checked {
                    Ok(_) => Ok((extended, settings)),
                    Err(_) if missing.is_none() => Err(Halt::Rejected),
                    Err(error) => Err(this.reject(host, this.definitions.report(&error))),
                }
            });
            match (outcome, names_defined(item)) {
                (Ok(next), _) => (env, warnings) = next,
                (Err(Halt::Rejected), Some(names)) => {
                    missing.get_or_insert_default().extend(names.into_iter().map(Symbol::as_str));
                }
                (Err(halt), _) => return Err(halt),
            }
        }
        Ok(())
    }
}

/// `None` if the item's text does not tell, as with `open` and `include`.
fn names_defined(item: &StructureItem) -> Option<Vec<Symbol>> {
    Some(match &item.kind {
        StructureItemKind::Eval(..) | StructureItemKind::Attribute(_) => Vec::new(),
        StructureItemKind::Let { bindings, .. } => {
            bindings.iter().flat_map(|binding| variables(&binding.pattern)).collect()
        }
        StructureItemKind::External(value) => vec![value.name.value],
        StructureItemKind::Type { declarations, .. } => {
            declarations.iter().flat_map(type_and_members).collect()
        }
        StructureItemKind::TypeExtension(extension) => {
            extension.constructors.iter().map(|constructor| constructor.name.value).collect()
        }
        StructureItemKind::Exception(exception) => vec![exception.name.value],
        StructureItemKind::Module { name, .. } => Vec::from_iter(name.value),
        StructureItemKind::Class(classes) => classes.iter().map(|it| it.name.value).collect(),
        StructureItemKind::ModuleType(declaration) => vec![declaration.name.value],
        _ => return None,
    })
}

fn variables(pattern: &Pattern) -> Vec<Symbol> {
    let mut names: Vec<Symbol> =
        descend(|| pattern.children().into_iter().flat_map(variables).collect());
    if let PatternKind::Variable(name) | PatternKind::Alias(_, name) = &pattern.kind {
        names.push(name.value);
    }
    names
}

fn type_and_members(declaration: &TypeDeclaration) -> Vec<Symbol> {
    let mut names = vec![declaration.name.value];
    match &declaration.kind {
        TypeDeclarationKind::Record(fields) => names.extend(fields.iter().map(|it| it.name.value)),
        TypeDeclarationKind::Variant(all) => names.extend(all.iter().map(|it| it.name.value)),
        TypeDeclarationKind::Abstract | TypeDeclarationKind::Extensible => {}
    }
    names
}
