//! The settings of erosion, rivers and lakes.

use super::field::section;

section! {
    /// How water wears the land down.
    Erosion {
        /// When off, the land is the biomes' noise alone, with no valleys, rivers or lakes.
        enabled: bool = true;
        /// How long it goes on. More rounds give more mature valleys, and take longer.
        rounds: u32 = 16, 1.0..=64.0;
        /// About how far apart the main valleys lie.
        valley_spacing: f32 = 2000.0, 800.0..=2400.0, "m";
    }
}

section! {
    /// The water that runs in the main valleys. It needs erosion.
    Rivers {
        /// When off, the valleys are dry.
        enabled: bool = true;
        /// The land that must drain through a valley before water shows, at a rainfall of 1.
        catchment: f32 = 7.0, 0.0..=1000.0, "km²";
        /// The width of a river that drains 100 km². Width grows with the root of the area.
        width: f32 = 24.0, 4.0..=60.0, "m";
        /// How widely rivers swing on flat ground.
        meander: f32 = 1.0, 0.0..=1.5;
    }
}

section! {
    /// How one biome takes erosion.
    Weathering {
        /// How deeply running water cuts. Zero leaves the land between the main valleys alone.
        strength: f32 = 0.5, 0.0..=2.0;
        /// Soft rock (0) slumps into round hills and wide valleys; hard rock (1) stands steep.
        hardness: f32 = 0.3, 0.0..=1.0;
        /// The depth of small gullies on a slope of 45°.
        gullies: f32 = 3.0, 0.0..=30.0, "m";
        /// How much water it gives to rivers.
        rainfall: f32 = 1.0, 0.0..=4.0;
        /// The chance of a lake on each stretch of river that has room for one.
        lakes: f32 = 0.06, 0.0..=1.0;
    }
}
