//! Declarations as OCaml writes them.

use rustc_hash::FxHashSet;

use crate::syntax::print::value_name;
use crate::text::{Doc, Span, Style, Symbol, doc};
use crate::types::print::Printer;
use crate::types::{
    Arguments, ConstructorDecl, ExtensionDecl, FieldDecl, Immediacy, Path, Recursion, Shape, Type,
    TypeDecl, TypeKind, Types, ValueDecl, Variance,
};

pub fn keyword(word: &str) -> Doc {
    Doc::styled(Style::Keyword, word)
}

pub fn bound_name(name: impl Into<Doc>) -> Doc {
    Doc::styled(Style::Name, name)
}

pub fn value(printer: &mut Printer, name: Symbol, value: &ValueDecl) -> Doc {
    let (name, ty) =
        (bound_name(value_name(&name)), Doc::styled(Style::Type, printer.scheme(value.ty)));
    let Some(primitive) = value.primitive else {
        return doc!("@[<2>{} {} :@ {}@]", keyword("val"), name, ty);
    };
    let words = match primitive.spelling {
        Some(spelling) => Doc::join(spelling.lines(), doc!("@ ")),
        None => doc!("\"{}\"", primitive.name),
    };
    doc!("@[<2>{} {} :@ {}@ = {}@]", keyword("external"), name, ty, words)
}

pub fn type_declaration(
    printer: &mut Printer,
    name: Symbol,
    declaration: &TypeDecl,
    recursion: Recursion,
) -> Doc {
    let types = printer.types();
    let shown = distinct_parameters(types, &declaration.parameters);
    let body = match &declaration.kind {
        TypeKind::Variant(all) => {
            all.iter().flat_map(shared_types).chain(declaration.manifest).collect()
        }
        _ => declaration.types().split_off(shown.len()),
    };
    let all = [&shown[..], &body].concat();
    let mut parameters = prepare(printer, &all, declaration.parameters.len(), declaration.span);
    printer.reserve_names(&declaration.types());
    for ((shown, &parameter), &variance) in
        parameters.iter_mut().zip(&declaration.parameters).zip(&declaration.variance)
    {
        *shown = doc!("{}{}", marks(types, declaration, parameter, variance), &*shown);
    }
    let constraints = constraints(printer, &shown, &declaration.parameters);
    let equals = if declaration.private { doc!(" = {}", keyword("private")) } else { " =".into() };
    let manifest = declaration.manifest.map(|ty| printer.prepared(ty));
    let kind = match &declaration.kind {
        TypeKind::Abstract => None,
        TypeKind::Extensible => Some(" ..".into()),
        TypeKind::Record(fields) => Some(doc!(" {}", record(printer, fields))),
        TypeKind::Variant(all) if all.is_empty() => Some(doc!("@;<1 2>|")),
        TypeKind::Variant(all) => {
            let constructors = all.iter().map(|it| constructor(printer, it));
            Some(doc!("@;<1 2>{}", Doc::join(constructors, doc!("@ | "))))
        }
    };
    let body = match kind {
        None => manifest.map(|ty| doc!("{}@;<1 2>{}", equals, ty)),
        Some(kind) => Some(doc!("{}{}{}", manifest.map(|ty| doc!(" =@ {}", ty)), equals, kind)),
    };
    let word = match recursion {
        Recursion::Not => "type nonrec",
        Recursion::First => "type",
        Recursion::Next => "and",
    };
    let immediate = match declaration.immediate {
        Immediacy::Unknown => "",
        Immediacy::On64Bits => " [@@immediate64]",
        Immediacy::Always => " [@@immediate]",
    };
    let flags = doc!("{}{}", immediate, declaration.unboxed.then_some(" [@@unboxed]"));
    let head = applied(parameters, bound_name(name));
    doc!("@[<2>@[<hv 2>{} {}{}@]{}{}@]", keyword(word), head, body, constraints, flags)
}

pub fn exception(printer: &mut Printer, name: Symbol, declaration: &ExtensionDecl) -> Doc {
    doc!(
        "@[<2>{} {}@]",
        keyword("exception"),
        lone_constructor(printer, &declaration.as_constructor(name))
    )
}

/// `type t += A | B`. The first constructor names the parameters.
pub fn extension(printer: &mut Printer, constructors: &[(Symbol, &ExtensionDecl)]) -> Doc {
    let Some((_, first)) = constructors.first() else { return Doc::new() };
    let mut parameters = Vec::new();
    let mut cases = Vec::new();
    for (name, declaration) in constructors {
        let declared = declaration.as_constructor(*name);
        let all = [&declaration.parameters[..], &shared_types(&declared)].concat();
        let own = prepare(printer, &all, declaration.parameters.len(), declaration.span);
        if cases.is_empty() {
            parameters = own;
        }
        cases.push(constructor(printer, &declared));
    }
    // OCaml writes this one path in full, whatever is in scope.
    let library = first
        .extended
        .mentions(&|ident| Path::from(ident).is_library_module())
        .then_some("Stdlib.");
    let head = applied(parameters, doc!("{}{}", library, first.extended.to_string()));
    let private = first.private.then(|| doc!(" {}", keyword("private")));
    doc!(
        "@[<hv 2>{} {} +={}@;<1 2>{}@]",
        keyword("type"),
        head,
        private,
        Doc::join(cases, doc!("@ | "))
    )
}

