//! What a phrase that ran is answered with: its values, its definitions or its exception.

use std::rc::Rc;

use super::directives::Traced;
use super::phrase::{Halt, Step};
use super::store::{self, Store};
use super::values::{self, InstalledPrinter, Limits, Printed, ValuePrinter};
use super::{Answer, Audience, Host, Toplevel};
use crate::compile::Runner;
use crate::compile::ir::Term;
use crate::runtime::{Global, Predefined, Stop, Value};
use crate::text::{Doc, Symbol, doc};
use crate::types::print::Printer;
use crate::types::{Builtin, Constructor, Ident, Item, ItemKind, Namespace, Path, Tag, Type};
use crate::typing::Env;
use crate::typing::modules::print;
use crate::typing::report::shadowing_advice;
use crate::typing::tree::Reference;

/// What `#full` prints again.
pub struct LastValue {
    heading: Doc,
    value: Global,
    ty: Type,
}

/// All that printing a value takes, but for the runner.
#[derive(Clone, Copy)]
pub struct Display<'a> {
    pub store: &'a Store,
    env: &'a Env,
    limits: Limits,
    printers: &'a [InstalledPrinter],
}

impl Toplevel {
    pub(super) fn answer_value(&mut self, value: Value, ty: Type, host: &mut dyn Host) -> Step {
        let mut printer = Printer::new(&self.store.types, &self.env);
        let heading = doc!("@[- : {}@ =@ ", printer.scheme(ty));
        let remarks = shadowing_advice(&printer, &self.store.sources);
        let line = self.valued_line(heading, value, ty, self.limits, host)?;
        self.answer_lines(vec![line], remarks, host);
        Ok(())
    }

    /// `before` is the environment that `items` were added to. A person isn't shown the values
    /// whose names start with `_`, apart from an `implicit` one.
    pub(super) fn answer_definitions(
        &mut self,
        items: &[Item],
        before: &Env,
        implicit: Option<Symbol>,
        host: &mut dyn Host,
    ) -> Step {
        let mut printer = Printer::new(&self.store.types, before);
        let headings = print::items(&mut printer, items);
        let remarks = shadowing_advice(&printer, &self.store.sources);
        let mut lines = Vec::new();
        for (item, heading) in headings {
            let name = item.ident.name;
            match item.kind {
                ItemKind::Value(_) if self.hides(name) && implicit != Some(name) => {}
                ItemKind::Value(declared) if declared.primitive.is_none() => {
                    let value = self.store.value(&mut self.runner, Reference::Bound(item.ident));
                    let value = value.map_err(|stop| self.stopped(stop, host))?;
                    let heading = doc!("@[<2>{} =@ ", heading);
                    lines.push(self.valued_line(heading, value, declared.ty, self.limits, host)?);
                }
                _ => lines.push(Printed { doc: doc!("@[{}@]", heading), was_cut: false }),
            }
        }
        self.answer_lines(lines, remarks, host);
        Ok(())
    }

    /// `#full`
    pub(super) fn answer_last_value_in_full(&mut self, host: &mut dyn Host) -> Step {
        let last = self.last_value.as_ref().and_then(|last| {
            Some((last.heading.clone(), self.runner.runtime().heap.global(last.value)?, last.ty))
        });
        let Some((heading, value, ty)) = last else {
            return Err(self.refuse(host, doc!("No value has been printed yet.")));
        };
        let line = self.valued_line(heading, value, ty, Limits::UTMOST, host)?;
        self.say(host, Answer::Shown(line.doc));
        if line.was_cut {
            self.remark(host, doc!("This value is too large to print whole."));
        }
        Ok(())
    }

    /// Says why a run ended without a value.
    pub(super) fn stopped(&mut self, stop: Stop, host: &mut dyn Host) -> Halt {
        let exception = match stop {
            Stop::Exit(status) => return Halt::Exit(status),
            Stop::Interrupted => return self.interrupted(host),
            Stop::Exception(exception) => exception,
        };
        let heap = &self.runner.runtime().heap;
        let (constructor, _) = heap.exception_parts(exception);
        let message = if constructor == heap.predefined(Predefined::StackOverflow) {
            doc!("Stack overflow during evaluation (looping recursion?).")
        } else if constructor == heap.predefined(Predefined::OutOfMemory) {
            doc!("Out of memory during evaluation.")
        } else if heap.bytes(heap.field(constructor, 0)) == b"Stdlib.Sys.Break" {
            doc!("Interrupted.")
        } else {
            match self.print_exception(exception) {
                Ok(printed) => doc!("@[Exception:@ {}@]", printed),
                Err(Stop::Exit(status)) => return Halt::Exit(status),
                Err(_) => return self.interrupted(host),
            }
        };
        let start = values::settle_standard_formatter(&mut self.runner);
        self.say(host, Answer::Failure(doc!("{}{}", start, message)));
        Halt::Failed
    }

