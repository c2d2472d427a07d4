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
        sewing::{CELLS_PER_SIDE, MorphGrid},
        to_byte,
    },
    world::ground::Palette,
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
    // The paint of a biome's cave walls follows those of its ground.
    let wall_paint = palette.biome_layers[cave.biome].end as u32;
    let shelter = cave.shelter.iter().map(|shares| {
        let [inside, daylight] = shares.map(|share| u32::from(to_byte(share)));
        inside | daylight << 8 | wall_paint << 16
    });
    let normals = cave.mesh.normals.iter().copied().map(pack_normal);
    let bounds = assets::bounds_of(cave.mesh.positions.iter().chain(&cave.targets).copied());
    let mut mesh = assets::triangle_mesh(assets::narrow_indices(&cave.mesh.triangles))
        .with_inserted_attribute(NORMAL, Snorm8x4(normals.collect()))
        .with_inserted_attribute(SHELTER, shelter.collect::<Vec<_>>())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, cave.mesh.positions)
        .with_inserted_attribute(MORPH_TARGET, cave.targets);
    insert_conditions(&mut mesh, chunk, &cave.nearest);
    insert_ground_attributes(&mut mesh, chunk, &cave.nearest);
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
