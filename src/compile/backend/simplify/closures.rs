//! Closure conversion, and `let rec`.
//!
//! A closure is flat: it copies the free variables of its function that aren't constants. One with
//! nothing to copy is a constant itself. Recursive values are made as in Hirschowitz, Leroy and
//! Wells, *Compilation of extended recursion in call-by-value functional languages* (2003): allocate
//! a placeholder of the right size, evaluate the definition, and copy the result into it.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Binding, Prelude, Simplifier};
use crate::compile::backend::sources::{Origin, Source};
use crate::compile::backend::tree::{Node, NodeId};
use crate::compile::ir::{Function, Mutability, Operation, Primitive, Term, Variable};
use crate::runtime::{Procedure, Value, tag};

static PATCH: Primitive = Primitive {
    name: "patch",
    arity: 2,
    run: |runtime, arguments| {
        runtime.heap.patch(arguments[0], arguments[1]);
        Ok(Value::UNIT)
    },
};

/// What a recursive definition evaluates to.
enum Shape {
    Function,
    Block(u8, usize),
    /// Nothing that can hold on to the other definitions.
    Other,
}

impl Simplifier<'_> {
    pub(super) fn closure(&mut self, function: &Rc<Function>) -> NodeId {
        let procedure = self.machine.declare(function.parameters.len() as u32);
        let captured = self.register(&procedure, function, None, false);
        if captured.is_empty() {
            let closure = self.machine.new_closure(&procedure, &[]);
            return self.constant(closure);
        }
        let captures =
            captured.iter().map(|&variable| self.read(&self.binding(variable))).collect();
        self.tree.add_closure(Node::Closure(Rc::clone(&procedure), captures), Some(procedure))
    }

    /// Records a function's source, and gives the variables that its closure must capture.
    fn register(
        &mut self,
        procedure: &Rc<Procedure>,
        function: &Rc<Function>,
        itself: Option<Variable>,
        is_recursive: bool,
    ) -> Vec<Variable> {
        let mut captured = Vec::new();
        let environment = function.free().iter().map(|&variable| {
            let origin = match self.binding(variable) {
                Binding::Constant(value) => Origin::constant(&mut self.machine.runtime.heap, value),
                _ if Some(variable) == itself => Origin::Itself,
                Binding::Local(_, procedure) | Binding::Captured(_, _, procedure) => {
                    captured.push(variable);
                    Origin::Captured(captured.len() as u32, procedure)
                }
                Binding::Fields(_) => unreachable!("a block that is captured is not taken apart"),
            };
            (variable, origin)
        });
        let source = Source {
            environment: environment.collect(),
            procedure: Rc::clone(procedure),
            function: Rc::clone(function),
            is_recursive,
            generation: self.generation + u8::from(self.inlining > 0),
            inline_size: OnceCell::new(),
        };
        self.sources.add(source);
        captured
    }

    pub(super) fn recursive_definitions(
        &mut self,
        definitions: &[(Variable, Term)],
        prelude: &mut Prelude,
    ) {
        let mut functions = Vec::new();
        let mut others = Vec::new();
        let mut patches = Vec::new();
        for (variable, definition) in definitions {
            self.scope.variables.insert(*variable, Binding::Constant(Value::UNIT));
            match (definition, shape(definition)) {
                (Term::Function(function), _) => functions.push((*variable, Rc::clone(function))),
                (_, Shape::Other) => others.push((*variable, definition)),
                (_, Shape::Block(tag, size)) => {
                    self.placeholder(*variable, tag, size, prelude);
                    patches.push((*variable, PATCH_BLOCK, definition));
                }
                // The size of a closure is not known yet, so stand in for it with one that calls it.
                (_, Shape::Function) => {
                    let cell = Variable::fresh();
                    self.placeholder(cell, 0, 1, prelude);
                    functions.push((*variable, forwarder(cell)));
                    patches.push((cell, Operation::SetField(0), definition));
                }
            }
        }
        for (variable, definition) in others {
            let value = self.term(definition);
            let binding = self.name(value, prelude);
            self.scope.variables.insert(variable, binding);
        }
        self.recursive_functions(&functions, prelude);
        for (placeholder, patch, definition) in patches {
            let operands = vec![self.read(&self.binding(placeholder)), self.term(definition)];
            prelude.push((None, self.tree.add(Node::Operation(patch, operands))));
        }
    }

    fn placeholder(&mut self, variable: Variable, tag: u8, size: usize, prelude: &mut Prelude) {
        // The collector would take a forced lazy value at its word, and put `()` in its place.
        let tag = if tag == tag::FORWARD { tag::LAZY } else { tag };
        let fields = (0..size).map(|_| self.constant(Value::UNIT)).collect();
        let block =
            self.tree.add(Node::Operation(Operation::Block(tag, Mutability::Mutable), fields));
        let binding = self.name(block, prelude);
        self.scope.variables.insert(variable, binding);
    }

    /// Binds functions that may mention each other. Their variables are bound to constants on entry.
    fn recursive_functions(
        &mut self,
        functions: &[(Variable, Rc<Function>)],
        prelude: &mut Prelude,
    ) {
        let mut free = functions.iter().flat_map(|(_, function)| function.free());
        let is_closed =
            free.all(|&variable| matches!(self.binding(variable), Binding::Constant(_)));
        let group: FxHashSet<Variable> = functions.iter().map(|(variable, _)| *variable).collect();
        let mut members = Vec::new();
        for (variable, function) in functions {
            let procedure = self.machine.declare(function.parameters.len() as u32);
            let local = (!is_closed).then(|| self.tree.new_local(Mutability::Immutable));
            let binding = match local {
                Some(local) => Binding::Local(local, Some(Rc::clone(&procedure))),
                None => Binding::Constant(self.machine.new_closure(&procedure, &[])),
            };
            self.scope.variables.insert(*variable, binding);
            members.push((procedure, local));
        }
        // A closure captures `()` in place of one that comes later, and is corrected afterwards.
        let mut later = group.clone();
        let mut corrections = Prelude::new();
        for ((variable, function), (procedure, local)) in functions.iter().zip(members) {
            let is_recursive = function.free().iter().any(|free| group.contains(free));
            let captured = self.register(&procedure, function, Some(*variable), is_recursive);
            let Some(local) = local else { continue };
            let captures = (1..).zip(captured).map(|(field, captured)| {
                let value = self.read(&self.binding(captured));
                if !later.contains(&captured) {
                    return value;
                }
                let operands = vec![self.tree.add(Node::Local(local)), value];
                corrections.push((
                    None,
                    self.tree.add(Node::Operation(Operation::SetField(field), operands)),
                ));
                self.constant(Value::UNIT)
            });
            let closure = Node::Closure(procedure, captures.collect());
            prelude.push((Some(local), self.tree.add(closure)));
            later.remove(variable);
        }
        prelude.extend(corrections);
    }
}

