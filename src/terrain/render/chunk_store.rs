//! The GPU's data for all the chunks of one landscape, and the few materials that they share.
//!
//! A chunk's maps are tiles of an atlas, and all else is a record in one buffer, which the shaders find
//! by the mesh's tag. So one draw call can cover any number of chunks.

use std::collections::HashMap;

use bevy::{
    asset::RenderAssetUsages, mesh::MeshTag, pbr::MaterialExtension, prelude::*,
    render::storage::ShaderBuffer,
};
use bytemuck::{Pod, Zeroable};

use super::{
    constants::{CHUNK_CAPACITY, RECORD_INDEX_SHIFT},
    gpu_writes::{self, GpuWrite},
    ground_textures::GroundTextureAssets,
    materials::{GroundKind, GroundMaterial, WaterKind, WaterMaterial},
    shared_bindings::add_material,
    slots::{Slot, Slots},
    tile_atlas::{Tile, TileAtlas},
};
use crate::{
    Quality,
    mesh::{
        ChunkKey,
        chunk::{Chunk, FIRST_PAINTED_WATER_LEVEL, MAX_CHUNK_BIOMES, SurfaceMap},
        sewing::{CELLS_PER_SIDE, Seams},
    },
    terrain::TerrainMaterial,
    world::ground::Palette,
};

/// The side of a tile in the atlas of small maps, which all of a parent's are.
const SMALL_SIDE: usize = 2 * CELLS_PER_SIDE + 1;
/// The same for the atlas of large maps.
const LARGE_SIDE: usize = 4 * CELLS_PER_SIDE + 1;
/// In place of the tiles of paving, in a chunk that has none.
const NO_TILE: u32 = u32::MAX;

/// Mirrors the struct in `shaders/ground/chunk_data.wgsl`, which explains the fields.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ChunkRecord {
    biomes: [u32; MAX_CHUNK_BIOMES],
    tiles: [u32; 4],
    size: f32,
    biome_count: f32,
    painted_water: [f32; 2],
}

impl ChunkRecord {
    /// The record of a chunk whose maps have no tiles yet.
    pub fn new(chunk: &Chunk, key: ChunkKey, palette: &Palette) -> Self {
        let biomes = chunk.biomes.map(|biome| {
            let paints = &palette.biome_layers[biome as usize];
            paints.start as u32 | (paints.end as u32) << 10 | biome << 20
        });
        // Unused slots repeat the first.
        let other_biomes = chunk.biomes.iter().filter(|&&biome| biome != chunk.biomes[0]).count();
        let is_painted = |level: u8| f32::from(level >= FIRST_PAINTED_WATER_LEVEL);
        Self {
            biomes,
            tiles: [NO_TILE; 4],
            size: key.size() as f32,
            biome_count: 1.0 + other_biomes as f32,
            painted_water: [key.level, key.level + 1].map(is_painted),
        }
    }
}

/// On a chunk: its record and its tiles, which are free again once it is despawned.
#[derive(Component)]
pub(crate) struct StoredChunk {
    record: Slot,
    has_large_maps: bool,
    _tiles: Vec<Tile>,
}

impl StoredChunk {
    /// The tag of the chunk's meshes, when it is sewn by `seams`.
    pub fn mesh_tag(&self, seams: Seams) -> MeshTag {
        MeshTag(seams.0 | self.record.index << RECORD_INDEX_SHIFT)
    }
}

/// Materials of one type, by their kind and by whether they bind the atlas of large maps.
type Materials<Kind, E> = HashMap<(Kind, bool), MeshMaterial3d<TerrainMaterial<E>>>;

pub(crate) struct ChunkStore {
    quality: Quality,
    records: Handle<ShaderBuffer>,
    record_slots: Slots,
    small_maps: TileAtlas,
    /// Made when it is first needed, which at low quality is never.
    large_maps: Option<TileAtlas>,
    ground_colours: Handle<Image>,
    ground_normals: Handle<Image>,
    ground_materials: Materials<GroundKind, GroundMaterial>,
    water_materials: Materials<WaterKind, WaterMaterial>,
}

