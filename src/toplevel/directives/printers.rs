//! `#install_printer` and `#remove_printer`.

use crate::runtime::Global;
use crate::syntax::ast::LongName;
use crate::text::{Spanned, doc};
use crate::toplevel::definitions::{shown, unwritten};
use crate::toplevel::phrase::Step;
use crate::toplevel::values::{InstalledPrinter, StandardFormatter};
use crate::toplevel::{Host, Toplevel};
use crate::types::{Path, ValueDecl};
use crate::typing::tree::Reference;

impl Toplevel {
    pub(super) fn install_printer(
        &mut self,
        name: &Spanned<LongName>,
        host: &mut dyn Host,
    ) -> Step {
        let printer = self.printer_named(name, host)?;
        self.printing.install(printer);
        Ok(())
    }

    pub(super) fn remove_printer(&mut self, name: &Spanned<LongName>, host: &mut dyn Host) -> Step {
        let path = self.printer_named(name, host)?.path;
        match self.printing.remove(path) {
            Some(_) => Ok(()),
            None => Err(self
                .refuse(host, doc!("The printer named {} is not installed.", shown(&name.value)))),
        }
    }

    pub(super) fn value_named(
        &mut self,
        name: &Spanned<LongName>,
        host: &mut dyn Host,
    ) -> Step<(Reference, ValueDecl)> {
        let found = self.definitions.resolver().lookup_value(&self.definitions.env, name);
        found.map_err(|_| self.refuse(host, doc!("Unbound value {}.", shown(&name.value))))
    }

    /// Holds on to a value for as long as the toplevel lasts.
    pub(super) fn kept(&mut self, reference: Reference, host: &mut dyn Host) -> Step<Global> {
        let value = self
            .definitions
            .value(&mut self.runner, reference)
            .map_err(|stop| self.stopped(stop, host))?;
        Ok(self.runner.runtime_mut().heap.keep(value))
    }

    fn printer_named(
        &mut self,
        name: &Spanned<LongName>,
        host: &mut dyn Host,
    ) -> Step<InstalledPrinter> {
        let (reference, declared) = self.value_named(name, host)?;
        let (formatter, its) =
            self.value_named(&unwritten(&["Stdlib", "Format"], "std_formatter"), host)?;
        let standard = StandardFormatter { value: self.kept(formatter, host)?, ty: its.ty };
        let printer = match declared.primitive {
            Some(_) => None,
            None => {
                let function = self.kept(reference, host)?;
                InstalledPrinter::new(
                    &self.definitions.types,
                    path_of(reference),
                    declared.ty,
                    function,
                    standard,
                )
            }
        };
        let complaint =
            || doc!("{} has the wrong type for a printing function.", shown(&name.value));
        printer.ok_or_else(|| self.refuse(host, complaint()))
    }
}

pub fn path_of(reference: Reference) -> Path {
    match reference {
        Reference::Bound(ident) => ident.into(),
        Reference::Member(module, name) => module.dot(name),
    }
}
