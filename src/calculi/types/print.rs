//! Types as text. One that is too large to read names its repeated parts: `({..} as 'T1)`.

use std::fmt::{self, Display, Formatter};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Scheme, Shape, Type};
use crate::control::descend;
use crate::explain::view::variable_name;

/// Up to this many nodes, a type is printed in full.
const LARGEST_EXPANDED: usize = 200;
/// A repeated part of up to this many nodes isn't worth a name.
const LARGEST_UNNAMED: usize = 4;

/// From the loosest place to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Anywhere,
    Argument,
    Operand,
    /// After `list` in `list int`.
    Atom,
}

struct Printer<'a, 'b> {
    out: &'a mut Formatter<'b>,
    repeated: FxHashSet<Type>,
    /// The parts that have been printed with `as`.
    names: FxHashMap<Type, String>,
}

impl Display for Type {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut repeated = FxHashSet::default();
        if self.0.size > LARGEST_EXPANDED {
            let mut seen = FxHashSet::default();
            let parts = Type::nodes([*self]).into_iter().flat_map(|node| node.shape().parts());
            repeated
                .extend(parts.filter(|&part| part.0.size > LARGEST_UNNAMED && !seen.insert(part)));
        }
        Printer { out, repeated, names: FxHashMap::default() }.part(*self, Place::Anywhere)
    }
}

impl Display for Scheme {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if !self.variables.is_empty() {
            out.write_str("forall")?;
            self.variables.iter().try_for_each(|variable| write!(out, " {variable}"))?;
            out.write_str(". ")?;
        }
        self.body.fmt(out)?;
        if self.constraints.is_empty() {
            return Ok(());
        }
        let each = self.constraints.iter().map(|(left, right)| format!("{left} <: {right}"));
        write!(out, " \\ {{{}}}", each.collect::<Vec<_>>().join(", "))
    }
}

impl Printer<'_, '_> {
    fn part(&mut self, part: Type, place: Place) -> fmt::Result {
        if let Some(name) = self.names.get(&part) {
            return self.out.write_str(name);
        }
        let (name, body) = match part.shape() {
            Shape::Recursive { variable, body } => (variable.to_string(), *body),
            _ if self.repeated.contains(&part) => (format!("'T{}", self.names.len() + 1), part),
            shape => return self.deeper(shape, place),
        };
        self.names.insert(part, name.clone());
        self.out.write_str("(")?;
        self.deeper(body.shape(), Place::Anywhere)?;
        write!(self.out, " as {name})")
    }

    fn deeper(&mut self, shape: &Shape, place: Place) -> fmt::Result {
        descend(|| self.shape(shape, place))
    }

    fn shape(&mut self, shape: &Shape, place: Place) -> fmt::Result {
        let tightest = match shape {
            Shape::Arrow(..) | Shape::Forall { .. } => Place::Anywhere,
            Shape::Union(_) | Shape::Intersection(_) | Shape::Tuple(_) => Place::Argument,
            Shape::Prefixed(..) => Place::Operand,
            _ => Place::Atom,
        };
        if place > tightest {
            self.out.write_str("(")?;
            self.shape(shape, Place::Anywhere)?;
            return self.out.write_str(")");
        }
        match shape {
            Shape::Base(name) | Shape::Letter(name) => self.out.write_str(name),
            Shape::Top => self.out.write_str("Top"),
            Shape::Bottom => self.out.write_str("Bottom"),
            Shape::Variable(number) => self.out.write_str(&variable_name(*number as usize)),
            Shape::Arrow(argument, result) => {
                self.part(*argument, Place::Argument)?;
                self.out.write_str(" -> ")?;
                self.part(*result, Place::Anywhere)
            }
            Shape::Record(fields) => {
                self.out.write_str("{")?;
                for (index, &(label, field)) in fields.iter().enumerate() {
                    write!(self.out, "{}{label} : ", if index > 0 { "; " } else { "" })?;
                    self.part(field, Place::Anywhere)?;
                }
                self.out.write_str("}")
            }
            Shape::Ref(contents) => {
                self.part(*contents, Place::Operand)?;
                self.out.write_str(" Ref")
            }
            Shape::Tuple(parts) => self.operands(parts, " * "),
            Shape::Named(name, arguments) => {
                if let [only] = arguments[..] {
                    self.part(only, Place::Operand)?;
                    return write!(self.out, " {name}");
                }
                for (index, &argument) in arguments.iter().enumerate() {
                    self.out.write_str(if index > 0 { ", " } else { "(" })?;
                    self.part(argument, Place::Anywhere)?;
                }
                write!(self.out, ") {name}")
            }
            Shape::Prefixed(name, argument) => {
                write!(self.out, "{name} ")?;
                self.part(*argument, Place::Atom)
            }
            Shape::Forall { variable, body } => {
                write!(self.out, "forall {variable}. ")?;
                self.part(*body, Place::Anywhere)
            }
            Shape::Union(parts) => self.operands(parts, " | "),
            Shape::Intersection(parts) => self.operands(parts, " & "),
            Shape::Recursive { .. } => self.part(Type::new(shape.clone()), place),
        }
    }

    fn operands(&mut self, parts: &[Type], sign: &str) -> fmt::Result {
        parts.iter().enumerate().try_for_each(|(index, &part)| {
            self.out.write_str(if index > 0 { sign } else { "" })?;
            self.part(part, Place::Operand)
        })
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, out)
    }
}
