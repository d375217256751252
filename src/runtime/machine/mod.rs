//! The machine that runs bytecode.
//!
//! It knows nothing of compiling. Its owner declares procedures, and may leave them undefined: the
//! first call of one pauses the run, so that the owner can compile it and resume.
//!
//! The machine trusts its code. Bytecode that was not compiled from a well-typed program can reach
//! memory that it shouldn't.

mod calls;
mod cursor;
mod dispatch;
mod unwinding;

use std::cell::Cell;
use std::ptr::null_mut;
use std::rc::Rc;

use super::bytecode::{Instruction, Step, Target};
use super::heap::Region;
use super::{Heap, Runtime, Settings, Stop, Value, tag};
use cursor::{Cursor, disguise, reveal};

pub struct Machine {
    pub runtime: Runtime,
    /// The registers of the innermost `try`.
    trap: *mut Value,
    /// A frame at or beyond this address takes the slow path of a call.
    stack_limit: *mut Value,
    /// A frame at or beyond this address overflows the stack.
    stack_end: *mut Value,
    stack: Region,
    /// The runs in progress. A run can start while another is paused, on the stack above it.
    runs: Vec<Run>,
    /// Why the current run is on its way to `Step::Stopped`.
    stopped: Stop,
    procedures: Vec<Rc<Procedure>>,
    /// All the code ever installed. Nothing says when a closure's last copy dies, so it stays.
    code: Vec<Vec<Instruction>>,
    /// Field 0 of partial applications that lack one argument, two, and so on.
    partials: Vec<Value>,
    stubs: Stubs,
}

/// The code of a function, shared by all its closures.
#[derive(Debug)]
pub struct Procedure {
    entry: Cell<*const Instruction>,
    arity: u32,
    index: u32,
    /// What runs while the procedure is undefined.
    stub: [Instruction; 2],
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
    /// The first word of the stack that it doesn't use while paused.
    top: *mut Value,
    /// The innermost handler of the run beneath it.
    outer_trap: *mut Value,
}

/// The machine's own code.
struct Stubs {
    start: *const Instruction,
    stopped: *const Instruction,
    apply_rest: *const Instruction,
    forcing: *const Instruction,
    /// Field 0 of a thunk that raises its field 1.
    raising: Value,
}

/// The most registers that one frame may have. The stack has room for two such beyond its end.
pub const MAX_REGISTERS: u32 = 1 << 23;
/// The stack's size, in words.
const STACK: usize = 64 << 20;
/// The part of the stack, in words, that keeps its memory between runs.
const SHALLOW: usize = 256 << 10;

impl Machine {
    pub fn new(settings: &Settings) -> Machine {
        let slack = 2 * MAX_REGISTERS as usize;
        let (mut stack, words) = Region::reserve_up_to(STACK, |words| words + slack);
        stack.prefer_huge_pages(stack.start().wrapping_add(2 * SHALLOW), stack.end());
        let (bottom, nowhere) = (stack.start().cast::<Value>(), std::ptr::null());
        let mut machine = Machine {
            runtime: Runtime { heap: Heap::new(settings), host: Default::default() },
            trap: null_mut(),
            stack_limit: bottom.wrapping_add(SHALLOW.min(words)),
            stack_end: bottom.wrapping_add(words),
            stack,
            runs: Vec::new(),
            stopped: Stop::Interrupted,
            procedures: Vec::new(),
            code: Vec::new(),
            partials: Vec::new(),
            stubs: Stubs {
                start: nowhere,
                stopped: nowhere,
                apply_rest: nowhere,
                forcing: nowhere,
                raising: Value::UNIT,
            },
        };
        machine.stubs = machine.install_stubs();
        machine
    }

    /// A new procedure, as yet undefined.
    pub fn declare(&mut self, arity: u32) -> Rc<Procedure> {
        let index = self.procedures.len() as u32;
        let stub = [Step::Undefined(index), Step::Enter(index)].map(internal);
        let procedure =
            Rc::new(Procedure { entry: Cell::new(std::ptr::null()), arity, index, stub });
        procedure.undefine();
        self.procedures.push(Rc::clone(&procedure));
        procedure
    }

    /// Gives a procedure its code, in which each target is the index of an instruction.
    pub fn define(&mut self, procedure: &Procedure, code: Vec<Instruction>) {
        procedure.entry.set(self.install(code));
    }

    /// A closure of `procedure`, with these captures.
    pub fn new_closure(&mut self, procedure: &Procedure, captures: &[Value]) -> Value {
        self.runtime.heap.new_filled(tag::CLOSURE, &[&[procedure.as_field()], captures].concat())
    }

    /// The procedure and the captures of a value that is a closure.
    pub fn open_closure(&self, value: Value) -> Option<(Rc<Procedure>, &[Value])> {
        let heap = &self.runtime.heap;
        (!value.is_int() && heap.tag(value) == tag::CLOSURE).then(|| {
            // SAFETY: the value is a closure.
            let index = unsafe { Procedure::of(value) }.index();
            (Rc::clone(&self.procedures[index]), &heap.fields(value)[1..])
        })
    }

