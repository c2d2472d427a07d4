//! One export, as the command line and the overlay both describe it.

use std::path::{Path, PathBuf};

use glam::{DVec2, UVec2};

use crate::recipe::Span;

/// The most samples along a side.
pub(crate) const LARGEST_SIZE: usize = 8193;
pub(crate) const EXTENSIONS: &[&str] =
    &["png", "r16", "raw", "tif", "tiff", "exr", "glb", "csv", "json"];

/// What a PNG holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Layer {
    /// 16-bit heights.
    #[default]
    #[value(alias = "height")]
    Heights,
    /// The index of the strongest material, with a grey picture of each one's weight beside it.
    #[value(alias = "splat")]
    Weights,
    /// The colour of the ground, unlit.
    #[value(alias = "color")]
    Colour,
    /// White under the sea, lakes and rivers.
    Water,
}

#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub output: PathBuf,
    pub centre: DVec2,
    /// Of all the tiles together, in metres.
    pub span: f64,
    /// The samples along the side of each tile.
    pub size: Option<usize>,
    pub layer: Layer,
    /// How many tiles there are along each side, and the one to make if not all.
    pub tiles: Option<u32>,
    pub only: Option<UVec2>,
    /// The metres at 0 and at 65535.
    pub range: Option<Span>,
    /// Whether a model is only the land and its water.
    pub is_bare: bool,
}

impl Job {
    /// The file that it would write first.
    pub fn first_file(&self) -> PathBuf {
        self.path_of(self.only.unwrap_or_default())
    }

    pub(super) fn tile_span(&self) -> f64 {
        self.span / f64::from(self.tiles.unwrap_or(1))
    }

    pub(super) fn path_of(&self, UVec2 { x, y }: UVec2) -> PathBuf {
        match self.tiles {
            Some(_) => with_suffix(&self.output, &format!("_x{x}_y{y}")),
            None => self.output.clone(),
        }
    }
}

/// The same path, with more before its extension.
pub(super) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(suffix);
    path.with_file_name(name).with_added_extension(path.extension().unwrap_or_default())
}
