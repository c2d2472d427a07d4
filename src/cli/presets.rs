//! `landloom presets`

use std::io::{self, Write};

use super::Outcome;
use crate::recipe::PRESETS;

pub(super) fn run() -> Outcome {
    for preset in PRESETS {
        writeln!(io::stdout(), "{:<12} {}", preset.name, preset.summary())?;
    }
    Ok(())
}
