//! OCaml's types as the textbook's. Abbreviations are expanded, since the textbook has none.

use rustc_hash::FxHashMap;

use super::Beyond;
use crate::calculi::textbook::Covariance;
use crate::calculi::textbook::term::Signature;
use crate::calculi::types::{Shape, Type};
use crate::control::descend;
use crate::explain::Context;
use crate::syntax::ast::LongName;
use crate::text::{Span, Spanned, Symbol};
use crate::types::print::Printer;
use crate::types::{self as ocaml, Label, Namespace};

pub struct Converter<'a> {
    types: &'a ocaml::Types,
    /// For the names of type constructors.
    printer: Printer<'a>,
    /// None for a type that is being converted.
    converted: FxHashMap<ocaml::Type, Option<Type>>,
    quantified: Vec<Type>,
    /// Those of the variables met that are not quantified.
    pub outer_variables: Vec<Type>,
    pub covariance: Covariance,
}

impl<'a> Converter<'a> {
    pub fn new(context: &Context<'a>) -> Converter<'a> {
        let (converted, quantified, outer_variables, covariance) = Default::default();
        let printer = Printer::new(context.types, context.env);
        Converter {
            types: context.types,
            printer,
            converted,
            quantified,
            outer_variables,
            covariance,
        }
    }

    /// Gives a variable the name that an annotation gave it.
    pub fn call(&mut self, variable: ocaml::Type, name: &str) {
        let letter = Type::letter(&format!("'{name}"));
        self.outer_variables.push(letter);
        self.converted.insert(self.types.find(variable), Some(letter));
    }

    /// The signature of something that takes `parameters` and gives `result`. Its variables are
    /// named from `'a`, first those of `owner`, so that the fields of a record agree on them.
    pub fn signature(
        &mut self,
        owner: ocaml::Type,
        parameters: &[ocaml::Type],
        result: ocaml::Type,
    ) -> Result<Signature, Beyond> {
        self.converted.retain(|&node, _| self.types.is_var(node) && !self.types.is_generic(node));
        self.quantified.clear();
        self.convert(owner)?;
        let parameters = parameters.iter().map(|&it| self.convert(it)).collect::<Result<_, _>>()?;
        let result = self.convert(result)?;
        Ok(Signature { variables: self.quantified.clone(), parameters, result })
    }

    pub fn convert(&mut self, ty: ocaml::Type) -> Result<Type, Beyond> {
        let node = self.types.find(ty);
        if let Some(known) = self.converted.get(&node) {
            return known.ok_or(Beyond("types that contain themselves"));
        }
        self.converted.insert(node, None);
        let converted = descend(|| self.convert_afresh(node))?;
        self.converted.insert(node, Some(converted));
        Ok(converted)
    }

    fn convert_afresh(&mut self, node: ocaml::Type) -> Result<Type, Beyond> {
        let expanded = self.types.find(self.types.expand_head(node));
        if expanded != node {
            return self.convert(expanded);
        }
        Ok(match self.types.shape(node) {
            ocaml::Shape::Var(_) => self.variable(node),
            ocaml::Shape::Arrow(arrow) if arrow.label == Label::None => {
                Type::arrow(self.convert(arrow.parameter)?, self.convert(arrow.result)?)
            }
            ocaml::Shape::Arrow(_) => return Err(Beyond("labelled or optional arguments")),
            ocaml::Shape::Tuple(parts) => Type::tuple(self.convert_all(&parts)?),
            ocaml::Shape::Constr(path, arguments) => {
                let name = Symbol::new(&self.printer.path_text(Namespace::Type, path));
                let covariant =
                    (0..arguments.len()).filter(|&at| !self.types.variance(path, at).may_be_weak);
                self.covariance.extend(covariant.map(|at| (name, at)));
                match arguments.is_empty() {
                    true => Type::base(&name),
                    false => Type::new(Shape::Named(name, self.convert_all(&arguments)?)),
                }
            }
            ocaml::Shape::Variant(_) => return Err(Beyond("polymorphic variants")),
            ocaml::Shape::Poly(..) | ocaml::Shape::Universal(_) => {
                return Err(Beyond("polymorphic annotations"));
            }
            _ => return Err(Beyond("objects or first-class modules")),
        })
    }

    fn convert_all(&mut self, types: &[ocaml::Type]) -> Result<Vec<Type>, Beyond> {
        types.iter().map(|&ty| self.convert(ty)).collect()
    }

    fn variable(&mut self, node: ocaml::Type) -> Type {
        if let Some(number) = self.types.weak_number(node) {
            self.outer_variables.push(Type::letter(&format!("'_weak{number}")));
            return Type::letter(&format!("'_weak{number}"));
        }
        let mut number = self.quantified.len();
        let is_taken =
            |letter| self.outer_variables.contains(&letter) || self.quantified.contains(&letter);
        while !self.outer_variables.is_empty() && is_taken(Signature::variable(number)) {
            number += 1;
        }
        self.quantified.push(Signature::variable(number));
        Signature::variable(number)
    }
}

/// A type in a textbook's notation, with its names looked up in OCaml's environment. None if one is
/// neither there nor spelt like a variable, as `p`, `b'`, `u1` and `t(3)` are.
pub fn resolve(context: &Context<'_>, written: Type) -> Option<Type> {
    let arguments =
        written.shape().parts().into_iter().map(|part| descend(|| resolve(context, part)));
    let mut arguments = arguments.collect::<Option<Vec<Type>>>()?.into_iter();
    let (Shape::Letter(name) | Shape::Base(name) | Shape::Named(name, _)) = written.shape() else {
        return Some(Type::new(written.shape().map(|part| arguments.next().unwrap_or(part))));
    };
    let long = Spanned::new(LongName::Simple(*name), Span::NONE);
    let Ok((path, declaration)) = context.resolver().lookup_type(context.env, &long) else {
        let is_short =
            name.starts_with('\'') || !name.bytes().skip(1).any(|it| it.is_ascii_alphabetic());
        return (written.is_variable() && is_short).then_some(written);
    };
    (declaration.parameters.len() == arguments.len()).then_some(())?;
    let parameters: Vec<ocaml::Type> = arguments.clone().map(|_| context.types.var()).collect();
    let mut converter = Converter::new(context);
    converter.converted.extend(parameters.iter().copied().zip(arguments.map(Some)));
    converter.convert(context.types.constr(path, &parameters)).ok()
}
