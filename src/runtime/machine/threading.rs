//! Getting from one instruction to the next.
//!
//! Each installed instruction carries the address of the function that runs it, and that function
//! ends by calling the next one's: Bell's *Threaded code* (1973). The optimiser makes those calls
//! jumps, but Rust doesn't promise it, so a chain has only so much fuel and then returns to a loop.
//! That bounds the native stack in any build, and gives the loop its moment to look for Ctrl-C.
//!
//! An indirect jump costs more than most instructions do. So common pairs of instructions have a
//! function that runs both, after Ertl and Gregg's superinstructions (*The structure and
//! performance of efficient interpreters*, 2003). The second stays in place, and can be jumped to.

use std::cell::Cell;

use super::cursor::Cursor;
use super::{Machine, Pause, instructions};
use crate::runtime::Place;
use crate::runtime::bytecode::Instruction;

/// An instruction, ready to run.
#[derive(Debug)]
pub struct Threaded {
    pub handler: Cell<Handler>,
    pub instruction: Instruction,
    pub place: Place,
    /// Its number among the spots where native code may be entered, from 1, or else 0.
    #[cfg(native)]
    pub spot: Cell<u32>,
}

pub type Handler = unsafe fn(Cursor, &mut Machine, u32) -> Cursor;

/// What one kind of instruction does.
pub trait Action {
    /// # Safety
    /// `at` must be an instruction of this kind, and otherwise as for [`Machine::interpret`].
    unsafe fn perform(machine: &mut Machine, at: Cursor) -> Flow;
}

/// Where to go after an instruction.
pub enum Flow {
    Next,
    Go(Cursor),
    /// By way of the loop. A slow path ends like this so that the fast one need save no registers.
    Leave(Cursor),
}

/// The handlers in one chain. Unoptimised, each takes a frame of the native stack.
pub(super) const FUEL: u32 = if cfg!(optimised) { 1024 } else { 8 };

impl Machine {
    /// Runs until there is a reason to pause.
    ///
    /// # Safety
    /// The code must have been compiled from a well-typed program, and `at` must be where it left
    /// off. Then each operand is what its instruction takes it for; indices, of which types say
    /// nothing, are checked; and every call checks for room on the stack.
    pub(super) unsafe fn interpret(&mut self, mut at: Cursor) -> Pause {
        // SAFETY: the caller's promise.
        unsafe {
            loop {
                at = match *at.instruction() {
                    Instruction::Finished | Instruction::Uncaught | Instruction::Stopped => {
                        return self.finish(at);
                    }
                    Instruction::Undefined { procedure } => return self.suspend(at, procedure),
                    _ if self.runtime.stop.is_raised() => self.step_towards_safety(at),
                    _ => self.run_chain(at, FUEL),
                };
                self.watch_heat(at);
            }
        }
    }

    /// Runs at most `fuel` handlers. It has the requirements of [`Machine::interpret`].
    #[cfg(not(target_family = "wasm"))]
    #[inline(always)]
    pub(super) unsafe fn run_chain(&mut self, at: Cursor, fuel: u32) -> Cursor {
        // SAFETY: the caller's promise.
        unsafe { (*at.code).handler.get()(at, self, fuel) }
    }
}

impl Threaded {
    pub fn new(instruction: Instruction, place: Place, next: Option<&Instruction>) -> Threaded {
        let both = next.and_then(|next| pair_handler(&instruction, next));
        Threaded {
            handler: Cell::new(both.unwrap_or_else(|| instructions::handler(&instruction))),
            instruction,
            place,
            #[cfg(native)]
            spot: Cell::new(0),
        }
    }
}

pub unsafe fn single<A: Action>(at: Cursor, machine: &mut Machine, fuel: u32) -> Cursor {
    // SAFETY: `Threaded::new` chose this handler for its instruction.
    unsafe { perform_last::<A>(at, machine, fuel) }
}

unsafe fn pair<A: Action, B: Action>(at: Cursor, machine: &mut Machine, fuel: u32) -> Cursor {
    // SAFETY: `Threaded::new` chose this handler for its instruction and the next.
    unsafe {
        match A::perform(machine, at) {
            Flow::Next => perform_last::<B>(at.next(), machine, fuel),
            Flow::Go(at) => dispatch(at, machine, fuel),
            Flow::Leave(at) => at,
        }
    }
}

#[inline(always)]
unsafe fn perform_last<A: Action>(at: Cursor, machine: &mut Machine, fuel: u32) -> Cursor {
    // SAFETY: the caller's promise.
    unsafe {
        match A::perform(machine, at) {
            Flow::Next => dispatch(at.next(), machine, fuel),
            Flow::Go(at) => dispatch(at, machine, fuel),
            Flow::Leave(at) => at,
        }
    }
}

#[inline(always)]
unsafe fn dispatch(at: Cursor, machine: &mut Machine, fuel: u32) -> Cursor {
    match fuel - 1 {
        0 => {
            std::hint::cold_path();
            machine.native.count(FUEL);
            at
        }
        // SAFETY: the caller's promise.
        fuel => unsafe { (*at.code).handler.get()(at, machine, fuel) },
    }
}

/// Defines `pair_handler` for each of the leaders followed by each of the followers.
macro_rules! pairs {
    (leaders: $($leader:ident)*; followers: $($follower:ident)*) => {
        fn pair_handler(first: &Instruction, second: &Instruction) -> Option<Handler> {
            fn after<A: Action>(second: &Instruction) -> Option<Handler> {
                match second {
                    $(Instruction::$follower { .. } => Some(pair::<A, instructions::$follower>),)*
                    _ => None,
                }
            }
            match first {
                $(Instruction::$leader { .. } => after::<instructions::$leader>(second),)*
                _ => None,
            }
        }
    };
}

pairs! {
    leaders: Move Constant Field Field2 ArrayGet AddInt JumpIfEqualInt JumpIfNotEqualInt;
    followers:
        Move Constant Field Field2 ArrayGet Add AddInt Block2 SwitchTag Jump JumpIfEqualInt
        JumpIfNotEqualInt Call1 Call2 Apply1 Return
}
