//! Where the viewer is in this frame.

use bevy::{math::DVec3, prelude::*};

use super::Terrain;
use crate::mesh::lod_selection::LodSelector;

/// Present once there has been a viewer.
#[derive(Resource)]
pub(crate) struct Viewpoint {
    pub position: DVec3,
    pub forward: Vec3,
    /// See [`crate::mesh::lod_selection::LodSelector::lift`].
    pub lift: f64,
    /// How far under water it is; zero in the air.
    pub submerged: f32,
}

/// The system that updates [`Viewpoint`].
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct UpdateViewpoint;

impl Viewpoint {
    pub fn lod_selector(&self, terrain: &Terrain) -> LodSelector {
        LodSelector {
            position: self.position.xz(),
            lift: self.lift,
            view_distance: terrain.reach(),
            chunk_reach: terrain.quality.chunk_reach(),
        }
    }
}
