//! One expression of a definition, as a rule sees it.

use crate::explain::Context;
use crate::explain::blame::Outline;
use crate::explain::cause::Rewrite;
use crate::syntax::ast::{
    Case, Expr, ExprKind, FunctionBody, Label, Name, Notation, ParameterKind, Pattern, PatternKind,
    RecFlag, StructureItemKind,
};
use crate::text::Span;
use crate::typing::Definition;

/// How many of the expressions around a spot are looked at for the names that they bind.
const SURROUNDINGS: usize = 32;

#[derive(Clone, Copy)]
pub struct Spot<'a> {
    pub context: &'a Context<'a>,
    pub definition: &'a Definition,
    pub outline: &'a Outline,
    pub node: usize,
    pub expr: &'a Expr,
    /// The heads of the type that it has and of the one that its place wants: `int`, `list`,
    /// `arrow`, and so on, or `any` or `unknown`.
    pub own: &'static str,
    pub wanted: &'static str,
    /// The head of the type that was found where it didn't fit, if the error is inside it.
    pub found_inside: &'static str,
}

impl<'a> Spot<'a> {
    pub fn new(
        context: &'a Context<'a>,
        definition: &'a Definition,
        outline: &'a Outline,
        node: usize,
        expr: &'a Expr,
    ) -> Spot<'a> {
        Spot {
            context,
            definition,
            outline,
            node,
            expr,
            own: "unknown",
            wanted: "unknown",
            found_inside: "unknown",
        }
    }

    /// Whether its type may be `own`, and the wanted one `wanted`.
    pub fn turns(&self, own: &str, wanted: &str) -> bool {
        [own, "unknown"].contains(&self.own) && self.may_want(wanted)
    }

    pub fn may_want(&self, wanted: &str) -> bool {
        [wanted, "any", "unknown"].contains(&self.wanted)
    }

    pub fn text(&self, span: Span) -> String {
        self.context.sources.text(span)
    }

    pub fn parent(&self) -> Option<&'a Expr> {
        Some(self.outline.expr(self.outline.parent(self.node)?))
    }

    /// The expressions around it, the nearest first.
    pub fn surroundings(&self) -> impl Iterator<Item = &'a Expr> {
        let outline = self.outline;
        outline.ancestors(self.node).skip(1).take(SURROUNDINGS).map(|node| outline.expr(node))
    }

    /// The operator of `left op right`, its place, and the operands. `::` is one too.
    pub fn infix(&self) -> Option<(&'static str, Span, &'a Expr, &'a Expr)> {
        infix(self.expr)
    }

    /// The function of `f a b`, and its arguments, if none has a label.
    pub fn call(&self) -> Option<(&'a Expr, Vec<&'a Expr>)> {
        call(self.expr)
    }

    /// Whether it is a value, and not an operator or the function of a call.
    pub fn is_operand(&self) -> bool {
        let parent = self.outline.parent(self.node);
        let is_called = |it: &Expr| matches!(&it.kind, ExprKind::Apply { function, .. } if function.span == self.expr.span);
        !parent.is_some_and(|parent| is_called(self.outline.expr(parent)))
    }

    pub fn is_parenthesised(&self, expr: &Expr) -> bool {
        let edge = |offset| self.text(Span::new(offset, offset + 1));
        expr.span.end > expr.span.start + 1
            && edge(expr.span.start) == "("
            && edge(expr.span.end - 1) == ")"
            && expr.children().iter().all(|child| child.span.start > expr.span.start)
            && !matches!(&expr.kind, ExprKind::Construct(_, Some(pair)) if pair.span == expr.span)
    }

    /// Whether `expr` could be an argument as it is written.
    pub fn is_atom(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Literal(_) => !self.text(expr.span).starts_with('-'),
            ExprKind::Variable(_)
            | ExprKind::List(_)
            | ExprKind::Array(_)
            | ExprKind::Record { .. }
            | ExprKind::Field(..)
            | ExprKind::Construct(_, None)
            | ExprKind::Apply { notation: Notation::Index, .. } => true,
            ExprKind::Apply { notation: Notation::Prefix, .. }
                if self.text(expr.span).starts_with('!') =>
            {
                true
            }
            _ => self.is_parenthesised(expr),
        }
    }

    /// The text of `expr` as an argument.
    pub fn atom(&self, expr: &Expr) -> String {
        let text = self.text(expr.span);
        if self.is_atom(expr) { text } else { format!("({text})") }
    }

    /// Whether only an atom can stand in its place.
    pub fn must_be_atom(&self) -> bool {
        self.parent().is_some_and(|parent| match &parent.kind {
            ExprKind::Apply { notation: Notation::Infix, .. } => false,
            ExprKind::Apply { notation: Notation::Index, arguments, .. } => {
                arguments.first().is_some_and(|it| it.value.span == self.expr.span)
            }
            ExprKind::Construct(..) => infix(parent).is_none(),
            ExprKind::Apply { .. }
            | ExprKind::Field(..)
            | ExprKind::Variant(..)
            | ExprKind::Assert(..)
            | ExprKind::Lazy(_) => true,
            _ => false,
        })
    }

    /// Makes it the argument of `function`.
    pub fn applied(&self, function: &str) -> Rewrite {
        let pair = |is_needed| if is_needed { ("(", ")") } else { ("", "") };
        let (outer, inner) = (pair(self.must_be_atom()), pair(!self.is_atom(self.expr)));
        let before = format!("{}{function} {}", outer.0, inner.0);
        Rewrite::default().wrap(self.expr.span, &before, &format!("{}{}", inner.1, outer.1))
    }

    /// Puts `text`, which may have operators in it, in its place.
    pub fn replaced(&self, text: &str) -> Rewrite {
        let is_operand = self.parent().is_some_and(|it| infix(it).is_some());
        let is_enclosed = text.contains(' ') && (is_operand || self.must_be_atom());
        let text = if is_enclosed { format!("({text})") } else { text.to_owned() };
        Rewrite::default().replace(self.expr.span, text)
    }

    pub fn swapped(&self, one: Span, other: Span) -> Rewrite {
        Rewrite::default().replace(one, self.text(other)).replace(other, self.text(one))
    }

    /// The patterns whose variables are in scope here, the nearest first.
    pub fn patterns_in_scope(&self) -> Vec<&'a Pattern> {
        let (here, mut found) = (self.expr.span, Vec::new());
        for around in self.surroundings() {
            let holds_it = |case: &&Case| {
                case.body.span.contains(here) || case.guard.iter().any(|it| it.span.contains(here))
            };
            found.extend(cases(around).iter().filter(holds_it).map(|case| &case.pattern));
            match &around.kind {
                ExprKind::Function(_) => found.extend(parameters(around).into_iter().rev()),
                ExprKind::Let { rec_flag, bindings, body }
                    if rec_flag.is_recursive() || body.span.contains(here) =>
                {
                    found.extend(bindings.iter().map(|binding| &binding.pattern));
                }
                _ => {}
            }
        }
        if let StructureItemKind::Let { rec_flag: RecFlag::Recursive, bindings } =
            &self.outline.item.kind
        {
            found.extend(bindings.iter().map(|binding| &binding.pattern));
        }
        found
    }

    /// The local names that are in scope here, the nearest first.
    pub fn names_in_scope(&self) -> Vec<Name> {
        let mut names: Vec<Name> = Vec::new();
        for name in self.patterns_in_scope().into_iter().flat_map(variables) {
            if names.iter().all(|known| known.value != name.value) {
                names.push(name);
            }
        }
        names
    }

    /// Whether the definition has a use of this name after the place where it is bound.
    pub fn is_used(&self, name: Name) -> bool {
        let is_use = |expr: &&Expr| {
            simple_name(expr) == Some(name.value.as_str()) && expr.span.start >= name.span.end
        };
        self.outline.expressions().iter().any(is_use)
    }
}

