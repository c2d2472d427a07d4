//! One export, as the command line and the overlay both describe it.

use std::path::{Path, PathBuf};

use glam::{DVec2, UVec2};

use super::{
    Area, OutputFile, Progress, WriteError, glb,
    heightmap::{self, Encoding},
    masks, objects,
    sidecar::SidecarFile,
    tile::Tile,
};
use crate::{recipe::Span, world::World};

/// The samples along a side if none are asked for, and the most.
const USUAL_SIZE: usize = 1025;
pub(crate) const LARGEST_SIZE: usize = 8193;
/// The widest square in one file, in metres.
const WIDEST: f64 = 1e6;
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

#[derive(Debug, thiserror::Error)]
pub(crate) enum ExportError {
    /// What is asked for cannot be done. It says what to ask for instead.
    #[error("{0}")]
    Refused(String),
    #[error(transparent)]
    Unwritten(#[from] WriteError),
}

#[derive(Clone, Copy, PartialEq)]
enum Product {
    Heights(Encoding),
    Mask(Layer),
    Objects(objects::Format),
    Model,
}

impl Job {
    /// How many samples [`Self::run`] will tell of, or why it would be refused.
    pub fn steps(&self) -> Result<u64, ExportError> {
        let (side, tiles) = (self.side(self.product()?) as u64, u64::from(self.tiles.unwrap_or(1)));
        Ok(side * side * if self.only.is_some() { 1 } else { tiles * tiles })
    }

    /// The file that it would write first.
    pub fn first_file(&self) -> PathBuf {
        self.path_of(self.only.unwrap_or_default())
    }

    /// Makes one tile at a time, so that memory does not grow with the area. Gives what the user
    /// should be told.
    pub fn run(&self, world: &World, progress: Progress) -> Result<Vec<String>, ExportError> {
        let (product, count) = (self.product()?, self.tiles.unwrap_or(1));
        let asked = Area {
            centre: self.centre,
            span: self.span,
            side: (self.side(product) - 1) * count as usize + 1,
        };
        let whole = if self.opens_caves(product) { asked.on_whole_metres() } else { asked };
        // Tiles must agree on it without seeing each other.
        let range = self.range.or(self.tiles.map(|_| world.height_limits()));
        let mut notes = Vec::from_iter((whole != asked).then(|| moved_note(whole)));
        let mut library = None;
        let all = (0..count).flat_map(|row| (0..count).map(move |column| UVec2::new(column, row)));
        for place in self.only.into_iter().chain(all.take_while(|_| self.only.is_none())) {
            let tile = Tile::new(whole, count, place).measured_from(self.centre);
            let path = self.path_of(place);
            let file = OutputFile::new(&path)?;
            let note = match product {
                Product::Heights(encoding) => heightmap::write(
                    world,
                    &tile,
                    (file, SidecarFile::beside(&path)?),
                    encoding,
                    range,
                    progress,
                )?,
                Product::Mask(layer) => {
                    masks::write(world, &tile, &path, layer, progress).map(|()| None)?
                }
                Product::Objects(format) => {
                    SidecarFile::spare(&path)?;
                    objects::write(world, &tile, file, format, progress).map(|()| None)?
                }
                Product::Model => {
                    glb::write(world, &tile, file, self.is_bare, &mut library, progress)?
                }
            };
            notes.extend(note.filter(|note| !notes.contains(note)));
        }
        Ok(notes)
    }

    fn product(&self) -> Result<Product, ExportError> {
        let extension =
            self.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let refused = |why: String| Err(ExportError::Refused(why));
        let product = match (&*extension, self.layer) {
            ("png", Layer::Heights) => Product::Heights(Encoding::Png),
            ("png", layer) => Product::Mask(layer),
            (_, Layer::Weights | Layer::Colour | Layer::Water) => {
                return refused("weights, colour and water are written as .png".into());
            }
            ("r16" | "raw", _) => Product::Heights(Encoding::Raw),
            ("tif" | "tiff", _) => Product::Heights(Encoding::Tiff),
            ("exr", _) => Product::Heights(Encoding::Exr),
            ("csv", _) => Product::Objects(objects::Format::Csv),
            ("json", _) => Product::Objects(objects::Format::Json),
            ("glb", _) => Product::Model,
            _ => return refused(format!("the name must end in .{}", EXTENSIONS.join(" or ."))),
        };
        let (count, side) = (self.tiles.unwrap_or(1), self.side(product));
        let (widest, what) = match (product, self.size) {
            (Product::Model, None) => (glb::LARGEST_SIZE as f64 - 1.0, "a .glb at full detail"),
            (Product::Objects(_), _) => (objects::WIDEST, "a file of objects"),
            _ => (WIDEST, "one file"),
        };
        if self.tile_span() > widest {
            let or = if product == Product::Model && self.size.is_none() {
                ", or take fewer samples with --size"
            } else {
                ""
            };
            let tiles = (self.span / widest).ceil();
            refused(format!(
                "{what} can be {widest} m wide at most; use a smaller --span, or split it with --tiles {tiles}{or}"
            ))
        } else if self.tile_span() < 1.0 {
            refused("a tile must be at least 1 m wide; use fewer --tiles".into())
        } else if product == Product::Model && side > glb::LARGEST_SIZE {
            refused(format!(
                "a .glb can have {} samples a side at most; use a smaller --size, and --tiles for more",
                glb::LARGEST_SIZE
            ))
        } else if self.only.is_some_and(|only| only.max_element() >= count) {
            refused(format!("there is no such tile; columns and rows run from 0 to {}", count - 1))
        } else {
            Ok(product)
        }
    }

    /// Whether it is a model with caves and a sample every metre, so that their mouths can be open.
    fn opens_caves(&self, product: Product) -> bool {
        let is_full_detail = self.size.is_none_or(|size| (size - 1) as f64 == self.tile_span());
        product == Product::Model && !self.is_bare && is_full_detail
    }

    fn tile_span(&self) -> f64 {
        self.span / f64::from(self.tiles.unwrap_or(1))
    }

    fn side(&self, product: Product) -> usize {
        let every_metre = self.tile_span().round().max(1.0) as usize + 1;
        match product {
            Product::Objects(_) => every_metre,
            Product::Model => self.size.unwrap_or(every_metre),
            _ => self.size.unwrap_or(USUAL_SIZE),
        }
    }

    fn path_of(&self, UVec2 { x, y }: UVec2) -> PathBuf {
        match self.tiles {
            Some(_) => with_suffix(&self.output, &format!("_x{x}_y{y}")),
            None => self.output.clone(),
        }
    }
}

fn moved_note(area: Area) -> String {
    let [from, to] = [-0.5, 0.5].map(|side| area.centre + side * area.span);
    format!(
        "the square runs from {},{} to {},{}, as the ground meets caves only on whole metres; its origin is where you asked",
        from.x, from.y, to.x, to.y
    )
}

/// The same path, with more before its extension.
pub(super) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(suffix);
    path.with_file_name(name).with_added_extension(path.extension().unwrap_or_default())
}
