//! Tests that type at the real binary in a pseudo-terminal, and read the screen.

mod causes;
mod completion;
mod editing;
mod files;
mod history;
mod look;
mod pty;
mod running;
mod tmux;
