//! The job for one ground chunk: converts its arrays to Bevy's meshes and images, and spawns them.

use bevy::{
    light::NotShadowCaster,
    mesh::{Indices, MeshTag, VertexAttributeValues::Unorm8x4},
    prelude::*,
    render::render_resource::TextureFormat,
};

use super::GroundChunk;
use crate::{
    Quality,
    mesh::{
        ChunkKey,
        chunk::{CaveSurface, Chunk, FIRST_PAINTED_WATER_LEVEL, MAX_CHUNK_BIOMES, SurfaceMap},
        sewing::MorphGrid,
    },
    terrain::{
        SharedBindings, Terrain,
        render::{
            assets::{self, BoundedMesh},
            ground_textures::GroundTextureAssets,
            materials::{
                CANOPY, ChunkUniform, FIRST_WEIGHTS, GroundMaterial, LAST_WEIGHTS, ON_PARENT,
                SHELTER, TRAITS, WaterMaterial,
            },
        },
        streaming::{cave_meshes::CaveMeshCache, job_queue::JobOutput},
    },
    world::ground::Palette,
};

/// Chunks above this level are left out of shadow maps, as the horizon map casts their shadows.
const MAX_SHADOW_CASTER_LEVEL: u8 = 2;
/// What a texel of a chunk's map costs to upload: 4 bytes, and a quarter as much for its parent's map.
const BYTES_PER_MAP_TEXEL: usize = 5;

/// What the jobs of one landscape's ground need.
pub(super) struct ChunkBuilder {
    terrain: Terrain,
    cave_meshes: CaveMeshCache,
    bindings: SharedBindings,
    colours: Handle<Image>,
    normals: Handle<Image>,
}

impl ChunkBuilder {
    pub fn new(
        terrain: &Terrain,
        cave_meshes: &CaveMeshCache,
        bindings: &SharedBindings,
        textures: &GroundTextureAssets,
    ) -> Self {
        Self {
            terrain: terrain.clone(),
            cave_meshes: cave_meshes.clone(),
            bindings: bindings.clone(),
            colours: textures.colours.clone(),
            normals: textures.normals.clone(),
        }
    }

    /// Generates a chunk's ground, water and cave. The output spawns them hidden, until the level of
    /// detail selects them.
    pub fn build(&self, key: ChunkKey) -> JobOutput {
        let quality = self.terrain.quality;
        let generator = &self.terrain.world;
        let palette = &generator.palette;
        let mut chunk = Chunk::build_with(generator, key, quality, |cave| {
            self.cave_meshes.drawn(generator.recipe(), cave, key)
        });
        let uniform = chunk_uniform(&chunk, key, palette);
        let is_wet = chunk.map.is_wet() || chunk.parent_map.is_wet();
        let is_far = key.level >= quality.pick([2, 3, 4]);

        let cave = chunk.cave.take().map(|cave| cave_mesh(cave, &chunk, palette));
        let water = chunk.water.take().map(|(grid, triangles)| {
            morphing_mesh(grid, u16_indices(triangles), chunk.surface_attributes.clone())
        });
        let mut ground =
            morphing_mesh(chunk.ground, u16_indices(chunk.triangles), chunk.surface_attributes);
        insert_ground_attributes(&mut ground.mesh, &chunk.biome_weights, chunk.canopy);

        let meshes = [&ground].into_iter().chain(&water).chain(&cave);
        let mesh_bytes: usize = meshes.map(BoundedMesh::upload_bytes).sum();
        let map_count = 1 + usize::from(chunk.paving.is_some());
        let map_bytes = BYTES_PER_MAP_TEXEL * chunk.map.texels.len() * map_count;

        let paving = chunk.paving.map(|maps| maps.map(map_image));
        let maps = [chunk.map, chunk.parent_map].map(map_image);
        let component = GroundChunk { key, height_field: chunk.height_field };
        let bindings = self.bindings.clone();
        let colours = self.colours.clone();
        let normals = self.normals.clone();

        JobOutput::new(mesh_bytes + map_bytes, move |world, entity| {
            let [map, parent_map] = maps.map(|map| world.add_asset(map));
            if let Some(water) = water {
                let material = WaterMaterial {
                    chunk: uniform,
                    map: map.clone(),
                    parent_map: parent_map.clone(),
                };
                let parts = (water.add_to(world), bindings.add_material(world, quality, material));
                world.spawn((parts, MeshTag(0), NotShadowCaster, ChildOf(entity)));
            }
            let (paving, parent_paving) =
                paving.map(|maps| maps.map(|map| world.add_asset(map)).into()).unzip();
            let material = GroundMaterial {
                paving,
                parent_paving,
                chunk: uniform,
                map,
                parent_map,
                colours,
                normals,
                is_wet,
                is_cave: false,
                is_far,
                is_sketch: is_far && quality == Quality::Low,
            };
            if let Some(cave) = cave {
                let material = GroundMaterial { is_wet: false, is_cave: true, ..material.clone() };
                let parts = (cave.add_to(world), bindings.add_material(world, quality, material));
                world.spawn((parts, MeshTag(0), ChildOf(entity)));
            }
            let parts = (ground.add_to(world), bindings.add_material(world, quality, material));
            let mut entity = world.entity_mut(entity);
            entity.insert((parts, MeshTag(0), Visibility::Hidden, component));
            if key.level > MAX_SHADOW_CASTER_LEVEL {
                entity.insert(NotShadowCaster);
            }
        })
    }
}

