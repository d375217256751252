//! What a pass needs to survive any input: a way to be stopped, and a stack that grows.

#[cfg(target_family = "wasm")]
#[expect(unsafe_code, reason = "it calls the page's worker, which calls back")]
pub mod browser;
pub mod interrupt;
#[cfg(not(target_family = "wasm"))]
mod native;
mod stack;

#[cfg(target_family = "wasm")]
use browser as platform;
#[cfg(not(target_family = "wasm"))]
use native as platform;

pub use interrupt::StopRequest;
pub use stack::{descend, dismantle};
