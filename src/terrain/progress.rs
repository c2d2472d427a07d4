//! The [`Progress`] resource, which says how much of the land is loaded. `streaming/swap.rs` updates it.

use bevy::prelude::*;

/// How much of the land that [`Terrain`](super::Terrain) asks for is loaded.
#[derive(Resource, Default, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The share that is loaded, from 0 to 1.
    pub share: f32,
    /// Whether the ground under the viewer is drawn, textured, and as fine as it will get.
    pub has_ground: bool,
    /// Whether everything in view is loaded and drawn.
    pub is_whole: bool,
    /// How many versions of the land have been shown. It rises when a new world or quality appears.
    pub generation: u32,
    /// How many jobs in view have panicked, as one may in a source or a location of your own. Each is
    /// logged as an error. What it would have made is left out, and the rest counts as whole.
    pub failed_jobs: u32,
    /// Whether there is textured ground, however coarse, over the nearer half of the view.
    pub(crate) covers_view: bool,
}
