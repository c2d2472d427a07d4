//! A cache of cave meshes, so that a chunk and its colliders need not each build the same one.

use std::{convert::Infallible, sync::Arc};

use quick_cache::sync::Cache;

use crate::{
    mesh::{ChunkKey, cave::CaveMesh},
    recipe::Recipe,
    world::cave::Cave,
};

/// How many meshes are kept. A chunk is built well before its colliders, so this must cover the
/// chunks of the caves that are within range of full detail.
const CAPACITY: usize = 128;

/// The cave meshes that a landscape's jobs have built lately. Clones share one cache.
#[derive(Clone)]
pub(crate) struct CaveMeshCache(Arc<Cache<(ChunkKey, CaveStyle), Arc<CaveMesh>>>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum CaveStyle {
    Smooth,
    Blocky,
}

impl Default for CaveMeshCache {
    fn default() -> Self {
        Self(Arc::new(Cache::new(CAPACITY)))
    }
}

impl CaveMeshCache {
    /// The marching-cubes mesh of the part of `cave` in one chunk, with its dripstones.
    pub fn smooth(&self, recipe: &Recipe, cave: &Cave, key: ChunkKey) -> Arc<CaveMesh> {
        let dripstones = recipe.biomes[cave.placement.biome].caves.dripstones;
        self.get_or_build(key, CaveStyle::Smooth, || {
            CaveMesh::new(cave, key, false).with_formations(cave, key, dripstones)
        })
    }

    /// The cubes of the part of a blocky `cave` in one chunk, without dripstones.
    pub fn blocky(&self, cave: &Cave, key: ChunkKey) -> Arc<CaveMesh> {
        self.get_or_build(key, CaveStyle::Blocky, || CaveMesh::new(cave, key, true))
    }

    /// The mesh that a chunk draws for `cave`: blocky or smooth as its biome says, with dripstones.
    pub fn drawn(&self, recipe: &Recipe, cave: &Cave, key: ChunkKey) -> CaveMesh {
        let settings = &recipe.biomes[cave.placement.biome].caves;
        if settings.blocky {
            CaveMesh::clone(&self.blocky(cave, key)).with_formations(cave, key, settings.dripstones)
        } else {
            CaveMesh::clone(&self.smooth(recipe, cave, key))
        }
    }

    /// If another job is building the same mesh, this waits for it rather than repeat the work.
    fn get_or_build(
        &self,
        key: ChunkKey,
        style: CaveStyle,
        build: impl FnOnce() -> CaveMesh,
    ) -> Arc<CaveMesh> {
        let Ok(mesh) =
            self.0.get_or_insert_with(&(key, style), || Ok::<_, Infallible>(Arc::new(build())));
        mesh
    }
}
