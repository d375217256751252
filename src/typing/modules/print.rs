//! Signatures and module types as OCaml writes them.

use crate::control::{descend, interrupt};
use crate::text::{Doc, doc};
use crate::types::print::Printer;
use crate::types::{FunctorParameter, Item, ItemKind, ModuleType, Namespace, Recursion};
use crate::typing::classes;
use crate::typing::declarations::print::{self as declarations, bound_name, keyword};

/// The lines of the toplevel's answer, each with the first item that it shows. The items stay in
/// the printer's scope, which should start as the one from before they were defined.
pub fn items<'i>(printer: &mut Printer, items: &'i [Item]) -> Vec<(&'i Item, Doc)> {
    lines(printer, items, Depth::Whole)
}

/// An interface file, without its last newline.
pub fn signature(printer: &mut Printer, signature: &[Item]) -> Doc {
    doc!("@[<v>{}@]", contents(printer, signature, Depth::Whole))
}

pub fn item(printer: &mut Printer, item: &Item) -> Doc {
    item_to(printer, item, Depth::Whole)
}

/// The item as `#show` prints it: in a structure, each submodule is just `sig ... end`.
pub fn outline(printer: &mut Printer, item: &Item) -> Doc {
    item_to(printer, item, Depth::Outline)
}

pub fn module_type(printer: &mut Printer, ty: &ModuleType) -> Doc {
    module_type_to(printer, ty, Depth::Whole)
}

/// Brings the items into the printer's scope.
pub fn enter(printer: &mut Printer, items: &[Item]) {
    let named = items
        .iter()
        .filter(|item| !matches!(item.kind, ItemKind::Value(_) | ItemKind::Extension(..)));
    named.for_each(|item| printer.enter(item.namespace(), item.ident));
}

/// How much is shown of a module's signature.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    Whole,
    Outline,
    Hidden,
}

fn lines<'i>(printer: &mut Printer, items: &'i [Item], depth: Depth) -> Vec<(&'i Item, Doc)> {
    let continues = |_: &Item, next: &Item| {
        matches!(
            next.kind,
            ItemKind::Type(_, Recursion::Next)
                | ItemKind::Extension(_, Recursion::Next)
                | ItemKind::Module(_, Recursion::Next)
        )
    };
    let mut lines = Vec::new();
    for group in items.chunk_by(continues) {
        interrupt::poll();
        let is_recursive = matches!(
            group[0].kind,
            ItemKind::Type(_, Recursion::First) | ItemKind::Module(_, Recursion::First)
        );
        if is_recursive {
            enter(printer, group);
        }
        match group[0].kind {
            ItemKind::Extension(_, Recursion::First) => {
                lines.push((&group[0], extension(printer, group)))
            }
            _ => lines.extend(group.iter().map(|it| (it, item_to(printer, it, depth)))),
        }
        if !is_recursive {
            enter(printer, group);
        }
    }
    lines
}

fn item_to(printer: &mut Printer, item: &Item, depth: Depth) -> Doc {
    let name = item.ident.name;
    let mut module = |word: &str, sign: &str, ty: Option<&ModuleType>, depth| {
        let definition = ty.map(|ty| match ty {
            ModuleType::Alias(path) => doc!(" =@ {}", printer.path(Namespace::Module, *path)),
            _ => doc!(" {}@ {}", sign, module_type_to(printer, ty, depth)),
        });
        doc!("@[<2>{} {}{}@]", keyword(word), bound_name(name), definition)
    };
    match &item.kind {
        ItemKind::Module(ty, Recursion::Not) => module("module", ":", Some(ty), depth),
        ItemKind::Module(ty, Recursion::First) => module("module rec", ":", Some(ty), depth),
        ItemKind::Module(ty, Recursion::Next) => module("and", ":", Some(ty), depth),
        ItemKind::ModuleType(definition) => {
            module("module type", "=", definition.as_ref(), Depth::Whole)
        }
        ItemKind::Value(value) => declarations::value(printer, name, value),
        ItemKind::Type(_, recursion) if let Some(class) = item.class() => {
            classes::print::declaration(printer, name, class, *recursion)
        }
        ItemKind::Type(declaration, recursion) => {
            declarations::type_declaration(printer, name, declaration, *recursion)
        }
        ItemKind::Extension(exception, Recursion::Not) => {
            declarations::exception(printer, name, exception)
        }
        ItemKind::Extension(..) => extension(printer, std::slice::from_ref(item)),
    }
}

