//! The quality setting: how much is drawn, and how far.

use serde::{Deserialize, Serialize};

use crate::world::World;

/// A trade of looks for speed. It never changes the world itself.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
)]
#[non_exhaustive]
pub enum Quality {
    /// For software drivers and old laptops. The view reaches 10 km.
    Low,
    /// The view reaches 32 km in `terra`, and 16 km in a world without `geography`.
    #[default]
    Medium,
    /// The view reaches 64 km in `terra`, and 24 km in a world without `geography`.
    High,
}

impl Quality {
    /// The value for this quality, out of those for low, medium and high.
    pub(crate) fn pick<T: Copy>(self, values: [T; 3]) -> T {
        values[self as usize]
    }

    /// How far a world's ground is drawn, in metres.
    pub(crate) fn view_distance(self, world: &World) -> f64 {
        if world.has_coarse_levels() {
            self.pick([10_000.0, 32_000.0, 64_000.0])
        } else {
            self.pick([10_000.0, 16_000.0, 24_000.0])
        }
    }

    /// How many of its own widths away a chunk is drawn before its parent takes over. Below 3, a
    /// chunk would have no room left to morph in.
    pub(crate) fn lod_distance_ratio(self) -> f64 {
        self.pick([3.3, 4.0, 6.0])
    }

    /// The texels of a chunk's surface map along one cell of its mesh. The nearest and the furthest
    /// chunks have the fewest, as the land holds no more detail there, or haze hides it.
    pub(crate) fn texels_per_cell(self, level: u8) -> usize {
        if (2..8).contains(&level) && self != Self::Low { 4 } else { 2 }
    }
}
