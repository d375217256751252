//! The language that the algorithms work on. It has the few forms that the texts give rules for.
//! Operators, constructors, fields and loops differ only in their types, so each carries a
//! [`Signature`], and one rule serves them all.

use std::mem;
use std::rc::Rc;

use crate::calculi::types::{Scheme, Type};
use crate::control::{descend, dismantle};
use crate::text::{Span, Symbol};

pub struct Term {
    pub kind: Kind,
    pub span: Span,
    /// How to quote it. Most terms are one piece: the source at their span.
    pub words: Vec<Piece>,
    /// Whether the value restriction lets its type be generalised.
    pub is_value: bool,
}

#[derive(Clone)]
pub enum Piece {
    Source(Span),
    Text(String),
}

pub enum Kind {
    Constant(Type),
    /// A name that the phrase binds, or that nothing does.
    Name(Symbol),
    /// A name from the initial environment.
    Given(Symbol, Rc<Scheme>),
    Fun(Pattern, Rc<Term>),
    Apply(Rc<Term>, Rc<Term>),
    If([Rc<Term>; 3]),
    /// Its name is that of the function that it stands for, such as `( + )`.
    Operator(Operation),
    Let(Definition, Rc<Term>),
    Further(Further),
}

/// The forms that most texts have no rule for.
pub enum Further {
    /// Its name is that of its rule, such as `Tuple`.
    Construct(Operation),
    Match(Rc<Term>, Vec<Case>),
    Try(Rc<Term>, Vec<Case>),
    For {
        index: Pattern,
        bounds: [Rc<Term>; 2],
        body: Rc<Term>,
    },
    /// A `let` at the prompt. Its type is that of the name it binds, or a tuple if it binds several.
    Definition(Definition),
}

pub struct Operation {
    pub name: Symbol,
    pub signature: Signature,
    pub operands: Vec<Rc<Term>>,
}

/// `forall variables. parameters -> result`
#[derive(Clone)]
pub struct Signature {
    pub variables: Vec<Type>,
    pub parameters: Vec<Type>,
    pub result: Type,
}

pub struct Definition {
    pub is_recursive: bool,
    pub bindings: Vec<Binding>,
}

pub struct Binding {
    pub pattern: Pattern,
    pub value: Rc<Term>,
    /// Whether running the value may make a cell, or a variable that is assigned to.
    pub allocates: bool,
    /// Whether the value mentions, from outside, a name that the pattern hides.
    pub hides_a_used_name: bool,
}

pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Rc<Term>>,
    pub body: Rc<Term>,
}

pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

pub enum PatternKind {
    Any,
    Name {
        name: Symbol,
        is_assigned: bool,
    },
    /// A constant, a constructor, a tuple or an annotation, with a pattern for each parameter.
    Construct(Signature, Vec<Pattern>),
    /// `p | q`, or `p as x`. Each part matches the whole.
    Several(Vec<Pattern>),
}

impl Term {
    /// A term that is quoted as it was written. Its span leaves out any brackets around it.
    pub fn new(kind: Kind, span: Span) -> Rc<Term> {
        let words = match &kind {
            Kind::Further(Further::Construct(it)) if it.name == "Tuple" || it.name == "Annot" => {
                vec!["(".into(), Piece::Source(span), ")".into()]
            }
            _ => vec![Piece::Source(span)],
        };
        Term::worded(kind, span, words)
    }

    pub fn worded(kind: Kind, span: Span, words: Vec<Piece>) -> Rc<Term> {
        Rc::new(Term { is_value: is_value(&kind), kind, span, words })
    }

    /// An application that was not written with its function first, and is quoted as if it were.
    pub fn prefixed(function: Rc<Term>, argument: Rc<Term>, span: Span) -> Rc<Term> {
        let words = [function.words.clone(), vec![" ".into()], argument.as_argument()].concat();
        Term::worded(Kind::Apply(function, argument), span, words)
    }

    /// `fun parameter -> body`, where the source has no `fun` of its own for this parameter.
    pub fn implied_function(parameter: Pattern, body: Rc<Term>, span: Span) -> Rc<Term> {
        let start = ["fun ".into(), Piece::Source(parameter.span), " -> ".into()];
        // Many parameters would make this quadratic, and a quotation has no room for them.
        let words = start.into_iter().chain(body.words.iter().take(60).cloned()).collect();
        Term::worded(Kind::Fun(parameter, body), span, words)
    }