    /// Makes a closure run another procedure, which must expect no more captures than it has.
    pub fn redirect(&mut self, closure: Value, procedure: &Procedure) {
        assert_eq!(self.runtime.heap.tag(closure), tag::CLOSURE);
        // SAFETY: the value is a closure.
        unsafe { *closure.slot(0) = procedure.as_field() };
    }

    /// Starts a run that applies `closure` to `arguments`. Nothing happens until it is resumed.
    pub fn start(&mut self, closure: Value, arguments: &[Value]) {
        let frame = self.runs.last().map_or(self.stack.start().cast(), |run| run.top);
        let outer_trap = self.trap;
        // Make it look as if the closure had just been returned by a function that was given these
        // arguments too many, and was called by the starting code.
        let count = Value::int(arguments.len() as i64);
        let words = [arguments, &[count, closure]].concat();
        assert!(!arguments.is_empty() && words.len() < MAX_REGISTERS as usize);
        // SAFETY: the stack is free from here up, and has slack beyond its end.
        let result = unsafe {
            let call = self.push_trap(Cursor { code: self.stubs.start, frame }, 0).push_frame(2);
            call.frame.copy_from(words.as_ptr(), words.len());
            call.frame.add(words.len() - 1)
        };
        let at = Cursor { code: self.stubs.apply_rest, frame: result };
        self.runs.push(Run { at, top: at.slot(1), outer_trap });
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
        let shallow = self.stack.start().wrapping_add(SHALLOW);
        if self.runs.is_empty() && self.stack_limit > shallow.cast() {
            self.stack.release(shallow, self.stack.end());
            self.stack_limit = shallow.cast();
        }
    }

    /// The arguments of the undefined procedure at which the latest run is paused.
    pub fn arguments(&self) -> &[Value] {
        let run = self.runs.last().expect("a run is in progress");
        // SAFETY: `suspend` put `top` just after the arguments.
        unsafe {
            std::slice::from_raw_parts(run.at.frame, super::heap::distance(run.at.frame, run.top))
        }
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

    /// Ends a run. Unless it was stopped, `at` must be in the frame that `start` made.
    #[cold]
    unsafe fn finish(&mut self, at: Cursor, step: Step) -> Pause {
        // SAFETY: these are the registers in which the starting code leaves its outcome.
        let outcome = unsafe {
            match step {
                Step::Finished => Ok(at.get(2)),
                Step::Uncaught => Err(Stop::Exception(at.get(0))),
                _ => Err(self.stopped),
            }
        };
        self.abandon();
        Pause::Finished(outcome)
    }

    fn install_stubs(&mut self) -> Stubs {
        let raising = self.declare(1);
        let raise =
            vec![Instruction::Field { to: 0, block: 1, index: 1 }, Instruction::Raise { from: 0 }];
        self.define(&raising, raise);
        Stubs {
            start: self.install(vec![
                Instruction::PushTrap { target: 3, trap: 0 },
                Instruction::Internal { top: 2, step: Step::ApplyRest },
                internal(Step::Finished),
                internal(Step::Uncaught),
            ]),
            stopped: self.install(vec![internal(Step::Stopped)]),
            // The first stands for a call whose `top` is 0, and the return goes to the second.
            apply_rest: self.install(vec![internal(Step::ApplyRest), internal(Step::ApplyRest)]),
            forcing: self.install(calls::forcing_code()),
            raising: raising.as_field(),
        }
    }

    /// Makes jumps relative, makes the constants roots, and keeps the code for good.
    fn install(&mut self, mut code: Vec<Instruction>) -> *const Instruction {
        code.shrink_to_fit();
        for (index, instruction) in (0..).zip(&mut code) {
            let size = size_of::<Instruction>() as Target;
            instruction.for_each_target(|target| *target = (*target - index) * size);
            if let Some(constant) = instruction.constant_mut().filter(|value| !value.is_int()) {
                // SAFETY: the vector's buffer is never moved or freed while the machine lives.
                unsafe { self.runtime.heap.pin(constant) };
            }
        }
        let entry = code.as_ptr();
        self.code.push(code);
        entry
    }
}

impl Procedure {
    pub fn arity(&self) -> usize {
        self.arity as usize
    }

    /// A number that no other procedure of the machine has.
    pub fn index(&self) -> usize {
        self.index as usize
    }

    /// Makes the next call pause the run again.
    pub fn undefine(&self) {
        self.entry.set(self.stub.as_ptr());
    }

    /// Field 0 of its closures.
    #[inline(always)]
    fn as_field(&self) -> Value {
        disguise(self)
    }

    /// The procedure of a live closure, which lasts as long as the machine.
    #[inline(always)]
    unsafe fn of<'machine>(closure: Value) -> &'machine Procedure {
        // SAFETY: the caller's promise.
        unsafe { &*reveal(closure.field(0)) }
    }
}

fn internal(step: Step) -> Instruction {
    Instruction::Internal { top: 0, step }
}
