//! A parameter that is used at two types, as `g` is in `let f g = (g 1, g "hello")`.

use std::cell::RefCell;
use std::slice;

use super::{Remark, Rewrite};
use crate::control::descend;
use crate::explain::Context;
use crate::syntax::ast::{Expr, ExprKind, ParameterKind, PatternKind, StructureItem};
use crate::text::{Doc, Span, Symbol, doc, shortened};
use crate::types::print::Printer;
use crate::types::{Arrow, Shape, Step, Type, Types, Watcher};
use crate::typing::{Definition, Event, Observer};

/// How far down the types of the uses are compared.
const DEPTH: usize = 6;

impl Context<'_> {
    /// `uses` pairs each use of a name in `item` with its binder.
    pub(in crate::explain) fn parameter_at_two_types(
        &self,
        definition: &Definition,
        item: &StructureItem,
        uses: &[(Span, Span)],
    ) -> Option<Vec<Remark>> {
        let mut parameters = Vec::new();
        item.children().into_iter().for_each(|expr| collect_parameters(expr, &mut parameters));
        let is_reused = |binder: Span| uses.iter().filter(|it| it.1 == binder).nth(1).is_some();
        let binder = uses
            .iter()
            .rev()
            .take(8)
            .map(|it| it.1)
            .find(|&it| is_reused(it) && parameters.iter().any(|(_, at)| *at == it))?;
        let &(name, _) = parameters.iter().find(|(_, at)| *at == binder)?;
        let scheme = self.common_scheme(definition, item, name)?;
        let declaration = format!("type poly = {{ {name} : {scheme} }}");
        let rewritten = Rewrite::default()
            .replace(binder, format!("{{ {name} }}"))
            .apply(self.sources, definition.span);
        self.replay_text(definition, &format!("{declaration};; {rewritten}"))?;
        let rule = doc!(
            "{} is a parameter,@ so it has one type in the whole function:@ only {} generalises.@ \
             A polymorphic record field would work:",
            Doc::code(name),
            Doc::code("let")
        );
        let program =
            [declaration, shortened(&rewritten, 70)].map(|line| doc!("  {};;", line).into());
        Some([rule.into()].into_iter().chain(program).collect())
    }

    /// A scheme of which each use of `name` needs an instance, if all are functions and differ.
    fn common_scheme(
        &self,
        definition: &Definition,
        item: &StructureItem,
        name: Symbol,
    ) -> Option<String> {
        let (types, mut item, holes) = (self.types, item.clone(), Holes::default());
        item.children_mut().into_iter().for_each(|expr| replace_by_holes(expr, name));
        self.before(definition, || {
            self.replay(&definition.env, slice::from_ref(&item), Some(&holes)).ok()?;
            let (wanted, mut variables) = (holes.0.take(), Vec::new());
            let all_functions = wanted.iter().all(|&ty| matches!(types.head(ty), Shape::Arrow(_)));
            let common =
                all_functions.then(|| anti_unify(types, &wanted, DEPTH, &mut variables))?;
            let bound: Vec<Type> = variables.iter().map(|it| it.1).collect();
            let poly =
                (!bound.is_empty()).then(|| types.make(Shape::Poly(common, bound.into())))?;
            Some(Printer::new(types, &definition.env).ty(poly).to_line())
        })
    }
}

/// The least general type that has all of `parts` as instances (Plotkin, 1970). Where they differ
/// is a variable, the same one wherever they differ alike. What they leave open is the first one.
fn anti_unify(
    types: &Types,
    parts: &[Type],
    depth: usize,
    variables: &mut Vec<(Vec<Type>, Type)>,
) -> Type {
    let shapes: Vec<Shape> =
        parts.iter().map(|&ty| types.head(ty)).filter(|it| !matches!(it, Shape::Var(_))).collect();
    let alike = |other: &Shape| match (&shapes[0], other) {
        (Shape::Arrow(Arrow { label, .. }), Shape::Arrow(other)) => *label == other.label,
        (Shape::Tuple(one), Shape::Tuple(other)) => one.len() == other.len(),
        (Shape::Constr(one, _), Shape::Constr(other, _)) => one == other,
        _ => false,
    };
    if depth > 0 && !shapes.is_empty() && shapes.iter().all(alike) {
        let (rows, mut column) = (shapes.iter().map(Shape::children).collect::<Vec<_>>(), 0..);
        return types.make(shapes[0].map(|_| {
            let index = column.next().unwrap_or_default();
            anti_unify(
                types,
                &rows.iter().map(|row| row[index]).collect::<Vec<_>>(),
                depth - 1,
                variables,
            )
        }));
    }
    let fits = |known: &[Type]| {
        known.iter().zip(parts).all(|(&one, &other)| types.is_var(other) || types.equal(one, other))
    };
    if let Some((_, variable)) = variables.iter().find(|(known, _)| fits(known)) {
        return *variable;
    }
    variables.push((parts.to_vec(), types.make(Shape::Universal(None))));
    variables[variables.len() - 1].1
}

fn collect_parameters(expr: &Expr, found: &mut Vec<(Symbol, Span)>) {
    if let ExprKind::Function(function) = &expr.kind {
        for parameter in &function.parameters {
            if let ParameterKind::Value { pattern, .. } = &parameter.kind
                && let PatternKind::Variable(name) = pattern.kind
            {
                found.push((name.value, pattern.span));
            }
        }
    }
    descend(|| expr.children().into_iter().for_each(|child| collect_parameters(child, found)));
}

fn replace_by_holes(expr: &mut Expr, name: Symbol) {
    match &expr.kind {
        ExprKind::Variable(used) if used.value.as_simple() == Some(name) => {
            expr.kind = ExprKind::Hole
        }
        _ => descend(|| {
            expr.children_mut().into_iter().for_each(|child| replace_by_holes(child, name))
        }),
    }
}

/// Collects the type of each hole.
#[derive(Default)]
struct Holes(RefCell<Vec<Type>>);

impl Watcher for Holes {
    fn step(&self, _: &Types, _: Step) {}
}

impl Observer for Holes {
    fn event(&self, _: &Types, event: Event<'_>) {
        if let Event::LeaveExpr { expr: Expr { kind: ExprKind::Hole, .. }, ty } = event {
            self.0.borrow_mut().push(ty);
        }
    }
}
