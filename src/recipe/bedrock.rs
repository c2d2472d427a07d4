//! The settings of a biome's bare rock: its beds, crags, tors and sea stacks.

use super::field::section;

section! {
    /// Rock with a form of its own. It lies in beds that dip one way across a district, and has the
    /// look of the biome's last `Rock` or `Sandstone` ground layer.
    Bedrock {
        /// How much of the steep ground breaks into ledges, blocks and overhangs. At 0 none does.
        crags: f32 = 0.0, 0.0..=1.0;
        /// The slope at which crags start.
        slope: f32 = 40.0, 25.0..=70.0, "°";
        /// How far hard bands of rock cut steep slopes into cliffs, with scree below them. At 0 slopes
        /// stay even.
        bands: f32 = 0.0, 0.0..=1.0;
        /// The usual thickness of a bed. A band and the slope under it are ten beds high.
        beds: f32 = 2.2, 1.5..=5.0, "m";
        /// How many outcrops break through a hectare of ridge.
        outcrops: f32 = 0.0, 0.0..=10.0, "per ha";
        /// How many stacks stand in a hectare of shallow sea under a steep shore. Some are arches.
        stacks: f32 = 0.0, 0.0..=10.0, "per ha";
    }
}

impl Bedrock {
    /// Whether it has any rock that stands out of the ground.
    pub(crate) fn has_blocks(&self) -> bool {
        self.crags > 0.0 || self.outcrops > 0.0 || self.stacks > 0.0
    }
}
