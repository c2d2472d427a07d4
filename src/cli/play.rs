//! `landloom`, with no command.

use std::io::{self, Write};

use glam::UVec2;

use super::{Outcome, WorldOptions, options};
use crate::{Quality, game};

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Playing")]
pub(super) struct Play {
    /// How much is drawn [default: medium, or low on a software driver].
    #[arg(long, ignore_case = true)]
    quality: Option<Quality>,
    /// The size of the window [default: 1280x720].
    #[arg(long, value_name = "WxH", value_parser = options::size)]
    size: Option<UVec2>,
}

impl Play {
    pub fn run(self, options: &WorldOptions) -> Outcome {
        let mut setup = options.setting_out(Quality::Medium)?;
        game::graphics::check_display()?;
        let suitable = game::graphics::check_driver()?;
        setup.quality = self.quality.unwrap_or(suitable);
        let Some(left) = game::play::play(setup, self.size.unwrap_or(UVec2::new(1280, 720)))?
        else {
            return Ok(());
        };
        let world = shell_word(&options.world.to_string_lossy());
        eprintln!("To return to this spot:");
        Ok(writeln!(
            io::stdout(),
            "landloom --world {world} --seed {} --at {:.1},{:.1}",
            left.seed,
            left.at.x,
            left.at.y
        )?)
    }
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
