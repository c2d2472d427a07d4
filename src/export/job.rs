//! The description of one export, which the command line and the workbench both fill in.

use std::path::{Path, PathBuf};

use glam::{DVec2, UVec2};

use crate::recipe::Span;

/// The most samples along the side of one file.
pub(crate) const MAX_SIZE: usize = 8193;
/// The file extensions that can be exported.
pub(crate) const EXTENSIONS: &[&str] =
    &["png", "r16", "raw", "tif", "tiff", "exr", "glb", "csv", "json"];

/// What an exported PNG holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum PngLayer {
    /// 16-bit heights.
    #[default]
    #[value(alias = "height")]
    Heights,
    /// The index of the strongest material, plus a greyscale file of each material's weight.
    #[value(alias = "splat")]
    Weights,
    /// The colour of the ground, unlit.
    #[value(alias = "color")]
    Colour,
    /// A mask that is white under the sea, lakes and rivers.
    Water,
}

/// A square of the world to export, and how to write it.
#[derive(Clone, Debug)]
pub(crate) struct ExportJob {
    /// The file to write. Its extension picks the format.
    pub output: PathBuf,
    pub centre: DVec2,
    /// The width of all the tiles together, in metres.
    pub span: f64,
    /// The samples along the side of each tile. `None` takes the format's default.
    pub size: Option<usize>,
    pub layer: PngLayer,
    /// The tiles along each side. `None` writes one file, with no tile suffix in its name.
    pub tiles: Option<u32>,
    /// The column and row of the one tile to write. `None` writes them all.
    pub only_tile: Option<UVec2>,
    /// The heights in metres that the 16-bit values 0 and 65535 stand for.
    pub height_range: Option<Span>,
    /// Whether a `.glb` leaves out objects, buildings and caves.
    pub is_bare: bool,
}

impl ExportJob {
    /// The path of the first tile that the job writes.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn first_file(&self) -> PathBuf {
        self.tile_path(self.only_tile.unwrap_or_default())
    }

    pub(super) fn tiles_per_side(&self) -> u32 {
        self.tiles.unwrap_or(1)
    }

    /// The width of one tile, in metres.
    pub(super) fn tile_span(&self) -> f64 {
        self.span / f64::from(self.tiles_per_side())
    }

    /// The column and row of each tile to write, in rows from the north-west.
    pub(super) fn tile_indices(&self) -> impl Iterator<Item = UVec2> {
        let (first, end) = match self.only_tile {
            Some(index) => (index, index + 1),
            None => (UVec2::ZERO, UVec2::splat(self.tiles_per_side())),
        };
        (first.y..end.y)
            .flat_map(move |row| (first.x..end.x).map(move |column| UVec2::new(column, row)))
    }

    /// The file of the tile at a column and row, such as `land_x2_y0.png`.
    pub(super) fn tile_path(&self, UVec2 { x, y }: UVec2) -> PathBuf {
        match self.tiles {
            Some(_) => with_stem_suffix(&self.output, &format!("_x{x}_y{y}")),
            None => self.output.clone(),
        }
    }
}

/// `path` with `suffix` inserted before its extension.
pub(super) fn with_stem_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(suffix);
    path.with_file_name(name).with_added_extension(path.extension().unwrap_or_default())
}
