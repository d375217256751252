//! The machine that runs bytecode.
//!
//! It knows nothing of compiling. Its owner declares procedures, and may leave them undefined: the
//! first call of one pauses the run, so that the owner can compile it and resume.
//!
//! The machine trusts its code. Bytecode that was not compiled from a well-typed program can reach
//! memory that it shouldn't.

mod builtins;
mod calls;
mod code;
mod cursor;
mod effects;
mod forcing;
mod instructions;
mod interruptions;
#[cfg_attr(not(native), path = "native/absent.rs")]
mod native;
mod operations;
mod ordering;
mod stack;
#[cfg(target_family = "wasm")]
mod switch;
mod threading;
mod unwinding;

use std::collections::BTreeMap;
use std::ptr::{null, null_mut};
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use builtins::Builtin;
pub use code::{Callee, Needs, Procedure};

use super::bytecode::{Instruction, SMALL_FRAME};
use super::heap::StackId;
use super::{Fault, Global, Raising, Runtime, Settings, Stop, Value};
use crate::control::StopRequest;
use cursor::Cursor;
use threading::Threaded;

pub struct Machine {
    pub runtime: Runtime,
    /// The registers of the innermost `try`.
    trap: *mut Value,
    /// A frame at or beyond this address takes the slow path of a call.
    stack_limit: *mut Value,
    /// The size, in words, beyond which a stack overflows.
    largest_stack: usize,
    /// Where each run in progress will resume. A run can start while another is paused.
    runs: Vec<Cursor>,
    /// Why the current run is on its way to `Stopped`.
    stopped: Stop,
    /// What a primitive or a comparison has just failed with.
    fault: Option<Fault>,
    procedures: Vec<Rc<Procedure>>,
    /// All the code ever installed, by its address. It is small beside the data, and stays.
    code: BTreeMap<*const Threaded, code::Code>,
    /// By the number of arguments, and then by the closure's arity.
    adapters: Vec<Vec<Option<Rc<Procedure>>>>,
    builtins: FxHashMap<Builtin, Global>,
    stubs: Stubs,
    native: native::Native,
}

/// Why [`Machine::resume`] returned.
pub enum Pause {
    /// The run is over.
    Finished(Result<Value, Stop>),
    /// The procedure with this index was called, and is undefined.
    Undefined(usize),
}

/// The machine's own code.
struct Stubs {
    /// The first frame of a run's stack.
    running: *const Threaded,
    /// The first frame of an effect handler's stack.
    handling: *const Threaded,
    stopped: *const Threaded,
    forcing: *const Threaded,
    /// Field 0 of a thunk that raises its field 1.
    raising: Value,
}

/// The most registers that one frame may have.
pub const MAX_REGISTERS: u32 = 1 << 23;

impl Machine {
    pub fn new(settings: &Settings, stop: StopRequest) -> Machine {
        let mut machine = Machine {
            runtime: Runtime::new(settings, stop),
            trap: null_mut(),
            stack_limit: null_mut(),
            largest_stack: settings.stack_words(),
            runs: Vec::new(),
            stopped: Stop::Interrupted,
            fault: None,
            procedures: Vec::new(),
            code: BTreeMap::new(),
            adapters: Vec::new(),
            builtins: FxHashMap::default(),
            native: native::Native::new(settings),
            stubs: Stubs {
                running: null(),
                handling: null(),
                stopped: null(),
                forcing: null(),
                raising: Value::UNIT,
            },
        };
        machine.stubs = machine.install_stubs();
        machine
    }

    /// Starts a run that applies `closure` to `arguments`. Nothing happens until it is resumed.
    pub fn start(&mut self, closure: Value, arguments: &[Value]) {
        assert!((1..SMALL_FRAME as usize).contains(&arguments.len()));
        let stacks = &mut self.runtime.heap.stacks;
        let stack = stacks.take().expect("there is memory for a small stack");
        stacks.running.push(stack);
        // SAFETY: the stack is empty, and the machine trusts its owner.
        let at = unsafe { self.begin_stack(stack, self.stubs.running, closure, arguments) };
        self.runs.push(at);
    }

    /// Continues the latest run.
    pub fn resume(&mut self) -> Pause {
        let at = *self.current_run();
        // SAFETY: this is where the run left off, and the machine trusts its code.
        self.with_native_stack(|machine| unsafe { machine.interpret(at) })
    }

    /// Ends the latest run where it stands.
    pub fn abandon(&mut self) {
        self.drop_stacks();
        self.runs.pop();
        self.runtime.heap.stacks.running.pop();
        if !self.runs.is_empty() {
            self.switch_to(self.current_stack());
        }
    }

    /// The arguments of the undefined procedure at which the latest run is paused.
    pub fn arguments(&self) -> &[Value] {
        let stack = &self.runtime.heap.stacks[self.current_stack()];
        // SAFETY: `suspend` saved the stack up to the end of the arguments.
        unsafe { std::slice::from_raw_parts(stack.at(stack.frame), stack.used - stack.frame) }
    }

    /// Makes the undefined procedure at which the latest run is paused return `()`.
    pub fn skip_call(&mut self) {
        let at = self.current_run();
        // SAFETY: the run is paused on entry to a procedure, so its frame has a return address.
        *at = unsafe { at.pop_frame(Value::UNIT) };
    }

    fn current_run(&mut self) -> &mut Cursor {
        self.runs.last_mut().expect("a run is in progress")
    }

    /// Switches to an empty stack, whose first frame runs `code`, and calls `closure` from there.
    /// The code must start with a `PushTrap`. The result comes back in register 2.
    #[inline(always)]
    unsafe fn begin_stack(
        &mut self,
        stack: StackId,
        code: *const Threaded,
        closure: Value,
        arguments: &[Value],
    ) -> Cursor {
        let at = Cursor { code, frame: self.switch_to(stack) };
        self.trap = at.frame;
        // SAFETY: the caller's promise.
        unsafe {
            self.push_trap(at, 0);
            self.apply_to(at.push_frame(2), closure, arguments)
        }
    }

    #[cold]
    fn suspend(&mut self, at: Cursor, procedure: u32) -> Pause {
        self.save_stack(at.frame, at.slot(self.procedures[procedure as usize].arity));
        *self.current_run() = at.next();
        Pause::Undefined(procedure as usize)
    }

    /// Ends a run, at one of the three instructions that do so.
    #[cold]
    unsafe fn finish(&mut self, at: Cursor) -> Pause {
        // SAFETY: these are the registers in which the first frame is left its outcome.
        let outcome = unsafe {
            match at.instruction() {
                Instruction::Finished => Ok(at.get(2)),
                Instruction::Uncaught => Err(Stop::Exception(at.get(0))),
                _ => Err(self.stopped),
            }
        };
        self.abandon();
        Pause::Finished(outcome)
    }

    fn install_stubs(&mut self) -> Stubs {
        use Instruction::*;
        let mut define = |code: Vec<Instruction>| {
            let procedure = self.declare(1);
            self.link_in(&procedure, code.into());
            procedure
        };
        let raise = Raise { raising: Raising::Anew, from: 0 };
        Stubs {
            running: define(vec![PushTrap { target: 2, trap: 0 }, Finished, Uncaught]).entry.get(),
            handling: define(vec![PushTrap { target: 2, trap: 0 }, Returned, Escaped]).entry.get(),
            stopped: define(vec![Stopped]).entry.get(),
            forcing: define(forcing::code()).entry.get(),
            raising: define(vec![Field { to: 0, block: 1, index: 1 }, raise]).as_field(),
        }
    }
}
