//! `type … and …`: types that are defined together, and may mention each other.
//!
//! Each name first stands for an abstract type, while the definitions are read. The definitions
//! then take their place, and are checked for cycles before anything tries to expand them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Error::*;
use super::cycles;
use super::definition::{check_closed, written_parts};
use super::generalized::check_separable;
use super::inclusion::{self, TypeMismatch};
use super::layout::immediacy;
use super::variance::{self, Polarity};
use crate::syntax::ast::{self, RecFlag};
use crate::text::{Doc, Report, Span};
use crate::types::{
    DeclarationId, GENERIC, Ident, Immediacy, Instance, Item, ItemKind, Mismatch, Namespace, Path,
    Recursion, Replacement, Shape, Subst, Type, TypeDecl, TypeKind, Types, Variance,
};
use crate::typing::usage::Watched;
use crate::typing::{Checker, Env, Error, Result};

struct Member<'w> {
    written: &'w ast::TypeDeclaration,
    ident: Ident,
    declaration: TypeDecl,
}

impl Checker<'_> {
    /// Adds the types to `env`.
    pub(in crate::typing) fn type_declarations(
        &mut self,
        env: &mut Env,
        rec_flag: RecFlag,
        written: &[ast::TypeDeclaration],
    ) -> Result<Vec<Item>> {
        let types = self.types;
        let mut constructors = written.iter().flat_map(|it| match &it.kind {
            ast::TypeDeclarationKind::Variant(constructors) => &constructors[..],
            _ => &[],
        });
        if !rec_flag.is_recursive()
            && let Some(it) = constructors.find(|it| it.result.is_some())
        {
            return Err(Error::new(it.span, env, GeneralizedNotRecursive));
        }
        let scope = types.new_scope();
        let mut members: Vec<Member> = written
            .iter()
            .map(|it| Member::opaque(types, it, Ident::scoped(it.name.value, scope)))
            .collect();
        let mut inner = env.clone();
        for member in &members {
            member.define(types);
            if rec_flag.is_recursive() {
                inner.bind(Namespace::Type, member.ident.name, member.ident.into());
            }
        }
        self.check_shared_members(written);
        let ids =
            Vec::from_iter(written.iter().map(|it| DeclarationId::new(it.name.value, it.span)));
        ids.iter()
            .zip(written)
            .for_each(|(&id, it)| self.declared(Watched::Type, id, &it.attributes));
        let users = self.usage.open_group(&ids);
        for (member, &id) in members.iter_mut().zip(&ids) {
            let Member { written, ident, .. } = *member;
            self.usage.define(users, Some(id));
            member.declaration = self.with_attributes(&written.attributes, |this| {
                this.definition(&inner, ident.into(), written, &[])
            })?;
        }
        self.usage.close_group(&ids);
        members.iter().for_each(|member| member.define(types));
        let group =
            Group { types, env: &inner, paths: members.iter().map(|it| it.ident.into()).collect() };
        // The message mentions these types, and printing must not find them cyclic.
        group.check_recursion(&members).inspect_err(|_| {
            members.iter().for_each(|it| Member::opaque(types, it.written, it.ident).define(types));
        })?;
        group.complete(&mut members)?;
        members
            .iter()
            .try_for_each(|it| check_repetition(types, &inner, it.ident.into(), &it.declaration))?;
        members.iter().rev().for_each(|it| self.declared_members(it.written, &it.declaration));
        let first = if rec_flag.is_recursive() { Recursion::First } else { Recursion::Not };
        let keywords = std::iter::once(first).chain(std::iter::repeat(Recursion::Next));
        let items: Vec<Item> =
            members.iter().zip(keywords).map(|(member, keyword)| member.item(keyword)).collect();
        // Of two constructors or fields with one name, the first is the visible one.
        items.iter().rev().for_each(|item| env.add_item(types, item));
        Ok(items)
    }

    /// What `with type t = …` makes of the `original` declaration of `t`.
    pub(in crate::typing) fn constrained_type(
        &mut self,
        env: &Env,
        ident: Ident,
        original: &TypeDecl,
        written: &ast::TypeDeclaration,
    ) -> Result<TypeDecl> {
        let types = self.types;
        let arity_agrees = original.parameters.len() == written.parameters.len();
        let inherited = if arity_agrees { &original.parameters[..] } else { &[] };
        let mut declaration = self.definition(env, ident.into(), written, inherited)?;
        if arity_agrees && !matches!(original.kind, TypeKind::Abstract) {
            if written.private {
                self.report_warning(Report::alert(
                    written.span,
                    "deprecated".into(),
                    Doc::text("spurious use of private"),
                ));
            }
            let mut instance = Instance::at(types, GENERIC).keeping_names();
            inherited
                .iter()
                .zip(&declaration.parameters)
                .for_each(|(&old, &new)| instance.replace(old, new));
            declaration.kind = original.map(|ty| instance.copy(ty)).kind;
            declaration.private |= original.private;
            (declaration.unboxed, declaration.flat) = (original.unboxed, original.flat);
        }
        let mut member = Member { written, ident, declaration };
        check_closed(types, &member.declaration).map_err(|error| member.error(env, error))?;
        member.declaration.variance = variance::infer(types, &member.declaration, &member.marks());
        member.check_marks(types, env)?;
        Ok(member.declaration)
    }
}

