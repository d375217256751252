//! From a decision tree to a term.

use super::decide::{Decision, DecisionId, Part, PartId, TargetId, Tree};
use super::head::Head;
use super::{Bodies, Clause, catch};
use crate::compile::ir::{
    Compared, Comparison, Constant, Elements, Label, Operation, Switch, Term, Variable,
};
use crate::compile::lower::{Lowering, Prelude, field, operate, tuple};
use crate::control::descend;

pub(super) struct Emitter<'e, 'a> {
    lowering: &'e mut Lowering<'a>,
    tree: &'e Tree,
    clauses: &'e [Clause<'e>],
    bodies: Bodies<'e, 'a>,
    /// The variable of each part that was read on the way here.
    variables: Vec<Option<Variable>>,
    /// Those parts, in order.
    trail: Vec<PartId>,
}

impl<'e, 'a> Emitter<'e, 'a> {
    pub fn new(
        lowering: &'e mut Lowering<'a>,
        tree: &'e Tree,
        clauses: &'e [Clause<'e>],
        bodies: Bodies<'e, 'a>,
    ) -> Self {
        Emitter {
            lowering,
            tree,
            clauses,
            bodies,
            variables: vec![None; tree.parts.len()],
            trail: Vec::new(),
        }
    }

    pub fn decision(&mut self, decision: DecisionId) -> Term {
        let (mut prelude, depth) = (Prelude::default(), self.trail.len());
        let term = descend(|| self.decision_after(decision, &mut prelude));
        self.trail.drain(depth..).for_each(|part| self.variables[part] = None);
        prelude.before(term)
    }

    /// Puts around `term` the bodies of the clauses that it reaches along several paths.
    pub fn with_shared_bodies(mut self, term: Term) -> Term {
        let tree = self.tree;
        let shared = (0..self.clauses.len()).filter(|&clause| tree.targets[clause].jumps > 1);
        shared.fold(term, |term, clause| self.share(clause, term))
    }

    fn decision_after(&mut self, decision: DecisionId, prelude: &mut Prelude) -> Term {
        match &self.tree.decisions[decision] {
            Decision::Body(clause) => (self.bodies)(self.lowering, *clause),
            Decision::Guard(clause, otherwise) => {
                let guard =
                    self.clauses[*clause].guard.map_or(Term::int(1), |it| self.lowering.expr(it));
                Term::branch(
                    guard,
                    (self.bodies)(self.lowering, *clause),
                    self.decision(*otherwise),
                )
            }
            Decision::Fail(failure) => self.lowering.fail(*failure),
            Decision::Bind(bindings, next) => {
                for &(ident, part) in bindings {
                    let variable = self.read(part, prelude);
                    self.lowering.locals.insert(ident, variable);
                }
                self.decision(*next)
            }
            Decision::Read(parts, next) => {
                for &part in parts {
                    self.read(part, prelude);
                }
                self.decision(*next)
            }
            Decision::Switch(_, cases, None) if let [(Head::Only, next)] = cases[..] => {
                self.decision(next)
            }
            Decision::Switch(part, cases, default) => {
                let value = self.read(*part, prelude);
                let cases = cases.iter().map(|(head, next)| (head, self.decision(*next))).collect();
                let default = default.map(|next| self.decision(next));
                self.switch(value, cases, default)
            }
            Decision::Jump(target) => match &self.tree.targets[*target] {
                only if only.jumps == 1 => self.decision(only.decision),
                shared => Term::Exit(
                    shared.label,
                    shared.parameters.iter().map(|&it| self.lowering.read(it)).collect(),
                ),
            },
            Decision::Share(target, inner) => {
                let inner = self.decision(*inner);
                self.share(*target, inner)
            }
        }
    }

    fn share(&mut self, target: TargetId, inner: Term) -> Term {
        let target = &self.tree.targets[target];
        let parameters = target.parameters.iter().map(|&it| self.lowering.new_local(it)).collect();
        catch(inner, target.label, parameters, self.decision(target.decision))
    }

    fn read(&mut self, part: PartId, prelude: &mut Prelude) -> Variable {
        if let Some(variable) = self.variables[part] {
            return variable;
        }
        let tree = self.tree;
        let mut read = |part| Term::Variable(descend(|| self.read(part, prelude)));
        let value = match &tree.parts[part] {
            Part::Variable(variable) => return *variable,
            Part::Tuple(parts) => tuple(parts.iter().copied().map(read).collect()),
            Part::Field(block, index, mutability) => {
                operate(Operation::Field(*index, *mutability), [read(*block)])
            }
            Part::FloatField(record, index) => {
                operate(Operation::FloatField(*index), [read(*record)])
            }
            Part::Element(array, index) => operate(
                Operation::ArrayGet(Elements::Unknown),
                [read(*array), Term::int(*index as i64)],
            ),
            Part::Forced(lazy) => operate(Operation::Force, [read(*lazy)]),
        };
        self.trail.push(part);
        *self.variables[part].insert(prelude.evaluate(value))
    }

    fn switch(
        &mut self,
        variable: Variable,
        cases: Vec<(&Head, Term)>,
        default: Option<Term>,
    ) -> Term {
        let value = || Term::Variable(variable);
        let equals = |compared, left, right| {
            operate(Operation::Test(Comparison::Equal, compared), [left, right])
        };
        let is = |compared, constant| equals(compared, value(), Term::Constant(constant));
        let (mut integers, mut tags, mut variants, mut lengths, mut strings, mut tests) =
            Cases::default();
        for (head, case) in cases {
            match *head {
                Head::Only => return case,
                Head::Int(number) => integers.push((number, case)),
                Head::Tag(tag) => tags.push((tag, case)),
                Head::Variant(hash) => variants.push((hash, case)),
                Head::Length(length) => lengths.push((length as i64, case)),
                Head::String(ref text) => strings.push((text.to_vec(), case)),
                Head::Float(bits) => {
                    tests.push((is(Compared::Floats, Constant::Float(f64::from_bits(bits))), case))
                }
                Head::Int32(number) => {
                    tests.push((is(Compared::Anything, Constant::Int32(number)), case))
                }
                Head::Int64(number) => {
                    tests.push((is(Compared::Anything, Constant::Int64(number)), case))
                }
                Head::Extension { path, constant } => {
                    let constructor = if constant { value() } else { field(value(), 0) };
                    tests.push((
                        equals(Compared::Integers, constructor, self.lowering.extension_at(path)),
                        case,
                    ));
                }
            }
        }
        let Some(default) = default else { return table(value(), integers, tags, None) };
        if !variants.is_empty() {
            let label = Label::fresh();
            let other = || Some(Term::Exit(label, Vec::new()));
            let blocks = table(field(value(), 0), variants, Vec::new(), other());
            catch(table(value(), integers, vec![(0, blocks)], other()), label, Vec::new(), default)
        } else if !lengths.is_empty() {
            table(operate(Operation::ArrayLength, [value()]), lengths, Vec::new(), Some(default))
        } else if !strings.is_empty() {
            Term::StringSwitch(Box::new(value()), strings, Box::new(default))
        } else if !tests.is_empty() {
            tests
                .into_iter()
                .rfold(default, |otherwise, (test, case)| Term::branch(test, case, otherwise))
        } else {
            table(value(), integers, tags, Some(default))
        }
    }
}

/// The cases of a switch by the kind of their heads.
type Cases = (Keyed<i64>, Keyed<u8>, Keyed<i64>, Keyed<i64>, Keyed<Vec<u8>>, Keyed<Term>);
type Keyed<Key> = Vec<(Key, Term)>;

fn table(
    scrutinee: Term,
    mut integers: Keyed<i64>,
    mut tags: Keyed<u8>,
    mut default: Option<Term>,
) -> Term {
    // `[]`, `None`, `false` or 0 against all else is a plain test.
    if integers.len() + tags.len() + usize::from(default.is_some()) == 2
        && let Some(position) = integers.iter().position(|(number, _)| *number == 0)
    {
        let (_, zero) = integers.swap_remove(position);
        let other = integers.pop().map(|it| it.1).or(tags.pop().map(|it| it.1)).or(default.take());
        return Term::branch(scrutinee, other.unwrap_or(Term::UNIT), zero);
    }
    Term::Switch(Box::new(Switch { scrutinee, integers, tags, default }))
}
