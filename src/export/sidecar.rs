//! The `.json` beside a raster, which says what its numbers mean and what to type into each engine.

use std::{
    fs::File,
    io::{BufReader, Read},
    path::Path,
};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{ExportError, tile::ExportTile};
use crate::{
    io::output::{OutputFile, WriteError},
    recipe::Span,
};

/// The value of `generator`, which tells our sidecars from other JSON.
const GENERATOR: &str = "landloom";

/// The contents of a sidecar. The named fields are those that `landloom import` reads back.
#[derive(Serialize, Deserialize)]
pub(super) struct Sidecar {
    /// The height in metres that the 16-bit value 0 stands for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    /// The height in metres that 65535 stands for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
    /// The metres from one sample to the next.
    pub cell: Option<f64>,
    #[serde(flatten)]
    other_fields: Value,
}

/// A sidecar's path, found to be safe to write.
pub(super) struct SidecarFile(OutputFile);

impl Sidecar {
    /// Reads the sidecar of a raster file, if it has a readable one.
    fn read_beside(raster: &Path) -> Option<Self> {
        const MAX_BYTES: u64 = 1 << 16;
        let path = raster.with_extension("json");
        if !path.is_file() {
            return None;
        }
        let file = File::open(path).ok()?;
        serde_json::from_reader(BufReader::new(file.take(MAX_BYTES))).ok()
    }

    /// A heightmap's sidecar: its range of heights, and import settings for Unity, Unreal and Godot.
    pub(super) fn for_heightmap(tile: &ExportTile, Span(min, max): Span) -> Self {
        let (min, max) = (f64::from(min), f64::from(max));
        let range = max - min;
        let side = tile.side();
        let cell = tile.spacing;
        let engines = json!({
            "unity": {
                "resolution": side, "width": tile.span(), "length": tile.span(), "height": range,
                "position_y": min, "depth": 16, "byte_order": "Windows", "flip_vertically": true,
            },
            // Unreal's unit is a centimetre. Its 16 bits span 512 units at a scale of 1, and the
            // value 32768 lies at the height of the actor.
            "unreal": {
                "scale_x": 100.0 * cell, "scale_y": 100.0 * cell, "scale_z": range * 100.0 / 512.0,
                "location_z": 100.0 * (min + range / 2.0),
            },
            "godot": { "vertex_spacing": cell, "r16_range": [min, max], "r16_size": [side, side] },
        });
        Self { min: Some(min), max: Some(max), ..Self::new(tile, engines) }
    }

    /// A sidecar with the tile's size and position, added to the JSON object `fields`.
    pub(super) fn new(tile: &ExportTile, mut fields: Value) -> Self {
        fields["generator"] = GENERATOR.into();
        fields["size"] = tile.side().into();
        fields["span"] = tile.span().into();
        fields["north_west"] = tile.bounds().min.to_array().into();
        Self { min: None, max: None, cell: Some(tile.spacing), other_fields: fields }
    }
}

impl SidecarFile {
    /// The `.json` file beside `raster`. The user did not name it, so this fails rather than
    /// replace anything but an older sidecar.
    pub fn beside(raster: &Path) -> Result<Self, ExportError> {
        let path = raster.with_extension("json");
        if path.is_file() && !is_landloom_sidecar(&path) {
            return Err(ExportError::Refused(format!(
                "{} would be replaced by the figures of this export; move it, or use another name",
                path.display()
            )));
        }
        Ok(Self(OutputFile::new(&path)?))
    }

    /// Fails if `output` is the sidecar of an earlier export, whose raster means little without it.
    pub fn refuse_to_overwrite_sidecar(output: &Path) -> Result<(), ExportError> {
        let is_json = output.extension().is_some_and(|extension| extension == "json");
        if is_json && is_landloom_sidecar(output) {
            return Err(ExportError::Refused(format!(
                "{} holds the figures of another export; move it, or use another name",
                output.display()
            )));
        }
        Ok(())
    }

    pub fn write(self, sidecar: &Sidecar) -> Result<(), WriteError> {
        self.0.write(|file| Ok(serde_json::to_writer_pretty(file, sidecar)?))
    }
}

fn is_landloom_sidecar(json: &Path) -> bool {
    Sidecar::read_beside(json).is_some_and(|sidecar| sidecar.other_fields["generator"] == GENERATOR)
}
