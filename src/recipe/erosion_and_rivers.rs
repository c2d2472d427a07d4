//! The settings of erosion, rivers and lakes.

use super::field::section;

section! {
    /// Erosion for the whole world. Each biome's `weathering` says how strongly it is affected.
    Erosion {
        /// Whether the land is eroded. When off, it is the biomes' noise alone, with no valleys,
        /// rivers or lakes.
        enabled: bool = true;
        /// How many steps of erosion are simulated. More rounds give more mature valleys, and take
        /// longer to generate.
        rounds: u32 = 16, 1.0..=64.0;
        /// About how far apart the main valleys lie. Higher values give fewer valleys, with broader
        /// uplands between them.
        valley_spacing: f32 = 2000.0, 800.0..=2400.0, "m";
    }
}

section! {
    /// The rivers and lakes in the main valleys. They need erosion to be on.
    Rivers {
        /// Whether there are rivers and lakes. When off, the valleys are dry.
        enabled: bool = true;
        /// The area that must drain into a valley before a river starts, at a `rainfall` of 1.
        /// Higher values give fewer rivers, which start further downstream.
        catchment: f32 = 7.0, 0.0..=1000.0, "km²";
        /// The width of a river that drains about 100 km². Higher values widen every river, in
        /// proportion to the square root of the area that it drains.
        width: f32 = 24.0, 4.0..=60.0, "m";
        /// How much rivers wind on level ground. Higher values give wider loops, and at 0 they
        /// follow the middle of the valley.
        meander: f32 = 1.0, 0.0..=1.5;
        /// How much a channel varies along its length, with pools, riffles, gravel bars and cut banks.
        /// It needs `geography`.
        variety: f32 = 0.0, 0.0..=1.0;
        /// The chance of a waterfall on each 100 m of steep stream. It needs `geography`.
        falls: f32 = 0.0, 0.0..=1.0;
    }
}

section! {
    /// How erosion and rain affect one biome. They need erosion to be on.
    Weathering {
        /// How deeply running water cuts. Higher values give deeper side valleys and sharper
        /// ridges, and 0 leaves the land between the main valleys alone.
        strength: f32 = 0.5, 0.0..=2.0;
        /// How well the rock holds a slope. Soft rock (0) slumps into round hills and wide valleys;
        /// hard rock (1) keeps steep slopes and narrow valleys.
        hardness: f32 = 0.3, 0.0..=1.0;
        /// The depth of the small gullies that run down a slope of 45°. They are shallower on
        /// gentler slopes, and at 0 there are none.
        gullies: f32 = 3.0, 0.0..=30.0, "m";
        /// How much water the biome gives to rivers. Higher values make them start sooner and grow
        /// wider.
        rainfall: f32 = 1.0, 0.0..=4.0;
        /// The chance of a lake on each stretch of river that has room for one. Higher values give
        /// more lakes.
        lakes: f32 = 0.06, 0.0..=1.0;
    }
}
