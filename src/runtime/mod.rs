//! Values, the heap, bytecode, the interpreter and its primitives.

pub mod bytecode;
mod fault;
#[expect(unsafe_code, reason = "the heap is raw memory")]
mod heap;
#[expect(unsafe_code, reason = "the interpreter relies on types instead of checking each operand")]
mod machine;
pub mod primitives;
mod value;

pub use fault::{Fault, Predefined, Stop};
pub use heap::{Global, Heap};
pub use machine::{Callee, MAX_REGISTERS, Machine, Needs, Pause, Procedure};
pub use value::{BoxedKind, Comparison, Value, View, tag};

use std::rc::Rc;

use crate::control::StopRequest;
use crate::system::System;

/// All that a primitive can reach.
pub struct Runtime {
    pub heap: Heap,
    pub stop: StopRequest,
    pub world: primitives::World,
}

impl Runtime {
    /// Fails if Ctrl-C was pressed. A primitive whose work has no bound asks as it goes.
    #[inline]
    pub fn check_stop(&self) -> Result<(), Fault> {
        if self.stop.is_raised() { Err(Fault::Interrupted) } else { Ok(()) }
    }
}

/// A function written in Rust, which an `external` can name.
#[derive(Debug)]
pub struct Primitive {
    pub name: &'static str,
    pub arity: usize,
    /// Is given exactly `arity` arguments. No collection happens while it runs.
    pub run: fn(&mut Runtime, &[Value]) -> Result<Value, Fault>,
}

#[derive(Clone)]
pub struct Settings {
    pub system: Rc<dyn System>,
    /// The bytes of live data beyond which `Out_of_memory` is raised.
    pub heap_limit: usize,
    /// Collect at every allocation, and check the heap. For testing the machine.
    pub stress: bool,
}

impl Settings {
    /// A limit of 1 GiB, and stress if the environment has `MUTOP_GC_STRESS`.
    pub fn new(system: Rc<dyn System>) -> Settings {
        let stress = system.variable(b"MUTOP_GC_STRESS").is_some();
        Settings { system, heap_limit: 1 << 30, stress }
    }
}

impl Default for Settings {
    fn default() -> Settings {
        Settings::new(Rc::new(crate::system::Unix))
    }
}
