//! Conditionals, switches, jumps, handlers and loops.

use super::{Destination, Emitter};
use crate::compile::backend::tree::{Cases, Join, Local, Node, NodeId};
use crate::compile::ir::Direction;
use crate::runtime::Value;
use crate::runtime::bytecode::{Instruction, Register, Target};

/// How to reach the handler of a `Catch`.
#[derive(Clone, Copy)]
pub struct Landing {
    label: Target,
    /// The register of its first parameter. The others follow.
    parameters: Register,
    /// The number of `try`s around it.
    traps: usize,
}

/// The arms of a choice that still need code, and the label after them all.
struct Arms {
    pending: Vec<(Target, NodeId)>,
    destination: Destination,
    end: Target,
}

/// With fewer cases than this, comparisons are quicker than a table.
const SMALLEST_TABLE: usize = 3;

impl Emitter<'_> {
    pub(super) fn conditional(
        &mut self,
        condition: NodeId,
        then: NodeId,
        otherwise: NodeId,
        destination: Destination,
    ) {
        let mut arms = self.arms(destination);
        let (when, taken, other) = match self.shortcut(then, &arms) {
            Some(_) => (true, then, otherwise),
            None => (false, otherwise, then),
        };
        let target = self.arm(taken, &mut arms);
        self.node(condition, Destination::Branch(when, target));
        self.node(other, destination);
        self.code.jump(arms.end);
        self.finish_arms(arms);
    }

    pub(super) fn switch(&mut self, scrutinee: NodeId, cases: &Cases, destination: Destination) {
        let (top, value) = (self.top, self.operand(scrutinee));
        self.top = top;
        let mut arms = self.arms(destination);
        let mut integers: Vec<_> =
            cases.integers.iter().map(|&(key, case)| (key, self.arm(case, &mut arms))).collect();
        let tags: Vec<_> =
            cases.tags.iter().map(|&(key, case)| (key, self.arm(case, &mut arms))).collect();
        let default = cases.default.map(|default| self.arm(default, &mut arms));
        integers.sort_by_key(|&(key, _)| key);
        let on_int = match (integers.as_slice(), default) {
            ([], Some(only)) | (&[(_, only)], None) => Some(only),
            _ => None,
        };
        let search = on_int.unwrap_or_else(|| self.code.label());
        match (tags.as_slice(), default) {
            // A few comparisons for equality are no more fooled by a block than by an integer.
            ([], None) => {}
            ([], Some(_)) if integers.len() < SMALLEST_TABLE => {}
            ([], Some(target)) => self.code.push(Instruction::JumpIfBlock { target, value }),
            (&[(_, target)], None) if integers.is_empty() => self.code.jump(target),
            (&[(_, target)], None) => self.code.push(Instruction::JumpIfBlock { target, value }),
            (&[(_, first), ..], _) => {
                let target = default.unwrap_or(first);
                let table =
                    table(tags.iter().map(|&(tag, label)| (usize::from(tag), label)), target);
                let on_int = if integers.is_empty() { target } else { search };
                self.code.push(Instruction::SwitchTag { target, value, on_int, table });
            }
        }
        if on_int.is_none() {
            self.code.place(search);
        }
        self.search(value, &integers, default);
        self.finish_arms(arms);
    }

    /// Jumps to the case of an integer: by table where the cases are dense, and otherwise by halves.
    fn search(&mut self, value: Register, cases: &[(i64, Target)], default: Option<Target>) {
        let (Some(&(low, _)), Some(&(high, last))) = (cases.first(), cases.last()) else {
            return default.into_iter().for_each(|default| self.code.jump(default));
        };
        let target = default.unwrap_or(last);
        if cases.len() < SMALLEST_TABLE {
            // Test the later cases, so as to fall into the first.
            let (tested, target) =
                default.map_or((&cases[1..], cases[0].1), |default| (cases, default));
            if let (&[(key, only)], Some(target)) = (tested, default) {
                self.code.push(Instruction::JumpIfNotEqualInt {
                    target,
                    left: value,
                    right: Value::int(key),
                });
                return self.code.jump(only);
            }
            for &(key, target) in tested {
                self.code.push(Instruction::JumpIfEqualInt {
                    target,
                    left: value,
                    right: Value::int(key),
                });
            }
            self.code.jump(target);
        } else if let Ok(first) = i32::try_from(low)
            && high - low < 256.max(4 * cases.len() as i64)
        {
            let table =
                table(cases.iter().map(|&(key, label)| ((key - low) as usize, label)), target);
            self.code.push(Instruction::SwitchInt { target, value, first, table });
        } else {
            let (below, above) = cases.split_at(cases.len() / 2);
            let target = self.code.label();
            self.code.push(Instruction::JumpIfLessInt {
                target,
                left: value,
                right: Value::int(above[0].0),
            });
            self.search(value, above, default);
            self.code.place(target);
            self.search(value, below, default);
        }
    }

    pub(super) fn string_switch(
        &mut self,
        scrutinee: NodeId,
        cases: &[(Vec<u8>, NodeId)],
        default: NodeId,
        destination: Destination,
    ) {
        let (top, value) = (self.top, self.operand(scrutinee));
        self.top = top;
        let mut arms = self.arms(destination);
        let table = cases
            .iter()
            .rev()
            .map(|(text, case)| (text.clone(), self.arm(*case, &mut arms)))
            .collect();
        let target = self.arm(default, &mut arms);
        self.code.push(Instruction::SwitchString { target, value, table: Box::new(table) });
        self.finish_arms(arms);
    }

    fn arms(&mut self, destination: Destination) -> Arms {
        Arms { pending: Vec::new(), destination, end: self.code.label() }
    }

    /// The label at which an arm starts.
    fn arm(&mut self, node: NodeId, arms: &mut Arms) -> Target {
        self.shortcut(node, arms).unwrap_or_else(|| {
            let label = self.code.label();
            arms.pending.push((label, node));
            label
        })
    }

    /// Where an arm leads, if it does nothing but go there.
    fn shortcut(&self, node: NodeId, arms: &Arms) -> Option<Target> {
        match (&self.tree[node], arms.destination) {
            (Node::Constant(value), Destination::Branch(when, target))
                if value.as_bool() == when =>
            {
                Some(target)
            }
            (Node::Constant(_), Destination::Branch(..) | Destination::Ignore) => Some(arms.end),
            (Node::Local(local), Destination::Register(to))
                if self.registers[local.index()] == to =>
            {
                Some(arms.end)
            }
            (Node::Exit(join, arguments), _) if arguments.is_empty() => Some(self.joins[join])
                .filter(|landing| landing.traps == self.traps.len())
                .map(|landing| landing.label),
            _ => None,
        }
    }

    fn finish_arms(&mut self, arms: Arms) {
        for (label, node) in arms.pending {
            self.code.place(label);
            self.node(node, arms.destination);
            self.code.jump(arms.end);
        }
        self.code.place(arms.end);
    }

    pub(super) fn catch(
        &mut self,
        body: NodeId,
        join: Join,
        parameters: &[Local],
        handler: NodeId,
        destination: Destination,
    ) {
        let (label, end) = (self.code.label(), self.code.label());
        self.joins.insert(join, Landing { label, parameters: self.top, traps: self.traps.len() });
        self.node(body, destination);
        self.code.jump(end);
        self.code.place(label);
        parameters.iter().rev().for_each(|&parameter| self.occupy(parameter));
        self.node(handler, destination);
        self.code.place(end);
    }

    pub(super) fn exit(&mut self, join: Join, arguments: &[NodeId]) {
        let landing = self.joins[&join];
        let trap = self.traps.get(landing.traps).copied();
        let target =
            if arguments.len() > 1 && trap.is_some() { self.code.label() } else { landing.label };
        // A single argument can overwrite at most the first register of a trap, which is spent by
        // then. Several are evaluated in order into new registers, and then moved down.
        let temporaries: Vec<Register> = match *arguments {
            [only] => {
                self.node(only, Destination::Register(landing.parameters));
                Vec::new()
            }
            _ => arguments.iter().rev().map(|&argument| self.temporary(argument)).collect(),
        };
        if let Some(trap) = trap {
            self.code.push(Instruction::PopTrap { target, trap });
            if target != landing.label {
                self.code.place(target);
            }
        }
        for (to, from) in (landing.parameters..).zip(temporaries) {
            self.deliver(from, Destination::Register(to));
        }
        self.code.jump(landing.label);
    }

    pub(super) fn attempt(
        &mut self,
        body: NodeId,
        exception: Local,
        handler: NodeId,
        destination: Destination,
    ) {
        let (handling, after, end) = (self.code.label(), self.code.label(), self.code.label());
        let trap = self.claim();
        self.claim();
        self.code.push(Instruction::PushTrap { target: handling, trap });
        self.traps.push(trap);
        // The body can neither return nor jump away before its handler is removed.
        let is_direct = matches!(destination, Destination::Register(_) | Destination::Ignore);
        let result = self.top;
        self.node(body, if is_direct { destination } else { Destination::Register(result) });
        self.traps.pop();
        self.code.push(Instruction::PopTrap { target: if is_direct { end } else { after }, trap });
        self.code.place(after);
        self.deliver(result, destination);
        self.code.jump(end);
        self.code.place(handling);
        self.top = trap;
        self.occupy(exception);
        self.node(handler, destination);
        self.code.place(end);
    }

    /// The test comes last, so that each round takes one jump.
    pub(super) fn while_loop(&mut self, condition: NodeId, body: NodeId) {
        let test = self.code.label();
        self.code.jump(test);
        let start = self.code.safe_point(self.top);
        self.node(body, Destination::Ignore);
        self.code.place(test);
        self.node(condition, Destination::Branch(true, start));
    }

    pub(super) fn for_loop(
        &mut self,
        local: Local,
        bounds: [NodeId; 2],
        direction: Direction,
        body: NodeId,
    ) {
        let [counter, last] = bounds.map(|bound| self.temporary(bound));
        self.registers[local.index()] = counter;
        let (step, left, right) = match direction {
            Direction::Up => (1, last, counter),
            Direction::Down => (-1, counter, last),
        };
        let end = self.code.label();
        self.code.push(Instruction::JumpIfLess { target: end, left, right });
        let target = self.code.safe_point(self.top);
        self.node(body, Destination::Ignore);
        self.code.push(Instruction::Next { target, counter, last, step });
        self.code.place(end);
    }
}

/// A jump table with these entries, and `default` in the gaps.
fn table(entries: impl Iterator<Item = (usize, Target)>, default: Target) -> Box<[Target]> {
    let mut table = Vec::new();
    for (index, label) in entries {
        table.resize(table.len().max(index + 1), default);
        table[index] = label;
    }
    table.into()
}
