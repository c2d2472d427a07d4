//! A cave as cubes, of which only the faces between rock and air are drawn.
//!
//! The top cube of each column reaches up to the ground, however that slopes. If that cube is air, the
//! column is open to the sky.

use glam::{DVec3, I64Vec2, Vec3};

use super::{CaveMesh, local, posts_of};
use crate::world::{cave::Cave, lattice::patch::CellRange};

pub(super) fn mesh(cave: &Cave, cells: CellRange, origin: I64Vec2) -> CaveMesh {
    let mut mesh = CaveMesh::default();
    let top_of = |posts: &[I64Vec2]| {
        posts.iter().map(|&post| (cave.heights[post] - 0.3).floor() as i32).min().unwrap_or(0)
    };
    let is_air = |cell: I64Vec2, level: i32| {
        let level = level.min(top_of(&posts_of(cell)));
        cave.rock_at(DVec3::new(cell.x as f64, level.into(), cell.y as f64) + 0.5) < 0.0
    };
    for cell in cells.iter() {
        let ([nw, ne, sw, se], top) = (posts_of(cell), top_of(&posts_of(cell)));
        let corner = |post, level: i32| local(post, level as f32, origin);
        for level in
            (cave.levels.start..=top.min(cave.levels.end)).filter(|&level| is_air(cell, level))
        {
            if !is_air(cell, level - 1) {
                strip(
                    &mut mesh,
                    [[nw, sw], [ne, se]].map(|side| side.map(|post| corner(post, level)).to_vec()),
                    Vec3::Y,
                );
            }
            if !is_air(cell, level + 1) {
                strip(
                    &mut mesh,
                    [[ne, se], [nw, sw]]
                        .map(|side| side.map(|post| corner(post, level + 1)).to_vec()),
                    Vec3::NEG_Y,
                );
            }
        }
        for (step, posts) in [
            (-I64Vec2::Y, [ne, nw]),
            (I64Vec2::X, [se, ne]),
            (I64Vec2::Y, [sw, se]),
            (-I64Vec2::X, [nw, sw]),
        ] {
            let (last, normal) = (top_of(&posts), -local(step, 0.0, I64Vec2::ZERO));
            for level in (cave.levels.start..=last)
                .filter(|&level| is_air(cell, level) && !is_air(cell + step, level))
            {
                // The last has a vertex at every level, as the walls beside it may have.
                let side = |post| match level == last {
                    true => (level..=top_of(&[post]))
                        .map(|level| corner(post, level))
                        .chain([local(post, cave.heights[post], origin)])
                        .collect(),
                    false => vec![corner(post, level), corner(post, level + 1)],
                };
                strip(&mut mesh, posts.map(side), normal);
            }
        }
        mesh.holes.extend(is_air(cell, top).then_some(cell - origin));
    }
    mesh
}

/// Fills the space between two lines that run the same way.
fn strip(mesh: &mut CaveMesh, sides: [Vec<Vec3>; 2], normal: Vec3) {
    let [first, second] = sides
        .map(|side| side.into_iter().map(|point| mesh.push(point, normal)).collect::<Vec<_>>());
    mesh.triangles.extend(first.windows(2).map(|pair| [pair[0], pair[1], second[0]]));
    mesh.triangles.extend(second.windows(2).map(|pair| [pair[1], pair[0], first[first.len() - 1]]));
}
