//! Hot bytecode, compiled by Cranelift.
//!
//! Native code only ever takes the fast path. It keeps the machine's registers in the processor's,
//! calls on the processor's stack, and writes no frame. For anything else (a collection, a signal,
//! an effect, a call of code that isn't compiled) it *exits*: each native call in progress saves its
//! live registers and returns 0, and the machine rebuilds from those the very frames that the
//! interpreter would have had. This is deoptimisation (Hölzle, Chambers and Ungar, 1992), by way of
//! return values (Pettyjohn et al., *Continuations from generalized stack inspection*, 2005).
//!
//! So nothing but a primitive ever runs above a native frame, and the collector, effects,
//! backtraces and `#trace` need know nothing of native code.
//!
//! | file | its job |
//! |---|---|
//! | `heat` | deciding what to compile |
//! | `usage`, `flow` | what an instruction reads and writes; live registers, unboxed floats, `try`s |
//! | `translate/` | bytecode to Cranelift's IR |
//! | `compiler` | that IR to executable memory, and the stubs |
//! | `passage` | entering native code, and rebuilding frames when it exits |
//! | `helpers` | the Rust functions that it calls |

mod compiler;
mod flow;
mod heat;
mod helpers;
mod passage;
mod translate;
mod usage;

use std::any::Any;
use std::cell::Cell;
use std::ptr::{null, null_mut};
use std::rc::Rc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::threading::Threaded;
use super::{Machine, Procedure};
use crate::runtime::{Compiling, Settings, Value};
use crate::system::System;
use compiler::Compiler;
use passage::Exit;

/// The operands of a call that are passed in the processor's registers.
const IN_REGISTERS: usize = 6;
/// The most arguments with which native code applies a closure.
const MOST_APPLIED: usize = 8;
/// Code that names a register from this one up stays interpreted.
const MOST_REGISTERS: usize = 127;
/// The part of the processor's stack that native frames may fill before they exit, in bytes.
const STACK_BUDGET: usize = 4 << 20;

/// The state of native code. It reaches the first fields through a register that holds the machine.
pub struct Native {
    /// A function exits if it finds the processor's stack below this address.
    stack_floor: usize,
    /// The next free word of `log`.
    log_next: *mut i64,
    /// The exception that is being raised, or 0.
    exception: i64,
    /// The procedure of the latest direct call that may have found no native code.
    callee: *const Procedure,
    /// After a call that found no native code, the index in [`Entries`] that it went through.
    missed: i64,
    /// The result of a primitive after which a collection or an interruption is due, or 0.
    result: i64,
    /// Operands that don't fit in registers, and those of primitives.
    operands: [Value; MOST_REGISTERS + 1],

    /// What exiting functions have saved, innermost first: each its registers, then its exit.
    log: Vec<i64>,
    exits: Vec<Exit>,
    /// The most words that a native call takes, in the log or in a rebuilt stack.
    widest_call: usize,
    /// What a primitive panicked with, on its way past the native frames.
    panic: Option<Box<dyn Any + Send>>,

    compiling: Compiling,
    /// It is made when it is first needed.
    compiler: Option<Compiler>,
    system: Rc<dyn System>,
    spots: Vec<heat::Spot>,
    /// The loops of each function that has been sampled, by its first instruction.
    loops: FxHashMap<*const Threaded, Vec<heat::Loop>>,
    /// The handlers that may yet run before the next sample.
    countdown: i32,
    /// The exits for a callee that can't be compiled, and the time when they were last weighed.
    futile_exits: (u32, Duration),
}

/// Where native code goes to call a procedure: first directly, and then by applying its closure to
/// one argument, two, and so on. Each is the address of its code, an adapter's, or a stub that exits.
#[derive(Debug, Default)]
pub struct Entries([Cell<usize>; 1 + MOST_APPLIED]);

/// `missed` when no call has.
const NO_MISS: i64 = -1;

impl Native {
    pub fn new(settings: &Settings) -> Native {
        Native {
            stack_floor: 0,
            log_next: null_mut(),
            exception: 0,
            callee: null(),
            missed: NO_MISS,
            result: 0,
            operands: [Value::UNIT; MOST_REGISTERS + 1],
            log: Vec::new(),
            exits: Vec::new(),
            widest_call: 2,
            panic: None,
            compiling: settings.compiling,
            compiler: None,
            system: Rc::clone(&settings.system),
            spots: Vec::new(),
            loops: FxHashMap::default(),
            countdown: 0,
            futile_exits: (0, Duration::ZERO),
        }
    }

    /// Makes native calls of the procedure exit, until it is compiled.
    pub fn forget(&self, procedure: &Procedure) {
        if let Some(compiler) = &self.compiler {
            let entries = procedure.native.0.iter().zip(compiler.missing);
            entries.for_each(|(entry, stub)| entry.set(stub));
        }
    }
}

impl Machine {
    /// Runs the machine where the processor's stack has room for native frames and for Cranelift.
    pub(super) fn with_native_stack<T>(&mut self, run: impl FnOnce(&mut Machine) -> T) -> T {
        stacker::maybe_grow(STACK_BUDGET + (2 << 20), 2 * STACK_BUDGET, || run(self))
    }

    /// Makes sure that there is a compiler. If there can't be, the interpreter carries on alone.
    fn start_compiler(&mut self) -> bool {
        if self.native.compiler.is_none() {
            self.native.compiler = Compiler::new(&*self.native.system);
            if self.native.compiler.is_none() || !self.native.allocate_log() {
                self.native.compiling = Compiling::Never;
                return false;
            }
            self.procedures.iter().for_each(|procedure| self.native.forget(procedure));
        }
        true
    }
}
