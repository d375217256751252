//! Deciding what to compile.
//!
//! The interpreter counts nothing. Between its chains of handlers it now and then samples where it
//! is, and that warms a *spot*: the start of the loop or the function that it is in. A call from
//! native code that finds none warms its callee. A spot is compiled once the time lost on it is
//! about half of what compiling it will take.
//!
//! Code that does little between two effects is quicker interpreted, since each effect is an exit.
//! So a spot that exits too often is left unused for a while.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::Duration;

use super::translate::{Unit, translate};
use super::{Native, passage};
use crate::runtime::Compiling;
use crate::runtime::bytecode::Register;
use crate::runtime::machine::cursor::Cursor;
use crate::runtime::machine::threading::Threaded;
use crate::runtime::machine::{Machine, Procedure, instructions};

/// An instruction at which native code may come to be entered.
#[derive(Default)]
pub struct Spot {
    heat: u32,
    /// How often the interpreter has called it since it was first sampled, if it is a function.
    pub calls: u32,
    pub state: State,
}

#[derive(Clone, Copy, Default)]
pub enum State {
    #[default]
    Interpreted,
    /// It can't be compiled.
    Refused,
    Compiled(Entry),
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub address: usize,
    /// The number of registers that it takes from the frame.
    pub operands: usize,
    /// The outermost `try` of its own function that it lies in.
    pub trap: Option<Register>,
}

/// The indices of a loop's first instruction and of its jump back.
pub type Loop = (usize, usize);

/// The handlers between two samples. It is prime, so as not to keep step with a loop.
const PERIOD: i32 = 1021;
/// What the end of a chain costs, in handlers.
const CHAIN_END: u32 = 16;
/// Heat is time, in units of about 100 ns. This much passes between samples.
const SAMPLE: u32 = 16;
/// The heat at which a spot is compiled: so much, and so much more for each instruction.
const LEAST_HEAT: u32 = 400;
const HEAT_PER_INSTRUCTION: u32 = 50;
/// So many exits for a callee that can't be compiled must take this long to be worth their cost.
const WEIGHED_EXITS: u32 = 509;
const WORTHWHILE: Duration = Duration::from_micros(150);
/// The heat at which a spot that was left unused gets another try.
const SECOND_CHANCE: u32 = 100_000;

impl Native {
    #[inline(always)]
    pub fn count(&mut self, handlers: u32) {
        self.countdown -= handlers as i32;
    }

    /// Stops entering native code at an instruction, if that only leads to exit after exit.
    pub(super) fn note_futile_exit(&mut self, entered: &Threaded) {
        let (count, since) = &mut self.futile_exits;
        *count = (*count + 1) % WEIGHED_EXITS;
        if *count == 0 && self.compiling == Compiling::WhenHot {
            let now = self.system.processor_time();
            if now.saturating_sub(std::mem::replace(since, now)) < WORTHWHILE {
                entered.handler.set(instructions::handler(&entered.instruction));
                self.spot(entered).heat = 0;
            }
        }
    }

    #[inline(always)]
    pub(super) fn spot(&mut self, instruction: &Threaded) -> &mut Spot {
        if instruction.spot.get() == 0 {
            self.spots.push(Spot::default());
            instruction.spot.set(self.spots.len() as u32);
        }
        &mut self.spots[instruction.spot.get() as usize - 1]
    }

    #[inline(always)]
    pub(super) fn state(&self, instruction: &Threaded) -> State {
        let index = (instruction.spot.get() as usize).checked_sub(1);
        index.map_or(State::Interpreted, |index| self.spots[index].state)
    }
}

impl Machine {
    /// Is called between two chains of handlers.
    #[inline(always)]
    pub(in crate::runtime::machine) fn watch_heat(&mut self, at: Cursor) {
        self.native.count(CHAIN_END);
        if self.native.countdown < 0 {
            self.native.countdown = PERIOD;
            self.sample(at.code);
        }
    }

    pub(in crate::runtime::machine) fn note_first_call(&mut self, procedure: &Procedure) {
        if self.native.compiling == Compiling::Always {
            self.warm(procedure.entry.get(), 0, 0);
        }
    }

