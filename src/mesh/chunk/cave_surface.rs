//! Gives a cave's vertices what the ground's have, so that one shader draws both without a seam.

use glam::{Vec3, Vec3Swizzles};

use crate::{
    mesh::{
        ChunkKey,
        cave::CaveMesh,
        sewing::{MorphGrid, triangle_at},
    },
    noise::curve::{lerp, smoothstep},
    world::cave::Cave,
};

pub(crate) struct CaveSurface {
    pub mesh: CaveMesh,
    pub biome: usize,
    /// Where each vertex goes as the ground above it morphs.
    pub targets: Vec<Vec3>,
    /// For each vertex, the nearest of the ground's, whose other attributes it takes.
    pub nearest: Vec<usize>,
    /// For each vertex, how far it is cave rather than ground, and the daylight that reaches it.
    pub shelter: Vec<[f32; 2]>,
}

impl CaveSurface {
    pub(super) fn new(mesh: CaveMesh, cave: &Cave, key: ChunkKey, ground: &MorphGrid) -> Self {
        let mut lining = Self {
            biome: cave.site.biome,
            targets: Vec::new(),
            nearest: Vec::new(),
            shelter: Vec::new(),
            mesh,
        };
        for &position in &lining.mesh.positions {
            let corners = triangle_at(
                position.xz().clamp(glam::Vec2::ZERO, glam::Vec2::splat(key.size() as f32)),
            );
            let blend = |points: &[Vec3]| {
                corners.iter().map(|&(at, weight)| points[at] * weight).sum::<Vec3>()
            };
            let below_ground = position - blend(&ground.positions);
            // Measured square to the ground, as a steep face's cubes stray far from it in height.
            let [a, b, c] = corners.map(|(at, _)| ground.positions[at]);
            let inside =
                smoothstep(0.1, 0.9, -below_ground.y * (b - a).cross(c - a).normalize().y.abs());
            lining.targets.push(blend(&ground.targets) + below_ground);
            lining.nearest.push(
                corners.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |corner| corner.0),
            );
            lining.shelter.push([
                inside,
                lerp(1.0, cave.daylight(key.north_west() + position.xz().as_dvec2()), inside),
            ]);
        }
        lining
    }
}
