//! Checks an export job, cuts it into tiles, and hands each to the writer of its format.

use super::{
    ExportError, ProgressCallback, RasterArea, glb,
    heightmap::{self, HeightFormat},
    job::{EXTENSIONS, ExportJob, PngLayer},
    masks,
    objects::{self, TableFormat},
    sidecar::SidecarFile,
    tile::ExportTile,
};
use crate::{io::output::OutputFile, world::World};

/// The samples along the side of a raster, unless the job says otherwise.
const DEFAULT_SIZE: usize = 1025;
/// The widest square in one file, in metres.
const MAX_SPAN: f64 = 1e6;

/// The kind of file that a job writes.
#[derive(Clone, Copy, PartialEq)]
enum OutputKind {
    Heightmap(HeightFormat),
    Mask(PngLayer),
    Objects(TableFormat),
    Glb,
}

impl ExportJob {
    /// The total that [`Self::run`] reports progress towards, or why it would refuse the job.
    pub fn total_samples(&self) -> Result<u64, ExportError> {
        let side = self.samples_per_side(self.validate()?) as u64;
        let tiles = if self.only_tile.is_some() { 1 } else { u64::from(self.tiles_per_side()) };
        Ok(side * side * (tiles * tiles))
    }

    /// Writes the job's files, and returns warnings for the user.
    ///
    /// It makes one tile at a time, so that memory does not grow with the area.
    pub fn run(
        &self,
        world: &World,
        progress: ProgressCallback,
    ) -> Result<Vec<String>, ExportError> {
        let kind = self.validate()?;
        let tiles = self.tiles_per_side();
        let side = (self.samples_per_side(kind) - 1) * tiles as usize + 1;
        let requested = RasterArea { centre: self.centre, span: self.span, side };
        let whole = if self.has_open_cave_mouths(kind) {
            requested.snapped_to_whole_metres()
        } else {
            requested
        };
        // Tiles are made separately but must share a range, so it comes from the recipe.
        let height_range = self.height_range.or(self.tiles.map(|_| world.height_limits()));

        let mut warnings = Vec::new();
        if whole != requested {
            warnings.push(snapping_warning(whole));
        }
        let mut props = None;
        for index in self.tile_indices() {
            let tile = ExportTile::new(whole, tiles, index).with_origin(self.centre);
            let path = self.tile_path(index);
            let file = OutputFile::new(&path)?;
            let warning = match kind {
                OutputKind::Heightmap(format) => {
                    let sidecar = SidecarFile::beside(&path)?;
                    heightmap::write(world, &tile, file, sidecar, format, height_range, progress)?
                }
                OutputKind::Mask(layer) => {
                    masks::write(world, &tile, &path, layer, progress)?;
                    None
                }
                OutputKind::Objects(format) => {
                    SidecarFile::refuse_to_overwrite_sidecar(&path)?;
                    objects::write(world, &tile, file, format, progress)?;
                    None
                }
                OutputKind::Glb => {
                    glb::write(world, &tile, file, self.is_bare, &mut props, progress)?
                }
            };
            warnings.extend(warning.filter(|warning| !warnings.contains(warning)));
        }
        Ok(warnings)
    }

    /// Checks the job against the limits of its format, and returns the kind of file that it writes.
    fn validate(&self) -> Result<OutputKind, ExportError> {
        let kind = self.output_kind().map_err(ExportError::Refused)?;
        self.check_span(kind).map_err(ExportError::Refused)?;
        if kind == OutputKind::Glb && self.samples_per_side(kind) > glb::MAX_SIZE {
            return Err(ExportError::Refused(format!(
                "a .glb can have {} samples a side at most; use a smaller --size, and --tiles for more",
                glb::MAX_SIZE
            )));
        }
        let tiles = self.tiles_per_side();
        if self.only_tile.is_some_and(|index| index.max_element() >= tiles) {
            return Err(ExportError::Refused(format!(
                "there is no such tile; columns and rows run from 0 to {}",
                tiles - 1
            )));
        }
        Ok(kind)
    }

    /// The kind of file that the output's extension and the layer ask for.
    fn output_kind(&self) -> Result<OutputKind, String> {
        let extension =
            self.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match (&*extension, self.layer) {
            ("png", PngLayer::Heights) => Ok(OutputKind::Heightmap(HeightFormat::Png)),
            ("png", layer) => Ok(OutputKind::Mask(layer)),
            (_, PngLayer::Weights | PngLayer::Colour | PngLayer::Water) => {
                Err("weights, colour and water are written as .png".into())
            }
            ("r16" | "raw", _) => Ok(OutputKind::Heightmap(HeightFormat::Raw)),
            ("tif" | "tiff", _) => Ok(OutputKind::Heightmap(HeightFormat::Tiff)),
            ("exr", _) => Ok(OutputKind::Heightmap(HeightFormat::Exr)),
            ("csv", _) => Ok(OutputKind::Objects(TableFormat::Csv)),
            ("json", _) => Ok(OutputKind::Objects(TableFormat::Json)),
            ("glb", _) => Ok(OutputKind::Glb),
            _ => Err(format!("the name must end in .{}", EXTENSIONS.join(" or ."))),
        }
    }

    /// Fails if a tile is too wide or too narrow for one file of this kind.
    fn check_span(&self, kind: OutputKind) -> Result<(), String> {
        let (max_span, what, other_remedy) = match (kind, self.size) {
            (OutputKind::Glb, None) => (
                glb::MAX_SIZE as f64 - 1.0,
                "a .glb at full detail",
                ", or take fewer samples with --size",
            ),
            (OutputKind::Objects(_), _) => (objects::MAX_SPAN, "a file of objects", ""),
            _ => (MAX_SPAN, "one file", ""),
        };
        if self.tile_span() > max_span {
            let tiles = (self.span / max_span).ceil();
            return Err(format!(
                "{what} can be {max_span} m wide at most; use a smaller --span, or split it with --tiles {tiles}{other_remedy}"
            ));
        }
        if self.tile_span() < 1.0 {
            return Err("a tile must be at least 1 m wide; use fewer --tiles".into());
        }
        Ok(())
    }

    /// Whether the job is a `.glb` with caves and a sample every metre, which open mouths need.
    fn has_open_cave_mouths(&self, kind: OutputKind) -> bool {
        let is_full_detail = self.size.is_none_or(|size| (size - 1) as f64 == self.tile_span());
        kind == OutputKind::Glb && !self.is_bare && is_full_detail
    }

    /// The samples along the side of one tile, both edges included.
    fn samples_per_side(&self, kind: OutputKind) -> usize {
        let one_per_metre = self.tile_span().round().max(1.0) as usize + 1;
        match kind {
            OutputKind::Objects(_) => one_per_metre,
            OutputKind::Glb => self.size.unwrap_or(one_per_metre),
            _ => self.size.unwrap_or(DEFAULT_SIZE),
        }
    }
}

/// Tells the user where the square lies after it was snapped to whole metres.
fn snapping_warning(area: RasterArea) -> String {
    let [from, to] = [-0.5, 0.5].map(|side| area.centre + side * area.span);
    format!(
        "the square runs from {},{} to {},{}, as the ground meets caves only on whole metres; its origin is where you asked",
        from.x, from.y, to.x, to.y
    )
}
