//! The quality setting: how much is drawn, and how far.

use serde::{Deserialize, Serialize};

/// A trade of looks for speed. It never changes the world itself.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
)]
#[non_exhaustive]
pub enum Quality {
    /// For software drivers and old laptops. The view reaches 10 km.
    Low,
    /// The view reaches 16 km.
    #[default]
    Medium,
    /// The view reaches 24 km.
    High,
}

impl Quality {
    /// The value for this quality, out of those for low, medium and high.
    pub(crate) fn pick<T: Copy>(self, values: [T; 3]) -> T {
        values[self as usize]
    }

    /// How far the ground is drawn, in metres.
    pub(crate) fn view_distance(self) -> f64 {
        self.pick([10_000.0, 16_000.0, 24_000.0])
    }

    /// How many of its own widths away a chunk is drawn before its parent takes over. Below 3, a
    /// chunk would have no room left to morph in.
    pub(crate) fn lod_distance_ratio(self) -> f64 {
        self.pick([3.3, 4.0, 6.0])
    }

    /// The texels of a chunk's surface map along one cell of its mesh.
    pub(crate) fn texels_per_cell(self, level: u8) -> usize {
        if level < 2 || self == Self::Low { 2 } else { 4 }
    }
}