    pub(super) fn display_and_traces(&mut self) -> (Display<'_>, &[Traced], &mut Runner) {
        let Toplevel { store, env, limits, printers, traced, runner, .. } = self;
        (Display { store, env, limits: *limits, printers }, traced, runner)
    }

    fn hides(&self, name: Symbol) -> bool {
        self.settings.audience == Audience::Person && name.starts_with('_')
    }

    /// In the words of a printer given to `Printexc.register_printer`, or else as a value.
    fn print_exception(&mut self, mut exception: Value) -> Result<Doc, Stop> {
        if self.store.library.has_defined("Printexc", "register_printer") {
            let kept = self.runner.runtime_mut().heap.keep(exception);
            let printers =
                Reference::Member(Ident::library("Printexc".into()).into(), "use_printers".into());
            let printers =
                self.store.link(&mut self.runner, |lowering| lowering.value(printers))?;
            let text = self.runner.run(&Term::apply(printers, vec![Term::Global(kept)]))?;
            let heap = &self.runner.runtime().heap;
            if !text.is_int() {
                return Ok(Doc::text(heap.bytes(heap.field(text, 0))));
            }
            exception = heap.global(kept).unwrap_or(exception);
        }
        let ty = self.store.types.builtin(Builtin::Exn);
        Ok(doc!("{}.", self.print_value(exception, ty, self.limits)?.doc))
    }

    fn print_value(&mut self, value: Value, ty: Type, limits: Limits) -> Result<Printed, Stop> {
        let (display, _, runner) = self.display_and_traces();
        Display { limits, ..display }.print(runner, value, ty)
    }

    /// Ends `heading`, which has left a box open, with the value.
    fn valued_line(
        &mut self,
        heading: Doc,
        value: Value,
        ty: Type,
        limits: Limits,
        host: &mut dyn Host,
    ) -> Step<Printed> {
        let heap = &mut self.runner.runtime_mut().heap;
        let kept = self.last_value.as_ref().map_or_else(|| heap.new_global(), |last| last.value);
        heap.set_global(kept, value);
        self.last_value = Some(LastValue { heading: heading.clone(), value: kept, ty });
        let printed =
            self.print_value(value, ty, limits).map_err(|stop| self.stopped(stop, host))?;
        Ok(Printed { doc: doc!("{}{}@]", heading, printed.doc), ..printed })
    }

    fn answer_lines(&mut self, lines: Vec<Printed>, remarks: Vec<Doc>, host: &mut dyn Host) {
        let Some(last) = lines.last() else { return };
        let last_was_cut = last.was_cut;
        let start = values::settle_standard_formatter(&mut self.runner);
        let lines = Doc::join(lines.into_iter().map(|line| line.doc), doc!("@ "));
        self.say(host, Answer::Result(doc!("{}@[<v>{}@]", start, lines)));
        remarks.into_iter().for_each(|remark| self.remark(host, remark));
        if self.store.types.take_was_cut() {
            self.remark(host, doc!("A type was too large to print whole, and is cut short."));
        }
        if last_was_cut {
            self.remark(
                host,
                doc!("This value is cut short.@ {} prints all of it.", Doc::code("#full;;")),
            );
        }
    }
}

impl Display<'_> {
    pub fn print(&self, runner: &mut Runner, value: Value, ty: Type) -> Result<Printed, Stop> {
        let Display { store, limits, printers, .. } = *self;
        ValuePrinter { types: &store.types, scope: self, limits, installed: printers }
            .print(runner, value, ty)
    }
}

impl values::Scope for Display<'_> {
    fn constructor_owner(&self, name: Symbol) -> Option<Path> {
        let constructor =
            self.store.resolver().lookup_constructor(self.env, &store::unwritten(&[], &name));
        Some(constructor.ok()?.owner)
    }

    fn field_owner(&self, name: Symbol) -> Option<Path> {
        self.env.path(Namespace::Field, name)
    }

    fn extension(&self, runner: &mut Runner, name: &str) -> Option<(Rc<Constructor>, Value)> {
        let constructor =
            self.store.resolver().lookup_constructor(self.env, &store::dotted(name)).ok()?;
        let Tag::Extension(path) = constructor.tag else { return None };
        let term = self.store.link(runner, |lowering| lowering.extension(path)).ok()?;
        Some((constructor, runner.run(&term).ok()?))
    }
}