fn module_type_to(printer: &mut Printer, ty: &ModuleType, depth: Depth) -> Doc {
    descend(|| match ty {
        ModuleType::Named(path) => printer.path(Namespace::ModuleType, *path),
        ModuleType::Alias(path) => doc!("(module {})", printer.path(Namespace::Module, *path)),
        ModuleType::Signature(items) => {
            let contents = match depth {
                Depth::Whole => printer.scoped(|it| contents(it, items, Depth::Whole)),
                Depth::Outline => printer.scoped(|it| contents(it, items, Depth::Hidden)),
                Depth::Hidden => "...".into(),
            };
            match contents.is_empty() {
                true => doc!("{} {}", keyword("sig"), keyword("end")),
                false => {
                    doc!("@[<hv 2>{}@ {}@;<1 -2>{}@]", keyword("sig"), contents, keyword("end"))
                }
            }
        }
        ModuleType::Functor(..) => printer.scoped(|printer| {
            functor(printer, ty, if depth == Depth::Hidden { depth } else { Depth::Whole })
        }),
    })
}

fn contents(printer: &mut Printer, signature: &[Item], depth: Depth) -> Doc {
    let mut doc =
        Doc::join(lines(printer, signature, depth).into_iter().map(|(_, line)| line), doc!("@ "));
    // OCaml leaves a break after a last `+=` of several constructors.
    if matches!(signature.last(), Some(Item { kind: ItemKind::Extension(_, Recursion::Next), .. }))
    {
        doc.space();
    }
    doc
}

fn extension(printer: &mut Printer, group: &[Item]) -> Doc {
    let constructors = group.iter().filter_map(|item| match &item.kind {
        ItemKind::Extension(declaration, _) => Some((item.ident.name, &**declaration)),
        _ => None,
    });
    declarations::extension(printer, &constructors.collect::<Vec<_>>())
}

/// Parameters without a name are written `S -> …`, except between two that need parentheses.
fn functor(printer: &mut Printer, mut ty: &ModuleType, depth: Depth) -> Doc {
    let mut parameters: Vec<Option<&FunctorParameter>> = Vec::new();
    while let ModuleType::Functor(parameter, result) = ty {
        parameters.push(parameter.as_deref());
        ty = result;
    }
    let needs_parentheses = |it: &Option<&FunctorParameter>| it.is_none_or(|it| it.ident.is_some());
    let first = parameters.iter().position(needs_parentheses).unwrap_or(parameters.len());
    let end = parameters.iter().rposition(needs_parentheses).map_or(first, |last| last + 1);
    let arrows = |printer: &mut Printer, parameters: &[Option<&FunctorParameter>]| -> Doc {
        let arrow = |parameter: &&FunctorParameter| match parameter.ty {
            ModuleType::Functor(..) => doc!("({}) ->@ ", module_type(printer, &parameter.ty)),
            _ => doc!("{} ->@ ", module_type(printer, &parameter.ty)),
        };
        parameters.iter().flatten().map(arrow).collect()
    };
    let before = arrows(printer, &parameters[..first]);
    let named =
        Doc::join(parameters[first..end].iter().map(|&it| parameter(printer, it)), doc!("@ "));
    let named = (first < end).then(|| doc!("@[{}@]@ ->@ ", named));
    doc!(
        "@[<2>{}{}{}{}@]",
        before,
        named,
        arrows(printer, &parameters[end..]),
        module_type_to(printer, ty, depth)
    )
}

fn parameter(printer: &mut Printer, parameter: Option<&FunctorParameter>) -> Doc {
    let Some(FunctorParameter { ident, ty }) = parameter else { return "()".into() };
    let shown =
        doc!("({} : {})", ident.map_or("_", |ident| ident.name.as_str()), module_type(printer, ty));
    ident.inspect(|&ident| printer.enter(Namespace::Module, ident));
    shown
}
