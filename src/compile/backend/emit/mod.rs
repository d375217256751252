//! From a tree to bytecode, allocating registers on the way.
//!
//! Each node is told what will become of its value, after Dybvig, Hieb and Butler,
//! *Destination-driven code generation* (1990). So `if a < b && p then ..` never builds a boolean,
//! and `i := !i + 1` on a local `ref` is one instruction. Registers are allocated like a stack,
//! which keeps every one below `top` filled, as the collector needs.

mod assembler;
mod control;
mod operations;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::simplify::Simplified;
use super::tree::{Effect, Join, Local, Node, NodeId, Tree};
use crate::control::descend;
use crate::runtime::bytecode::{Bytecode, Instruction, Register, Target};
use crate::runtime::{Callee, MAX_REGISTERS, Value};
use assembler::Assembler;

pub fn emit(function: &Simplified) -> Bytecode {
    let mut emitter = Emitter {
        tree: &function.tree,
        code: Assembler::default(),
        registers: vec![0; function.tree.local_count()],
        top: 0,
        extent: 0,
        traps: Vec::new(),
        joins: FxHashMap::default(),
    };
    function.parameters.iter().for_each(|&parameter| emitter.occupy(parameter));
    emitter.code.safe_point(emitter.top);
    emitter.node(function.body, Destination::Return);
    emitter.code.finish(emitter.extent)
}

/// What becomes of a node's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Destination {
    Return,
    /// Written to a register, at or below `top`, as the node's very last act.
    Register(Register),
    Ignore,
    /// Jump to the target if the value's truth is this, and otherwise carry on.
    Branch(bool, Target),
}

struct Emitter<'a> {
    tree: &'a Tree,
    code: Assembler,
    /// The register of each local.
    registers: Vec<Register>,
    /// The first free register.
    top: Register,
    /// The most registers that the function uses at once, scratch ones included.
    extent: Register,
    /// The registers of the enclosing `try`s, outermost first.
    traps: Vec<Register>,
    joins: FxHashMap<Join, control::Landing>,
}

