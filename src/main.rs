//! The `mutop` command.

fn main() {}
