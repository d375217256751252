//! From a type as written to a node of the type graph.

mod objects;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::error::AnnotationError;
use super::{Checker, Env, Error, Result};
use crate::control::descend;
use crate::syntax::ast::{self, LongName, Name, RowBound, RowField, TypeExpr, TypeExprKind};
use crate::text::{Span, Spanned, Symbol};
use crate::types::{Builtin, Instance, Label, Level, Path, Presence, Row, Shape, Type, same_hash};

/// What each `'a` means.
#[derive(Clone, Default)]
pub struct TypeVariables {
    pub named: FxHashMap<Symbol, Type>,
    /// The level at which a variable is made on first mention. `None` forbids new ones, and `_`.
    pub new_at: Option<Level>,
}

impl TypeVariables {
    pub fn open(level: Level) -> TypeVariables {
        TypeVariables { named: FxHashMap::default(), new_at: Some(level) }
    }
}

impl From<ast::Label> for Label {
    fn from(label: ast::Label) -> Label {
        match label {
            ast::Label::None => Label::None,
            ast::Label::Labelled(name) => Label::Named(name),
            ast::Label::Optional(name) => Label::Optional(name),
        }
    }
}

impl Checker<'_> {
    /// The nodes are made at the current level.
    pub fn translate(
        &mut self,
        env: &Env,
        written: &TypeExpr,
        variables: &mut TypeVariables,
    ) -> Result<Type> {
        let (aliases, local_aliases, confined) = Default::default();
        let mut translator =
            Translator { checker: self, variables, aliases, local_aliases, confined };
        let ty = translator.translate(env, written);
        for alias in translator.confined {
            translator.variables.named.remove(&alias);
        }
        ty
    }

    /// The type of a `val` or an `external`, whose variables are all quantified.
    pub fn translate_scheme(&mut self, env: &Env, written: &TypeExpr) -> Result<Type> {
        let ty = self.deeper(|this| {
            let ty = this.translate(env, written, &mut TypeVariables::open(this.types.level()))?;
            Ok::<_, Box<Error>>(this.types.open_poly(ty).1)
        })?;
        self.types.generalize(ty);
        Ok(ty)
    }

    /// An annotation in an expression or a pattern. All but its variables is generic, so each use
    /// takes an instance.
    pub(super) fn annotation(&mut self, env: &Env, written: &TypeExpr) -> Result<Type> {
        let mut variables = std::mem::take(&mut self.annotation_variables);
        let ty = self.deeper(|this| this.translate(env, written, &mut variables));
        self.annotation_variables = variables;
        ty.inspect(|&ty| self.types.generalize_structure(ty))
    }
}

struct Translator<'c, 'a> {
    checker: &'c mut Checker<'a>,
    variables: &'c mut TypeVariables,
    /// The variables that this type has bound with `as`.
    aliases: Vec<Symbol>,
    /// Under a quantifier, those of them that are new. They may mention its variables.
    local_aliases: Option<Vec<Symbol>>,
    /// Those that mention a type too young for the rest of the phrase, and so end with this one.
    confined: Vec<Symbol>,
}

impl Translator<'_, '_> {
    fn translate(&mut self, env: &Env, written: &TypeExpr) -> Result<Type> {
        let outer = self.checker.enter_attributes(&written.attributes);
        let ty = self.bare_type(env, written);
        self.checker.settings = outer;
        ty
    }

