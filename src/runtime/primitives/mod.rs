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
mod boxed_integers;
mod channel;
mod compare;
pub mod exceptions;
mod floats;
mod format;
mod hash;
mod io;
pub mod layout;
mod random;
mod strings;
mod system;

use std::io::{Read, Write};
use std::ops::Range;

pub use compare::compare;

use super::{Global, Primitive, Value};
use channel::Channels;

/// What primitives keep between calls: the program's view of the world outside it.
#[derive(Default)]
pub struct World {
    channels: Channels,
    arguments: Vec<Vec<u8>>,
    /// `Sys.argv`, once it has been asked for.
    argument_array: Option<Global>,
    /// The first value of `Sys.interactive`.
    pub interactive: bool,
    pub formatters: layout::Formatters,
}

impl World {
    /// Connects `stdin`, `stdout` and `stderr`. `input` is never read ahead.
    pub fn connect(
        &mut self,
        input: Box<dyn Read>,
        output: Box<dyn Write>,
        errors: Box<dyn Write>,
    ) {
        self.channels = Channels::standard(input, output, errors);
    }

    /// Sets `Sys.argv`.
    pub fn set_arguments(&mut self, arguments: Vec<Vec<u8>>) {
        self.arguments = arguments;
        self.argument_array = None;
    }

    /// Writes out what `stdout` holds.
    pub fn flush_output(&mut self) {
        self.channels.flush_output();
    }

    /// Writes out what every channel holds.
    pub fn flush_all(&mut self) {
        self.channels.flush_all();
    }
}

pub fn find(name: &str) -> Option<&'static Primitive> {
    let tables = [
        strings::PRIMITIVES,
        arrays::PRIMITIVES,
        io::PRIMITIVES,
        floats::PRIMITIVES,
        format::PRIMITIVES,
        layout::PRIMITIVES,
        hash::PRIMITIVES,
        boxed_integers::int32::PRIMITIVES,
        boxed_integers::int64::PRIMITIVES,
        boxed_integers::PRIMITIVES,
        exceptions::PRIMITIVES,
        random::PRIMITIVES,
        system::PRIMITIVES,
    ];
    tables.into_iter().flatten().find(|primitive| primitive.name == name)
}

/// The `count` places from `start`, if something of this `length` has them all.
fn range_within(start: Value, count: Value, length: usize) -> Option<Range<usize>> {
    let start = usize::try_from(start.as_int()).ok()?;
    let end = start + usize::try_from(count.as_int()).ok()?;
    (end <= length).then_some(start..end)
}