/// Packs a chunk's biomes, its size, and whether its water is painted, for the shaders.
fn chunk_uniform(chunk: &Chunk, key: ChunkKey, palette: &Palette) -> ChunkUniform {
    let biomes = chunk.biomes.map(|biome| {
        let paints = &palette.biome_layers[biome as usize];
        paints.start as u32 | (paints.end as u32) << 10 | biome << 20
    });
    // Unused slots repeat the first.
    let other_biomes = chunk.biomes.iter().filter(|&&biome| biome != chunk.biomes[0]).count();
    let is_painted = |level: u8| f32::from(level >= FIRST_PAINTED_WATER_LEVEL);
    ChunkUniform {
        biomes: [0, 4].map(|first| UVec4::from_slice(&biomes[first..])),
        biome_count: 1 + other_biomes as u32,
        size: key.size() as f32,
        painted_water: Vec2::new(is_painted(key.level), is_painted(key.level + 1)),
    }
}

/// A mesh with the attributes that ground, water and caves share: positions, the places that they
/// morph to, and [`TRAITS`].
fn morphing_mesh(grid: MorphGrid, indices: Indices, traits: Vec<[u8; 4]>) -> BoundedMesh {
    let bounds = grid.bounds();
    let mesh = assets::triangle_mesh(grid.positions, indices)
        .with_inserted_attribute(ON_PARENT, grid.targets)
        .with_inserted_attribute(TRAITS, Unorm8x4(traits));
    BoundedMesh { mesh, bounds }
}

fn u16_indices(triangles: Vec<[u16; 3]>) -> Indices {
    Indices::U16(triangles.into_flattened())
}

/// Adds the attributes that only the ground's shader reads: biome weights, and the tree canopy.
fn insert_ground_attributes(mesh: &mut Mesh, weights: &[[u8; MAX_CHUNK_BIOMES]], canopy: Vec<u32>) {
    let half = |half: usize| Unorm8x4(weights.iter().map(|all| all.as_chunks().0[half]).collect());
    mesh.insert_attribute(FIRST_WEIGHTS, half(0));
    mesh.insert_attribute(LAST_WEIGHTS, half(1));
    mesh.insert_attribute(CANOPY, canopy);
}

/// A cave's mesh for the ground's shader. Each vertex copies the attributes of the nearest ground vertex.
fn cave_mesh(cave: CaveSurface, chunk: &Chunk, palette: &Palette) -> BoundedMesh {
    let nearest = &cave.nearest;
    // The paint of a biome's cave walls follows those of its ground.
    let wall_paint = palette.biome_layers[cave.biome].end as f32;
    let shelter: Vec<_> =
        cave.shelter.iter().map(|&[inside, daylight]| [inside, daylight, wall_paint]).collect();
    let grid = MorphGrid { positions: cave.mesh.positions, targets: cave.targets };
    let indices = Indices::U32(cave.mesh.triangles.into_flattened());
    let BoundedMesh { mut mesh, bounds } =
        morphing_mesh(grid, indices, gather(&chunk.surface_attributes, nearest));
    insert_ground_attributes(
        &mut mesh,
        &gather(&chunk.biome_weights, nearest),
        gather(&chunk.canopy, nearest),
    );
    mesh.insert_attribute(Mesh::ATTRIBUTE_NORMAL, cave.mesh.normals);
    mesh.insert_attribute(SHELTER, shelter);
    BoundedMesh { mesh, bounds }
}

/// The elements of `values` at each of `indices`.
fn gather<T: Copy>(values: &[T], indices: &[usize]) -> Vec<T> {
    indices.iter().map(|&index| values[index]).collect()
}

/// Converts a chunk's surface map to a texture.
fn map_image(map: SurfaceMap) -> Image {
    assets::square_image(map.side, map.texels.into_flattened(), TextureFormat::Rgba8Unorm)
}
