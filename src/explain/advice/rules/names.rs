//! Names that are unbound, or are the wrong ones.

use super::say;
use crate::explain::advice::fix::Edit;
use crate::explain::advice::spot::{Spot, simple_name};
use crate::explain::cause::Rewrite;
use crate::syntax::ast::{
    Binding, ExprKind, LongName, Name, PatternKind, RecFlag, StructureItemKind,
};
use crate::text::{Span, Symbol, closest_names};
use crate::types::{Ident, Namespace, Path};

/// Where a beginner's bare name is looked for, in order, after the program's own modules.
const MODULES: [&str; 9] =
    ["List", "String", "Array", "Printf", "Char", "Option", "Float", "Hashtbl", "Fun"];

/// What other languages call it, and what OCaml may.
const FOREIGN_NAMES: [(&str, &[&str]); 15] = [
    ("%", &["mod"]),
    ("//", &["/"]),
    ("&", &["&&"]),
    ("or", &["||"]),
    ("===", &["="]),
    ("!==", &["<>"]),
    ("/=", &["<>"]),
    ("++", &["@", "^"]),
    ("len", &["List.length", "String.length", "Array.length"]),
    ("head", &["List.hd"]),
    ("tail", &["List.tl"]),
    ("reverse", &["List.rev"]),
    ("print", &["print_endline", "print_int", "print_float"]),
    ("str", &["string_of_int", "string_of_float"]),
    ("null", &["None", "[]"]),
];

/// How many of the names in scope are tried in the place of another.
const NEAREST: usize = 8;

pub fn missing_rec(spot: &Spot<'_>) -> Vec<Edit> {
    let Some(name) = simple_name(spot.expr) else { return Vec::new() };
    let local = spot.surroundings().filter_map(|around| match &around.kind {
        ExprKind::Let { rec_flag: RecFlag::Nonrecursive, bindings, .. } => Some(bindings),
        _ => None,
    });
    let top = match &spot.outline.item.kind {
        StructureItemKind::Let { rec_flag: RecFlag::Nonrecursive, bindings } => Some(bindings),
        _ => None,
    };
    let defines_it = |binding: &Binding| {
        matches!(&binding.pattern.kind, PatternKind::Variable(bound) if bound.value == name)
            && matches!(binding.value.kind, ExprKind::Function(_))
    };
    let holds_it = |bindings: &&Vec<Binding>| {
        bindings.iter().any(defines_it)
            && bindings.iter().any(|it| it.value.span.contains(spot.expr.span))
    };
    let edit = |bindings: &Vec<Binding>| {
        let advice = say("`{}` can call itself only if it is defined with `let rec`", [name]);
        Edit::new(advice, Rewrite::default().insert(bindings[0].pattern.span.start, "rec "))
    };
    local.chain(top).filter(holds_it).map(edit).collect()
}

/// `a % b`, `len l`, `return x`
pub fn foreign_name(spot: &Spot<'_>) -> Vec<Edit> {
    let Some((name, span)) = unbound(spot) else { return Vec::new() };
    if name == "return" {
        let advice = say("OCaml has no `return`: a function's result is the value of its body", []);
        let blank = u32::from(spot.text(Span::new(span.end, span.end + 1)) == " ");
        return vec![Edit::new(
            advice,
            Rewrite::default().replace(Span::new(span.start, span.end + blank), ""),
        )];
    }
    let is_sign = |text: &str| !text.ends_with(char::is_alphanumeric);
    let gap = |span: Span, meant: &str| {
        if is_sign(name) && !is_sign(meant) && spot.text(span) != " " { " " } else { "" }
    };
    let edit = |&meant: &&str| {
        let [before, after] =
            [span.start - 1, span.end].map(|it| gap(Span::new(it, it + 1), meant));
        let rewrite = Rewrite::default().replace(span, format!("{before}{meant}{after}"));
        Edit::new(say("OCaml writes `{}`, not `{}`", [meant, name]), rewrite)
    };
    FOREIGN_NAMES.iter().filter(|it| it.0 == name).flat_map(|it| it.1).map(edit).collect()
}

/// `length` for `List.length`
pub fn missing_module(spot: &Spot<'_>) -> Vec<Edit> {
    let Some((name, span)) = unbound(spot) else { return Vec::new() };
    let edit = |module: &str| {
        let advice = say("`{}` is in the module `{}`", [name, module]);
        Edit::new(advice, Rewrite::default().insert(span.start, &format!("{module}.")))
    };
    modules_with(spot, name).into_iter().map(edit).collect()
}

