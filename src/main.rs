//! The `landloom` game and its commands.

/// With glibc's allocator, each worker keeps the most memory that it has ever used, so a long walk grows.
#[cfg(feature = "game")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    landloom::cli::main()
}
