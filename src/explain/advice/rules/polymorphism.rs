//! Names that have one type where a beginner expects many: only `let` generalises, and only after.

use std::cell::RefCell;
use std::slice;

use super::laws::Failure;
use super::say;
use crate::control::descend;
use crate::explain::advice::attempt::spine;
use crate::explain::advice::spot::{call, parameters, simple_name, variables};
use crate::syntax::ast::{Expr, ExprKind, PatternKind, RecFlag, StructureItemKind};
use crate::text::{Doc, Span, Symbol, doc};
use crate::types::print::Printer;
use crate::types::{
    Arrow, Ident, Item, ItemKind, Mismatch, Shape, Step, Type, Types, ValueDecl, Watcher,
};
use crate::typing::{Event, Observer};

/// How far down the types of the uses are compared.
const DEPTH: usize = 6;
/// How many times a recursive definition is checked against the type that it was last given.
const ROUNDS: usize = 4;

/// A function that is used at two types in its own `let rec`.
///
/// This is Mycroft's iteration (*Polymorphic Type Schemes and Recursive Definitions*, 1984): assume
/// that the names have every type, check their definitions, and repeat with the schemes that this
/// gives. If they settle, the definition has a type that inference can't find.
pub fn in_own_definition(failure: &Failure<'_>) -> Option<Doc> {
    let (context, types, mut item) =
        (failure.context, failure.context.types, failure.outline.item.clone());
    let StructureItemKind::Let { rec_flag: rec_flag @ RecFlag::Recursive, bindings } =
        &mut item.kind
    else {
        return None;
    };
    *rec_flag = RecFlag::Nonrecursive;
    let names: Vec<_> = bindings.iter().flat_map(|binding| variables(&binding.pattern)).collect();
    let is_group = names.len() > 1;
    let value = |item: &Item| match item.kind {
        ItemKind::Value(value) => Some((item.ident.name, value.ty)),
        _ => None,
    };
    let printed = |ty| Printer::new(types, &failure.definition.env).ty(ty).to_line();
    let (name, scheme) = failure.afresh(|| {
        let mut schemes: Vec<(Symbol, Type)> =
            names.iter().map(|it| (it.value, types.generic(Shape::Var(None)))).collect();
        for _ in 0..ROUNDS {
            let mut env = failure.definition.env.clone();
            schemes.iter().for_each(|&(name, ty)| {
                env.add_local(Ident::new(name), ValueDecl::new(ty, Span::NONE))
            });
            let next: Vec<_> = context
                .replay(&env, slice::from_ref(&item), None)
                .ok()?
                .iter()
                .filter_map(value)
                .collect();
            if next.iter().map(|it| printed(it.1)).eq(schemes.iter().map(|it| printed(it.1))) {
                let uses = failure.provenance.uses();
                let bound =
                    uses.iter().rev().filter_map(|used| names.iter().find(|it| it.span == used.1));
                let &(name, ty) = bound
                    .filter_map(|name| next.iter().find(|it| it.0 == name.value))
                    .find(|it| is_useful(types, it.1))?;
                let mut printer = Printer::new(types, &failure.definition.env);
                let body = printer.ty(ty).to_line();
                let quantified: Vec<String> =
                    types.variables(ty).into_iter().map(|it| printer.ty(it).to_line()).collect();
                return Some((name, format!("{}. {body}", quantified.join(" "))));
            }
            schemes = next;
        }
        None
    })?;
    let rule = say(
        "Inside its own `let rec`, `{}` has one type: it is generalised only afterwards.",
        [&name],
    );
    let remedy = match is_group {
        true => "Define it in a `let` of its own, or declare its type: `{} : {} = fun ...`",
        false => "To use it at two types, declare its type: `let rec {} : {} = fun ...`",
    };
    Some(doc!("{}@ {}", rule, say(remedy, [&name, &scheme])))
}

/// Whether a scheme is polymorphic, and yet says what the function returns.
fn is_useful(types: &Types, scheme: Type) -> bool {
    let (parameters, result) = spine(types, scheme);
    let is_given = |variable| parameters.iter().any(|&it| types.contains(it, variable));
    !types.variables(scheme).is_empty() && types.variables(result).into_iter().all(is_given)
}

/// A parameter that is called at two types, as `g` is in `let f g = (g 1, g "hello")`.
pub fn parameter(failure: &Failure<'_>) -> Option<Doc> {
    let outline = failure.outline;
    // In `f h` and `f t`, for a list and its element, one of the calls is simply wrong.
    if matches!(failure.clash?.trace.first(), Some(Mismatch::Occurs { .. })) {
        return None;
    }
    // The error must be in an argument of such a call.
    let mut around = outline.ancestors(outline.around(failure.error.span)?).skip(1).take(DEPTH);
    let name = simple_name(around.find_map(|node| call(outline.expr(node)))?.0)?;
    let all = outline.expressions();
    let is_it = |kind: &PatternKind| matches!(kind, PatternKind::Variable(it) if it.value == name);
    all.iter().flat_map(|expr| parameters(expr)).find(|it| is_it(&it.kind))?;
    let calls =
        all.iter().filter_map(|expr| call(expr)).filter(|it| simple_name(it.0) == Some(name));
    let uses = all.iter().filter(|it| simple_name(it) == Some(name)).count();
    (uses > 1 && calls.count() == uses).then_some(())?;
    let scheme = common_scheme(failure, Symbol::new(name))?;
    let rule = "`{}` is a parameter, so it has one type in the whole function: only `let` generalises. Pass it once for each type, or in a record: `type poly = {} {} : {} {}`";
    Some(say(rule, [name, "{", name, &scheme, "}"]))
}

/// A scheme of which each use of `name` needs an instance, if all are functions and differ.
fn common_scheme(failure: &Failure<'_>, name: Symbol) -> Option<String> {
    let Failure { context, definition, .. } = *failure;
    let (types, mut item, holes) = (context.types, failure.outline.item.clone(), Holes::default());
    item.children_mut().into_iter().for_each(|expr| replace_by_holes(expr, name));
    failure.afresh(|| {
        context.replay(&definition.env, slice::from_ref(&item), Some(&holes)).ok()?;
        let (wanted, mut variables) = (holes.0.take(), Vec::new());
        let all_functions = wanted.iter().all(|&ty| matches!(types.head(ty), Shape::Arrow(_)));
        let common = all_functions.then(|| anti_unify(types, &wanted, DEPTH, &mut variables))?;
        let bound: Vec<Type> = variables.iter().map(|it| it.1).collect();
        let poly = (!bound.is_empty()).then(|| types.make(Shape::Poly(common, bound.into())))?;
        Some(Printer::new(types, &definition.env).ty(poly).to_line())
    })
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
