//! From one type declaration as written to a [`TypeDecl`]. What depends on the other members of
//! its `type … and …` is in [`group`](super::group).

use rustc_hash::FxHashSet;

use super::Error::*;
use super::layout::unwrapped;
use super::report::redefines_unit;
use super::{Boxed, Holder};
use crate::syntax::ast::{
    self, ConstructorArguments, OtherFields, RowBound, TypeDeclarationKind, TypeExpr, TypeExprKind,
};
use crate::text::Span;
use crate::types::{
    Arguments, Builtin, ConstructorDecl, FieldDecl, Immediacy, Instance, Path, Shape, Type,
    TypeDecl, TypeKind, Types,
};
use crate::typing::error::AnnotationError;
use crate::typing::{Checker, Env, Error, Result, TypeVariables, Warning};

/// The tags above this are the runtime's own.
pub const MOST_BLOCK_CONSTRUCTORS: usize = 244;

impl Checker<'_> {
    /// The generic declaration of the type at `path`, with its variance still unknown. In a `with`
    /// constraint, the parameters take on the constraints of those that it `inherits`.
    pub(super) fn definition(
        &mut self,
        env: &Env,
        path: Path,
        written: &ast::TypeDeclaration,
        inherits: &[Type],
    ) -> Result<TypeDecl> {
        let declaration = self.deeper(|this| this.open_definition(env, path, written, inherits))?;
        declaration.types().into_iter().for_each(|ty| self.types.generalize(ty));
        Ok(declaration)
    }

    /// The parameters, and a table in which no other variable may be named.
    pub(in crate::typing) fn parameters(
        &self,
        env: &Env,
        written: &[ast::TypeParameter],
    ) -> Result<(Vec<Type>, TypeVariables)> {
        let mut variables = TypeVariables::default();
        let mut parameters = Vec::new();
        for &ast::TypeParameter { name, span, .. } in written {
            let parameter = self.types.make(Shape::Var(name));
            match name {
                Some(name) if name.starts_with('_') => {
                    return Err(Error::new(span, env, AnnotationError::ReservedVariable(name)));
                }
                Some(name) if variables.named.insert(name, parameter).is_some() => {
                    return Err(Error::new(span, env, RepeatedParameter));
                }
                _ => parameters.push(parameter),
            }
        }
        Ok((parameters, variables))
    }

    pub(super) fn constructor_arguments(
        &mut self,
        env: &Env,
        written: &ConstructorArguments,
        variables: &mut TypeVariables,
    ) -> Result<Arguments> {
        Ok(match written {
            ConstructorArguments::Record(fields) => {
                Arguments::Record(self.field_declarations(env, fields, variables)?)
            }
            ConstructorArguments::Tuple(parts) => Arguments::Tuple(
                parts
                    .iter()
                    .map(|part| self.translate(env, part, variables))
                    .collect::<Result<_>>()?,
            ),
        })
    }

    fn open_definition(
        &mut self,
        env: &Env,
        path: Path,
        written: &ast::TypeDeclaration,
        inherits: &[Type],
    ) -> Result<TypeDecl> {
        let types = self.types;
        let (parameters, mut variables) = self.parameters(env, &written.parameters)?;
        let inherited = parameters.iter().zip(Instance::new(types).copy_all(inherits));
        let mut equations: Vec<(Type, Type, Span)> =
            inherited.map(|(&own, other)| (own, other, written.span)).collect();
        variables.new_at = Some(types.level());
        for ast::TypeEquation { left, right, span } in &written.constraints {
            equations.push((
                self.translate(env, left, &mut variables)?,
                self.translate(env, right, &mut variables)?,
                *span,
            ));
        }
        variables.new_at = None;
        let has = |name: &str| written.attributes.iter().any(|attribute| attribute.is(name));
        if has("unboxed")
            && let Some(reason) = why_boxed(&written.kind)
        {
            return Err(Error::new(written.span, env, NotUnboxable(reason)));
        }
        let kind = self.type_kind(env, path, written, &mut variables)?;
        let is_private_row = is_private_row(written);
        variables.new_at = is_private_row.then(|| types.level());
        let manifest = written
            .manifest
            .as_ref()
            .map(|it| self.translate(env, it, &mut variables))
            .transpose()?;
        for (left, right, span) in equations {
            types
                .unify(left, right)
                .map_err(|clash| Error::new(span, env, InconsistentConstraint(clash)))?;
        }
        if let Some(manifest) = manifest.filter(|_| is_private_row) {
            match types.row_variable(&types.shape(manifest)) {
                Some(rest) if !parameters.iter().any(|&it| types.same(it, manifest)) => {
                    types.link(rest, types.constr(path, &parameters));
                }
                _ => return Err(Error::new(written.span, env, StaticPrivateRow(manifest))),
            }
        }
        let (private, unboxed) = (written.private, has("unboxed"));
        let immediate = match (has("immediate"), has("immediate64")) {
            (true, _) => Immediacy::Always,
            (false, true) => Immediacy::On64Bits,
            (false, false) => Immediacy::Unknown,
        };
        let is_float =
            |it: &FieldDecl| types.as_builtin(unwrapped(types, it.ty)) == Some(Builtin::Float);
        let flat = !unboxed && matches!(&kind, TypeKind::Record(all) if all.iter().all(is_float));
        Ok(TypeDecl {
            kind,
            manifest,
            private,
            unboxed,
            immediate,
            flat,
            is_boxed_by_default: !unboxed && !has("boxed") && why_boxed(&written.kind).is_none(),
            ..TypeDecl::opaque(parameters, written.span)
        })
    }

    fn type_kind(
        &mut self,
        env: &Env,
        path: Path,
        written: &ast::TypeDeclaration,
        variables: &mut TypeVariables,
    ) -> Result<TypeKind> {
        let constructors = match &written.kind {
            TypeDeclarationKind::Abstract => return Ok(TypeKind::Abstract),
            TypeDeclarationKind::Extensible => return Ok(TypeKind::Extensible),
            TypeDeclarationKind::Record(fields) => {
                return self.field_declarations(env, fields, variables).map(TypeKind::Record);
            }
            TypeDeclarationKind::Variant(constructors) => constructors,
        };
        if let Some(name) = repeated(constructors.iter().map(|it| it.name)) {
            return Err(Error::new(written.span, env, DuplicateConstructor(name.value)));
        }
        if constructors.iter().filter(|it| !written_types(&it.arguments).is_empty()).count()
            > MOST_BLOCK_CONSTRUCTORS
        {
            return Err(Error::new(written.span, env, TooManyConstructors));
        }
        if matches!(&constructors[..], [only] if only.name.value == "()")
            && written.manifest.is_none()
        {
            self.report_warning(redefines_unit(written.name.value, written.span));
        }
        if let Some(equation) = written.constraints.first()
            && constructors.iter().any(|it| it.result.is_some())
        {
            self.warn(equation.span, Warning::ConstraintOnGadt);
        }
        let declare = |written: &ast::ConstructorDeclaration| {
            let parts = (&written.arguments, written.result.as_ref());
            let (arguments, result) = self.with_attributes(&written.attributes, |this| {
                this.constructor_type(env, path, parts, variables)
            })?;
            Ok(ConstructorDecl { name: written.name.value, arguments, result, span: written.span })
        };
        constructors.iter().map(declare).collect::<Result<_>>().map(TypeKind::Variant)
    }

    fn field_declarations(
        &mut self,
        env: &Env,
        written: &[ast::FieldDeclaration],
        variables: &mut TypeVariables,
    ) -> Result<Vec<FieldDecl>> {
        if let Some(name) = repeated(written.iter().map(|it| it.name)) {
            return Err(Error::new(name.span, env, DuplicateField(name.value)));
        }
        let declare = |field: &ast::FieldDeclaration| {
            let ty = self.with_attributes(&field.attributes, |this| {
                this.translate(env, &field.type_expr, variables)
            })?;
            Ok(FieldDecl { name: field.name.value, mutable: field.mutable, ty, span: field.span })
        };
        written.iter().map(declare).collect()
    }
}

