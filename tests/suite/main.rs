//! Tests that give the real binary source text through a pipe, a module for each area.

mod backtraces;
mod calculi;
mod causes;
mod command_line;
mod deriving;
mod effects;
mod emacs;
mod explain;
mod files;
mod flags;
mod freeing;
mod generated;
mod grammars;
mod hints;
mod interrupts;
mod large;
mod layers;
mod library;
mod machine;
mod mutants;
#[cfg(native)]
mod native;
mod pipe;
mod projects;
mod run;
mod soundness;
mod syntax;
mod system;
mod testing;
mod textbook;
mod toplevel;
mod transcripts;
mod weak_stories;
