//! `landloom recipe`

use std::{
    io::{self, Write},
    path::PathBuf,
};

use super::{Outcome, WorldOptions};
use crate::export::OutputFile;

/// Write the recipe out whole, with every default filled in.
#[derive(clap::Args)]
pub(super) struct WriteRecipe {
    /// A .ron file [default: standard output].
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl WriteRecipe {
    pub fn run(self, options: &WorldOptions) -> Outcome {
        let ron = options.recipe()?.to_ron();
        match self.output {
            Some(path) => Ok(OutputFile::new(&path)?.write_text(&ron)?),
            None => Ok(io::stdout().write_all(ron.as_bytes())?),
        }
    }
}
