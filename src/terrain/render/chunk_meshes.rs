//! Packs a chunk's arrays as the meshes that `shaders/ground/morph.wgsl` reads.

use bevy::{
    mesh::{
        Indices,
        VertexAttributeValues::{Snorm8x4, Uint8x4, Unorm8x4},
    },
    prelude::*,
};

use super::{
    assets::{self, BoundedMesh},
    vertex_attributes::*,
};
use crate::{
    mesh::{
        ChunkKey,
        chunk::{CaveSurface, Chunk},
        rock::RockMesh,
        sewing::{CELLS_PER_SIDE, MorphGrid, VERTICES_PER_SIDE},
        to_byte,
        veils::Veils,
    },
    world::{World, ground::Palette},
};

/// The mesh of a chunk's ground.
pub(crate) fn ground_mesh(chunk: &Chunk, key: ChunkKey) -> BoundedMesh {
    let every_vertex: Vec<_> = (0..chunk.ground.positions.len()).collect();
    let indices = Indices::U16(chunk.triangles.as_flattened().to_vec());
    let mut ground = grid_mesh(&chunk.ground, key, &every_vertex, indices);
    insert_conditions(&mut ground.mesh, chunk, &every_vertex);
    insert_ground_attributes(&mut ground.mesh, chunk, &every_vertex);
    ground
}

/// A mesh of water on some triangles of a grid, with only the vertices that they use.
pub(crate) fn water_mesh(
    chunk: &Chunk,
    key: ChunkKey,
    grid: &MorphGrid,
    triangles: &[[u16; 3]],
) -> BoundedMesh {
    let mut vertices = Vec::new();
    let mut renumbered = vec![None; grid.positions.len()];
    let indices = triangles.as_flattened().iter().map(|&vertex| {
        *renumbered[usize::from(vertex)].get_or_insert_with(|| {
            vertices.push(usize::from(vertex));
            vertices.len() as u16 - 1
        })
    });
    let indices = Indices::U16(indices.collect());
    let mut water = grid_mesh(grid, key, &vertices, indices);
    insert_conditions(&mut water.mesh, chunk, &vertices);
    water
}

/// A cave's mesh for the ground's shader. Each vertex copies the attributes of the nearest ground vertex.
pub(crate) fn cave_mesh(cave: CaveSurface, chunk: &Chunk, palette: &Palette) -> BoundedMesh {
    let CaveSurface { mesh, biome, targets, nearest, shelter } = cave;
    let paints = vec![palette.cave_paint(biome) as u32; nearest.len()];
    let mut lined = free_mesh(mesh.positions, targets, &mesh.normals, &mesh.triangles);
    let shelter = shelter.iter().map(|shares| shares.map(to_byte));
    lined.mesh.insert_attribute(SHELTER, Unorm8x4(shelter.collect()));
    lined.mesh.insert_attribute(WALL_PAINT, paints);
    insert_conditions(&mut lined.mesh, chunk, &nearest);
    insert_ground_attributes(&mut lined.mesh, chunk, &nearest);
    lined
}

/// The same for a chunk's ledges and crags, unless it has none.
pub(crate) fn rock_mesh(
    rock: RockMesh,
    chunk: &Chunk,
    key: ChunkKey,
    world: &World,
) -> Option<BoundedMesh> {
    const IS_IN_THE_OPEN: u32 = 1 << 16;
    if rock.triangles.is_empty() {
        return None;
    }
    let nearest = rock.positions.iter().map(|position| {
        let cell = (position.xz() / key.size() as f32).clamp(Vec2::ZERO, Vec2::ONE)
            * CELLS_PER_SIDE as f32;
        cell.y.round() as usize * VERTICES_PER_SIDE + cell.x.round() as usize
    });
    let nearest: Vec<_> = nearest.collect();
    let paints =
        rock.biomes.iter().map(|&biome| world.palette.rock_paint(world.recipe(), biome) as u32);
    let mut lined = free_mesh(rock.positions, rock.targets, &rock.normals, &rock.triangles);
    let shelter =
        rock.is_bare.iter().map(|&is_bare| [1, 1, is_bare.into(), 0].map(|on: u8| on * u8::MAX));
    lined.mesh.insert_attribute(SHELTER, Unorm8x4(shelter.collect()));
    lined.mesh.insert_attribute(
        WALL_PAINT,
        paints.map(|paint| paint | IS_IN_THE_OPEN).collect::<Vec<_>>(),
    );
    insert_conditions(&mut lined.mesh, chunk, &nearest);
    insert_ground_attributes(&mut lined.mesh, chunk, &nearest);
    Some(lined)
}

