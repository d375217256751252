use super::{Printer, is_cons, is_negative};
use crate::syntax::ast::*;

/// How tightly a form holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sequence,
    /// `let`, `fun`, `match` and their kin, which take in all that follows them.
    Open,
    If,
    Assignment,
    Or,
    And,
    Comparison,
    Append,
    Cons,
    Sum,
    Product,
    Power,
    Sign,
    Application,
    Hash,
    Projection,
    Atom,
}

/// The level of an infix operator, and the least levels of its left and right operands.
fn infix_levels(operator: &str) -> (Level, Level, Level) {
    use Level::*;
    match operator.as_bytes() {
        b":=" => (Assignment, Or, Assignment),
        b"||" | b"or" => (Or, And, Or),
        b"&&" | b"&" => (And, Comparison, And),
        b"::" => (Cons, Sum, Cons),
        [b'*', b'*', ..] | b"lsl" | b"lsr" | b"asr" => (Power, Sign, Power),
        [b'*' | b'/' | b'%' | b'a'..=b'z', ..] => (Product, Product, Power),
        [b'+' | b'-', ..] => (Sum, Sum, Product),
        [b'@' | b'^', ..] => (Append, Cons, Append),
        [b'#', ..] => (Hash, Hash, Projection),
        _ => (Comparison, Comparison, Append),
    }
}

/// An application that was written in a special way, and still has the shape for it.
enum Special<'tree> {
    Infix(&'tree Expr, &'static str, &'tree Expr),
    Sign(&'static str, &'tree Expr),
    Prefix(&'static str, &'tree Expr),
    Index { getter: &'tree LongName, arguments: &'tree [Argument] },
}

fn special(kind: &ExprKind) -> Option<Special<'_>> {
    if let ExprKind::Construct(name, Some(pair)) = kind
        && let ExprKind::Tuple(items) = &pair.kind
        && let [head, tail] = items.as_slice()
    {
        return is_cons(&name.value).then_some(Special::Infix(head, "::", tail));
    }
    let ExprKind::Apply { function, arguments, notation } = kind else { return None };
    let ExprKind::Variable(name) = &function.kind else { return None };
    let operator = name.value.last().as_str();
    match (notation, arguments.as_slice()) {
        (Notation::Infix, [left, right]) => {
            Some(Special::Infix(&left.value, operator, &right.value))
        }
        (Notation::Prefix, [only]) if matches!(operator, "~-" | "~-." | "~+" | "~+.") => {
            Some(Special::Sign(&operator[1..], &only.value))
        }
        (Notation::Prefix, [only]) => Some(Special::Prefix(operator, &only.value)),
        (Notation::Index, [_, _, ..]) => Some(Special::Index { getter: &name.value, arguments }),
        _ => None,
    }
}

fn level(kind: &ExprKind) -> Level {
    match special(kind) {
        Some(Special::Infix(_, operator, _)) => return infix_levels(operator).0,
        Some(Special::Sign(..)) => return Level::Sign,
        Some(Special::Prefix(..)) => return Level::Atom,
        Some(Special::Index { arguments: [_, _], .. }) => return Level::Projection,
        Some(Special::Index { .. }) => return Level::Assignment,
        None => {}
    }
    match kind {
        ExprKind::Sequence(..) => Level::Sequence,
        ExprKind::Let { .. }
        | ExprKind::Function(_)
        | ExprKind::NewType(..)
        | ExprKind::Match(..)
        | ExprKind::Try(..)
        | ExprKind::LetModule(..)
        | ExprKind::LetException(..)
        | ExprKind::Open(..)
        | ExprKind::LetOperator { .. } => Level::Open,
        ExprKind::If { .. } => Level::If,
        ExprKind::SetField(..) | ExprKind::SetInstanceVariable(..) => Level::Assignment,
        ExprKind::Literal(literal) if is_negative(literal) => Level::Sign,
        ExprKind::Apply { .. }
        | ExprKind::Construct(_, Some(_))
        | ExprKind::Variant(_, Some(_))
        | ExprKind::While { .. }
        | ExprKind::For { .. }
        | ExprKind::Assert(..)
        | ExprKind::Lazy(_) => Level::Application,
        ExprKind::Field(..) => Level::Projection,
        _ => Level::Atom,
    }
}

