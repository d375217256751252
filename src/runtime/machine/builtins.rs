//! The functions that need more of the machine than a primitive can reach.

use super::Machine;
use super::cursor::Cursor;
use super::unwinding::places;
use crate::runtime::bytecode::Instruction;
use crate::runtime::heap::StackId;
use crate::runtime::{Place, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    /// `[on result, on exception, on effect, function, argument]`: applies the function under a
    /// handler. `on effect` takes the effect and its continuation.
    Handle,
    /// `[effect]`
    Perform,
    /// `[effect, continuation]`: what `on effect` ends with if it has no case for the effect.
    Reperform,
    /// `[continuation, function, argument]`: applies the function where the effect was performed.
    Resume,
    /// As `Resume`, followed by three functions that replace those of the continuation's handler.
    ResumeWith,
    /// `[most entries]`
    CallStack,
    /// `[continuation, most entries]`
    ContinuationCallStack,
    /// `[()]`
    MinorCollection,
    /// `[()]`
    MajorCollection,
}

impl Builtin {
    /// The builtin that an `external` of this name stands for.
    pub fn named(name: &str) -> Option<Builtin> {
        Some(match name {
            "%handle" => Builtin::Handle,
            "%perform" => Builtin::Perform,
            "%reperform" => Builtin::Reperform,
            "%resume" => Builtin::Resume,
            "%resume_with" => Builtin::ResumeWith,
            "caml_get_current_callstack" => Builtin::CallStack,
            "caml_get_continuation_callstack" => Builtin::ContinuationCallStack,
            "%minor_collection" => Builtin::MinorCollection,
            "%major_collection" => Builtin::MajorCollection,
            _ => return None,
        })
    }

    pub fn arity(self) -> usize {
        use Builtin::*;
        match self {
            Perform | CallStack | MinorCollection | MajorCollection => 1,
            Reperform | ContinuationCallStack => 2,
            Resume => 3,
            Handle => 5,
            ResumeWith => 6,
        }
    }

    fn code(self) -> Vec<Instruction> {
        use Instruction::*;
        let give_back = Return { from: 0 };
        match self {
            Builtin::Handle => vec![Handle],
            Builtin::Perform => vec![Perform],
            Builtin::Reperform => vec![Reperform],
            Builtin::Resume => vec![Resume],
            Builtin::ResumeWith => vec![ReplaceHandlers, Resume],
            Builtin::CallStack => vec![CallStack, give_back],
            Builtin::ContinuationCallStack => vec![ContinuationCallStack, give_back],
            Builtin::MinorCollection => vec![Collect, give_back],
            Builtin::MajorCollection => vec![RequestMajor, Collect, give_back],
        }
    }
}

impl Machine {
    /// The builtin's closure.
    pub fn builtin(&mut self, builtin: Builtin) -> Value {
        if let Some(&kept) = self.builtins.get(&builtin) {
            return self.runtime.heap.global(kept).expect("kept");
        }
        let procedure = self.declare(builtin.arity() as u32);
        self.define(&procedure, builtin.code().into());
        let closure = self.new_closure(&procedure, &[]);
        self.builtins.insert(builtin, self.runtime.heap.keep(closure));
        closure
    }

    /// Puts a backtrace of the calls in progress on a chain of stacks in register 0. It has the
    /// requirements of [`Machine::interpret`].
    #[cold]
    #[inline(never)]
    pub(super) unsafe fn call_stack(
        &mut self,
        at: Cursor,
        innermost: Option<StackId>,
        most: i64,
    ) -> Cursor {
        self.save_stack(at.frame, at.frame);
        let stacks = &self.runtime.heap.stacks;
        // SAFETY: every stack has been saved.
        let calls = stacks
            .chain(innermost)
            .flat_map(|id| unsafe { places(stacks[id].at(stacks[id].frame), stacks[id].base) });
        let most = usize::try_from(most.max(0)).unwrap_or(usize::MAX);
        let entries: Vec<Value> =
            self.runtime.backtrace.expand(calls).take(most).map(Place::to_value).collect();
        let entries = self
            .runtime
            .heap
            .check_room(entries.len())
            .map(|()| self.runtime.heap.new_array(&entries));
        // SAFETY: the caller's promise.
        unsafe {
            match entries {
                Ok(entries) => self.pause_and_give(at, 0, 0, entries),
                Err(fault) => {
                    self.fault = Some(fault);
                    self.take_fault(at, 0)
                }
            }
        }
    }
}