pub fn simple_name(expr: &Expr) -> Option<&'static str> {
    let ExprKind::Variable(name) = &expr.kind else { return None };
    Some(name.value.as_simple()?.as_str())
}

pub fn infix(expr: &Expr) -> Option<(&'static str, Span, &Expr, &Expr)> {
    match &expr.kind {
        ExprKind::Apply { function, arguments, notation: Notation::Infix } => {
            let [left, right] = &arguments[..] else { return None };
            Some((simple_name(function)?, function.span, &left.value, &right.value))
        }
        ExprKind::Construct(name, Some(pair)) if name.value.last() == "::" => {
            let ExprKind::Tuple(parts) = &pair.kind else { return None };
            let [left, right] = &parts[..] else { return None };
            (left.span.end <= name.span.start && name.span.end <= right.span.start)
                .then_some(("::", name.span, left, right))
        }
        _ => None,
    }
}

pub fn call(expr: &Expr) -> Option<(&Expr, Vec<&Expr>)> {
    let ExprKind::Apply { function, arguments, notation: Notation::Plain } = &expr.kind else {
        return None;
    };
    let values = arguments.iter().map(|it| matches!(it.label, Label::None).then_some(&it.value));
    Some((function, values.collect::<Option<_>>()?))
}

/// Those of a `match`, a `try` or a `function`.
pub fn cases(expr: &Expr) -> &[Case] {
    match &expr.kind {
        ExprKind::Match(_, cases) | ExprKind::Try(_, cases) => cases,
        ExprKind::Function(function) => match &function.body {
            FunctionBody::Cases { cases, .. } => cases,
            FunctionBody::Expr(_) => &[],
        },
        _ => &[],
    }
}

/// The patterns of a function's parameters.
pub fn parameters(expr: &Expr) -> Vec<&Pattern> {
    let ExprKind::Function(function) = &expr.kind else { return Vec::new() };
    let patterns = function.parameters.iter().filter_map(|parameter| match &parameter.kind {
        ParameterKind::Value { pattern, .. } => Some(pattern),
        ParameterKind::NewType(_) => None,
    });
    patterns.collect()
}

/// The pattern and all the patterns inside it, from left to right.
pub fn subpatterns(pattern: &Pattern) -> Vec<&Pattern> {
    let (mut pending, mut found) = (vec![pattern], Vec::new());
    while let Some(pattern) = pending.pop() {
        found.push(pattern);
        pending.extend(pattern.children().into_iter().rev());
    }
    found
}

pub fn variables(pattern: &Pattern) -> Vec<Name> {
    let name = |pattern: &Pattern| match pattern.kind {
        PatternKind::Variable(name) | PatternKind::Alias(_, name) => Some(name),
        _ => None,
    };
    subpatterns(pattern).into_iter().filter_map(name).collect()
}
