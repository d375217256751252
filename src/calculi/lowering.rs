//! From a term of the calculi to the small language of the [`textbook`](super::textbook).

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derivation::Globals;
use super::error::{Error, Fault};
use super::syntax::{self, Binary, Kind as Form, PatternKind as PatternForm, Unary};
use super::system::{self, Construct, System};
use super::textbook::term::{
    Binding, Case, Definition, Further, Kind, Operation, Pattern, PatternKind, Piece, Signature,
    Term,
};
use super::textbook::{Generalization, Subject};
use super::types::Type;
use crate::control::descend;
use crate::text::{Span, Symbol, closest_names};

/// What earlier phrases have defined.
pub struct Surroundings<'a> {
    pub types: &'a Globals,
    /// The names whose definitions may make a cell when they are run or called.
    pub allocating: &'a FxHashSet<Symbol>,
    pub generalization: Generalization,
}

/// What is known of a definition before it is typed.
pub struct Facts {
    /// The error for the first name that nothing binds.
    pub unbound: Option<Error>,
    /// Whether the defined name may be generalised at the prompt.
    pub is_generalised: bool,
    pub allocates: bool,
}

type Lower<T> = Result<T, Error>;

/// `whole` is the span of the definition, with its `let`.
pub fn lower(
    system: System,
    binding: &syntax::Binding,
    whole: Span,
    surroundings: &Surroundings<'_>,
) -> Lower<(Subject, Facts)> {
    let mut lowerer = Lowerer {
        system,
        surroundings,
        assigned: binding.value.assigned_names(),
        locals: FxHashMap::default(),
        uses: FxHashMap::default(),
        allocations: 0,
        free: Vec::new(),
        outer_variables: Vec::new(),
    };
    let definition = lowerer.definition(std::slice::from_ref(binding))?;
    let only = &definition.bindings[0];
    let is_generalised = surroundings.generalization.objection(only).is_none();
    let (allocates, value) = (only.allocates, Rc::clone(&only.value));
    let term = match binding.is_recursive {
        true => Term::new(Kind::Further(Further::Definition(definition)), whole),
        false => value,
    };
    let unbound = lowerer.free.first().map(|(_, error)| error.clone());
    let subject = Subject {
        term,
        free_names: lowerer.free.iter().map(|&(name, _)| name).collect(),
        outer_variables: Type::variables(lowerer.outer_variables),
        generalization: surroundings.generalization,
        covariance: None,
    };
    Ok((subject, Facts { unbound, is_generalised, allocates }))
}

struct Lowerer<'a> {
    system: System,
    surroundings: &'a Surroundings<'a>,
    assigned: FxHashSet<Symbol>,
    /// For each binder of each name in scope, whether its definition allocates.
    locals: FxHashMap<Symbol, Vec<bool>>,
    /// How often each name has been used under so many binders of it.
    uses: FxHashMap<(Symbol, usize), usize>,
    /// Counts each `ref`, assignment to a variable, and use of a name that allocates.
    allocations: usize,
    free: Vec<(Symbol, Error)>,
    outer_variables: Vec<Type>,
}

