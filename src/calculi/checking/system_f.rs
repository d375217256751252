//! `system_f`: checking terms whose types may have `forall` anywhere (Girard; Reynolds).
//!
//! Inference for such types is undecidable, so the term says where each `forall` is introduced and
//! where it is used:
//!
//! ```text
//!      G, a |- e : t                     G |- e : forall a. t
//! ---------------------------------      ---------------------
//! G |- fun [a] -> e : forall a. t        G |- e [s] : [s/a]t
//! ```
//!
//! The other rules are those of `simple`. Two types are equal if they differ only in the names of
//! their bound variables.

use std::rc::Rc;

use super::{Checking, Concluded, Demand, declared_type};
use crate::calculi::derivation::{Derivation, Globals, Rule, Typed, rule_for};
use crate::calculi::error::{Error, Fault};
use crate::calculi::syntax::{Binary, Binding, Kind, Pattern, PatternKind, Term, Unary};
use crate::calculi::system::{self, Construct, System};
use crate::calculi::types::{Scheme, Shape, Type};
use crate::control::descend;
use crate::text::{Span, Symbol};

const SYSTEM: System = System::SystemF;

pub fn check(binding: &Binding, globals: &Globals) -> Checking {
    let (derivation, demands, variables) = Default::default();
    let mut checker = Checker { globals, derivation, demands, variables };
    let result = checker.definitions(std::slice::from_ref(binding)).map(|values| values[0]);
    Checking { derivation: checker.derivation, demands: checker.demands, result }
}

struct Checker<'a> {
    globals: &'a Globals,
    derivation: Derivation,
    demands: Vec<Demand>,
    /// The type variables in scope: each as it is written, and as it is called in types. The two
    /// differ when it hides another, which the types in the context may still mention.
    variables: Vec<(Type, Type)>,
}

