//! What a phrase that ran is answered with: its values, its definitions or its exception.

use super::phrase::{Halt, Step};
use super::printing::Names;
use super::values::{self, Limits, Printed};
use super::{Answer, Audience, Host, Toplevel};
use crate::runtime::{Stop, Value};
use crate::text::{Doc, Symbol, doc};
use crate::types::print::Printer;
use crate::types::{Item, ItemKind, Type};
use crate::typing::Env;
use crate::typing::modules::print;
use crate::typing::report::shadowing_advice;
use crate::typing::tree::Reference;

impl Toplevel {
    pub(super) fn answer_value(&mut self, value: Value, ty: Type, host: &mut dyn Host) -> Step {
        let mut printer = self.definitions.printer();
        let heading = doc!("@[- : {}@ =@ ", printer.scheme(ty));
        let remarks = shadowing_advice(&printer, &self.definitions.sources);
        let line = self.valued_line(heading, (value, ty), &self.definitions.env.clone(), host)?;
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
        let mut printer = Printer::new(&self.definitions.types, before);
        let headings = print::items(&mut printer, items);
        let remarks = shadowing_advice(&printer, &self.definitions.sources);
        // What the phrase opens is no item, so it does not shorten the names in its values.
        let mut env = before.clone();
        items.iter().for_each(|item| env.bind_item(item));
        let mut lines = Vec::new();
        for (item, heading) in headings {
            let name = item.ident.name;
            match item.kind {
                ItemKind::Value(_) if self.hides(name) && implicit != Some(name) => {}
                ItemKind::Value(declared) if declared.primitive.is_none() => {
                    let value =
                        self.definitions.value(&mut self.runner, Reference::Bound(item.ident));
                    let value = value.map_err(|stop| self.stopped(stop, host))?;
                    let heading = doc!("@[<2>{} =@ ", heading);
                    lines.push(self.valued_line(heading, (value, declared.ty), &env, host)?);
                }
                _ => lines.push(Printed { doc: doc!("@[{}@]", heading), was_cut: false }),
            }
        }
        self.answer_lines(lines, remarks, host);
        Ok(())
    }

    /// `#full`
    pub(super) fn answer_last_value_in_full(&mut self, host: &mut dyn Host) -> Step {
        let line = self.printing.last_line(&self.definitions, &mut self.runner, Limits::UTMOST);
        let Some(line) = line.map_err(|stop| self.stopped(stop, host))? else {
            return Err(self.refuse(host, doc!("No value has been printed yet.")));
        };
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
        // Printing the exception may run code that raises others.
        let backtrace = self.runner.runtime().backtrace.lines();
        let backtrace = Doc::join(backtrace.into_iter().map(|line| doc!("@\n{}", line)), doc!(""));
        let origin = self.origin_of(exception);
        let message = match self.printing.uncaught(&self.definitions, &mut self.runner, exception) {
            Ok(message) => message,
            Err(Stop::Exit(status)) => return Halt::Exit(status),
            Err(_) => return self.interrupted(host),
        };
        let start = values::settle_standard_formatter(&mut self.runner);
        self.say(host, Answer::Failure(doc!("{}{}{}", start, message, backtrace)));
        self.say_remarks(origin, host);
        Halt::Failed
    }

    fn hides(&self, name: Symbol) -> bool {
        let is_person = self.settings.audience == Audience::Person;
        self.settings.hides_reserved.unwrap_or(is_person) && name.starts_with('_')
    }

    fn valued_line(
        &mut self,
        heading: Doc,
        (value, ty): (Value, Type),
        env: &Env,
        host: &mut dyn Host,
    ) -> Step<Printed> {
        let names = Names { definitions: &self.definitions, env };
        let line = self.printing.line(names, &mut self.runner, heading, value, ty);
        line.map_err(|stop| self.stopped(stop, host))
    }

    fn answer_lines(&mut self, lines: Vec<Printed>, remarks: Vec<Doc>, host: &mut dyn Host) {
        let Some(last) = lines.last() else { return };
        let last_was_cut = last.was_cut;
        let start = values::settle_standard_formatter(&mut self.runner);
        let lines = Doc::join(lines.into_iter().map(|line| line.doc), doc!("@ "));
        self.say(host, Answer::Result(doc!("{}@[<v>{}@]", start, lines)));
        remarks.into_iter().for_each(|remark| self.remark(host, remark));
        if self.definitions.types.take_was_cut() {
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
