//! Writes the recipe of a world whose middle is a heightmap.

use glam::DVec2;

use crate::recipe::{FORMAT, Heightmap, Span, brief, field::Setting};

/// What the template leaves open.
pub(super) struct Blanks {
    /// Its `file`, `cell` and `reading` are used.
    pub heightmap: Heightmap,
    /// Its width and length, in metres.
    pub extent: DVec2,
    /// The metres of its lowest and its highest sample.
    pub heights: Span,
    /// Of its plants, and of the land around it, as a value in RON.
    pub seed: String,
}

impl Blanks {
    pub fn to_ron(&self) -> String {
        let Span(low, high) = self.heights;
        let Heightmap { file, cell, reading, .. } = &self.heightmap;
        let breadth = self.extent.min_element() as f32;
        let values = [
            ("FORMAT", FORMAT.to_string()),
            ("READING", brief::to_ron(reading.clone().value())),
            ("SEED", self.seed.clone()),
            ("FADE", (0.3 * breadth).clamp(100.0, 3000.0).round().to_string()),
            ("ERODES", (low < high - low).to_string()),
            ("SCALE", (14.0 * (high - low)).clamp(300.0, 9000.0).round().to_string()),
            ("CELL", format!("{cell:?}")),
            ("HALF_RANGE", (0.5 * (high - low)).to_string()),
            ("MIDDLE", low.midpoint(high).to_string()),
            ("FILE", ron::to_string(file).expect("text is plain data")),
        ];
        // In one pass, so that nothing in the user's text is taken for a placeholder.
        let mut parts = include_str!("../../../assets/import.ron").split('$');
        let mut ron = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let filled =
                values.iter().find_map(|(name, value)| Some((value, part.strip_prefix(name)?)));
            let (value, rest) = filled.expect("the template has only these placeholders");
            ron.extend([value, rest]);
        }
        ron
    }
}