/// The first variable of `parts` that the `parameters` do not bind, and the part that has it.
pub fn unbound_variable(
    types: &Types,
    parameters: &[Type],
    parts: &[Type],
) -> Option<(Type, usize)> {
    let bound: FxHashSet<Type> = parameters.iter().flat_map(|&it| types.variables(it)).collect();
    parts.iter().enumerate().find_map(|(index, &part)| {
        Some((types.variables(part).into_iter().find(|it| !bound.contains(it))?, index))
    })
}

/// Checks that every variable in the definition comes from a parameter.
pub fn check_closed(types: &Types, declaration: &TypeDecl) -> Result<(), super::Error> {
    let search =
        |parts: &[Type]| unbound_variable(types, &declaration.parameters, parts).map(|it| it.0);
    let in_kind = match &declaration.kind {
        TypeKind::Abstract | TypeKind::Extensible => None,
        TypeKind::Record(fields) => {
            fields.iter().find_map(|it| Some((search(&[it.ty])?, Holder::Field(it.clone()))))
        }
        TypeKind::Variant(constructors) => constructors
            .iter()
            .filter(|it| it.result.is_none())
            .find_map(|it| Some((search(&it.arguments.types())?, Holder::Constructor(it.clone())))),
    };
    let in_manifest =
        || declaration.manifest.and_then(|ty| Some((search(&[ty])?, Holder::Manifest(ty))));
    in_kind
        .or_else(in_manifest)
        .map_or(Ok(()), |(variable, holder)| Err(UnboundVariable { variable, holder }))
}