impl Checker<'_> {
    fn term(&mut self, term: &Rc<Term>) -> Result<Typed, Error> {
        let rule = rule_for(&term.kind);
        let (ty, premises) = descend(|| self.form(term, rule))?;
        Ok(self.derivation.conclude(rule, (term, ty), 0..0, &premises))
    }

    fn form(&mut self, term: &Term, rule: Rule) -> Concluded {
        let fail = |span, fault| Err(Error::new(span, fault).by(rule));
        Ok(match &term.kind {
            Kind::TypeFunction(name, body) => {
                let written = Type::letter(name);
                let variable =
                    written.primed(|it| self.variables.iter().any(|outer| outer.1 == it));
                self.variables.push((written, variable));
                self.derivation.assume_variable(variable);
                let body = self.term(body)?;
                self.derivation.discharge();
                self.variables.pop();
                (Type::new(Shape::Forall { variable, body: body.ty }), vec![body])
            }
            Kind::Unary(Unary::Instantiate(written), function) => {
                let function = self.term(function)?;
                let argument = self.annotation(*written, term.span)?;
                let Shape::Forall { variable, body } = function.ty.shape() else {
                    return fail(function.span, Fault::NotPolymorphic(function.ty));
                };
                (body.substitute(&[(*variable, argument)]), vec![function])
            }
            Kind::Function(parameter, body) => {
                let Some(written) = parameter.annotation else {
                    return fail(parameter.span, Fault::UntypedParameter(parameter.name));
                };
                let argument = self.annotation(written, parameter.span)?;
                let body = self.under(vec![(parameter.name, argument)], body)?;
                (Type::arrow(argument, body.ty), vec![body])
            }
            Kind::Binary(Binary::Apply, function, argument) => {
                let function = self.term(function)?;
                let &Shape::Arrow(needed, result) = function.ty.shape() else {
                    return fail(function.span, Fault::NotAFunction(function.ty));
                };
                (result, vec![function, self.term_of_type(argument, needed, rule)?])
            }
            Kind::Variable(name) => {
                (self.derivation.look_up(*name, term.span, self.globals)?.body, Vec::new())
            }
            Kind::Let(binding, body) => self.local(std::slice::from_ref(binding), body)?,
            Kind::Recursion(bindings, body) => self.local(bindings, body)?,
            Kind::If { condition, then, otherwise } => {
                let condition = self.term_of_type(condition, SYSTEM.base("bool"), rule)?;
                let then = self.term(then)?;
                (then.ty, vec![condition, then, self.term_of_type(otherwise, then.ty, rule)?])
            }
            _ => self.data(term, rule)?,
        })
    }

    /// Constants, operators, tuples and lists.
    fn data(&mut self, term: &Term, rule: Rule) -> Concluded {
        let spelt = |ty: Type| SYSTEM.base(&ty.to_string().to_lowercase());
        let (operands, result) = match &term.kind {
            Kind::Int(_) => return Ok((SYSTEM.base("int"), Vec::new())),
            Kind::Bool(_) => return Ok((SYSTEM.base("bool"), Vec::new())),
            Kind::Unit => return Ok((SYSTEM.base("unit"), Vec::new())),
            Kind::List(elements) if let ([], Some(element)) = (&elements[..], term.holds.get()) => {
                return Ok((SYSTEM.apply("list", element), Vec::new()));
            }
            Kind::List(elements) if elements.is_empty() => {
                let variable = Type::letter("a");
                let body = SYSTEM.apply("list", variable);
                return Ok((Type::new(Shape::Forall { variable, body }), Vec::new()));
            }
            Kind::Tuple(parts) => {
                let parts =
                    parts.iter().map(|part| self.term(part)).collect::<Result<Vec<_>, _>>()?;
                return Ok((Type::tuple(parts.iter().map(|part| part.ty).collect()), parts));
            }
            Kind::List(_) => {
                let elements = self.alike(&term.children(), rule)?;
                term.holds.set(Some(elements[0].ty));
                return Ok((SYSTEM.apply("list", elements[0].ty), elements));
            }
            Kind::Binary(Binary::Equal | Binary::NotEqual, ..) => {
                return Ok((SYSTEM.base("bool"), self.alike(&term.children(), rule)?));
            }
            Kind::Binary(Binary::Cons, head, tail) => {
                let head = self.term(head)?;
                let list = SYSTEM.apply("list", head.ty);
                return Ok((list, vec![head, self.term_of_type(tail, list, rule)?]));
            }
            Kind::Binary(Binary::Sequence, first, last) => {
                let (first, last) = (self.term(first)?, self.term(last)?);
                return Ok((last.ty, vec![first, last]));
            }
            Kind::Unpack { pattern, value, body } => {
                return self.cases(value, [(pattern, body)], rule);
            }
            Kind::Match(subject, cases) => {
                return self.cases(
                    subject,
                    cases.iter().map(|(pattern, body)| (pattern, body)),
                    rule,
                );
            }
            Kind::Unary(Unary::Ascribe(written), _) => {
                let written = self.annotation(*written, term.span)?;
                (written, written)
            }
            Kind::Unary(operator, _) if let Some((operand, result)) = operator.signature() => {
                (spelt(operand), spelt(result))
            }
            Kind::Binary(operator, ..) if let Some((operands, result)) = operator.signature() => {
                (spelt(operands), spelt(result))
            }
            other => {
                let lacking = system::construct(other).unwrap_or(Construct::Refs);
                return Err(Error::new(term.span, Fault::Lacks(lacking)));
            }
        };
        let premises = term.children().into_iter().map(|it| self.term_of_type(it, operands, rule));
        Ok((result, premises.collect::<Result<_, _>>()?))
    }

    fn local(&mut self, bindings: &[Binding], body: &Rc<Term>) -> Concluded {
        let mut premises = self.definitions(bindings)?;
        let names = bindings.iter().zip(&premises).map(|(binding, value)| (binding.name, value.ty));
        let body = self.under(names.collect(), body)?;
        premises.push(body);
        Ok((body.ty, premises))
    }

    fn definitions(&mut self, bindings: &[Binding]) -> Result<Vec<Typed>, Error> {
        let mut declared = Vec::new();
        for Binding { name, value, .. } in bindings.iter().filter(|it| it.is_recursive) {
            let untyped = || Error::new(value.span, Fault::UntypedRecursion(*name)).by("Let-Rec");
            let written = declared_type(value).ok_or_else(untyped)?;
            declared.push((*name, self.annotation(written, value.span)?));
        }
        let value = |(index, binding): (usize, &Binding)| {
            let value = self.under(declared.clone(), &binding.value)?;
            declared.get(index).map_or(Ok(value), |&(_, ty)| self.require(value, ty, "Let-Rec"))
        };
        bindings.iter().enumerate().map(value).collect()
    }

    fn cases<'t>(
        &mut self,
        subject: &Rc<Term>,
        cases: impl IntoIterator<Item = (&'t Pattern, &'t Rc<Term>)>,
        rule: Rule,
    ) -> Concluded {
        let mut premises = vec![self.term(subject)?];
        for (pattern, body) in cases {
            let mut names = Vec::new();
            bind(pattern, premises[0].ty, &mut names).map_err(|error| error.by(rule))?;
            let body = self.under(names, body)?;
            premises.push(match premises.get(1) {
                Some(first) => self.require(body, first.ty, rule)?,
                None => body,
            });
        }
        Ok((premises[premises.len() - 1].ty, premises))
    }

    /// Terms that must all have the type of the first.
    fn alike(&mut self, terms: &[&Rc<Term>], rule: Rule) -> Result<Vec<Typed>, Error> {
        let first = self.term(terms[0])?;
        let others = terms[1..].iter().map(|other| self.term_of_type(other, first.ty, rule));
        std::iter::once(Ok(first)).chain(others).collect()
    }

    fn under(&mut self, names: Vec<(Symbol, Type)>, term: &Rc<Term>) -> Result<Typed, Error> {
        names.iter().for_each(|&(name, ty)| self.derivation.assume(name, Scheme::monomorphic(ty)));
        let typed = self.term(term)?;
        names.iter().for_each(|_| self.derivation.discharge());
        Ok(typed)
    }

    fn term_of_type(&mut self, term: &Rc<Term>, needed: Type, rule: Rule) -> Result<Typed, Error> {
        let typed = self.term(term)?;
        self.require(typed, needed, rule)
    }

    fn require(&mut self, typed: Typed, needed: Type, rule: Rule) -> Result<Typed, Error> {
        let Typed { ty: found, span, .. } = typed;
        let is_met = found.is_alike(needed);
        self.demands.push(Demand { rule, span, found, needed, is_met });
        let unequal = Fault::Unequal { found, needed, is_subtype: false };
        if is_met { Ok(typed) } else { Err(Error::new(span, unequal).by(rule)) }
    }

    /// A written type, whose free variables must be in scope.
    fn annotation(&self, written: Type, span: Span) -> Result<Type, Error> {
        let free = written.free_letters();
        let is_unbound = |letter: &Type| {
            free.contains(letter) && self.variables.iter().all(|(bound, _)| bound != letter)
        };
        match Type::variables([written]).into_iter().find(is_unbound) {
            Some(letter) => Err(Error::new(span, Fault::UnboundTypeVariable(letter))),
            None => Ok(written.substitute(&self.variables)),
        }
    }
}

