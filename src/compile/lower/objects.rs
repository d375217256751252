//! Objects, and the calls of their methods.
//!
//! An object is a block: its class's methods, its identity, and then its instance variables. A
//! method is a function that takes the object first.
//!
//! The methods are an array. A public one is at the hash of its name, modulo a number that is kept
//! in entry 0 and is chosen so that no two collide. Types ensure that the method is there, so a call
//! needs no search and no comparison. `self` and `super` know their methods' places already.

use super::application::apply;
use super::{LibraryItem, Lowering, Prelude, field, operate};
use crate::compile::ir::{Elements, IntegerOperation, Mutability, Operation, Term};
use crate::control::interrupt;
use crate::text::{Span, Symbol};
use crate::types::{Namespace, tag_hash};
use crate::typing::tree::{Member, ObjectExpr};

/// Objects and their methods are read as arrays that are never flat: a float in one is boxed.
pub(super) const GET: Operation = Operation::ArrayGet(Elements::Values);
pub(super) const SET: Operation = Operation::ArraySet(Elements::Values);

impl Lowering<'_> {
    pub(super) fn object(&mut self, object: &ObjectExpr, span: Span) -> Term {
        match object {
            ObjectExpr::Send(..)
            | ObjectExpr::SendToSelf(_)
            | ObjectExpr::SendToAncestor(_)
            | ObjectExpr::New { .. } => self.object_call(object, Vec::new(), span),
            &ObjectExpr::Get(Member { object, slot }) => {
                operate(GET, [self.read(object), self.read(slot)])
            }
            ObjectExpr::Set(Member { object, slot }, value) => {
                operate(SET, [self.read(*object), self.read(*slot), self.expr(value)])
            }
            ObjectExpr::CopySelf(object, fields) => {
                let mut prelude = Prelude::default();
                let copy = prelude.evaluate(self.runtime_call("copy", [self.read(*object)]));
                for (slot, value) in fields {
                    let operands = [Term::Variable(copy), self.read(*slot), self.expr(value)];
                    prelude.evaluate(operate(SET, operands));
                }
                prelude.before(Term::Variable(copy))
            }
            ObjectExpr::Literal { public, body, .. } => self.object_literal(public, body),
            ObjectExpr::Class(core) => self.class_core(core),
        }
    }

    /// A method or a constructor takes its `arguments` in one call with the object.
    pub(super) fn object_call(
        &mut self,
        callee: &ObjectExpr,
        arguments: Vec<Term>,
        span: Span,
    ) -> Term {
        let mut prelude = Prelude::default();
        let (function, first, arguments) = match *callee {
            ObjectExpr::Send(ref receiver, name) => {
                let receiver = self.expr(receiver);
                let mut arguments = arguments;
                // As in any call, the arguments are evaluated before what is called.
                if !matches!(receiver, Term::Variable(_) | Term::Global(_)) {
                    arguments.iter_mut().rev().for_each(|argument| {
                        *argument = Term::Variable(
                            prelude.evaluate(std::mem::replace(argument, Term::UNIT)),
                        );
                    });
                }
                let receiver = prelude.evaluate(receiver);
                let methods = prelude.evaluate(field(Term::Variable(receiver), 0));
                let modulus = field(Term::Variable(methods), 0);
                let slot = operate(
                    Operation::Integer(IntegerOperation::Modulo),
                    [Term::int(hash(name)), modulus],
                );
                (operate(GET, [Term::Variable(methods), slot]), Term::Variable(receiver), arguments)
            }
            ObjectExpr::SendToSelf(Member { object, slot }) => {
                let method = operate(GET, [field(self.read(object), 0), self.read(slot)]);
                (method, self.read(object), arguments)
            }
            ObjectExpr::SendToAncestor(Member { object, slot }) => {
                (self.read(slot), self.read(object), arguments)
            }
            ObjectExpr::New { class, .. } => (
                operate(Operation::Field(0, Mutability::Mutable), [self.class_at(class)]),
                Term::UNIT,
                arguments,
            ),
            _ => {
                let function = self.object(callee, span);
                return self.at(span, apply(function, arguments));
            }
        };
        prelude.before(self.at(span, apply(Term::apply(function, vec![first]), arguments)))
    }

    /// A call of the part of the library that makes classes and objects.
    pub(super) fn runtime_call<const N: usize>(
        &mut self,
        name: &str,
        arguments: [Term; N],
    ) -> Term {
        let item = LibraryItem {
            unit: "CamlinternalOO".into(),
            namespace: Namespace::Value,
            name: name.into(),
        };
        Term::apply(self.library_item(item), arguments.into())
    }
}

/// The modulus for these public methods, and the place of each.
pub(super) fn places(public: &[Symbol]) -> (i64, Vec<i64>) {
    let hashes: Vec<i64> = public.iter().map(|&name| hash(name)).collect();
    let mut modulus = hashes.len() as i64 + 1;
    loop {
        interrupt::poll();
        let mut taken = rustc_hash::FxHashSet::from_iter([0]);
        if hashes.iter().all(|hash| taken.insert(hash % modulus)) {
            return (modulus, hashes.iter().map(|hash| hash % modulus).collect());
        }
        modulus += 1 + modulus / 64;
    }
}

/// Positive, so that a large enough modulus leaves every method a place of its own beside entry 0.
fn hash(name: Symbol) -> i64 {
    (tag_hash(&name) & 0x7fff_ffff) + 1
}
