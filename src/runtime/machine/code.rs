//! Procedures, their closures, and installing their code.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::Machine;
use super::cursor::{disguise, reveal};
use super::threading::Threaded;
use crate::runtime::bytecode::{Bytecode, Instruction, Register, Target};
use crate::runtime::{Global, Place, Value, tag};

/// The code of a function, shared by all its closures.
#[derive(Debug)]
pub struct Procedure {
    pub(super) entry: Cell<*const Threaded>,
    pub(super) arity: u32,
    index: u32,
    /// What runs while the procedure is undefined.
    stub: [Threaded; 2],
    /// The calls that lead to the stub, and will lead to the code once there is some.
    waiting: RefCell<Vec<*const Callee>>,
    /// The address of its latest code.
    code: Cell<Option<*const Threaded>>,
    #[cfg(native)]
    pub(super) native: super::native::Entries,
}

/// Where a direct call goes.
#[derive(Debug)]
pub struct Callee(pub(super) Cell<*const Threaded>);

/// Installed instructions.
pub struct Code {
    /// The first is never run. A backtrace reads the one before a return address, and a signal's
    /// handler can return to the start.
    instructions: Vec<Threaded>,
    /// The procedures that they call directly.
    pub(super) callees: Vec<u32>,
    /// The index of its procedure.
    #[cfg_attr(not(native), expect(dead_code))]
    pub(super) procedure: usize,
    safe_points: Vec<(usize, Register)>,
}

/// The procedures and the globals that compiling a procedure may come to need.
#[derive(Default)]
pub struct Needs {
    pub procedures: Vec<usize>,
    pub globals: Vec<Global>,
}

impl Machine {
    /// A new procedure, as yet undefined.
    pub fn declare(&mut self, arity: u32) -> Rc<Procedure> {
        let index = self.procedures.len() as u32;
        let stub =
            [Instruction::Undefined { procedure: index }, Instruction::Enter { procedure: index }];
        let procedure = Rc::new(Procedure {
            entry: Cell::new(std::ptr::null()),
            arity,
            index,
            stub: stub.map(|instruction| Threaded::new(instruction, Place::default(), None)),
            waiting: RefCell::default(),
            code: Cell::new(None),
            #[cfg(native)]
            native: Default::default(),
        });
        self.undefine(&procedure);
        self.procedures.push(Rc::clone(&procedure));
        procedure
    }

    /// Gives a procedure its code.
    pub fn define(&mut self, procedure: &Procedure, code: Bytecode) {
        self.link_in(procedure, code);
        self.note_first_call(procedure);
    }

    /// Makes the next call pause the run again, unless it is a direct call that is already installed.
    pub fn undefine(&self, procedure: &Procedure) {
        procedure.entry.set(procedure.stub.as_ptr());
        self.native.forget(procedure);
    }

