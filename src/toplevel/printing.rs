//! How values are printed: the limits, the installed printers, and the last value, for `#full`.

use std::rc::Rc;

use super::definitions::{Definitions, dotted, unwritten};
use super::values::{self, InstalledPrinter, Limits, Printed, ValuePrinter};
use crate::compile::Runner;
use crate::compile::ir::Term;
use crate::runtime::primitives::exceptions;
use crate::runtime::{Global, Predefined, Stop, Value};
use crate::text::{Doc, Symbol, doc};
use crate::types::{Builtin, Constructor, Ident, Namespace, Path, Tag, Type};
use crate::typing::Env;
use crate::typing::tree::Reference;

/// Its methods may run the program's own printers, and fail if one exits or is interrupted.
#[derive(Default)]
pub struct Printing {
    pub limits: Limits,
    /// The latest, which has priority, is last.
    installed: Vec<InstalledPrinter>,
    last: Option<LastValue>,
}

/// The names by which a value's constructors and fields are printed: those of `env`.
#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub definitions: &'a Definitions,
    pub env: &'a Env,
}

impl Definitions {
    /// Those in scope now.
    pub fn current_names(&self) -> Names<'_> {
        Names { definitions: self, env: &self.env }
    }
}

/// What `#full` prints again.
struct LastValue {
    heading: Doc,
    value: Global,
    ty: Type,
}

impl Printing {
    pub fn install(&mut self, printer: InstalledPrinter) {
        self.installed.push(printer);
    }

    /// Takes out the latest printer that is the function at `path`.
    pub fn remove(&mut self, path: Path) -> Option<InstalledPrinter> {
        let position = self.installed.iter().rposition(|printer| printer.path == path)?;
        Some(self.installed.remove(position))
    }

    pub fn printer<'a>(&'a self, names: &'a Names<'a>) -> ValuePrinter<'a> {
        let Printing { limits, installed, .. } = self;
        ValuePrinter { types: &names.definitions.types, scope: names, limits: *limits, installed }
    }

    /// Ends `heading`, which has left a box open, with the value.
    pub fn line(
        &mut self,
        names: Names<'_>,
        runner: &mut Runner,
        heading: Doc,
        value: Value,
        ty: Type,
    ) -> Result<Printed, Stop> {
        let heap = &mut runner.runtime_mut().heap;
        let kept = self.last.as_ref().map_or_else(|| heap.new_global(), |last| last.value);
        heap.set_global(kept, value);
        self.last = Some(LastValue { heading: heading.clone(), value: kept, ty });
        let printed = self.printer(&names).print(runner, value, ty)?;
        Ok(Printed { doc: doc!("{}{}@]", heading, printed.doc), ..printed })
    }

    /// Gives up the last value, and the global that held it.
    pub fn forget_last(&mut self) -> Option<Global> {
        self.last.take().map(|last| last.value)
    }

    /// The last line again, under other limits.
    pub fn last_line(
        &self,
        definitions: &Definitions,
        runner: &mut Runner,
        limits: Limits,
    ) -> Result<Option<Printed>, Stop> {
        let Some(LastValue { heading, value, ty }) = &self.last else { return Ok(None) };
        let Some(value) = runner.runtime().heap.global(*value) else { return Ok(None) };
        let names = definitions.current_names();
        let printer = ValuePrinter { limits, ..self.printer(&names) };
        let printed = printer.print(runner, value, *ty)?;
        Ok(Some(Printed { doc: doc!("{}{}@]", heading.clone(), printed.doc), ..printed }))
    }

    /// What is said of an exception that no handler caught.
    pub fn uncaught(
        &self,
        definitions: &Definitions,
        runner: &mut Runner,
        exception: Value,
    ) -> Result<Doc, Stop> {
        let heap = &runner.runtime().heap;
        let (constructor, _) = heap.exception_parts(exception);
        Ok(if constructor == heap.predefined(Predefined::StackOverflow) {
            doc!("Stack overflow during evaluation (looping recursion?).")
        } else if constructor == heap.predefined(Predefined::OutOfMemory) {
            let hint = heap.take_exceeded_limit().map(|bytes| {
                let text = "Start mutop with -heap-limit to change it.";
                doc!("@\nThe heap's limit is {} MB. {}", (bytes >> 20).to_string(), text)
            });
            doc!("Out of memory during evaluation.{}", hint.unwrap_or_default())
        } else if heap.bytes(heap.field(constructor, 0)) == b"Stdlib.Sys.Break" {
            doc!("Interrupted.")
        } else {
            doc!("@[Exception:@ {}@]", self.exception(definitions, runner, exception)?)
        })
    }

    /// In the words of a printer given to `Printexc.register_printer`, or else as a value.
    fn exception(
        &self,
        definitions: &Definitions,
        runner: &mut Runner,
        mut exception: Value,
    ) -> Result<Doc, Stop> {
        if definitions.library.has_defined("Printexc", "register_printer") {
            let kept = runner.runtime_mut().heap.keep(exception);
            let printers =
                Reference::Member(Ident::library("Printexc".into()).into(), "use_printers".into());
            let printers = definitions.link(runner, |lowering| lowering.value(printers))?;
            let text = runner.run(&Term::apply(printers, vec![Term::Global(kept)]))?;
            let heap = &mut runner.runtime_mut().heap;
            heap.weaken(kept);
            if !text.is_int() {
                return Ok(Doc::text(heap.bytes(heap.field(text, 0))));
            }
            exception = heap.global(kept).unwrap_or(exception);
        }
        let heap = &runner.runtime().heap;
        if heap.exception_parts(exception).0 == heap.predefined(Predefined::Unhandled) {
            return Ok(Doc::text(&exceptions::describe(heap, exception)[..]));
        }
        let ty = definitions.types.builtin(Builtin::Exn);
        Ok(doc!(
            "{}.",
            self.printer(&definitions.current_names()).print(runner, exception, ty)?.doc
        ))
    }
}

impl values::Scope for Names<'_> {
    fn constructor_owner(&self, name: Symbol) -> Option<Path> {
        let constructor =
            self.definitions.resolver().lookup_constructor(self.env, &unwritten(&[], &name));
        Some(constructor.ok()?.owner)
    }

    fn field_owner(&self, name: Symbol) -> Option<Path> {
        self.env.path(Namespace::Field, name)
    }

    fn extension(&self, runner: &mut Runner, name: &str) -> Option<(Rc<Constructor>, Value)> {
        let constructor =
            self.definitions.resolver().lookup_constructor(self.env, &dotted(name)).ok()?;
        let Tag::Extension(path) = constructor.tag else { return None };
        let term = self.definitions.link(runner, |lowering| lowering.extension(path)).ok()?;
        Some((constructor, runner.run(&term).ok()?))
    }
}