    #[cold]
    fn sample(&mut self, instruction: *const Threaded) {
        let Some((start, code, index)) = self.locate(instruction) else { return };
        if self.native.compiling == Compiling::Never {
            return;
        }
        // SAFETY: installed code is never moved or freed while the machine lives.
        let code = unsafe { &*std::ptr::from_ref(code.instructions()) };
        let loops = self.native.loops.entry(start).or_insert_with(|| {
            code[0].handler.set(passage::enter);
            loops(code)
        });
        let around = loops.iter().find(|(first, last)| (*first..=*last).contains(&index));
        let first = around.map_or(0, |&(first, _)| first);
        // Compiling a function that is called again and again serves its loops too.
        let function = self.native.spot(&code[0]);
        let is_called = function.calls > 1 && matches!(function.state, State::Interpreted);
        self.warm(start, if is_called { 0 } else { first }, SAMPLE);
    }

    /// Warms the spot at this index of the code that begins at `start`.
    pub(super) fn warm(&mut self, start: *const Threaded, index: usize, heat: u32) {
        let Some(code) = self.code.get(&start) else { return };
        let instructions = code.instructions();
        let threshold = match self.native.compiling {
            Compiling::Never => return,
            Compiling::Always => 0,
            Compiling::WhenHot => {
                LEAST_HEAT + HEAT_PER_INSTRUCTION * (instructions.len() - index) as u32
            }
        };
        let spot = self.native.spot(&instructions[index]);
        spot.heat = spot.heat.saturating_add(heat);
        match spot.state {
            State::Interpreted if spot.heat >= threshold => self.compile(start, index),
            State::Compiled(_) if spot.heat >= SECOND_CHANCE => {
                instructions[index].handler.set(passage::enter)
            }
            _ => {}
        }
    }

    #[cold]
    fn compile(&mut self, start: *const Threaded, index: usize) {
        let entry = self.start_compiler().then(|| self.try_to_compile(start, index)).flatten();
        let code = &self.code[&start];
        let (instruction, procedure) =
            (&code.instructions()[index], &self.procedures[code.procedure]);
        self.native.spot(instruction).state = entry.map_or(State::Refused, State::Compiled);
        let Some(entry) = entry else {
            return instruction.handler.set(instructions::handler(&instruction.instruction));
        };
        instruction.handler.set(passage::enter);
        if index == 0 && procedure.entry.get() == start {
            procedure.native.0[0].set(entry.address);
            procedure.native.0.get(procedure.arity()).inspect(|applied| applied.set(entry.address));
        }
    }

    fn try_to_compile(&mut self, start: *const Threaded, index: usize) -> Option<Entry> {
        let mut compiler = self.native.compiler.take()?;
        let mut exits = std::mem::take(&mut self.native.exits);
        let (code, known) = (&self.code[&start], exits.len());
        let callees: Vec<Rc<Procedure>> = code
            .callees
            .iter()
            .map(|&callee| Rc::clone(&self.procedures[callee as usize]))
            .collect();
        let unit = Unit { machine: self, code, callees: &callees, entry: index };
        let outcome =
            catch_unwind(AssertUnwindSafe(|| translate(&unit, &mut compiler, &mut exits)));
        // After a bug the compiler is in no state to go on, but the code that it made is in use.
        let entry = outcome.unwrap_or_else(|_| {
            self.native.compiling = Compiling::Never;
            None
        });
        let widths = exits[known..].iter().map(passage::Exit::call_width);
        self.native.widest_call = widths.fold(self.native.widest_call, usize::max);
        (self.native.compiler, self.native.exits) = (Some(compiler), exits);
        entry
    }
}

/// An inner loop comes before those around it.
fn loops(code: &[Threaded]) -> Vec<Loop> {
    let mut loops = Vec::new();
    for (index, threaded) in code.iter().enumerate() {
        let targets = super::usage::targets(index, &threaded.instruction);
        loops.extend(
            targets.into_iter().filter(|&first| first <= index).map(|first| (first, index)),
        );
    }
    loops
}
