//! The types of classes.
//!
//! `class c` defines a class, a class type and an object type, all called `c`. They are one item of
//! a signature: the declaration of the object type, which carries a [`ClassDecl`].

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{
    GENERIC, Instance, Item, ItemKind, Label, Namespace, Object, Path, Shape, Type, Types,
};
use crate::text::Symbol;

#[derive(Clone, Debug)]
pub struct ClassDecl {
    pub kind: ClassKind,
    pub is_virtual: bool,
    /// The `['a, 'b]`. They are shared with `ty`, and not with the object type.
    pub parameters: Vec<Type>,
    /// `None` while its `class … and …` is being checked, and has not come to it.
    pub ty: Option<ClassType>,
    /// The type of `new c`. A virtual class and a class type have none.
    pub constructor: Option<Type>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    ClassType,
}

/// `t -> l:u -> object ('self) … end`
#[derive(Clone, Debug)]
pub struct ClassType {
    pub arrows: Vec<(Label, Type)>,
    /// The `Constr` of the class or class type that `object … end` was written as.
    pub name: Option<Type>,
    /// An open object type, with the public methods.
    pub self_type: Type,
    pub variables: BTreeMap<Symbol, InstanceVariable>,
    pub methods: BTreeMap<Symbol, ClassMethod>,
}

#[derive(Clone, Copy, Debug)]
pub struct InstanceVariable {
    pub is_mutable: bool,
    pub is_virtual: bool,
    pub ty: Type,
}

#[derive(Clone, Copy, Debug)]
pub struct ClassMethod {
    pub is_private: bool,
    pub is_virtual: bool,
    /// A `Poly`.
    pub ty: Type,
}

impl ClassDecl {
    /// Where its name is bound, besides among types.
    pub fn namespaces(&self) -> &'static [Namespace] {
        match self.kind {
            ClassKind::Class => &[Namespace::Class, Namespace::ClassType],
            ClassKind::ClassType => &[Namespace::ClassType],
        }
    }

    pub fn map(&self, mut change: impl FnMut(Type) -> Type) -> ClassDecl {
        ClassDecl {
            parameters: self.parameters.iter().copied().map(&mut change).collect(),
            ty: self.ty.as_ref().map(|ty| ty.map(&mut change)),
            constructor: self.constructor.map(change),
            ..*self
        }
    }

    /// A fresh copy of the type parameters and the class type.
    pub fn instance(&self, types: &Types) -> Option<(Vec<Type>, ClassType)> {
        let mut instance = Instance::new(types);
        Some((instance.copy_all(&self.parameters), self.ty.as_ref()?.map(|ty| instance.copy(ty))))
    }
}

impl ClassType {
    /// `object end`, whose `self` may yet get any methods.
    pub fn empty(types: &Types) -> ClassType {
        let self_type = types.make(Object::new(Vec::new(), Some(types.var())).into());
        let (arrows, variables, methods) = Default::default();
        ClassType { arrows, name: None, self_type, variables, methods }
    }

    pub fn map(&self, mut change: impl FnMut(Type) -> Type) -> ClassType {
        let mut copy = self.clone();
        copy.arrows.iter_mut().for_each(|(_, ty)| *ty = change(*ty));
        copy.self_type = change(copy.self_type);
        copy.name = copy.name.map(&mut change);
        copy.variables.values_mut().for_each(|it| it.ty = change(it.ty));
        copy.methods.values_mut().for_each(|it| it.ty = change(it.ty));
        copy
    }

    pub fn types(&self) -> Vec<Type> {
        let mut all = Vec::new();
        self.map(|ty| {
            all.push(ty);
            ty
        });
        all
    }

    /// The function from the class's arguments to `result`.
    pub fn function_to(&self, types: &Types, result: Type) -> Type {
        self.arrows.iter().rfold(result, |result, &(label, ty)| types.arrow(label, ty, result))
    }
}

impl Item {
    /// The class type that comes with a class.
    pub fn as_class_type(&self) -> Item {
        self.with_class(|class| {
            let ty = class.ty.clone().map(|ty| ClassType { arrows: Vec::new(), ..ty });
            Some(ClassDecl { kind: ClassKind::ClassType, ty, constructor: None, ..class.clone() })
        })
    }

    /// The object type that comes with a class or a class type.
    pub fn as_object_type(&self) -> Item {
        self.with_class(|_| None)
    }

    fn with_class(&self, change: impl FnOnce(&ClassDecl) -> Option<ClassDecl>) -> Item {
        let mut item = self.clone();
        if let ItemKind::Type(declaration, _) = &mut item.kind {
            Rc::make_mut(declaration).class = self.class().and_then(change).map(Rc::new);
        }
        item
    }
}

impl Types {
    /// The class or class type that the type at `path` comes from.
    pub fn class(&self, path: Path) -> Option<Rc<ClassDecl>> {
        self.declaration(path)?.class.clone()
    }

    /// Generalises the row variable of `self_type`, and with it only the nodes under `roots` that
    /// lead to something generic. Each use of the class type then has a `self` of its own, while
    /// its other variables wait for the rest of their group.
    pub fn generalize_self(&self, self_type: Type, roots: &[Type]) {
        let is_deeper = |ty| self.level_of(ty) > self.level();
        let mut parents: FxHashMap<Type, Vec<Type>> = FxHashMap::default();
        let rest = self.object(self_type).and_then(|object| object.rest);
        let mut pending = Vec::from_iter(rest.filter(|&rest| is_deeper(rest)));
        let mut deeper = Vec::new();
        self.walk(roots, |node, shape| {
            if is_deeper(node) {
                deeper.push(node);
                shape.for_each_child(|child| {
                    parents.entry(self.find(child)).or_default().push(node)
                });
                pending.extend(self.is_generic(node).then_some(node));
            }
            is_deeper(node)
        });
        while let Some(node) = pending.pop() {
            self.set_level(node, GENERIC);
            pending.extend(parents.remove(&node).unwrap_or_default());
            // A variant that can change is one variable, so all of it is quantified or none.
            if let Shape::Variant(row) = self.shape(node)
                && is_deeper(row.rest)
                && self.is_var(row.rest)
            {
                self.set_level(row.rest, GENERIC);
            }
        }
        for node in deeper.into_iter().filter(|&node| !self.is_generic(node)) {
            self.set_level(node, self.level());
        }
    }
}
