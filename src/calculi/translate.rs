//! A term as OCaml source, for comparing the systems with OCaml.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::syntax::{Binding, Kind, Parameter, Pattern, PatternKind, Term, Unary};
use super::types::{Shape, Type};
use crate::control::descend;
use crate::syntax::lexer::Lexer;
use crate::text::Symbol;

/// What OCaml has no way to write.
pub enum Inexpressible {
    Type(Type),
    TypeArguments,
    Assignment,
}

/// An expression with the value of `binding`.
pub fn to_ocaml(binding: &Binding) -> Result<String, Inexpressible> {
    let mut writer = Writer::default();
    if binding.is_recursive {
        writer.binding(binding)?;
        writer.name(binding.name);
    } else {
        writer.term(&binding.value)?;
    }
    Ok(writer.out)
}

#[derive(Default)]
struct Writer {
    out: String,
    /// The bound names that OCaml would take for a constructor or a keyword.
    renamed: FxHashSet<Symbol>,
}

type Written = Result<(), Inexpressible>;

impl Writer {
    fn term(&mut self, term: &Term) -> Written {
        // With no brackets round a name, `Some 1` and `List.map` keep their meaning in OCaml.
        if let Kind::Variable(name) = term.kind {
            self.name(name);
            return Ok(());
        }
        self.out += "(";
        descend(|| self.form(&term.kind))?;
        self.out += ")";
        Ok(())
    }

    fn form(&mut self, kind: &Kind) -> Written {
        match kind {
            Kind::Int(number) => self.out += &number.to_string(),
            Kind::Bool(truth) => self.out += &truth.to_string(),
            Kind::Unit | Kind::Variable(_) => {}
            Kind::Unary(operator, operand) => self.unary(*operator, operand)?,
            Kind::Binary(operator, left, right) => {
                self.term(left)?;
                self.after(&format!(" {} ", operator.sign()), right)?;
            }
            Kind::If { condition, then, otherwise } => {
                self.after("if ", condition)?;
                self.after(" then ", then)?;
                self.after(" else ", otherwise)?;
            }
            Kind::Function(parameter, body) => {
                self.out += "fun ";
                self.parameter(parameter)?;
                self.after(" -> ", body)?;
            }
            Kind::Let(binding, body) => {
                self.binding(binding)?;
                self.term(body)?;
            }
            Kind::Record(fields) if fields.is_empty() => {
                return Err(Inexpressible::Type(Type::new(Shape::Record(Vec::new()))));
            }
            Kind::Record(fields) => {
                self.out += "{";
                fields.iter().try_for_each(|(label, field)| {
                    self.after(&format!("{label} = "), field).map(|()| self.out += "; ")
                })?;
                self.out += "}";
            }
            Kind::Exception(tag, payload) => self.after(&format!("{} ", tag.name), payload)?,
            Kind::Try { body, tag, parameter, handler } => {
                self.after("try ", body)?;
                self.out += &format!(" with {} ", tag.name);
                self.parameter(parameter)?;
                self.after(" -> ", handler)?;
            }
            Kind::Tuple(parts) => self.several(parts, ", ")?,
            Kind::List(elements) => {
                self.out += "[";
                self.several(elements, "; ").map(|()| self.out += "]")?;
            }
            Kind::Match(subject, cases) => {
                self.after("match ", subject).map(|()| self.out += " with")?;
                for (pattern, body) in cases {
                    self.out += " | ";
                    self.pattern(pattern);
                    self.after(" -> ", body)?;
                }
            }
            Kind::Unpack { pattern, value, body } => {
                self.out += "let ";
                self.pattern(pattern);
                self.after(" = ", value).and_then(|()| self.after(" in ", body))?;
            }
            Kind::Recursion(bindings, body) => {
                for (index, binding) in bindings.iter().enumerate() {
                    self.out += if index > 0 { " and " } else { "let rec " };
                    self.bind(binding.name);
                    self.after(" = ", &binding.value)?;
                }
                self.after(" in ", body)?;
            }
            Kind::While(condition, body) => {
                self.after("while ", condition)?;
                self.after(" do ", body).map(|()| self.out += " done")?;
            }
            Kind::Assign(..) => return Err(Inexpressible::Assignment),
            Kind::TypeFunction(..) => return Err(Inexpressible::TypeArguments),
        }
        Ok(())
    }

