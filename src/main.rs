//! The `mutop` command.

fn main() -> std::process::ExitCode {
    mutop::main()
}
