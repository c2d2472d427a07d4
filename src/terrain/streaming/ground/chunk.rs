//! The job for one ground chunk: generates it, and spawns its meshes with the materials that suit them.

use std::{
    mem,
    sync::{Arc, Mutex, PoisonError},
};

use bevy::{light::NotShadowCaster, prelude::*};

use super::GroundChunk;
use crate::{
    Quality,
    mesh::{
        ChunkKey,
        chunk::{Chunk, FIRST_PAINTED_WATER_LEVEL, SurfaceMap},
        sewing::Seams,
    },
    terrain::{
        TerrainMaterial, add_material,
        render::{
            assets::BoundedMesh,
            chunk_meshes,
            chunk_store::{ChunkRecord, ChunkStore},
            materials::{GroundKind, VeilMaterial, WaterKind},
        },
        streaming::{job_queue::JobOutput, job_source::JobSource},
    },
};

/// Chunks above this level are left out of shadow maps, as the horizon map casts their shadows.
const MAX_SHADOW_CASTER_LEVEL: u8 = 2;

/// What the jobs of one landscape's ground need.
pub(super) struct ChunkBuilder {
    source: JobSource,
    quality: Quality,
    /// Only the main thread locks it.
    store: Arc<Mutex<ChunkStore>>,
    veil_material: MeshMaterial3d<TerrainMaterial<VeilMaterial>>,
}

/// A chunk that is ready to be spawned.
struct BuiltChunk {
    component: GroundChunk,
    record: ChunkRecord,
    maps: Vec<SurfaceMap>,
    kind: GroundKind,
    ground: BoundedMesh,
    /// Those of its cave and of its crags.
    rock: Vec<BoundedMesh>,
    veils: Option<(BoundedMesh, MeshMaterial3d<TerrainMaterial<VeilMaterial>>)>,
    water: Vec<(WaterKind, BoundedMesh)>,
}

impl ChunkBuilder {
    pub fn new(world: &mut World, source: JobSource, quality: Quality) -> Self {
        let store = Arc::new(Mutex::new(ChunkStore::new(world, quality)));
        let veil_material = add_material(world, quality, VeilMaterial {});
        Self { source, quality, store, veil_material }
    }

    /// Generates a chunk's ground, water and cave. The output spawns them hidden, until the level of
    /// detail selects them.
    pub fn build(&self, key: ChunkKey) -> JobOutput {
        let quality = self.quality;
        let (generator, cave_meshes) = &self.source.world_and_cave_meshes();
        let mut chunk = Chunk::build_with(generator, key, quality, |cave| {
            cave_meshes.drawn(generator.recipe(), cave, key)
        });
        let cave =
            chunk.cave.take().map(|cave| chunk_meshes::cave_mesh(cave, &chunk, &generator.palette));
        let crags = chunk_meshes::rock_mesh(mem::take(&mut chunk.rock), &chunk, key, generator);
        let veils = chunk_meshes::veil_mesh(mem::take(&mut chunk.veils));
        let built = BuiltChunk {
            record: ChunkRecord::new(&chunk, key, &generator.palette),
            kind: ground_kind(&chunk, key, quality),
            ground: chunk_meshes::ground_mesh(&chunk, key),
            rock: cave.into_iter().chain(crags).collect(),
            veils: veils.map(|mesh| (mesh, self.veil_material.clone())),
            water: water_meshes(&chunk, key, quality),
            maps: [chunk.map, chunk.parent_map]
                .into_iter()
                .chain(chunk.paving.into_iter().flatten())
                .collect(),
            component: GroundChunk { key, height_field: chunk.height_field },
        };
        let store = self.store.clone();
        JobOutput::new(built.upload_bytes(), move |world, entity| {
            built.spawn(world, entity, &mut store.lock().unwrap_or_else(PoisonError::into_inner));
        })
    }
}

impl BuiltChunk {
    fn upload_bytes(&self) -> usize {
        let water = self.water.iter().map(|(_, mesh)| mesh);
        let meshes = water.chain(&self.rock).chain([&self.ground]).map(BoundedMesh::upload_bytes);
        meshes.chain(self.maps.iter().map(|map| size_of_val(&map.texels[..]))).sum()
    }

    /// Gives `entity` the ground's mesh, and spawns its other meshes as its children.
    fn spawn(self, world: &mut World, entity: Entity, store: &mut ChunkStore) {
        let stored = store.insert(world, self.record, self.maps);
        let tag = stored.mesh_tag(Seams::default());
        for (kind, water) in self.water {
            let parts = (water.add_to(world), store.water_material(world, &stored, kind));
            world.spawn((parts, tag.clone(), NotShadowCaster, ChildOf(entity)));
        }
        if let Some((veils, material)) = self.veils {
            let mesh = veils.add_to(world);
            world.spawn((mesh, material, NotShadowCaster, ChildOf(entity)));
        }
        for rock in self.rock {
            let kind = GroundKind { is_cave: true, ..default() };
            let parts = (rock.add_to(world), store.ground_material(world, &stored, kind));
            let mut rock = world.spawn((parts, tag.clone(), ChildOf(entity)));
            if self.component.key.level > MAX_SHADOW_CASTER_LEVEL {
                rock.insert(NotShadowCaster);
            }
        }
        let parts = (self.ground.add_to(world), store.ground_material(world, &stored, self.kind));
        let mut entity = world.entity_mut(entity);
        if self.component.key.level > MAX_SHADOW_CASTER_LEVEL {
            entity.insert(NotShadowCaster);
        }
        entity.insert((parts, tag, stored, Visibility::Hidden, self.component));
    }
}

/// Whether water is painted on chunks of a level, or on the parents that they morph to.
fn may_paint_water(level: u8) -> bool {
    level + 1 >= FIRST_PAINTED_WATER_LEVEL
}

/// The variant of the ground's shader for a chunk.
///
/// A GPU skips what a chunk lacks, and is best served by few pipelines. A software driver runs both
/// sides of every branch, so at low quality each chunk gets a shader with only what it needs.
fn ground_kind(chunk: &Chunk, key: ChunkKey, quality: Quality) -> GroundKind {
    let is_far = key.level >= quality.pick([2, 3, 4]);
    if quality > Quality::Low {
        return GroundKind { is_wet: true, is_paved: true, is_far, ..default() };
    }
    let is_wet = chunk.map.is_wet() || chunk.parent_map.is_wet();
    GroundKind {
        is_wet,
        paints_water: is_wet && may_paint_water(key.level),
        is_paved: chunk.paving.is_some(),
        is_cave: false,
        is_far,
        is_sketch: is_far,
    }
}

/// The meshes of a chunk's water. Above low quality, painted water has one too, so that it can be drawn
/// after the land and mirror it.
fn water_meshes(chunk: &Chunk, key: ChunkKey, quality: Quality) -> Vec<(WaterKind, BoundedMesh)> {
    let mut meshes = Vec::new();
    if let Some((grid, triangles)) = &chunk.water {
        meshes.push((WaterKind::Meshed, chunk_meshes::water_mesh(chunk, key, grid, triangles)));
    }
    if quality > Quality::Low && may_paint_water(key.level) {
        let triangles = chunk.wet_triangles();
        if !triangles.is_empty() {
            let mesh = chunk_meshes::water_mesh(chunk, key, &chunk.ground, &triangles);
            meshes.push((WaterKind::Painted, mesh));
        }
    }
    meshes
}
