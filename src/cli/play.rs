//! `landloom` with no command: starts the game, or resumes a saved one.

use std::{
    io::{self, Write},
    path::Path,
    sync::mpsc,
};

use glam::UVec2;

use super::{CliResult, WorldOptions, options};
use crate::{
    Quality,
    game::{
        self, Journey, Setup,
        play::PlayOptions,
        save::{FinalSave, SaveFolder, SaveManager},
    },
    io::text::same_name,
    recipe::PRESETS,
};

const DEFAULT_WINDOW_SIZE: UVec2 = UVec2::new(1280, 720);
/// The preset that opens when no world is named and there is no game to continue.
const FIRST_WORLD: &str = "terra";

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Playing")]
pub(super) struct PlayCommand {
    /// The graphics quality [default: the last one set; otherwise medium, or low on a software driver].
    #[arg(long, ignore_case = true, value_parser = options::quality_parser())]
    quality: Option<Quality>,
    /// The size of the window, in pixels [default: 1280x720].
    #[arg(long, value_name = "WxH", value_parser = options::parse_resolution)]
    size: Option<UVec2>,
    #[command(flatten)]
    sky: options::SkyOptions,
}

impl PlayCommand {
    /// Plays until the window closes, and then prints the command that returns to the same spot.
    pub fn run(self, options: &WorldOptions) -> CliResult {
        let continues = options.world.is_none() && options.seed.is_none() && options.at.is_none();
        let first_launch = WorldOptions { world: Some(FIRST_WORLD.into()), ..options.clone() };
        let options = if continues { &first_launch } else { options };
        let mut setup = options.game_setup(Quality::Medium)?;
        (setup.weather, setup.season) = (self.sky.weather, self.sky.season);
        game::driver_check::check_display()?;
        let driver_quality = game::driver_check::check_driver()?;

        let world_file = options.world.as_deref().filter(|path| path.is_file() && !is_preset(path));
        let mut manager = SaveManager::new(SaveFolder::of_user());
        let save = match (world_file, &options.seed) {
            (Some(path), None) => manager.resume(path)?,
            _ if continues => manager.resume_latest()?,
            _ => None,
        };
        let recipe_file = match &save {
            Some(save) => save.source.clone(),
            None => world_file.map(Path::to_owned),
        };
        match save {
            Some(save) => setup = manager.restore(save, setup)?,
            None => {
                setup.hour = Some(Setup::MORNING);
                if continues {
                    setup.journey = Journey::begin();
                }
            }
        }

        let (sender, save_result) = mpsc::channel();
        let world_argument = options.source().to_owned();
        let on_exit = move |exit: FinalSave| {
            // The terminal may be gone, which is no failure.
            _ = writeln!(io::stderr(), "To return to this spot:");
            _ = writeln!(io::stdout(), "{}", return_command(&exit, &world_argument));
            _ = sender.send(exit.saved);
        };
        let session = PlayOptions {
            manager,
            source: recipe_file,
            size: self.size.unwrap_or(DEFAULT_WINDOW_SIZE),
            quality: self.quality,
            driver_quality,
            has_title: continues && self == Self::default(),
            on_exit: Box::new(on_exit),
        };
        game::play::play(setup, session)?;
        Ok(save_result.try_recv().unwrap_or(Ok(()))?)
    }
}

/// The command line that returns to where the player left the game.
///
/// It names the save, which also has the places discovered. If there is none on disk, it names
/// `world_argument`, which the game was started with, and the seed.
fn return_command(exit: &FinalSave, world_argument: &Path) -> String {
    let world = match &exit.path {
        Some(save) => shell_quote(&save.to_string_lossy()),
        None => {
            let seed = shell_quote(&exit.save.recipe.seed_label());
            format!("{} --seed={seed}", shell_quote(&world_argument.to_string_lossy()))
        }
    };
    format!("landloom --world {world} --at {:.1},{:.1}", exit.save.at.0, exit.save.at.1)
}

fn is_preset(path: &Path) -> bool {
    PRESETS.iter().any(|preset| same_name(preset.name, &path.to_string_lossy()))
}

/// Quotes text so that a shell reads it as one plain word.
fn shell_quote(text: &str) -> String {
    if text.chars().all(|letter| letter.is_alphanumeric() || "/._-".contains(letter)) {
        text.into()
    } else if cfg!(windows) {
        format!("\"{text}\"")
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_shell_reads_back_any_quoted_name() {
        for name in ["earth", "my world.ron", "it's $(odd); `very`.ron"] {
            let script = format!("printf %s {}", shell_quote(name));
            let output = std::process::Command::new("sh").args(["-c", &script]).output().unwrap();
            assert_eq!(output.stdout, name.as_bytes());
        }
    }
}
