//! The functions that the library's `external`s name.
//!
//! Those that OCaml's interfaces show keep OCaml's names, and the library's own start with
//! `mutop_`. A primitive trusts the types of its arguments, and checks everything else.

/// Declares a module's table of primitives. A row reads `"name" => |runtime, a, b| result`.
macro_rules! primitives {
    ($($name:expr => |$runtime:tt $(, $argument:tt)+| $result:expr,)+) => {
        pub(in crate::runtime::primitives) static PRIMITIVES: &[$crate::runtime::Primitive] = &[$(
            $crate::runtime::Primitive {
                name: $name,
                arity: [$(stringify!($argument)),+].len(),
                run: |$runtime, arguments| {
                    let &[$($argument),+] = arguments else { unreachable!("wrong arity") };
                    $result
                },
            },
        )+];
    };
}

mod arrays;
mod backtraces;
mod boxed_integers;
mod channel;
mod compare;
mod customary;
mod descriptors;
mod digest;
pub mod exceptions;
mod floats;
mod format;
mod hash;
mod io;
pub mod layout;
mod lexing;
mod marshal;
mod memory;
mod objects;
mod random;
mod raw;
mod regexp;
mod signals;
mod strings;
mod system;
pub mod testing;
mod unix;

use std::ops::Range;
use std::rc::Rc;

pub use compare::{Order, compare};
pub use customary::usual_name;

use super::{Fault, Global, Primitive, Runtime, Value};
use crate::system::{File, System};
use channel::{Channels, Direction, STDERR, STDOUT};
use descriptors::Descriptors;

/// What primitives keep between calls: the program's view of the world outside it.
pub struct World {
    system: Rc<dyn System>,
    descriptors: Descriptors,
    channels: Channels,
    arguments: Vec<Vec<u8>>,
    /// `Sys.argv`, once it has been asked for.
    argument_array: Option<Global>,
    /// The first value of `Sys.interactive`.
    pub interactive: bool,
    pub formatters: layout::Formatters,
    pub tests: testing::Tests,
    signals: signals::Behaviours,
    /// The function of `Gc` that runs the finalisers that are due.
    finalising: Option<Global>,
    regexps: regexp::Cache,
}

impl World {
    pub fn new(system: Rc<dyn System>) -> World {
        World {
            system,
            descriptors: Descriptors::default(),
            channels: Channels::default(),
            arguments: Vec::new(),
            argument_array: None,
            interactive: false,
            tests: testing::Tests::default(),
            formatters: layout::Formatters::default(),
            signals: Default::default(),
            finalising: None,
            regexps: Default::default(),
        }
    }

    /// Opens `stdin`, `stdout` and `stderr`. `input` is never read ahead.
    pub fn connect(&mut self, input: Rc<dyn File>, output: Rc<dyn File>, errors: Rc<dyn File>) {
        (self.descriptors, self.channels) = Default::default();
        self.channels.add(self.descriptors.add(input), Direction::SharedIn);
        self.channels.add(self.descriptors.add(output), Direction::Out);
        self.channels.add(self.descriptors.add(errors), Direction::Out);
    }

    /// Sets `Sys.argv`.
    pub fn set_arguments(&mut self, arguments: Vec<Vec<u8>>) {
        self.arguments = arguments;
        self.argument_array = None;
    }

    /// Writes out what `stdout` holds, as far as it can be written.
    pub fn flush_output(&mut self) {
        if let Ok(output) = self.channels.get(STDOUT) {
            while output.is_unflushed() && output.write_some().is_ok() {}
        }
    }
}

impl Runtime {
    /// Writes out what every channel holds, as the program ends. As in `ocaml`, only the standard
    /// channels can fail, which gives the exception in words.
    pub fn flush_at_exit(&mut self) -> Result<(), String> {
        let flushed = self.flush(STDOUT).and(self.flush(STDERR));
        match self.flush_all().and(flushed) {
            Err(Fault::Message(_, why)) => Err(format!("Sys_error(\"{}\")", why.escape_ascii())),
            _ => Ok(()),
        }
    }
}

pub fn find(name: &str) -> Option<&'static Primitive> {
    let tables = [
        strings::PRIMITIVES,
        arrays::PRIMITIVES,
        objects::PRIMITIVES,
        io::PRIMITIVES,
        floats::PRIMITIVES,
        format::PRIMITIVES,
        layout::PRIMITIVES,
        hash::PRIMITIVES,
        boxed_integers::int32::PRIMITIVES,
        boxed_integers::int64::PRIMITIVES,
        boxed_integers::nativeint::PRIMITIVES,
        boxed_integers::PRIMITIVES,
        exceptions::PRIMITIVES,
        backtraces::PRIMITIVES,
        lexing::PRIMITIVES,
        random::PRIMITIVES,
        system::PRIMITIVES,
        testing::PRIMITIVES,
        signals::PRIMITIVES,
        regexp::PRIMITIVES,
        raw::PRIMITIVES,
        memory::PRIMITIVES,
        marshal::PRIMITIVES,
        digest::PRIMITIVES,
        customary::PRIMITIVES,
        unix::PRIMITIVES,
        unix::files::PRIMITIVES,
        unix::processes::PRIMITIVES,
        unix::time::PRIMITIVES,
    ];
    tables.into_iter().flatten().find(|primitive| primitive.name == name)
}

/// The `count` places from `start`, if something of this `length` has them all.
fn range_within(start: Value, count: Value, length: usize) -> Option<Range<usize>> {
    let start = usize::try_from(start.as_int()).ok()?;
    let end = start.checked_add(usize::try_from(count.as_int()).ok()?)?;
    (end <= length).then_some(start..end)
}
