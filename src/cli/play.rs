//! `landloom`, with no command.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    sync::mpsc,
};

use glam::UVec2;

use super::{Outcome, WorldOptions, options};
use crate::{
    Quality,
    game::{
        self,
        play::Session,
        save::{Departure, SaveFolder, SaveManager},
    },
    io::text::same_name,
    recipe::PRESETS,
};

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Playing")]
pub(super) struct Play {
    /// How much is drawn [default: as last set; at first medium, or low on a software driver].
    #[arg(long, ignore_case = true, value_parser = options::quality())]
    quality: Option<Quality>,
    /// The size of the window [default: 1280x720].
    #[arg(long, value_name = "WxH", value_parser = options::size)]
    size: Option<UVec2>,
}

impl Play {
    pub fn run(self, options: &WorldOptions) -> Outcome {
        let mut setup = options.setting_out(Quality::Medium)?;
        game::driver_check::check_display()?;
        let suitable = game::driver_check::check_driver()?;

        let named = options.world.as_deref().filter(|path| path.is_file() && !is_preset(path));
        let mut manager = SaveManager::new(SaveFolder::of_user());
        let save = match (named, &options.seed) {
            (Some(path), None) => manager.resume(path)?,
            (None, None) if options.world.is_none() && options.at.is_none() => {
                manager.resume_latest()?
            }
            _ => None,
        };
        let source = named
            .filter(|_| save.is_none())
            .map(Path::to_owned)
            .or(save.as_ref().and_then(|save| save.source.clone()));
        if let Some(save) = save {
            setup = manager.restore(save, setup)?;
        }
        let (sender, outcomes) = mpsc::channel();
        let started_with = options.source().to_owned();
        let on_departure = move |left: Departure| {
            // The terminal may be gone, which is no failure.
            _ = writeln!(io::stderr(), "To return to this spot:");
            _ = writeln!(io::stdout(), "{}", return_command(&left, started_with));
            _ = sender.send(left.saved);
        };
        let session = Session {
            manager,
            source,
            size: self.size.unwrap_or(UVec2::new(1280, 720)),
            quality: self.quality,
            suitable,
            on_departure: Box::new(on_departure),
        };
        game::play::play(setup, session)?;
        Ok(outcomes.try_recv().unwrap_or(Ok(()))?)
    }
}

/// It names the save, which has the places reached. Failing that, it names what the game began with.
fn return_command(left: &Departure, started_with: PathBuf) -> String {
    let world = match &left.path {
        Some(save) => shell_word(&save.to_string_lossy()),
        None => {
            let seed = shell_word(&left.save.recipe.seed_label());
            format!("{} --seed={seed}", shell_word(&started_with.to_string_lossy()))
        }
    };
    format!("landloom --world {world} --at {:.1},{:.1}", left.save.at.0, left.save.at.1)
}

fn is_preset(path: &Path) -> bool {
    PRESETS.iter().any(|preset| same_name(preset.name, &path.to_string_lossy()))
}

/// Quotes text so that a shell reads it as one plain word.
fn shell_word(text: &str) -> String {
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
    fn a_shell_reads_back_any_name() {
        for name in ["earth", "my world.ron", "it's $(odd); `very`.ron"] {
            let script = format!("printf %s {}", shell_word(name));
            assert_eq!(
                std::process::Command::new("sh").args(["-c", &script]).output().unwrap().stdout,
                name.as_bytes()
            );
        }
    }
}
