//! A type as a list of cases, each with its parts: what tuples, records and variants have in common.

use super::attributes::Notes;
use super::{Deriver, Plugin};
use crate::generate::error::{ErrorKind, Result};
use crate::syntax::ast::{
    ConstructorArguments, FieldDeclaration, LongName, RowField, TypeDeclaration,
    TypeDeclarationKind, TypeExpr, TypeExprKind,
};
use crate::text::{Span, Symbol};

pub enum Shape<'a> {
    /// An abbreviation.
    Type(&'a TypeExpr),
    Cases(Vec<Case<'a>>),
}

pub struct Case<'a> {
    pub head: Head<'a>,
    pub parts: Vec<Part<'a>>,
    pub notes: Notes,
}

#[derive(Clone, Copy)]
pub enum Head<'a> {
    /// A tuple or a record.
    None,
    Constructor(Symbol),
    Tag(Symbol),
    /// All the tags of another type, which is the one part.
    Included(&'a LongName),
}

pub struct Part<'a> {
    pub field: Option<Symbol>,
    pub ty: &'a TypeExpr,
}

/// The types that need no function of the user's, by name and number of parameters.
#[rustfmt::skip]
const BUILT_IN: [(&[&str], usize, &str); 16] = [
    (&["unit"], 0, "unit"), (&["int"], 0, "int"), (&["bool"], 0, "bool"), (&["char"], 0, "char"),
    (&["float"], 0, "float"), (&["string", "String.t"], 0, "string"), (&["bytes", "Bytes.t"], 0, "bytes"),
    (&["int32", "Int32.t"], 0, "int32"), (&["int64", "Int64.t"], 0, "int64"),
    (&["nativeint", "Nativeint.t"], 0, "nativeint"),
    (&["list"], 1, "list"), (&["array"], 1, "array"), (&["option"], 1, "option"), (&["ref"], 1, "ref"),
    (&["lazy_t", "Lazy.t"], 1, "lazy"), (&["result", "Result.result", "Result.t"], 2, "result"),
];

/// The name that the runtime's functions for this type end with.
pub fn built_in(name: &LongName, arity: usize, notes: &Notes) -> Option<&'static str> {
    let name = name.to_string();
    let found =
        BUILT_IN.iter().find(|(names, known, _)| *known == arity && names.contains(&name.as_str()));
    found.filter(|_| notes.find("nobuiltin").is_none()).map(|row| row.2)
}

impl Case<'_> {
    /// Binds the parts to `prefix` followed by 0, 1, and so on.
    pub fn pattern(&self, prefix: &str) -> String {
        let named = self.parts.iter().enumerate().map(|(index, part)| match part.field {
            Some(field) => format!("{field} = {prefix}{index}"),
            None => format!("{prefix}{index}"),
        });
        let parts = match (Vec::from_iter(named), self.is_record()) {
            (none, _) if none.is_empty() => String::new(),
            (fields, true) => format!("{{ {} }}", fields.join("; ")),
            (parts, false) => format!("({})", parts.join(", ")),
        };
        match self.head {
            Head::None => parts,
            Head::Constructor(name) if name == "::" => format!("( :: ) {parts}"),
            Head::Constructor(name) => format!("{name} {parts}"),
            Head::Tag(name) => format!("`{name} {parts}"),
            Head::Included(name) => format!("(#{name} as {prefix}0)"),
        }
    }

    pub fn is_record(&self) -> bool {
        self.parts.first().is_some_and(|part| part.field.is_some())
    }
}

impl Deriver<'_> {
    pub(super) fn shape<'a>(
        &mut self,
        plugin: Plugin,
        declaration: &'a TypeDeclaration,
    ) -> Result<Shape<'a>> {
        Ok(Shape::Cases(match (&declaration.kind, &declaration.manifest) {
            (TypeDeclarationKind::Abstract, Some(manifest)) => return Ok(Shape::Type(manifest)),
            (TypeDeclarationKind::Record(fields), _) => {
                vec![Case { head: Head::None, parts: record(fields), notes: Notes::default() }]
            }
            (TypeDeclarationKind::Variant(constructors), _) => {
                let cases = constructors.iter().map(|constructor| Case {
                    head: Head::Constructor(constructor.name.value),
                    parts: match &constructor.arguments {
                        ConstructorArguments::Tuple(types) => tuple(types),
                        ConstructorArguments::Record(fields) => record(fields),
                    },
                    notes: self.notes_at(constructor.attributes.iter().map(|it| it.span)),
                });
                cases.collect()
            }
            _ => {
                return Err(underivable(
                    plugin,
                    "an abstract or an extensible type",
                    declaration.span,
                ));
            }
        }))
    }

    /// Fails unless `ty` is a tuple or a polymorphic variant.
    pub(super) fn cases<'a>(&mut self, plugin: Plugin, ty: &'a TypeExpr) -> Result<Vec<Case<'a>>> {
        let plain = |head, types| Case { head, parts: tuple(types), notes: Notes::default() };
        let fields = match &ty.kind {
            TypeExprKind::Tuple(types) => return Ok(vec![plain(Head::None, types)]),
            TypeExprKind::Variant { fields, .. } => fields,
            TypeExprKind::Arrow(..) => return Err(underivable(plugin, "a function", ty.span)),
            _ => return Err(underivable(plugin, "this type", ty.span)),
        };
        let case = |field: &'a RowField| match field {
            RowField::Tag { name, arguments, .. } => {
                let notes = if arguments.is_empty() {
                    self.notes_after(name.span)
                } else {
                    Notes::default()
                };
                Ok(Case { notes, ..plain(Head::Tag(name.value), arguments) })
            }
            RowField::Inherit(
                other @ TypeExpr { kind: TypeExprKind::Constructor(name, _), .. },
            ) => Ok(plain(Head::Included(&name.value), std::slice::from_ref(other))),
            RowField::Inherit(other) => Err(underivable(plugin, "this type", other.span)),
        };
        fields.iter().map(case).collect()
    }
}

pub fn underivable(plugin: Plugin, what: &'static str, span: Span) -> crate::generate::Error {
    ErrorKind::Underivable(plugin.prefix(), what).at(span)
}

fn tuple(types: &[TypeExpr]) -> Vec<Part<'_>> {
    types.iter().map(|ty| Part { field: None, ty }).collect()
}

fn record(fields: &[FieldDeclaration]) -> Vec<Part<'_>> {
    fields.iter().map(|it| Part { field: Some(it.name.value), ty: &it.type_expr }).collect()
}