impl Lowerer<'_> {
    fn term(&mut self, term: &syntax::Term) -> Lower<Rc<Term>> {
        let kind = descend(|| self.form(term))?;
        Ok(match (kind, &term.kind) {
            (kind, _) if !term.is_implied => Term::new(kind, term.span),
            (Kind::Fun(parameter, body), _) => Term::implied_function(parameter, body, term.span),
            (kind, Form::Unary(Unary::Ascribe(written), _)) => {
                let words = vec![
                    "(".into(),
                    Piece::Source(term.span),
                    Piece::Text(format!(" : {written})")),
                ];
                Term::worded(kind, term.span, words)
            }
            (kind, _) => Term::worded(kind, term.span, vec![Piece::Text(term.text(self.system))]),
        })
    }

    fn form(&mut self, term: &syntax::Term) -> Lower<Kind> {
        let system = self.system;
        if let Some((pattern, body)) = term.function_of_pattern() {
            let Case { pattern, body, .. } = self.case(pattern, body)?;
            return Ok(Kind::Fun(pattern, body));
        }
        Ok(match &term.kind {
            Form::Int(_) => Kind::Constant(system.base("int")),
            Form::Bool(_) => Kind::Constant(system.base("bool")),
            Form::Unit => Kind::Constant(system.base("unit")),
            Form::Variable(name) => self.name(*name, term.span),
            Form::Function(parameter, body) => {
                let mut pattern = self.binder(parameter.name, parameter.span);
                if let Some(written) = parameter.annotation {
                    let kind = PatternKind::Construct(self.annotation(written), vec![pattern]);
                    pattern = Pattern { kind, span: parameter.span };
                }
                Kind::Fun(pattern, self.under(&[(parameter.name, false)], body)?)
            }
            Form::Binary(Binary::Apply, function, argument) => {
                Kind::Apply(self.term(function)?, self.term(argument)?)
            }
            Form::If { condition, then, otherwise } => {
                Kind::If([self.term(condition)?, self.term(then)?, self.term(otherwise)?])
            }
            Form::Let(binding, body) => self.local(std::slice::from_ref(binding), body)?,
            Form::Recursion(bindings, body) => self.local(bindings, body)?,
            Form::Unpack { pattern, value, body } => {
                let names = pattern.names();
                let binding =
                    self.binding(self.pattern(pattern), &names, |this| this.term(value))?;
                let names: Vec<_> =
                    names.into_iter().map(|name| (name, binding.allocates)).collect();
                Kind::Let(
                    Definition { is_recursive: false, bindings: vec![binding] },
                    self.under(&names, body)?,
                )
            }
            Form::Match(subject, cases) => {
                let subject = self.term(subject)?;
                let cases = cases.iter().map(|(pattern, body)| self.case(pattern, body));
                Kind::Further(Further::Match(subject, cases.collect::<Lower<_>>()?))
            }
            Form::Assign(name, value) => {
                let target = self.target(*name, term.span)?;
                let a = Signature::variable(0);
                let signature = Signature::closed(vec![a, a], system.base("unit"));
                let operands = vec![target, self.term(value)?];
                Kind::Further(Further::Construct(Operation {
                    name: "Assign".into(),
                    signature,
                    operands,
                }))
            }
            _ => self.operation(term)?,
        })
    }

    /// The forms that are told apart only by their signatures.
    fn operation(&mut self, term: &syntax::Term) -> Lower<Kind> {
        let system = self.system;
        let [a, b] = [0, 1].map(Signature::variable);
        let [int, bool, unit] = ["int", "bool", "unit"].map(|name| system.base(name));
        let (list, cell) = (system.apply("list", a), system.apply("ref", a));
        let of = |parameters: &[Type], result| Signature::closed(parameters.to_vec(), result);
        // The name of a rule, or else None for an operator.
        let (rule, signature) = match &term.kind {
            Form::Tuple(parts) => (Some("Tuple"), Signature::tuple(parts.len())),
            Form::List(elements) if elements.is_empty() => (Some("Nil"), of(&[], list)),
            Form::List(elements) => (Some("List"), of(&vec![a; elements.len()], list)),
            Form::While(..) => (Some("While"), of(&[bool, a], unit)),
            Form::Binary(Binary::Cons, ..) => (Some("Cons"), of(&[a, list], list)),
            Form::Binary(Binary::Sequence, ..) => (Some("Seq"), of(&[a, b], b)),
            Form::Unary(Unary::Ascribe(written), _) => (Some("Annot"), self.annotation(*written)),
            Form::Unary(Unary::Not, _) => (None, of(&[bool], bool)),
            Form::Unary(Unary::IsZero, _) => (None, of(&[int], bool)),
            Form::Unary(Unary::Negate, _) => (None, of(&[int], int)),
            Form::Unary(Unary::Ref, _) => (None, of(&[a], cell)),
            Form::Unary(Unary::Get, _) => (None, of(&[cell], a)),
            Form::Unary(Unary::Head, _) => (None, of(&[list], a)),
            Form::Unary(Unary::Tail, _) => (None, of(&[list], list)),
            Form::Unary(Unary::IsEmpty, _) => (None, of(&[list], bool)),
            Form::Binary(Binary::Store, ..) => (None, of(&[cell, a], unit)),
            Form::Binary(Binary::Equal | Binary::NotEqual, ..) if system != System::Pretype => {
                (None, of(&[a, a], bool))
            }
            Form::Binary(Binary::And | Binary::Or, ..) => (None, of(&[bool, bool], bool)),
            Form::Binary(operator, ..) if let Some((_, result)) = operator.signature() => {
                (None, of(&[int, int], if result == Type::int() { int } else { bool }))
            }
            other => {
                let lacking = system::construct(other).unwrap_or(Construct::Records);
                return Err(Error::new(term.span, Fault::Lacks(lacking)));
            }
        };
        let name = Symbol::new(&match (rule, &term.kind) {
            (None, Form::Unary(Unary::Negate, _)) => "( ~- )".into(),
            (None, Form::Unary(Unary::Get, _)) => "( ! )".into(),
            (None, Form::Unary(operator, _)) => operator.word().into(),
            (None, Form::Binary(operator, ..)) => format!("( {} )", operator.sign()),
            _ => rule.unwrap_or_default().to_string(),
        });
        self.allocations += usize::from(matches!(term.kind, Form::Unary(Unary::Ref, _)));
        let operands = term.children().into_iter().map(|it| self.term(it)).collect::<Lower<_>>()?;
        let operation = Operation { name, signature, operands };
        Ok(if rule.is_some() {
            Kind::Further(Further::Construct(operation))
        } else {
            Kind::Operator(operation)
        })
    }

    fn name(&mut self, name: Symbol, span: Span) -> Kind {
        *self.uses.entry((name, self.depth(name))).or_default() += 1;
        let Surroundings { types, allocating, .. } = self.surroundings;
        if let Some(&allocates) = self.locals.get(&name).and_then(|binders| binders.last()) {
            self.allocations += usize::from(allocates);
        } else if let Some(scheme) = types.get(&name) {
            self.allocations += usize::from(allocating.contains(&name));
            self.outer_variables.extend(scheme.free_variables());
            return Kind::Given(name, Rc::clone(scheme));
        } else if self.free.iter().all(|(earlier, _)| *earlier != name) {
            let locals = self.locals.keys().filter(|&&local| self.depth(local) > 0);
            let similar = closest_names(&name, locals.chain(types.keys()).copied());
            self.free.push((name, Error::new(span, Fault::Unbound { name, similar }).by("Var")));
        }
        Kind::Name(name)
    }

    /// The `x` of `x := e`.
    fn target(&mut self, name: Symbol, assignment: Span) -> Lower<Rc<Term>> {
        let span = Span::new(assignment.start, assignment.start + name.len() as u32);
        let kind = self.name(name, span);
        self.allocations += 1;
        match &kind {
            Kind::Given(_, scheme)
                if !scheme.variables.is_empty() && self.surroundings.generalization.is_sound() =>
            {
                Err(Error::new(span, Fault::NotAssignable(name)))
            }
            _ => Ok(Term::worded(kind, span, vec![name.as_str().into()])),
        }
    }

    fn local(&mut self, bindings: &[syntax::Binding], body: &syntax::Term) -> Lower<Kind> {
        let definition = self.definition(bindings)?;
        let allocates = definition.bindings.iter().any(|binding| binding.allocates);
        let names: Vec<_> = bindings.iter().map(|binding| (binding.name, allocates)).collect();
        Ok(Kind::Let(definition, self.under(&names, body)?))
    }

    fn definition(&mut self, bindings: &[syntax::Binding]) -> Lower<Definition> {
        let recursive: Vec<_> =
            bindings.iter().filter(|it| it.is_recursive).map(|it| (it.name, false)).collect();
        let lower = |binding: &syntax::Binding| {
            if binding.is_recursive && self.assigned.contains(&binding.name) {
                return Err(Error::new(binding.value.span, Fault::NotAssignable(binding.name)));
            }
            let pattern = self.binder(binding.name, Span::NONE);
            self.binding(pattern, &[binding.name], |this| this.under(&recursive, &binding.value))
        };
        let bindings = bindings.iter().map(lower).collect::<Lower<_>>()?;
        Ok(Definition { is_recursive: !recursive.is_empty(), bindings })
    }

    fn binding(
        &mut self,
        pattern: Pattern,
        names: &[Symbol],
        value: impl FnOnce(&mut Self) -> Lower<Rc<Term>>,
    ) -> Lower<Binding> {
        let uses = |this: &Self| -> usize {
            names.iter().filter_map(|&name| this.uses.get(&(name, this.depth(name)))).sum()
        };
        let (allocations, uses_before) = (self.allocations, uses(self));
        let value = value(self)?;
        let (allocates, hides_a_used_name) =
            (self.allocations > allocations, uses(self) > uses_before);
        Ok(Binding { pattern, value, allocates, hides_a_used_name })
    }

    fn case(&mut self, pattern: &syntax::Pattern, body: &syntax::Term) -> Lower<Case> {
        let names: Vec<_> = pattern.names().into_iter().map(|name| (name, false)).collect();
        Ok(Case { pattern: self.pattern(pattern), guard: None, body: self.under(&names, body)? })
    }

    /// `term` in the scope of `names`, each with whether it allocates.
    fn under(&mut self, names: &[(Symbol, bool)], term: &syntax::Term) -> Lower<Rc<Term>> {
        names
            .iter()
            .for_each(|&(name, allocates)| self.locals.entry(name).or_default().push(allocates));
        let term = self.term(term)?;
        for (name, _) in names {
            self.locals.entry(*name).or_default().pop();
        }
        Ok(term)
    }

    fn pattern(&self, pattern: &syntax::Pattern) -> Pattern {
        let a = Signature::variable(0);
        let list = self.system.apply("list", a);
        let signature = match &pattern.kind {
            PatternForm::Name(name) => return self.binder(*name, pattern.span),
            PatternForm::Int(_) => Signature::closed(Vec::new(), self.system.base("int")),
            PatternForm::Bool(_) => Signature::closed(Vec::new(), self.system.base("bool")),
            PatternForm::Tuple(parts) => Signature::tuple(parts.len()),
            PatternForm::List(elements) => Signature::closed(vec![a; elements.len()], list),
            PatternForm::Cons(_) => Signature::closed(vec![a, list], list),
        };
        let parts = descend(|| pattern.parts().iter().map(|part| self.pattern(part)).collect());
        Pattern { kind: PatternKind::Construct(signature, parts), span: pattern.span }
    }

    fn binder(&self, name: Symbol, span: Span) -> Pattern {
        let kind = match name.as_str() {
            "_" => PatternKind::Any,
            _ => PatternKind::Name { name, is_assigned: self.assigned.contains(&name) },
        };
        Pattern { kind, span }
    }

    fn annotation(&mut self, written: Type) -> Signature {
        self.outer_variables.push(written);
        Signature::annotation(written)
    }

    /// How many binders of `name` are in scope.
    fn depth(&self, name: Symbol) -> usize {
        self.locals.get(&name).map_or(0, Vec::len)
    }
}
