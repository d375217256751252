//! `[@@deriving show, eq, ord]` and its kin, with the names, types and output of ppx_deriving.
//!
//! A derived function follows the shape of its type as that is written. For a type that it only
//! names, it calls the function named after that: `pp_expr` for `expr`, and `M.equal` for `M.t`.

mod attributes;
mod build;
mod compare;
mod shape;
mod show;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use self::attributes::{Note, Request};
use super::error::{ErrorKind, Result};
use crate::syntax::ast::{
    Attribute, Expr, LongName, RecFlag, Signature, Structure, StructureItemKind, TypeDeclaration,
    TypeParameter,
};
use crate::syntax::parse::{self, Parsed};
use crate::text::{Source, SourceMap, Span, Writer};

const RUNTIME: &str = "CamlinternalDeriving";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Plugin {
    Show,
    Equal,
    Order,
    Enum,
    Make,
}

/// The definitions that follow these type declarations in a structure.
pub fn structure(
    sources: &SourceMap,
    flag: RecFlag,
    types: &[TypeDeclaration],
) -> Result<Structure> {
    derive(sources, types, parse::implementation, |deriver, request| {
        deriver.definitions(request, flag, types)
    })
}

/// The declarations that follow them in a signature.
pub fn signature(sources: &SourceMap, types: &[TypeDeclaration]) -> Result<Signature> {
    derive(sources, types, parse::interface, |deriver, request| {
        types.iter().try_for_each(|declaration| deriver.declarations(request, declaration))
    })
}

/// The function that `[%show: t]`, `[%eq: t]` or `[%ord: t]` stands for. None for any other node.
pub fn expression(sources: &SourceMap, node: &Attribute) -> Result<Option<Expr>> {
    let name = node.name.value.as_str();
    let plugin = match name.strip_prefix("derive.").unwrap_or(name) {
        "show" => Plugin::Show,
        "eq" => Plugin::Equal,
        "ord" => Plugin::Order,
        _ => return Ok(None),
    };
    let Some(source) = sources.source(node.span) else { return Ok(None) };
    let payload = Span::new(node.name.span.end, node.span.end - 1);
    let written = source.slice(payload).trim_ascii_start().strip_prefix(b":");
    let span = written.map(|written| Span::new(payload.end - written.len() as u32, payload.end));
    let ty = span.and_then(|span| Some((parse::type_expr(&source, span).result.ok()?, span)));
    let (ty, span) = ty.ok_or(ErrorKind::Expected("a colon and a type").at(payload))?;
    let mut deriver = Deriver::new(sources, &source, node.span);
    deriver.write("(");
    if plugin == Plugin::Show {
        deriver.write(format!("fun _x -> {RUNTIME}.show "));
        deriver.printer(&ty)?;
        deriver.write(" (_x : ");
    } else {
        deriver.write("fun _left _right -> ");
        deriver.comparison(plugin, &ty)?;
        deriver.write(" _left (_right : ");
    }
    deriver.writer.copy(span);
    deriver.write(")) [@ocaml.warning \"-a\"]");
    Ok(deriver.finish(parse::implementation)?.pop().and_then(|item| match item.kind {
        StructureItemKind::Eval(expression, _) => Some(expression),
        _ => None,
    }))
}

fn derive<Item>(
    sources: &SourceMap,
    types: &[TypeDeclaration],
    parse: fn(&Rc<Source>, Span) -> Parsed<Vec<Item>>,
    write: impl Fn(&mut Deriver, Request) -> Result<()>,
) -> Result<Vec<Item>> {
    let attributes = types.iter().flat_map(|declaration| &declaration.attributes);
    let mut attributes =
        attributes.filter(|attribute| attribute.name.value == "deriving").peekable();
    let Some(source) = attributes.peek().and_then(|first| sources.source(first.span)) else {
        return Ok(Vec::new());
    };
    let mut deriver = Deriver::new(sources, &source, types[0].span);
    for attribute in attributes {
        for request in attributes::requests(&source, attribute.span)? {
            deriver.claimed.clear();
            write(&mut deriver, request)?;
        }
    }
    deriver.finish(parse)
}

struct Deriver<'a> {
    writer: Writer,
    source: &'a Source,
    /// What the text being written stands for.
    here: Span,
    /// What `show` puts before a constructor: `Ast.`, or nothing.
    path: String,
    /// The attributes that a type around the current one has taken as its own.
    claimed: FxHashSet<Span>,
}

