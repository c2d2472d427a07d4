//! The `.json` beside a raster, which says what its numbers mean and what to type into each engine.

use std::{fs::File, io::Read, path::Path};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{ExportError, OutputFile, WriteError, tile::Tile};
use crate::recipe::Span;

/// What `import` reads back.
#[derive(Serialize, Deserialize)]
pub(crate) struct Sidecar {
    /// The metres at 0 and at 65535.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
    /// The metres from one sample to the next.
    pub cell: Option<f64>,
    #[serde(flatten)]
    rest: Value,
}

pub(super) struct SidecarFile(OutputFile);

impl Sidecar {
    pub fn beside(raster: &Path) -> Option<Self> {
        const LONGEST: u64 = 1 << 16;
        let path = Some(raster.with_extension("json")).filter(|path| path.is_file())?;
        serde_json::from_reader(std::io::BufReader::new(File::open(path).ok()?.take(LONGEST))).ok()
    }

    pub(super) fn of_heights(tile: &Tile, Span(min, max): Span) -> Self {
        let (min, max, side, cell) = (f64::from(min), f64::from(max), tile.side(), tile.spacing);
        let range = max - min;
        let engines = json!({
            "unity": {
                "resolution": side, "width": tile.span(), "length": tile.span(), "height": range,
                "position_y": min, "depth": 16, "byte_order": "Windows", "flip_vertically": true,
            },
            // Its unit is a centimetre, and it puts step 32768 at the height of the actor.
            "unreal": {
                "scale_x": 100.0 * cell, "scale_y": 100.0 * cell, "scale_z": range * 100.0 / 512.0,
                "location_z": 100.0 * (min + range / 2.0),
            },
            "godot": { "vertex_spacing": cell, "r16_range": [min, max], "r16_size": [side, side] },
        });
        Self { min: Some(min), max: Some(max), ..Self::new(tile, engines) }
    }

    /// `rest` is an object.
    pub(super) fn new(tile: &Tile, mut rest: Value) -> Self {
        rest["generator"] = "landloom".into();
        rest["size"] = tile.side().into();
        rest["span"] = tile.span().into();
        rest["north_west"] = tile.bounds().min.to_array().into();
        Self { min: None, max: None, cell: Some(tile.spacing), rest }
    }
}

impl SidecarFile {
    /// Nobody asked for this file by name, so it replaces only another of its kind.
    pub fn beside(raster: &Path) -> Result<Self, ExportError> {
        let path = raster.with_extension("json");
        if path.is_file() && !is_ours(&path) {
            let why = format!(
                "{} would be replaced by the figures of this export; move it, or use another name",
                path.display()
            );
            return Err(ExportError::Refused(why));
        }
        Ok(Self(OutputFile::new(&path)?))
    }

    /// Refuses to let anything else take its place, as a raster means little without it.
    pub fn spare(output: &Path) -> Result<(), ExportError> {
        if output == output.with_extension("json") && is_ours(output) {
            let why = "holds the figures of another export; move it, or use another name";
            return Err(ExportError::Refused(format!("{} {why}", output.display())));
        }
        Ok(())
    }

    pub fn write(self, sidecar: &Sidecar) -> Result<(), WriteError> {
        self.0.write(|file| Ok(serde_json::to_writer_pretty(file, sidecar)?))
    }
}

fn is_ours(json: &Path) -> bool {
    Sidecar::beside(json).is_some_and(|old| old.rest["generator"] == "landloom")
}
