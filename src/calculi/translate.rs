//! A term as OCaml source, for comparing the systems with OCaml.

use rustc_hash::FxHashSet;

use super::syntax::{Binding, Kind, Parameter, Term, Unary};
use super::types::{Shape, Type};
use crate::control::descend;
use crate::syntax::lexer::Lexer;
use crate::text::Symbol;

/// An expression with the value of `binding`, or the first type in it that OCaml can't write.
pub fn to_ocaml(binding: &Binding) -> Result<String, Type> {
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

type Written = Result<(), Type>;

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
                return Err(Type::new(Shape::Record(Vec::new())));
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
        }
        Ok(())
    }

    fn unary(&mut self, operator: Unary, operand: &Term) -> Written {
        match operator {
            Unary::Not => self.after("not ", operand),
            Unary::IsZero => self.after("0 = ", operand),
            Unary::Negate => self.after("- ", operand),
            Unary::Ref => self.after("ref ", operand),
            Unary::Get => self.after("! ", operand),
            Unary::Raise => self.after("raise ", operand),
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
                Shape::Ref(contents) => self.ty(*contents).map(|()| self.out += " ref")?,
                Shape::Arrow(argument, result) => {
                    self.out += "(";
                    self.ty(*argument).map(|()| self.out += " -> ")?;
                    self.ty(*result).map(|()| self.out += ")")?;
                }
                _ => return Err(written),
            }
            Ok(())
        })
    }
}
