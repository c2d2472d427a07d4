//! The `landloom` game and its commands.

/// Workers make what the main thread frees. With glibc's allocator, frames would then wait on the
/// workers' locks, and each worker would keep the most memory that it had ever used.
#[cfg(feature = "game")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    landloom::cli::main()
}