    fn bare_type(&mut self, env: &Env, written: &TypeExpr) -> Result<Type> {
        let (types, span) = (self.checker.types, written.span);
        descend(|| match &written.kind {
            TypeExprKind::Any if self.variables.new_at.is_none() => {
                Err(Error::new(span, env, AnnotationError::Wildcard))
            }
            TypeExprKind::Any => Ok(types.var()),
            TypeExprKind::Variable(name) => self.variable(env, Spanned::new(*name, span)),
            TypeExprKind::Arrow(label, parameter, result) => {
                let (label, mut parameter) = (Label::from(*label), self.translate(env, parameter)?);
                if label.is_optional() {
                    parameter = types.builtin_of(Builtin::Option, parameter);
                }
                Ok(types.arrow(label, parameter, self.translate(env, result)?))
            }
            TypeExprKind::Tuple(parts) => Ok(types.tuple(&self.translate_all(env, parts)?)),
            TypeExprKind::Constructor(name, arguments) => {
                self.application(env, name, arguments, span)
            }
            TypeExprKind::Alias(inner, name) => self.alias(env, inner, *name, span),
            TypeExprKind::Variant { fields, bound } => self.variant(env, fields, bound, span),
            TypeExprKind::Object { fields, others } => self.object(env, fields, *others),
            TypeExprKind::Class(name, arguments) => self.class(env, name, arguments, span),
            TypeExprKind::Poly(names, body) => self.poly(env, names, body, span),
            TypeExprKind::Package(package) => {
                let variables = &mut *self.variables;
                self.checker.package_type(env, (package, span), |it, part| {
                    it.translate(env, part, variables)
                })
            }
            TypeExprKind::Open(module, inner) => {
                let mut opened = env.clone();
                let components = self.checker.lookup_structure(env, module)?;
                self.checker.open_components(
                    &mut opened,
                    &components,
                    &ast::Open::implied((), span),
                );
                self.translate(&opened, inner)
            }
        })
    }

    fn translate_all(&mut self, env: &Env, written: &[TypeExpr]) -> Result<Vec<Type>> {
        written.iter().map(|part| self.translate(env, part)).collect()
    }

    fn variable(&mut self, env: &Env, Spanned { value: name, span }: Name) -> Result<Type> {
        if name.starts_with('_') {
            return Err(Error::new(span, env, AnnotationError::ReservedVariable(name)));
        }
        if let Some(&known) = self.variables.named.get(&name) {
            return Ok(known);
        }
        let Some(level) = self.variables.new_at else {
            let candidates = self.variables.named.keys().copied().collect();
            return Err(Error::new(
                span,
                env,
                AnnotationError::UnboundVariable { name, candidates },
            ));
        };
        let variable = self.checker.types.make_at(level, Shape::Var(Some(name)));
        self.variables.named.insert(name, variable);
        Ok(variable)
    }

    fn application(
        &mut self,
        env: &Env,
        name: &Spanned<LongName>,
        written: &[TypeExpr],
        span: Span,
    ) -> Result<Type> {
        let types = self.checker.types;
        let (path, declaration) = self.checker.lookup_type(env, name)?;
        let (expected, provided) = (declaration.parameters.len(), written.len());
        // One `_` stands for all the arguments.
        let written: Vec<&TypeExpr> = match written {
            [any] if matches!(any.kind, TypeExprKind::Any) && expected > 1 => vec![any; expected],
            _ => written.iter().collect(),
        };
        if written.len() != expected {
            let error = AnnotationError::Arity { name: name.value.clone(), expected, provided };
            return Err(Error::new(span, env, error));
        }
        let arguments =
            written.iter().map(|part| self.translate(env, part)).collect::<Result<Vec<_>>>()?;
        if path.builtin().is_none() {
            let parameters = Instance::new(types).copy_all(&declaration.parameters);
            for ((&argument, parameter), part) in arguments.iter().zip(parameters).zip(written) {
                // A declaration in progress has no constraints yet, and must not gain any here.
                // A class in progress does: all its uses have the same arguments.
                if !declaration.parameters.contains(&parameter) || declaration.class.is_some() {
                    (types.unify(parameter, argument)).map_err(|clash| {
                        Error::new(part.span, env, AnnotationError::Argument(clash.swapped()))
                    })?;
                }
            }
        }
        Ok(types.constr(path, &arguments))
    }

