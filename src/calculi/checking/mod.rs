//! `simple` and `subtyping`: the type of an annotated term, from the types of its parts.
//!
//! The two are one algorithm (Pierce, *Types and Programming Languages*, chapter 16). Wherever a
//! rule needs a premise to have some type, `simple` asks that the types be equal, and `subtyping`
//! that the one found be a subtype.
//!
//! `td` and `std` are the same two by JHU's rules, and [`system_f`] has a checker of its own.
//!
//! `Raise e` may have any type, and no rule can guess which. It gets `Bottom`, which both systems
//! accept wherever a type is needed, except inside a `Ref`.

mod join;
mod order;
mod subtype;
mod system_f;

use std::rc::Rc;

pub use order::Order;
pub use subtype::Relation;

use super::derivation::{Derivation, Globals, Judgement, Rule, Typed, rule_for};
use super::error::{Error, Fault};
use super::syntax::{Binary, Binding, Kind, Parameter, Tag, Term, Unary};
use super::system::{self, Construct, System};
use super::types::{Scheme, Shape, Type, field};
use crate::control::descend;
use crate::text::Span;

/// All that checking a definition found, as far as it went.
pub struct Checking {
    pub derivation: Derivation,
    pub demands: Vec<Demand>,
    pub result: Result<Typed, Error>,
}

/// A rule needed the term at `span` to have some type.
pub struct Demand {
    pub rule: Rule,
    pub span: Span,
    pub found: Type,
    pub needed: Type,
    pub is_met: bool,
}

pub fn check(system: System, binding: &Binding, globals: &Globals, order: &Order) -> Checking {
    if system == System::SystemF {
        return system_f::check(binding, globals);
    }
    let relation = Relation::new(system, order);
    let mut checker =
        Checker { globals, relation, derivation: Derivation::default(), demands: Vec::new() };
    let result = checker.binding(binding);
    Checking { derivation: checker.derivation, demands: checker.demands, result }
}

struct Checker<'a> {
    globals: &'a Globals,
    relation: Relation<'a>,
    derivation: Derivation,
    demands: Vec<Demand>,
}

/// The type of a term, and the premises that give it.
type Concluded = Result<(Type, Vec<Typed>), Error>;

