//! Eta-expansion, and whether it would keep a definition's meaning.
//!
//! `let f = g a` is weak and `let f x = g a x` is polymorphic, but the second runs `g a` at every
//! call. That is the same only if `g a` does nothing but wait for more arguments.

use std::cell::RefCell;
use std::slice;

use crate::control::descend;
use crate::explain::Context;
use crate::explain::cause::{Past, Rewrite};
use crate::syntax::ast::{
    Expr, ExprKind, FunctionBody, Label, Notation, ParameterKind, PatternKind, StructureItemKind,
};
use crate::text::{Origin, Span, shortened};
use crate::types::{Builtin, ItemKind, Shape, Step, Type, Types, Watcher};
use crate::typing::{Event, Observer};

/// The most parameters of a library function that are counted.
const PARAMETERS: usize = 16;

pub(in crate::explain) enum Eta {
    /// This text is polymorphic, and means the same.
    Same(String),
    /// This text is polymorphic, but may do the work of `repeated` anew at each call.
    Repeating { text: String, repeated: Span },
}

/// `let f x = g a x` for the `let f = g a` at `place`, if that has no weak variable.
pub(in crate::explain) fn eta_expansion(
    context: &Context<'_>,
    past: Past<'_>,
    place: Span,
) -> Option<Eta> {
    let definition = past.definition_of(place)?;
    let (types, item) = (context.types, context.reparse(definition)?);
    let StructureItemKind::Let { bindings, .. } = &item.kind else { return None };
    let ([binding], [name]) = (&bindings[..], &definition.names[..]) else { return None };
    let (PatternKind::Variable(_), ExprKind::Apply { notation, .. }) =
        (&binding.pattern.kind, &binding.value.kind)
    else {
        return None;
    };
    matches!(types.head(name.ty), Shape::Arrow(_)).then_some(())?;
    let text = context.sources.text(definition.span);
    let is_unused =
        |name: &&str| text.split(|it: char| !it.is_alphanumeric()).all(|word| word != *name);
    let parameter = format!(" {}", ["x", "y", "z", "arg"].into_iter().find(is_unused)?);
    let (open, close) = if *notation == Notation::Plain { ("", "") } else { ("(", ")") };
    let rewrite = Rewrite::default().insert(binding.pattern.span.end, &parameter);
    let text = rewrite
        .wrap(binding.value.span, open, &format!("{close}{parameter}"))
        .apply(context.sources, definition.span);
    let is_general = |kind: &ItemKind| matches!(kind, ItemKind::Value(it) if types.weak_variables(it.ty).is_empty());
    context
        .replay_text(definition, &text)?
        .iter()
        .all(|item| is_general(&item.kind))
        .then_some(())?;

    let callees = Callees::default();
    context
        .before(definition, || {
            context.replay(&definition.env, slice::from_ref(&item), Some(&callees))
        })
        .ok()?;
    let text = shortened(&text, usize::MAX);
    Some(
        match (Inertness { context, past, callees: &callees.0.borrow() }).is_inert(&binding.value) {
            true => Eta::Same(text),
            false => Eta::Repeating { text, repeated: binding.value.span },
        },
    )
}

/// Each use of a name, with its binder and its scheme.
#[derive(Default)]
struct Callees(RefCell<Vec<(Span, Span, Type)>>);

impl Watcher for Callees {
    fn step(&self, _: &Types, _: Step) {}
}

impl Observer for Callees {
    fn event(&self, _: &Types, event: Event<'_>) {
        if let Event::Instantiate { span, binder, scheme, .. } = event {
            self.0.borrow_mut().push((span, binder, scheme));
        }
    }
}

struct Inertness<'a> {
    context: &'a Context<'a>,
    past: Past<'a>,
    callees: &'a [(Span, Span, Type)],
}

impl Inertness<'_> {
    /// Whether evaluating `expr` twice is sure to be the same as evaluating it once.
    fn is_inert(&self, expr: &Expr) -> bool {
        let are_inert = || expr.children().into_iter().all(|it| descend(|| self.is_inert(it)));
        match &expr.kind {
            ExprKind::Variable(_) | ExprKind::Literal(_) | ExprKind::Function(_) => true,
            ExprKind::Tuple(_)
            | ExprKind::List(_)
            | ExprKind::Construct(..)
            | ExprKind::Constraint(..) => are_inert(),
            ExprKind::Apply { function, arguments, .. } => {
                arguments.iter().all(|argument| matches!(argument.label, Label::None))
                    && self.parameters(function).is_some_and(|count| arguments.len() < count)
                    && are_inert()
            }
            _ => false,
        }
    }

    /// How many arguments the named function takes before it does anything.
    fn parameters(&self, function: &Expr) -> Option<usize> {
        let &(_, binder, scheme) = self.callees.iter().find(|it| it.0 == function.span)?;
        if matches!(self.context.sources.source(binder)?.origin(), Origin::Library(_)) {
            // One that returns a `unit -> t` may keep state for it, as `Seq.to_dispenser` does.
            let types = self.context.types;
            let arrow = |ty| match types.shape(ty) {
                Shape::Arrow(arrow) if types.as_builtin(arrow.parameter) != Some(Builtin::Unit) => {
                    Some(arrow)
                }
                _ => None,
            };
            return Some(
                std::iter::successors(arrow(scheme), |it| arrow(it.result))
                    .take(PARAMETERS)
                    .count(),
            );
        }
        let item = self.context.reparse(self.past.definition_of(binder)?)?;
        let StructureItemKind::Let { bindings, .. } = &item.kind else { return None };
        Some(written_parameters(&bindings.iter().find(|it| it.pattern.span == binder)?.value))
    }
}

/// Those of `fun a b -> fun c -> function …`, up to the first that has a label.
fn written_parameters(mut expr: &Expr) -> usize {
    let mut count = 0;
    while let ExprKind::Function(function) = &expr.kind {
        for parameter in &function.parameters {
            match parameter.kind {
                ParameterKind::Value { label: Label::None, .. } => count += 1,
                ParameterKind::Value { .. } => return count,
                ParameterKind::NewType(_) => {}
            }
        }
        match &function.body {
            FunctionBody::Expr(body) => expr = body,
            FunctionBody::Cases { .. } => return count + 1,
        }
    }
    count
}
