//! What a pass needs to survive any input: a way to be stopped, and a stack that grows.

pub mod interrupt;
mod stack;

pub use interrupt::StopRequest;
pub use stack::{descend, dismantle};