    fn several(&mut self, parts: &[Rc<Term>], separator: &str) -> Written {
        let mut parts = parts.iter().enumerate();
        parts.try_for_each(|(index, part)| self.after(if index > 0 { separator } else { "" }, part))
    }

    fn pattern(&mut self, pattern: &Pattern) {
        let (open, separator, close) = match pattern.kind {
            PatternKind::Name(name) => return self.bind(name),
            PatternKind::Int(_) | PatternKind::Bool(_) => return self.out += &pattern.to_string(),
            PatternKind::Tuple(_) => ("(", ", ", ")"),
            PatternKind::List(_) => ("[", "; ", "]"),
            PatternKind::Cons(_) => ("(", " :: ", ")"),
        };
        self.out += open;
        for (index, part) in pattern.parts().iter().enumerate() {
            self.out += if index > 0 { separator } else { "" };
            descend(|| self.pattern(part));
        }
        self.out += close;
    }

    fn unary(&mut self, operator: Unary, operand: &Term) -> Written {
        match operator {
            Unary::Not => self.after("not ", operand),
            Unary::IsZero => self.after("0 = ", operand),
            Unary::Negate => self.after("- ", operand),
            Unary::Ref => self.after("ref ", operand),
            Unary::Get => self.after("! ", operand),
            Unary::Raise => self.after("raise ", operand),
            Unary::Head => self.after("List.hd ", operand),
            Unary::Tail => self.after("List.tl ", operand),
            Unary::IsEmpty => self.after("[] = ", operand),
            Unary::Instantiate(_) => Err(Inexpressible::TypeArguments),
            Unary::Project(label) => self.term(operand).map(|()| self.out += &format!(".{label}")),
            Unary::Ascribe(written) => self.term(operand).and_then(|()| self.annotation(written)),
        }
    }

    fn after(&mut self, words: &str, term: &Term) -> Written {
        self.out += words;
        self.term(term)
    }

    fn binding(&mut self, binding: &Binding) -> Written {
        self.out += if binding.is_recursive { "let rec " } else { "let " };
        self.bind(binding.name);
        self.after(" = ", &binding.value).map(|()| self.out += " in ")
    }

    fn parameter(&mut self, parameter: &Parameter) -> Written {
        self.out += "(";
        self.bind(parameter.name);
        parameter.annotation.into_iter().try_for_each(|written| self.annotation(written))?;
        self.out += ")";
        Ok(())
    }

    fn bind(&mut self, name: Symbol) {
        let is_keyword = Lexer::new(name.as_bytes()).any(|token| token.kind.is_keyword());
        if name != "_" && (is_keyword || name.starts_with(char::is_uppercase)) {
            self.renamed.insert(name);
        }
        self.name(name);
    }

    fn name(&mut self, name: Symbol) {
        self.out += if self.renamed.contains(&name) { "_" } else { "" };
        self.out += &name;
    }

    fn annotation(&mut self, written: Type) -> Written {
        self.out += " : ";
        self.ty(written)
    }

    fn ty(&mut self, written: Type) -> Written {
        descend(|| {
            match written.shape() {
                Shape::Base(name) => self.out += &name.to_lowercase(),
                Shape::Variable(_) => self.out += &written.to_string(),
                Shape::Letter(name) => self.out += &format!("'{}", name.trim_start_matches('\'')),
                Shape::Ref(contents) => self.ty(*contents).map(|()| self.out += " ref")?,
                Shape::Named(name, arguments) if let [only] = arguments[..] => {
                    self.ty(only).map(|()| self.out += &format!(" {name}"))?;
                }
                shape @ (Shape::Arrow(..) | Shape::Tuple(_)) => {
                    let sign = if matches!(shape, Shape::Arrow(..)) { " -> " } else { " * " };
                    for (index, part) in shape.parts().into_iter().enumerate() {
                        self.out += if index > 0 { sign } else { "(" };
                        self.ty(part)?;
                    }
                    self.out += ")";
                }
                _ => return Err(Inexpressible::Type(written)),
            }
            Ok(())
        })
    }
}
