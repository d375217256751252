//! Derivations, and the contexts of their judgements. The systems outside `textbook` build one
//! as they go.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::error::{Error, Fault};
use super::syntax::{Binary, Kind, Term, Unary};
use super::types::{Scheme, Type};
use crate::text::{Span, Symbol, closest_names};

/// The types of the names that earlier phrases defined.
pub type Globals = FxHashMap<Symbol, Rc<Scheme>>;

/// Premises come before their conclusions, and may be shared.
#[derive(Default)]
pub struct Derivation {
    pub steps: Vec<Step>,
    pub assumptions: Vec<Assumption>,
    /// The globals that were looked up, in order and with repeats.
    pub globals_used: Vec<(Symbol, Rc<Scheme>)>,
    /// The innermost assumption in force.
    context: Option<usize>,
    visible: FxHashMap<Symbol, Vec<Rc<Scheme>>>,
}

pub struct Step {
    pub rule: Rule,
    pub judgement: Judgement,
    pub premises: Vec<usize>,
    /// Its number of steps as a tree.
    pub size: usize,
}

pub enum Judgement {
    Typing(Typing),
    Subtype(Type, Type),
}

/// `context |- term : ty \ constraints`
#[derive(Clone)]
pub struct Typing {
    pub context: Option<usize>,
    pub term: Rc<Term>,
    pub ty: Type,
    /// The places, in the list of all that inference raised, of the constraints of this term.
    pub constraints: Range<usize>,
}

/// The last entry of a context.
pub struct Assumption {
    pub name: Symbol,
    /// None if the name is that of a type variable.
    pub scheme: Option<Rc<Scheme>>,
    pub outer: Option<usize>,
}

/// A term that has been given a type.
#[derive(Clone, Copy)]
pub struct Typed {
    pub step: usize,
    pub ty: Type,
    pub span: Span,
}

/// A rule, by the name that it has in `docs/calculi.md`.
pub type Rule = &'static str;

/// The rule that concludes with a term of this form.
pub fn rule_for(kind: &Kind) -> Rule {
    match kind {
        Kind::Int(_) => "Int",
        Kind::Bool(_) => "Bool",
        Kind::Unit => "Unit",
        Kind::Variable(_) => "Hypothesis",
        Kind::Unary(Unary::Not, _) => "Not",
        Kind::Unary(Unary::IsZero, _) => "Eq0",
        Kind::Unary(Unary::Negate, _) => "Negate",
        Kind::Unary(Unary::Ref, _) => "Ref",
        Kind::Unary(Unary::Get, _) => "Get",
        Kind::Unary(Unary::Raise, _) => "Raise",
        Kind::Unary(Unary::Project(_), _) => "Projection",
        Kind::Unary(Unary::Ascribe(_), _) => "Ascription",
        Kind::Unary(Unary::Instantiate(_), _) => "Type-Application",
        Kind::Unary(operator, _) => operator.word(),
        Kind::Binary(Binary::Cons, ..) => "Cons",
        Kind::Binary(Binary::Apply, ..) => "Application",
        Kind::Binary(Binary::Set | Binary::Store, ..) | Kind::Assign(..) => "Set",
        Kind::Binary(Binary::Sequence, ..) => "Sequence",
        Kind::Binary(Binary::And, ..) => "And",
        Kind::Binary(Binary::Or, ..) => "Or",
        Kind::Binary(operator, ..) => operator.sign(),
        Kind::If { .. } => "If",
        Kind::Function(..) => "Function",
        Kind::Let(binding, _) if binding.is_recursive => "Let-Rec",
        Kind::Recursion(..) => "Let-Rec",
        Kind::Let(..) | Kind::Unpack { .. } => "Let",
        Kind::Tuple(_) => "Tuple",
        Kind::List(_) => "List",
        Kind::Match(..) => "Match",
        Kind::While(..) => "While",
        Kind::TypeFunction(..) => "Type-Function",
        Kind::Record(_) => "Record",
        Kind::Exception(..) => "Exception",
        Kind::Try { .. } => "Try",
    }
}

impl Derivation {
    pub fn add(&mut self, rule: Rule, judgement: Judgement, premises: Vec<usize>) -> usize {
        let size = premises.iter().fold(1, |sum, &step| self.steps[step].size.saturating_add(sum));
        self.steps.push(Step { rule, judgement, premises, size });
        self.steps.len() - 1
    }

    /// Concludes that `term` has type `ty` in the context in force.
    pub fn conclude(
        &mut self,
        rule: Rule,
        (term, ty): (&Rc<Term>, Type),
        constraints: Range<usize>,
        premises: &[Typed],
    ) -> Typed {
        let typing = Typing { context: self.context, term: Rc::clone(term), ty, constraints };
        let premises = premises.iter().map(|premise| premise.step).collect();
        Typed { step: self.add(rule, Judgement::Typing(typing), premises), ty, span: term.span }
    }

    /// Extends the context, until the matching [`discharge`](Self::discharge).
    pub fn assume(&mut self, name: Symbol, scheme: Scheme) {
        let scheme = Rc::new(scheme);
        self.visible.entry(name).or_default().push(Rc::clone(&scheme));
        self.extend_context(name, Some(scheme));
    }

    /// Like [`assume`](Self::assume), for a type variable.
    pub fn assume_variable(&mut self, variable: Type) {
        self.extend_context(Symbol::new(&variable.to_string()), None);
    }

    fn extend_context(&mut self, name: Symbol, scheme: Option<Rc<Scheme>>) {
        self.assumptions.push(Assumption { name, scheme, outer: self.context });
        self.context = Some(self.assumptions.len() - 1);
    }

    pub fn discharge(&mut self) {
        if let Some(innermost) = self.context {
            let Assumption { name, scheme, outer } = &self.assumptions[innermost];
            if scheme.is_some() {
                self.visible.entry(*name).or_default().pop();
            }
            self.context = *outer;
        }
    }

    /// The assumptions of `context`, from the innermost.
    pub fn assumptions_of(&self, context: Option<usize>) -> impl Iterator<Item = &Assumption> {
        let entry = |index: Option<usize>| index.map(|index| &self.assumptions[index]);
        std::iter::successors(entry(context), move |inner| entry(inner.outer))
    }

    pub fn look_up(
        &mut self,
        name: Symbol,
        span: Span,
        globals: &Globals,
    ) -> Result<Rc<Scheme>, Error> {
        if let Some(scheme) = self.visible.get(&name).and_then(|schemes| schemes.last()) {
            return Ok(Rc::clone(scheme));
        }
        let Some(scheme) = globals.get(&name) else {
            let locals = self.assumptions_of(self.context).filter(|it| it.scheme.is_some());
            let locals = locals.map(|assumption| assumption.name);
            let similar = closest_names(&name, locals.chain(globals.keys().copied()));
            return Err(Error::new(span, Fault::Unbound { name, similar }).by("Hypothesis"));
        };
        self.globals_used.push((name, Rc::clone(scheme)));
        Ok(Rc::clone(scheme))
    }
}
