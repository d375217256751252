//! The standard library, embedded in the binary, and its loader.
