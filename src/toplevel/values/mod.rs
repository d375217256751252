//! Printing values.
//!
//! A value at run time doesn't say what it is: `0`, `None`, `[]` and `false` are one word. So the
//! printer walks a value and its type together, and the type tells how to read each block.
//!
//! The walk runs no OCaml code, since that would move the value under it. What needs code, an
//! installed printer or the lookup of an exception, is noted and done between walks.

mod declared;
mod installed;
mod literal;
mod output;
mod proof;
mod standard_formatter;
mod walk;

use std::rc::Rc;

pub use installed::{InstalledPrinter, StandardFormatter};
pub use proof::{Shared, SharedType};
pub use standard_formatter::settle_standard_formatter;

use crate::compile::Runner;
use crate::control::descend;
use crate::runtime::{Global, Heap, Stop, Value};
use crate::text::{Doc, Symbol};
use crate::types::{Constructor, Path, Type, Types};
use output::{Output, Subject};
use walk::{Extensions, Walk};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// `#print_depth`: how far below the root a value is shown.
    pub depth: i64,
    /// `#print_length`: how many parts of it are shown, and how many bytes of a string.
    pub length: i64,
}

/// What names mean where a value is printed.
pub trait Scope {
    /// The type that the unqualified constructor `name` belongs to.
    fn constructor_owner(&self, name: Symbol) -> Option<Path>;

    /// The type that the unqualified field `name` belongs to.
    fn field_owner(&self, name: Symbol) -> Option<Path>;

    /// The extension constructor that is written `name`, such as `E` or `Stdlib.Queue.Empty`,
    /// and its value.
    fn extension(&self, runner: &mut Runner, name: &str) -> Option<(Rc<Constructor>, Value)>;
}

pub struct ValuePrinter<'a> {
    pub types: &'a Types,
    pub scope: &'a dyn Scope,
    pub limits: Limits,
    /// The latest, which has priority, is last.
    pub installed: &'a [InstalledPrinter],
}

pub struct Printed {
    /// As in OCaml, a `...` may leave boxes open, which moves the breaks that follow.
    pub doc: Doc,
    /// The limits hid something.
    pub was_cut: bool,
}

impl Limits {
    /// For `#full`. A value that shares its parts may print as more than any memory holds.
    pub const UTMOST: Limits = Limits { depth: 500_000, length: 5_000_000 };
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { depth: 100, length: 300 }
    }
}

impl ValuePrinter<'_> {
    /// May run code, which moves values. Fails if an installed printer exits or is interrupted.
    pub fn print(&self, runner: &mut Runner, value: Value, ty: Type) -> Result<Printed, Stop> {
        let root = runner.runtime_mut().heap.keep(value);
        self.print_kept(runner, root, ty, self.limits.depth)
    }

    fn print_kept(
        &self,
        runner: &mut Runner,
        root: Global,
        ty: Type,
        depth: i64,
    ) -> Result<Printed, Stop> {
        let Output { calls, doc: last, was_cut, .. } = self.walk(runner, root, ty, depth);
        let heap = &mut runner.runtime_mut().heap;
        release(heap, root);
        let keep = |(before, call, subject)| {
            let value = match subject {
                Subject::Boxed(value) => value,
                Subject::Float(float) => heap.new_float(float),
            };
            (before, call, heap.keep(value))
        };
        let calls: Vec<_> = calls.into_iter().map(keep).collect();
        let mut printed = Printed { doc: Doc::new(), was_cut };
        for (before, call, value) in calls {
            printed.doc.push(before);
            descend(|| self.call(runner, &call, value, &mut printed))?;
        }
        printed.doc.push(last);
        Ok(printed)
    }

    /// Walks the value again for as long as it turns up extension constructors not yet looked up.
    fn walk(&self, runner: &mut Runner, root: Global, ty: Type, depth: i64) -> Output {
        let mut extensions = Extensions::default();
        loop {
            let heap = &runner.runtime().heap;
            let value = heap.global(root).unwrap_or(Value::UNIT);
            let walk = self.types.probe(|| Walk::run(self, heap, &extensions, value, ty, depth));
            if walk.unknown_extensions.is_empty() {
                return walk.out;
            }
            for name in walk.unknown_extensions {
                let found = self.scope.extension(runner, &name).map(|(constructor, slot)| {
                    (constructor, runner.runtime().heap.field(slot, 1).as_int())
                });
                extensions.insert(name, found);
            }
        }
    }
}

/// Takes a value out of a global that was only keeping it for a while.
fn release(heap: &mut Heap, kept: Global) -> Value {
    let value = heap.global(kept).unwrap_or(Value::UNIT);
    heap.set_global(kept, Value::UNIT);
    value
}
