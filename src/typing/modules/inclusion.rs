//! Whether a module of one type may be seen at another, and the coercion that does it at run time.
//!
//! Two signatures are matched by name, in any order. Each identifier of the expected one is then
//! replaced by its partner, so that against `sig type t val x : t end`, the `x` of
//! `sig type t = int val x : int end` is compared with a `t` that is known to be `int`.

use rustc_hash::FxHashMap;

use super::strengthen::{strengthen, strengthen_in_full, type_of_path};
use crate::control::{descend, interrupt};
use crate::text::{Span, Symbol};
use crate::types::{
    Builtin, FunctorParameter, Ident, Item, ItemKind, ModuleType, Namespace, Path, PathKind,
    Signature, Subst, Types,
};
use crate::typing::classes::{ClassMismatch, included_declaration};
use crate::typing::declarations::inclusion::{
    self as declarations, ExtensionMismatch, TypeMismatch, ValueMismatch,
};
use crate::typing::tree::{Coercion, Slot};

#[derive(Clone, Debug)]
pub struct Mismatch {
    /// What was found and what was expected, unless `symptom` is to be shown on its own.
    pub pair: Option<[ModuleType; 2]>,
    pub symptom: Box<Symptom>,
}

#[derive(Clone, Debug)]
pub enum Symptom {
    /// There is no more to say.
    Unrelated,
    CannotAlias(Path),
    Missing(Vec<Item>),
    /// The found and the expected item, and the signature of the first.
    Item {
        scope: Signature,
        items: Box<[Item; 2]>,
        fault: Fault,
    },
    /// The two functors differ in their parameters.
    Parameters([ModuleType; 2]),
    /// The two functors differ in their results.
    Result(Mismatch),
    /// A `with module type` would change this module type.
    Redefinition(Ident, Mismatch),
}

#[derive(Clone, Debug)]
pub enum Fault {
    Value(ValueMismatch),
    Type(TypeMismatch),
    Class(Vec<ClassMismatch>),
    Extension(ExtensionMismatch),
    Module(Mismatch),
    ModuleType(Inequality),
}

/// How two definitions of a module type differ.
#[derive(Clone, Debug)]
pub enum Inequality {
    FirstIsPoorer(Mismatch),
    SecondIsPoorer(Mismatch),
    Incomparable(Mismatch),
    /// They have the same items, and this coercion of the first reorders them.
    Permutation(ModuleType, Coercion),
}

pub struct Inclusion<'t> {
    types: &'t Types,
    /// For the found and the expected side, the type that it gave to each submodule which stands in
    /// for one of its own. Its aliases of that submodule have this layout at run time.
    views: [FxHashMap<Ident, ModuleType>; 2],
    /// Whether the two sides have changed places, as they do for a functor's argument.
    is_reversed: bool,
    pub matches: Vec<Match>,
}

/// An item, and the one that it is seen as.
pub struct Match {
    pub found: Item,
    pub expected: Item,
    pub is_argument: bool,
}

