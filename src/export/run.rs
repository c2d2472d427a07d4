//! Checks an export job, cuts it into tiles, and hands each to the writer of its format.

use glam::UVec2;

use super::{
    Area, ExportError, OutputFile, Progress, glb,
    heightmap::{self, Encoding},
    job::{EXTENSIONS, Job, Layer},
    masks, objects,
    sidecar::SidecarFile,
    tile::Tile,
};
use crate::world::World;

/// The samples along a side if none are asked for.
const USUAL_SIZE: usize = 1025;
/// The widest square in one file, in metres.
const WIDEST: f64 = 1e6;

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

    fn side(&self, product: Product) -> usize {
        let every_metre = self.tile_span().round().max(1.0) as usize + 1;
        match product {
            Product::Objects(_) => every_metre,
            Product::Model => self.size.unwrap_or(every_metre),
            _ => self.size.unwrap_or(USUAL_SIZE),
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
