//! The collision layers of the terrain's colliders.

use avian3d::prelude::LayerMask;

/// The collision layers of what the terrain makes. They are the top four, so an app's own start at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TerrainLayer {
    /// The land and its caves.
    Ground = 31,
    /// Trunks, logs and boulders.
    Obstacles = 30,
    /// Houses, bridges and landmarks.
    Buildings = 29,
    /// The cubes of a blocky cave, which only queries meet. Bodies rest on its smooth form.
    Scenery = 28,
}

impl From<TerrainLayer> for LayerMask {
    fn from(layer: TerrainLayer) -> Self {
        Self(1 << layer as u32)
    }
}

impl TerrainLayer {
    /// The mask that matches any of `layers`.
    pub(crate) fn mask(layers: &[Self]) -> LayerMask {
        layers.iter().fold(LayerMask::NONE, |mask, &layer| mask | layer)
    }
}
