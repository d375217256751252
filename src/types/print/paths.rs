//! Paths as the user would write them: without `Stdlib.`, and with `t/2` for a shadowed `t`.

use super::Printer;
use crate::text::{Doc, Symbol};
use crate::types::{Ident, LocalType, Namespace, Path, PathKind, Shape};

/// What names mean where a type is printed.
pub trait Scope {
    /// Every binding of `name`, the visible one first.
    fn bindings(&self, namespace: Namespace, name: Symbol) -> Box<dyn Iterator<Item = Path> + '_>;
}

/// One of several definitions of a name that a message had to tell apart.
#[derive(Clone, Debug)]
pub struct Shadowed {
    pub namespace: Namespace,
    pub ident: Ident,
    /// `t/2`, or `t` for the visible one.
    pub printed: String,
}

impl Printer<'_> {
    pub fn path(&mut self, namespace: Namespace, path: Path) -> Doc {
        Doc::text(self.path_text(namespace, path))
    }

    pub fn path_text(&mut self, namespace: Namespace, path: Path) -> String {
        let short = namespace == Namespace::Type && self.types.printing.short_paths.get();
        let path = if short { self.shortest(path) } else { path };
        match path.kind() {
            PathKind::Ident(ident) if ident.is_library() => {
                let hidden = self.bindings(Namespace::Module, ident.name).next().is_some();
                format!(
                    "{}{}",
                    if hidden && ident.name != "Stdlib" { "Stdlib." } else { "" },
                    ident.name
                )
            }
            PathKind::Ident(ident) => self.ident_text(namespace, ident),
            PathKind::Dot(module, name)
                if (short || is_stdlib(module)) && self.is_visible(namespace, path) =>
            {
                name.to_string()
            }
            // Inside a library, and once it is opened, its modules go by their own names.
            PathKind::Dot(_, name)
                if self.types.printing.short_paths.get()
                    && self.types.is_unit(path)
                    && self.is_visible(namespace, path) =>
            {
                name.to_string()
            }
            PathKind::Dot(module, name) => {
                format!("{}.{name}", self.path_text(Namespace::Module, module))
            }
            PathKind::Apply(functor, argument) => {
                let functor = self.path_text(Namespace::Module, functor);
                format!("{functor}({})", self.path_text(Namespace::Module, argument))
            }
            PathKind::Inline(owner, name) => {
                format!("{}.{name}", self.path_text(Namespace::Type, owner))
            }
            PathKind::Payload(constructor) => self.path_text(Namespace::Constructor, constructor),
        }
    }

    /// Brings an item of the signature being printed into scope.
    pub fn enter(&mut self, namespace: Namespace, ident: Ident) {
        let bindings = self.entered.entry((namespace, ident.name)).or_default();
        bindings.push(ident.into());
        self.entered_order.push((namespace, ident.name));
    }

    /// Runs `print`, then takes what it entered out of scope.
    pub fn scoped<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.entered_order.len();
        let result = print(self);
        for key in self.entered_order.drain(outer..) {
            self.entered.get_mut(&key).and_then(Vec::pop);
        }
        result
    }

    /// The definitions that were told apart so far, by their printed names.
    pub fn shadowed(&self) -> &[Shadowed] {
        &self.shadowed
    }

    /// The existential types printed since the last call, each after its constructor, in order.
    pub fn take_existentials(&mut self) -> Vec<(Symbol, Symbol)> {
        let mut existentials = std::mem::take(&mut self.existentials);
        existentials.sort_by_key(|(constructor, name)| (constructor.as_str(), name.as_str()));
        existentials.dedup();
        existentials
    }

    fn bindings(&self, namespace: Namespace, name: Symbol) -> impl Iterator<Item = Path> {
        let entered = self.entered.get(&(namespace, name)).map_or(&[][..], Vec::as_slice);
        let outer = self.scope.bindings(namespace, name).filter(|it| !entered.contains(it));
        entered.iter().rev().copied().chain(outer)
    }

    fn is_visible(&self, namespace: Namespace, path: Path) -> bool {
        match self.bindings(namespace, path.name()).next() {
            Some(visible) => visible == path,
            None => matches!(path.kind(), PathKind::Dot(module, _) if is_stdlib(module)),
        }
    }

    fn ident_text(&mut self, namespace: Namespace, ident: Ident) -> String {
        if namespace == Namespace::Constructor {
            return ident.name.to_string();
        }
        if let Some(LocalType::Existential(constructor)) = self.types.local_type(ident.into()) {
            self.existentials.push((constructor, ident.name));
        }
        let bindings = || self.bindings(namespace, ident.name);
        let Some(depth @ 1..) = bindings().position(|path| path.as_ident() == Some(ident)) else {
            return ident.name.to_string();
        };
        let printed = format!("{}/{}", ident.name, depth + 1);
        let visible = bindings()
            .next()
            .and_then(Path::as_ident)
            .map(|visible| (visible, ident.name.to_string()));
        for (ident, printed) in [(ident, printed.clone())].into_iter().chain(visible) {
            if let Err(index) = self.shadowed.binary_search_by(|known| known.printed.cmp(&printed))
            {
                self.shadowed.insert(index, Shadowed { namespace, ident, printed });
            }
        }
        printed
    }

    /// Of `path` and the types that it merely renames, the one with the fewest dots in scope.
    fn shortest(&self, path: Path) -> Path {
        let renamed = |&path: &Path| {
            let declaration =
                self.types.declaration(path).filter(|it| self.types.is_abbreviation(it))?;
            let Shape::Constr(other, arguments) = self.types.shape(declaration.manifest?) else {
                return None;
            };
            let parameters = declaration.parameters.iter().map(|&it| self.types.find(it));
            arguments.iter().map(|&it| self.types.find(it)).eq(parameters).then_some(other)
        };
        let dots = |&path: &Path| match self.is_visible(Namespace::Type, path) {
            true => 0,
            false => path.to_string().matches(['.', '(']).count().max(1),
        };
        std::iter::successors(Some(path), renamed).min_by_key(dots).unwrap_or(path)
    }
}

fn is_stdlib(module: Path) -> bool {
    module.as_ident().is_some_and(|ident| ident.is_library() && ident.name == "Stdlib")
}