/// Whether a `|` after `expr` would be read as one more of its own cases.
fn ends_in_cases(mut expr: &Expr) -> bool {
    loop {
        expr = match &expr.kind {
            ExprKind::Match(..) | ExprKind::Try(..) => return true,
            ExprKind::Function(function) => match &function.body {
                FunctionBody::Expr(body) => body,
                FunctionBody::Cases { .. } => return true,
            },
            ExprKind::Let { body, .. }
            | ExprKind::LetOperator { body, .. }
            | ExprKind::NewType(_, body)
            | ExprKind::LetModule(_, _, body)
            | ExprKind::LetException(_, body)
            | ExprKind::Open(_, body)
            | ExprKind::Sequence(_, body) => body,
            _ => return false,
        }
    }
}

impl Printer {
    pub(super) fn whole_expr(&mut self, expr: &Expr) {
        self.expr_at(Level::Sequence, expr);
    }

    pub(super) fn binding(&mut self, binding: &Binding) {
        match &binding.constraint {
            None => self.whole_pattern(&binding.pattern),
            Some(_) => self.simple_pattern(&binding.pattern),
        }
        match &binding.constraint {
            None => {}
            Some(BindingConstraint::Type(written)) => self.annotation(Some(written), None),
            Some(BindingConstraint::Coerce { from, to }) => {
                self.annotation(from.as_ref(), Some(to))
            }
            Some(BindingConstraint::LocallyAbstract(names, written)) => {
                self.put(" : type ");
                self.list(names, " ", |printer, name| printer.put(&name.value));
                self.around(". ", "", |printer| printer.whole_type(written));
            }
        }
        match &binding.value.kind {
            // Only `let f x = e` starts its function at a parameter.
            ExprKind::Function(function)
                if function
                    .parameters
                    .first()
                    .is_some_and(|first| first.span.start == binding.value.span.start) =>
            {
                self.function(function, " = ");
            }
            _ => self.then(" = ", &binding.value),
        }
    }

    fn expr_at(&mut self, least: Level, expr: &Expr) {
        self.parenthesised_if(level(&expr.kind) < least, |printer| match special(&expr.kind) {
            Some(special) => printer.special(special),
            None => printer.bare_expr(&expr.kind),
        });
    }

    fn then(&mut self, before: &str, expr: &Expr) {
        self.then_at(before, Level::Sequence, expr);
    }

    fn then_at(&mut self, before: &str, least: Level, expr: &Expr) {
        self.put(before);
        self.expr_at(least, expr);
    }

    fn special(&mut self, special: Special<'_>) {
        match special {
            Special::Infix(left, operator, right) => {
                let (_, left_level, right_level) = infix_levels(operator);
                self.expr_at(left_level, left);
                self.then_at(&format!(" {operator} "), right_level, right);
            }
            Special::Sign(sign, operand) => {
                self.then_at(&format!("{sign} "), Level::Application, operand)
            }
            Special::Prefix(operator, operand) => {
                self.put(operator);
                let glues = matches!(operand.kind, ExprKind::Apply { .. });
                self.parenthesised_if(glues, |printer| match glues {
                    true => printer.whole_expr(operand),
                    false => printer.expr_at(Level::Atom, operand),
                });
            }
            Special::Index { getter, arguments } => self.index(getter, arguments),
        }
    }

    fn index(&mut self, getter: &LongName, arguments: &[Argument]) {
        let name = getter.last();
        let (module, form) = match (getter, name.trim_end_matches("<-")) {
            (LongName::Dot(module, _), "get" | "set") if module.last() == "Array" => (None, ".()"),
            (LongName::Dot(module, _), "get" | "set") if module.last() == "String" => (None, ".[]"),
            (_, "get" | "set") => (None, ".{}"),
            (LongName::Dot(module, _), form) => (Some(module), form),
            (_, form) => (None, form),
        };
        let (opening, closing) = form.split_at(form.len() - 1);
        self.expr_at(Level::Projection, &arguments[0].value);
        self.put(&module.map(|module| format!(".{module}")).unwrap_or_default());
        match (opening.strip_suffix(";.."), &arguments[1].value.kind) {
            (Some(opening), ExprKind::Array(indices)) => {
                self.exprs(opening, indices, "; ", closing)
            }
            _ => self.exprs(opening, std::slice::from_ref(&arguments[1].value), "", closing),
        }
        if let Some(assigned) = arguments.get(2) {
            self.then_at(" <- ", Level::Assignment, &assigned.value);
        }
    }

