//! The type of a format.
//!
//! In `('a, 'b, 'c, 'd, 'e, 'f) format6`, `'a` is a function from the conversions' values to `'f`,
//! and `'d` one from the readers of `%r` to `'e`. The functions given to `%a` and `%t` take a `'b`
//! and return a `'c`. Each element peels its arrows off `'a` and `'d`, and the end equates what is
//! left of them with `'f` and `'e`.
//!
//! OCaml checks the constructors of a format's value one by one, and its messages show their types.
//! The steps here are therefore the same.

use crate::notation::format::element::{
    Amount, Conversion, Element, IntegerType, Kind, Slot, slots,
};
use crate::syntax::ast::LongName;
use crate::text::Symbol;
use crate::types::{Builtin, Clash, Ident, Label, Path, Type, Types};

/// The constructor whose type doesn't fit: its name, if it takes no argument, and the clash.
pub struct Misfit {
    constructor: Option<Symbol>,
    pub clash: Clash,
}

const BASICS: &str = "CamlinternalFormatBasics";

impl Misfit {
    /// The constructor as a message names it.
    pub fn name(&self) -> Option<LongName> {
        Some(LongName::Dot(LongName::Simple(BASICS.into()).into(), self.constructor?))
    }
}

/// The path of one of the types that formats are made of.
pub fn basic_path(name: &str) -> Path {
    Path::from(Ident::library(BASICS.into())).dot(name.into())
}

/// Makes `parameters`, those of a `format6`, fit the elements.
pub fn fit(types: &Types, elements: &[Element], parameters: [Type; 6]) -> Result<(), Misfit> {
    let mut rest = Rest { types, parameters };
    rest.elements(elements)?;
    let [result, target, answer, receiver] = std::array::from_fn(|_| types.var());
    let end = [result, target, answer, receiver, receiver, result];
    rest.unify(Some("End_of_format"), "fmt", &end, &rest.parameters)
}

/// The type expected of the elements not yet checked.
struct Rest<'t> {
    types: &'t Types,
    parameters: [Type; 6],
}

/// A slot, with a type for whatever it leaves open.
enum Hole {
    Value(Type),
    Printer(Type),
    Action,
    Reader(Type),
    IgnoredReader(Type),
}

impl Rest<'_> {
    fn elements(&mut self, elements: &[Element]) -> Result<(), Misfit> {
        elements.iter().try_for_each(|element| match element {
            Element::Literal(_) | Element::Flush | Element::Layout(_) => Ok(()),
            Element::OpenTag(nested) | Element::OpenBox(nested) => self.elements(&nested.elements),
            Element::Conversion(conversion) => match conversion.kind {
                Kind::String
                | Kind::QuotedString
                | Kind::Bool
                | Kind::Integer(..)
                | Kind::Float(..) => self.padded(conversion),
                _ => self.plain(&[conversion.kind.slot()]),
            },
            Element::Ignored(_) => self.plain(&slots(std::slice::from_ref(element))),
        })
    }

    fn plain(&mut self, slots: &[Slot]) -> Result<(), Misfit> {
        let after = std::array::from_fn(|_| self.types.var());
        let found = self.prefixed(&self.holes(slots), after);
        self.unify(None, "fmt", &found, &self.parameters)?;
        self.parameters = after;
        Ok(())
    }

    fn padded(&mut self, conversion: &Conversion) -> Result<(), Misfit> {
        let has_precision = matches!(conversion.kind, Kind::Integer(..) | Kind::Float(..));
        let mut after = self.parameters;
        after[0] = self.types.var();
        let [converted, ..] = self.prefixed(&self.holes(&[conversion.kind.slot()]), after);
        let middle = if has_precision { self.types.var() } else { converted };
        self.amount(conversion.width(), "No_padding", "padding", [self.parameters[0], middle])?;
        if has_precision {
            self.amount(conversion.precision, "No_precision", "precision", [middle, converted])?;
        }
        self.parameters = after;
        Ok(())
    }

    /// A width or a precision has the type `(before, after) name`, which differ if it is a `*`.
    fn amount(
        &self,
        amount: Option<Amount>,
        absent: &str,
        name: &str,
        expected: [Type; 2],
    ) -> Result<(), Misfit> {
        let after = self.types.var();
        let before = match amount {
            Some(Amount::Argument) => self.arrow(self.types.builtin(Builtin::Int), after),
            _ => after,
        };
        self.unify(amount.is_none().then_some(absent), name, &[before, after], &expected)
    }

    fn holes(&self, slots: &[Slot]) -> Vec<Hole> {
        let value = |builtin| Hole::Value(self.types.builtin(builtin));
        let mut holes = Vec::new();
        for slot in slots {
            let mut substituted = Vec::new();
            holes.push(match slot {
                Slot::Char => value(Builtin::Char),
                Slot::String => value(Builtin::String),
                Slot::Integer(IntegerType::Int) => value(Builtin::Int),
                Slot::Integer(IntegerType::Int32) => value(Builtin::Int32),
                Slot::Integer(IntegerType::Int64) => value(Builtin::Int64),
                Slot::Integer(IntegerType::Nativeint) => value(Builtin::NativeInt),
                Slot::Float => value(Builtin::Float),
                Slot::Bool => value(Builtin::Bool),
                Slot::Printer => Hole::Printer(self.types.var()),
                Slot::Action => Hole::Action,
                Slot::Reader => Hole::Reader(self.types.var()),
                Slot::IgnoredReader => Hole::IgnoredReader(self.types.var()),
                Slot::FormatType(inner) => Hole::Value(self.format_of(&self.holes(inner))),
                Slot::Substitution(inner) => {
                    substituted = self.holes(inner);
                    Hole::Value(self.format_of(&substituted))
                }
            });
            holes.append(&mut substituted);
        }
        holes
    }

    fn format_of(&self, holes: &[Hole]) -> Type {
        let [result, target, answer, receiver] = std::array::from_fn(|_| self.types.var());
        let end = [result, target, answer, receiver, receiver, result];
        self.types.constr(basic_path("format6"), &self.prefixed(holes, end))
    }

    /// The parameters of a format that has these holes, and then goes on as `rest`.
    fn prefixed(&self, holes: &[Hole], rest: [Type; 6]) -> [Type; 6] {
        let [mut values, target, answer, mut readers, receiver, result] = rest;
        for hole in holes.iter().rev() {
            values = match *hole {
                Hole::Value(ty) | Hole::Reader(ty) => self.arrow(ty, values),
                Hole::Printer(ty) => {
                    self.arrow(self.arrow(target, self.arrow(ty, answer)), self.arrow(ty, values))
                }
                Hole::Action => self.arrow(self.arrow(target, answer), values),
                Hole::IgnoredReader(_) => values,
            };
            if let Hole::Reader(ty) | Hole::IgnoredReader(ty) = *hole {
                readers = self.arrow(self.arrow(target, ty), readers);
            }
        }
        [values, target, answer, readers, receiver, result]
    }

    fn arrow(&self, parameter: Type, result: Type) -> Type {
        self.types.arrow(Label::None, parameter, result)
    }

    fn unify(
        &self,
        constructor: Option<&str>,
        name: &str,
        found: &[Type],
        expected: &[Type],
    ) -> Result<(), Misfit> {
        let path = basic_path(name);
        let outcome =
            self.types.unify(self.types.constr(path, found), self.types.constr(path, expected));
        outcome.map_err(|clash| Misfit { constructor: constructor.map(Symbol::new), clash })
    }
}
