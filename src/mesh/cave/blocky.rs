//! Meshes a cave as cubes, of which only the faces between rock and air are drawn.
//!
//! The top cube over each cell reaches up to the ground, however that slopes. If that cube is air, the
//! cell is open to the sky.

use glam::{DVec3, I64Vec2, Vec3};

use super::{CaveMesh, corner_columns, local_position};
use crate::world::{cave::Cave, lattice::patch::CellRange};

/// The least height of a top cube, in metres.
const THINNEST_TOP_CUBE: f32 = 0.3;

/// Meshes the cave in `cells`, with positions measured from the column `origin`.
pub(super) fn build_mesh(cave: &Cave, cells: CellRange, origin: I64Vec2) -> CaveMesh {
    let mut mesh = CaveMesh::default();
    for cell in cells.iter() {
        add_floors_and_ceilings(&mut mesh, cave, cell, origin);
        add_walls(&mut mesh, cave, cell, origin);
        if is_air(cave, cell, top_level(cave, &corner_columns(cell))) {
            mesh.holes.push(cell - origin);
        }
    }
    mesh
}

/// The level of the highest cube that starts under the ground at all of `columns`.
fn top_level(cave: &Cave, columns: &[I64Vec2]) -> i32 {
    let top_at =
        |&column: &I64Vec2| (cave.surface_heights[column] - THINNEST_TOP_CUBE).floor() as i32;
    columns.iter().map(top_at).min().unwrap_or(0)
}

/// Whether the middle of a cube is in the cave. Levels above a cell's top cube count as that cube.
fn is_air(cave: &Cave, cell: I64Vec2, level: i32) -> bool {
    let level = level.min(top_level(cave, &corner_columns(cell)));
    cave.signed_distance_at(DVec3::new(cell.x as f64, level.into(), cell.y as f64) + 0.5) < 0.0
}

/// Adds a level face wherever a cube of air in `cell` has rock below or above it.
fn add_floors_and_ceilings(mesh: &mut CaveMesh, cave: &Cave, cell: I64Vec2, origin: I64Vec2) {
    let columns @ [nw, ne, sw, se] = corner_columns(cell);
    let edge = |ends: [I64Vec2; 2], level: i32| {
        ends.map(|column| local_position(column, level as f32, origin)).to_vec()
    };
    for level in cave.levels.start..=top_level(cave, &columns).min(cave.levels.end) {
        if !is_air(cave, cell, level) {
            continue;
        }
        if !is_air(cave, cell, level - 1) {
            add_strip(mesh, [edge([nw, sw], level), edge([ne, se], level)], Vec3::Y);
        }
        if !is_air(cave, cell, level + 1) {
            add_strip(mesh, [edge([ne, se], level + 1), edge([nw, sw], level + 1)], Vec3::NEG_Y);
        }
    }
}

/// Adds an upright face wherever a cube of air in `cell` has rock beside it.
fn add_walls(mesh: &mut CaveMesh, cave: &Cave, cell: I64Vec2, origin: I64Vec2) {
    let [nw, ne, sw, se] = corner_columns(cell);
    let walls = [
        (-I64Vec2::Y, [ne, nw]),
        (I64Vec2::X, [se, ne]),
        (I64Vec2::Y, [sw, se]),
        (-I64Vec2::X, [nw, sw]),
    ];
    for (outward, columns) in walls {
        let top = top_level(cave, &columns);
        let normal = -local_position(outward, 0.0, I64Vec2::ZERO);
        for level in cave.levels.start..=top {
            if !is_air(cave, cell, level) || is_air(cave, cell + outward, level) {
                continue;
            }
            let upright_edge = |column| {
                let point = |level: i32| local_position(column, level as f32, origin);
                if level < top {
                    return vec![point(level), point(level + 1)];
                }
                // The top face runs up to the ground, with a vertex at every level, as the walls
                // beside it may have.
                let on_ground = local_position(column, cave.surface_heights[column], origin);
                (level..=top_level(cave, &[column])).map(point).chain([on_ground]).collect()
            };
            add_strip(mesh, columns.map(upright_edge), normal);
        }
    }
}

/// Adds a flat face between two lines of points that run the same way.
fn add_strip(mesh: &mut CaveMesh, sides: [Vec<Vec3>; 2], normal: Vec3) {
    let [first, second]: [Vec<u32>; 2] =
        sides.map(|side| side.into_iter().map(|point| mesh.add_vertex(point, normal)).collect());
    mesh.triangles.extend(first.windows(2).map(|pair| [pair[0], pair[1], second[0]]));
    mesh.triangles.extend(second.windows(2).map(|pair| [pair[1], pair[0], first[first.len() - 1]]));
}
