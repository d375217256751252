//! The persistent environment: run a phrase, answer a directive, print values.
