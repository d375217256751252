//! Constructors and record fields, as expressions and patterns use them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::definitions::remember;
use super::{
    Arguments, ConstructorDecl, FieldDecl, Level, LocalType, Namespace, Path, PathKind, Shape,
    Type, TypeDecl, TypeKind, Types, Variance,
};
use crate::text::{Span, Symbol};

#[derive(Debug)]
pub struct Constructor {
    pub name: Symbol,
    /// The type that it belongs to.
    pub owner: Path,
    /// Generic, like `arguments`, with which it shares its variables.
    pub result: Type,
    /// An inline record is one argument, and is the constructor's own block at run time.
    pub arguments: Vec<Type>,
    pub inline_record: bool,
    /// It states its own result, so matching it may give equations.
    pub is_generalized: bool,
    /// The variables of `arguments` that `result` lacks.
    pub existentials: Vec<Type>,
    pub tag: Tag,
    /// How many constructors of the type have no argument, and how many have some.
    pub constants: u32,
    pub blocks: u32,
    pub private: bool,
    pub span: Span,
}

/// What tells a constructor from the others at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    Constant(u32),
    Block(u32),
    /// The only one of an `[@@unboxed]` type, whose value is its argument.
    Unboxed,
    Extension(Path),
}

#[derive(Debug)]
pub struct Field {
    pub name: Symbol,
    pub owner: Path,
    /// Generic, like `ty`, with which it shares its variables.
    pub record: Type,
    pub ty: Type,
    pub mutable: bool,
    /// Its place among the record's fields.
    pub index: usize,
    pub layout: RecordLayout,
    pub private: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordLayout {
    /// A block with this tag: 0, or that of the constructor whose inline record it is.
    Block(u32),
    /// The block of this extension constructor, which itself takes the first slot.
    Extension(Path),
    /// Every field is a float, and is stored as in an array of them.
    Floats,
    /// The record is its only field.
    Unboxed,
}

/// The constructors or the fields of one type, in order.
#[derive(Debug, Default)]
pub struct Members {
    pub constructors: Vec<Rc<Constructor>>,
    pub fields: Vec<Rc<Field>>,
    positions: FxHashMap<Symbol, usize>,
    tags: FxHashMap<Tag, usize>,
}

impl Constructor {
    /// Makes a new type of each of `instances`, which are copies of the existentials: `$a` of `'a`.
    pub fn skolemize(&self, types: &Types, instances: &[Type], scope: Level) {
        let mut letters = ('a'..='z').cycle();
        for (&existential, &instance) in self.existentials.iter().zip(instances) {
            let stem = match types.shape(existential) {
                Shape::Var(Some(name)) => format!("${name}"),
                _ => format!("${}", letters.next().unwrap_or('a')),
            };
            types.skolemize(instance, &stem, LocalType::Existential(self.name), scope);
        }
    }
}

impl Members {
    pub fn constructor(&self, name: Symbol) -> Option<&Rc<Constructor>> {
        self.constructors.get(*self.positions.get(&name)?)
    }

    pub fn with_tag(&self, tag: Tag) -> Option<&Rc<Constructor>> {
        self.constructors.get(*self.tags.get(&tag)?)
    }

    pub fn field(&self, name: Symbol) -> Option<&Rc<Field>> {
        self.fields.get(*self.positions.get(&name)?)
    }
}

impl TypeDecl {
    pub fn member_names(&self) -> impl Iterator<Item = (Namespace, Symbol)> {
        let (fields, constructors) = match &self.kind {
            TypeKind::Record(fields) => (&fields[..], &[][..]),
            TypeKind::Variant(constructors) => (&[][..], &constructors[..]),
            TypeKind::Abstract | TypeKind::Extensible => (&[][..], &[][..]),
        };
        let fields = fields.iter().map(|field| (Namespace::Field, field.name));
        fields.chain(constructors.iter().map(|it| (Namespace::Constructor, it.name)))
    }
}

impl Types {
    /// Empty unless the type at `path` is itself a variant or a record.
    pub fn members(&self, path: Path) -> Rc<Members> {
        let describe = || Some(Rc::new(self.describe(path, &*self.declaration(path)?)));
        remember(&self.definitions.members, path, describe).unwrap_or_default()
    }

    pub fn extension_constructor(&self, path: Path) -> Option<Rc<Constructor>> {
        let extension = self.extension(path)?;
        let record = || Path::new(PathKind::Payload(path));
        let declared = extension.as_constructor(path.name());
        let whole = || self.applied(extension.extended, &extension.parameters);
        Some(Rc::new(Constructor {
            name: path.name(),
            owner: extension.extended,
            result: extension.result.unwrap_or_else(whole),
            arguments: self.argument_types(&declared, &extension.parameters, record),
            is_generalized: extension.result.is_some(),
            existentials: self.existentials(&declared),
            inline_record: matches!(extension.arguments, Arguments::Record(_)),
            tag: Tag::Extension(path),
            constants: 0,
            blocks: 0,
            private: extension.private,
            span: extension.span,
        }))
    }

