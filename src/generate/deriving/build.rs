//! `enum`, which numbers constant constructors, and `make`, which builds a record from labelled
//! arguments.

use super::attributes::Notes;
use super::shape::{Shape, underivable};
use super::{Deriver, Plugin, applied_type, derived_name};
use crate::generate::error::{ErrorKind, Result};
use crate::notation::number;
use crate::syntax::ast::{TypeDeclaration, TypeDeclarationKind, TypeExpr, TypeExprKind};
use crate::text::Symbol;

/// A field, as a parameter of `make`.
struct Parameter<'a> {
    name: Symbol,
    /// Without `option`, for one of that kind.
    ty: &'a TypeExpr,
    kind: ParameterKind,
    notes: Notes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ParameterKind {
    Required,
    Option,
    /// It has a `[@default]`, or is a list.
    Defaulted,
    /// `[@main]`: the last, which has no label.
    Main,
}

impl Deriver<'_> {
    pub(super) fn enumeration(&mut self, declaration: &TypeDeclaration) -> Result<()> {
        let cases = match self.shape(Plugin::Enum, declaration)? {
            Shape::Type(ty) => self.cases(Plugin::Enum, ty)?,
            Shape::Cases(cases) => cases,
        };
        if cases.is_empty() || cases.iter().any(|case| !case.parts.is_empty()) {
            return Err(underivable(
                Plugin::Enum,
                "a type with more than constants",
                declaration.span,
            ));
        }
        let mut numbered: Vec<(String, i64)> = Vec::new();
        for case in &cases {
            let value = match case.notes.find("value") {
                Some(note) => {
                    number::parse_integer(self.source.slice(note.payload).trim_ascii(), 63)
                        .ok_or(ErrorKind::Expected("an integer").at(note.payload))?
                }
                None => numbered.last().map_or(0, |last| last.1 + 1),
            };
            numbered.push((case.pattern(""), value));
        }
        let values = numbered.iter().map(|case| case.1);
        let bounds = [values.clone().min(), values.max()].map(|it| it.unwrap_or(0).to_string());
        let to: String =
            numbered.iter().map(|(name, value)| format!(" | {name} -> {value}")).collect();
        let of: String =
            numbered.iter().map(|(name, value)| format!(" | {value} -> Some {name}")).collect();
        let bodies = bounds
            .into_iter()
            .chain([format!("function{to}"), format!("function{of} | _ -> None")]);
        for ((name, ty), body) in enumeration_items(declaration).into_iter().zip(bodies) {
            self.write(format!("let {name} : {ty} = {body} [@@ocaml.warning \"-a\"]\n"));
        }
        Ok(())
    }

    pub(super) fn enumeration_types(&mut self, declaration: &TypeDeclaration) {
        enumeration_items(declaration).iter().for_each(|(name, ty)| self.declare(name, ty));
    }

    pub(super) fn maker(&mut self, declaration: &TypeDeclaration) -> Result<()> {
        let parameters = self.parameters(declaration)?;
        self.write(format!("let {} ", derived_name("make", &declaration.name.value)));
        for Parameter { name, kind, notes, .. } in &parameters {
            match (kind, notes.find("default")) {
                (ParameterKind::Required, _) => self.write(format!("~{name} ")),
                (ParameterKind::Option, _) => self.write(format!("?{name} ")),
                (ParameterKind::Main, _) => self.write(format!("{name} ")),
                (ParameterKind::Defaulted, None) => self.write(format!("?({name} = []) ")),
                (ParameterKind::Defaulted, Some(default)) => {
                    self.write(format!("?({name} = "));
                    self.payload(default);
                    self.write(") ");
                }
            }
        }
        let fields = Vec::from_iter(parameters.iter().map(|it| it.name.as_str())).join("; ");
        let (unit, ty) =
            (if needs_unit(&parameters) { "()" } else { "" }, applied_type(declaration));
        self.write(format!("{unit} : {ty} = {{ {fields} }} [@@ocaml.warning \"-a\"]\n"));
        Ok(())
    }

    pub(super) fn maker_type(&mut self, declaration: &TypeDeclaration) -> Result<()> {
        let parameters = self.parameters(declaration)?;
        let mut arrows = String::new();
        for Parameter { name, kind, ty, .. } in &parameters {
            let label = match kind {
                ParameterKind::Required => format!("{name}:"),
                ParameterKind::Option | ParameterKind::Defaulted => format!("?{name}:"),
                ParameterKind::Main => String::new(),
            };
            arrows +=
                &format!("{label}( {} ) -> ", String::from_utf8_lossy(self.source.slice(ty.span)));
        }
        let unit = if needs_unit(&parameters) { "unit -> " } else { "" };
        let name = derived_name("make", &declaration.name.value);
        self.declare(&name, &format!("{arrows}{unit}{}", applied_type(declaration)));
        Ok(())
    }

    fn parameters<'a>(&mut self, declaration: &'a TypeDeclaration) -> Result<Vec<Parameter<'a>>> {
        let TypeDeclarationKind::Record(fields) = &declaration.kind else {
            return Err(underivable(Plugin::Make, "a type that is not a record", declaration.span));
        };
        let mut parameters = Vec::from_iter(fields.iter().map(|field| {
            let (ty, notes) = (&field.type_expr, self.notes_after(field.type_expr.span));
            let applied = match &ty.kind {
                TypeExprKind::Constructor(name, arguments) => {
                    name.value.as_simple().zip(arguments.first())
                }
                _ => None,
            };
            let (kind, ty) = match applied.map(|(name, argument)| (name.as_str(), argument)) {
                _ if notes.find("main").is_some() => (ParameterKind::Main, ty),
                _ if notes.find("default").is_some() => (ParameterKind::Defaulted, ty),
                Some(("list", _)) => (ParameterKind::Defaulted, ty),
                Some(("option", inner)) => (ParameterKind::Option, inner),
                _ => (ParameterKind::Required, ty),
            };
            Parameter { name: field.name.value, ty, kind, notes }
        }));
        parameters.sort_by_key(|parameter| parameter.kind == ParameterKind::Main);
        Ok(parameters)
    }
}

/// Optional arguments can be left out only if one with no label follows.
fn needs_unit(parameters: &[Parameter]) -> bool {
    parameters.iter().all(|it| it.kind != ParameterKind::Main)
        && parameters.iter().any(|it| it.kind != ParameterKind::Required)
}

/// The name and the type of each value that `enum` defines.
fn enumeration_items(declaration: &TypeDeclaration) -> [(String, String); 4] {
    let (name, ty) = (declaration.name.value, applied_type(declaration));
    let suffixed =
        |suffix: &str| if name == "t" { suffix.into() } else { format!("{name}_{suffix}") };
    [
        (derived_name("min", &name), "int".into()),
        (derived_name("max", &name), "int".into()),
        (suffixed("to_enum"), format!("{ty} -> int")),
        (suffixed("of_enum"), format!("int -> {ty} option")),
    ]
}
