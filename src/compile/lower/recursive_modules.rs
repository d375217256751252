//! Recursive modules. A safe one starts as a block of stand-ins, each of which forwards to a cell,
//! and the cells are set once the module exists. No block of a module ever changes, so the back end
//! may still take its fields for constants.

use super::{Lowering, Prelude, Rest, Storage, field, operate, tuple};
use crate::compile::ir::{Compared, Comparison, Mutability, Operation, Predefined, Term, Variable};
use crate::control::descend;
use crate::runtime::tag;
use crate::text::Span;
use crate::typing::tree::{RecursiveModule, StandIn};

/// The cell of a stand-in, after the fields that lead from its module to what it stands for.
type Cell = (Vec<u32>, Variable);

impl<'a> Lowering<'a> {
    pub(super) fn recursive_modules(
        &mut self,
        group: &[RecursiveModule],
        storage: Storage,
        rest: Rest<'_, 'a>,
    ) -> Term {
        let (mut prelude, mut all_cells) = (Prelude::default(), Vec::new());
        for RecursiveModule { ident, module, stand_in } in group {
            let mut maker = Maker { prelude: &mut prelude, span: module.span, cells: Vec::new() };
            let made = stand_in.as_ref().map(|it| maker.stand_in(self, it, &mut Vec::new()));
            all_cells.push(maker.cells);
            if let Some(made) = made {
                self.locals.insert(*ident, prelude.evaluate(made));
            }
        }
        prelude.before(self.evaluate_in_turn(group, &all_cells, storage, rest))
    }

    fn evaluate_in_turn(
        &mut self,
        group: &[RecursiveModule],
        cells: &[Vec<Cell>],
        storage: Storage,
        rest: Rest<'_, 'a>,
    ) -> Term {
        let [RecursiveModule { ident, module, .. }, others @ ..] = group else { return rest(self) };
        let module = self.named_module(ident.name, module, storage);
        self.define(*ident, module, storage, &mut |this| {
            let set = |(fields, cell): &Cell| {
                let value =
                    fields.iter().fold(this.read(*ident), |block, &index| field(block, index));
                operate(Operation::SetField(0), [Term::Variable(*cell), value])
            };
            let updates: Vec<Term> = cells[0].iter().map(set).collect();
            let rest = descend(|| this.evaluate_in_turn(others, &cells[1..], storage, rest));
            updates.into_iter().rfold(rest, |rest, update| Term::sequence(update, rest))
        })
    }
}

/// Makes the stand-in of one module.
struct Maker<'p> {
    prelude: &'p mut Prelude,
    span: Span,
    cells: Vec<Cell>,
}

impl Maker<'_> {
    fn stand_in(
        &mut self,
        lowering: &mut Lowering,
        shape: &StandIn,
        fields: &mut Vec<u32>,
    ) -> Term {
        match shape {
            StandIn::Alias(path) => lowering.alias_slot(*path),
            StandIn::Structure(parts) => {
                let part = |(part, index)| {
                    fields.push(index);
                    let term = descend(|| self.stand_in(lowering, part, fields));
                    fields.pop();
                    term
                };
                tuple(parts.iter().zip(0..).map(part).collect())
            }
            StandIn::Function => self.forwarder(lowering, fields, |target| {
                let argument = Variable::fresh();
                Term::function(vec![argument], Term::apply(target, vec![Term::Variable(argument)]))
            }),
            // A class is two functions: its constructor, and the one that links it.
            StandIn::Class => self.forwarder(lowering, fields, |target| {
                let (get, unit) = (Variable::fresh(), Variable::fresh());
                let part = |index| {
                    let class = Term::apply(Term::Variable(get), vec![Term::UNIT]);
                    let (function, argument) = (
                        operate(Operation::Field(index, Mutability::Mutable), [class]),
                        Variable::fresh(),
                    );
                    Term::function(
                        vec![argument],
                        Term::apply(function, vec![Term::Variable(argument)]),
                    )
                };
                let class = operate(Operation::Block(0, Mutability::Mutable), [part(0), part(1)]);
                Term::bind(get, Term::function(vec![unit], target), class)
            }),
            StandIn::Lazy => self.forwarder(lowering, fields, |target| {
                let thunk =
                    Term::function(vec![Variable::fresh()], operate(Operation::Force, [target]));
                operate(Operation::Block(tag::LAZY, Mutability::Mutable), [thunk])
            }),
        }
    }

    /// `forward` builds the stand-in around a term that gives the true value. The cell first holds
    /// the stand-in itself, as it still does after `module rec A : S = A`.
    fn forwarder(
        &mut self,
        lowering: &Lowering,
        fields: &[u32],
        forward: impl FnOnce(Term) -> Term,
    ) -> Term {
        // The cell's second field stays the stand-in, to compare the first with.
        let cell = operate(Operation::Block(0, Mutability::Mutable), [Term::UNIT, Term::UNIT]);
        let cell = self.prelude.evaluate(cell);
        let read =
            |index| operate(Operation::Field(index, Mutability::Mutable), [Term::Variable(cell)]);
        let is_unset =
            operate(Operation::Test(Comparison::Equal, Compared::Integers), [read(0), read(1)]);
        let undefined = lowering.raise_at(Predefined::UndefinedRecursiveModule, self.span);
        let stand_in = self.prelude.evaluate(forward(Term::branch(is_unset, undefined, read(0))));
        for index in [0, 1] {
            let operands = [Term::Variable(cell), Term::Variable(stand_in)];
            self.prelude.evaluate(operate(Operation::SetField(index), operands));
        }
        self.cells.push((fields.to_vec(), cell));
        Term::Variable(stand_in)
    }
}
