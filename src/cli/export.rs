//! `landloom export`

use std::path::PathBuf;

use super::{Outcome, WorldOptions, options, progress_bar};
use crate::export::{Area, OutputFile, heightmap};

/// Write the heights of a square centred on --at.
#[derive(clap::Args)]
pub(super) struct Export {
    /// The width of the square, in metres.
    #[arg(long, value_name = "M", value_parser = options::span)]
    span: f64,
    /// The samples along each side, both edges included.
    #[arg(long, value_name = "N", default_value = "1025", value_parser = options::side())]
    size: usize,
    /// A .tif file: 32-bit float metres, in rows from north to south.
    #[arg(short, long, value_name = "FILE", value_parser = options::path_ending(&["tif", "tiff"]))]
    output: PathBuf,
}

impl Export {
    pub fn run(self, options: &WorldOptions) -> Outcome {
        let (world, file) = (options.open()?, OutputFile::new(&self.output)?);
        let area = Area { centre: options.centre(), span: self.span, side: self.size };
        let bar = progress_bar(self.size * self.size);
        let heights = heightmap::heights(&world, area, &|done| bar.inc(done as u64));
        Ok(heightmap::write_tiff(file, self.size, &heights)?)
    }
}