/// A constructor on its own, in a message.
pub fn lone_constructor(printer: &mut Printer, declaration: &ConstructorDecl) -> Doc {
    printer.reset();
    printer.prepare(&shared_types(declaration));
    constructor(printer, declaration)
}

/// A field on its own, in a message.
pub fn lone_field(printer: &mut Printer, declaration: &FieldDecl) -> Doc {
    printer.reset();
    printer.prepare(&[declaration.ty]);
    field(printer, declaration)
}

/// Its [`shared_types`] must have been prepared.
pub fn constructor(printer: &mut Printer, declaration: &ConstructorDecl) -> Doc {
    let name = if declaration.name == "::" { "(::)" } else { declaration.name.as_str() };
    let name = Doc::styled(Style::Constructor, name);
    let arguments = |printer: &mut Printer| match &declaration.arguments {
        Arguments::Tuple(parts) if parts.is_empty() => None,
        Arguments::Tuple(parts) => {
            Some(Doc::join(parts.iter().map(|&it| printer.prepared_atom(it)), doc!(" *@ ")))
        }
        Arguments::Record(fields) => Some(record(printer, fields)),
    };
    match declaration.result {
        Some(result) => printer.with_own_names(|printer| {
            printer.prepare(&declaration.types());
            let result = printer.prepared_atom(result);
            let arguments = arguments(printer).map(|it| doc!("{} -> ", it));
            doc!("@[<2>{} :@ {}{}@]", name, arguments, result)
        }),
        None => match arguments(printer) {
            Some(arguments) => doc!("@[<2>{} {}@ {}@]", name, keyword("of"), arguments),
            None => name,
        },
    }
}

/// The types of a constructor that share their variables with the rest of its declaration.
fn shared_types(declaration: &ConstructorDecl) -> Vec<Type> {
    if declaration.result.is_some() { Vec::new() } else { declaration.types() }
}

fn record(printer: &mut Printer, fields: &[FieldDecl]) -> Doc {
    let fields: Doc = fields.iter().map(|it| doc!("@ {}", field(printer, it))).collect();
    doc!("{{{}@;<1 -2>}}", fields)
}

fn field(printer: &mut Printer, field: &FieldDecl) -> Doc {
    let mutable = field.mutable.then(|| doc!("{} ", keyword("mutable")));
    doc!("@[<2>{}{} :@ {}@];", mutable, field.name, printer.prepared(field.ty))
}

/// Starts on a declaration made of `all`, and names its parameters, which come first. One that
/// the user wrote without a name, and that is not used, is `_`.
fn prepare(printer: &mut Printer, all: &[Type], parameters: usize, span: Span) -> Vec<Doc> {
    let types = printer.types();
    let (parameters, body) = all.split_at(parameters);
    printer.reset();
    printer.prepare(all);
    let is_wildcard = |parameter: Type| {
        matches!(types.shape(parameter), Shape::Var(None))
            && !span.is_none()
            && !body.iter().any(|&part| types.contains(part, parameter))
            && parameters.iter().filter(|&&other| types.contains(other, parameter)).count() == 1
    };
    parameters
        .iter()
        .map(|&it| if is_wildcard(it) { "_".into() } else { printer.parameter(it) })
        .collect()
}

/// A parameter that equals an earlier one is shown as a new variable, with that equation.
fn distinct_parameters(types: &Types, parameters: &[Type]) -> Vec<Type> {
    let mut seen = FxHashSet::default();
    let distinct = |&it: &Type| {
        if seen.insert(types.find(it)) { it } else { types.generic(Shape::Var(Some("a".into()))) }
    };
    parameters.iter().map(distinct).collect()
}

fn constraints(printer: &mut Printer, shown: &[Type], parameters: &[Type]) -> Doc {
    let types = printer.types();
    let constraint = |(&shown, &parameter): (&Type, &Type)| {
        let value = match shown == parameter {
            true if types.is_var(parameter) => return None,
            true => printer.constraint(parameter),
            false => printer.parameter(parameter),
        };
        Some(doc!("@ @[<2>{} {} =@ {}@]", keyword("constraint"), printer.parameter(shown), value))
    };
    shown.iter().zip(parameters).map(constraint).collect()
}

fn applied(parameters: Vec<Doc>, name: Doc) -> Doc {
    match &parameters[..] {
        [] => name,
        [only] => doc!("@[{}@ {}@]", only, name),
        _ => doc!("@[(@[{})@]@ {}@]", Doc::join(parameters, doc!(",@ ")), name),
    }
}

/// Marks are shown only where the definition does not imply them.
fn marks(types: &Types, declaration: &TypeDecl, parameter: Type, variance: Variance) -> String {
    let is_generalized = matches!(&declaration.kind, TypeKind::Variant(all) if all.iter().any(|it| it.result.is_some()));
    if !(declaration.is_opaque() || declaration.private || is_generalized)
        && types.is_var(parameter)
    {
        return String::new();
    }
    let sign = match (variance.may_be_positive, variance.may_be_negative) {
        (_, false) => "+",
        (false, true) => "-",
        (true, true) => "",
    };
    let is_hidden = matches!(declaration.kind, TypeKind::Abstract)
        && (declaration.is_opaque() || types.is_private_row(declaration));
    format!("{sign}{}", if is_hidden && variance.injective { "!" } else { "" })
}
