//! Makes one chunk, and turns it into entities.

use bevy::{
    light::NotShadowCaster,
    mesh::{Indices, MeshTag, VertexAttributeValues::Unorm8x4},
    prelude::*,
    render::render_resource::TextureFormat,
};

use super::GroundChunk;
use crate::{
    mesh::{
        ChunkKey,
        chunk::{Chunk, PAINTED_WATER, SurfaceMap},
        sewing::{self, Sheet},
    },
    terrain::{
        Outdoors, Terrain,
        assets::{self, BoundedMesh},
        jobs::Delivery,
        materials::{
            CANOPY, ChunkUniform, FIRST_WEIGHTS, GroundMaterial, LAST_WEIGHTS, ON_PARENT, TRAITS,
            WaterMaterial,
        },
        surfaces::Surfaces,
    },
    world::ground::Palette,
};

/// Coarser chunks are left out of shadow maps, as the horizon map casts their shadows.
const COARSEST_CASTER: u8 = 2;

pub(super) struct Maker {
    terrain: Terrain,
    outdoors: Outdoors,
    textures: [Handle<Image>; 2],
}

impl Maker {
    pub fn new(terrain: &Terrain, outdoors: &Outdoors, surfaces: &Surfaces) -> Self {
        Self {
            terrain: terrain.clone(),
            outdoors: outdoors.clone(),
            textures: [surfaces.colours.clone(), surfaces.normals.clone()],
        }
    }

    pub fn make(&self, key: ChunkKey) -> Delivery {
        let (quality, outdoors, [colours, normals]) =
            (self.terrain.quality, self.outdoors.clone(), self.textures.clone());
        let chunk = Chunk::build(&self.terrain.world, key, quality);
        let (uniform, is_wet) = (
            uniform(&chunk, key, &self.terrain.world.palette),
            chunk.map.is_wet() || chunk.parent_map.is_wet(),
        );
        let water = chunk
            .water
            .map(|(sheet, triangles)| sheet_mesh(sheet, triangles, chunk.traits.clone()));
        let mut ground = sheet_mesh(chunk.ground, sewing::triangles(|_| true), chunk.traits);
        let weights = |half: usize| {
            Unorm8x4(chunk.weights.iter().map(|all| all.as_chunks().0[half]).collect())
        };
        ground.mesh.insert_attribute(FIRST_WEIGHTS, weights(0));
        ground.mesh.insert_attribute(LAST_WEIGHTS, weights(1));
        ground.mesh.insert_attribute(CANOPY, chunk.canopy);
        let bytes = ground.bytes()
            + water.as_ref().map_or(0, BoundedMesh::bytes)
            + 5 * chunk.map.texels.len();
        let (maps, floor) = ([chunk.map, chunk.parent_map].map(image), chunk.floor);

        Delivery::new(bytes, move |world, entity| {
            let [map, parent_map] = maps.map(|map| world.add_asset(map));
            if let Some(water) = water {
                let material = WaterMaterial {
                    chunk: uniform,
                    map: map.clone(),
                    parent_map: parent_map.clone(),
                };
                let parts = (water.add_to(world), outdoors.dress(world, quality, material));
                world.spawn((parts, MeshTag(0), NotShadowCaster, ChildOf(entity)));
            }
            let material =
                GroundMaterial { chunk: uniform, map, parent_map, colours, normals, is_wet };
            let parts = (ground.add_to(world), outdoors.dress(world, quality, material));
            let mut entity = world.entity_mut(entity);
            entity.insert((parts, MeshTag(0), Visibility::Hidden, GroundChunk { key, floor }));
            if key.level > COARSEST_CASTER {
                entity.insert(NotShadowCaster);
            }
        })
    }
}

fn uniform(chunk: &Chunk, key: ChunkKey, palette: &Palette) -> ChunkUniform {
    let biomes = chunk.biomes.map(|biome| {
        let paints = &palette.of_biomes[biome as usize];
        paints.start as u32 | (paints.end as u32) << 10 | biome << 20
    });
    ChunkUniform {
        biomes: [0, 4].map(|first| UVec4::from_slice(&biomes[first..])),
        // Unused slots repeat the first.
        biome_count: 1 + chunk.biomes.iter().filter(|&&biome| biome != chunk.biomes[0]).count()
            as u32,
        size: key.size() as f32,
        painted: Vec2::from(
            [key.level, key.level + 1].map(|level| f32::from(level >= PAINTED_WATER)),
        ),
    }
}

fn sheet_mesh(sheet: Sheet, triangles: Vec<[u16; 3]>, traits: Vec<[u8; 4]>) -> BoundedMesh {
    let bounds = sheet.bounds();
    let mesh = assets::mesh(sheet.positions, Indices::U16(triangles.into_flattened()))
        .with_inserted_attribute(ON_PARENT, sheet.targets)
        .with_inserted_attribute(TRAITS, Unorm8x4(traits));
    BoundedMesh { mesh, bounds }
}

fn image(map: SurfaceMap) -> Image {
    assets::plain_image(map.side, map.texels.into_flattened(), TextureFormat::Rgba8Unorm)
}
