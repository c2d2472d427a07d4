//! `landloom import`

use std::path::{self, PathBuf};

use super::{CliResult, options};
use crate::{
    export::Sidecar,
    io::heightmap::Raster,
    io::output::OutputFile,
    noise::curve::lerp,
    recipe::{Recipe, Span, import::Import},
};

/// For a picture that says nothing of its size: the metres in a cell, and how many times wider than
/// high it is.
const USUAL_CELL: f64 = 10.0;
const USUAL_FLATNESS: f64 = 8.0;

/// Write a recipe whose land is a heightmap, centred on 0,0.
#[derive(clap::Args)]
pub(super) struct ImportHeights {
    /// A PNG, an .r16, a TIFF or a GeoTIFF.
    file: PathBuf,
    /// The metres from one sample to the next [default: as the file or the .json beside it says, or 10].
    #[arg(long, value_name = "M", value_parser = options::number_parser(0.01..=10_000.0))]
    cell: Option<f64>,
    /// The metres at black and at white; for a file in metres, at its lowest and highest sample
    /// [default: as the file or the .json beside it says, or 0 and an eighth of its width].
    #[arg(long, value_name = "MIN,MAX", allow_hyphen_values = true, value_parser = options::parse_height_range)]
    range: Option<Span>,
    /// A .ron file.
    #[arg(short, long, value_name = "FILE", value_parser = options::path_parser(&["ron"]))]
    output: PathBuf,
}

impl ImportHeights {
    pub fn run(self, world: &options::WorldOptions) -> CliResult {
        if world.world.is_some() || world.at.is_some() {
            eprintln!(
                "warning: an import is a new world centred on 0,0, so --world and --at do nothing"
            );
        }
        let (output, raster) = (OutputFile::new(&self.output)?, Raster::open(&self.file)?);
        let sidecar = Sidecar::read_beside(&self.file);
        let square = |cell: f64| (cell, cell);
        let cell = self
            .cell
            .map(square)
            .or(raster.cell)
            .or(sidecar.as_ref().and_then(|known| known.cell.map(square)));
        let cell = cell.unwrap_or_else(|| {
            eprintln!("warning: the file does not say how large a cell is; set it with --cell");
            square(USUAL_CELL)
        });
        let size = (cell.0 * (raster.width - 1) as f64, cell.1 * (raster.rows() - 1) as f64);

        let (low, high) = raster.extremes();
        let heights = if raster.is_in_metres {
            self.range.unwrap_or(Span(low, high))
        } else {
            let known = sidecar.and_then(|known| Some(Span(known.min? as f32, known.max? as f32)));
            let Span(black, white) = self.range.or(known).unwrap_or_else(|| {
                eprintln!("warning: the file does not say how high black and white are; set them with --range");
                Span(0.0, (size.0.min(size.1) / USUAL_FLATNESS).min(4000.0) as f32)
            });
            Span(lerp(black, white, low), lerp(black, white, high))
        };

        // A file in the recipe's folder is named from there, so that the two can be moved together.
        let (file, recipe) = (path::absolute(&self.file)?, path::absolute(&self.output)?);
        let file =
            recipe.parent().and_then(|folder| file.strip_prefix(folder).ok()).unwrap_or(&file);
        let file = file.to_str().ok_or("the file's path is not UTF-8; rename it")?;
        let import = Import {
            file,
            cell: (cell.0 as f32, cell.1 as f32),
            breadth: size.0.min(size.1) as f32,
            heights,
            seed: world.apply_seed(Recipe::default()).seed_as_ron(),
        };
        Recipe::from_ron(&import.to_ron()).map_err(|error| {
            format!("heights of {} to {} m in cells of {} m make no recipe; set --range or --cell ({error})", heights.0, heights.1, cell.0)
        })?;
        output.write_text(&import.to_ron())?;
        eprintln!(
            "{:.0} × {:.0} m in cells of {:.2} × {:.2} m, from {:.2} to {:.2} m high",
            size.0, size.1, cell.0, cell.1, heights.0, heights.1
        );
        Ok(())
    }
}
