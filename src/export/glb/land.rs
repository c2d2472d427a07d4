//! Adds the meshes of the ground, its crags, its caves and its water to a `.glb`.

use std::collections::HashSet;

use glam::{DVec2, I64Vec2, Vec3, Vec3Swizzles};
use serde_json::json;

use super::builder::{GlbBuilder, Primitive};
use crate::{
    export::{ProgressCallback, tile::ExportTile},
    mesh::{
        ChunkKey, KeySet,
        cave::CaveMesh,
        rock::{BlockLod, RockMesh},
        sewing::grid_triangles,
    },
    world::{World, lattice::patch::CellRange, rock::Tier},
};

/// A cave's vertex less than this many metres under the ground takes the ground's colour.
const TOPSOIL_DEPTH: f32 = 0.3;

#[derive(Clone, Copy, Default)]
struct GroundSample {
    height: f32,
    normal: Vec3,
    /// In linear RGB.
    colour: Vec3,
    /// The height of the water's mesh. On dry land, that is just under the ground.
    water_level: f32,
    is_under_water: bool,
}

/// The caves of a tile.
#[derive(Default)]
struct CaveGeometry {
    primitive: Primitive,
    /// The cells, a metre wide, that the ground leaves out for their mouths, in world metres.
    holes: HashSet<I64Vec2>,
}

/// Adds a node each for the ground, the caves, the crags and the water, where there are any, and returns them.
pub(super) fn add_nodes(
    glb: &mut GlbBuilder,
    world: &World,
    tile: &ExportTile,
    is_detailed: bool,
    progress: ProgressCallback,
) -> Vec<usize> {
    let samples = sample_ground(world, tile, progress);
    let mut caves =
        if is_detailed { mesh_caves(world, tile, &samples) } else { CaveGeometry::default() };
    let mut ground = mesh_ground(tile, &samples, &caves.holes);
    let mut water = mesh_water(tile, &samples);

    ground.material = glb
        .add_material(json!({ "name": "ground", "pbrMetallicRoughness": { "metallicFactor": 0 } }));
    caves.primitive.material = ground.material;
    let mut crags = if is_detailed { mesh_crags(world, tile) } else { Primitive::default() };
    crags.material = ground.material;
    if !water.triangles.is_empty() {
        water.material = glb.add_material(json!({
            "name": "water",
            "alphaMode": "BLEND",
            "pbrMetallicRoughness": {
                "baseColorFactor": [0.03, 0.13, 0.19, 0.8],
                "metallicFactor": 0,
                "roughnessFactor": 0.1,
            },
        }));
    }

    let primitives = [
        ("ground", ground),
        ("ground_caves", caves.primitive),
        ("ground_crags", crags),
        ("water", water),
    ];
    let mut nodes = Vec::new();
    for (name, primitive) in primitives {
        if let Some(mesh) = glb.add_mesh(name, [primitive]) {
            nodes.push(glb.add_node(json!({ "name": name, "mesh": mesh })));
        }
    }
    nodes
}

fn sample_ground(
    world: &World,
    tile: &ExportTile,
    progress: ProgressCallback,
) -> Vec<GroundSample> {
    tile.map_blocks(world, progress, |block| {
        let samples = world.ground_colours(block).into_iter().enumerate().map(|(index, colour)| {
            let height = block.land.heights[index];
            let water = block.land.water[index];
            GroundSample {
                height,
                normal: block.normal(index),
                colour,
                water_level: water.drawn_level(height),
                is_under_water: water.depth > 0.0,
            }
        });
        samples.collect()
    })
}

/// Converts a world position and a height to the space of the `.glb`.
fn to_model_space(tile: &ExportTile, position: DVec2, height: f32) -> Vec3 {
    let offset = (position - tile.origin).as_vec2();
    Vec3::new(offset.x, height, offset.y)
}

/// A grid with a vertex for each sample, less the cells in `holes`.
fn mesh_ground(tile: &ExportTile, samples: &[GroundSample], holes: &HashSet<I64Vec2>) -> Primitive {
    // Only samples on whole metres meet the rim of a cave's mouth. Other grids stay closed.
    let can_have_holes = tile.is_on_whole_metres();
    let is_hole =
        |index: usize| can_have_holes && holes.contains(&tile.grid.position(index).as_i64vec2());
    let positions = samples
        .iter()
        .enumerate()
        .map(|(index, sample)| to_model_space(tile, tile.grid.position(index), sample.height));
    Primitive {
        positions: positions.collect(),
        normals: samples.iter().map(|sample| sample.normal).collect(),
        colours: samples.iter().map(|sample| sample.colour).collect(),
        triangles: grid_triangles(tile.side(), |[north_west, ..]| !is_hole(north_west)),
        ..Primitive::default()
    }
}

