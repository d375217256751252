//! Values as text.

use super::Redex;
use super::value::{Contents, Value};
use crate::calculi::system::System;
use crate::calculi::types::Shape;

/// Refs can make a value cyclic, so printing stops at this depth, and after this many parts.
const DEEPEST: usize = 40;
const MOST_PARTS: usize = 300;

impl Value {
    pub fn text(&self, system: System) -> String {
        let mut printer = Printer::new(system);
        printer.value(self, 0);
        printer.out
    }
}

impl Redex {
    pub fn text(&self, system: System) -> String {
        let mut printer = Printer::new(system);
        for (index, words) in self.words.iter().enumerate() {
            printer.out += words;
            self.operands.get(index).into_iter().for_each(|operand| printer.operand(operand, 0));
        }
        printer.out
    }
}

struct Printer {
    system: System,
    budget: usize,
    out: String,
}

impl Printer {
    fn new(system: System) -> Printer {
        Printer { system, budget: MOST_PARTS, out: String::new() }
    }

    fn value(&mut self, value: &Value, depth: usize) {
        if depth > DEEPEST || self.budget == 0 {
            return self.out += "...";
        }
        self.budget -= 1;
        let unlabelled = |part| (String::new(), part);
        match (value, value.contents()) {
            (Value::Int(number), _) => self.out += &number.to_string(),
            (Value::Bool(truth), _) => self.out += self.system.truths()[usize::from(*truth)],
            (Value::Unit, _) => self.out += "()",
            _ if value.is_list() => {
                self.parts(["[", "; ", "]"], value.elements().map(unlabelled), depth)
            }
            (_, Some(Contents::Tuple(parts))) => {
                self.parts(["(", ", ", ")"], parts.iter().map(unlabelled), depth);
            }
            (_, Some(Contents::Record(fields))) => {
                let fields = fields.iter().map(|(label, field)| (format!("{label} = "), field));
                self.parts(["{", "; ", "}"], fields, depth);
            }
            (_, Some(Contents::Ref(cell, _))) => {
                self.out += if self.system.is_ml() { "ref " } else { "Ref " };
                self.operand(&cell.borrow(), depth);
            }
            (_, Some(Contents::Exception { name, .. })) if self.system.is_ml() => self.out += name,
            (_, Some(Contents::Exception { name, carried, payload })) => {
                self.out += &match carried {
                    Some(arrow) if matches!(arrow.shape(), Shape::Arrow(..)) => {
                        format!("#{name}@({arrow}) ")
                    }
                    Some(carried) => format!("#{name}@{carried} "),
                    None => format!("#{name} "),
                };
                self.operand(payload, depth);
            }
            _ => self.out += "<fun>",
        }
    }

    fn parts<'a>(
        &mut self,
        [open, separator, close]: [&str; 3],
        parts: impl Iterator<Item = (String, &'a Value)>,
        depth: usize,
    ) {
        self.out += open;
        for (index, (label, part)) in parts.enumerate() {
            self.out += if index > 0 { separator } else { "" };
            if self.budget == 0 {
                self.out += "...";
                break;
            }
            self.out += &label;
            self.value(part, depth + 1);
        }
        self.out += close;
    }

    fn operand(&mut self, value: &Value, depth: usize) {
        let is_compound = matches!(value, Value::Int(..0))
            || matches!(value.contents(), Some(Contents::Ref(..) | Contents::Exception { .. }));
        self.out += if is_compound { "(" } else { "" };
        self.value(value, depth + 1);
        self.out += if is_compound { ")" } else { "" };
    }
}