/// `l.length` for `List.length l`
pub fn method_call(spot: &Spot<'_>) -> Vec<Edit> {
    let ExprKind::Field(subject, field) = &spot.expr.kind else { return Vec::new() };
    let is_unbound = |name: &Symbol| spot.definition.env.path(Namespace::Field, *name).is_none();
    let Some(name) = field.value.as_simple().filter(is_unbound) else { return Vec::new() };
    let edit = |module: &str| {
        let advice = say("`{}.{}` is a function, and comes before its argument", [module, &name]);
        let call = format!("{module}.{name} {}", spot.atom(subject));
        Edit::new(
            advice,
            Rewrite::default().replace(
                spot.expr.span,
                if spot.must_be_atom() { format!("({call})") } else { call },
            ),
        )
    };
    modules_with(spot, &name).into_iter().map(edit).collect()
}

pub fn misspelling(spot: &Spot<'_>) -> Vec<Edit> {
    let (types, env) = (spot.context.types, &spot.definition.env);
    let ExprKind::Variable(written) = &spot.expr.kind else { return Vec::new() };
    let name = written.value.last();
    let names: Vec<Symbol> = match &written.value {
        LongName::Simple(_) if unbound(spot).is_some() => {
            let locals = spot.names_in_scope().into_iter().map(|it| it.value);
            locals.chain(env.names_like(Namespace::Value, name, |_| true)).collect()
        }
        LongName::Dot(module, _) => {
            let module =
                module.as_simple().and_then(|it| types.components(module_named(spot, it)?));
            let module = module.filter(|it| !it.has(Namespace::Value, name));
            module.iter().flat_map(|it| it.names(Namespace::Value)).collect()
        }
        _ => Vec::new(),
    };
    let place = Span::new(written.span.end.saturating_sub(name.len() as u32), written.span.end);
    let edit = |meant: &str| {
        Edit::new(
            say("write `{}` for `{}`", [meant, &name]),
            Rewrite::default().replace(place, meant),
        )
    };
    closest_names(&name, names.iter().map(|it| it.as_str())).into_iter().map(edit).collect()
}

/// `t` where `h` was meant.
pub fn other_variable(spot: &Spot<'_>) -> Vec<Edit> {
    let (Some(name), scope) = (simple_name(spot.expr), spot.names_in_scope()) else {
        return Vec::new();
    };
    if !scope.iter().any(|it| it.value == name) || !spot.is_operand() {
        return Vec::new();
    }
    let others = scope.into_iter().filter(|it| it.value != name).take(NEAREST);
    let edit = |other: Name| {
        let advice = say("use `{}` here, not `{}`", [&other.value, name]);
        let edit =
            Edit::new(advice, Rewrite::default().replace(spot.expr.span, other.value.as_str()));
        edit.variant(if spot.is_used(other) { "used" } else { "unused" })
    };
    others.map(edit).collect()
}

/// The name and its place, if the spot is a name that nothing binds.
fn unbound(spot: &Spot<'_>) -> Option<(&'static str, Span)> {
    let ExprKind::Variable(written) = &spot.expr.kind else { return None };
    let name = written.value.as_simple()?;
    let is_bound = spot.definition.env.value(spot.context.types, name).is_some()
        || spot.names_in_scope().iter().any(|it| it.value == name);
    (!is_bound).then_some((name.as_str(), written.span))
}

fn modules_with(spot: &Spot<'_>, name: &str) -> Vec<&'static str> {
    let mut own: Vec<&str> =
        spot.definition.env.names(Namespace::Module).into_iter().map(Symbol::as_str).collect();
    own.retain(|it| {
        module_named(spot, (*it).into()).is_some_and(|path| !path.mentions(&Ident::is_library))
    });
    own.sort_unstable();
    let has_it = |module: &&str| {
        let module =
            module_named(spot, (*module).into()).and_then(|it| spot.context.types.components(it));
        module.is_some_and(|it| it.has(Namespace::Value, name.into()))
    };
    own.into_iter().chain(MODULES).filter(has_it).collect()
}

fn module_named(spot: &Spot<'_>, name: Symbol) -> Option<Path> {
    let library = || {
        spot.context
            .library
            .load(spot.context.types, name)
            .ok()
            .map(|()| Ident::library(name).into())
    };
    spot.definition.env.path(Namespace::Module, name).or_else(library)
}
