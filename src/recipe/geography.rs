//! The settings of continents that are grown from their rivers.

use super::field::section;

/// The limits of a continent's size and of the height of its mountains, in metres.
pub(super) const CONTINENT_SIZES: std::ops::RangeInclusive<f32> = 100_000.0..=600_000.0;
pub(super) const MOUNTAIN_HEIGHTS: std::ops::RangeInclusive<f32> = 500.0..=6000.0;

section! {
    /// Grows continents from their rivers, and lays biomes out by the climate of that land. With it, each
    /// biome's `relief`, `falloff`, and all of `weathering` but `gullies` do nothing.
    Geography {
        /// Whether the land is made this way. The `terra` preset has it on.
        enabled: bool = false;
        /// About how much of the world is sea.
        sea: f32 = 0.55, 0.3..=0.9;
        /// The distance between the middles of continents. Higher values give larger ones, with longer rivers.
        continents: f32 = 400_000.0, CONTINENT_SIZES, "m";
        /// About how high the great ranges stand.
        mountains: f32 = 3000.0, MOUNTAIN_HEIGHTS, "m";
        /// From an ice age (−1) to a hothouse (1).
        warmth: f32 = 0.0, -1.0..=1.0;
        /// From desert (−1) to rain forest (1). More rain also makes rivers wider.
        rain: f32 = 0.0, -1.0..=1.0;
        /// How common each kind of land is.
        provinces: Provinces = Provinces::default();
    }
}

section! {
    /// The odds of each kind of land, where its climate allows it. Zero leaves one out. A range is of
    /// `mountains` or `glacial`, and the land between ranges is hills if nothing else has any odds.
    Provinces {
        /// Sharp ridges between valleys that rivers have cut, in the ranges and their foothills.
        mountains: f32 = 1.0, 0.0..=10.0;
        /// Troughs, horns and fjords in the ranges, and drumlins and lakes in cold lowlands.
        glacial: f32 = 1.0, 0.0..=10.0;
        /// A high, rolling plain, cut by steep valleys.
        plateau: f32 = 1.0, 0.0..=10.0;
        /// Dry tableland, with stepped canyons.
        canyons: f32 = 1.0, 0.0..=10.0;
        /// Long, parallel ridges and valleys.
        folds: f32 = 1.0, 0.0..=10.0;
        /// Rounded hills.
        hills: f32 = 1.0, 0.0..=10.0;
        /// Wide valley floors between low bluffs.
        plains: f32 = 1.0, 0.0..=10.0;
        /// Seas of sand.
        dunes: f32 = 1.0, 0.0..=10.0;
        /// Lone cones.
        volcanoes: f32 = 1.0, 0.0..=10.0;
    }
}

impl Geography {
    /// Whether it is as in a recipe that does not mention it.
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}
