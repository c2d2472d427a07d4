//! `landloom presets`: lists the built-in recipes.

use std::io::{self, Write};

use super::CliResult;
use crate::recipe::PRESETS;

/// Prints the name and the summary of each preset.
pub(super) fn run() -> CliResult {
    for preset in PRESETS {
        writeln!(io::stdout(), "{:<12} {}", preset.name, preset.summary())?;
    }
    Ok(())
}
