//! The walk through types that a program declares: variants, records and extensible types.

use super::literal;
use super::walk::{Place, Walk};
use crate::notation::escape;
use crate::runtime::{Predefined, Value, View, tag};
use crate::text::Style;
use crate::types::{Builtin, Constructor, Path, Row, Shape, Tag, Type, TypeKind};

/// Where the arguments of a constructor or the fields of a record are.
#[derive(Clone, Copy)]
enum Contents<'a> {
    Fields(&'a [Value]),
    Floats(&'a [f64]),
    /// The type is `[@@unboxed]`.
    Itself(Value),
}

impl<'a> Walk<'a> {
    pub fn named(&mut self, value: Value, ty: Type, path: Path, arguments: &[Type], place: Place) {
        let declaration = self.types.declaration(path);
        match declaration.as_ref().map(|declaration| &declaration.kind) {
            Some(TypeKind::Variant(_)) => self.variant(value, path, arguments, place),
            Some(TypeKind::Record(_)) => self.record(self.contents(value, path), path, arguments),
            Some(TypeKind::Extensible) => self.extension(value, ty, arguments, place),
            Some(TypeKind::Abstract) | None => match self.types.expand_private_once(ty) {
                Some(expansion) => self.value(value, expansion, place),
                None => self.placeholder("<abstr>"),
            },
        }
    }

    /// A polymorphic variant: the hash of its tag, paired with its argument if it has one.
    pub fn tagged(&mut self, value: Value, row: &Row, place: Place) {
        let (hash, argument) = match self.fields(value) {
            &[hash, argument] => (hash, Some(argument)),
            _ => (value, None),
        };
        let found = row.tags.with_hash(hash.as_int()).and_then(|name| Some((name, row.get(name)?)));
        let Some((name, presence)) = found else { return self.placeholder("<variant>") };
        let name = format!("`{}", literal::identifier(name));
        match argument.zip(presence.arguments().first()) {
            Some((argument, &ty)) => {
                self.application(place, 2, (Style::Constructor, &name), |this| {
                    this.part(argument, ty, Place::Argument);
                })
            }
            None => self.out.styled(Style::Constructor, name),
        }
    }

    /// A float that is stored flat has one of these types if the type is unboxed.
    pub fn wrapped_float(&mut self, number: f64, path: Path, arguments: &[Type], place: Place) {
        let members = self.types.members(path);
        match members.with_tag(Tag::Unboxed) {
            Some(constructor) => {
                let name = self.constructor_name(constructor);
                self.construction(
                    &name,
                    constructor,
                    Contents::Floats(&[number]),
                    arguments,
                    place,
                );
            }
            None if members.fields.is_empty() => self.placeholder("<abstr>"),
            None => self.record(Contents::Floats(&[number]), path, arguments),
        }
    }

    /// The parts of a value of the variant or record type at `path`.
    fn contents(&self, value: Value, path: Path) -> Contents<'a> {
        match self.heap.view(value) {
            _ if self.types.declaration(path).is_some_and(|it| it.unboxed) => {
                Contents::Itself(value)
            }
            View::FloatArray(floats) => Contents::Floats(floats),
            _ => Contents::Fields(self.fields(value)),
        }
    }

    fn content(&mut self, contents: Contents, index: usize, ty: Type, place: Place) {
        match contents {
            Contents::Fields(fields) if let Some(&field) = fields.get(index) => {
                self.part(field, ty, place)
            }
            Contents::Floats(floats) if let Some(&float) = floats.get(index) => {
                self.deeper(|this| this.flat_float(float, ty, place));
            }
            Contents::Itself(value) => self.deeper(|this| this.value(value, ty, place)),
            _ => self.placeholder("<abstr>"),
        }
    }

    fn constructor_name(&self, constructor: &Constructor) -> String {
        let in_scope =
            self.printer.scope.constructor_owner(constructor.name) == Some(constructor.owner);
        literal::member(constructor.owner, constructor.name, in_scope)
    }

    fn variant(&mut self, value: Value, path: Path, arguments: &[Type], place: Place) {
        let contents = self.contents(value, path);
        let tag = match self.heap.view(value) {
            _ if matches!(contents, Contents::Itself(_)) => Some(Tag::Unboxed),
            View::Int(number) => Some(Tag::Constant(number as u32)),
            View::Block(tag, _) => Some(Tag::Block(tag.into())),
            _ => None,
        };
        let members = self.types.members(path);
        let Some(constructor) = tag.and_then(|tag| members.with_tag(tag)) else {
            return self.placeholder("<unknown constructor>");
        };
        self.construction(
            &self.constructor_name(constructor),
            constructor,
            contents,
            arguments,
            place,
        );
    }

    fn construction(
        &mut self,
        name: &str,
        constructor: &Constructor,
        contents: Contents,
        arguments: &[Type],
        place: Place,
    ) {
        let instantiate = |&ty| self.instantiate(constructor.result, ty, arguments);
        let types: Vec<Type> = constructor.arguments.iter().map(instantiate).collect();
        let Some(&first) = types.first() else { return self.out.styled(Style::Constructor, name) };
        self.application(place, 1, (Style::Constructor, name), |this| {
            match (this.types.shape(first), contents) {
                (Shape::Constr(record, arguments), _) if constructor.inline_record => {
                    this.record(contents, record, &arguments);
                }
                (_, Contents::Fields(values)) if types.len() > 1 => {
                    this.argument_list(|this| this.parts(values, &types));
                }
                _ => this.content(contents, 0, first, Place::Argument),
            }
        });
    }

    fn argument_list(&mut self, inside: impl FnOnce(&mut Self)) {
        self.out.text("(");
        self.resuming(inside);
        self.out.text(")");
    }

    fn record(&mut self, contents: Contents, path: Path, arguments: &[Type]) {
        let members = self.types.members(path);
        self.brackets("{", "}", |this| {
            for (index, field) in members.fields.iter().enumerate() {
                // The first field tells the type, and so the others need no qualifying.
                let in_scope =
                    index > 0 || this.printer.scope.field_owner(field.name) == Some(path);
                let ty = this.instantiate(field.record, field.ty, arguments);
                this.separator(index, ";");
                this.out.open(1);
                this.out.text(literal::member(path, field.name, in_scope));
                this.out.space();
                this.out.text("=");
                this.out.space();
                this.resuming(|this| this.content(contents, index, ty, Place::Free));
                this.out.close();
            }
        });
    }

    /// The value holds its constructor's name, which gives the types of its arguments as long as
    /// that name still means that constructor.
    fn extension(&mut self, value: Value, ty: Type, arguments: &[Type], place: Place) {
        let (slot, values) = match self.heap.view(value) {
            View::Block(tag::OBJECT, _) => (value, &[][..]),
            View::Block(_, [slot, values @ ..]) => (*slot, values),
            _ => return self.placeholder("<extension>"),
        };
        let &[name, identity] = self.fields(slot) else { return self.placeholder("<extension>") };
        let name = String::from_utf8_lossy(self.heap.bytes(name)).into_owned();
        match self.extensions.get(&name) {
            None => drop(self.unknown_extensions.insert(name)),
            Some(Some((constructor, known))) if *known == identity.as_int() => {
                self.construction(&name, constructor, Contents::Fields(values), arguments, place);
            }
            Some(_) if self.types.as_builtin(ty) == Some(Builtin::Exn) => {
                self.untyped_exception(&name, values, place);
            }
            Some(_) => self.placeholder("<extension>"),
        }
    }

    /// Without their types, only arguments that are integers, strings or floats can be told.
    fn untyped_exception(&mut self, name: &str, values: &[Value], place: Place) {
        let values = match (Predefined::named(name), values) {
            (Some(Predefined::MatchFailure | Predefined::AssertFailure), &[location])
                if !self.fields(location).is_empty() =>
            {
                self.fields(location)
            }
            (_, []) => return self.out.styled(Style::Constructor, name),
            _ => values,
        };
        self.application(place, 1, (Style::Constructor, name), |this| match values {
            &[value] => this.untyped(value, Place::Argument),
            _ => this.argument_list(|this| {
                for (index, &value) in values.iter().enumerate() {
                    this.separator(index, ",");
                    this.untyped(value, Place::Free);
                }
            }),
        });
    }

    fn untyped(&mut self, value: Value, place: Place) {
        match self.heap.view(value) {
            View::Int(number) => self.number(&number.to_string(), place),
            View::Float(number) => self.float(number, place),
            View::String(text) => {
                self.out.styled(Style::String, escape::readable_string_literal(text))
            }
            _ => self.placeholder("_"),
        }
    }

    /// The type of a member, when the generic type `owner` has these arguments.
    fn instantiate(&self, owner: Type, member: Type, arguments: &[Type]) -> Type {
        match self.types.shape(owner) {
            Shape::Constr(_, parameters) if !parameters.is_empty() => {
                self.types.apply(&parameters, member, arguments).unwrap_or(member)
            }
            _ => member,
        }
    }
}
