//! First-class modules: `(module S)` as a type, `(module M)` as an expression and as a pattern, and
//! `(val e)`. At run time a packed module is the module's own block.

use std::rc::Rc;

use super::Error::{self as ModuleError, FreshTypesInApplicative, NoSuchComponent};
use super::application::makes_types;
use super::expression::Context;
use super::inclusion::Inclusion;
use crate::syntax::ast::{self, LongName, PackageType, TypeExpr};
use crate::text::{Span, Spanned, Symbol};
use crate::types::{
    Item, ModuleInclusion, ModuleType, Namespace, Package, Path, Shape, Type, TypeKind, Types,
    package_member,
};
use crate::typing::pattern::Variable;
use crate::typing::tree::{Coercion, ModuleExpr, ModuleExprKind};
use crate::typing::{Checker, Env, Error, Result};

pub enum PackageError {
    RepeatedConstraint(Symbol),
    /// A constraint on a type that the module type already defines as this.
    NotAbstract(Symbol, Type),
    /// A constraint on a variant or a record.
    NotConstrainable(Symbol),
    Unknown,
    /// A module is packed where this type is expected.
    NotExpected(Type),
    NotPacked(Type),
    HasVariables(Type),
    /// This type of a packed module means nothing outside it.
    LocalType(Symbol),
    /// A pattern that has no scope for a module.
    NotAllowed,
    /// `:=` would put a module type without a name into a package type.
    SubstitutedByConstraint(Symbol, ModuleType),
    SubstitutedInSignature(Path),
}

/// The checker's signature matching, for the type graph.
pub struct SignatureMatching;

impl ModuleInclusion for SignatureMatching {
    fn needs_no_coercion(&self, types: &Types, found: &ModuleType, expected: &ModuleType) -> bool {
        matches!(Inclusion::new(types).module_type(found, expected), Ok(Coercion::Identity))
    }
}

