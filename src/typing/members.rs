//! Choosing among constructors or fields of the same name: by the type, if it is already known,
//! and otherwise the one defined last.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::disambiguation::{Choice, Ground};
use super::error::{MemberError, Site};
use super::usage::Use;
use super::{Checker, Env, Error, Event, Reason, Result, Rule};
use crate::syntax::ast::LongName;
use crate::text::{Span, Spanned, Symbol};
use crate::types::{
    Constructor, Field, Instance, Label, Namespace, Path, Shape, Type, TypeKind, Types,
};

type Name = Spanned<LongName>;

/// What a type already tells of the variant or record that is wanted.
pub(super) enum Known {
    Owner(Owner),
    Nothing,
    /// It is certainly not a variant, or not a record.
    OtherKind,
}

#[derive(Clone, Copy)]
pub(super) struct Owner {
    ty: Type,
    /// The declaration that lists the members.
    path: Path,
    site: Site,
}

impl Owner {
    /// The same record type at any arguments, as `{ base with … }` may change them.
    pub(super) fn updated(self, types: &Types) -> Owner {
        let any_field = types.members(self.path).fields.first().cloned();
        Owner { ty: any_field.map_or(self.ty, |field| types.instance(field.record)), ..self }
    }
}

/// Where fields are named. A span is that of the whole record.
#[derive(Clone, Copy)]
pub(super) enum Mention {
    Record(Span),
    /// `{ base with … }`
    Update(Span),
    Pattern(Span),
    Read,
    Assignment,
}

/// How many of its type's fields a record expression or pattern must name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Listed {
    All,
    Some,
}

/// A constructor or a field.
trait Member: Sized {
    const NAMESPACE: Namespace;
    fn owner(&self) -> Path;
    fn of_type(checker: &Checker<'_>, owner: Path, name: Symbol) -> Option<Rc<Self>>;
}

impl Checker<'_> {
    /// `whole` is the expression or pattern that `name` heads.
    pub(super) fn choose_constructor(
        &mut self,
        env: &Env,
        name: &Name,
        expected: Type,
        site: Site,
        whole: Span,
    ) -> Result<Rc<Constructor>> {
        let owner = match self.known(expected, site, |kind| !matches!(kind, TypeKind::Record(_))) {
            Known::Owner(owner) => Some(owner),
            Known::Nothing => None,
            Known::OtherKind => {
                let error =
                    MemberError::WrongKind { constructor: Some(name.value.last()), expected, site };
                return Err(Error::new(whole, env, error));
            }
        };
        let candidates = self.constructors(env, name)?;
        let chosen = self.choose(env, name, candidates, owner)?;
        let how = if matches!(site, Site::Pattern) { Use::Matched } else { Use::Proper };
        self.use_constructor(env, name, &chosen, how);
        if self.warns_of_choices() {
            let rivals = self.constructors(env, name)?.map(|it| it.owner).collect();
            let choice = self.choice(name, chosen.owner, rivals, owner);
            self.warn_of_choices(vec![choice], None);
        }
        Ok(chosen)
    }

    pub(super) fn known_record(&self, ty: Type, site: Site) -> Known {
        self.known(ty, site, |kind| matches!(kind, TypeKind::Record(_)))
    }

    pub(super) fn expected_record(
        &self,
        env: &Env,
        expected: Type,
        site: Site,
        whole: Span,
    ) -> Result<Option<Owner>> {
        match self.known_record(expected, site) {
            Known::Owner(owner) => Ok(Some(owner)),
            Known::Nothing => Ok(None),
            Known::OtherKind => Err(Error::new(
                whole,
                env,
                MemberError::WrongKind { constructor: None, expected, site },
            )),
        }
    }

