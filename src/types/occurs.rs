//! The occurs check: a variable may not be bound to a type that holds it.
//!
//! In `ref (ref (ref 1))` each variable is bound to the type built just before, so searching every
//! type whole would be quadratic. A long search therefore notes the few variables that it found.
//! Only through those can the type ever come to hold another, so later searches go straight there.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Shape, Type, Types};
use crate::control::{descend, interrupt};

/// A search of fewer nodes is not worth noting, nor is it worth telling which it has seen.
const SHORT: usize = 32;
/// Nor is one that finds more variables than this.
const FEW: usize = 16;

/// The variables that some large types held when they were last searched. Any undoing outdates it.
pub(super) type Shortcuts = RefCell<FxHashMap<Type, Rc<[Type]>>>;

impl Types {
    /// Whether making `inner` equal to `outer` would close a cycle that is not allowed.
    pub(super) fn occurs(&self, inner: Type, outer: Type) -> bool {
        let inner = self.find(inner);
        !self.rectypes()
            && (!self.is_var(inner) || self.mentions(outer, inner))
            && self.holds(outer, inner, &mut FxHashSet::default())
    }

    /// Whether `variable` is in `root` as that is written. A cycle may pass through a row.
    fn mentions(&self, root: Type, variable: Type) -> bool {
        let (mut pending, mut seen) = (self.spare_stack.take(), FxHashSet::default());
        let (mut variables, mut count, mut visits) = ([root; FEW], 0, 0);
        pending.push(root);
        while let Some(ty) = pending.pop() {
            let node = self.node(ty);
            visits += 1;
            match node.shape {
                _ if node.id == variable => return true,
                Shape::Variant(_) | Shape::Object(_) => {}
                _ if visits > SHORT && !seen.insert(node.id) => {}
                Shape::Var(_) if variables[..count.min(FEW)].contains(&node.id) => {}
                Shape::Var(_) => {
                    variables[count.min(FEW - 1)] = node.id;
                    count += 1;
                }
                shape => match self.shortcuts.borrow().get(&node.id) {
                    Some(known) => pending.extend(known.iter()),
                    None => shape.for_each_child(|child| pending.push(child)),
                },
            }
            interrupt::poll();
        }
        if visits > SHORT && count <= FEW {
            self.shortcuts.borrow_mut().insert(self.find(root), variables[..count].into());
        }
        self.spare_stack.set(pending);
        false
    }

    /// The exact answer. `clear` has the nodes that are known not to hold `inner`.
    fn holds(&self, outer: Type, inner: Type, clear: &mut FxHashSet<Type>) -> bool {
        let node = self.node(outer);
        if node.id == inner
            || matches!(node.shape, Shape::Variant(_) | Shape::Object(_))
            || !clear.insert(node.id)
        {
            return node.id == inner;
        }
        descend(|| {
            let mut found = false;
            node.shape.for_each_child(|child| found = found || self.holds(child, inner, clear));
            // An abbreviation may drop its argument, or put it under a variant.
            found = found && self.expand_once(outer).is_none_or(|ty| self.holds(ty, inner, clear));
            if found {
                clear.remove(&node.id);
            }
            found
        })
    }
}
