//! Values, the heap, bytecode, the interpreter and its primitives.

mod backtrace;
pub mod bytecode;
mod fault;
#[expect(unsafe_code, reason = "the heap is raw memory")]
mod heap;
#[expect(unsafe_code, reason = "the interpreter relies on types instead of checking each operand")]
mod machine;
pub mod primitives;
mod settings;
mod value;

pub use backtrace::{Backtrace, Place, Raising, Site, SiteKind};
pub use fault::{Fault, Interruption, Predefined, Stop};
pub use heap::{Finalising, Global, Heap};
pub use machine::{Builtin, Callee, MAX_REGISTERS, Machine, Needs, Pause, Procedure};
#[cfg(native)]
use settings::Compiling;
pub use settings::Settings;
pub use value::{BoxedKind, Comparison, Value, View, tag};

use crate::control::StopRequest;

/// All that a primitive can reach.
pub struct Runtime {
    pub heap: Heap,
    pub stop: StopRequest,
    pub world: primitives::World,
    pub backtrace: Backtrace,
}

impl Runtime {
    fn new(settings: &Settings, stop: StopRequest) -> Runtime {
        let mut heap = Heap::new(settings);
        let backtrace = Backtrace::new(&mut heap, settings.records_backtraces);
        Runtime { heap, stop, world: primitives::World::new(settings.system.clone()), backtrace }
    }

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
