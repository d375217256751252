//! `#install_printer` and `#remove_printer`.

use crate::runtime::Global;
use crate::syntax::ast::LongName;
use crate::syntax::lexer::is_operator;
use crate::text::{Doc, Spanned, doc};
use crate::toplevel::phrase::Step;
use crate::toplevel::store::unwritten;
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
        self.printers.push(printer);
        Ok(())
    }

    pub(super) fn remove_printer(&mut self, name: &Spanned<LongName>, host: &mut dyn Host) -> Step {
        let path = self.printer_named(name, host)?.path;
        let Some(position) = self.printers.iter().rposition(|printer| printer.path == path) else {
            return Err(self
                .refuse(host, doc!("The printer named {} is not installed.", shown(&name.value))));
        };
        self.printers.remove(position);
        Ok(())
    }

    pub(super) fn value_named(
        &mut self,
        name: &Spanned<LongName>,
        host: &mut dyn Host,
    ) -> Step<(Reference, ValueDecl)> {
        let found = self.store.resolver().lookup_value(&self.env, name);
        found.map_err(|_| self.refuse(host, doc!("Unbound value {}.", shown(&name.value))))
    }

    /// Holds on to a value for as long as the toplevel lasts.
    pub(super) fn kept(&mut self, reference: Reference, host: &mut dyn Host) -> Step<Global> {
        let value = self
            .store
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
                    &self.store.types,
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

/// A value's name in a directive's answer.
pub fn shown(name: &LongName) -> Doc {
    let last = name.last();
    let last = match (is_operator(&last), last.starts_with('*') || last.ends_with('*')) {
        (false, _) => last.to_string(),
        (true, false) => format!("({last})"),
        (true, true) => format!("( {last} )"),
    };
    match name {
        LongName::Dot(module, _) => format!("{module}.{last}").into(),
        _ => last.into(),
    }
}