impl<'a> Deriver<'a> {
    fn new(sources: &SourceMap, source: &'a Rc<Source>, here: Span) -> Deriver<'a> {
        let (path, claimed) = Default::default();
        Deriver { writer: Writer::new(sources, source), source, here, path, claimed }
    }

    fn finish<Tree>(self, parse: fn(&Rc<Source>, Span) -> Parsed<Tree>) -> Result<Tree> {
        let generated = self.writer.finish();
        parse(&generated, generated.span())
            .result
            .map_err(|error| ErrorKind::Expected("an expression").at(error.span))
    }

    fn definitions(
        &mut self,
        request: Request,
        flag: RecFlag,
        types: &[TypeDeclaration],
    ) -> Result<()> {
        let mut keyword = if flag == RecFlag::Recursive { "let rec" } else { "let" };
        for declaration in types {
            self.here = declaration.span;
            match request.plugin {
                Plugin::Enum => self.enumeration(declaration)?,
                Plugin::Make => self.maker(declaration)?,
                plugin => {
                    self.heading(keyword, plugin.prefix(), plugin, declaration);
                    match plugin {
                        Plugin::Show => self.show_declaration(declaration, request)?,
                        _ => self.compare_declaration(plugin, declaration)?,
                    }
                    self.write(" [@@ocaml.warning \"-a\"]\n");
                    keyword = "and";
                }
            }
        }
        for declaration in types.iter().filter(|_| request.plugin == Plugin::Show) {
            self.heading("let", "show", Plugin::Show, declaration);
            let printer = format!(
                "{} {}",
                derived_name("pp", &declaration.name.value),
                arguments(declaration)
            );
            self.write(format!(
                "fun _x -> {RUNTIME}.show ({printer}) _x [@@ocaml.warning \"-a\"]\n"
            ));
        }
        Ok(())
    }

    /// `let rec pp : 'a. … = fun _a ->`. The type is given so that a call may be at another instance.
    fn heading(
        &mut self,
        keyword: &str,
        prefix: &str,
        plugin: Plugin,
        declaration: &TypeDeclaration,
    ) {
        let variables: String = variables(declaration).map(|name| format!("'{name} ")).collect();
        let quantifier = if variables.is_empty() { variables } else { variables + ". " };
        let (name, ty) = (
            derived_name(prefix, &declaration.name.value),
            function_type(prefix, plugin, declaration),
        );
        self.write(format!("{keyword} {name} : {quantifier}{ty} = "));
        if !declaration.parameters.is_empty() {
            self.write(format!("fun {} -> ", arguments(declaration)));
        }
    }

    fn declarations(
        &mut self,
        Request { plugin, .. }: Request,
        declaration: &TypeDeclaration,
    ) -> Result<()> {
        self.here = declaration.span;
        let prefixes: &[&str] = match plugin {
            Plugin::Enum => {
                self.enumeration_types(declaration);
                return Ok(());
            }
            Plugin::Make => return self.maker_type(declaration),
            Plugin::Show => &["pp", "show"],
            Plugin::Equal | Plugin::Order => &[plugin.prefix()],
        };
        for prefix in prefixes {
            self.declare(
                &derived_name(prefix, &declaration.name.value),
                &function_type(prefix, plugin, declaration),
            );
        }
        Ok(())
    }

    fn declare(&mut self, name: &str, ty: &str) {
        self.write(format!("val {name} : {ty} [@@ocaml.warning \"-32\"]\n"));
    }

    fn write(&mut self, text: impl AsRef<str>) {
        self.writer.write(self.here, text);
    }

    /// Writes the expression that an attribute holds.
    fn payload(&mut self, note: &Note) {
        self.writer.write(note.payload, "( ");
        self.writer.copy(note.payload);
        self.writer.write(note.payload, " )");
    }
}

impl Plugin {
    /// How the name of its main function starts.
    fn prefix(self) -> &'static str {
        match self {
            Plugin::Show => "pp",
            Plugin::Equal => "equal",
            Plugin::Order => "compare",
            Plugin::Enum => "to_enum",
            Plugin::Make => "make",
        }
    }
}

/// `pp_expr` for `expr`, and `pp` for `t`.
fn derived_name(prefix: &str, ty: &str) -> String {
    if ty == "t" { prefix.into() } else { format!("{prefix}_{ty}") }
}

fn derived_path(prefix: &str, ty: &LongName) -> String {
    match ty {
        LongName::Dot(module, name) => format!("{module}.{}", derived_name(prefix, name)),
        other => derived_name(prefix, &other.last()),
    }
}

fn variables(declaration: &TypeDeclaration) -> impl Iterator<Item = String> {
    let name = |(index, it): (usize, &TypeParameter)| {
        it.name.map_or(format!("any{index}"), |it| it.to_string())
    };
    declaration.parameters.iter().enumerate().map(name)
}

/// The parameters that hold the function for each type variable.
fn arguments(declaration: &TypeDeclaration) -> String {
    variables(declaration).map(|name| format!("_for_{name} ")).collect()
}

/// `( 'a, 'b ) t`
fn applied_type(declaration: &TypeDeclaration) -> String {
    let variables = Vec::from_iter(variables(declaration).map(|name| format!("'{name}")));
    let name = declaration.name.value;
    if variables.is_empty() {
        name.to_string()
    } else {
        format!("( {} ) {name}", variables.join(", "))
    }
}

fn function_type(prefix: &str, plugin: Plugin, declaration: &TypeDeclaration) -> String {
    let over = |ty: &str| match plugin {
        Plugin::Show => format!("Stdlib.Format.formatter -> {ty} -> unit"),
        Plugin::Equal => format!("{ty} -> {ty} -> bool"),
        _ => format!("{ty} -> {ty} -> int"),
    };
    let parameters: String =
        variables(declaration).map(|it| format!("({}) -> ", over(&format!("'{it}")))).collect();
    let ty = applied_type(declaration);
    parameters + &if prefix == "show" { format!("{ty} -> string") } else { over(&ty) }
}