    fn bare_expr(&mut self, kind: &ExprKind) {
        match kind {
            ExprKind::Variable(name) => self.name(&name.value),
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Let { recursive, bindings, body } => {
                self.put(if *recursive { "let rec " } else { "let " });
                self.list(bindings, " and ", Printer::binding);
                self.then(" in ", body);
            }
            ExprKind::Function(function) => {
                self.put(if function.parameters.is_empty() { "" } else { "fun" });
                self.function(function, " -> ");
            }
            ExprKind::NewType(name, body) => {
                self.then(&format!("fun (type {}) -> ", name.value), body)
            }
            ExprKind::Apply { function, arguments, .. } => self.application(function, arguments),
            ExprKind::Match(subject, cases) | ExprKind::Try(subject, cases) => {
                self.then(
                    if matches!(kind, ExprKind::Try(..)) { "try " } else { "match " },
                    subject,
                );
                self.cases(" with ", cases);
            }
            ExprKind::Tuple(items) => self.exprs("(", items, ", ", ")"),
            ExprKind::List(items) => self.exprs("[", items, "; ", "]"),
            ExprKind::Array(items) => self.exprs("[|", items, "; ", "|]"),
            ExprKind::Construct(name, argument) => {
                self.name(&name.value);
                self.applied("", argument.as_deref());
            }
            ExprKind::Variant(tag, argument) => {
                self.applied(&format!("`{tag}"), argument.as_deref())
            }
            ExprKind::Assert(argument, _) => self.applied("assert", Some(argument)),
            ExprKind::Lazy(argument) => self.applied("lazy", Some(argument)),
            ExprKind::Record { fields, base } => self.record(fields, base.as_deref()),
            ExprKind::Field(record, field) | ExprKind::SetField(record, field, _) => {
                self.expr_at(Level::Projection, record);
                self.put(&format!(".{}", field.value));
                if let ExprKind::SetField(_, _, value) = kind {
                    self.then_at(" <- ", Level::Assignment, value);
                }
            }
            ExprKind::SetInstanceVariable(name, value) => {
                self.then_at(&format!("{} <- ", name.value), Level::Assignment, value);
            }
            ExprKind::If { condition, then_branch, else_branch } => {
                self.then("if ", condition);
                self.then_at(" then ", Level::Assignment, then_branch);
                else_branch.iter().for_each(|branch| self.then_at(" else ", Level::If, branch));
            }
            ExprKind::Sequence(first, second) => {
                self.expr_at(Level::If, first);
                self.then("; ", second);
            }
            ExprKind::While { condition, body } => {
                self.then("while ", condition);
                self.around(" do ", " done", |printer| printer.whole_expr(body));
            }
            ExprKind::For { index, from, to, direction, body } => {
                self.around("for ", "", |printer| printer.whole_pattern(index));
                self.then(" = ", from);
                self.then(if *direction == Direction::Up { " to " } else { " downto " }, to);
                self.around(" do ", " done", |printer| printer.whole_expr(body));
            }
            ExprKind::Constraint(inner, written) => self.annotated(inner, Some(written), None),
            ExprKind::Coerce { expr, from, to } => self.annotated(expr, from.as_deref(), Some(to)),
            ExprKind::LetModule(name, module, body) => {
                let name = name.value.map_or("_", |name| name.as_str());
                self.then(&format!("let module {name} = {} in ", module_name(module)), body);
            }
            ExprKind::LetException(exception, body) => {
                let is_constant = matches!(&exception.kind, ExtensionKind::Declare(ConstructorArguments::Tuple(types)) if types.is_empty());
                let arguments = if is_constant { "" } else { " of ..." };
                self.then(&format!("let exception {}{arguments} in ", exception.name.value), body);
            }
            ExprKind::Open(open, body) => {
                self.then(&format!("let open {} in ", module_name(&open.module)), body)
            }
            ExprKind::LetOperator { bindings, body } => {
                self.list(bindings, " ", |printer, binding| {
                    printer.put(&binding.operator.value);
                    printer.around(" ", "", |printer| printer.whole_pattern(&binding.pattern));
                    printer.then(" = ", &binding.value);
                });
                self.then(" in ", body);
            }
            ExprKind::Unreachable => self.put("."),
            ExprKind::Hole => self.put("_"),
        }
    }

