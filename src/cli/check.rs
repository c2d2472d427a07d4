//! `landloom check`: validates a recipe.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use super::{CliResult, WorldOptions};
use crate::recipe::Recipe;

/// Check a recipe, and say what is wrong with it.
#[derive(clap::Args)]
pub(super) struct CheckCommand {
    /// The recipe file to check [default: that of --world].
    file: Option<PathBuf>,
}

impl CheckCommand {
    pub fn run(self, options: &WorldOptions) -> CliResult {
        let path = self.file.as_deref().unwrap_or(options.source());
        let recipe = Recipe::open(path)?;
        crate::art::check_files(&recipe)?;
        // Some mistakes, such as an unreadable heightmap, show only when the world is built.
        crate::World::new(recipe.clone())?;
        let biomes = recipe.biome_names().collect::<Vec<_>>().join(", ");
        Ok(writeln!(io::stdout(), "{} is valid. Biomes: {biomes}", path.display())?)
    }
}
