//! What a landscape's jobs build from. An edit replaces it while they run.

use std::sync::{Arc, PoisonError, RwLock};

use bevy::prelude::*;

use super::cave_meshes::CaveMeshCache;

/// On a landscape. Clones share one source, which each job reads as it starts.
#[derive(Component, Clone)]
pub(crate) struct JobSource(Arc<RwLock<(Arc<crate::World>, CaveMeshCache)>>);

impl JobSource {
    pub fn new(world: Arc<crate::World>) -> Self {
        Self(Arc::new(RwLock::new((world, default()))))
    }

    pub fn world(&self) -> Arc<crate::World> {
        self.world_and_cave_meshes().0
    }

    /// The world, and the meshes of that same world's caves.
    pub fn world_and_cave_meshes(&self) -> (Arc<crate::World>, CaveMeshCache) {
        self.0.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn replace(&self, world: Arc<crate::World>) {
        *self.0.write().unwrap_or_else(PoisonError::into_inner) = (world, default());
    }
}