/// The mesh of a chunk's veils, unless it has none.
pub(crate) fn veil_mesh(veils: Veils) -> Option<BoundedMesh> {
    /// The furthest that the shader spreads spray or smoke, in metres.
    const SPREAD: f32 = 32.0;
    if veils.triangles.is_empty() {
        return None;
    }
    let (min, max) = assets::bounds_of(veils.positions.iter().copied());
    let mesh = assets::triangle_mesh(assets::narrow_indices(&veils.triangles))
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, veils.positions)
        .with_inserted_attribute(VEIL_PLACE, veils.kinds_and_places)
        .with_inserted_attribute(VEIL_TRAITS, veils.traits);
    Some(BoundedMesh { mesh, bounds: (min - SPREAD, max + SPREAD) })
}

/// A mesh whose vertices lie on no grid, with the places that they morph from and to.
fn free_mesh(
    positions: Vec<Vec3>,
    targets: Vec<Vec3>,
    normals: &[Vec3],
    triangles: &[[u32; 3]],
) -> BoundedMesh {
    let bounds = assets::bounds_of(positions.iter().chain(&targets).copied());
    let mesh = assets::triangle_mesh(assets::narrow_indices(triangles))
        .with_inserted_attribute(
            NORMAL,
            Snorm8x4(normals.iter().copied().map(pack_normal).collect()),
        )
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_attribute(MORPH_TARGET, targets);
    BoundedMesh { mesh, bounds }
}

/// A mesh of some `vertices` of a grid, with the places that they morph from and to.
fn grid_mesh(grid: &MorphGrid, key: ChunkKey, vertices: &[usize], indices: Indices) -> BoundedMesh {
    let spacing = key.size() as f32 / CELLS_PER_SIDE as f32;
    let ends = || vertices.iter().map(|&vertex| [grid.positions[vertex], grid.targets[vertex]]);
    let cells = ends().map(|[own, target]| {
        [own.x, own.z, target.x, target.z].map(|metres| (metres / spacing) as u8)
    });
    let heights: Vec<_> = ends().map(|[own, target]| [own.y, target.y]).collect();
    let mesh = assets::triangle_mesh(indices)
        .with_inserted_attribute(CELLS, Uint8x4(cells.collect()))
        .with_inserted_attribute(HEIGHTS, heights);
    BoundedMesh { mesh, bounds: assets::bounds_of(ends().flatten()) }
}

/// Gives a mesh the [`CONDITIONS`] of some of a chunk's vertices.
fn insert_conditions(mesh: &mut Mesh, chunk: &Chunk, vertices: &[usize]) {
    let conditions = vertices.iter().map(|&vertex| chunk.surface_attributes[vertex]);
    mesh.insert_attribute(CONDITIONS, Unorm8x4(conditions.collect()));
}

/// Gives a mesh the attributes that only the ground's shader reads: biome weights, and the tree canopy.
fn insert_ground_attributes(mesh: &mut Mesh, chunk: &Chunk, vertices: &[usize]) {
    let half_of_weights = |half: usize| {
        let weights =
            vertices.iter().map(|&vertex| chunk.biome_weights[vertex].as_chunks().0[half]);
        Unorm8x4(weights.collect())
    };
    mesh.insert_attribute(FIRST_WEIGHTS, half_of_weights(0));
    mesh.insert_attribute(LAST_WEIGHTS, half_of_weights(1));
    let canopy: Vec<_> = vertices.iter().map(|&vertex| chunk.canopy[vertex]).collect();
    mesh.insert_attribute(CANOPY, canopy);
}
