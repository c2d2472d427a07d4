//! `landloom export`: writes a square of the world for another engine or tool.

use std::path::PathBuf;

use glam::UVec2;

use super::{CliResult, UsageError, WorldOptions, options, progress_bar};
use crate::{
    export::job::{EXTENSIONS, ExportJob, PngLayer},
    recipe::Span,
};

/// Write a square of the world, centred on --at, for another engine or tool.
#[derive(clap::Args)]
pub(super) struct ExportCommand {
    /// The width of the square, in metres.
    #[arg(long, value_name = "M", value_parser = options::number_parser(1.0..=1e9))]
    span: f64,
    /// The samples along each side of each file, both edges included: from 2 to 8193 [default: 1025;
    /// for .glb, one every metre].
    #[arg(long, value_name = "N", value_parser = options::parse_side)]
    size: Option<usize>,
    /// What a .png holds.
    #[arg(long, default_value = "heights", ignore_case = true)]
    layer: PngLayer,
    /// Split the square into N × N files that share their edges and one range of heights, named like
    /// land_x0_y0.png from the north-west.
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    tiles: Option<u32>,
    /// Write only this tile, counted from 0,0 in the north-west.
    #[arg(long, value_name = "COLUMN,ROW", requires = "tiles", value_parser = parse_tile_index)]
    tile: Option<UVec2>,
    /// The heights in metres that the 16-bit values 0 and 65535 stand for [default: the lowest and
    /// highest sample; with --tiles, the lowest and highest that the recipe can give].
    #[arg(long, value_name = "MIN,MAX", allow_hyphen_values = true, value_parser = options::parse_height_range)]
    range: Option<Span>,
    /// Leave objects, buildings and caves out of a .glb.
    #[arg(long)]
    bare: bool,
    /// The file to write, whose extension picks the format. Heights: .png or .r16 (16 bits), .tif or
    /// .exr (float metres). Objects: .csv or .json. A model: .glb.
    #[arg(short, long, value_name = "FILE", value_parser = options::path_parser(EXTENSIONS))]
    output: PathBuf,
}

/// Parses `COLUMN,ROW`.
fn parse_tile_index(text: &str) -> Result<UVec2, String> {
    let index = options::parse_pair(text, [0.0..=1e5, 0.0..=1e5])?;
    if index != index.round() {
        return Err("expected whole numbers, like 2,0".into());
    }
    Ok(index.as_uvec2())
}

impl ExportCommand {
    pub fn run(self, options: &WorldOptions) -> CliResult {
        let job = ExportJob {
            output: self.output,
            centre: options.centre(),
            span: self.span,
            size: self.size,
            layer: self.layer,
            tiles: self.tiles,
            only_tile: self.tile,
            height_range: self.range,
            is_bare: self.bare,
        };
        let total_samples = job.total_samples().map_err(|error| UsageError(error.to_string()))?;
        let bar = progress_bar(total_samples);
        let warnings = job.run(&options.load_world()?, &|samples| bar.inc(samples as u64))?;
        // Clears the bar before anything else is printed.
        drop(bar);
        for warning in warnings {
            eprintln!("warning: {warning}");
        }
        Ok(())
    }
}