const PATCH_BLOCK: Operation = Operation::Primitive(&PATCH);

/// `fun x -> !cell x`
fn forwarder(cell: Variable) -> Rc<Function> {
    let parameter = Variable::fresh();
    let target =
        Term::Operation(Operation::Field(0, Mutability::Mutable), vec![Term::Variable(cell)]);
    Function::new(vec![parameter], Term::apply(target, vec![Term::Variable(parameter)]))
}

fn shape(mut term: &Term) -> Shape {
    let mut bound: FxHashMap<Variable, &Term> = FxHashMap::default();
    loop {
        term = match term {
            Term::Function(_) => return Shape::Function,
            Term::Operation(Operation::Block(tag, _), fields) => {
                return Shape::Block(*tag, fields.len());
            }
            Term::Operation(Operation::Array | Operation::FloatRecord, fields)
                if !fields.is_empty() =>
            {
                return Shape::Block(0, fields.len());
            }
            Term::Let(variable, value, body) => {
                bound.insert(*variable, value);
                body
            }
            Term::LetRec(definitions, body) => {
                bound.extend(definitions.iter().map(|(variable, value)| (*variable, value)));
                body
            }
            Term::Sequence(_, second) => second,
            Term::Variable(variable) if let Some(value) = bound.remove(variable) => value,
            _ => return Shape::Other,
        };
    }
}
