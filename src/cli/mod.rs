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

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// An infinite, eroded world to walk through. With no command it plays, and with no
/// world named, it continues the last one.
#[derive(Parser)]
#[command(name = "landloom", version)]
struct Arguments {
    #[cfg(feature = "game")]
    #[command(flatten)]
    play: play::Play,
    #[command(flatten)]
    world: WorldOptions,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    #[cfg(feature = "game")]
    Shot(shot::Shot),
    Map(map::Map),
    Export(export::Export),
    Import(import::ImportHeights),
    Probe(probe::Probe),
    Find(find::Find),
    /// List the built-in recipes.
    Presets,
    Recipe(recipe::WriteRecipe),
    Check(check::Check),
    #[cfg(feature = "game")]
    Tour(tour::Tour),
}

/// A mistake in the arguments that shows only once the recipe is known.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct WrongUsage(String);

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let arguments = Arguments::try_parse().unwrap_or_else(|mut mistake| {
        if mistake.kind() == clap::error::ErrorKind::InvalidSubcommand {
            let tip = "to play, give no command; to choose a world, use --world NAME|FILE";
            mistake.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
        }
        mistake.exit()
    });
    let Err(error) = run(arguments) else { return ExitCode::SUCCESS };
    // A reader such as `head` that stops early has what it wanted.
    if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
    {
        return ExitCode::SUCCESS;
    }
    eprintln!("error: {error}");
    ExitCode::from(if error.is::<WrongUsage>() { 2 } else { 1 })
}

fn run(arguments: Arguments) -> Outcome {
    let world = arguments.world;
    if let Some(threads) = world.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
    }
    #[cfg(feature = "game")]
    if arguments.command.is_some() && arguments.play != play::Play::default() {
        return Err(WrongUsage(
            "--quality and --size go after the command that they are for".into(),
        )
        .into());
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
fn print_json(value: &impl serde::Serialize) -> Outcome {
    use io::Write;
    Ok(writeln!(io::stdout(), "{}", serde_json::to_string(value)?)?)
}

/// A progress bar on standard error, shown only on a terminal.
fn progress_bar(steps: u64) -> indicatif::ProgressBar {
    indicatif::ProgressBar::new(steps).with_finish(indicatif::ProgressFinish::AndClear)
}
