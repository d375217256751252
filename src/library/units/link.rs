//! Running units: each once, in the order in which dune would link them.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Binding, Group, Unit};
use crate::compile::{Lowered, Lowering};
use crate::control::descend;
use crate::library::collection::Role;
use crate::library::{Loader, Machine};
use crate::runtime::{Stop, Value};
use crate::types::{Ident, Path};

impl Loader {
    /// Runs the checked units at `roots`, after all that they use, but for those that have run.
    /// The names that they give a global are added to `bound`.
    pub fn run_units(
        &self,
        machine: &mut Machine,
        roots: &[Path],
        bound: &mut Vec<Ident>,
    ) -> Result<(), Stop> {
        // What a unit uses shows only once it is lowered, and must run before any of it does.
        let mut lowered = FxHashMap::<Path, Vec<Lowered>>::default();
        let mut groups = BTreeMap::<usize, Rc<Group>>::new();
        let mut pending = roots.to_vec();
        while let Some(path) = pending.pop() {
            let heap = &mut machine.runner.runtime_mut().heap;
            let global = machine.globals.unit(path, heap);
            let is_due = heap.global(global).is_none() && !lowered.contains_key(&path);
            let Some(unit) = self.unit(path).filter(|_| is_due) else { continue };
            let steps = self.lower(machine, &unit);
            pending.extend(steps.iter().flat_map(|step| &step.units));
            bound.extend(steps.iter().flat_map(|step| &step.binds));
            if unit.group.role == Role::Programs {
                pending.extend(unit.mentions.borrow().iter().map(|&(_, path)| path));
            }
            groups.insert(unit.group.serial, Rc::clone(&unit.group));
            lowered.insert(path, steps);
        }
        for path in self.in_order(groups.values(), roots) {
            let Some(steps) = lowered.remove(&path) else { continue };
            let mut block = Value::UNIT;
            for Lowered { term, needs, .. } in steps {
                self.provide(machine, &needs)?;
                block = machine.runner.run(&term)?;
            }
            let heap = &mut machine.runner.runtime_mut().heap;
            let global = machine.globals.unit(path, heap);
            heap.set_global(global, block);
        }
        Ok(())
    }

    /// A step for each item, so that it is compiled knowing the values of those before it, and a
    /// last one that gives the unit's block.
    fn lower(&self, machine: &mut Machine, unit: &Unit) -> Vec<Lowered> {
        let code = unit.code.get().expect("code names only sound units");
        let mut step = |lower: &dyn Fn(Lowering) -> Lowered| {
            let heap = &mut machine.runner.runtime_mut().heap;
            let lowering = Lowering::new(machine.types, &self.sources, heap, machine.globals);
            lower(lowering.in_unit(&unit.full_name))
        };
        let mut steps: Vec<_> = code.items.iter().map(|item| step(&|it| it.item(item))).collect();
        steps.push(step(&|it| it.module(&code.block)));
        steps
    }

    /// Libraries come before their users. Within a collection, a unit comes after those that it
    /// names, and otherwise the alphabet decides.
    fn in_order<'a>(
        &self,
        groups: impl Iterator<Item = &'a Rc<Group>>,
        roots: &[Path],
    ) -> Vec<Path> {
        let (mut seen, mut order) = (FxHashSet::default(), Vec::new());
        for group in groups {
            let is_own =
                |&path: &Path| self.unit(path).is_some_and(|it| Rc::ptr_eq(&it.group, group));
            if group.role == Role::Programs {
                roots
                    .iter()
                    .copied()
                    .filter(is_own)
                    .for_each(|root| self.visit(root, &mut seen, &mut order));
            }
            for &path in group.outermost.get().into_iter().flatten() {
                self.visit(path, &mut seen, &mut order);
            }
        }
        order
    }

    fn visit(&self, path: Path, seen: &mut FxHashSet<Path>, order: &mut Vec<Path>) {
        if seen.insert(path)
            && let Some(unit) = self.unit(path)
        {
            for earlier in alphabetical(&unit.mentions.borrow()) {
                descend(|| self.visit(earlier, seen, order));
            }
            order.push(path);
        }
    }
}

pub fn alphabetical(modules: &[Binding]) -> impl Iterator<Item = Path> + use<> {
    let mut modules = modules.to_vec();
    modules.sort_by_key(|&(name, _)| name.as_str());
    modules.into_iter().map(|(_, path)| path)
}
