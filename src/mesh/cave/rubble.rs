//! The stones that have fallen to a cave's floor.

use glam::Vec2;

use super::CaveMesh;
use crate::{
    mesh::rock::{BlockLod, RockMesh},
    noise::{Fractal, curve::square},
    world::{cave::Cave, lattice::patch::CellRange, rock::Block},
};

/// The chance of a stone on each square metre, in the thick of a fall.
const STONE_CHANCE: f32 = 0.55;
/// How far a stone keeps from the path, in metres.
const PATH_CLEARANCE: f32 = 1.5;

/// Adds the stones in a chunk's `cells`.
pub(super) fn add_rubble(mesh: &mut CaveMesh, cave: &Cave, cells: CellRange) {
    let seed = cave.placement.seed.named("rubble");
    let falls = Fractal::new(seed, 9.0, 2);
    let mut stones = RockMesh::default();
    for column in cells.intersection(cave.columns.range).iter() {
        let seed = seed.at(column);
        let centre = column.as_dvec2() + 0.4 * seed.with(0).jitter().as_dvec2();
        let size = 0.1 + 0.7 * square(square(seed.with(1).unit()));
        let is_off_path = cave.columns[column].to_path > PATH_CLEARANCE + 1.5 * size;
        let is_dark = cave.columns[column].daylight < 0.5;
        if !is_off_path || !is_dark || seed.unit() > STONE_CHANCE * (0.35 + 2.0 * falls.at(centre))
        {
            continue;
        }
        let Some(floor) = cave.floor_at(centre) else { continue };
        let strike = seed.with(2).jitter().normalize_or(Vec2::X);
        let stone = Block {
            centre,
            bottom: floor - 0.15 - 0.6 * size,
            top: floor + size * seed.with(3).between(0.4, 1.0),
            outline: Block::outline(seed.with(4), strike, Vec2::new(size, 0.7 * size)),
            dip: 0.45 * seed.with(5).jitter(),
            biome: cave.placement.biome,
            seed,
        };
        stones.add_block(&stone, cells.min.as_dvec2(), BlockLod::Plain);
    }
    let first = mesh.positions.len() as u32;
    mesh.triangles
        .extend(stones.triangles.iter().map(|corners| corners.map(|vertex| first + vertex)));
    mesh.positions.extend(stones.positions);
    mesh.normals.extend(stones.normals);
}
