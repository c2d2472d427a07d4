//! The viewer's position and heading in this frame, as streaming and rendering read them.

use bevy::{math::DVec3, prelude::*};

use super::Terrain;
use crate::mesh::lod_selection::LodSelector;

/// Where the land is seen from. The resource is absent until there has been a viewer.
#[derive(Resource, Clone, Copy)]
pub(crate) struct Viewpoint {
    /// In world metres.
    pub position: DVec3,
    pub forward: Vec3,
    /// The viewer's height above the ground in metres, less the altitude up to which detail stays full.
    pub lod_height: f64,
}

/// The system that updates [`Viewpoint`].
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct UpdateViewpoint;

impl Viewpoint {
    /// Returns what chooses the chunks to load and draw from here.
    pub fn lod_selector(&self, terrain: &Terrain) -> LodSelector {
        LodSelector {
            position: self.position.xz(),
            lod_height: self.lod_height,
            view_distance: terrain.effective_view_distance(),
            lod_distance_ratio: terrain.quality.lod_distance_ratio(),
            max_level: LodSelector::max_level_for(&terrain.world),
        }
    }
}
