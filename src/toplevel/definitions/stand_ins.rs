//! Making a name mean another closure while `#trace` watches it.

use super::Definitions;
use crate::compile::Runner;
use crate::runtime::Global;
use crate::types::Ident;
use crate::typing::tree::Reference;

impl Definitions {
    /// Whether a module belongs to the library or to code that runs once.
    pub fn is_made_once(&self, module: Ident) -> bool {
        module.is_library() || self.globals.borrow().get(module).is_some()
    }

    /// A name with a global of its own changes for all code. A member of a module changes only for
    /// new code, as the module's block may be shared with a signature that gives it another type.
    pub fn put_stand_in(&mut self, runner: &mut Runner, reference: Reference, stand_in: Global) {
        let heap = &mut runner.runtime_mut().heap;
        match self.own_global(reference).zip(heap.global(stand_in)) {
            Some((global, value)) => heap.set_global(global, value),
            None => drop(self.globals.get_mut().stand_ins.insert(reference, stand_in)),
        }
    }

    pub fn withdraw_stand_in(
        &mut self,
        runner: &mut Runner,
        reference: Reference,
        stand_in: Global,
        original: Global,
    ) {
        self.globals.get_mut().stand_ins.remove(&reference);
        let heap = &mut runner.runtime_mut().heap;
        if let Some((global, value)) = self.own_global(reference).zip(heap.global(original))
            && heap.global(global) == heap.global(stand_in)
        {
            heap.set_global(global, value);
        }
    }

    fn own_global(&self, reference: Reference) -> Option<Global> {
        match reference {
            Reference::Bound(ident) => self.globals.borrow().get(ident),
            Reference::Member(..) => None,
        }
    }
}
