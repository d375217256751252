//! The slips that beginners make most, as edits of the source text that would undo them. An edit
//! is text so that what is shown is exactly what was checked.

use super::outline::Outline;
use crate::control::descend;
use crate::explain::Context;
use crate::explain::cause::Rewrite;
use crate::syntax::ast::{
    Binding, Expr, ExprKind, Literal, Notation, PatternKind, RecFlag, StructureItemKind,
};
use crate::text::Span;

/// Calls with more arguments than this get no swaps or parentheses tried.
const ARGUMENTS: usize = 5;
const OPERATORS: [(&str, &str); 4] = [("+", "+."), ("-", "-."), ("*", "*."), ("/", "/.")];

pub struct Fix {
    /// What to do, as a command.
    pub advice: &'static str,
    pub rewrite: Rewrite,
    /// The text that is shown as it becomes. It holds all the changes.
    pub shown: Span,
}

/// The edits that `node` lends itself to.
pub fn of(context: &Context<'_>, outline: &Outline, node: usize) -> Vec<Fix> {
    let expr = outline.expr(node);
    let mut editor = Editor { context, whole: expr.span, fixes: Vec::new() };
    match &expr.kind {
        ExprKind::Variable(_) | ExprKind::Field(..) if !editor.is_operator(expr) => {
            editor
                .add("read the reference with !", Rewrite::default().insert(expr.span.start, "!"));
            editor
                .add("call the function with ()", Rewrite::default().wrap(expr.span, "(", " ())"));
        }
        ExprKind::Literal(Literal::Integer(_)) => editor.arithmetic(expr),
        ExprKind::Apply { function, arguments, notation } => {
            let arguments: Vec<&Expr> = arguments.iter().map(|argument| &argument.value).collect();
            match (notation, &arguments[..]) {
                (Notation::Infix, [left, right]) => editor.infix(expr, function.span, left, right),
                (Notation::Plain, _) if arguments.len() <= ARGUMENTS => {
                    editor.call(function, &arguments)
                }
                _ => {}
            }
        }
        ExprKind::Construct(name, Some(pair))
            if name.value.last() == "::" && name.span != expr.span =>
        {
            if let [left, right] = pair.children()[..] {
                editor.infix(expr, name.span, left, right);
            }
        }
        ExprKind::List(elements) => editor.commas(elements),
        ExprKind::If { then_branch, else_branch: None, .. } => {
            let rewrite =
                Rewrite::default().insert(then_branch.span.end, " else failwith \"to do\"");
            editor.add("add an else branch", rewrite);
        }
        _ => {}
    }
    editor.fixes
}

/// `rec` on each `let` around `node` whose function it lies in.
pub fn missing_rec(outline: &Outline, node: usize) -> Vec<Fix> {
    let span = outline.nodes[node].span;
    let local =
        outline.ancestors(node).take(64).filter_map(|around| match &outline.expr(around).kind {
            ExprKind::Let { rec_flag: RecFlag::Nonrecursive, bindings, .. } => Some(bindings),
            _ => None,
        });
    let top = match &outline.item.kind {
        StructureItemKind::Let { rec_flag: RecFlag::Nonrecursive, bindings } => Some(bindings),
        _ => None,
    };
    let holds_it = |binding: &Binding| {
        matches!(
            (&binding.pattern.kind, &binding.value.kind),
            (PatternKind::Variable(_), ExprKind::Function(_))
        ) && binding.value.span.contains(span)
    };
    let fix = |bindings: &Vec<Binding>| Fix {
        advice: "make the definition recursive",
        rewrite: Rewrite::default().insert(bindings[0].pattern.span.start, "rec "),
        shown: bindings[0].span,
    };
    local.chain(top).filter(|bindings| bindings.iter().any(holds_it)).map(fix).collect()
}

struct Editor<'a> {
    context: &'a Context<'a>,
    whole: Span,
    fixes: Vec<Fix>,
}