    /// The name of the rule that concludes with it.
    pub fn rule(&self) -> &'static str {
        match &self.kind {
            Kind::Constant(_) => "Const",
            Kind::Name(_) | Kind::Given(..) => "Var",
            Kind::Fun(..) => "Fun",
            Kind::Apply(..) => "App",
            Kind::If(_) => "If",
            Kind::Operator(_) => "Op",
            Kind::Let(definition, _) | Kind::Further(Further::Definition(definition)) => {
                if definition.is_recursive {
                    "Let-Rec"
                } else {
                    "Let"
                }
            }
            Kind::Further(Further::Construct(operation)) => operation.name.as_str(),
            Kind::Further(Further::Match(..)) => "Match",
            Kind::Further(Further::Try(..)) => "Try",
            Kind::Further(Further::For { .. }) => "For",
        }
    }

    /// Its words as an argument: in brackets, unless they are one word or have their own.
    fn as_argument(&self) -> Vec<Piece> {
        let is_closed = match &self.kind {
            Kind::Constant(_) | Kind::Name(_) | Kind::Given(..) => true,
            Kind::Further(Further::Construct(it)) => {
                it.operands.is_empty() || ["List", "Tuple", "Annot"].contains(&it.name.as_str())
            }
            _ => false,
        };
        match is_closed {
            true => self.words.clone(),
            false => [&[Piece::from("(")], &self.words[..], &[Piece::from(")")]].concat(),
        }
    }
}

/// As OCaml decides it: a term is a value if running it can't make a cell that its result keeps.
fn is_value(kind: &Kind) -> bool {
    let is_pure = |case: &Case| {
        case.body.is_value && case.guard.iter().all(|it| it.is_value) && !case.pattern.is_assigned()
    };
    match kind {
        Kind::Constant(_) | Kind::Name(_) | Kind::Given(..) | Kind::Fun(..) => true,
        Kind::If([_, then, otherwise]) => then.is_value && otherwise.is_value,
        Kind::Let(definition, body) => definition.binds_values() && body.is_value,
        Kind::Further(Further::Definition(definition)) => definition.binds_values(),
        Kind::Further(Further::Match(subject, cases)) => {
            subject.is_value && cases.iter().all(is_pure)
        }
        Kind::Further(Further::Construct(Operation { name, operands, .. })) => {
            match name.as_str() {
                "Seq" => operands.last().is_some_and(|last| last.is_value),
                "Array" => operands.is_empty(),
                "Mutable-Record" | "Set-Field" | "Assign" | "While" => false,
                _ => operands.iter().all(|operand| operand.is_value),
            }
        }
        Kind::Apply(..) | Kind::Operator(_) | Kind::Further(_) => false,
    }
}

impl Drop for Term {
    fn drop(&mut self) {
        dismantle(mem::replace(&mut self.kind, Kind::Name(Symbol::new(""))));
    }
}

impl From<&str> for Piece {
    fn from(text: &str) -> Piece {
        Piece::Text(text.into())
    }
}

impl Operation {
    /// `a + b` as `( + ) a b`.
    pub fn as_application(&self, span: Span) -> Rc<Term> {
        let given = Kind::Given(self.name, Rc::new(self.signature.as_function()));
        let function = Term::worded(given, span, vec![self.name.as_str().into()]);
        self.operands.iter().fold(function, |function, argument| {
            Term::prefixed(function, Rc::clone(argument), span)
        })
    }
}

impl Signature {
    /// Quantifies over every variable.
    pub fn closed(parameters: Vec<Type>, result: Type) -> Signature {
        let variables = Type::variables(parameters.iter().copied().chain([result]));
        Signature { variables, parameters, result }
    }

    /// That of `(e : written)`, whose variables are the phrase's own.
    pub fn annotation(written: Type) -> Signature {
        Signature { variables: Vec::new(), parameters: vec![written], result: written }
    }

    pub fn tuple(length: usize) -> Signature {
        let parts: Vec<Type> = (0..length).map(Signature::variable).collect();
        Signature::closed(parts.clone(), Type::tuple(parts))
    }

    /// `'a` for 0.
    pub fn variable(number: usize) -> Type {
        super::Algorithm::Hm.variable(number)
    }

    fn as_function(&self) -> Scheme {
        let arrow = |result, &parameter| Type::arrow(parameter, result);
        let body = self.parameters.iter().rfold(self.result, arrow);
        Scheme { variables: self.variables.clone(), ..Scheme::monomorphic(body) }
    }
}

impl Definition {
    fn binds_values(&self) -> bool {
        self.bindings.iter().all(|it| it.value.is_value && !it.pattern.is_assigned())
    }
}

impl Pattern {
    /// The name that it is, if it is no more than a name.
    pub fn name(&self) -> Option<Symbol> {
        if let PatternKind::Name { name, .. } = self.kind { Some(name) } else { None }
    }

    /// Whether a name that it binds is a variable that is assigned to.
    pub fn is_assigned(&self) -> bool {
        match &self.kind {
            PatternKind::Any => false,
            PatternKind::Name { is_assigned, .. } => *is_assigned,
            PatternKind::Construct(_, parts) | PatternKind::Several(parts) => {
                descend(|| parts.iter().any(Pattern::is_assigned))
            }
        }
    }
}

impl Drop for Pattern {
    fn drop(&mut self) {
        dismantle(mem::replace(&mut self.kind, PatternKind::Any));
    }
}