impl ChunkStore {
    pub fn new(world: &mut World, quality: Quality) -> Self {
        let bytes = CHUNK_CAPACITY * size_of::<ChunkRecord>();
        let records = ShaderBuffer::with_size(bytes, RenderAssetUsages::RENDER_WORLD);
        let textures = world.resource::<GroundTextureAssets>();
        Self {
            quality,
            ground_colours: textures.colours.clone(),
            ground_normals: textures.normals.clone(),
            records: world.add_asset(records),
            record_slots: Slots::default(),
            small_maps: TileAtlas::new(world, SMALL_SIDE),
            large_maps: None,
            ground_materials: HashMap::new(),
            water_materials: HashMap::new(),
        }
    }

    /// Uploads a chunk's record and its maps: its own and its parent's, and then any of paving.
    pub fn insert(
        &mut self,
        world: &mut World,
        mut record: ChunkRecord,
        maps: Vec<SurfaceMap>,
    ) -> StoredChunk {
        let has_large_maps = maps.iter().any(|map| map.side > SMALL_SIDE);
        let tiles: Vec<_> = maps.into_iter().map(|map| self.insert_map(world, map)).collect();
        for (bits, tile) in record.tiles.iter_mut().zip(&tiles) {
            *bits = tile.bits;
        }
        let slot = self.record_slots.take();
        let write = GpuWrite::Buffer {
            buffer: self.records.clone(),
            offset: slot.index as usize * size_of::<ChunkRecord>(),
            bytes: bytemuck::bytes_of(&record).to_vec(),
        };
        gpu_writes::write(world, write);
        StoredChunk { record: slot, has_large_maps, _tiles: tiles }
    }

    /// The material for a chunk's ground or cave.
    pub fn ground_material(
        &mut self,
        world: &mut World,
        chunk: &StoredChunk,
        kind: GroundKind,
    ) -> MeshMaterial3d<TerrainMaterial<GroundMaterial>> {
        let material = GroundMaterial {
            records: self.records.clone(),
            own_maps: self.own_maps(chunk),
            parent_maps: self.small_maps.image.clone(),
            colours: self.ground_colours.clone(),
            normals: self.ground_normals.clone(),
            kind,
        };
        let shared = self.ground_materials.entry((kind, chunk.has_large_maps));
        shared.or_insert_with(|| add_material(world, self.quality, material)).clone()
    }

    /// The material for a chunk's water.
    pub fn water_material(
        &mut self,
        world: &mut World,
        chunk: &StoredChunk,
        kind: WaterKind,
    ) -> MeshMaterial3d<TerrainMaterial<WaterMaterial>> {
        let material = WaterMaterial {
            records: self.records.clone(),
            own_maps: self.own_maps(chunk),
            parent_maps: self.small_maps.image.clone(),
            kind,
        };
        let shared = self.water_materials.entry((kind, chunk.has_large_maps));
        shared.or_insert_with(|| add_material(world, self.quality, material)).clone()
    }

    /// The atlas that holds a chunk's own maps.
    fn own_maps(&self, chunk: &StoredChunk) -> Handle<Image> {
        let large_maps = self.large_maps.as_ref().filter(|_| chunk.has_large_maps);
        large_maps.unwrap_or(&self.small_maps).image.clone()
    }

    /// Puts a map in the atlas for its size, and binds that again if it has grown.
    fn insert_map(&mut self, world: &mut World, map: SurfaceMap) -> Tile {
        let atlas = if map.side > SMALL_SIDE {
            self.large_maps.get_or_insert_with(|| TileAtlas::new(world, LARGE_SIDE))
        } else {
            &mut self.small_maps
        };
        let layer_count = atlas.layer_count;
        let tile = atlas.insert(world, map);
        if atlas.layer_count > layer_count {
            mark_changed(world, &self.ground_materials);
            mark_changed(world, &self.water_materials);
        }
        tile
    }
}

/// Has Bevy make the bind groups of some materials again.
fn mark_changed<Kind, E: MaterialExtension>(world: &mut World, materials: &Materials<Kind, E>) {
    let mut assets = world.resource_mut::<Assets<TerrainMaterial<E>>>();
    for material in materials.values() {
        if let Some(material) = assets.get_mut(material) {
            material.into_inner();
        }
    }
}