/// In `type u = t = A | B`, the constructors or fields must be those of `t`.
pub fn check_repetition(
    types: &Types,
    env: &Env,
    path: Path,
    declaration: &TypeDecl,
) -> Result<()> {
    let Some(original) =
        declaration.manifest.filter(|_| !matches!(declaration.kind, TypeKind::Abstract))
    else {
        return Ok(());
    };
    let fail =
        |mismatch| Error::new(declaration.span, env, DefinitionMismatch { original, mismatch });
    let Shape::Constr(other, arguments) = types.shape(original) else { return Err(fail(None)) };
    if arguments.len() != declaration.parameters.len() {
        return Err(fail(Some(TypeMismatch::Arity)));
    }
    if let Some((&one, &other)) =
        arguments.iter().zip(&declaration.parameters).find(|it| !types.equal(*it.0, *it.1))
    {
        return Err(fail(Some(TypeMismatch::Parameters(
            Mismatch::Types { found: one, expected: other }.into(),
        ))));
    }
    let mut subst = Subst::default();
    subst.add_type(path, Replacement::Path(other));
    let found = types.declaration(other).ok_or_else(|| fail(None))?;
    inclusion::type_declaration(types, other, &found, &subst.type_decl(types, declaration))
        .map_err(|it| fail(Some(it)))
}

/// Gives their variances to the object types of a group of classes, and checks their marks.
pub fn infer_variances<'w>(
    types: &Types,
    env: &Env,
    group: impl Iterator<Item = (&'w ast::TypeDeclaration, Ident, TypeDecl)>,
) -> Result<Vec<TypeDecl>> {
    let mut members: Vec<Member> =
        group.map(|(written, ident, declaration)| Member { written, ident, declaration }).collect();
    Group { types, env, paths: members.iter().map(|it| it.ident.into()).collect() }
        .infer_variances(&mut members);
    members.iter().try_for_each(|member| member.check_marks(types, env))?;
    Ok(members.into_iter().map(|member| member.declaration).collect())
}

struct Group<'g> {
    types: &'g Types,
    env: &'g Env,
    paths: FxHashSet<Path>,
}

