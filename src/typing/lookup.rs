//! Resolving a name as written, such as `List.map`, to what it refers to.

use std::rc::Rc;

use super::alerts::InFull;
use super::error::LookupError;
use super::tree::Reference;
use super::usage::Use;
use super::{Checker, Env, Error, Missing, Result, modules};
use crate::control::descend;
use crate::syntax::ast::LongName;
use crate::text::{Spanned, Symbol};
use crate::types::{
    Components, Constructor, DeclarationId, Field, Ident, ModuleType, Namespace, Path, TypeDecl,
    ValueDecl,
};

type Written = Spanned<LongName>;

impl<'a> Checker<'a> {
    pub fn lookup_value(&mut self, env: &Env, name: &Written) -> Result<(Reference, ValueDecl)> {
        let last = name.value.last();
        let found = match self.qualifier(env, name)? {
            None => env.value(self.types, last),
            Some(module) => module
                .value(self.types, last)
                .map(|value| (Reference::Member(module.path, last), value)),
        };
        let (reference, value) = found.ok_or_else(|| self.unbound(env, Namespace::Value, name))?;
        let id = DeclarationId::new(last, value.span);
        self.usage.mark(id);
        match reference {
            Reference::Bound(_) => self.raise_alerts(id, last, name.span),
            Reference::Member(module, _) => {
                self.use_open(env, (Namespace::Value, &name.value), module);
                self.raise_alerts(id, format_args!("{}.{last}", InFull(module)), name.span);
            }
        }
        Ok((reference, value))
    }

    pub fn lookup_type(&mut self, env: &Env, name: &Written) -> Result<(Path, Rc<TypeDecl>)> {
        let path = self.lookup_path(env, Namespace::Type, name)?;
        let declaration = self.types.declaration(path);
        Ok((path, declaration.ok_or_else(|| self.unbound(env, Namespace::Type, name))?))
    }

    pub fn lookup_module_type(&mut self, env: &Env, name: &Written) -> Result<Path> {
        self.lookup_path(env, Namespace::ModuleType, name)
    }

    /// A module that is not in scope is asked of the library, whose modules are also in `Stdlib`.
    pub fn lookup_module(&mut self, env: &Env, name: &Written) -> Result<Path> {
        if let LongName::Apply(..) = name.value {
            return self.applied_path(env, name);
        }
        let last = name.value.last();
        let module = self.qualifier(env, name)?;
        let found = match self.find_path(env, module.as_deref(), Namespace::Module, last) {
            Some(path) if self.unoutlined_modules.contains(&path) => {
                let error = modules::Error::Recursive(modules::RecursiveError::IllegalReference);
                return Err(Error::new(name.span, env, error));
            }
            Some(path) => self.library.prepare(self.types, path, name.span).map(|()| path),
            None if module
                .is_some_and(|it| !self.is_stdlib(it.path) || !self.library.is_in_stdlib(last)) =>
            {
                Err(Missing::Unknown)
            }
            None => self.library.load(self.types, last).map(|()| Ident::library(last).into()),
        };
        found.inspect(|&path| self.use_path(env, (Namespace::Module, name), path)).map_err(
            |missing| match missing {
                Missing::Unknown => self.unbound(env, Namespace::Module, name),
                Missing::Unsupported => Error::new(name.span, env, LookupError::Unsupported(last)),
                Missing::Broken => Error::new(name.span, env, LookupError::Broken(last)),
            },
        )
    }

    /// A module that must be a structure, as after `open` or before a dot.
    pub fn lookup_structure(&mut self, env: &Env, name: &Written) -> Result<Rc<Components>> {
        let path = descend(|| self.lookup_module(env, name))?;
        self.types.components(path).ok_or_else(|| {
            let ty = self.types.module_type(path).map(|ty| self.types.unfold_module_type(ty));
            let is_functor = matches!(ty, Some(ModuleType::Functor(..)));
            Error::new(
                name.span,
                env,
                LookupError::NoComponents { name: name.value.clone(), is_functor },
            )
        })
    }

    /// The visible constructor of this name.
    pub fn lookup_constructor(&mut self, env: &Env, name: &Written) -> Result<Rc<Constructor>> {
        let visible = self.constructors(env, name)?.next();
        let visible = visible.ok_or_else(|| self.unbound(env, Namespace::Constructor, name))?;
        self.use_constructor(env, name, &visible, Use::Proper);
        Ok(visible)
    }

