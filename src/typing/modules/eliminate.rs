//! Rewriting a signature so that it no longer mentions what is going out of scope: the argument of
//! `F (struct … end)`, or a type that a later one shadows.
//!
//! Abbreviations are expanded. Where that is not enough, a declaration gives up its definition, so
//! that `type u = X.t list` becomes `type u`. A value has nothing to give up, and is an error.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::control::descend;
use crate::types::{
    Arguments, ExtensionDecl, FunctorParameter, Ident, Item, ItemKind, ModuleType, Object, Path,
    PathKind, Row, Shape, Type, TypeDecl, TypeKind, Types, ValueDecl,
};

/// Fails with an identifier that cannot be done without.
pub type Eliminated<T> = Result<T, Ident>;

pub struct Elimination<'t> {
    types: &'t Types,
    leaving: &'t FxHashSet<Ident>,
    copies: FxHashMap<Type, Eliminated<Type>>,
    /// The expansions under way, at which a recursive abbreviation closes its cycle.
    expansions: FxHashMap<(Path, Vec<Type>), Type>,
}

/// Whether the result may say less than the original, which in a functor's parameter it may not.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Weaker,
    Stronger,
    Exact,
}

impl<'t> Elimination<'t> {
    pub fn new(types: &'t Types, leaving: &'t FxHashSet<Ident>) -> Elimination<'t> {
        Elimination {
            types,
            leaving,
            copies: FxHashMap::default(),
            expansions: FxHashMap::default(),
        }
    }

    pub fn module_type(&mut self, ty: &ModuleType) -> Eliminated<ModuleType> {
        self.within_module_type(ty, Direction::Weaker)
    }

    pub fn item(&mut self, item: &Item) -> Eliminated<Item> {
        self.within_item(item, Direction::Weaker)
    }

    fn check(&self, path: Path) -> Eliminated<()> {
        match path.kind() {
            PathKind::Ident(ident) if self.leaving.contains(&ident) => Err(ident),
            PathKind::Ident(_) => Ok(()),
            PathKind::Apply(functor, argument) => self.check(functor).and(self.check(argument)),
            PathKind::Dot(path, _) | PathKind::Inline(path, _) | PathKind::Payload(path) => {
                self.check(path)
            }
        }
    }

    fn within_module_type(
        &mut self,
        ty: &ModuleType,
        direction: Direction,
    ) -> Eliminated<ModuleType> {
        let types = self.types;
        descend(|| match ty {
            ModuleType::Named(path) | ModuleType::Alias(path) => {
                let Err(ident) = self.check(*path) else { return Ok(ty.clone()) };
                let expansion = match ty {
                    ModuleType::Named(_) => types.module_type_definition(*path),
                    _ => types.module_type(*path),
                };
                self.within_module_type(&expansion.ok_or(ident)?, direction)
            }
            ModuleType::Signature(items) => {
                let items = types.enter(items);
                items
                    .iter()
                    .map(|item| self.within_item(item, direction))
                    .collect::<Eliminated<_>>()
                    .map(ModuleType::Signature)
            }
            ModuleType::Functor(None, result) => {
                Ok(ModuleType::Functor(None, Rc::new(self.within_module_type(result, direction)?)))
            }
            ModuleType::Functor(Some(parameter), result) => {
                let (ident, result) = types.enter_functor(parameter, result);
                let ty = self.within_module_type(&parameter.ty, direction.opposite())?;
                let result = self.within_module_type(&result, direction)?;
                Ok(ModuleType::Functor(
                    Some(Rc::new(FunctorParameter { ident, ty })),
                    Rc::new(result),
                ))
            }
        })
    }

    fn within_item(&mut self, item: &Item, direction: Direction) -> Eliminated<Item> {
        let may_forget = direction == Direction::Weaker;
        let kind = match &item.kind {
            ItemKind::Value(value) => {
                ItemKind::Value(ValueDecl { ty: self.ty(value.ty)?, ..*value })
            }
            ItemKind::Type(declaration, recursion) => {
                ItemKind::Type(Rc::new(self.declaration(declaration, direction)?), *recursion)
            }
            ItemKind::Extension(extension, recursion) => {
                ItemKind::Extension(Rc::new(self.extension(extension)?), *recursion)
            }
            ItemKind::Module(ty, recursion) => {
                ItemKind::Module(self.within_module_type(ty, direction)?, *recursion)
            }
            ItemKind::ModuleType(None) => ItemKind::ModuleType(None),
            ItemKind::ModuleType(Some(ty)) => match self.within_module_type(ty, Direction::Exact) {
                Err(_) if may_forget => ItemKind::ModuleType(None),
                outcome => ItemKind::ModuleType(Some(outcome?)),
            },
        };
        Ok(Item { kind, ..*item })
    }

    fn declaration(
        &mut self,
        declaration: &TypeDecl,
        direction: Direction,
    ) -> Eliminated<TypeDecl> {
        let may_forget = direction == Direction::Weaker;
        let mut result = TypeDecl { manifest: None, ..declaration.clone() };
        self.all(&result.parameters)?;
        // A class has nothing to give up.
        if declaration.class.is_some() {
            self.all(&declaration.types())?;
        }
        if let Err(ident) = self.all(&result.types()) {
            may_forget.then_some(()).ok_or(ident)?;
            result = TypeDecl { kind: TypeKind::Abstract, unboxed: false, flat: false, ..result };
        }
        result = result.map(|ty| self.ty(ty).unwrap_or(ty));
        if let Some(class) = &mut result.class
            && let Some(name) = declaration.class.as_ref().and_then(|it| it.ty.as_ref()?.name)
            && matches!(self.types.shape(name), Shape::Constr(path, _) if self.check(path).is_err())
        {
            Rc::make_mut(class).ty.iter_mut().for_each(|ty| ty.name = None);
        }
        let Some(manifest) = declaration.manifest else { return Ok(result) };
        match self.ty(manifest) {
            Ok(manifest) => result.manifest = Some(manifest),
            Err(ident) if !may_forget => return Err(ident),
            Err(_) => {
                let types = self.types;
                let insides =
                    std::iter::successors(Some(manifest), |&ty| types.expand_private_once(ty));
                result.manifest = insides.skip(1).find_map(|ty| self.ty(ty).ok());
                result.private |= result.manifest.is_some();
            }
        }
        result.private |= self.types.is_private_row(&result);
        Ok(result)
    }

    fn extension(&mut self, extension: &ExtensionDecl) -> Eliminated<ExtensionDecl> {
        let types = self.types;
        let whole =
            types.generic(Shape::Constr(extension.extended, extension.parameters[..].into()));
        self.all(&extension.arguments.types())?;
        let arguments: Arguments = extension.arguments.map(|ty| self.ty(ty).unwrap_or(ty));
        let result = extension.result.map(|ty| self.ty(ty)).transpose()?;
        match types.shape(self.ty(whole)?) {
            Shape::Constr(extended, parameters) => Ok(ExtensionDecl {
                extended,
                parameters: parameters.to_vec(),
                arguments,
                result,
                ..*extension
            }),
            _ => self.check(extension.extended).map(|()| extension.clone()),
        }
    }

    fn all(&mut self, types: &[Type]) -> Eliminated<()> {
        types.iter().try_for_each(|&ty| self.ty(ty).map(drop))
    }

    /// Variables are shared with the original, so a weak one stays the same variable.
    fn ty(&mut self, ty: Type) -> Eliminated<Type> {
        let types = self.types;
        let (ty, shape) = (types.find(ty), types.shape(ty));
        if matches!(shape, Shape::Var(_) | Shape::Universal(_))
            || shape.is_variable() && !types.is_generic(ty)
        {
            return Ok(ty);
        }
        if let Some(&known) = self.copies.get(&ty) {
            return known;
        }
        let copy = types.make_at(types.level_of(ty), Shape::Var(None));
        self.copies.insert(ty, Ok(copy));
        let outcome =
            descend(|| self.fill(copy, &shape).or_else(|ident| self.expand(copy, ty, ident)));
        let outcome = outcome.map(|()| copy);
        self.copies.insert(ty, outcome);
        outcome
    }

    fn fill(&mut self, copy: Type, shape: &Shape) -> Eliminated<()> {
        match shape {
            Shape::Constr(path, _) => self.check(*path)?,
            Shape::Package(package) if let Err(ident) = self.check(package.path) => {
                let older = package.renamed(self.types).ok_or(ident)?;
                return self.fill(copy, &Shape::Package(Rc::new(older)));
            }
            // The rest of a private row names its type, and is never expanded.
            Shape::Variant(row)
                if !row.is_static()
                    && let Shape::Constr(path, _) = self.types.shape(row.rest)
                    && self.check(path).is_err() =>
            {
                return self.check(path);
            }
            Shape::Variant(row)
                if row.name.as_ref().is_some_and(|(path, _)| self.check(*path).is_err()) =>
            {
                return self
                    .fill(copy, &Shape::Variant(Rc::new(Row { name: None, ..(**row).clone() })));
            }
            Shape::Object(object) => {
                if let Some(Shape::Constr(path, _)) =
                    self.types.object_rest(shape).map(|rest| self.types.shape(rest))
                {
                    self.check(path)?;
                }
                if object.name.as_ref().is_some_and(|(path, _)| self.check(*path).is_err()) {
                    return self.fill(copy, &Object { name: None, ..(**object).clone() }.into());
                }
            }
            _ => {}
        }
        let mut outcome = Ok(());
        let shape = shape.map(|child| {
            self.ty(child).inspect_err(|&ident| outcome = Err(ident)).unwrap_or(child)
        });
        outcome.map(|()| self.types.set_shape(copy, shape))
    }

    fn expand(&mut self, copy: Type, ty: Type, obstacle: Ident) -> Eliminated<()> {
        let types = self.types;
        let Shape::Constr(path, arguments) = types.shape(ty) else { return Err(obstacle) };
        let key = (path, arguments.iter().map(|&argument| types.find(argument)).collect());
        if let Some(&under_way) = self.expansions.get(&key) {
            types.link(copy, under_way);
            return Ok(());
        }
        let expansion = types.expand_once(ty).ok_or(obstacle)?;
        self.expansions.insert(key.clone(), copy);
        let outcome = self.ty(expansion);
        self.expansions.remove(&key);
        outcome.map(|expansion| types.link(copy, expansion))
    }
}

impl Direction {
    fn opposite(self) -> Direction {
        match self {
            Direction::Weaker => Direction::Stronger,
            Direction::Stronger => Direction::Weaker,
            Direction::Exact => Direction::Exact,
        }
    }
}