impl Group<'_> {
    fn check_recursion(&self, members: &[Member]) -> Result<()> {
        let declared: Vec<_> =
            members.iter().map(|it| (it.ident.into(), it.written.span)).collect();
        cycles::check_abbreviations(self.types, &self.paths, &declared)
            .map_err(|(span, error)| Error::new(span, self.env, error))
    }

    fn complete(&self, members: &mut [Member]) -> Result<()> {
        let (types, env) = (self.types, self.env);
        for member in members.iter() {
            check_closed(types, &member.declaration).map_err(|error| member.error(env, error))?;
        }
        if members.iter().any(|it| it.is_constrained(types)) {
            members.iter().try_for_each(|member| self.check_constraints(member))?;
        }
        self.infer_variances(members);
        for member in members.iter() {
            member.check_marks(types, env)?;
            check_separable(types, &member.declaration)
                .map_err(|error| member.error(env, error))?;
            let promised = member.declaration.immediate;
            if promised > Immediacy::Unknown && immediacy(types, &member.declaration) < promised {
                return Err(member.error(env, NotImmediate(promised)));
            }
        }
        Ok(())
    }

    /// The uses of the group's own types were read before their constraints were known.
    fn check_constraints(&self, member: &Member) -> Result<()> {
        let parts = member.declaration.types().split_off(member.declaration.parameters.len());
        for (part, written) in parts.into_iter().zip(written_parts(member.written)) {
            let mut uses = Vec::new();
            self.types.walk(&[part], |node, shape| {
                if let Shape::Constr(path, arguments) = shape
                    && self.paths.contains(path)
                {
                    uses.push((node, *path, arguments.clone()));
                }
                true
            });
            uses.iter().try_for_each(|(node, path, arguments)| {
                self.check_use(*node, *path, arguments, written.span)
            })?;
        }
        Ok(())
    }

    fn check_use(&self, found: Type, path: Path, arguments: &Rc<[Type]>, span: Span) -> Result<()> {
        let types = self.types;
        let Some(declaration) = types.declaration(path) else { return Ok(()) };
        let parameters: Rc<[Type]> =
            Instance::at(types, GENERIC).copy_all(&declaration.parameters).into();
        let [general, specific] =
            [&parameters, arguments].map(|it| types.generic(Shape::Tuple(it.clone())));
        types.more_general(general, specific).map_err(|clash| {
            let mut clash = clash.swapped();
            clash.trace.retain(|it| it.types().is_none_or(|(one, _)| !types.is_var(one)));
            let declared = types.generic(Shape::Constr(path, parameters));
            Error::new(span, self.env, UnsatisfiedConstraint { used: found, declared, clash })
        })
    }

    /// A member is looked at again only when the variance of one that it mentions has grown.
    fn infer_variances(&self, members: &mut [Member]) {
        let types = self.types;
        let mut pending: Vec<usize> =
            (0..members.len()).filter(|&it| !members[it].written.parameters.is_empty()).collect();
        let mut users: FxHashMap<Path, Vec<usize>> = FxHashMap::default();
        for &index in &pending {
            let member = &mut members[index];
            member.declaration.variance.fill(Variance::default());
            member.define(types);
            types.walk(&member.declaration.types(), |_, shape| {
                if let Shape::Constr(path, _) = shape
                    && self.paths.contains(path)
                {
                    users.entry(*path).or_default().push(index);
                }
                true
            });
        }
        users.values_mut().for_each(Vec::dedup);
        while let Some(index) = pending.pop() {
            let member = &mut members[index];
            let inferred = variance::infer(types, &member.declaration, &member.marks());
            let grown: Vec<Variance> = inferred
                .iter()
                .zip(&member.declaration.variance)
                .map(|(new, old)| new.union(*old))
                .collect();
            if grown != member.declaration.variance {
                member.declaration.variance = grown;
                member.define(types);
                pending.extend(users.get(&member.ident.into()).into_iter().flatten());
            }
        }
    }
}

impl<'w> Member<'w> {
    fn opaque(types: &Types, written: &'w ast::TypeDeclaration, ident: Ident) -> Member<'w> {
        let parameters =
            written.parameters.iter().map(|_| types.generic(Shape::Var(None))).collect();
        Member { written, ident, declaration: TypeDecl::opaque(parameters, written.span) }
    }

    fn item(&self, keyword: Recursion) -> Item {
        Item {
            ident: self.ident,
            kind: ItemKind::Type(Rc::new(self.declaration.clone()), keyword),
            span: self.written.span,
        }
    }

    fn define(&self, types: &Types) {
        types.define(&self.item(Recursion::First));
    }

    fn is_constrained(&self, types: &Types) -> bool {
        !types.are_distinct_variables(&self.declaration.parameters)
    }

    fn marks(&self) -> Vec<Polarity> {
        self.written.parameters.iter().map(Polarity::allowed_by).collect()
    }

    fn check_marks(&self, types: &Types, env: &Env) -> Result<()> {
        if !variance::is_checkable(types, &self.declaration, &self.marks()) {
            return Err(self.error(env, UncheckableVariance));
        }
        variance::check(types, &self.declaration, &self.marks()).map_err(|fault| {
            let mut item = Member { declaration: self.declaration.clone(), ..*self };
            item.declaration.variance = self.marks().into_iter().map(Polarity::at_most).collect();
            self.error(env, BadMarks { item: item.item(Recursion::First), fault })
        })
    }

    fn error(&self, env: &Env, error: super::Error) -> Box<Error> {
        Error::new(self.written.span, env, error)
    }
}
