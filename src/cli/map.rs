//! `landloom map`: draws the world from above.

use std::path::PathBuf;

use super::{CliResult, WorldOptions, options, progress_bar};
use crate::{
    export::{
        RasterArea,
        map::{self, MapLayer},
    },
    io::output::OutputFile,
};

/// Draw the world from above, centred on --at, with north at the top.
#[derive(clap::Args)]
pub(super) struct MapCommand {
    /// The width of the map, in metres: up to 1,000,000.
    #[arg(long, value_name = "M", value_parser = options::number_parser(1.0..=1e6))]
    span: f64,
    /// The width of the picture, in pixels: from 2 to 8193.
    #[arg(long, value_name = "N", default_value = "1024", value_parser = options::parse_side)]
    size: usize,
    /// What to show.
    #[arg(long, default_value = "relief", ignore_case = true)]
    layer: MapLayer,
    /// The .png or .jpg file to write.
    #[arg(short, long, value_name = "FILE", value_parser = options::picture_path_parser())]
    output: PathBuf,
}

impl MapCommand {
    pub fn run(self, options: &WorldOptions) -> CliResult {
        let world = options.load_world()?;
        let file = OutputFile::new(&self.output)?;
        let area = RasterArea { centre: options.centre(), span: self.span, side: self.size };
        let bar = progress_bar((self.size * self.size) as u64);
        let picture = map::draw(&world, area, self.layer, &|samples| bar.inc(samples as u64));
        Ok(file.write_picture(&picture)?)
    }
}
