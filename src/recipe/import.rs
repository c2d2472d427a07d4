//! The recipe of a world whose middle is a file of heights.

use super::Span;

/// A file of heights, and what they mean.
pub(crate) struct Import<'a> {
    /// As the recipe should name it.
    pub file: &'a str,
    /// In metres: from one sample to the next, and across its shorter side.
    pub cell: (f32, f32),
    pub breadth: f32,
    /// The metres of its lowest and its highest sample.
    pub heights: Span,
    /// Of its plants, and of the land around it, as a value in RON.
    pub seed: String,
}

impl Import<'_> {
    pub fn to_ron(&self) -> String {
        let Span(low, high) = self.heights;
        let values = [
            ("SEED", self.seed.clone()),
            ("FADE", (0.3 * self.breadth).clamp(100.0, 3000.0).round().to_string()),
            ("ERODES", (low < high - low).to_string()),
            ("SCALE", (14.0 * (high - low)).clamp(300.0, 9000.0).round().to_string()),
            ("CELL", format!("{:?}", self.cell)),
            ("HALF_RANGE", (0.5 * (high - low)).to_string()),
            ("MIDDLE", low.midpoint(high).to_string()),
            ("FILE", ron::to_string(self.file).expect("text is plain data")),
        ];
        // In one pass, so that nothing in the user's text is taken for a placeholder.
        let mut parts = include_str!("../../assets/import.ron").split('$');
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