    /// Every constructor that the name may mean, the visible one first.
    pub fn constructors<'e>(
        &mut self,
        env: &'e Env,
        name: &Written,
    ) -> Result<impl Iterator<Item = Rc<Constructor>> + use<'a, 'e>> {
        let (types, last) = (self.types, name.value.last());
        let describe = move |path: Path| match path.name() == last {
            true => types.extension_constructor(path),
            false => types.members(path).constructor(last).cloned(),
        };
        Ok(self.owners(env, Namespace::Constructor, name)?.filter_map(describe))
    }

    /// Every field that the name may mean, the visible one first.
    pub fn fields<'e>(
        &mut self,
        env: &'e Env,
        name: &Written,
    ) -> Result<impl Iterator<Item = Rc<Field>> + use<'a, 'e>> {
        let (types, last) = (self.types, name.value.last());
        let describe = move |path: Path| types.members(path).field(last).cloned();
        Ok(self.owners(env, Namespace::Field, name)?.filter_map(describe))
    }

    /// The error for a name that is not there, with the names that are.
    pub fn unbound(&mut self, env: &Env, namespace: Namespace, name: &Written) -> Box<Error> {
        let module = self.qualifier(env, name).ok().flatten();
        let last = name.value.last();
        if let Some(unit) = module.as_ref().and_then(|module| module.path.as_ident())
            && unit.is_library()
            && let item = Symbol::new(&format!("{}.{last}", unit.name))
            && self.library.load(self.types, item) == Err(Missing::Unsupported)
        {
            return Error::new(name.span, env, LookupError::Unsupported(item));
        }
        let mut candidates = match &module {
            Some(module) => module.names(namespace).collect(),
            None => env.names_like(namespace, last, |_| true),
        };
        if namespace == Namespace::Module
            && module.as_ref().is_none_or(|it| self.is_stdlib(it.path))
        {
            let all = self.library.module_names().into_iter();
            candidates.extend(all.filter(|&it| module.is_none() || self.library.is_in_stdlib(it)));
        }
        let twin = match namespace {
            Namespace::Module => Some(Namespace::ModuleType),
            Namespace::ModuleType => Some(Namespace::Module),
            _ => None,
        };
        let has_twin = twin.is_some_and(|twin| {
            self.find_path(env, module.as_deref(), twin, last).is_some()
                || twin == Namespace::Module
                    && module.is_none()
                    && self.library.module_names().contains(&last)
        });
        let missing_rec = (self.not_recursive.iter())
            .find(|(function, _)| {
                namespace == Namespace::Value && name.value.as_simple() == Some(*function)
            })
            .map(|(_, span)| *span);
        let written = name.value.clone();
        let error =
            LookupError::Unbound { namespace, name: written, candidates, has_twin, missing_rec };
        Error::new(name.span, env, error)
    }

    /// The module before the last dot, if there is one.
    fn qualifier(&mut self, env: &Env, name: &Written) -> Result<Option<Rc<Components>>> {
        match &name.value {
            LongName::Dot(module, _) => {
                self.lookup_structure(env, &Spanned::new((**module).clone(), name.span)).map(Some)
            }
            LongName::Simple(_) | LongName::Apply(..) => Ok(None),
        }
    }

    pub fn lookup_path(&mut self, env: &Env, namespace: Namespace, name: &Written) -> Result<Path> {
        let module = self.qualifier(env, name)?;
        let found = self.find_path(env, module.as_deref(), namespace, name.value.last());
        let path = found.ok_or_else(|| self.unbound(env, namespace, name))?;
        self.use_path(env, (namespace, name), path);
        Ok(path)
    }

    fn find_path(
        &self,
        env: &Env,
        module: Option<&Components>,
        namespace: Namespace,
        name: Symbol,
    ) -> Option<Path> {
        match module {
            None => env.path(namespace, name),
            Some(module) => module.has(namespace, name).then(|| module.path.dot(name)),
        }
    }

    /// The types and extensions that declare a constructor or field of this name.
    fn owners<'e>(
        &mut self,
        env: &'e Env,
        namespace: Namespace,
        name: &Written,
    ) -> Result<Box<dyn Iterator<Item = Path> + 'e>> {
        let last = name.value.last();
        Ok(match self.qualifier(env, name)? {
            Some(module) => Box::new(module.declarers(namespace, last)),
            None => Box::new(env.paths(namespace, last)),
        })
    }

    fn is_stdlib(&self, module: Path) -> bool {
        self.types.normalize_module(module) == Ident::library("Stdlib".into()).into()
    }
}