/// Adds the names of `pattern` to `names`, with their types when it matches a value of type `ty`.
fn bind(pattern: &Pattern, ty: Type, names: &mut Vec<(Symbol, Type)>) -> Result<(), Error> {
    let parts = match (&pattern.kind, ty.shape()) {
        (PatternKind::Name(name), _) if *name == "_" => Vec::new(),
        (PatternKind::Name(name), _) => {
            names.push((*name, ty));
            Vec::new()
        }
        (PatternKind::Int(_), _) if ty == SYSTEM.base("int") => Vec::new(),
        (PatternKind::Bool(_), _) if ty == SYSTEM.base("bool") => Vec::new(),
        (PatternKind::Tuple(wanted), Shape::Tuple(parts)) if wanted.len() == parts.len() => {
            parts.clone()
        }
        (PatternKind::List(wanted), Shape::Named(name, element)) if *name == "list" => {
            vec![element[0]; wanted.len()]
        }
        (PatternKind::Cons(_), Shape::Named(name, element)) if *name == "list" => {
            vec![element[0], ty]
        }
        _ => return Err(Error::new(pattern.span, Fault::WrongPattern(ty))),
    };
    descend(|| pattern.parts().iter().zip(parts).try_for_each(|(part, ty)| bind(part, ty, names)))
}
