//! `landloom map`

use std::path::PathBuf;

use super::{Outcome, WorldOptions, options, progress_bar};
use crate::export::{
    Area, OutputFile,
    map::{self, Layer},
};

/// Draw the world from above, centred on --at, with north at the top.
#[derive(clap::Args)]
pub(super) struct Map {
    /// The width of the map, in metres: up to 1,000,000.
    #[arg(long, value_name = "M", value_parser = options::number(1.0..=1e6))]
    span: f64,
    /// The width of the picture, in pixels: from 2 to 8193.
    #[arg(long, value_name = "N", default_value = "1024", value_parser = options::side)]
    size: usize,
    /// What to show.
    #[arg(long, default_value = "relief", ignore_case = true)]
    layer: Layer,
    /// A .png or .jpg file.
    #[arg(short, long, value_name = "FILE", value_parser = options::picture_path())]
    output: PathBuf,
}

impl Map {
    pub fn run(self, options: &WorldOptions) -> Outcome {
        let (world, file) = (options.open()?, OutputFile::new(&self.output)?);
        let area = Area { centre: options.centre(), span: self.span, side: self.size };
        let bar = progress_bar((self.size * self.size) as u64);
        Ok(file.write_picture(&map::draw(&world, area, self.layer, &|done| bar.inc(done as u64)))?)
    }
}
