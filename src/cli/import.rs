//! `landloom import`: writes a recipe whose land is a heightmap.

use std::path::{self, PathBuf};

use super::{CliResult, options};
use crate::{
    io::output::OutputFile,
    recipe::{
        Recipe,
        import::{ImportOptions, import},
    },
};

/// Write a recipe whose land is a heightmap, centred on 0,0.
///
/// It says what it understood of the file, and what it guessed. Each option overrules both.
#[derive(clap::Args)]
pub(super) struct ImportCommand {
    /// A GeoTIFF, PNG, EXR, JPEG, WebP, .asc, .hgt or raw file, or a .zip or .gz of one. Several
    /// files, or their folder, are joined as tiles.
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The recipe to write: a .ron file.
    #[arg(short, long, value_name = "FILE", value_parser = options::path_parser(&["ron"]))]
    output: PathBuf,
    #[command(flatten)]
    options: ImportOptions,
}

impl ImportCommand {
    pub fn run(self, world: &options::WorldOptions) -> CliResult {
        if world.world.is_some() || world.at.is_some() {
            eprintln!(
                "warning: an import is a new world centred on 0,0, so --world and --at do nothing"
            );
        }
        let output = OutputFile::new(&self.output)?;
        let recipe_path = path::absolute(&self.output)?;
        let seed = world.apply_seed(Recipe::default()).seed_as_ron();
        let imported = import(&self.files, &self.options, recipe_path.parent(), seed)
            .map_err(|error| error.to_string())?;
        output.write_text(&imported.ron)?;
        eprint!("{}", imported.report);
        Ok(())
    }
}
