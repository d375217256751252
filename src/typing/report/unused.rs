//! The wording of the warnings about unused declarations.

use crate::typing::usage::{Unused, UnusedFault::*, Watched};

impl Unused {
    pub(super) fn wording(&self) -> String {
        let Unused { kind, name, fault } = *self;
        let noun = match kind {
            Watched::Value => "value",
            Watched::Type => "type",
            Watched::LoopIndex => "for-loop index",
            Watched::Constructor { .. } => "constructor",
            Watched::Extension { is_exception: true, .. } => "exception",
            Watched::Extension { is_exception: false, .. } => "extension constructor",
            Watched::Module => "module",
            Watched::FunctorParameter => "functor parameter",
            Watched::Field { .. } => "record field",
        };
        let is_extension = matches!(kind, Watched::Extension { .. });
        let never_builds = |why| format!("{noun} {name} is never used to build values.\n{why}");
        match fault {
            NeverUsed if is_extension => format!("unused {noun} {name}"),
            NeverUsed => format!("unused {noun} {name}."),
            OnlyMatched => never_builds("(However, this constructor appears in patterns.)"),
            OnlyShownPrivate if is_extension => {
                never_builds("It is exported or rebound as a private extension.")
            }
            OnlyShownPrivate => never_builds("Its type is exported as a private type."),
            NeverRead => format!(
                "{noun} {name} is never read.\n\
                 (However, this field is used to build or mutate values.)"
            ),
            NeverMutated => format!("mutable {noun} {name} is never mutated."),
        }
    }
}
