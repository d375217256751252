//! `#install_printer` and `#remove_printer`, and the attribute that installs a printer by itself.

use crate::control::descend;
use crate::runtime::Global;
use crate::syntax::ast::LongName;
use crate::text::{Doc, Spanned, doc};
use crate::toplevel::definitions::shown;
use crate::toplevel::phrase::Step;
use crate::toplevel::values::{InstalledPrinter, StandardFormatter};
use crate::toplevel::{Host, Toplevel};
use crate::types::{Ident, Item, ItemKind, ModuleType, Path, Type, ValueDecl};
use crate::typing::Library;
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

    /// Installs the values marked `[@@ocaml.toplevel_printer]` among `items`, which have just been
    /// defined, and in their modules. `module` is the path of the one that they belong to.
    pub(in crate::toplevel) fn install_marked_printers(
        &mut self,
        module: Option<Path>,
        items: &[Item],
        host: &mut dyn Host,
    ) -> Step {
        for Item { ident, kind, .. } in items {
            let types = &self.definitions.types;
            let reference =
                module.map_or(Reference::Bound(*ident), |it| Reference::Member(it, ident.name));
            match kind {
                ItemKind::Value(declared) if declared.is_printer => {
                    // Inside a signature, its type is in terms of the module's own names.
                    let outside =
                        module.and_then(|it| types.components(it)?.value(types, ident.name));
                    match self.printer_at(reference, outside.unwrap_or(*declared), host)? {
                        Some(printer) => self.printing.install(printer),
                        None => {
                            self.remark(host, wrong_type(path_of(reference).to_string().into()))
                        }
                    }
                }
                ItemKind::Module(ty @ (ModuleType::Signature(_) | ModuleType::Named(_)), _) => {
                    if let ModuleType::Signature(items) = types.expand_module_type(ty.clone()) {
                        let module = Some(path_of(reference));
                        descend(|| self.install_marked_printers(module, &items, host))?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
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
        let printer = self.printer_at(reference, declared, host)?;
        printer.ok_or_else(|| self.refuse(host, wrong_type(shown(&name.value))))
    }

    /// `None` if the value is no printing function.
    fn printer_at(
        &mut self,
        reference: Reference,
        declared: ValueDecl,
        host: &mut dyn Host,
    ) -> Step<Option<InstalledPrinter>> {
        let Some((formatter, ty)) =
            self.standard_formatter().filter(|_| declared.primitive.is_none())
        else {
            return Ok(None);
        };
        let standard = StandardFormatter { value: self.kept(formatter, host)?, ty };
        let function = self.kept(reference, host)?;
        let types = &self.definitions.types;
        let printer =
            InstalledPrinter::new(types, path_of(reference), declared.ty, function, standard);
        self.definitions.accept_phrase();
        Ok(printer)
    }

    /// The library's own, whatever `Format` means by now.
    fn standard_formatter(&self) -> Option<(Reference, Type)> {
        let (types, name) = (&self.definitions.types, "std_formatter".into());
        self.definitions.library.load(types, "Format".into()).ok()?;
        let format = Ident::library("Format".into()).into();
        Some((Reference::Member(format, name), types.components(format)?.value(types, name)?.ty))
    }
}

fn wrong_type(name: Doc) -> Doc {
    doc!("{} has the wrong type for a printing function.", name)
}

pub fn path_of(reference: Reference) -> Path {
    match reference {
        Reference::Bound(ident) => ident.into(),
        Reference::Member(module, name) => module.dot(name),
    }
}
