//! What stands in for native code in a build that has none.

use super::cursor::Cursor;
use super::{Machine, Procedure};
use crate::runtime::Settings;

pub struct Native;

impl Native {
    pub fn new(_: &Settings) -> Native {
        Native
    }

    pub fn forget(&self, _: &Procedure) {}

    #[inline(always)]
    pub fn count(&mut self, _handlers: u32) {}
}

impl Machine {
    pub(super) fn with_native_stack<T>(&mut self, run: impl FnOnce(&mut Machine) -> T) -> T {
        run(self)
    }

    #[inline(always)]
    pub(super) fn watch_heat(&mut self, _: Cursor) {}

    pub(super) fn note_first_call(&mut self, _: &Procedure) {}
}
