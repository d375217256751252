//! A term as text, with only the brackets that it needs. `#step` shows terms that nobody wrote.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;
use std::ptr;

use super::{Binary, Binding, Kind, Parameter, Pattern, PatternKind, Tag, Term, Unary};
use crate::calculi::system::System;
use crate::calculi::types::Shape;
use crate::control::descend;

/// The precedences of the grammar. A form that extends as far as it can has the lowest.
const OPEN: u8 = 0;
const CONDITIONAL: u8 = 3;
const ASSIGNMENT: u8 = 4;
const ELEMENT: u8 = 6;
const PREFIX: u8 = 12;
const APPLICATION: u8 = 13;
const ATOM: u8 = 14;

impl Term {
    pub fn text(&self, system: System) -> String {
        self.text_marking(system, self).0
    }

    /// The text, and the bytes of it that show the subterm `marked`.
    pub fn text_marking(&self, system: System, marked: &Term) -> (String, Range<usize>) {
        let mut printer = Printer { system, out: String::new(), marked, mark: 0..0 };
        printer.term(self, OPEN);
        (printer.out, printer.mark)
    }
}

struct Printer<'a> {
    system: System,
    out: String,
    marked: &'a Term,
    mark: Range<usize>,
}

impl Printer<'_> {
    fn term(&mut self, term: &Term, place: u8) {
        let is_bracketed = precedence(&term.kind) < place;
        self.out += if is_bracketed { "(" } else { "" };
        let start = self.out.len();
        descend(|| self.form(term));
        // A subterm may be shared, and then its first occurrence is the one that is reduced.
        if ptr::eq(term, self.marked) && self.mark.is_empty() {
            self.mark = start..self.out.len();
        }
        self.out += if is_bracketed { ")" } else { "" };
    }

    fn after(&mut self, words: impl Display, term: &Term, place: u8) {
        self.out += &words.to_string();
        self.term(term, place);
    }

    fn form(&mut self, term: &Term) {
        if let Some((pattern, body)) = term.function_of_pattern() {
            return self.after(format!("fun {pattern} -> "), body, OPEN);
        }
        match &term.kind {
            Kind::Int(number) => self.out += &number.to_string(),
            Kind::Bool(truth) => self.out += self.system.truths()[usize::from(*truth)],
            Kind::Unit => self.out += "()",
            Kind::Variable(name) => self.out += name,
            Kind::Unary(operator, operand) => self.unary(*operator, operand),
            Kind::Binary(operator, left, right) => {
                let (own, left_place, right_place) = places(*operator);
                self.term(left, left_place);
                match own {
                    APPLICATION => self.after(" ", right, right_place),
                    1 => self.after("; ", right, right_place),
                    _ => self.after(format!(" {} ", operator.sign()), right, right_place),
                }
            }
            Kind::If { condition, then, otherwise } => {
                self.after("if ", condition, OPEN);
                self.after(" then ", then, ASSIGNMENT);
                self.after(" else ", otherwise, CONDITIONAL);
            }
            Kind::Function(parameter, body) => {
                self.after(format!("fun {parameter} -> "), body, OPEN)
            }
            Kind::TypeFunction(variable, body) => {
                self.after(format!("fun [{variable}] -> "), body, OPEN)
            }
            Kind::Let(binding, body) => self.definitions(std::slice::from_ref(binding), body),
            Kind::Recursion(bindings, body) => self.definitions(bindings, body),
            Kind::Unpack { pattern, value, body } => {
                self.after(format!("let {pattern} = "), value, OPEN);
                self.after(" in ", body, OPEN);
            }
            Kind::Record(fields) => {
                self.out += "{";
                for (index, (label, field)) in fields.iter().enumerate() {
                    let separator = if index > 0 { "; " } else { "" };
                    self.after(format!("{separator}{label} = "), field, ELEMENT);
                }
                self.out += "}";
            }
            Kind::Tuple(parts) => self.sequence(["(", ", ", ")"], parts),
            Kind::List(elements) => self.sequence(["[", "; ", "]"], elements),
            Kind::Exception(tag, payload) => self.after(format!("{tag} "), payload, ATOM),
            Kind::Try { body, tag, parameter, handler } => {
                self.after("try ", body, OPEN);
                self.after(format!(" with {tag} {parameter} -> "), handler, OPEN);
            }
            Kind::Match(subject, cases) => {
                self.after("match ", subject, OPEN);
                for (index, (pattern, body)) in cases.iter().enumerate() {
                    let start = if index > 0 { "|" } else { "with" };
                    let place = if index + 1 < cases.len() { OPEN + 1 } else { OPEN };
                    self.after(format!(" {start} {pattern} -> "), body, place);
                }
            }
            Kind::Assign(name, value) => self.after(format!("{name} := "), value, ASSIGNMENT),
            Kind::While(condition, body) => {
                self.after("while (", condition, OPEN);
                self.after(") {", body, OPEN);
                self.out += "}";
            }
        }
    }

    fn unary(&mut self, operator: Unary, operand: &Term) {
        match operator {
            Unary::Project(label) => {
                self.term(operand, ATOM);
                self.out += &format!(".{label}");
            }
            Unary::Ascribe(written) => {
                self.after("(", operand, CONDITIONAL);
                self.out += &format!(" : {written})");
            }
            Unary::Instantiate(written) => {
                self.term(operand, APPLICATION);
                self.out += &format!(" [{written}]");
            }
            Unary::Head | Unary::Tail | Unary::IsEmpty => {
                self.after(format!("{}(", operator.word()), operand, OPEN);
                self.out += ")";
            }
            Unary::Get => self.after("!", operand, ATOM),
            _ => self.after(format!("{} ", operator.word()), operand, ATOM),
        }
    }

    fn definitions(&mut self, bindings: &[Binding], body: &Term) {
        for (index, Binding { name, is_recursive, value }) in bindings.iter().enumerate() {
            let start = match (index, is_recursive) {
                (0, true) => "let rec",
                (0, false) => "let",
                _ => " and",
            };
            self.after(format!("{start} {name} = "), value, OPEN);
        }
        self.after(" in ", body, OPEN);
    }

    fn sequence(&mut self, [open, separator, close]: [&str; 3], parts: &[std::rc::Rc<Term>]) {
        self.out += open;
        for (index, part) in parts.iter().enumerate() {
            self.after(if index > 0 { separator } else { "" }, part, ELEMENT);
        }
        self.out += close;
    }
}

