//! `landloom export`

use std::path::PathBuf;

use glam::UVec2;

use super::{Outcome, WorldOptions, WrongUsage, options, progress_bar};
use crate::{
    export::job::{EXTENSIONS, Job, Layer},
    recipe::Span,
};

/// Write a square centred on --at, for another engine or tool.
#[derive(clap::Args)]
pub(super) struct Export {
    /// The width of the square, in metres.
    #[arg(long, value_name = "M", value_parser = options::number(1.0..=1e9))]
    span: f64,
    /// The samples along each side of each file, both edges included: from 2 to 8193 [default: 1025;
    /// for .glb, one every metre].
    #[arg(long, value_name = "N", value_parser = options::side)]
    size: Option<usize>,
    /// What a .png holds.
    #[arg(long, default_value = "heights", ignore_case = true)]
    layer: Layer,
    /// Cut it into N × N files that share their edges and one range of heights, named like
    /// land_x0_y0.png from the north-west.
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    tiles: Option<u32>,
    /// Make only this one of the tiles.
    #[arg(long, value_name = "COLUMN,ROW", requires = "tiles", value_parser = tile)]
    tile: Option<UVec2>,
    /// The metres at 0 and 65535 [default: the lowest and highest sample; with --tiles, the lowest
    /// and highest that the recipe can give].
    #[arg(long, value_name = "MIN,MAX", allow_hyphen_values = true, value_parser = options::heights)]
    range: Option<Span>,
    /// Leave objects, buildings and caves out of a .glb.
    #[arg(long)]
    bare: bool,
    /// Its extension picks the format. Heights: .png or .r16 (16 bits), .tif or .exr (float metres).
    /// Objects: .csv or .json. A model: .glb.
    #[arg(short, long, value_name = "FILE", value_parser = options::path_ending(EXTENSIONS))]
    output: PathBuf,
}

fn tile(text: &str) -> Result<UVec2, String> {
    let place = options::pair(text, [0.0..=1e5, 0.0..=1e5])?;
    (place == place.round())
        .then(|| place.as_uvec2())
        .ok_or_else(|| "expected whole numbers, like 2,0".into())
}

impl Export {
    pub fn run(self, options: &WorldOptions) -> Outcome {
        let Self { span, size, layer, tiles, tile: only, range, bare: is_bare, output } = self;
        let job = Job {
            output,
            centre: options.centre(),
            span,
            size,
            layer,
            tiles,
            only,
            range,
            is_bare,
        };
        let bar = progress_bar(job.steps().map_err(|error| WrongUsage(error.to_string()))?);
        let notes = job.run(&options.open()?, &|done| bar.inc(done as u64))?;
        drop(bar);
        notes.iter().for_each(|note| eprintln!("warning: {note}"));
        Ok(())
    }
}
