//! The machine that runs bytecode.
//!
//! It knows nothing of compiling. Its owner declares procedures, and may leave them undefined: the
//! first call of one pauses the run, so that the owner can compile it and resume.
//!
//! The machine trusts its code. Bytecode that was not compiled from a well-typed program can reach
//! memory that it shouldn't.

mod calls;
mod code;
mod cursor;
mod instructions;
mod interruptions;
mod operations;
mod stack;
mod threading;
mod unwinding;

use std::collections::BTreeMap;
use std::ptr::{null, null_mut};
use std::rc::Rc;

pub use code::{Callee, Needs, Procedure};

use super::bytecode::Instruction;
use super::heap::{Region, distance};
use super::{Fault, Heap, Runtime, Settings, Stop, Value};
use crate::control::StopRequest;
use cursor::Cursor;
use stack::{SHALLOW, SLACK};
use threading::Threaded;

pub struct Machine {
    pub runtime: Runtime,
    /// The registers of the innermost `try`.
    trap: *mut Value,
    /// A frame at or beyond this address takes the slow path of a call.
    stack_limit: *mut Value,
    stack: Region,
    /// The runs in progress. A run can start while another is paused, on the stack above it.
    runs: Vec<Run>,
    /// Why the current run is on its way to `Stopped`.
    stopped: Stop,
    /// What a primitive or a comparison has just failed with.
    fault: Option<Fault>,
    /// The number of arguments in an application that is not of the closure's arity.
    argument_count: u32,
    procedures: Vec<Rc<Procedure>>,
    /// All the code ever installed, by its address. It is small beside the data, and stays.
    code: BTreeMap<*const Threaded, code::Code>,
    /// Field 0 of partial applications that lack one argument, two, and so on.
    partials: Vec<Value>,
    stubs: Stubs,
}

/// Why [`Machine::resume`] returned.
pub enum Pause {
    /// The run is over.
    Finished(Result<Value, Stop>),
    /// The procedure with this index was called, and is undefined.
    Undefined(usize),
}

struct Run {
    /// Where it will resume.
    at: Cursor,
    first_frame: *mut Value,
    /// The first word of the stack that it doesn't use while paused.
    top: *mut Value,
    /// The innermost handler of the run beneath it.
    outer_trap: *mut Value,
}

/// The machine's own code.
struct Stubs {
    start: *const Threaded,
    stopped: *const Threaded,
    /// For too few arguments, and then for too many.
    inexact: *const Threaded,
    apply_rest: *const Threaded,
    forcing: *const Threaded,
    /// Field 0 of a thunk that raises its field 1.
    raising: Value,
}

/// The most registers that one frame may have.
pub const MAX_REGISTERS: u32 = 1 << 23;

impl Machine {
    pub fn new(settings: &Settings, stop: StopRequest) -> Machine {
        let (stack, words) =
            Region::reserve_up_to(&*settings.system, settings.stack_words(), |words| words + SLACK);
        let bottom = stack.start().cast::<Value>();
        let world = super::primitives::World::new(Rc::clone(&settings.system));
        let mut machine = Machine {
            runtime: Runtime { heap: Heap::new(settings), stop, world },
            trap: null_mut(),
            stack_limit: bottom.wrapping_add(SHALLOW.min(words)),
            stack,
            runs: Vec::new(),
            stopped: Stop::Interrupted,
            fault: None,
            argument_count: 0,
            procedures: Vec::new(),
            code: BTreeMap::new(),
            partials: Vec::new(),
            stubs: Stubs {
                start: null(),
                stopped: null(),
                inexact: null(),
                apply_rest: null(),
                forcing: null(),
                raising: Value::UNIT,
            },
        };
        machine.stubs = machine.install_stubs();
        machine
    }

    /// Starts a run that applies `closure` to `arguments`. Nothing happens until it is resumed.
    pub fn start(&mut self, closure: Value, arguments: &[Value]) {
        let frame = self.runs.last().map_or(self.stack.start().cast(), |run| run.top);
        let (start, outer_trap) = (Cursor { code: self.stubs.start, frame }, self.trap);
        assert!((1..SLACK / 4).contains(&arguments.len()));
        // SAFETY: the stack is free from here up, and has slack beyond its end.
        let at = unsafe {
            self.push_trap(start, 0);
            self.prepare_application(start.push_frame(2), closure, arguments)
        };
        self.runs.push(Run {
            at,
            first_frame: frame,
            top: at.slot(arguments.len() as u32 + 2),
            outer_trap,
        });
    }

    /// Continues the latest run.
    pub fn resume(&mut self) -> Pause {
        let at = self.current_run().at;
        // SAFETY: this is where the run left off, and the machine trusts its code.
        unsafe { self.interpret(at) }
    }

    /// Ends the latest run where it stands.
    pub fn abandon(&mut self) {
        let outer_trap = self.current_run().outer_trap;
        self.drop_handlers(outer_trap);
        self.runs.pop();
        if self.runs.is_empty() {
            self.shrink_stack();
        }
    }

    /// The arguments of the undefined procedure at which the latest run is paused.
    pub fn arguments(&self) -> &[Value] {
        let run = self.runs.last().expect("a run is in progress");
        // SAFETY: `suspend` put `top` just after the arguments.
        unsafe { std::slice::from_raw_parts(run.at.frame, distance(run.at.frame, run.top)) }
    }

    /// Makes the undefined procedure at which the latest run is paused return `()`.
    pub fn skip_call(&mut self) {
        let run = self.current_run();
        // SAFETY: the run is paused on entry to a procedure, so its frame has a return address.
        run.at = unsafe { run.at.pop_frame(Value::UNIT) };
    }

    fn current_run(&mut self) -> &mut Run {
        self.runs.last_mut().expect("a run is in progress")
    }

    #[cold]
    fn suspend(&mut self, at: Cursor, procedure: u32) -> Pause {
        let arity = self.procedures[procedure as usize].arity;
        let run = self.current_run();
        (run.at, run.top) = (at.next(), at.slot(arity));
        Pause::Undefined(procedure as usize)
    }

    /// Ends a run, at one of the three instructions that do so.
    #[cold]
    unsafe fn finish(&mut self, at: Cursor) -> Pause {
        // SAFETY: these are the registers in which the starting code leaves its outcome.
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
        let raising = self.declare(1);
        self.define(&raising, vec![Field { to: 0, block: 1, index: 1 }, Raise { from: 0 }].into());
        let mut install = |instructions: Vec<Instruction>| self.install(instructions.into());
        Stubs {
            start: install(vec![PushTrap { target: 2, trap: 0 }, Finished, Uncaught]),
            stopped: install(vec![Stopped]),
            inexact: install(vec![MakePartial, SplitArguments]),
            apply_rest: install(vec![ApplyRest]),
            forcing: install(calls::forcing_code()),
            raising: raising.as_field(),
        }
    }
}
