//! The twin of a `[@tail_mod_cons]` function: the same body, which stores its result in a field.

use super::{Lowering, Storage, operate};
use crate::compile::ir::{Elements, Mutability, Operation, Term, Variable};
use crate::typing::tree::{Binding, Delivery, Expr, ExprKind, Reference, Twin};

/// A block, and the index of the field that waits for a result.
#[derive(Clone, Copy)]
pub(super) struct Destination([Variable; 2]);

impl Destination {
    fn fresh() -> Destination {
        Destination([Variable::fresh(), Variable::fresh()])
    }

    fn store(self, value: Term) -> Term {
        let [block, index] = self.0.map(Term::Variable);
        operate(Operation::ArraySet(Elements::Values), [block, index, value])
    }
}

impl Lowering<'_> {
    /// The function of `binding` as it is written, or else its `twin`.
    pub(super) fn definition(
        &mut self,
        binding: &Binding,
        twin: Option<Twin>,
        storage: Storage,
    ) -> Term {
        let Some(twin) = twin else {
            return self.towards(None, |this| this.bound_value(binding, storage));
        };
        let (destination, arguments) =
            (Destination::fresh(), Vec::from_iter((0..twin.arity).map(|_| Variable::fresh())));
        let body = match &binding.value.kind {
            ExprKind::Function(function) if function.arity() == twin.arity => {
                self.inside(twin.ident.name, |this| {
                    this.towards(Some(destination), |this| {
                        this.function_body(&function.parameters, &arguments, &function.body)
                    })
                })
            }
            _ => {
                let function = self.definition(binding, None, storage);
                destination.store(Term::apply(
                    function,
                    arguments.iter().copied().map(Term::Variable).collect(),
                ))
            }
        };
        Term::function([&destination.0[..], &arguments].concat(), body)
    }

    /// A result of such a function, which is returned if there is no destination.
    pub(super) fn delivered(&mut self, delivery: &Delivery, expr: &Expr) -> Term {
        match (delivery, &expr.kind, self.destination) {
            (Delivery::Fill(slot, part), ..) => self.fill(expr, *slot, part),
            (_, _, None) => self.expr(expr),
            (Delivery::Call(twin), ExprKind::Apply { arguments, .. }, Some(destination)) => {
                let mut all = Vec::from(destination.0.map(Term::Variable));
                all.extend(self.exprs(arguments.iter().flatten()));
                let call = Term::apply(self.reference(Reference::Bound(*twin)), all);
                self.at(expr.span, call)
            }
            (_, _, Some(destination)) => destination.store(self.expr(expr)),
        }
    }

    /// Builds `block`, and then computes `part` into its `slot`.
    fn fill(&mut self, block: &Expr, slot: u32, part: &Expr) -> Term {
        let mut block = self.expr(block);
        make_mutable(&mut block);
        let hole @ Destination([made, index]) = Destination::fresh();
        let filling = self.towards(Some(hole), |this| this.expr(part));
        let rest = match self.destination {
            Some(outer) => Term::sequence(outer.store(Term::Variable(made)), filling),
            None => Term::sequence(filling, Term::Variable(made)),
        };
        Term::bind(made, block, Term::bind(index, Term::int(slot.into()), rest))
    }

    fn towards(
        &mut self,
        destination: Option<Destination>,
        lower: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let outer = std::mem::replace(&mut self.destination, destination);
        let term = lower(self);
        self.destination = outer;
        term
    }
}

/// A block with a hole must be made anew each time, and its fields must not be taken as known.
fn make_mutable(block: &mut Term) {
    match block {
        Term::Let(_, _, body) => make_mutable(body),
        Term::Operation(Operation::Block(_, mutability), _) => *mutability = Mutability::Mutable,
        _ => {}
    }
}
