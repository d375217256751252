//! Exceptions, and the constructors of other extensible types.

use std::rc::Rc;

use super::Error::*;
use super::Holder;
use super::definition::unbound_variable;
use super::inclusion::TypeMismatch;
use super::variance::{self, Polarity};
use crate::syntax::ast::{self, Container, ExtensionKind, LongName};
use crate::text::Spanned;
use crate::types::{
    Arguments, Builtin, ExtensionDecl, Ident, Instance, Item, ItemKind, Mismatch, Path, Recursion,
    Tag, Type, TypeDecl, TypeKind,
};
use crate::typing::usage::Watched;
use crate::typing::{Checker, Env, Error, Result, tree};

/// A constructor as a signature shows it, and as it is made at run time.
pub type Extension = (Item, tree::Extension);

/// A constructor's arguments, and its result if it states one.
type ConstructorType = (Arguments, Option<Type>);

/// The left side of a `+=`.
struct Extended<'e> {
    path: Path,
    declaration: &'e TypeDecl,
    parameters: &'e [ast::TypeParameter],
    private: bool,
}

impl Checker<'_> {
    /// `let exception E in`: adds the exception to `env`.
    pub(in crate::typing) fn local_exception(
        &mut self,
        env: &mut Env,
        written: &ast::ExtensionConstructor,
    ) -> Result<tree::StructureItem> {
        Ok(tree::StructureItem::Extension(self.exception(env, written)?.1))
    }

    /// Adds the exception to `env`.
    pub(in crate::typing) fn exception(
        &mut self,
        env: &mut Env,
        written: &ast::ExtensionConstructor,
    ) -> Result<Extension> {
        let declaration = &TypeDecl::opaque(Vec::new(), written.span);
        let extended =
            Extended { path: Builtin::Exn.path(), declaration, parameters: &[], private: false };
        let exception = self.extension(env, &extended, written, Recursion::Not)?;
        env.add_item(self.types, &exception.0);
        Ok(exception)
    }

    /// Adds the constructors to `env`. Only a signature may list new ones for a private type.
    pub(in crate::typing) fn type_extension(
        &mut self,
        env: &mut Env,
        written: &ast::TypeExtension,
        container: Container,
    ) -> Result<Vec<Extension>> {
        let (path, declaration) = self.lookup_type(env, &written.name)?;
        let fail = |error| Err(Error::new(written.span, env, error));
        if !matches!(declaration.kind, TypeKind::Extensible) {
            return fail(NotExtensible(path));
        }
        let new =
            written.constructors.iter().find(|it| matches!(it.kind, ExtensionKind::Declare(..)));
        if let Some(new) = new.filter(|_| declaration.private && container == Container::Structure)
        {
            return Err(Error::new(new.span, env, PrivateExtensible(path)));
        }
        if declaration.parameters.len() != written.parameters.len() {
            return fail(ExtensionMismatch(path, TypeMismatch::Arity));
        }
        let allowed: Vec<Polarity> =
            declaration.variance.iter().map(|&it| Polarity::of(it)).collect();
        if !allowed
            .iter()
            .zip(&written.parameters)
            .all(|(it, mark)| it.is_within(Polarity::allowed_by(mark)))
        {
            return fail(ExtensionMismatch(path, TypeMismatch::Variance));
        }
        let extended = Extended {
            path,
            declaration: &declaration,
            parameters: &written.parameters,
            private: written.private,
        };
        let mut extensions = Vec::new();
        for constructor in &written.constructors {
            let keyword = if extensions.is_empty() { Recursion::First } else { Recursion::Next };
            let (item, extension) = self.extension(env, &extended, constructor, keyword)?;
            let alone = as_variant(&extension);
            if !variance::is_checkable(self.types, &alone, &allowed) {
                return fail(UncheckableVariance);
            }
            if let Err(fault) = variance::check(self.types, &alone, &allowed) {
                return fail(BadMarks { item, fault });
            }
            extensions.push((item, extension));
        }
        extensions.iter().for_each(|(item, _)| env.add_item(self.types, item));
        Ok(extensions)
    }

    fn extension(
        &mut self,
        env: &Env,
        extended: &Extended,
        written: &ast::ExtensionConstructor,
        keyword: Recursion,
    ) -> Result<Extension> {
        let (types, span) = (self.types, written.span);
        let ident = Ident::scoped(written.name.value, types.new_scope());
        let (parameters, (arguments, result), rebinds) = self
            .with_attributes(&written.attributes, |this| {
                this.deeper(|this| this.open_extension(env, extended, written))
            })?;
        let parts = arguments.types();
        parameters.iter().chain(&parts).chain(&result).for_each(|&ty| types.generalize(ty));
        if let Some((variable, index)) =
            unbound_variable(types, &parameters, &parts).filter(|_| result.is_none())
        {
            return Err(Error::new(
                span,
                env,
                UnboundVariable { variable, holder: Holder::Extension(parts[index]) },
            ));
        }
        let declaration = Rc::new(ExtensionDecl {
            extended: extended.path,
            parameters,
            arguments,
            result,
            private: extended.private,
            span,
        });
        let item = Item { ident, kind: ItemKind::Extension(declaration.clone(), keyword), span };
        let is_private = extended.private || rebinds.is_some();
        let is_exception = extended.path == Builtin::Exn.path();
        self.declared(
            Watched::Extension { is_private, is_exception },
            item.id(),
            &written.attributes,
        );
        Ok((item, tree::Extension { ident, declaration, rebinds }))
    }

    fn open_extension(
        &mut self,
        env: &Env,
        extended: &Extended,
        written: &ast::ExtensionConstructor,
    ) -> Result<(Vec<Type>, ConstructorType, Option<Path>)> {
        let types = self.types;
        let (parameters, mut variables) = self.parameters(env, extended.parameters)?;
        let constraints = Instance::new(types).copy_all(&extended.declaration.parameters);
        for (&parameter, constraint) in parameters.iter().zip(constraints) {
            types
                .unify(constraint, parameter)
                .map_err(|clash| Error::new(written.span, env, InconsistentConstraint(clash)))?;
        }
        let (arguments, rebinds) = match &written.kind {
            ExtensionKind::Declare(arguments, result) => {
                let written = (arguments, result.as_ref());
                (self.constructor_type(env, extended.path, written, &mut variables)?, None)
            }
            ExtensionKind::Rebind(name) => {
                let (arguments, path) = self.rebinding(env, name, extended, &parameters)?;
                (arguments, Some(path))
            }
        };
        Ok((parameters, arguments, rebinds))
    }

    /// The arguments and the path of the constructor `name`, as a constructor of the extended type.
    fn rebinding(
        &mut self,
        env: &Env,
        name: &Spanned<LongName>,
        extended: &Extended,
        parameters: &[Type],
    ) -> Result<(ConstructorType, Path)> {
        let types = self.types;
        let constructor = self.lookup_constructor(env, name)?;
        let wrong_type =
            |clash| Error::new(name.span, env, RebindType { name: name.value.clone(), clash });
        let mut instance = Instance::new(types);
        let parameters = match constructor.is_generalized {
            true => instance.copy_all(&extended.declaration.parameters),
            false => parameters.to_vec(),
        };
        let expected = types.constr(extended.path, &parameters);
        let found = instance.copy(constructor.result);
        types.unify(found, expected).map_err(wrong_type)?;
        let original = match constructor.tag {
            Tag::Extension(path) => types.extension(path).map(|original| (original, path)),
            Tag::Constant(_) | Tag::Block(_) | Tag::Unboxed => None,
        };
        let (original, path) =
            original.ok_or_else(|| wrong_type(Mismatch::Types { found, expected }.into()))?;
        if original.private && !extended.private {
            return Err(Error::new(name.span, env, RebindPrivate(name.value.clone())));
        }
        let result = original.result.map(|_| expected);
        Ok(((original.arguments.map(|ty| instance.copy(ty)), result), path))
    }
}

/// The type that has this constructor alone.
fn as_variant(extension: &tree::Extension) -> TypeDecl {
    let declaration = &extension.declaration;
    let kind = TypeKind::Variant(vec![declaration.as_constructor(extension.ident.name)]);
    TypeDecl { kind, ..TypeDecl::opaque(declaration.parameters.clone(), declaration.span) }
}