    fn exprs(&mut self, opening: &str, items: &[Expr], separator: &str, closing: &str) {
        self.put(opening);
        self.list(items, separator, |printer, item| printer.expr_at(Level::Or, item));
        self.put(closing);
    }

    fn applied(&mut self, head: &str, argument: Option<&Expr>) {
        self.put(head);
        argument.into_iter().for_each(|argument| self.then_at(" ", Level::Hash, argument));
    }

    fn application(&mut self, function: &Expr, arguments: &[Argument]) {
        let would_take_argument =
            matches!(function.kind, ExprKind::Construct(_, None) | ExprKind::Variant(_, None));
        self.parenthesised_if(would_take_argument, |printer| {
            printer.expr_at(Level::Hash, function)
        });
        self.list(arguments, "", |printer, argument| {
            printer.then_at(
                &format!(" {}", label_prefix(argument.label)),
                Level::Hash,
                &argument.value,
            );
        });
    }

    fn record(&mut self, fields: &[(crate::text::Spanned<LongName>, Expr)], base: Option<&Expr>) {
        self.put("{");
        if let Some(base) = base {
            self.around("", " with ", |printer| printer.expr_at(Level::Hash, base));
        }
        self.list(fields, "; ", |printer, (label, value)| {
            printer.then_at(&format!("{} = ", label.value), Level::Or, value);
        });
        self.put("}");
    }

    fn annotated(&mut self, inner: &Expr, written: Option<&TypeExpr>, coerced: Option<&TypeExpr>) {
        self.then("(", inner);
        self.annotation(written, coerced);
        self.put(")");
    }

    fn annotation(&mut self, written: Option<&TypeExpr>, coerced: Option<&TypeExpr>) {
        for (sign, type_expr) in [(" : ", written), (" :> ", coerced)] {
            if let Some(type_expr) = type_expr {
                self.around(sign, "", |printer| printer.whole_type(type_expr));
            }
        }
    }

    /// Each parameter after a blank, then `sign` and the body.
    fn function(&mut self, function: &Function, sign: &str) {
        self.list(&function.parameters, "", Printer::parameter);
        match &function.constraint {
            None => {}
            Some(TypeConstraint::Type(result)) => {
                self.around(" : ", "", |printer| printer.atomic_type(result))
            }
            Some(TypeConstraint::Coerce { from, to }) => self.annotation(from.as_ref(), Some(to)),
        }
        self.put(if function.parameters.is_empty() { "" } else { sign });
        match &function.body {
            FunctionBody::Expr(body) => self.whole_expr(body),
            FunctionBody::Cases { cases, .. } => self.cases("function ", cases),
        }
    }

    fn parameter(&mut self, parameter: &Parameter) {
        match &parameter.kind {
            ParameterKind::NewType(name) => self.put(&format!(" (type {})", name.value)),
            ParameterKind::Value { label, default, pattern } => {
                self.put(&format!(" {}", label_prefix(*label)));
                let is_plain = matches!(pattern.kind, PatternKind::Variable(_) | PatternKind::Any);
                let enclosed =
                    default.is_some() || (matches!(label, Label::Optional(_)) && !is_plain);
                self.parenthesised_if(enclosed, |printer| {
                    printer.simple_pattern(pattern);
                    default.iter().for_each(|default| printer.then(" = ", default));
                });
            }
        }
    }

    fn cases(&mut self, before: &str, cases: &[Case]) {
        self.put(before);
        self.list(cases, " | ", |printer, case| {
            printer.whole_pattern(&case.pattern);
            case.guard.iter().for_each(|guard| printer.then_at(" when ", Level::If, guard));
            printer.put(" -> ");
            let is_last = cases.last().is_some_and(|last| std::ptr::eq(last, case));
            let enclosed = !is_last && ends_in_cases(&case.body);
            printer.parenthesised_if(enclosed, |printer| printer.whole_expr(&case.body));
        });
    }
}

fn label_prefix(label: Label) -> String {
    match label {
        Label::None => String::new(),
        Label::Labelled(name) => format!("~{name}:"),
        Label::Optional(name) => format!("?{name}:"),
    }
}

fn module_name(module: &ModuleExpr) -> String {
    match &module.kind {
        ModuleExprKind::Name(name) => name.value.to_string(),
        _ => "...".into(),
    }
}
