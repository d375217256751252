//! What is declared and never used.
//!
//! Each use of a name is noted against its declaration, and so is each item that a signature asks
//! for. A declaration is watched if its warning is on, and judged when the phrase or file ends.

mod declarations;
mod exported;
mod opens;
mod variables;

pub(super) use declarations::Watched;
pub use declarations::{Unused, UnusedFault};
pub(super) use opens::Opened;
pub(super) use variables::Binder;

use rustc_hash::FxHashMap;

use super::alerts::InFull;
use super::{Checker, Env};
use crate::syntax::ast::LongName;
use crate::text::Spanned;
use crate::types::{Constructor, DeclarationId, Field, Ident, Namespace, Path, PathKind, Tag};

type Name = Spanned<LongName>;

/// A way to use a declaration. Only constructors and fields have several.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    /// What it is for: a constructor builds a value, a field is read, anything else is named.
    Proper,
    /// A constructor is in a pattern.
    Matched,
    /// A field is given its first value.
    Initialized,
    Mutated,
    /// A signature shows a constructor, but doesn't let others build with it.
    ShownPrivate,
}

#[derive(Default)]
pub(super) struct Usage {
    /// One bit for each [`Use`].
    uses: FxHashMap<DeclarationId, u8>,
    /// For each member of a recursive group, its uses of that group. They count only if it is used.
    recursive: FxHashMap<DeclarationId, Vec<DeclarationId>>,
    /// The members of the groups that are being checked, each with the number of its group.
    groups: FxHashMap<DeclarationId, usize>,
    /// For each such group, the member whose definition is being checked.
    defining: Vec<Option<DeclarationId>>,
    /// Whether anything that a signature could export is watched.
    watches_items: bool,
    /// A signature lists constructors and fields for others to use, so those are not watched.
    pub in_signature: bool,
}

impl Usage {
    pub fn mark(&mut self, used: DeclarationId) {
        if let Some(user) = self.groups.get(&used).and_then(|&group| self.defining[group]) {
            return self.recursive.entry(user).or_default().push(used);
        }
        let (mut next, mut pending) = (Some(used), Vec::new());
        while let Some(used) = next {
            self.mark_as(used, Use::Proper);
            if !self.recursive.is_empty() {
                pending.extend(self.recursive.remove(&used).unwrap_or_default());
            }
            next = pending.pop();
        }
    }

    fn mark_as(&mut self, used: DeclarationId, how: Use) {
        *self.uses.entry(used).or_default() |= 1 << how as u8;
    }

    fn has(&self, declaration: DeclarationId, how: Use) -> bool {
        self.uses.get(&declaration).is_some_and(|uses| uses >> how as u8 & 1 == 1)
    }

    /// Starts a recursive group, and returns its number.
    pub fn open_group(&mut self, members: &[DeclarationId]) -> usize {
        let group = self.defining.len();
        self.defining.push(None);
        self.groups.extend(members.iter().map(|&member| (member, group)));
        group
    }

    pub fn define(&mut self, group: usize, member: Option<DeclarationId>) {
        self.defining[group] = member;
    }

    /// Ends the innermost group, and tells whether it was recursive.
    pub fn close_group(&mut self, members: &[DeclarationId]) -> bool {
        self.defining.pop();
        members.iter().for_each(|member| _ = self.groups.remove(member));
        members.iter().any(|member| self.recursive.contains_key(member))
    }
}

impl Checker<'_> {
    /// Notes that `name` has led to the type, module or module type at `path`.
    pub(super) fn use_path(
        &mut self,
        env: &Env,
        (namespace, name): (Namespace, &Name),
        path: Path,
    ) {
        self.use_holder(env, (namespace, name), path);
        // A file has no declaration, and to ask for one would read all of it.
        if path.as_ident().is_some_and(|it| it.is_library()) || self.types.is_unit(path) {
            return;
        }
        let Some(item) = self.types.item(namespace, path) else { return };
        self.usage.mark(item.id());
        let prefix = if namespace == Namespace::Module { "module " } else { "" };
        self.raise_alerts(item.id(), format_args!("{prefix}{}", InFull(path)), name.span);
    }

    pub(super) fn use_constructor(
        &mut self,
        env: &Env,
        name: &Name,
        constructor: &Constructor,
        how: Use,
    ) {
        let id = DeclarationId::new(constructor.name, constructor.span);
        self.usage.mark_as(id, how);
        let declarer = match constructor.tag {
            Tag::Extension(path) => path,
            _ => constructor.owner,
        };
        self.use_owner(constructor.owner);
        self.use_holder(env, (Namespace::Constructor, name), declarer);
        self.raise_alerts(id, id.name, name.span);
    }

    pub(super) fn use_field(&mut self, env: &Env, name: &Name, field: &Field, how: Use) {
        let id = DeclarationId::new(field.name, field.span);
        self.usage.mark_as(id, how);
        self.use_owner(field.owner);
        self.use_holder(env, (Namespace::Field, name), field.owner);
        self.raise_alerts(id, id.name, name.span);
        if how == Use::Mutated {
            self.raise_mutation_alert(id, name.span);
        }
    }

    /// Notes a use of the `open`, if any, that has brought the item at `path` into scope.
    fn use_holder(&mut self, env: &Env, (namespace, name): (Namespace, &Name), path: Path) {
        let module = match path.kind() {
            PathKind::Dot(module, _) => module,
            _ if path.is_library_module() => Ident::library("Stdlib".into()).into(),
            _ => return,
        };
        self.use_open(env, (namespace, &name.value), module);
    }

    fn use_owner(&mut self, owner: Path) {
        if self.usage.watches_items
            && let Some(item) = self.types.item(Namespace::Type, owner)
        {
            self.usage.mark(item.id());
        }
    }
}
