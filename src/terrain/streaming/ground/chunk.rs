//! Makes one chunk, and turns it into entities.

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
        chunk::{BIOMES, CaveSurface, Chunk, PAINTED_WATER, SurfaceMap},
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
        streaming::job_queue::JobOutput,
    },
    world::ground::Palette,
};

/// Coarser chunks are left out of shadow maps, as the horizon map casts their shadows.
const COARSEST_CASTER: u8 = 2;

pub(super) struct Maker {
    terrain: Terrain,
    bindings: SharedBindings,
    textures: [Handle<Image>; 2],
}

impl Maker {
    pub fn new(
        terrain: &Terrain,
        bindings: &SharedBindings,
        surfaces: &GroundTextureAssets,
    ) -> Self {
        Self {
            terrain: terrain.clone(),
            bindings: bindings.clone(),
            textures: [surfaces.colours.clone(), surfaces.normals.clone()],
        }
    }

    pub fn make(&self, key: ChunkKey) -> JobOutput {
        let (quality, bindings, [colours, normals]) =
            (self.terrain.quality, self.bindings.clone(), self.textures.clone());
        let mut chunk = Chunk::build(&self.terrain.world, key, quality);
        let (uniform, is_wet) = (
            uniform(&chunk, key, &self.terrain.world.palette),
            chunk.map.is_wet() || chunk.parent_map.is_wet(),
        );
        let cave =
            chunk.cave.take().map(|lining| cave_mesh(lining, &chunk, &self.terrain.world.palette));
        let water = chunk
            .water
            .take()
            .map(|(sheet, triangles)| sheet_mesh(sheet, short(triangles), chunk.traits.clone()));
        let mut ground = sheet_mesh(chunk.ground, short(chunk.triangles), chunk.traits);
        cover(&mut ground.mesh, &chunk.weights, chunk.canopy);
        let bytes = ground.bytes()
            + water.iter().chain(&cave).map(BoundedMesh::bytes).sum::<usize>()
            + 5 * chunk.map.texels.len() * (1 + usize::from(chunk.paving.is_some()));
        let paving = chunk.paving.map(|maps| maps.map(image));
        let (maps, floor) = ([chunk.map, chunk.parent_map].map(image), chunk.floor);

        JobOutput::new(bytes, move |world, entity| {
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
            let is_far = key.level >= quality.pick([2, 3, 4]);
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

fn sheet_mesh(sheet: MorphGrid, indices: Indices, traits: Vec<[u8; 4]>) -> BoundedMesh {
    let bounds = sheet.bounds();
    let mesh = assets::mesh(sheet.positions, indices)
        .with_inserted_attribute(ON_PARENT, sheet.targets)
        .with_inserted_attribute(TRAITS, Unorm8x4(traits));
    BoundedMesh { mesh, bounds }
}

fn short(triangles: Vec<[u16; 3]>) -> Indices {
    Indices::U16(triangles.into_flattened())
}

fn cover(mesh: &mut Mesh, weights: &[[u8; BIOMES]], canopy: Vec<u32>) {
    let half = |half: usize| Unorm8x4(weights.iter().map(|all| all.as_chunks().0[half]).collect());
    mesh.insert_attribute(FIRST_WEIGHTS, half(0));
    mesh.insert_attribute(LAST_WEIGHTS, half(1));
    mesh.insert_attribute(CANOPY, canopy);
}

fn cave_mesh(lining: CaveSurface, chunk: &Chunk, palette: &Palette) -> BoundedMesh {
    fn taken<T: Copy>(values: &[T], nearest: &[usize]) -> Vec<T> {
        nearest.iter().map(|&at| values[at]).collect()
    }
    let (nearest, walls) = (&lining.nearest, palette.of_biomes[lining.biome].end as f32);
    let sheet = MorphGrid { positions: lining.mesh.positions, targets: lining.targets };
    let mut cave = sheet_mesh(
        sheet,
        Indices::U32(lining.mesh.triangles.into_flattened()),
        taken(&chunk.traits, nearest),
    );
    cover(&mut cave.mesh, &taken(&chunk.weights, nearest), taken(&chunk.canopy, nearest));
    cave.mesh.insert_attribute(Mesh::ATTRIBUTE_NORMAL, lining.mesh.normals);
    cave.mesh.insert_attribute(
        SHELTER,
        lining
            .shelter
            .iter()
            .map(|&[inside, daylight]| [inside, daylight, walls])
            .collect::<Vec<_>>(),
    );
    cave
}

fn image(map: SurfaceMap) -> Image {
    assets::plain_image(map.side, map.texels.into_flattened(), TextureFormat::Rgba8Unorm)
}
