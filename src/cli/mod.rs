//! The command line. Each command has a file of its own.

mod check;
mod export;
mod find;
mod import;
mod map;
mod options;
#[cfg(feature = "game")]
mod play;
mod points;
mod presets;
mod probe;
mod recipe;
#[cfg(feature = "game")]
mod shot;
mod sound;
#[cfg(feature = "game")]
mod tour;

use std::{
    error::Error,
    io::{self, ErrorKind},
    process::ExitCode,
};

use clap::{
    Parser, Subcommand,
    error::{ContextKind, ContextValue},
};
use options::WorldOptions;

/// The result of a command. An error is printed for the user.
type CliResult<T = ()> = Result<T, Box<dyn Error>>;

/// What clap exits with when the arguments are wrong.
const USAGE_EXIT_CODE: u8 = 2;

/// An infinite, eroded world to walk through. With no command it starts the game, and with no
/// world named it continues the last one played, or else opens terra.
#[derive(Parser)]
#[command(name = "landloom", version)]
struct Arguments {
    #[cfg(feature = "game")]
    #[command(flatten)]
    play: play::PlayCommand,
    #[command(flatten)]
    world: WorldOptions,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    #[cfg(feature = "game")]
    Shot(shot::ShotCommand),
    Sound(sound::SoundCommand),
    Map(map::MapCommand),
    Export(export::ExportCommand),
    Import(import::ImportCommand),
    Probe(probe::ProbeCommand),
    Find(find::FindCommand),
    /// List the built-in recipes.
    Presets,
    Recipe(recipe::RecipeCommand),
    Check(check::CheckCommand),
    #[cfg(feature = "game")]
    Tour(tour::TourCommand),
}

/// A mistake in the arguments that clap cannot see. It has the same exit code as those that it can.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct UsageError(String);

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let arguments = Arguments::try_parse().unwrap_or_else(|mut error| {
        if error.kind() == clap::error::ErrorKind::InvalidSubcommand {
            let tip = "to play, give no command; to choose a world, use --world NAME|FILE";
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
        }
        error.exit()
    });
    let Err(error) = run(arguments) else { return ExitCode::SUCCESS };
    // A reader that stops early, such as `head`, is no failure.
    let io_error = error.downcast_ref::<io::Error>();
    if io_error.is_some_and(|error| error.kind() == ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    eprintln!("error: {error}");
    ExitCode::from(if error.is::<UsageError>() { USAGE_EXIT_CODE } else { 1 })
}

/// Sets up the thread pool, and runs the chosen command.
fn run(arguments: Arguments) -> CliResult {
    let world = arguments.world.with_last_resolved()?;
    if let Some(threads) = world.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
    }
    #[cfg(feature = "game")]
    if arguments.command.is_some() && arguments.play != play::PlayCommand::default() {
        let message =
            "--quality, --size, --weather and --season go after the command that they are for";
        return Err(UsageError(message.into()).into());
    }
    match arguments.command {
        #[cfg(feature = "game")]
        None => arguments.play.run(&world),
        #[cfg(not(feature = "game"))]
        None => {
            Err("this build has no game; build it with its default features, or see --help".into())
        }
        #[cfg(feature = "game")]
        Some(Command::Shot(shot)) => shot.run(&world),
        #[cfg(feature = "game")]
        Some(Command::Tour(tour)) => tour.run(&world),
        Some(Command::Sound(sound)) => sound.run(&world),
        Some(Command::Map(map)) => map.run(&world),
        Some(Command::Export(export)) => export.run(&world),
        Some(Command::Import(import)) => import.run(&world),
        Some(Command::Probe(probe)) => probe.run(&world),
        Some(Command::Find(find)) => find.run(&world),
        Some(Command::Presets) => presets::run(),
        Some(Command::Recipe(recipe)) => recipe.run(&world),
        Some(Command::Check(check)) => check.run(&world),
    }
}

/// Prints one line of JSON to standard output.
fn print_json(value: &impl serde::Serialize) -> CliResult {
    use io::Write;
    Ok(writeln!(io::stdout(), "{}", serde_json::to_string(value)?)?)
}

/// A progress bar on standard error, shown only on a terminal.
fn progress_bar(steps: u64) -> indicatif::ProgressBar {
    indicatif::ProgressBar::new(steps).with_finish(indicatif::ProgressFinish::AndClear)
}
