//! Trees back to text: on one line, with no more parentheses than precedence asks for.
//!
//! Declarations and modules inside an expression are shortened to `...`.

mod expression;
mod pattern;
mod type_expr;

use super::ast::{Binding, Expr, Literal, LongName, Number, Pattern, TypeExpr};
use super::lexer::is_operator;

pub fn expr(expr: &Expr) -> String {
    expr_within(expr, usize::MAX)
}

/// At most `room` characters, the last three being `...` if the expression is longer. The cost
/// is that of what is shown, so a view can afford to show every part of a large expression.
pub fn expr_within(expr: &Expr, room: usize) -> String {
    Printer::run(room, |printer| printer.whole_expr(expr))
}

/// `f x = e`, without its `let`.
pub fn binding(binding: &Binding) -> String {
    Printer::run(usize::MAX, |printer| printer.binding(binding))
}

pub fn pattern(pattern: &Pattern) -> String {
    Printer::run(usize::MAX, |printer| printer.whole_pattern(pattern))
}

pub fn type_expr(type_expr: &TypeExpr) -> String {
    Printer::run(usize::MAX, |printer| printer.whole_type(type_expr))
}

/// A value's name as a declaration shows it: `x`, `( + )`.
pub fn value_name(name: &str) -> String {
    if is_operator(name) { format!("( {name} )") } else { name.into() }
}

struct Printer {
    text: String,
    /// The characters that may still be written.
    room: usize,
    overflowed: bool,
}

impl Printer {
    fn run(room: usize, print: impl FnOnce(&mut Printer)) -> String {
        let mut printer = Printer { text: String::new(), room, overflowed: false };
        print(&mut printer);
        if printer.overflowed {
            (0..3).for_each(|_| _ = printer.text.pop());
            printer.text.push_str("...");
        }
        printer.text
    }

    fn put(&mut self, text: &str) {
        for character in text.chars() {
            self.overflowed |= self.room == 0;
            if self.overflowed {
                return;
            }
            self.room -= 1;
            self.text.push(character);
        }
    }

    fn list<Item>(&mut self, items: &[Item], separator: &str, print: impl Fn(&mut Printer, &Item)) {
        for (index, item) in items.iter().enumerate() {
            if self.overflowed {
                return;
            }
            self.put(if index == 0 { "" } else { separator });
            print(self, item);
        }
    }

    fn around(&mut self, opening: &str, closing: &str, print: impl FnOnce(&mut Printer)) {
        self.put(opening);
        if !self.overflowed {
            crate::text::descend(|| print(self));
        }
        self.put(closing);
    }

    fn parenthesised_if(&mut self, needed: bool, print: impl FnOnce(&mut Printer)) {
        let (opening, closing) = if needed { ("(", ")") } else { ("", "") };
        self.around(opening, closing, print);
    }

    /// A value or a constructor.
    fn name(&mut self, path: &LongName) {
        if let LongName::Dot(module, _) = path {
            self.put(&format!("{module}."));
        }
        match path.last().as_str() {
            name @ ("()" | "[]" | "true" | "false") => self.put(name),
            name if is_operator(name) && !name.contains('*') => self.put(&format!("({name})")),
            name => self.put(&value_name(name)),
        }
    }

    fn literal(&mut self, literal: &Literal) {
        match literal {
            Literal::Integer(Number { text, suffix }) | Literal::Float(Number { text, suffix }) => {
                self.put(text);
                self.put(&String::from_iter(suffix));
            }
            Literal::Char(byte) => self.quoted('\'', &[*byte]),
            Literal::String(bytes) => self.quoted('"', bytes),
        }
    }

    fn quoted(&mut self, quote: char, bytes: &[u8]) {
        let mut text = String::from(quote);
        for chunk in bytes[..bytes.len().min(self.room.saturating_mul(4))].utf8_chunks() {
            for character in chunk.valid().chars() {
                match character {
                    '\n' | '\t' | '\r' | '\\' => text.extend(character.escape_default()),
                    _ if character == quote => text.extend(['\\', quote]),
                    _ if character.is_ascii_control() => {
                        text += &format!("\\{:03}", character as u8)
                    }
                    _ => text.push(character),
                }
            }
            text.extend(chunk.invalid().iter().map(|byte| format!("\\{byte:03}")));
        }
        text.push(quote);
        self.put(&text);
    }
}

fn is_negative(literal: &Literal) -> bool {
    matches!(literal, Literal::Integer(number) | Literal::Float(number) if number.text.starts_with('-'))
}

fn is_cons(name: &LongName) -> bool {
    name.as_simple().is_some_and(|name| name == "::")
}