impl Checker<'_> {
    fn binding(&mut self, binding: &Binding) -> Result<Typed, Error> {
        let Binding { name, is_recursive, value } = binding;
        if !is_recursive {
            return self.term(value);
        }
        let untyped = || Error::new(value.span, Fault::UntypedRecursion(*name)).by("Let-Rec");
        let declared = declared_type(value).ok_or_else(untyped)?;
        self.derivation.assume(*name, Scheme::monomorphic(declared));
        let value = self.term_of_type(value, declared, "Let-Rec")?;
        self.derivation.discharge();
        Ok(value)
    }

    fn term(&mut self, term: &Rc<Term>) -> Result<Typed, Error> {
        self.ascribed_term(term, None)
    }

    fn term_of_type(&mut self, term: &Rc<Term>, needed: Type, rule: Rule) -> Result<Typed, Error> {
        let typed = self.term(term)?;
        self.require(typed, needed, rule)
    }

    /// A type ascribed to a function stands in for the annotations of its parameters.
    fn ascribed_term(&mut self, term: &Rc<Term>, ascribed: Option<Type>) -> Result<Typed, Error> {
        let rule = rule_for(&term.kind);
        let (ty, premises) = descend(|| self.form(term, ascribed, rule))?;
        Ok(self.derivation.conclude(rule, (term, ty), 0..0, &premises))
    }

    fn form(&mut self, term: &Term, ascribed: Option<Type>, rule: Rule) -> Concluded {
        Ok(match &term.kind {
            Kind::Int(_) => (Type::int(), Vec::new()),
            Kind::Bool(_) => (Type::bool(), Vec::new()),
            Kind::Unit => (Type::base("Unit"), Vec::new()),
            Kind::Variable(name) => {
                (self.derivation.look_up(*name, term.span, self.globals)?.body, Vec::new())
            }
            Kind::Unary(Unary::Ref, contents) => {
                let contents = self.held(term, None, contents, rule)?;
                (Type::new(Shape::Ref(contents.ty)), vec![contents])
            }
            Kind::Unary(operator, operand) => self.unary(*operator, operand, rule)?,
            Kind::Binary(operator, left, right) => self.binary(*operator, left, right, rule)?,
            Kind::If { condition, then, otherwise } => {
                let condition = self.term_of_type(condition, Type::bool(), rule)?;
                let branches = [self.term(then)?, self.term(otherwise)?];
                let [then, otherwise] = self.agree(branches, rule)?;
                (then.ty, vec![condition, then, otherwise])
            }
            Kind::Function(parameter, body) => {
                let (argument, result) = match ascribed.map(Type::shape) {
                    Some(&Shape::Arrow(argument, result)) => (Some(argument), Some(result)),
                    _ => (None, None),
                };
                let argument = self.assume(parameter, argument, rule)?;
                let body = self.ascribed_term(body, result)?;
                self.derivation.discharge();
                (Type::arrow(argument, body.ty), vec![body])
            }
            Kind::Let(binding, body) => {
                let value = self.binding(binding)?;
                self.derivation.assume(binding.name, Scheme::monomorphic(value.ty));
                let body = self.term(body)?;
                self.derivation.discharge();
                (body.ty, vec![value, body])
            }
            Kind::Record(fields) => {
                let typed = fields.iter().map(|(_, field)| self.term(field));
                let typed: Vec<Typed> = typed.collect::<Result<_, _>>()?;
                let types = fields.iter().zip(&typed).map(|((label, _), field)| (*label, field.ty));
                (Type::new(Shape::Record(types.collect())), typed)
            }
            Kind::Exception(tag, payload) => {
                let payload = self.held(term, tag.annotation, payload, rule)?;
                tag.carried.set(Some(payload.ty.canonical()));
                (Type::base("Exn"), vec![payload])
            }
            Kind::Try { body, tag, parameter, handler } => {
                let branches = [self.term(body)?, self.handler(tag, parameter, handler)?];
                let [body, handler] = self.agree(branches, rule)?;
                (body.ty, vec![body, handler])
            }
            other => {
                let lacking = system::construct(other).unwrap_or(Construct::Tuples);
                return Err(Error::new(term.span, Fault::Lacks(lacking)));
            }
        })
    }

    /// Types what a `ref` or an exception holds, and keeps that type in `whole`.
    fn held(
        &mut self,
        whole: &Term,
        written: Option<Type>,
        contents: &Rc<Term>,
        rule: Rule,
    ) -> Result<Typed, Error> {
        let contents = match written.or(whole.holds.get()) {
            Some(needed) => self.term_of_type(contents, needed, rule)?,
            None => self.term(contents)?,
        };
        whole.holds.set(Some(contents.ty));
        Ok(contents)
    }

    fn unary(&mut self, operator: Unary, operand: &Rc<Term>, rule: Rule) -> Concluded {
        let bottom = Type::new(Shape::Bottom);
        let ascribed = if let Unary::Ascribe(written) = operator { Some(written) } else { None };
        let operand = self.ascribed_term(operand, ascribed)?;
        let found = operand.ty;
        let fail = |fault| Error::new(operand.span, fault).by(rule);
        let (needed, result) = match (operator, found.shape()) {
            (Unary::Raise, _) => (Type::base("Exn"), bottom),
            (Unary::Get, Shape::Ref(contents)) => return Ok((*contents, vec![operand])),
            (Unary::Get, Shape::Bottom) => (Type::new(Shape::Ref(bottom)), bottom),
            (Unary::Project(label), Shape::Bottom) => {
                (Type::new(Shape::Record(vec![(label, bottom)])), bottom)
            }
            (Unary::Project(label), shape) => {
                let fields = if let Shape::Record(fields) = shape { &fields[..] } else { &[] };
                let field =
                    field(fields, label).ok_or_else(|| fail(Fault::NoField(found, label)))?;
                return Ok((field, vec![operand]));
            }
            _ => operator.signature().ok_or_else(|| fail(Fault::NotARef(found)))?,
        };
        Ok((result, vec![self.require(operand, needed, rule)?]))
    }

    fn binary(
        &mut self,
        operator: Binary,
        left: &Rc<Term>,
        right: &Rc<Term>,
        rule: Rule,
    ) -> Concluded {
        let is_polymorphic = matches!(operator, Binary::Equal | Binary::NotEqual)
            && !matches!(self.relation.system(), System::Td | System::Std);
        if let Some((operands, result)) = operator.signature().filter(|_| !is_polymorphic) {
            let left = self.term_of_type(left, operands, rule)?;
            return Ok((result, vec![left, self.term_of_type(right, operands, rule)?]));
        }
        let (left, right) = (self.term(left)?, self.term(right)?);
        let fail = |span, fault| Err(Error::new(span, fault).by(rule));
        let (result, premises) = match (operator, left.ty.shape()) {
            (Binary::Apply, Shape::Arrow(argument, result)) => {
                (*result, [left, self.require(right, *argument, rule)?])
            }
            (Binary::Apply, Shape::Bottom) => {
                (left.ty, [self.require(left, Type::arrow(right.ty, left.ty), rule)?, right])
            }
            (Binary::Apply, _) => return fail(left.span, Fault::NotAFunction(left.ty)),
            (Binary::Set, Shape::Ref(contents)) => {
                (*contents, [left, self.require(right, *contents, rule)?])
            }
            (Binary::Set, Shape::Bottom) => {
                (right.ty, [self.require(left, Type::new(Shape::Ref(right.ty)), rule)?, right])
            }
            (Binary::Set, _) => return fail(left.span, Fault::NotARef(left.ty)),
            (Binary::Sequence, _) => (right.ty, [left, right]),
            _ if *self.relation.join(left.ty, right.ty).shape() == Shape::Top => {
                return fail(left.span.to(right.span), Fault::Incomparable(left.ty, right.ty));
            }
            _ => (Type::bool(), self.agree([left, right], rule)?),
        };
        Ok((result, premises.into()))
    }

    fn handler(
        &mut self,
        tag: &Tag,
        parameter: &Parameter,
        body: &Rc<Term>,
    ) -> Result<Typed, Error> {
        let needed = self.assume(parameter, tag.annotation, "Try")?;
        let carried = tag.annotation.unwrap_or(needed);
        if let Err(fault) = self.relation.accept(carried, needed, &mut self.derivation) {
            return Err(Error::new(parameter.span, fault).by("Try"));
        }
        tag.carried.set(Some(carried.canonical()));
        let body = self.term(body)?;
        self.derivation.discharge();
        Ok(body)
    }

    fn assume(
        &mut self,
        parameter: &Parameter,
        default: Option<Type>,
        rule: Rule,
    ) -> Result<Type, Error> {
        let untyped =
            || Error::new(parameter.span, Fault::UntypedParameter(parameter.name)).by(rule);
        let assumed = parameter.annotation.or(default).ok_or_else(untyped)?;
        self.derivation.assume(parameter.name, Scheme::monomorphic(assumed));
        Ok(assumed)
    }

    /// Gives two terms one type.
    fn agree(&mut self, [first, second]: [Typed; 2], rule: Rule) -> Result<[Typed; 2], Error> {
        let common = self.relation.join(first.ty, second.ty);
        let lacks_top =
            *common.shape() == Shape::Top && !self.relation.system().has(Construct::Top);
        let common = if lacks_top { first.ty } else { common };
        Ok([self.require(first, common, rule)?, self.require(second, common, rule)?])
    }

    /// Carries the derivation of `typed` on to the type that `rule` needs.
    fn require(&mut self, typed: Typed, needed: Type, rule: Rule) -> Result<Typed, Error> {
        let Typed { step, ty: found, span } = typed;
        let subtyping = self.relation.accept(found, needed, &mut self.derivation);
        self.demands.push(Demand { rule, span, found, needed, is_met: subtyping.is_ok() });
        let subtyping = subtyping.map_err(|fault| Error::new(span, fault).by(rule))?;
        let premise = &mut self.derivation.steps[step];
        let (Some(subtyping), Judgement::Typing(typing)) = (subtyping, &mut premise.judgement)
        else {
            return Ok(typed);
        };
        if premise.rule == "Raise" {
            typing.ty = needed;
            return Ok(Typed { ty: needed, ..typed });
        }
        let mut widened = typing.clone();
        widened.ty = needed;
        let (rule, premises) = match self.relation.system() {
            System::Subtyping => ("T-Sub", vec![step, subtyping]),
            System::Std => ("Sub", vec![step, subtyping]),
            _ => ("Bottom", vec![step]),
        };
        let step = self.derivation.add(rule, Judgement::Typing(widened), premises);
        Ok(Typed { step, ty: needed, span })
    }
}

/// The type that the annotations of a recursive function spell out.
fn declared_type(term: &Term) -> Option<Type> {
    descend(|| match &term.kind {
        Kind::Unary(Unary::Ascribe(written), _) => Some(*written),
        Kind::Function(parameter, body) => {
            Some(Type::arrow(parameter.annotation?, declared_type(body)?))
        }
        Kind::TypeFunction(variable, body) => Some(Type::new(Shape::Forall {
            variable: Type::letter(variable),
            body: declared_type(body)?,
        })),
        // In `let x = e1 in e2 : t`, the parser attaches the ascription to `e2`. Likewise for `;`
        // and `try`.
        Kind::Let(_, last)
        | Kind::Binary(Binary::Sequence, _, last)
        | Kind::Try { handler: last, .. } => declared_type(last),
        _ => None,
    })
}
