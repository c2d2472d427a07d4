//! `landloom recipe`: prints a recipe with its defaults filled in.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use super::{CliResult, WorldOptions};
use crate::io::output::OutputFile;

/// Write out the whole recipe, with every default filled in.
#[derive(clap::Args)]
pub(super) struct RecipeCommand {
    /// The .ron file to write [default: standard output].
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl RecipeCommand {
    pub fn run(self, options: &WorldOptions) -> CliResult {
        let ron = options.load_recipe()?.to_ron();
        match self.output {
            Some(path) => Ok(OutputFile::new(&path)?.write_text(&ron)?),
            None => Ok(io::stdout().write_all(ron.as_bytes())?),
        }
    }
}