    /// An inline record is a type of its own, with the parameters of the type that holds it.
    pub(super) fn inline_record(&self, path: Path) -> Option<TypeDecl> {
        let (parameters, constructor, private) = match path.kind() {
            PathKind::Inline(owner, name) => {
                let owner = self.declaration(owner)?;
                let TypeKind::Variant(constructors) = &owner.kind else { return None };
                let constructor = constructors.iter().find(|it| it.name == name)?;
                (owner.parameters.clone(), constructor.clone(), owner.private)
            }
            PathKind::Payload(constructor) => {
                let extension = self.extension(constructor)?;
                (
                    extension.parameters.clone(),
                    extension.as_constructor(path.name()),
                    extension.private,
                )
            }
            _ => return None,
        };
        let parameters = self.record_parameters(&constructor, &parameters);
        let Arguments::Record(fields) = constructor.arguments else { return None };
        let variance = vec![Variance::INVARIANT; parameters.len()];
        let kind = TypeKind::Record(fields);
        Some(TypeDecl { kind, private, variance, ..TypeDecl::opaque(parameters, Span::NONE) })
    }

    fn describe(&self, owner: Path, declaration: &TypeDecl) -> Members {
        let TypeDecl { parameters, private, .. } = declaration;
        let whole = self.applied(owner, parameters);
        let positions = declaration.member_names().map(|(_, name)| name).zip(0..).collect();
        let mut members = Members { positions, ..Members::default() };
        match &declaration.kind {
            TypeKind::Abstract | TypeKind::Extensible => {}
            TypeKind::Record(fields) => {
                let layout = self.record_layout(owner, declaration);
                let describe = |(index, &FieldDecl { name, mutable, ty, span })| {
                    let (record, private) = (whole, *private);
                    Rc::new(Field {
                        name,
                        owner,
                        record,
                        ty,
                        mutable,
                        index,
                        layout,
                        private,
                        span,
                    })
                };
                members.fields = fields.iter().enumerate().map(describe).collect();
            }
            TypeKind::Variant(declared) => {
                let constants = declared.iter().filter(|it| it.arguments.is_empty()).count() as u32;
                let mut constants_seen = 0;
                for (constructor, index) in declared.iter().zip(0..) {
                    let constant = constructor.arguments.is_empty();
                    let record = || Path::new(PathKind::Inline(owner, constructor.name));
                    members.constructors.push(Rc::new(Constructor {
                        name: constructor.name,
                        owner,
                        result: constructor.result.unwrap_or(whole),
                        arguments: self.argument_types(constructor, parameters, record),
                        is_generalized: constructor.result.is_some(),
                        existentials: self.existentials(constructor),
                        inline_record: matches!(constructor.arguments, Arguments::Record(_)),
                        tag: if constant {
                            Tag::Constant(constants_seen)
                        } else if declaration.unboxed {
                            Tag::Unboxed
                        } else {
                            Tag::Block(index - constants_seen)
                        },
                        constants,
                        blocks: declared.len() as u32 - constants,
                        private: *private,
                        span: constructor.span,
                    }));
                    constants_seen += u32::from(constant);
                }
                members.tags = members.constructors.iter().map(|it| it.tag).zip(0..).collect();
            }
        }
        members
    }

    fn record_layout(&self, record: Path, declaration: &TypeDecl) -> RecordLayout {
        match record.kind() {
            PathKind::Payload(constructor) => RecordLayout::Extension(constructor),
            PathKind::Inline(owner, name) => match self.members(owner).constructor(name) {
                Some(constructor) if let Tag::Block(tag) = constructor.tag => {
                    RecordLayout::Block(tag)
                }
                _ => RecordLayout::Unboxed,
            },
            _ if declaration.unboxed => RecordLayout::Unboxed,
            _ if declaration.flat => RecordLayout::Floats,
            _ => RecordLayout::Block(0),
        }
    }

    fn argument_types(
        &self,
        constructor: &ConstructorDecl,
        parameters: &[Type],
        record: impl FnOnce() -> Path,
    ) -> Vec<Type> {
        match &constructor.arguments {
            Arguments::Tuple(parts) => parts.clone(),
            Arguments::Record(_) => {
                vec![self.applied(record(), &self.record_parameters(constructor, parameters))]
            }
        }
    }

    /// The inline record of a GADT constructor has a parameter for each variable in its fields.
    fn record_parameters(&self, constructor: &ConstructorDecl, of_owner: &[Type]) -> Vec<Type> {
        match constructor.result {
            Some(_) => self.argument_variables(constructor),
            None => of_owner.to_vec(),
        }
    }

    fn existentials(&self, constructor: &ConstructorDecl) -> Vec<Type> {
        let Some(result) = constructor.result else { return Vec::new() };
        let mut variables = self.argument_variables(constructor);
        variables.retain(|&variable| !self.contains(result, variable));
        variables
    }

    fn argument_variables(&self, constructor: &ConstructorDecl) -> Vec<Type> {
        self.variables(self.generic(Shape::Tuple(constructor.arguments.types().into())))
    }

    fn applied(&self, path: Path, parameters: &[Type]) -> Type {
        self.generic(Shape::Constr(path, parameters.into()))
    }
}
