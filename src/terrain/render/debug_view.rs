//! The switch for the ground's debug views.

use bevy::prelude::*;

/// What the ground shows in place of its colour. `shaders/ground/debug_view.wgsl` numbers them alike.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(not(feature = "game"), allow(dead_code))]
pub(crate) enum DebugView {
    #[default]
    Off,
    Wireframe,
    /// A hue for each level of detail.
    Levels,
    /// The edges of chunks.
    Borders,
    /// Biome weights, in the map's colours.
    Biomes,
}
