//! What is true before each instruction of a function: which `try` it is in, which registers are
//! live, and which of them hold unboxed floats.
//!
//! Arithmetic gives an unboxed float, and it stays so until something needs it as a value. Where
//! paths meet, a register is unboxed if it is so on any of them and may yet be read as a float.
//!
//! `==` can tell two boxes of one float apart, so a float never gets a second. An unboxed register
//! remembers the box that it came from, and a float gets its box before two registers share it.

use super::usage::{BEYOND, Registers, Usage, bit, call, destination, targets, top};
use crate::runtime::bytecode::{Instruction, Register};
use crate::runtime::machine::threading::Threaded;

/// Longer code takes too long to compile.
const MOST_INSTRUCTIONS: usize = 5000;

pub struct Flow {
    pub points: Vec<Point>,
}

#[derive(Default)]
pub struct Point {
    pub usage: Usage,
    /// The instructions that can run next, unless an exception is raised.
    successors: Vec<usize>,
    /// The innermost `try` around it.
    pub trap: Option<Trap>,
    pub live: Registers,
    /// The registers that may be read as floats before they are written.
    wanted: Registers,
    pub unboxed: Registers,
    /// The number of ways to get here. It is 0 if there is none from the entry.
    pub ways_in: u32,
    /// Whether a jump leads here, rather than only the instruction before.
    pub is_target: bool,
    pub is_loop_start: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Trap {
    /// The index of its `PushTrap`.
    pub pushed_at: usize,
    pub register: Register,
    pub handler: usize,
}

impl Flow {
    /// None if native code can't do all that is reached from `entry`. `is_own` tells whether the
    /// direct call at an index is of this very code, so that a tail call is a jump to the start.
    pub fn new(code: &[Threaded], entry: usize, is_own: impl Fn(usize) -> bool) -> Option<Flow> {
        let point = |(index, threaded): (usize, &Threaded)| {
            let instruction = &threaded.instruction;
            let (mut usage, mut successors) = (Usage::of(instruction), targets(index, instruction));
            if matches!(instruction, Instruction::PushTrap { .. }) {
                successors.clear();
            }
            if instruction.falls_through() && index + 1 < code.len() {
                successors.push(index + 1);
            }
            if let Some(call) = call(instruction).filter(|call| call.top.is_none() && is_own(index))
            {
                (usage, successors) =
                    (Usage::copying((0..).zip(call.operands.iter().copied()).collect()), vec![0]);
            }
            Point { usage, successors, ..Point::default() }
        };
        let mut flow = Flow { points: code.iter().enumerate().map(point).collect() };
        flow.find_traps(code);
        flow.count_ways_in(code, entry)?;
        flow.find_live();
        flow.find_unboxed(entry);
        Some(flow)
    }

    /// The registers that the handler of the instruction's `try` needs, but for the exception.
    pub fn live_in_handler(&self, index: usize) -> Registers {
        self.points[index]
            .trap
            .map_or(0, |trap| self.points[trap.handler].live & !bit(trap.register))
    }

    /// The `try`s around an instruction, innermost first.
    pub fn traps(&self, index: usize) -> impl Iterator<Item = Trap> {
        std::iter::successors(self.points[index].trap, |trap| self.points[trap.pushed_at].trap)
    }

    /// The registers that the instruction copies, and whose contents are then in two live ones.
    pub fn shared(&self, index: usize) -> Registers {
        let point = &self.points[index];
        let live = point
            .successors
            .iter()
            .fold(self.live_in_handler(index), |live, &next| live | self.points[next].live);
        let (mut held, mut shared) = (live & !point.usage.written, 0);
        for &(_, from) in point.usage.copies.iter().filter(|&&(to, _)| live & bit(to) != 0) {
            shared |= held & bit(from);
            held |= bit(from);
        }
        shared
    }

    /// Whether the instruction is a tail call that has become a jump.
    pub fn restarts(&self, index: usize, instruction: &Instruction) -> bool {
        call(instruction).is_some() && self.points[index].successors == [0]
    }

    fn find_traps(&mut self, code: &[Threaded]) {
        let (mut pending, mut is_seen) = (vec![(0, None)], vec![false; code.len()]);
        while let Some((index, mut trap)) = pending.pop() {
            if std::mem::replace(&mut is_seen[index], true) {
                continue;
            }
            self.points[index].trap = trap;
            match code[index].instruction {
                Instruction::PushTrap { target, trap: register } => {
                    let handler = destination(index, target);
                    pending.push((handler, trap));
                    trap = Some(Trap { pushed_at: index, register, handler });
                }
                Instruction::PopTrap { trap: register, .. } => {
                    let left = self.traps(index).find(|trap| trap.register == register);
                    trap = left.and_then(|left| self.points[left.pushed_at].trap);
                }
                _ => {}
            }
            pending.extend(self.points[index].successors.iter().map(|&next| (next, trap)));
        }
    }

    fn count_ways_in(&mut self, code: &[Threaded], entry: usize) -> Option<()> {
        let (mut pending, mut size) = (vec![(usize::MAX, entry)], 0);
        while let Some((from, index)) = pending.pop() {
            let (point, instruction) = (&mut self.points[index], &code[index].instruction);
            point.ways_in += 1;
            point.is_target |= from.checked_add(1) != Some(index) || point.ways_in > 1;
            point.is_loop_start |= from != usize::MAX && from >= index;
            if point.ways_in > 1 {
                continue;
            }
            size += 1;
            let named = point.usage.read() | point.usage.written | top(instruction).map_or(0, bit);
            if named & BEYOND != 0 || size > MOST_INSTRUCTIONS {
                return None;
            }
            pending.extend(point.successors.iter().map(|&next| (index, next)));
            if matches!(instruction, Instruction::Raise { .. } | Instruction::Force { .. })
                || call(instruction).is_some()
            {
                pending.extend(point.trap.map(|trap| (usize::MAX, trap.handler)));
            }
        }
        Some(())
    }

    fn find_live(&mut self) {
        while (0..self.points.len()).rev().fold(false, |has_changed, index| {
            let point = &self.points[index];
            let next = point.successors.iter().map(|&next| &self.points[next]);
            let (live, wanted) =
                next.fold((0, 0), |(live, wanted), it| (live | it.live, wanted | it.wanted));
            let live =
                live & !point.usage.written | point.usage.read() | self.live_in_handler(index);
            let found = (live, point.usage.wanted_before(wanted));
            let point = &mut self.points[index];
            let is_new = found != (point.live, point.wanted);
            (point.live, point.wanted) = found;
            has_changed | is_new
        }) {}
    }

    /// A handler starts with every float boxed, and so does the entry unless it is also a loop.
    fn find_unboxed(&mut self, entry: usize) {
        let mut pending: Vec<usize> =
            (0..self.points.len()).rev().filter(|&it| self.points[it].ways_in > 0).collect();
        while let Some(index) = pending.pop() {
            let after = self.points[index].usage.unboxed_after(self.points[index].unboxed);
            for way in 0..self.points[index].successors.len() {
                let next = self.points[index].successors[way];
                let point = &mut self.points[next];
                let kept =
                    if point.ways_in > 1 || next == entry { point.wanted } else { point.live };
                if after & kept & !point.unboxed != 0 {
                    point.unboxed |= after & kept;
                    pending.push(next);
                }
            }
        }
    }
}
