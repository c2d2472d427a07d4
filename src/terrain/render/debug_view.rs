//! The debug views.

use bevy::prelude::*;

/// What the ground shows in place of its colour. See `shaders/debug_view.wgsl`.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum DebugView {
    #[default]
    Off,
    Wireframe,
    Levels,
    Borders,
    Biomes,
}
