//! From bytecode to Cranelift's IR.
//!
//! Each register becomes two of Cranelift's variables, one for a value and one for an unboxed float.
//! While the second is in use, the first holds the box of that float, or 0 if it has none yet.
//!
//! An instruction does its fast path, and exits for the rest before it has changed anything, so that
//! the interpreter can run it from the start.

/// The offset of a field of the machine.
macro_rules! field {
    ($($path:tt)+) => {
        std::mem::offset_of!($crate::runtime::machine::Machine, $($path)+) as i32
    };
}

mod arithmetic;
mod blocks;
mod boxed_integers;
mod calls;
mod control;
mod exits;
mod registers;

use std::rc::Rc;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

use super::compiler::{Compiler, signature};
use super::flow::Flow;
use super::heat::Entry;
use super::passage::Exit;
use super::usage::{self, BEYOND, Registers, members};
use super::{IN_REGISTERS, MOST_REGISTERS};
use crate::runtime::bytecode::{Instruction, Register, SMALL_FRAME};
use crate::runtime::machine::code::Code;
use crate::runtime::machine::threading::Threaded;
use crate::runtime::machine::{Machine, Procedure};

/// What is to be compiled: all that can be reached from one instruction of a function.
pub struct Unit<'a> {
    pub machine: &'a Machine,
    pub code: &'a Code,
    /// The procedure of each direct call, in order.
    pub callees: &'a [Rc<Procedure>],
    pub entry: usize,
}

struct Translator<'a, 'f> {
    builder: &'a mut FunctionBuilder<'f>,
    unit: &'a Unit<'a>,
    code: &'a [Threaded],
    flow: &'a Flow,
    /// The procedure of each direct call, by the call's index.
    callees: &'a FxHashMap<usize, &'a Procedure>,
    layout: Layout,
    /// The index of the instruction that is being translated.
    index: usize,
    /// The registers that now hold unboxed floats.
    unboxed: Registers,
    /// For each register, its variables as a value and as a float.
    variables: [[Option<Variable>; 2]; MOST_REGISTERS],
    /// The 0 that stands for no box. It is made once, so that it can be recognised.
    no_box: Value,
    /// What is known of some values.
    constants: FxHashMap<Value, crate::runtime::Value>,
    integers: FxHashSet<Value>,
    /// The block that starts at an index.
    blocks: FxHashMap<usize, Block>,
    /// The block that catches an exception for the handler at an index.
    catchers: FxHashMap<usize, Block>,
    exits: &'a mut Vec<Exit>,
    /// The block that every exit ends with.
    way_out: Option<Block>,
}

/// Where native code lies, and how it calls Rust.
#[derive(Clone, Copy)]
struct Layout {
    /// The address of the space for code.
    base: usize,
    /// The offset in it of the function that is being compiled.
    own: usize,
    host: CallConv,
}

/// Compiles a unit, unless it has what native code can't do. Adds its exits to `exits`.
pub fn translate(unit: &Unit, compiler: &mut Compiler, exits: &mut Vec<Exit>) -> Option<Entry> {
    let code = unit.code.instructions();
    let calls = (0..code.len()).filter(|&index| code[index].instruction.callee().is_some());
    let callees: FxHashMap<usize, &Procedure> =
        calls.zip(unit.callees.iter().map(Rc::as_ref)).collect();
    let is_own =
        |index| callees.get(&index).is_some_and(|callee| callee.entry.get() == code.as_ptr());
    let flow = &Flow::new(code, unit.entry, is_own)?;
    let live = Some(flow.points[unit.entry].live).filter(|live| live & BEYOND == 0)?;
    let operands = live.checked_ilog2().map_or(0, |highest| highest as usize + 1);
    let layout = Layout {
        base: compiler.base(),
        own: compiler.next_offset(),
        host: compiler.host_convention(),
    };
    let address = compiler.define(signature(operands), |builder, parameters| {
        let mut translator = Translator {
            no_box: builder.ins().iconst(I64, 0),
            builder,
            unit,
            code,
            flow,
            callees: &callees,
            layout,
            index: unit.entry,
            unboxed: 0,
            variables: [[None; 2]; MOST_REGISTERS],
            constants: FxHashMap::default(),
            integers: FxHashSet::default(),
            blocks: FxHashMap::default(),
            catchers: FxHashMap::default(),
            exits,
            way_out: None,
        };
        translator.prologue(parameters);
        translator.body();
        translator.write_way_out();
    })?;
    Some(Entry { address, operands, trap: flow.traps(unit.entry).last().map(|trap| trap.register) })
}

impl Translator<'_, '_> {
    fn prologue(&mut self, parameters: &[Value]) {
        for register in members(self.flow.points[self.index].live) {
            let operand = match register as usize {
                index @ ..IN_REGISTERS => parameters[index],
                index => self.load_field(field!(native.operands) + 8 * index as i32),
            };
            self.set(register, operand);
        }
        let calls = |(index, threaded): (usize, &Threaded)| {
            let instruction = &threaded.instruction;
            let is_call = usage::call(instruction).is_some()
                || matches!(instruction, Instruction::Force { .. });
            is_call
                && self.flow.points[index].ways_in > 0
                && !self.flow.restarts(index, instruction)
        };
        if self.code.iter().enumerate().any(calls) {
            self.check_stack_and_stop();
        }
        self.go_to(self.index);
    }

    fn body(&mut self) {
        // Whether the last instruction has left a block open for the next.
        let mut is_open = false;
        for (index, point) in self.flow.points.iter().enumerate().filter(|(_, it)| it.ways_in > 0) {
            if point.is_target {
                if is_open {
                    self.go_to(index);
                }
                self.index = index;
                self.start_block();
            } else if !is_open {
                self.index = index;
                self.start_block();
            }
            self.index = index;
            self.unboxed &= point.live;
            debug_assert_eq!(self.unboxed, point.unboxed);
            members(point.usage.values & self.unboxed)
                .for_each(|register| self.box_register(register));
            members(self.flow.shared(index) & self.unboxed)
                .for_each(|register| self.give_box(register, Self::box_float));
            is_open = self.instruction(&self.code[index].instruction) == Ending::Open;
        }
    }

    fn instruction(&mut self, instruction: &Instruction) -> Ending {
        let is_straight = self.arithmetic(instruction).or_else(|| self.on_blocks(instruction));
        is_straight
            .map(|()| Ending::Open)
            .or_else(|| self.calling(instruction))
            .unwrap_or_else(|| self.control(instruction))
    }

    /// The most registers that the function uses.
    fn frame_size(&self) -> Register {
        match self.code[0].instruction {
            Instruction::Reserve { registers } => registers,
            _ => SMALL_FRAME,
        }
    }

    fn word(&mut self, word: i64) -> Value {
        self.builder.ins().iconst(I64, word)
    }

    fn address<T>(&mut self, pointer: *const T) -> Value {
        self.word(pointer.expose_provenance() as i64)
    }
}

/// Whether an instruction leaves a block in which the next goes on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Open,
    Closed,
}
