//! The errors of recursive modules.

use crate::text::{Doc, Report, doc};
use crate::typing::modules::recursive::{RecursiveError, Unsafe};
use crate::typing::report::Wording;

impl Wording<'_> {
    pub(super) fn recursive(&mut self, error: &RecursiveError) -> Report {
        match error {
            RecursiveError::NoModuleType => {
                self.error("Recursive modules require an explicit module type.")
            }
            RecursiveError::IllegalReference => self.error("Illegal recursive module reference"),
            RecursiveError::OtherOutline(mismatch) => {
                let message = doc!("@[<v>{}@]", self.module_mismatch(mismatch));
                self.error(message)
            }
            RecursiveError::Cycle(cycle) => {
                let names = cycle.iter().chain(cycle.first()).map(|(name, _)| *name);
                let report = self.error(doc!(
                    "Cannot safely evaluate the definition of the following cycle@ of recursively-defined modules:@ \
                     {}.@ There are no safe modules in this cycle@ (see manual section 12.2).",
                    Doc::join(names, doc!("@ -> "))
                ));
                cycle.iter().fold(report, |report, &(module, Unsafe { noun, name, span })| {
                    let (module, name) = (Doc::code(module), Doc::code(name));
                    report.note(
                        span,
                        doc!("Module {} defines an unsafe {}, {} .", module, noun, name),
                    )
                })
            }
        }
    }
}
