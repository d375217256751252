//! Classes and class types as OCaml writes them.

use std::rc::Rc;

use crate::text::{Doc, Symbol, doc};
use crate::types::print::Printer;
use crate::types::{
    Builtin, ClassDecl, ClassKind, ClassMethod, ClassType, Label, Namespace, Path, Recursion,
    Shape, Type,
};
use crate::typing::declarations::print::{bound_name, keyword};

pub fn declaration(
    printer: &mut Printer,
    name: Symbol,
    class: &ClassDecl,
    recursion: Recursion,
) -> Doc {
    let Some(ty) = &class.ty else { return Doc::new() };
    printer.reset();
    let layout = Layout::prepare(printer, ty, &class.parameters);
    let parameters: Vec<Doc> = class.parameters.iter().map(|&it| printer.parameter(it)).collect();
    let parameters =
        (!parameters.is_empty()).then(|| doc!("@[<1>[{}]@]@ ", Doc::join(parameters, ", ")));
    if layout.names_self {
        printer.parameter(ty.self_type);
    }
    let has_virtual_members = ty.methods.values().any(|it| it.is_virtual)
        || ty.variables.values().any(|it| it.is_virtual);
    let (word, sign, is_virtual) = match class.kind {
        ClassKind::Class => ("class", ":", class.is_virtual),
        ClassKind::ClassType => ("class type", "=", has_virtual_members),
    };
    doc!(
        "@[<2>{}{}@ {}{}@ {}@ {}@]",
        keyword(if recursion == Recursion::Next { "and" } else { word }),
        is_virtual.then(|| doc!(" {}", keyword("virtual"))),
        parameters,
        bound_name(name),
        sign,
        layout.print(printer)
    )
}

/// A class type on its own, in a message.
pub fn class_type(printer: &mut Printer, ty: &ClassType) -> Doc {
    printer.reset();
    Layout::prepare(printer, ty, &[]).print(printer)
}

struct Layout<'c> {
    ty: &'c ClassType,
    parameters: &'c [Type],
    /// What is shown in place of `object … end`.
    name: Option<(Path, Rc<[Type]>)>,
    names_self: bool,
}

impl<'c> Layout<'c> {
    /// A name can show neither a constraint nor `self`.
    fn prepare(printer: &mut Printer, ty: &'c ClassType, parameters: &'c [Type]) -> Layout<'c> {
        let types = printer.types();
        let mut roots: Vec<Type> =
            parameters.iter().copied().chain(ty.arrows.iter().map(|it| it.1)).collect();
        let rest = types.object(ty.self_type).and_then(|object| object.rest);
        let name = match ty.name.map(|name| types.shape(name)) {
            Some(Shape::Constr(path, arguments)) => Some((path, arguments)),
            _ => None,
        };
        let name = name.filter(|(_, arguments)| {
            let shows_self = |&part: &Type| rest.is_some_and(|rest| types.contains(part, rest));
            parameters.iter().all(|&it| types.is_var(it))
                && !roots.iter().chain(arguments.iter()).any(shows_self)
        });
        let shown = |method: &ClassMethod| match types.shape(method.ty) {
            Shape::Poly(body, _) if !method.is_private => body,
            _ => method.ty,
        };
        match &name {
            Some((_, arguments)) => roots.extend(arguments.iter()),
            None => roots.extend(
                ty.variables.values().map(|it| it.ty).chain(ty.methods.values().map(shown)),
            ),
        }
        Layout { ty, parameters, name, names_self: printer.prepare_class(&roots, ty.self_type) }
    }

    fn print(&self, printer: &mut Printer) -> Doc {
        let arrows: Vec<Doc> =
            self.ty.arrows.iter().map(|&(label, ty)| parameter(printer, label, ty)).collect();
        let body = match &self.name {
            Some((path, arguments)) => {
                let all = Doc::join(arguments.iter().map(|&it| printer.prepared(it)), doc!(",@ "));
                let all = (!arguments.is_empty()).then(|| doc!("@[<1>[{}]@]@ ", all));
                doc!("@[{}{}@]", all, printer.path(Namespace::Type, *path))
            }
            None => self.body(printer),
        };
        arrows.into_iter().rfold(body, |result, parameter| doc!("@[{} ->@ {}@]", parameter, result))
    }

    fn body(&self, printer: &mut Printer) -> Doc {
        let types = printer.types();
        let self_name =
            self.names_self.then(|| doc!("@ @[({})@]", printer.alias(self.ty.self_type)));
        let mut lines = Vec::new();
        for &parameter in self.parameters.iter().filter(|&&it| !types.is_var(it)) {
            let (name, shape) = (printer.parameter(parameter), printer.constraint(parameter));
            lines.push(doc!("@[<2>{} {} =@ {}@]", keyword("constraint"), name, shape));
        }
        let marks = |marks: [(&str, bool); 2]| -> Doc {
            marks
                .into_iter()
                .filter(|mark| mark.1)
                .map(|mark| doc!("{} ", keyword(mark.0)))
                .collect()
        };
        for (name, it) in &self.ty.variables {
            let marks = marks([("mutable", it.is_mutable), ("virtual", it.is_virtual)]);
            lines.push(doc!(
                "@[<2>{} {}{} :@ {}@]",
                keyword("val"),
                marks,
                name,
                printer.prepared(it.ty)
            ));
        }
        for (name, it) in &self.ty.methods {
            let marks = marks([("private", it.is_private), ("virtual", it.is_virtual)]);
            lines.push(doc!(
                "@[<2>{} {}{} :@ {}@]",
                keyword("method"),
                marks,
                name,
                if it.is_private {
                    printer.prepared(it.ty)
                } else {
                    printer.prepared_method(it.ty)
                }
            ));
        }
        let lines = Doc::join(lines, doc!("@ "));
        doc!(
            "@[<hv 2>@[<2>{}{}@]@ {}@;<1 -2>{}@]",
            keyword("object"),
            self_name,
            lines,
            keyword("end")
        )
    }
}

fn parameter(printer: &mut Printer, label: Label, ty: Type) -> Doc {
    match (label, printer.types().shape(ty)) {
        (Label::None, _) => printer.prepared_parameter(ty),
        (Label::Named(name), _) => doc!("{}:{}", name, printer.prepared_parameter(ty)),
        (Label::Optional(name), Shape::Constr(path, content)) if path == Builtin::Option.path() => {
            doc!("?{}:{}", name, printer.prepared_parameter(content[0]))
        }
        (Label::Optional(name), _) => doc!("?{}:<hidden>", name),
    }
}