    pub(super) fn link_in(&mut self, procedure: &Procedure, code: Bytecode) {
        let entry = self.install(procedure, code);
        procedure.code.set(Some(entry));
        procedure.entry.set(entry);
        for callee in procedure.waiting.take() {
            // SAFETY: installed code is never moved or freed while the machine lives.
            unsafe { (*callee).0.set(entry) };
        }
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

    /// Frees the values that only unreachable code and weak globals hold, unless a run is paused.
    /// Besides those of reachable closures, the procedures in `needs` are taken to be reachable.
    pub fn drop_unused_roots(
        &mut self,
        mut needs: Needs,
        mut add_needs: impl FnMut(usize, &mut Needs),
    ) {
        if !self.runs.is_empty() {
            return;
        }
        let mut is_reached = vec![false; self.procedures.len()];
        let heap = &mut self.runtime.heap;
        // SAFETY: no code is running, so all that can run later is reached from here. Until then
        // its constants are roots.
        unsafe {
            let mut survey = heap.start_survey();
            loop {
                needs
                    .globals
                    .drain(..)
                    .filter_map(|global| heap.global(global))
                    .for_each(|value| survey.reach(value));
                needs.procedures.extend(
                    survey.closures.drain(..).map(|closure| Procedure::of(closure).index()),
                );
                let Some(index) = needs.procedures.pop() else { break };
                if std::mem::replace(&mut is_reached[index], true) {
                    continue;
                }
                add_needs(index, &mut needs);
                if let Some(code) = self.procedures[index].code.get() {
                    self.code[&code].add_needs(&mut needs, |constant| survey.reach(constant));
                }
            }
            heap.finish_survey(&survey);
        }
    }

    /// Makes jumps relative, constants roots and calls direct, and keeps the code for good.
    fn install(&mut self, procedure: &Procedure, bytecode: Bytecode) -> *const Threaded {
        let Bytecode { instructions, places, safe_points } = bytecode;
        let mut code = Vec::with_capacity(1 + instructions.len());
        code.push(Threaded::new(Instruction::Stopped, Place::default(), None));
        let mut instructions = (0..).zip(instructions).peekable();
        while let Some((index, mut instruction)) = instructions.next() {
            let size = size_of::<Threaded>() as Target;
            instruction.change_each_target(|target| *target = (*target - index) * size);
            let place = places.get(index as usize).copied().unwrap_or_default();
            code.push(Threaded::new(instruction, place, instructions.peek().map(|(_, next)| next)));
        }
        let mut callees = Vec::new();
        for Threaded { instruction, .. } in &mut code {
            if let Some(constant) = instruction.constant_mut().filter(|value| !value.is_int()) {
                // SAFETY: the vector's buffer is never moved or freed while the machine lives.
                unsafe { self.runtime.heap.pin(constant) };
            }
            callees.extend(instruction.callee().map(|callee| self.link(callee)));
        }
        let entry = code.as_ptr().wrapping_add(1);
        self.code.insert(
            entry,
            Code { instructions: code, callees, procedure: procedure.index(), safe_points },
        );
        entry
    }

    /// The installed code that has an instruction: its start, the code, and the instruction's index.
    pub(super) fn locate(
        &self,
        instruction: *const Threaded,
    ) -> Option<(*const Threaded, &Code, usize)> {
        let (&start, code) = self.code.range(..=instruction).next_back()?;
        let index = (instruction.addr() - start.addr()) / size_of::<Threaded>();
        (index < code.instructions().len()).then_some((start, code, index))
    }

    /// The `top` of an instruction, if it is a safe point.
    pub(super) fn safe_point(&self, instruction: *const Threaded) -> Option<Register> {
        let (_, code, index) = self.locate(instruction)?;
        let found = code.safe_points.binary_search_by_key(&index, |&(index, _)| index).ok()?;
        Some(code.safe_points[found].1)
    }

    /// Points a new callee at its procedure's code, now or once there is some. Gives its index.
    fn link(&self, callee: &Callee) -> u32 {
        // SAFETY: a new callee is the stub of one of the machine's procedures.
        let Instruction::Undefined { procedure } = (unsafe { &(*callee.0.get()).instruction })
        else {
            unreachable!("a callee is linked once")
        };
        let procedure = &self.procedures[*procedure as usize];
        if procedure.entry == callee.0 {
            procedure.waiting.borrow_mut().push(callee);
        }
        callee.0.set(procedure.entry.get());
        procedure.index
    }
}

impl Code {
    pub(super) fn instructions(&self) -> &[Threaded] {
        &self.instructions[1..]
    }

    fn add_needs(&self, needs: &mut Needs, mut on_constant: impl FnMut(Value)) {
        use Instruction::*;
        needs.procedures.extend(self.callees.iter().map(|&callee| callee as usize));
        for Threaded { instruction, .. } in &self.instructions {
            match instruction {
                Constant { value, .. } | ReturnConstant { value } => on_constant(*value),
                GetGlobal { global, .. } => needs.globals.push(*global),
                Closure { procedure, .. } | SmallClosure { procedure, .. } => {
                    needs.procedures.push(procedure.index())
                }
                _ => {}
            }
        }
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

    /// The operand of a direct call of this procedure.
    pub fn callee(&self) -> Callee {
        Callee(Cell::new(self.stub.as_ptr()))
    }

    /// Field 0 of its closures.
    #[inline(always)]
    pub(super) fn as_field(&self) -> Value {
        disguise(self)
    }

    /// The procedure of a live closure, which lasts as long as the machine.
    #[inline(always)]
    pub(super) unsafe fn of<'machine>(closure: Value) -> &'machine Procedure {
        // SAFETY: the caller's promise.
        unsafe { &*reveal(closure.field(0)) }
    }
}
