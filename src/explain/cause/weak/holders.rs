//! What the names that share a weak variable are called now, if they are still in scope.

use super::{Lives, Variable};
use crate::explain::Context;
use crate::text::Symbol;
use crate::types::{Namespace, Path};
use crate::typing::Defined;

/// How deep in modules a name is looked for.
const DEPTH: usize = 4;

impl Lives {
    /// The definitions whose types have the variable: its own holders, and those of any variable
    /// that it has become a part of. The oldest is first.
    pub(super) fn holders(&self, number: usize) -> Vec<Defined> {
        let around = self.reach([number], |variable: &Variable| variable.inside.clone());
        let mut holders: Vec<Defined> =
            around.iter().flat_map(|it| &self.variables[it.0].holders).copied().collect();
        holders.sort_by_key(|holder| holder.span);
        holders.dedup_by_key(|holder| holder.span);
        holders
    }

    /// Nothing if no holder can be reached any more.
    pub(super) fn holder_names(&self, context: &Context<'_>, number: usize) -> Vec<String> {
        let (mut names, mut is_reachable) = (Vec::new(), false);
        for holder in self.holders(number) {
            let found = names_now(context, &holder);
            is_reachable |= !found.is_empty();
            names.extend(found.is_empty().then(|| format!("an earlier {}", holder.name)));
            names.extend(found);
        }
        names.dedup();
        if is_reachable { names } else { Vec::new() }
    }
}

/// One definition may have many names: `r` in a functor is `A.r` and `B.r` once that is applied.
fn names_now(context: &Context<'_>, holder: &Defined) -> Vec<String> {
    let Context { types, env, .. } = *context;
    let is_visible = env.value(types, holder.name).is_some_and(|it| it.1.span == holder.span);
    let mut names = Vec::from_iter(is_visible.then(|| holder.name.to_string()));
    let mut modules: Vec<(Symbol, Path)> = (env.names(Namespace::Module).into_iter())
        .filter_map(|name| Some((name, env.path(Namespace::Module, name)?)))
        .filter(|(_, path)| !path.mentions(&|ident| ident.is_library()))
        .collect();
    modules.sort_by_key(|(name, _)| name.as_str());
    for &(name, path) in &modules {
        add_members(context, holder, (name.to_string(), path), DEPTH, &mut names);
    }
    if names.is_empty() {
        // It is behind a signature, or in a functor that was never applied.
        let encloses = |it: &&(Symbol, Path)| {
            types.item(Namespace::Module, it.1).is_some_and(|item| item.span.contains(holder.span))
        };
        names
            .extend(modules.iter().find(encloses).map(|it| format!("{} in {}", holder.name, it.0)));
    }
    names
}

fn add_members(
    context: &Context<'_>,
    holder: &Defined,
    (name, path): (String, Path),
    depth: usize,
    names: &mut Vec<String>,
) {
    let types = context.types;
    let is_own = depth > 0 && !types.normalize_module(path).is_library_module();
    let Some(module) = is_own.then(|| types.components(path)).flatten() else { return };
    if module.value(types, holder.name).is_some_and(|value| value.span == holder.span) {
        names.push(format!("{name}.{}", holder.name));
    }
    for inner in module.names(Namespace::Module) {
        add_members(
            context,
            holder,
            (format!("{name}.{inner}"), path.dot(inner)),
            depth - 1,
            names,
        );
    }
}
