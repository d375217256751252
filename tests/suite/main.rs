//! Tests that give the real binary source text through a pipe, a module for each area.

mod run;
mod syntax;
mod toplevel;
mod transcripts;
