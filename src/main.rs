//! The `landloom` game and its commands.

fn main() -> std::process::ExitCode {
    landloom::cli::main()
}