impl Editor<'_> {
    fn add(&mut self, advice: &'static str, rewrite: Rewrite) {
        if rewrite.len() > 0 {
            self.fixes.push(Fix { advice, rewrite, shown: self.whole });
        }
    }

    fn text(&self, span: Span) -> String {
        self.context.sources.text(span)
    }

    fn is_operator(&self, expr: &Expr) -> bool {
        !self
            .text(expr.span)
            .starts_with(|first: char| first.is_alphabetic() || "_(".contains(first))
    }

    /// The text of `expr` as an argument.
    fn atom(&self, expr: &Expr) -> String {
        let text = self.text(expr.span);
        let is_closed =
            matches!(expr.kind, ExprKind::List(_) | ExprKind::Literal(Literal::String(_)));
        if is_closed || text.chars().all(|it| it.is_alphanumeric() || "_.'[]".contains(it)) {
            text
        } else {
            format!("({text})")
        }
    }

    fn infix(&mut self, whole: &Expr, operator: Span, left: &Expr, right: &Expr) {
        let replaced = |text| Rewrite::default().replace(operator, text);
        match self.text(operator).as_str() {
            "@" => {
                self.add("put an element in front with ::", replaced("::"));
                self.add(
                    "append a list of one element",
                    Rewrite::default().wrap(right.span, "[", "]"),
                );
            }
            "::" => {
                self.add("add at the end with @", replaced("@").wrap(right.span, "[", "]"));
                self.add("join two lists with @", replaced("@"));
                self.add("swap the two sides", self.swapped(left, right));
            }
            "+" => self.add("join strings with ^", replaced("^")),
            _ => {}
        }
        self.arithmetic(whole);
        // `f n - 1` for `f (n - 1)`, and `f n - 1 acc` for `f (n - 1) acc`.
        if let ExprKind::Apply { arguments, notation: Notation::Plain, .. } = &left.kind
            && let Some(last) = arguments.last().filter(|last| last.value.span.end == left.span.end)
        {
            let ends =
                [right.span].into_iter().chain(right.children().first().map(|first| first.span));
            ends.for_each(|end| {
                self.add(
                    "add parentheses",
                    Rewrite::default().wrap(last.value.span.to(end), "(", ")"),
                )
            });
        }
        // `f -1` for `f (-1)`.
        if self.text(operator).starts_with('-') && operator.end == right.span.start {
            self.add("add parentheses", Rewrite::default().wrap(operator.to(right.span), "(", ")"));
        }
    }

    fn arithmetic(&mut self, expr: &Expr) {
        let advice = match expr.kind {
            ExprKind::Literal(_) => "write a float",
            _ => "use float arithmetic",
        };
        self.add(advice, self.converted(expr, true, Rewrite::default()));
        self.add("use integer arithmetic", self.converted(expr, false, Rewrite::default()));
    }

    /// A whole formula with the operators of floats, and its integers as floats, or with those of integers.
    fn converted(&self, expr: &Expr, to_float: bool, rewrite: Rewrite) -> Rewrite {
        match &expr.kind {
            ExprKind::Literal(Literal::Integer(number))
                if to_float && self.text(expr.span) == number.text.as_str() =>
            {
                rewrite.insert(expr.span.end, ".")
            }
            ExprKind::Apply { function, arguments, notation: Notation::Infix }
                if rewrite.len() < 64 =>
            {
                let written = self.text(function.span);
                let Some(&(integer, float)) =
                    OPERATORS.iter().find(|it| it.0 == written || it.1 == written)
                else {
                    return rewrite;
                };
                let wanted = if to_float { float } else { integer };
                let rewrite = if wanted == written {
                    rewrite
                } else {
                    rewrite.replace(function.span, wanted)
                };
                descend(|| {
                    arguments
                        .iter()
                        .fold(rewrite, |rewrite, it| self.converted(&it.value, to_float, rewrite))
                })
            }
            _ => rewrite,
        }
    }

    fn call(&mut self, function: &Expr, arguments: &[&Expr]) {
        let all: Vec<String> = arguments.iter().map(|argument| self.text(argument.span)).collect();
        for (index, argument) in arguments.iter().enumerate() {
            if let ExprKind::Tuple(parts) = &argument.kind {
                let parts: Vec<String> = parts.iter().map(|part| self.atom(part)).collect();
                let gap = if function.span.end == argument.span.start { " " } else { "" };
                let rewrite =
                    Rewrite::default().replace(argument.span, format!("{gap}{}", parts.join(" ")));
                self.add("pass the arguments one by one, not as a tuple", rewrite);
            }
            for (last, other) in arguments.iter().enumerate().skip(index + 1) {
                let both = argument.span.to(other.span);
                self.add("add parentheses", Rewrite::default().wrap(both, "(", ")"));
                self.add("swap the arguments", self.swapped(argument, other));
                if index == 0 && last + 1 == arguments.len() {
                    self.add(
                        "pass the arguments as one tuple",
                        Rewrite::default().replace(both, format!("({})", all.join(", "))),
                    );
                }
            }
        }
        if let Some(last) = arguments.last() {
            self.add("call the function with ()", Rewrite::default().insert(last.span.end, " ()"));
        }
    }

    fn swapped(&self, one: &Expr, other: &Expr) -> Rewrite {
        Rewrite::default()
            .replace(one.span, self.text(other.span))
            .replace(other.span, self.text(one.span))
    }

    /// `[1, 2]` is a list of one pair.
    fn commas(&mut self, elements: &[Expr]) {
        let mut rewrite = Rewrite::default();
        for element in elements.iter().take(64) {
            if let ExprKind::Tuple(parts) = &element.kind
                && parts[0].span.start == element.span.start
            {
                let gaps = parts
                    .windows(2)
                    .take(64)
                    .map(|pair| Span::new(pair[0].span.end, pair[1].span.start));
                rewrite = gaps.fold(rewrite, |rewrite, gap| {
                    rewrite.replace(gap, self.text(gap).replacen(',', ";", 1))
                });
            }
        }
        self.add("separate the elements with ;", rewrite);
    }
}