    fn alias(&mut self, env: &Env, inner: &TypeExpr, name: Name, span: Span) -> Result<Type> {
        let types = self.checker.types;
        self.aliases.push(name.value);
        let is_new = !self.variables.named.contains_key(&name.value);
        let new_at = self.variables.new_at.replace(types.level());
        let variable = self.variable(env, name);
        self.variables.new_at = new_at;
        let (variable, ty) = (variable?, self.translate(env, inner)?);
        (types.unify(variable, ty))
            .map_err(|clash| Error::new(name.span, env, AnnotationError::Alias(clash.swapped())))?;
        if let Some(rest) = types.row_variable(&types.shape(ty)).filter(|_| is_new)
            && matches!(types.shape(rest), Shape::Var(None))
        {
            types.set_shape(rest, Shape::Var(Some(name.value)));
        }
        // Where no new variable is allowed, neither is a new name for an old one.
        if is_new && new_at.is_none() && self.local_aliases.is_none() && types.is_var(ty) {
            let candidates = Vec::new();
            return Err(Error::new(
                span,
                env,
                AnnotationError::UnboundVariable { name: name.value, candidates },
            ));
        }
        if is_new {
            self.keep_alias(name.value, ty);
        }
        Ok(ty)
    }

    fn poly(&mut self, env: &Env, names: &[Name], body: &TypeExpr, span: Span) -> Result<Type> {
        let types = self.checker.types;
        let outer = self.variables.named.clone();
        let outer_aliases = self.local_aliases.replace(Vec::new());
        let (variables, body) = types.deeper(|| {
            let variables: Vec<Type> =
                names.iter().map(|name| types.named_var(name.value)).collect();
            self.variables.named.extend(names.iter().map(|name| name.value).zip(variables.clone()));
            (variables, self.translate(env, body))
        });
        let body = body?;
        let mut bound = Vec::new();
        for (name, variable) in names.iter().map(|name| name.value).zip(variables) {
            match outer.get(&name) {
                Some(&shadowed) => self.variables.named.insert(name, shadowed),
                None => self.variables.named.remove(&name),
            };
            let variable = match types.shape(variable) {
                Shape::Variant(row) if !row.is_static() => row.rest,
                shape => types.object_rest(&shape).unwrap_or(variable),
            };
            if !types.is_var(variable) || types.level_of(variable) <= types.level() {
                return Err(Error::new(
                    span,
                    env,
                    AnnotationError::NotUniversal { name, ty: variable },
                ));
            }
            if let Shape::Var(own_name) = types.shape(variable) {
                types.set_shape(variable, Shape::Universal(own_name));
            }
            bound.extend(types.contains(body, variable).then_some(variable));
        }
        let bound = types.with_row_variables(body, bound);
        let own_aliases = std::mem::replace(&mut self.local_aliases, outer_aliases);
        own_aliases.into_iter().flatten().for_each(|alias| self.release_alias(alias, &bound));
        let poly = if bound.is_empty() {
            body
        } else {
            types.deeper(|| types.make(Shape::Poly(body, bound.into())))
        };
        // Nothing in a type as written is younger than the current level, so nothing can escape.
        let _ = types.lower(poly, types.level());
        Ok(poly)
    }

    /// An alias ends with a quantifier whose variables it mentions. Any other goes on outside it.
    fn release_alias(&mut self, alias: Symbol, bound: &[Type]) {
        let types = self.checker.types;
        let Some(&ty) = self.variables.named.get(&alias) else { return };
        if bound.iter().any(|&universal| types.contains(ty, universal)) {
            self.variables.named.remove(&alias);
        } else {
            self.keep_alias(alias, ty);
        }
    }

    /// Hands a new alias to the enclosing quantifier, or else to the whole phrase.
    fn keep_alias(&mut self, alias: Symbol, ty: Type) {
        let types = self.checker.types;
        if let Some(local) = &mut self.local_aliases {
            local.push(alias);
        } else if let Some(level) = self.variables.new_at
            && types.commit_if_ok(|| types.lower(ty, level)).is_err()
        {
            self.confined.push(alias);
        }
    }

