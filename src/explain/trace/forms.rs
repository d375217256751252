//! What a view needs to know of the syntax of a part: its rule, its scopes, and how to quote it.

use crate::syntax::ast::{
    Binding, Case, Expr, ExprKind, Function, FunctionBody, Parameter, ParameterKind, Pattern,
    PatternKind, RecFlag,
};
use crate::syntax::lexer::is_operator;
use crate::text::Span;

#[derive(Default)]
pub struct Form {
    pub span: Span,
    /// By the name that it has in `docs/explain.md`.
    pub rule: &'static str,
    pub wording: Wording,
    /// Beyond the core language, so that it is shown as one step.
    pub is_opaque: bool,
    /// What it applies, if it is an application.
    pub callee: Option<Span>,
    pub scopes: Vec<Scope>,
}

#[derive(Default)]
pub enum Wording {
    #[default]
    AsWritten,
    /// An operator in its brackets, or a function like `Array.get` that a notation stands for.
    Name(String),
    /// The `x y = e` of `let f x y = e`, which is `fun x y -> e`.
    Function { parameters: Span, body: Span },
}

/// The variables of `pattern` are visible throughout `extent`.
pub struct Scope {
    pub pattern: Span,
    pub extent: Span,
    /// The expression that a `let` binds the pattern to.
    pub value: Option<Span>,
}

impl Form {
    /// A variable or `_` on the left of an arrow or a `=`, which no textbook makes a premise of.
    pub fn is_plain_pattern(&self) -> bool {
        self.rule == "P-Var"
    }

    pub fn of_definition(span: Span, rec_flag: RecFlag, bindings: &[Binding], body: Span) -> Form {
        let scope = |binding: &Binding| {
            let extent = if rec_flag.is_recursive() { span } else { body };
            Scope { pattern: binding.pattern.span, extent, value: Some(binding.value.span) }
        };
        let rule = if rec_flag.is_recursive() { "Let-Rec" } else { "Let" };
        Form { span, rule, scopes: bindings.iter().map(scope).collect(), ..Form::default() }
    }

    pub fn of_expression(expr: &Expr) -> Form {
        let rule = expression_rule(&expr.kind);
        let mut form =
            Form { span: expr.span, rule, is_opaque: rule == "Other", ..Form::default() };
        match &expr.kind {
            ExprKind::Let { rec_flag, bindings, body } => {
                return Form::of_definition(expr.span, *rec_flag, bindings, body.span);
            }
            ExprKind::Variable(name) => {
                let (whole, last) = (name.value.to_string(), name.value.last());
                form.wording = Wording::Name(match whole.strip_suffix(last.as_str()) {
                    Some(module) if is_operator(&last) => format!("{module}( {last} )"),
                    _ => whole,
                });
            }
            ExprKind::Function(function) => form.add_function(function),
            ExprKind::Apply { function, .. } => form.callee = Some(function.span),
            ExprKind::Match(_, cases) | ExprKind::Try(_, cases) => form.add_cases(cases),
            ExprKind::For { index, body, .. } => {
                form.scopes.push(Scope { pattern: index.span, extent: body.span, value: None });
            }
            _ => {}
        }
        form
    }

    pub fn of_pattern(pattern: &Pattern) -> Form {
        let rule = match pattern.kind {
            PatternKind::Any | PatternKind::Variable(_) => "P-Var",
            PatternKind::Alias(..) => "P-Alias",
            PatternKind::Literal(_) | PatternKind::Range(..) => "P-Const",
            PatternKind::Tuple(_) => "P-Tuple",
            PatternKind::Construct(..) => "P-Constr",
            PatternKind::List(_) => "P-List",
            PatternKind::Record { .. } => "P-Record",
            PatternKind::Array(_) => "P-Array",
            PatternKind::Or(..) => "P-Or",
            PatternKind::Constraint(..) | PatternKind::Existentials(..) => "P-Annot",
            PatternKind::Effect(..) => "P-Effect",
            PatternKind::Unpack(_) => "P-Unpack",
            PatternKind::Lazy(_) => "P-Lazy",
            PatternKind::Exception(_) => "P-Exn",
            PatternKind::Variant(..) | PatternKind::TagsOf(_) | PatternKind::Open(..) => "Other",
        };
        Form { span: pattern.span, rule, is_opaque: rule == "Other", ..Form::default() }
    }

    fn add_function(&mut self, function: &Function) {
        for parameter in &function.parameters {
            if let ParameterKind::Value { pattern, .. } = &parameter.kind {
                let extent = Span::new(parameter.span.end, self.span.end);
                self.scopes.push(Scope { pattern: pattern.span, extent, value: None });
            }
        }
        let body = match &function.body {
            FunctionBody::Expr(body) => body.span,
            FunctionBody::Cases { cases, span, .. } => {
                self.add_cases(cases);
                *span
            }
        };
        if let Some((first, last)) = function.parameters.first().zip(function.parameters.last())
            && first.span.start <= self.span.start
        {
            self.wording = Wording::Function { parameters: first.span.to(last.span), body };
        }
    }

    fn add_cases(&mut self, cases: &[Case]) {
        self.scopes.extend(cases.iter().map(|Case { pattern, body, .. }| Scope {
            pattern: pattern.span,
            extent: Span::new(pattern.span.end, body.span.end),
            value: None,
        }));
    }
}

fn expression_rule(kind: &ExprKind) -> &'static str {
    let is_type = |parameter: &Parameter| matches!(parameter.kind, ParameterKind::NewType(_));
    match kind {
        ExprKind::Variable(_) => "Var",
        ExprKind::Literal(_) => "Const",
        ExprKind::Construct(name, None)
            if ["true", "false", "()"].contains(&name.value.to_string().as_str()) =>
        {
            "Const"
        }
        ExprKind::Let { .. } => "Let",
        ExprKind::Function(function) if !function.parameters.iter().any(is_type) => "Fun",
        ExprKind::Apply { .. } => "App",
        ExprKind::Match(..) => "Match",
        ExprKind::Try(..) => "Try",
        ExprKind::Tuple(_) => "Tuple",
        ExprKind::Construct(..) => "Constr",
        ExprKind::List(_) => "List",
        ExprKind::Record { .. } => "Record",
        ExprKind::Field(..) => "Field",
        ExprKind::SetField(..) => "Set-Field",
        ExprKind::Array(_) => "Array",
        ExprKind::If { .. } => "If",
        ExprKind::Sequence(..) => "Seq",
        ExprKind::While { .. } => "While",
        ExprKind::For { .. } => "For",
        ExprKind::Constraint(..) => "Annot",
        ExprKind::Assert(..) => "Assert",
        ExprKind::Lazy(_) => "Lazy",
        ExprKind::LetException(..) => "Let-Exn",
        ExprKind::Open(..) => "Open",
        _ => "Other",
    }
}