/// The water's surface over every cell that has a corner under water.
fn mesh_water(tile: &ExportTile, samples: &[GroundSample]) -> Primitive {
    const NO_VERTEX: u32 = u32::MAX;
    let triangles = grid_triangles(tile.side(), |corners| {
        corners.iter().any(|&index| samples[index].is_under_water)
    });
    let mut water = Primitive { triangles, ..Primitive::default() };
    // The corners index samples so far. Only the samples that are used become vertices.
    let mut vertex_of_sample = vec![NO_VERTEX; samples.len()];
    for corner in water.triangles.as_flattened_mut() {
        let index = *corner as usize;
        if vertex_of_sample[index] == NO_VERTEX {
            vertex_of_sample[index] = water.positions.len() as u32;
            let level = samples[index].water_level;
            water.positions.push(to_model_space(tile, tile.grid.position(index), level));
            water.normals.push(Vec3::Y);
        }
        *corner = vertex_of_sample[index];
    }
    water
}

/// Meshes the blocks of rock whose centres lie in a tile, in their plain shapes.
fn mesh_crags(world: &World, tile: &ExportTile) -> Primitive {
    /// The level of the chunks that are searched in turn.
    const LEVEL: u8 = 3;
    let mut mesh = RockMesh::default();
    for cell in CellRange::touching(tile.bounds(), ChunkKey::size_at_level(LEVEL)).iter() {
        let blocks =
            Tier::ALL.map(|tier| world.blocks(ChunkKey { level: LEVEL, cell }.bounds(), tier));
        for block in blocks.iter().flatten().filter(|block| tile.bounds().contains(block.centre)) {
            mesh.add_block(block, tile.origin, BlockLod::Plain);
        }
    }
    let palette = world.pictured_palette();
    let colour = |&biome: &usize| palette.paints[palette.rock_paint(world.recipe(), biome)].colour;
    Primitive {
        colours: mesh.biomes.iter().map(colour).collect(),
        positions: mesh.positions,
        normals: mesh.normals,
        triangles: mesh.triangles,
        ..Primitive::default()
    }
}

/// Meshes every cave that reaches into a tile, chunk by chunk as the game does.
fn mesh_caves(world: &World, tile: &ExportTile, samples: &[GroundSample]) -> CaveGeometry {
    let mut caves = CaveGeometry::default();
    let of_caves = world.cave_placements(tile.bounds()).into_iter().map(|cave| cave.bounds);
    let all_bounds = of_caves.chain(world.tunnel_bounds(tile.bounds()));
    let mut meshed = KeySet::default();
    for bounds in all_bounds.filter(|bounds| bounds.overlaps(tile.bounds())) {
        for cell in CellRange::touching(bounds, ChunkKey::size_at_level(0)).iter() {
            let key = ChunkKey { level: 0, cell };
            let Some(cave) = world.cave_in(key.bounds()).filter(|_| meshed.insert(key)) else {
                continue;
            };
            let settings = &world.recipe().biomes[cave.placement.biome].caves;
            let walls = CaveMesh::new(&cave, key, settings.blocky);
            let mesh = walls.with_formations(&cave, key, settings.dripstones);
            caves.append_chunk(&mesh, key.north_west(), settings.colour.linear(), tile, samples);
        }
    }
    caves
}

impl CaveGeometry {
    /// Appends the cave mesh of the chunk whose north-west corner is `corner`. A triangle belongs
    /// to the tile that its centroid lies in.
    fn append_chunk(
        &mut self,
        mesh: &CaveMesh,
        corner: DVec2,
        rock_colour: Vec3,
        tile: &ExportTile,
        samples: &[GroundSample],
    ) {
        let to_world = |point: Vec3| corner + point.xz().as_dvec2();
        self.holes.extend(mesh.holes.iter().map(|&hole| hole + corner.as_i64vec2()));

        let primitive = &mut self.primitive;
        let first_vertex = primitive.positions.len() as u32;
        for triangle in &mesh.triangles {
            let points = triangle.iter().map(|&vertex| mesh.positions[vertex as usize]);
            let centroid = points.sum::<Vec3>() / 3.0;
            if tile.bounds().contains(to_world(centroid)) {
                primitive.triangles.push(triangle.map(|vertex| first_vertex + vertex));
            }
        }
        for (&point, &normal) in mesh.positions.iter().zip(&mesh.normals) {
            let position = to_world(point);
            let ground = samples[tile.grid.index_of(position.round().min(tile.bounds().max))];
            let is_at_surface = point.y > ground.height - TOPSOIL_DEPTH;
            primitive.positions.push(to_model_space(tile, position, point.y));
            primitive.normals.push(normal.normalize_or(Vec3::Y));
            primitive.colours.push(if is_at_surface { ground.colour } else { rock_colour });
        }
    }
}