    /// The field for each of `names` with its index there, in the order of the declaration. With
    /// no `owner`, a type that has all of them is preferred, and if all must be listed, no others.
    pub(super) fn choose_fields(
        &mut self,
        env: &Env,
        names: &[&Name],
        owner: Option<Owner>,
        mention: Mention,
    ) -> Result<Vec<(usize, Rc<Field>)>> {
        let (listed, how, whole) = match mention {
            Mention::Record(whole) => (Listed::All, Use::Initialized, Some(whole)),
            Mention::Update(whole) => (Listed::Some, Use::Initialized, Some(whole)),
            Mention::Pattern(whole) => (Listed::Some, Use::Proper, Some(whole)),
            Mention::Read => (Listed::Some, Use::Proper, None),
            Mention::Assignment => (Listed::Some, Use::Mutated, None),
        };
        let module = names.iter().find_map(|name| match &name.value {
            LongName::Dot(module, _) => Some((module, name.span)),
            _ => None,
        });
        if let Some((module, span)) = module {
            self.lookup_structure(env, &Spanned::new((**module).clone(), span))?;
        }
        let (types, mut chosen, mut choices) = (self.types, Vec::new(), Vec::new());
        for (index, &name) in names.iter().enumerate() {
            // One qualified field qualifies them all.
            let name = match (&name.value, module) {
                (&LongName::Simple(last), Some((module, _))) => {
                    &Spanned::new(LongName::Dot(module.clone(), last), name.span)
                }
                _ => name,
            };
            let suits = |field: &Rc<Field>, listed: Listed| {
                let all = types.members(field.owner);
                (listed == Listed::Some || all.fields.len() == names.len())
                    && names.iter().all(|name| all.field(name.value.last()).is_some())
            };
            let mut preferred = None;
            if owner.is_none()
                && (names.len() > 1 || listed == Listed::All)
                && self.fields(env, name)?.nth(1).is_some()
            {
                let best = self.fields(env, name)?.find(|field| suits(field, listed));
                preferred =
                    best.or(self.fields(env, name)?.find(|field| suits(field, Listed::Some)));
            }
            let candidates = preferred.into_iter().chain(self.fields(env, name)?);
            let field = self.choose(env, name, candidates, owner)?;
            self.use_field(env, name, &field, how);
            if self.warns_of_choices() {
                let rivals =
                    self.fields(env, name)?.filter(|it| owner.is_some() || suits(it, listed));
                choices.push(self.choice(
                    name,
                    field.owner,
                    rivals.map(|it| it.owner).collect(),
                    owner,
                ));
            }
            chosen.push((index, field));
        }
        self.warn_of_choices(choices, whole);
        chosen.sort_by_key(|(_, field)| field.index);
        Ok(chosen)
    }

