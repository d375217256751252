//! The teaching type systems.
