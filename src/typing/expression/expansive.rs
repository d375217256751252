//! The value restriction (Wright, *Simple Imperative Polymorphism*, 1995).
//!
//! Generalising `let r = ref []` would let one cell hold an `int list` and be read as a
//! `string list`. So a type is generalised in full only if the expression, by its syntax alone,
//! cannot have made a new cell that its value keeps.

use crate::control::descend;
use crate::text::Span;
use crate::typing::tree::{
    Binding, Expr, ExprKind, ModuleExpr, ModuleExprKind, ObjectExpr, PatternKind, StructureItem,
};

impl Expr {
    /// The first part that keeps this expression from being a value.
    pub fn expansive_part(&self) -> Option<Span> {
        descend(|| match &self.kind {
            ExprKind::Variable(_)
            | ExprKind::Primitive(_)
            | ExprKind::Constant(_)
            | ExprKind::Function(_)
            | ExprKind::ExtensionConstructor(_)
            | ExprKind::Unreachable => None,
            ExprKind::Pack(module) => in_module(module),
            ExprKind::Array(elements) if elements.is_empty() => None,
            ExprKind::Let { bindings, body, .. } => {
                in_bindings(bindings).or_else(|| body.expansive_part())
            }
            ExprKind::LetItem(item, body) => {
                in_item(item, self.span).or_else(|| body.expansive_part())
            }
            ExprKind::Apply { function, arguments }
                if raises(function) || matches!(arguments[..], [None, ..]) =>
            {
                first([&**function].into_iter().chain(arguments.iter().flatten()))
            }
            ExprKind::Match { scrutinee, cases, .. } => {
                let mut handles = false;
                for case in cases {
                    case.pattern.walk(&mut |part| {
                        handles |= matches!(part.kind, PatternKind::Exception(_))
                    });
                }
                let branches = cases.iter().flat_map(|case| case.guard.iter().chain([&case.body]));
                handles
                    .then_some(self.span)
                    .or_else(|| first([&**scrutinee].into_iter().chain(branches)))
            }
            ExprKind::Tuple(parts) | ExprKind::Construct(_, parts) | ExprKind::List(parts) => {
                first(parts)
            }
            ExprKind::Variant(_, argument) => first(argument.as_deref()),
            ExprKind::Record { fields, base }
                if !fields.iter().any(|(it, value)| it.mutable && value.is_some()) =>
            {
                first(fields.iter().filter_map(|(_, value)| value.as_ref()).chain(base.as_deref()))
            }
            ExprKind::If { then_branch, else_branch, .. } => {
                first([&**then_branch].into_iter().chain(else_branch.as_deref()))
            }
            ExprKind::Field(inner, _)
            | ExprKind::Sequence(_, inner)
            | ExprKind::Delivered(_, inner)
            | ExprKind::Lazy(inner)
            | ExprKind::Assert(inner, _) => inner.expansive_part(),
            ExprKind::Object(object) => match &**object {
                ObjectExpr::New { takes_arguments: true, .. } => None,
                ObjectExpr::Literal { has_state: false, .. } => first(object.children()),
                _ => Some(self.span),
            },
            ExprKind::Apply { .. }
            | ExprKind::Try { .. }
            | ExprKind::Handle { .. }
            | ExprKind::Record { .. }
            | ExprKind::SetField(..)
            | ExprKind::Array(_)
            | ExprKind::While { .. }
            | ExprKind::For { .. } => Some(self.span),
        })
    }
}

fn first<'e>(parts: impl IntoIterator<Item = &'e Expr>) -> Option<Span> {
    parts.into_iter().find_map(Expr::expansive_part)
}

fn raises(function: &Expr) -> bool {
    matches!(function.kind, ExprKind::Primitive(it) if matches!(it.name.as_str(), "%raise" | "%raise_notrace"))
}

fn in_bindings(bindings: &[Binding]) -> Option<Span> {
    bindings.iter().find_map(|binding| binding.expansive)
}

/// A new exception is as good as a new cell: it can carry a value from one use to another.
fn in_item(item: &StructureItem, around: Span) -> Option<Span> {
    match item {
        StructureItem::Eval(_) => None,
        StructureItem::RecursiveModules(group) => group.iter().find_map(|it| in_module(&it.module)),
        StructureItem::Let { bindings, .. } => in_bindings(bindings),
        StructureItem::Classes(_) => Some(around),
        StructureItem::Extension(extension) => extension.rebinds.is_none().then_some(around),
        StructureItem::Module(_, module) | StructureItem::Include(_, module) => in_module(module),
    }
}

fn in_module(module: &ModuleExpr) -> Option<Span> {
    descend(|| match &module.kind {
        ModuleExprKind::Path(_) | ModuleExprKind::Functor(..) => None,
        ModuleExprKind::Coerce(inner, _) => in_module(inner),
        ModuleExprKind::Structure(structure) => {
            structure.items.iter().find_map(|item| in_item(item, module.span))
        }
        ModuleExprKind::Unpack(expr) => expr.expansive_part(),
        ModuleExprKind::Apply(..) => Some(module.span),
    })
}
