//! How much memory a program may take.

use std::rc::Rc;

use crate::system::System;

#[derive(Clone)]
pub struct Settings {
    pub system: Rc<dyn System>,
    /// The bytes of live data beyond which `Out_of_memory` is raised, if the user chose that.
    pub heap_limit: Option<usize>,
    /// The size of the stack that `ocaml` would have, in words.
    pub ocaml_stack: u64,
    /// Whether `Printexc.backtrace_status` starts as true.
    pub records_backtraces: bool,
    #[cfg(native)]
    pub compiling: Compiling,
    /// Collect at every allocation, and check the heap. For testing the machine.
    pub stress: bool,
}

/// When bytecode is compiled to native code.
#[cfg(native)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Compiling {
    Never,
    WhenHot,
    /// At each function's first call. For testing the compiler.
    Always,
}

impl Settings {
    /// Reads `OCAMLRUNPARAM`, `MUTOP_NATIVE` and `MUTOP_GC_STRESS` from the environment.
    pub fn new(system: Rc<dyn System>) -> Settings {
        let variable = |name: &str| String::from_utf8(system.variable(name.as_bytes())?).ok();
        let parameters = variable("OCAMLRUNPARAM").or_else(|| variable("CAMLRUNPARAM"));
        let parameter = |letter| run_parameter(parameters.as_deref()?, letter);
        Settings {
            heap_limit: None,
            ocaml_stack: parameter('l').unwrap_or(128 << 20),
            records_backtraces: parameter('b').is_some_and(|level| level > 0),
            #[cfg(native)]
            compiling: match variable("MUTOP_NATIVE").as_deref() {
                Some("never") => Compiling::Never,
                Some("always") => Compiling::Always,
                _ => Compiling::WhenHot,
            },
            stress: variable("MUTOP_GC_STRESS").is_some(),
            system,
        }
    }

    /// The most words that may be live: by default, half of the memory.
    pub(super) fn heap_words(&self) -> usize {
        let bytes =
            self.heap_limit.map_or_else(|| self.system.memory_size() / 2, |limit| limit as u64);
        words(bytes.min(self.share_of_address_space()))
    }

    /// The most words that a stack may hold. Inlining can make a frame larger than `ocaml`'s, so
    /// there are twice as many as it has.
    pub(super) fn stack_words(&self) -> usize {
        words(
            self.ocaml_stack
                .saturating_mul(16)
                .min(self.system.memory_size() / 3)
                .min(self.share_of_address_space())
                .max(1 << 20),
        )
    }

    /// What the stack, or the heap's live data, may take under `ulimit -v`. The heap reserves over
    /// twice that, and the rest is for the checker and mutop itself.
    fn share_of_address_space(&self) -> u64 {
        self.system.address_space_limit().map_or(u64::MAX, |space| space / 6)
    }
}

/// So many bytes in words, or as many as a pointer can span.
fn words(bytes: u64) -> usize {
    usize::try_from(bytes).unwrap_or(usize::MAX) / 8
}

/// The value of one of the parameters in a list such as `b,l=64M`. A bare letter stands for 1.
fn run_parameter(parameters: &str, letter: char) -> Option<u64> {
    let setting = parameters.split(',').rev().find_map(|setting| setting.strip_prefix(letter))?;
    let Some(number) = setting.strip_prefix('=') else { return Some(1) };
    let (number, shift) = [('k', 10), ('M', 20), ('G', 30)]
        .into_iter()
        .find_map(|(unit, shift)| Some((number.strip_suffix(unit)?, shift)))
        .unwrap_or((number, 0));
    let number = match number.strip_prefix("0x") {
        Some(digits) => u64::from_str_radix(digits, 16),
        None => number.parse(),
    };
    Some(number.ok()?.saturating_mul(1 << shift))
}