    fn variant(
        &mut self,
        env: &Env,
        fields: &[RowField],
        bound: &RowBound,
        span: Span,
    ) -> Result<Type> {
        let types = self.checker.types;
        let required = |tag: Symbol| match bound {
            RowBound::AtMost { present } => present.contains(&tag),
            RowBound::Exactly | RowBound::AtLeast => true,
        };
        let mut tags: FxHashMap<Symbol, Presence> = FxHashMap::default();
        let mut name = None;
        for field in fields {
            let added = match field {
                RowField::Tag { name, constant, arguments } => {
                    let (tag, constant) = (name.value, *constant);
                    let arguments = self.translate_all(env, arguments)?;
                    if required(tag) && arguments.len() + usize::from(constant) > 1 {
                        return Err(Error::new(
                            span,
                            env,
                            AnnotationError::PresentWithConjunction(tag),
                        ));
                    }
                    vec![(tag, Presence::Possible { constant, arguments, matched: false })]
                }
                RowField::Inherit(written) => {
                    let ty = match written.kind {
                        // What other annotations made of the variable does not count.
                        TypeExprKind::Variable(name) if !self.aliases.contains(&name) => {
                            types.named_var(name)
                        }
                        _ => self.translate(env, written)?,
                    };
                    name = abbreviation(types.shape(ty)).filter(|_| fields.len() == 1);
                    self.inherited(env, ty, written.span)?
                        .tags
                        .iter()
                        .map(|(tag, it)| (tag, it.clone()))
                        .collect()
                }
            };
            for (tag, presence) in added {
                let found = match required(tag) {
                    true => Presence::Present(presence.arguments().first().copied()),
                    false => presence.as_possible(),
                };
                let earlier = tags.entry(tag).or_insert_with(|| found.clone());
                let agree =
                    |(&left, &right)| types.equal(left, right) || types.unify(left, right).is_ok();
                if earlier.is_constant() != found.is_constant()
                    || !earlier.arguments().iter().zip(found.arguments()).all(agree)
                {
                    let error =
                        AnnotationError::TagConflict { tag, found, earlier: earlier.clone() };
                    return Err(Error::new(span, env, error));
                }
            }
        }
        if let RowBound::AtMost { present } = bound
            && let Some(&tag) = present.iter().find(|tag| !tags.contains_key(tag))
        {
            return Err(Error::new(span, env, AnnotationError::PresentWithoutType(tag)));
        }
        let row = Row {
            closed: !matches!(bound, RowBound::AtLeast),
            ..Row::open(tags.into_iter().collect(), types.var())
        };
        if let Some(tags) = same_hash(row.tags.iter().map(|(tag, _)| tag)) {
            return Err(Error::new(span, env, AnnotationError::SameHash(tags)));
        }
        Ok(types.make(Shape::Variant(Rc::new(Row { name, ..row }))))
    }

    /// While its group is read, a type is abstract, and its declaration has not ended yet.
    fn is_being_defined(&self, path: Path, used_at: Span) -> bool {
        let declaration = self.checker.types.declaration(path);
        self.variables.new_at.is_none()
            && declaration.is_some_and(|it| it.span.end > used_at.start && it.manifest.is_none())
    }

    fn inherited(&self, env: &Env, ty: Type, span: Span) -> Result<Rc<Row>> {
        let types = self.checker.types;
        let error = match types.head(ty) {
            Shape::Variant(row) if row.is_static() => return Ok(row),
            Shape::Var(_) if !types.is_var(ty) => AnnotationError::NotFullyDefined(ty),
            Shape::Constr(path, _) if self.is_being_defined(path, span) => {
                AnnotationError::NotFullyDefined(ty)
            }
            _ => AnnotationError::NotAVariant(ty),
        };
        Err(Error::new(span, env, error))
    }
}

fn abbreviation(shape: Shape) -> Option<(Path, Rc<[Type]>)> {
    match shape {
        Shape::Constr(path, arguments) => Some((path, arguments)),
        _ => None,
    }
}