    /// `fields` are in the order of the declaration.
    pub(super) fn check_distinct_fields<'f>(
        &self,
        env: &Env,
        fields: impl Iterator<Item = &'f Rc<Field>>,
        whole: Span,
    ) -> Result<()> {
        let fields: Vec<&Rc<Field>> = fields.collect();
        match fields.windows(2).find(|pair| pair[0].index == pair[1].index) {
            Some(pair) => Err(Error::new(whole, env, MemberError::Repeated(pair[0].name))),
            None => Ok(()),
        }
    }

    /// Fresh types for the constructor's arguments and for its result.
    pub(super) fn instantiate_constructor(
        &self,
        constructor: &Constructor,
        span: Span,
    ) -> (Vec<Type>, Type) {
        let Constructor { name, result, ref arguments, span: binder, .. } = *constructor;
        self.instantiate_member(name, [span, binder], arguments, result)
    }

    /// Fresh types for the field's record and for its content.
    pub(super) fn instantiate_field(&self, field: &Field, span: Span) -> (Type, Type) {
        let (record, content) =
            self.instantiate_member(field.name, [span, field.span], &[field.record], field.ty);
        (record[0], content)
    }

    /// The type of the field's content in a record of type `record`.
    pub(super) fn instantiate_field_of(
        &self,
        env: &Env,
        field: &Field,
        name: &Name,
        record: Type,
    ) -> Result<Type> {
        let (owner, content) = self.instantiate_field(field, name.span);
        self.constrain(owner, record, Reason::new(name.span, Rule::FieldOwner)).map_err(
            |clash| Error::new(name.span, env, MemberError::Mixed(name.value.clone(), clash)),
        )?;
        Ok(content)
    }

    fn instantiate_member(
        &self,
        name: Symbol,
        [span, binder]: [Span; 2],
        from: &[Type],
        to: Type,
    ) -> (Vec<Type>, Type) {
        let types = self.types;
        let mut copier = Instance::new(types);
        let (result, arguments) = (copier.copy(to), copier.copy_all(from));
        let as_function = |from: &[Type], to: Type| match from {
            [] => to,
            [only] => types.arrow(Label::None, *only, to),
            _ => types.arrow(Label::None, types.tuple(from), to),
        };
        self.observe(|| {
            let (scheme, instance) = (as_function(from, to), as_function(&arguments, result));
            Event::Instantiate {
                name,
                span,
                binder,
                scheme,
                instance,
                variables: copier.variables(),
            }
        });
        (arguments, result)
    }

    fn known(&self, ty: Type, site: Site, wanted: impl Fn(&TypeKind) -> bool) -> Known {
        let types = self.types;
        match types.concrete_path(ty) {
            Some(path) if types.declaration(path).is_some_and(|it| wanted(&it.kind)) => {
                Known::Owner(Owner { ty, path, site })
            }
            None if matches!(
                types.head(ty),
                Shape::Var(_) | Shape::Constr(..) | Shape::Universal(_)
            ) =>
            {
                Known::Nothing
            }
            _ => Known::OtherKind,
        }
    }

    fn choose<M: Member>(
        &mut self,
        env: &Env,
        name: &Name,
        mut candidates: impl Iterator<Item = Rc<M>>,
        owner: Option<Owner>,
    ) -> Result<Rc<M>> {
        let Some(Owner { ty, path, site }) = owner else {
            return candidates.next().ok_or_else(|| self.unbound(env, M::NAMESPACE, name));
        };
        let original = self.original(path);
        let mut owners = Vec::new();
        for candidate in candidates {
            match [candidate.owner(), self.original(candidate.owner())] {
                [_, of_candidate] if of_candidate == original => return Ok(candidate),
                other => owners.push(other),
            }
        }
        let namespace = M::NAMESPACE;
        let error = match name.value.as_simple() {
            Some(name) if let Some(hidden) = M::of_type(self, path, name) => return Ok(hidden),
            Some(name) => MemberError::NotInType { namespace, name, ty, owner: path, site },
            None if owners.is_empty() => return Err(self.unbound(env, namespace, name)),
            None => MemberError::OtherType {
                namespace,
                name: name.value.clone(),
                owners,
                wanted: [self.written_path(ty).unwrap_or(path), original],
            },
        };
        Err(Error::new(name.span, env, error))
    }

    /// How the member of the type `chosen` was preferred to those of `rivals`, which are in scope.
    fn choice(
        &self,
        name: &Name,
        chosen: Path,
        mut rivals: Vec<Path>,
        owner: Option<Owner>,
    ) -> Choice {
        let is_chosen = |path: &Path| self.original(*path) == self.original(chosen);
        let ground = match owner {
            None => {
                let mut seen = FxHashSet::default();
                rivals.retain(|&it| seen.insert(self.original(it)));
                if rivals.len() > 1 { Ground::Latest(rivals) } else { Ground::Scope }
            }
            Some(_) if rivals.first().is_some_and(is_chosen) => Ground::Scope,
            Some(_) if rivals.iter().any(is_chosen) => Ground::Type,
            Some(Owner { path, .. }) => Ground::TypeAlone(path),
        };
        Choice { name: Spanned::new(name.value.last(), name.span), ground }
    }

    fn written_path(&self, ty: Type) -> Option<Path> {
        match self.types.shape(ty) {
            Shape::Constr(path, _) => Some(path),
            _ => None,
        }
    }

    /// The type that `path` re-exports, or else itself.
    fn original(&self, mut path: Path) -> Path {
        while let Some(next) =
            self.types.declaration(path).and_then(|it| self.written_path(it.manifest?))
        {
            path = next;
        }
        path
    }
}

/// Checks that the expression or pattern at `whole` gives the constructor all its arguments.
pub(super) fn check_arity(
    env: &Env,
    name: &Name,
    constructor: &Constructor,
    provided: usize,
    whole: Span,
) -> Result<()> {
    let expected = constructor.arguments.len();
    if provided == expected {
        return Ok(());
    }
    Err(Error::new(whole, env, MemberError::Arity { name: name.value.clone(), expected, provided }))
}

impl Member for Constructor {
    const NAMESPACE: Namespace = Namespace::Constructor;

    fn owner(&self) -> Path {
        self.owner
    }

    fn of_type(checker: &Checker<'_>, owner: Path, name: Symbol) -> Option<Rc<Constructor>> {
        checker.types.members(owner).constructor(name).cloned()
    }
}

impl Member for Field {
    const NAMESPACE: Namespace = Namespace::Field;

    fn owner(&self) -> Path {
        self.owner
    }

    fn of_type(checker: &Checker<'_>, owner: Path, name: Symbol) -> Option<Rc<Field>> {
        checker.types.members(owner).field(name).cloned()
    }
}
