//! Calls whose target is known become direct, and those of small functions disappear.

use std::rc::Rc;

use super::{Binding, Prelude, Simplifier};
use crate::compile::backend::sources::{MAX_GENERATION, Source};
use crate::compile::backend::tree::{Node, NodeId};
use crate::compile::ir::{
    Constant, Function, Mutability, Operation, Site, SiteKind, Term, Variable,
};
use crate::runtime::Place;

/// The most terms in a function that is inlined.
const INLINE_SIZE: usize = 48;
/// The most terms that one call may grow into, counting the calls inlined inside it.
const INLINE_FUEL: usize = 160;

impl Simplifier<'_> {
    pub(super) fn application(
        &mut self,
        mut function: &Term,
        arguments: &[Term],
        site: Option<Site>,
    ) -> NodeId {
        let backtrace = &mut self.machine.runtime.backtrace;
        let place = site.map_or(self.inlined_at, |site| backtrace.new_place(site, self.inlined_at));
        let is_noted = backtrace.is_wanted_by_toplevel
            && site.is_some_and(|site| site.kind == SiteKind::TailCall);
        // `(f a) b` is `f a b`, even in its order of evaluation.
        let mut groups = vec![arguments];
        while let Term::Apply(inner, arguments) = function.unplaced() {
            groups.push(arguments);
            function = inner;
        }
        let mut arguments: Vec<NodeId> =
            groups.into_iter().rev().flatten().map(|term| self.term(term)).collect();
        let mut function = self.term(function);
        if let Some(source) = self.callee(function) {
            if let Some(lacked @ 1..) = source.procedure.arity().checked_sub(arguments.len()) {
                return self.partial_application(function, arguments, lacked);
            }
            let rest = arguments.split_off(source.procedure.arity());
            function = self.call(&source, function, arguments, place);
            if is_noted
                && let Node::Call(callee, _) = &self.tree[function]
                && callee.index() == source.procedure.index()
                && self.never_comes_back(source)
            {
                self.tree.note_call(function);
            }
            arguments = rest;
        }
        if arguments.is_empty() {
            function
        } else {
            let node = self.tree.add(Node::Apply(function, arguments));
            self.tree.put_at(node, place)
        }
    }

    /// `f a` becomes `fun b -> f a b`, inside which the call is direct, or is inlined.
    fn partial_application(
        &mut self,
        function: NodeId,
        arguments: Vec<NodeId>,
        lacked: usize,
    ) -> NodeId {
        let mut prelude = Prelude::new();
        let mut hold = |node: NodeId| {
            let (variable, binding) = (Variable::fresh(), self.name(node, &mut prelude));
            self.scope.variables.insert(variable, binding);
            Term::Variable(variable)
        };
        let mut operands: Vec<Term> = arguments.into_iter().rev().map(&mut hold).collect();
        let function = hold(function);
        let parameters: Vec<Variable> = (0..lacked).map(|_| Variable::fresh()).collect();
        operands.reverse();
        operands.extend(parameters.iter().copied().map(Term::Variable));
        let closure = self.closure(&Function::new(parameters, Term::apply(function, operands)));
        self.wrap(prelude, closure)
    }

    fn callee(&mut self, function: NodeId) -> Option<Rc<Source>> {
        if self.sources.are_opaque {
            return None;
        }
        match self.tree.constant(function) {
            Some(closure) => self.sources.specialise(self.machine, closure, self.generation),
            None => self.sources.get(self.tree.procedure(function)?.index()),
        }
    }

    /// A call with exactly the arguments that the function takes. Evaluating `closure` does nothing.
    fn call(
        &mut self,
        source: &Source,
        closure: NodeId,
        mut arguments: Vec<NodeId>,
        place: Place,
    ) -> NodeId {
        let closure = source.needs_closure().then_some(closure).or_else(|| {
            self.tree.discard(closure);
            None
        });
        if !self.should_inline(source) {
            arguments.extend(closure);
            let node = self.tree.add(Node::Call(Rc::clone(&source.procedure), arguments));
            return self.tree.put_at(node, place);
        }
        let mut prelude = Prelude::new();
        let mut bindings: Vec<Binding> =
            arguments.into_iter().rev().map(|argument| self.name(argument, &mut prelude)).collect();
        bindings.reverse();
        bindings.extend(closure.map(|closure| match self.tree[closure] {
            Node::Constant(_) => {
                Binding::Local(self.store(closure, Mutability::Immutable, &mut prelude), None)
            }
            _ => self.name(closure, &mut prelude),
        }));
        self.inlining += 1;
        let outer = std::mem::replace(&mut self.inlined_at, place);
        let body = self.body(source, bindings);
        self.inlined_at = outer;
        self.inlining -= 1;
        self.wrap(prelude, body)
    }

    fn should_inline(&mut self, source: &Source) -> bool {
        if source.is_recursive
            || self.generation > MAX_GENERATION
            || self.entered.contains(&source.procedure.index())
        {
            return false;
        }
        if self.inlining == 0 {
            self.fuel = INLINE_FUEL;
        }
        let size = source.inline_size.get_or_init(|| inline_size(&source.function.body));
        size.and_then(|size| self.fuel.checked_sub(size)).map(|left| self.fuel = left).is_some()
    }
}

/// The size of a function's body, unless it is too big or has something that must not be copied.
fn inline_size(body: &Term) -> Option<usize> {
    let mut size = 0;
    // A literal block must stay one block, as `==` could tell: unless it is only looked at.
    let mut pending = vec![(body, true)];
    while let Some((term, is_kept)) = pending.pop() {
        size += 1;
        let term = term.unplaced();
        match term {
            _ if size > INLINE_SIZE => return None,
            Term::Function(function) => pending.push((&function.body, is_kept)),
            Term::LetRec(..) | Term::While(..) | Term::For(_) => return None,
            Term::Constant(
                Constant::Int(_)
                | Constant::Exception(_)
                | Constant::Float(_)
                | Constant::Builtin(_),
            ) => {}
            Term::Constant(_) if is_kept => return None,
            Term::Operation(Operation::Block(_, Mutability::Immutable), fields)
                if is_kept && fields.iter().all(|field| matches!(field, Term::Constant(_))) =>
            {
                return None;
            }
            Term::Operation(Operation::Block(..) | Operation::Array, fields) => {
                pending.extend(fields.iter().map(|field| (field, is_kept)));
            }
            Term::Operation(..) | Term::Apply(..) => {
                term.for_each_child(|child| pending.push((child, false)))
            }
            _ => term.for_each_child(|child| pending.push((child, is_kept))),
        }
    }
    Some(size)
}