impl<'t> Inclusion<'t> {
    pub fn new(types: &'t Types) -> Inclusion<'t> {
        Inclusion { types, views: Default::default(), is_reversed: false, matches: Vec::new() }
    }

    pub fn module_type(
        &mut self,
        found: &ModuleType,
        expected: &ModuleType,
    ) -> Result<Coercion, Mismatch> {
        interrupt::poll();
        let types = self.types;
        let explained = |symptom: Symptom| Mismatch {
            pair: Some([found.clone(), expected.clone()]),
            symptom: symptom.into(),
        };
        if self.have_one_name(found, expected) {
            return Ok(Coercion::Identity);
        }
        descend(|| {
            match (
                types.expand_module_type(found.clone()),
                types.expand_module_type(expected.clone()),
            ) {
                (ModuleType::Alias(_), ModuleType::Alias(path)) if !types.can_alias(path) => {
                    Err(Symptom::CannotAlias(path).into())
                }
                (ModuleType::Alias(one), ModuleType::Alias(other))
                    if types.normalize_module(one) == types.normalize_module(other) =>
                {
                    self.same_module([one, other])
                }
                (ModuleType::Alias(_), ModuleType::Alias(_)) => Err(explained(Symptom::Unrelated)),
                (ModuleType::Alias(path), _) => match self.view(0, path) {
                    Some(seen) => self.module_type(&seen, expected),
                    None => self.module_at(types.normalize_module(path), expected),
                },
                (ModuleType::Signature(one), ModuleType::Signature(other)) => {
                    self.signature(&one, &other).map_err(explained)
                }
                (ModuleType::Functor(one, result), ModuleType::Functor(other, wanted))
                    if one.is_some() == other.is_some() =>
                {
                    match self.functor(one.as_deref().zip(other.as_deref()), &result, &wanted) {
                        Err(Some(inner)) if !matches!(*inner.symptom, Symptom::Parameters(_)) => {
                            Err(explained(Symptom::Result(inner)))
                        }
                        outcome => outcome.map_err(|_| {
                            Symptom::Parameters([found.clone(), expected.clone()]).into()
                        }),
                    }
                }
                (ModuleType::Named(_), _) => Err(explained(Symptom::Unrelated)),
                (ModuleType::Functor(..), _) | (_, ModuleType::Functor(..)) => {
                    Err(Symptom::Parameters([found.clone(), expected.clone()]).into())
                }
                _ => Err(explained(Symptom::Unrelated)),
            }
        })
    }

    /// Compares an item of the entered signature `scope` with one that is in the same terms.
    pub fn lone_item(
        &mut self,
        scope: &Signature,
        found: &Item,
        expected: &Item,
    ) -> Result<(), Mismatch> {
        let symptom = |fault| Symptom::Item {
            scope: scope.clone(),
            items: Box::new([found.clone(), expected.clone()]),
            fault,
        };
        self.item(found, expected).map(drop).map_err(|fault| symptom(fault).into())
    }

    /// Checks that the module type `ident` means the same under a `new` definition.
    pub fn redefinition(
        &mut self,
        ident: Ident,
        old: &ModuleType,
        new: &ModuleType,
    ) -> Result<(), Mismatch> {
        let mismatch = match self.equivalence(old, new) {
            Ok(()) => return Ok(()),
            Err(
                Inequality::FirstIsPoorer(it)
                | Inequality::SecondIsPoorer(it)
                | Inequality::Incomparable(it),
            ) => it,
            Err(Inequality::Permutation(..)) => Mismatch {
                pair: Some([old.clone(), new.clone()]),
                symptom: Symptom::Unrelated.into(),
            },
        };
        Err(Symptom::Redefinition(ident, mismatch).into())
    }

    fn reversed(
        &mut self,
        found: &ModuleType,
        expected: &ModuleType,
    ) -> Result<Coercion, Mismatch> {
        let reverse = |this: &mut Self| {
            this.views.reverse();
            this.is_reversed = !this.is_reversed;
        };
        reverse(self);
        let outcome = self.module_type(found, expected);
        reverse(self);
        outcome
    }

    fn have_one_name(&self, one: &ModuleType, other: &ModuleType) -> bool {
        let types = self.types;
        let last_name = |ty: &ModuleType| {
            let name =
                |ty: &ModuleType| if let ModuleType::Named(path) = ty { Some(*path) } else { None };
            let names =
                std::iter::successors(name(ty), |&path| name(&types.module_type_definition(path)?));
            names.last().map(|path| types.normalize_member(path))
        };
        last_name(one).is_some_and(|name| Some(name) == last_name(other))
    }

    /// Compares the module at `path`, whose types are known to be its own.
    fn module_at(&mut self, path: Path, expected: &ModuleType) -> Result<Coercion, Mismatch> {
        match self.types.module_type(path) {
            Some(ty) if self.have_one_name(&ty, expected) => Ok(Coercion::Identity),
            Some(ty) => self.module_type(&strengthen(self.types, &ty, path), expected),
            None => Err(Symptom::CannotAlias(path).into()),
        }
    }

    fn same_module(&mut self, paths: [Path; 2]) -> Result<Coercion, Mismatch> {
        match [0, 1].map(|side| self.view(side, paths[side])) {
            [None, None] => Ok(Coercion::Identity),
            [one, other] => match (
                one.or_else(|| type_of_path(self.types, paths[0])),
                other.or_else(|| type_of_path(self.types, paths[1])),
            ) {
                (Some(one), Some(other)) => self.module_type(&one, &other),
                _ => Err(Symptom::CannotAlias(paths[1]).into()),
            },
        }
    }

    /// The type of the module at `path` as one side sees it, if that is not its true type.
    fn view(&self, side: usize, path: Path) -> Option<ModuleType> {
        let types = self.types;
        let ty = match path.kind() {
            PathKind::Ident(ident) => {
                strengthen_in_full(types, self.views[side].get(&ident)?, path)
            }
            PathKind::Dot(module, name) => {
                let seen = Ident::scoped(module.name(), types.level());
                types.define_module(seen, self.view(side, module)?, Span::NONE);
                types.module_type(Path::from(seen).dot(name))?
            }
            _ => return None,
        };
        match ty {
            ModuleType::Alias(target) => {
                descend(|| self.view(side, target)).or_else(|| type_of_path(types, target))
            }
            ty => Some(ty),
        }
    }

    /// Fails with the mismatch of the results, or with none if the parameters are at fault.
    fn functor(
        &mut self,
        parameters: Option<(&FunctorParameter, &FunctorParameter)>,
        found: &ModuleType,
        expected: &ModuleType,
    ) -> Result<Coercion, Option<Mismatch>> {
        let (argument, result) = match parameters {
            None => (Coercion::Identity, self.module_type(found, expected)?),
            Some((one, other)) => {
                let argument = self.reversed(&other.ty, &one.ty);
                let [found, expected] =
                    shared_results(self.types, [(one, found), (other, expected)]);
                (argument.map_err(|_| None)?, self.module_type(&found, &expected)?)
            }
        };
        Ok(match (argument, result) {
            (Coercion::Identity, Coercion::Identity) => Coercion::Identity,
            (argument, result) => {
                Coercion::Functor { argument: argument.into(), result: result.into() }
            }
        })
    }

    fn signature(&mut self, found: &Signature, expected: &Signature) -> Result<Coercion, Symptom> {
        let types = self.types;
        let found = types.enter(found);
        let mut by_name = FxHashMap::default();
        let mut size = 0;
        for item in found.iter() {
            by_name.insert(role(item), (item, size));
            size += u32::from(item.has_slot());
        }
        let partner = |item: &Item| {
            let provides =
                |own: &Item| item.namespaces().all(|it| own.namespaces().any(|other| other == it));
            by_name.get(&role(item)).copied().filter(|(own, _)| provides(own))
        };
        let missing: Vec<Item> =
            expected.iter().filter(|item| partner(item).is_none()).cloned().collect();
        if !missing.is_empty() {
            return Err(Symptom::Missing(missing));
        }
        let pairs = || expected.iter().filter_map(|item| Some((partner(item)?, item)));
        let mut subst = Subst::default();
        pairs().for_each(|((own, _), wanted)| subst.add_item(wanted, || own.ident.into()));
        let mut slots = Vec::new();
        for ((own, position), wanted) in pairs() {
            let wanted = subst.item(types, wanted, types.level());
            let coercion = self.item(own, &wanted).map_err(|fault| Symptom::Item {
                scope: found.clone(),
                items: Box::new([own.clone(), wanted.clone()]),
                fault,
            })?;
            if wanted.has_slot() {
                slots.push(self.slot(own, position, &wanted, coercion));
            }
        }
        for item in found.iter() {
            self.views[1].remove(&item.ident);
        }
        let is_in_place = |(slot, index): (&Slot, u32)| matches!(slot, Slot::Field(from, Coercion::Identity) if *from == index);
        let is_identity = slots.len() == size as usize && slots.iter().zip(0..).all(is_in_place);
        Ok(if is_identity { Coercion::Identity } else { Coercion::Structure(slots) })
    }

    /// Where `expected` is taken from, given that `found` is at `position`.
    fn slot(&mut self, found: &Item, position: u32, expected: &Item, coercion: Coercion) -> Slot {
        let (own, wanted) = match (&found.kind, &expected.kind) {
            (ItemKind::Value(value), _) if let Some(primitive) = value.primitive => {
                return Slot::Primitive(primitive, value.ty);
            }
            (ItemKind::Module(own, _), ItemKind::Module(wanted, _)) => (own, wanted),
            _ => return Slot::Field(position, coercion),
        };
        let library_module = |side: usize, ty: &ModuleType| match *ty {
            ModuleType::Alias(path) if self.view(side, path).is_none() => {
                Some(self.types.normalize_module(path))
                    .filter(|path| path.mentions(&Ident::is_library))
            }
            _ => None,
        };
        let slot = match library_module(0, own) {
            Some(path) if library_module(1, wanted).is_none() => Slot::Alias(path, coercion),
            _ => Slot::Field(position, coercion),
        };
        if !matches!(slot, Slot::Field(_, Coercion::Identity)) {
            self.views[1].insert(found.ident, wanted.clone());
        }
        slot
    }

    fn item(&mut self, found: &Item, expected: &Item) -> Result<Coercion, Fault> {
        let (types, path) = (self.types, || Path::from(found.ident));
        let is_argument = self.is_reversed;
        self.matches.push(Match { found: found.clone(), expected: expected.clone(), is_argument });
        match (&found.kind, &expected.kind) {
            (ItemKind::Value(one), ItemKind::Value(other)) => {
                declarations::value(types, one, other).map_err(Fault::Value)?
            }
            (ItemKind::Type(one, _), ItemKind::Type(other, _)) => {
                if let (Some(one), Some(other)) = (&one.class, &other.class) {
                    included_declaration(types, one, other).map_err(Fault::Class)?;
                }
                declarations::type_declaration(types, path(), one, other).map_err(Fault::Type)?;
            }
            (ItemKind::Extension(one, _), ItemKind::Extension(other, _)) => {
                declarations::extension(types, one, other).map_err(Fault::Extension)?;
            }
            (ItemKind::Module(..), ItemKind::Module(other, _)) => {
                return self.module_at(path(), other).map_err(Fault::Module);
            }
            (ItemKind::ModuleType(one), ItemKind::ModuleType(Some(other))) => {
                let one = one.clone().unwrap_or_else(|| ModuleType::Named(path()));
                self.equivalence(&one, other).map_err(Fault::ModuleType)?;
            }
            _ => {}
        }
        Ok(Coercion::Identity)
    }

    /// A module type stands for a layout, so each must be included in the other at no cost.
    fn equivalence(&mut self, one: &ModuleType, other: &ModuleType) -> Result<(), Inequality> {
        let forth = self.module_type(one, other);
        let back = self.reversed(other, one);
        match (forth, back) {
            (Ok(Coercion::Identity), Ok(Coercion::Identity)) => Ok(()),
            (Ok(coercion), Ok(_)) => Err(Inequality::Permutation(one.clone(), coercion)),
            (Err(mismatch), Ok(_)) => Err(Inequality::FirstIsPoorer(mismatch)),
            (Ok(_), Err(mismatch)) => Err(Inequality::SecondIsPoorer(mismatch)),
            (Err(mismatch), Err(_)) => Err(Inequality::Incomparable(mismatch)),
        }
    }
}

/// What two items have in common when one is to stand for the other.
fn role(item: &Item) -> (Namespace, Symbol, bool) {
    (item.namespace(), item.ident.name, is_exception(item))
}

pub fn is_exception(item: &Item) -> bool {
    matches!(&item.kind, ItemKind::Extension(it, _) if it.extended == Builtin::Exn.path())
}

/// The results of a found and an expected functor, given one argument of the expected type.
fn shared_results(
    types: &Types,
    functors: [(&FunctorParameter, &ModuleType); 2],
) -> [ModuleType; 2] {
    let [(found, _), (expected, _)] = functors;
    let argument =
        found.ident.or(expected.ident).map(|it| types.new_parameter(it.name, expected.ty.clone()));
    functors.map(|(parameter, result)| {
        argument.map_or_else(|| result.clone(), |it| parameter.applied(types, result, it.into()))
    })
}

impl From<Symptom> for Mismatch {
    fn from(symptom: Symptom) -> Mismatch {
        Mismatch { pair: None, symptom: Box::new(symptom) }
    }
}
