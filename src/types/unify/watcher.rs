//! Watching unification, for the views that show its steps.

use crate::types::{Type, Types};

/// A step that unification is about to take.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Drop(Type, Type),
    Bind {
        variable: Type,
        to: Type,
    },
    /// The equations between the parts follow, then a `Decomposed`.
    Decompose(Type, Type),
    Decomposed,
    /// An abbreviation is replaced by what it stands for.
    Expand {
        abbreviation: Type,
        to: Type,
    },
    Clash(Type, Type),
    Occurs {
        variable: Type,
        inside: Type,
    },
}

/// Sees each step, while the types are as the step finds them.
pub trait Watcher {
    fn step(&self, types: &Types, step: Step);
}
