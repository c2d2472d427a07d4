//! Clusters of crystals: pointed prisms of six sides, which splay from one root.

use std::f32::consts::TAU;

use glam::Vec3;

use super::{CaveMesh, local_position};
use crate::world::{cave::Cave, lattice::patch::CellRange};

const PRISMS: i64 = 9;
const SIDES: usize = 6;

/// Adds the crystals in a chunk's `cells`.
pub(super) fn add_crystals(mesh: &mut CaveMesh, cave: &Cave, cells: CellRange) {
    for column in cells.intersection(cave.columns.range).iter() {
        let height = cave.columns[column].crystals;
        let Some(floor) = (height > 0.0).then(|| cave.floor_at(column.as_dvec2())).flatten() else {
            continue;
        };
        for prism in 0..PRISMS {
            let seed = cave.placement.seed.at(column).with(prism);
            let splay = seed.jitter() * if prism == 0 { 0.2 } else { 0.95 };
            let length = height * if prism == 0 { 1.0 } else { seed.with(0).between(0.3, 0.75) };
            let aside = Vec3::new(splay.x, 0.0, splay.y);
            let root = local_position(column, floor - 0.25, cells.min) + 0.15 * height * aside;
            add_prism(mesh, root, (aside + Vec3::Y).normalize() * (length + 0.25));
        }
    }
}

fn add_prism(mesh: &mut CaveMesh, root: Vec3, to_tip: Vec3) {
    let axis = to_tip.normalize();
    let across = axis.any_orthonormal_vector() * 0.095 * to_tip.length();
    let corner = |side: usize| {
        let (sine, cosine) = (TAU * (side % SIDES) as f32 / SIDES as f32).sin_cos();
        across * cosine + axis.cross(across) * sine
    };
    for side in 0..SIDES {
        let [low, next_low] = [side, side + 1].map(|side| root + 0.8 * corner(side));
        let [high, next_high] = [side, side + 1].map(|side| root + 0.8 * to_tip + corner(side));
        for [a, b, c] in
            [[low, next_low, next_high], [low, next_high, high], [high, next_high, root + to_tip]]
        {
            let normal = (b - a).cross(c - a).normalize();
            let triangle = [a, b, c].map(|point| mesh.add_vertex(point, normal));
            mesh.triangles.push(triangle);
        }
    }
}