/// The types written in a definition, in the order of [`TypeDecl::types`] after the parameters.
pub fn written_parts(written: &ast::TypeDeclaration) -> Vec<&TypeExpr> {
    let mut parts = match &written.kind {
        TypeDeclarationKind::Abstract | TypeDeclarationKind::Extensible => Vec::new(),
        TypeDeclarationKind::Record(fields) => fields.iter().map(|it| &it.type_expr).collect(),
        TypeDeclarationKind::Variant(all) => {
            let parts = all.iter().flat_map(|it| {
                written_types(&it.arguments)
                    .into_iter()
                    .chain(it.result.iter().map(|it| &it.type_expr))
            });
            parts.collect()
        }
    };
    parts.extend(&written.manifest);
    parts
}

fn written_types(arguments: &ConstructorArguments) -> Vec<&TypeExpr> {
    match arguments {
        ConstructorArguments::Tuple(parts) => parts.iter().collect(),
        ConstructorArguments::Record(fields) => fields.iter().map(|it| &it.type_expr).collect(),
    }
}

fn repeated(mut names: impl Iterator<Item = ast::Name>) -> Option<ast::Name> {
    let mut seen = FxHashSet::default();
    names.find(|name| !seen.insert(name.value))
}

fn is_private_row(written: &ast::TypeDeclaration) -> bool {
    let mut manifest = written.manifest.as_ref().map(|it| &it.kind);
    while let Some(TypeExprKind::Alias(inner, _)) = manifest {
        manifest = Some(&inner.kind);
    }
    written.private
        && matches!(written.kind, TypeDeclarationKind::Abstract)
        && match manifest {
            Some(TypeExprKind::Variant { bound, .. }) => !matches!(bound, RowBound::Exactly),
            Some(TypeExprKind::Object { others, .. }) => *others == OtherFields::Ignored,
            other => matches!(other, Some(TypeExprKind::Class(..))),
        }
}

fn why_boxed(kind: &TypeDeclarationKind) -> Option<Boxed> {
    let record = |fields: &[ast::FieldDeclaration], many| match fields {
        [only] => only.mutable.then_some(Boxed::Mutable),
        _ => Some(many),
    };
    match kind {
        TypeDeclarationKind::Abstract => Some(Boxed::Abstract),
        TypeDeclarationKind::Extensible => Some(Boxed::Extensible),
        TypeDeclarationKind::Record(fields) => record(fields, Boxed::ManyFields),
        TypeDeclarationKind::Variant(constructors) => match &constructors[..] {
            [] => Some(Boxed::NoConstructor),
            [only] => match &only.arguments {
                ConstructorArguments::Record(fields) => record(fields, Boxed::ManyArguments),
                ConstructorArguments::Tuple(parts) if parts.is_empty() => Some(Boxed::NoArgument),
                ConstructorArguments::Tuple(parts) => {
                    (parts.len() > 1).then_some(Boxed::ManyArguments)
                }
            },
            _ => Some(Boxed::ManyConstructors),
        },
    }
}
