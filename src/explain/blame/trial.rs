//! One run of the checker on a definition with a hole in it.

use std::cell::Cell;
use std::slice;

use super::outline::Outline;
use crate::explain::Context;
use crate::syntax::ast::{Binding, Expr, ExprKind, Pattern, PatternKind, RecFlag};
use crate::text::Span;
use crate::types::{Builtin, Level, Shape, Step, Type, Types, Watcher};
use crate::typing::{Definition, Event, Observer};

/// A definition in which suspects are sought: the one that failed, or an earlier one that it uses.
pub struct Site<'a> {
    pub definition: &'a Definition,
    pub outline: Outline,
}

/// What is done to the suspect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    /// It becomes a hole.
    Removed,
    /// It is still checked, but on its own: `let _ = e in hole`.
    Detached,
    /// It is detached, and its parts become holes, but for the function that it calls.
    Hollowed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Passes,
    FailsAt(Span),
}

/// The types are valid only inside the trial.
pub struct Trial {
    pub outcome: Outcome,
    /// The type that the context wants in the hole.
    pub wanted: Option<Type>,
    /// The type of the suspect, if it was checked to its end.
    pub own: Option<Type>,
    /// How many expressions were entered.
    pub progress: usize,
}

impl Context<'_> {
    /// Checks `failed` after a change to `node` of `site`, and lets `look` see the result.
    pub(in crate::explain) fn trial<T>(
        &self,
        failed: &Site<'_>,
        site: &Site<'_>,
        node: usize,
        change: Change,
        look: impl FnOnce(Trial) -> T,
    ) -> T {
        let changed = site.outline.changed(node, |expr| apply(change, expr));
        let is_earlier = !std::ptr::eq(site, failed);
        let pin = (is_earlier && change != Change::Removed)
            .then(|| failed.definition.level.max(self.types.level()));
        let watch = Watch { span: site.outline.nodes[node].span, pin, ..Watch::default() };
        self.before(failed.definition, || {
            let mut result =
                self.replay(&site.definition.env, slice::from_ref(&changed), Some(&watch));
            if let (Ok(defined), true) = (&result, is_earlier) {
                let mut env = failed.definition.env.clone();
                defined.iter().for_each(|item| env.add_item(self.types, item));
                watch.progress.set(0);
                result = self.replay(&env, slice::from_ref(&failed.outline.item), Some(&watch));
            }
            let outcome =
                result.map_or_else(|error| Outcome::FailsAt(error.span), |_| Outcome::Passes);
            look(Trial {
                outcome,
                wanted: watch.wanted.get(),
                own: watch.own.get(),
                progress: watch.progress.get(),
            })
        })
    }
}

/// The outermost constructor of a type, with all the user's own types alike.
pub fn head(types: &Types, ty: Option<Type>) -> &'static str {
    match ty.map(|ty| types.head(ty)) {
        None => "unknown",
        Some(Shape::Var(_)) => "any",
        Some(Shape::Arrow(arrow)) if types.as_builtin(arrow.parameter) == Some(Builtin::Unit) => {
            "thunk"
        }
        Some(Shape::Arrow(_)) => "arrow",
        Some(Shape::Tuple(_)) => "tuple",
        Some(Shape::Constr(path, _)) => match path.builtin() {
            Some(
                Builtin::Int
                | Builtin::Float
                | Builtin::Bool
                | Builtin::Unit
                | Builtin::String
                | Builtin::Char
                | Builtin::List,
            ) => path.name().as_str(),
            _ if path.name() == "ref" => "reference",
            _ => "named",
        },
        Some(_) => "named",
    }
}

fn apply(change: Change, expr: &mut Expr) {
    let span = expr.span;
    if change == Change::Hollowed {
        hollow(expr);
    }
    let value = Expr::new(expr.take_kind(), span);
    if change != Change::Removed {
        let pattern = Pattern::new(PatternKind::Any, Span::NONE);
        let binding =
            Binding { pattern, constraint: None, value, attributes: Vec::new(), doc: None, span };
        let body = Box::new(Expr::new(ExprKind::Hole, span));
        *expr = Expr::new(
            ExprKind::Let { rec_flag: RecFlag::Nonrecursive, bindings: vec![binding], body },
            Span::NONE,
        );
    }
}

fn hollow(expr: &mut Expr) {
    let parts = match &mut expr.kind {
        ExprKind::Apply { arguments, .. } => {
            arguments.iter_mut().map(|argument| &mut argument.value).collect()
        }
        ExprKind::Construct(_, Some(pair)) if matches!(pair.kind, ExprKind::Tuple(_)) => {
            pair.children_mut()
        }
        _ => expr.children_mut(),
    };
    parts.into_iter().for_each(|part| *part = Expr::new(ExprKind::Hole, Span::NONE));
}

#[derive(Default)]
struct Watch {
    span: Span,
    /// A level at which to keep the hole from being generalised, so that later uses give it a type.
    pin: Option<Level>,
    wanted: Cell<Option<Type>>,
    own: Cell<Option<Type>>,
    progress: Cell<usize>,
}

impl Watcher for Watch {
    fn step(&self, _: &Types, _: Step) {}
}

impl Observer for Watch {
    fn event(&self, types: &Types, event: Event<'_>) {
        match event {
            Event::EnterExpr { .. } => self.progress.set(self.progress.get() + 1),
            Event::LeaveExpr { expr, ty } if expr.span == self.span => match expr.kind {
                ExprKind::Hole => {
                    let is_kept = self.pin.is_none_or(|level| types.lower(ty, level).is_ok());
                    self.wanted.set(is_kept.then_some(ty));
                }
                _ => self.own.set(Some(ty)),
            },
            _ => {}
        }
    }
}
