//! The command line. Each command has a file of its own.

mod check;
mod export;
mod find;
mod map;
mod options;
mod presets;
mod probe;
mod recipe;

use std::{
    error::Error,
    io::{self, ErrorKind},
    process::ExitCode,
};

use clap::{Parser, Subcommand};
use options::WorldOptions;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// An infinite, eroded world to walk through. With no command, it plays.
#[derive(Parser)]
#[command(name = "landloom", version)]
struct Arguments {
    #[command(flatten)]
    world: WorldOptions,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    Map(map::Map),
    Export(export::Export),
    Probe(probe::Probe),
    Find(find::Find),
    /// List the built-in recipes.
    Presets,
    Recipe(recipe::WriteRecipe),
    Check(check::Check),
}

/// A mistake in the arguments that shows only once the recipe is known.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct WrongUsage(String);

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let Err(error) = run(Arguments::parse()) else { return ExitCode::SUCCESS };
    // A reader such as `head` that stops early has what it wanted.
    if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
    {
        return ExitCode::SUCCESS;
    }
    eprintln!("error: {error}");
    ExitCode::from(if error.is::<WrongUsage>() { 2 } else { 1 })
}

fn run(Arguments { world, command }: Arguments) -> Outcome {
    if let Some(threads) = world.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
    }
    match command {
        None => Ok(()),
        Some(Command::Map(map)) => map.run(&world),
        Some(Command::Export(export)) => export.run(&world),
        Some(Command::Probe(probe)) => probe.run(&world),
        Some(Command::Find(find)) => find.run(&world),
        Some(Command::Presets) => presets::run(),
        Some(Command::Recipe(recipe)) => recipe.run(&world),
        Some(Command::Check(check)) => check.run(&world),
    }
}

/// Prints one line of JSON to standard output.
fn print_json(value: &impl serde::Serialize) -> Outcome {
    use io::Write;
    Ok(writeln!(io::stdout(), "{}", serde_json::to_string(value)?)?)
}

/// A progress bar on standard error, shown only on a terminal.
fn progress_bar(steps: usize) -> indicatif::ProgressBar {
    indicatif::ProgressBar::new(steps as u64).with_finish(indicatif::ProgressFinish::AndClear)
}
