//! Which tail calls can leave a trace without making a loop grow the stack.
//!
//! After `let price item = List.assoc item prices` fails, no frame of `price` is left to blame. So
//! when the toplevel explains exceptions, such a call keeps two words of its caller. That is safe
//! if the callee's own tail calls, and theirs, all go to known functions other than the caller.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Simplifier;
use crate::compile::backend::sources::{Origin, Source};
use crate::compile::ir::{Mutability, Operation, Term, Variable};
use crate::runtime::{Value, View};

/// The most functions that are looked through for one call.
const MOST_VISITED: usize = 12;

impl Simplifier<'_> {
    /// Whether no chain of tail calls can lead from `callee` to the function being compiled.
    pub(super) fn never_comes_back(&self, callee: Rc<Source>) -> bool {
        let Some(caller) = self.entered.first().and_then(|&index| self.sources.get(index)) else {
            return false;
        };
        let (mut reached, mut visited) = (vec![callee], 0);
        while let Some(source) = reached.get(visited).cloned() {
            visited += 1;
            if visited > MOST_VISITED || Rc::ptr_eq(&source.function, &caller.function) {
                return false;
            }
            let Some(callees) = self.tail_callees(&source) else { return false };
            for callee in callees {
                if !reached.iter().any(|known| Rc::ptr_eq(known, &callee)) {
                    reached.push(callee);
                }
            }
        }
        true
    }

    /// What a function, or one that it defines, ends by calling. None if that can't be told.
    fn tail_callees(&self, source: &Rc<Source>) -> Option<Vec<Rc<Source>>> {
        let mut arities: FxHashMap<Variable, usize> = FxHashMap::default();
        let (mut pending, mut callees) = (vec![&source.function.body], Vec::new());
        while let Some(term) = pending.pop() {
            let definitions: Vec<(Variable, &Term)> = match term {
                Term::Let(variable, value, _) => vec![(*variable, value)],
                Term::LetRec(group, _) => {
                    group.iter().map(|(name, value)| (*name, value)).collect()
                }
                _ => Vec::new(),
            };
            for (variable, value) in definitions {
                if let Term::Function(function) = value {
                    arities.insert(variable, function.parameters.len());
                    pending.push(&function.body);
                }
            }
            term.for_each_tail(|tail| pending.push(tail));
            let Term::Apply(function, arguments) = term.unplaced() else { continue };
            let arity = match **function {
                Term::Variable(variable) if let Some(&arity) = arities.get(&variable) => arity,
                _ => callees.push_mut(self.known_source(source, function)?).procedure.arity(),
            };
            if arguments.len() > arity {
                return None;
            }
        }
        Some(callees)
    }

    /// The function that a term of `owner`'s body is sure to give.
    fn known_source(&self, owner: &Rc<Source>, term: &Term) -> Option<Rc<Source>> {
        match origin(owner, term) {
            Some(Origin::Itself) => Some(Rc::clone(owner)),
            Some(Origin::Captured(_, procedure)) => self.sources.get(procedure.as_ref()?.index()),
            _ => self
                .sources
                .get(self.machine.open_closure(self.known_value(owner, term)?)?.0.index()),
        }
    }

    fn known_value(&self, owner: &Source, term: &Term) -> Option<Value> {
        let heap = &self.machine.runtime.heap;
        match (term, origin(owner, term)) {
            (Term::Global(global), _) | (_, Some(Origin::Kept(global))) => heap.global(*global),
            (Term::Operation(Operation::Field(index, Mutability::Immutable), block), _) => {
                let View::Block(_, fields) = heap.view(self.known_value(owner, &block[0])?) else {
                    return None;
                };
                fields.get(*index as usize).copied()
            }
            _ => None,
        }
    }
}

fn origin<'a>(owner: &'a Source, term: &Term) -> Option<&'a Origin> {
    let Term::Variable(variable) = term else { return None };
    owner.environment.iter().find(|(free, _)| free == variable).map(|(_, origin)| origin)
}