impl Emitter<'_> {
    /// Emits a node, leaving `top` as it was.
    fn node(&mut self, node: NodeId, destination: Destination) {
        let (top, origin) = (self.top, self.code.origin);
        if destination != Destination::Ignore || self.tree.effect(node) != Effect::None {
            descend(|| self.dispatch(node, destination));
        }
        (self.top, self.code.origin) = (top, origin);
    }

    fn dispatch(&mut self, mut node: NodeId, destination: Destination) {
        let tree = self.tree;
        loop {
            node = match tree[node] {
                Node::Let(local, value, body) => {
                    self.node(value, Destination::Register(self.top));
                    self.occupy(local);
                    body
                }
                Node::Sequence(first, second) => {
                    self.node(first, Destination::Ignore);
                    second
                }
                _ => break,
            };
        }
        self.code.origin = tree.place(node);
        match tree[node] {
            Node::Let(..) | Node::Sequence(..) => unreachable!("taken care of above"),
            Node::Local(local) => self.deliver(self.registers[local.index()], destination),
            Node::Constant(value) => self.deliver_constant(value, destination),
            Node::Global(global) => {
                self.compute(destination, |to, _| Instruction::GetGlobal { to, global })
            }
            Node::SetGlobal(global, value) => {
                let from = self.operand(value);
                self.act(Instruction::SetGlobal { global, from }, destination);
            }
            Node::Closure(ref procedure, ref captures) => {
                let (procedure, captures) = (Rc::clone(procedure), self.operands(captures));
                self.compute(destination, |to, top| {
                    Instruction::closure(top, to, procedure, captures)
                });
            }
            Node::NotedCall(ref procedure, ref arguments) if destination == Destination::Return => {
                // No register is needed afterwards, so the callee's frame can start at the first.
                let (arguments, spare) = (self.operands(arguments), self.top);
                self.code.push(Instruction::call(0, spare, procedure.callee(), arguments));
                self.deliver(0, destination);
            }
            Node::Call(ref procedure, ref arguments)
            | Node::NotedCall(ref procedure, ref arguments) => {
                self.call(procedure.callee(), arguments, destination)
            }
            Node::Apply(function, ref arguments) => self.apply(function, arguments, destination),
            Node::Operation(operation, ref operands) => {
                self.operation(operation, operands, destination)
            }
            Node::Assign(local, value) => {
                self.node(value, Destination::Register(self.registers[local.index()]));
                self.deliver_constant(Value::UNIT, destination);
            }
            Node::If(condition, then, otherwise) => {
                self.conditional(condition, then, otherwise, destination)
            }
            Node::Switch(scrutinee, ref cases) => self.switch(scrutinee, cases, destination),
            Node::StringSwitch(scrutinee, ref cases, default) => {
                self.string_switch(scrutinee, cases, default, destination);
            }
            Node::Catch { body, join, ref parameters, handler } => {
                self.catch(body, join, parameters, handler, destination);
            }
            Node::Exit(join, ref arguments) => self.exit(join, arguments),
            Node::Try(body, exception, handler) => {
                self.attempt(body, exception, handler, destination)
            }
            Node::While(condition, body) => {
                self.while_loop(condition, body);
                self.deliver_constant(Value::UNIT, destination);
            }
            Node::For { counter, first, last, direction, body } => {
                self.for_loop(counter, [first, last], direction, body);
                self.deliver_constant(Value::UNIT, destination);
            }
        }
    }

    /// Takes the first free register, which has just been filled.
    fn claim(&mut self) -> Register {
        assert!(self.top < MAX_REGISTERS, "a function needs too many registers");
        self.top += 1;
        self.extent = self.extent.max(self.top);
        self.top - 1
    }

    fn occupy(&mut self, local: Local) {
        self.registers[local.index()] = self.claim();
    }

    /// Evaluates a node into a new register.
    fn temporary(&mut self, node: NodeId) -> Register {
        self.node(node, Destination::Register(self.top));
        self.claim()
    }

    /// A register that holds the node's value, until the next assignment.
    fn operand(&mut self, node: NodeId) -> Register {
        match self.tree[node] {
            Node::Local(local) => self.registers[local.index()],
            _ => self.temporary(node),
        }
    }

    /// Evaluates nodes from right to left. Constants wait until the end, to keep frames small.
    fn operands(&mut self, nodes: &[NodeId]) -> Box<[Register]> {
        let tree = self.tree;
        let first_assignment = nodes.iter().position(|&node| tree.effect(node) == Effect::Assigns);
        let mut registers = vec![0; nodes.len()];
        for is_constant in [false, true] {
            for (index, &node) in nodes.iter().enumerate().rev() {
                if tree.constant(node).is_some() == is_constant {
                    let may_change = first_assignment.is_some_and(|first| first < index)
                        && matches!(tree[node], Node::Local(local) if tree.is_mutable(local));
                    registers[index] =
                        if may_change { self.temporary(node) } else { self.operand(node) };
                }
            }
        }
        // A call or a primitive copies them above the registers in use.
        self.extent = self.extent.max(self.top + nodes.len() as Register);
        registers.into()
    }

    fn fixed_operands<const N: usize>(&mut self, nodes: &[NodeId]) -> [Register; N] {
        *<Box<[Register; N]>>::try_from(self.operands(nodes))
            .expect("an operation has all its operands")
    }

    /// Emits the instruction that `build` makes from its `to` and its `top`.
    fn compute(
        &mut self,
        destination: Destination,
        build: impl FnOnce(Register, Register) -> Instruction,
    ) {
        let to = if let Destination::Register(to) = destination { to } else { self.top };
        self.code.push(build(to, self.top));
        self.deliver(to, destination);
    }

    /// Emits an instruction whose result is `()`.
    fn act(&mut self, instruction: Instruction, destination: Destination) {
        self.code.push(instruction);
        self.deliver_constant(Value::UNIT, destination);
    }

    fn deliver(&mut self, from: Register, destination: Destination) {
        let (left, right) = (from, Value::bool(false));
        self.code.push(match destination {
            Destination::Return => Instruction::Return { from },
            Destination::Register(to) if to != from => Instruction::Move { to, from },
            Destination::Register(_) | Destination::Ignore => return,
            Destination::Branch(true, target) => {
                Instruction::JumpIfNotEqualInt { target, left, right }
            }
            Destination::Branch(false, target) => {
                Instruction::JumpIfEqualInt { target, left, right }
            }
        });
    }

    fn deliver_constant(&mut self, value: Value, destination: Destination) {
        self.code.push(match destination {
            Destination::Return => Instruction::ReturnConstant { value },
            Destination::Register(to) => Instruction::Constant { to, value },
            Destination::Branch(when, target) if value.as_bool() == when => {
                Instruction::Jump { target }
            }
            Destination::Branch(..) | Destination::Ignore => return,
        });
    }

    fn call(&mut self, callee: Callee, arguments: &[NodeId], destination: Destination) {
        let top = self.top;
        let (arguments, spare) = (self.operands(arguments), self.top);
        self.code.push(match destination {
            Destination::Return => Instruction::tail_call(spare, callee, arguments),
            _ => Instruction::call(top, spare, callee, arguments),
        });
        self.deliver(top, destination);
    }

    fn apply(&mut self, function: NodeId, arguments: &[NodeId], destination: Destination) {
        let top = self.top;
        let (mut operands, spare) = (self.operands(&[&[function], arguments].concat()), self.top);
        operands.rotate_left(1);
        self.code.push(match destination {
            Destination::Return => Instruction::tail_apply(spare, operands),
            _ => Instruction::apply(top, spare, operands),
        });
        self.deliver(top, destination);
    }
}