impl Checker<'_> {
    /// `translate` reads the right side of each constraint.
    pub(in crate::typing) fn package_type(
        &mut self,
        env: &Env,
        (written, span): (&PackageType, Span),
        mut translate: impl FnMut(&mut Self, &TypeExpr) -> Result<Type>,
    ) -> Result<Type> {
        let types = self.types;
        let path = self.lookup_module_type(env, &Spanned::new(written.name.value.clone(), span))?;
        let mut constraints: Vec<(Symbol, Type)> = Vec::new();
        for (name, written) in &written.constraints {
            let spelt = Symbol::new(&name.value.to_string());
            if constraints.iter().any(|(earlier, _)| *earlier == spelt) {
                return Err(fail(span, env, PackageError::RepeatedConstraint(spelt)));
            }
            constraints.push((spelt, translate(self, written)?));
        }
        if !constraints.is_empty() {
            self.as_signature(env, &ModuleType::Named(path), written.name.span)?;
            let module = types.anonymous_module(ModuleType::Named(path)).into();
            for ((name, _), &(spelt, _)) in written.constraints.iter().zip(&constraints) {
                if let Some(error) = why_fixed(types, package_member(module, spelt), &name.value) {
                    return Err(Error::new(span, env, error));
                }
            }
        }
        Ok(types.make(Shape::Package(Rc::new(Package::new(path, constraints)))))
    }

    /// Packs a module where `expected` is wanted. Gives it with the type that it turns out to have,
    /// whose constraints are the module's own types.
    pub(in crate::typing) fn pack(
        &mut self,
        env: &Env,
        (written, span): (&ast::ModuleExpr, Span),
        expected: Type,
    ) -> Result<(ModuleExpr, Type)> {
        let types = self.types;
        let package = types.as_package(expected).ok_or_else(|| match types.head(expected) {
            Shape::Var(_) => fail(span, env, PackageError::Unknown),
            _ => fail(span, env, PackageError::NotExpected(expected)),
        })?;
        let outer = types.level();
        let (module, constraints) = self.deeper(|this| {
            let module = this.module_expr(env, written, Context::OUTERMOST)?;
            let inside = match module.kind {
                ModuleExprKind::Path(path) => path,
                _ => types.anonymous_module(module.ty.clone()).into(),
            };
            let ty = ModuleType::Named(package.path);
            let coercion = this.coercion(env, module.span, &module.ty, &ty)?;
            types.new_scope();
            let own_type = |&(name, _): &(Symbol, Type)| {
                let own = types.constr(package_member(inside, name), &[]);
                let escapes = |_| fail(module.span, env, PackageError::LocalType(name));
                types.lower(own, outer).map(|()| (name, own)).map_err(escapes)
            };
            let constraints = package.constraints.iter().map(own_type).collect::<Result<_>>()?;
            let (span, kind) = (module.span, ModuleExprKind::Coerce(Box::new(module), coercion));
            Result::<_>::Ok((ModuleExpr { kind, ty, span }, constraints))
        })?;
        Ok((module, types.make(Shape::Package(Rc::new(Package { constraints, ..*package })))))
    }

    /// `(val written)`
    pub(super) fn unpack(
        &mut self,
        env: &Env,
        (written, span): (&ast::Expr, Span),
        context: Context,
    ) -> Result<ModuleExpr> {
        let expr = self.infer(env, written)?;
        let ty = self.packed_module_type(env, span, expr.ty)?;
        if context.in_applicative && makes_types(self.types, &ty) {
            return Err(Error::new(span, env, FreshTypesInApplicative));
        }
        Ok(ModuleExpr { kind: ModuleExprKind::Unpack(Box::new(expr)), ty, span })
    }

    /// Adds to `env` the module of the pattern `(module M)`, once its type is known.
    pub(in crate::typing) fn bind_unpacked(
        &self,
        env: &mut Env,
        variable: &Variable,
    ) -> Result<()> {
        let Variable { ident, ty, span, .. } = *variable;
        self.types.define_module(ident, self.packed_module_type(env, span, ty)?, span);
        env.bind(Namespace::Module, ident.name, ident.into());
        Ok(())
    }

    /// Checks that no package type in `item` is of a module type that is about to lose its name.
    pub(super) fn check_packable(&self, env: &Env, item: &Item) -> Result<()> {
        let is_packed =
            |&&path: &&Path| packs(self.types, std::slice::from_ref(item), |it| it == path);
        match self.substituted_module_types.iter().find(is_packed) {
            Some(&path) => Err(fail(item.span, env, PackageError::SubstitutedInSignature(path))),
            None => Ok(()),
        }
    }

    fn packed_module_type(&self, env: &Env, span: Span, ty: Type) -> Result<ModuleType> {
        let types = self.types;
        let error = match types.head(types.known_structure(ty)) {
            Shape::Package(package) => {
                if package.constraints.iter().all(|&(_, ty)| types.variables(ty).is_empty()) {
                    return Ok(package.module_type(types));
                }
                PackageError::HasVariables(ty)
            }
            Shape::Var(_) => PackageError::Unknown,
            _ => PackageError::NotPacked(ty),
        };
        Err(fail(span, env, error))
    }
}

/// Whether some package type in `items` is of a module type that passes `test`.
pub(super) fn packs(types: &Types, items: &[Item], test: impl Fn(Path) -> bool) -> bool {
    let mut found = false;
    ModuleType::Signature(items.into()).for_each_item(&mut |item| {
        types.walk(&item.types(), |_, shape| {
            found |= matches!(shape, Shape::Package(package) if test(package.path));
            !found
        })
    });
    found
}

/// Why a package type may not constrain the type at `path`, if it may not.
fn why_fixed(types: &Types, path: Path, name: &LongName) -> Option<ModuleError> {
    let Some(declaration) = types.declaration(path) else {
        return Some(NoSuchComponent(name.clone()));
    };
    let spelt = Symbol::new(&name.to_string());
    Some(ModuleError::Package(match declaration.manifest {
        Some(manifest) => PackageError::NotAbstract(spelt, manifest),
        None if matches!(declaration.kind, TypeKind::Abstract)
            && declaration.parameters.is_empty() =>
        {
            return None;
        }
        None => PackageError::NotConstrainable(spelt),
    }))
}

fn fail(span: Span, env: &Env, error: PackageError) -> Box<Error> {
    Error::new(span, env, ModuleError::Package(error))
}