fn precedence(kind: &Kind) -> u8 {
    match kind {
        Kind::Function(..)
        | Kind::TypeFunction(..)
        | Kind::Let(..)
        | Kind::Recursion(..)
        | Kind::Unpack { .. }
        | Kind::Try { .. }
        | Kind::Match(..) => OPEN,
        Kind::If { .. } | Kind::While(..) => CONDITIONAL,
        Kind::Assign(..) => ASSIGNMENT,
        Kind::Binary(operator, ..) => places(*operator).0,
        Kind::Int(..0)
        | Kind::Exception(..)
        | Kind::Unary(Unary::Not | Unary::IsZero | Unary::Negate | Unary::Ref | Unary::Raise, _) => {
            PREFIX
        }
        Kind::Unary(Unary::Instantiate(_), _) => APPLICATION,
        _ => ATOM,
    }
}

/// The precedence of an operator, and those of the places on its left and on its right.
fn places(operator: Binary) -> (u8, u8, u8) {
    use Binary::*;
    match operator {
        Sequence => (1, 2, 1),
        Set | Store => (ASSIGNMENT, ELEMENT, ASSIGNMENT),
        Or => (6, 7, 6),
        And => (7, 8, 7),
        Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => (8, 8, 9),
        Cons => (9, 10, 9),
        Add | Subtract => (10, 10, 11),
        Multiply | Divide => (11, 11, PREFIX),
        Apply => (APPLICATION, APPLICATION, ATOM),
    }
}

impl Unary {
    /// The word before the operand. It is empty for those that follow it.
    pub fn word(self) -> &'static str {
        match self {
            Unary::Not => "not",
            Unary::IsZero => "eq0",
            Unary::Negate => "-",
            Unary::Ref => "ref",
            Unary::Get => "!",
            Unary::Raise => "raise",
            Unary::Head => "car",
            Unary::Tail => "cdr",
            Unary::IsEmpty => "null?",
            Unary::Project(_) | Unary::Ascribe(_) | Unary::Instantiate(_) => "",
        }
    }
}

impl Display for Parameter {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self.annotation {
            Some(written) => write!(out, "({} : {written})", self.name),
            None => self.name.fmt(out),
        }
    }
}

impl Display for Tag {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self.annotation {
            Some(arrow) if matches!(arrow.shape(), Shape::Arrow(..)) => {
                write!(out, "#{}@({arrow})", self.name)
            }
            Some(carried) => write!(out, "#{}@{carried}", self.name),
            None => write!(out, "#{}", self.name),
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let parts = self.parts();
        let joined = |separator| {
            descend(|| parts.iter().map(Pattern::to_string).collect::<Vec<_>>().join(separator))
        };
        match &self.kind {
            PatternKind::Name(name) => name.fmt(out),
            PatternKind::Int(number) => number.fmt(out),
            PatternKind::Bool(truth) => truth.fmt(out),
            PatternKind::Tuple(_) => write!(out, "({})", joined(", ")),
            PatternKind::List(_) => write!(out, "[{}]", joined("; ")),
            PatternKind::Cons(_) if matches!(parts[0].kind, PatternKind::Cons(_)) => {
                write!(out, "({}", joined(") :: "))
            }
            PatternKind::Cons(_) => out.write_str(&joined(" :: ")),
        }
    }
}
