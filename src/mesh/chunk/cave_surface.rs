//! Gives a cave's mesh the ground's vertex attributes, so that one shader draws both without a seam.

use glam::{Vec3, Vec3Swizzles};

use crate::{
    mesh::{
        ChunkKey,
        cave::CaveMesh,
        sewing::{MorphGrid, triangle_at},
    },
    noise::curve::{lerp, smoothstep},
    world::{cave::Cave, locations::at_height},
};

/// A cave's mesh in one chunk, with what the ground's shader needs for each vertex.
pub(crate) struct CaveSurface {
    pub mesh: CaveMesh,
    pub biome: usize,
    /// The morph target of each vertex, which moves with the ground above it.
    pub targets: Vec<Vec3>,
    /// For each vertex, the index of the ground's nearest, whose other attributes it takes.
    pub nearest: Vec<usize>,
    /// For each vertex, its blend from open ground (0) to cave (1), its share of daylight, its
    /// flowstone, and its glow: up to a half in the light of crystals, and 1 on a crystal itself.
    pub shelter: Vec<[f32; 4]>,
}

impl CaveSurface {
    /// Works out each vertex's attributes from the triangle of `ground` that lies over it.
    pub(super) fn new(mesh: CaveMesh, cave: &Cave, key: ChunkKey, ground: &MorphGrid) -> Self {
        let mut lining = Self {
            biome: cave.placement.biome,
            targets: Vec::new(),
            nearest: Vec::new(),
            shelter: Vec::new(),
            mesh,
        };
        for (vertex, &position) in lining.mesh.positions.iter().enumerate() {
            let corners = triangle_at(
                position.xz().clamp(glam::Vec2::ZERO, glam::Vec2::splat(key.size() as f32)),
            );
            let blend = |points: &[Vec3]| {
                corners.iter().map(|&(at, weight)| points[at] * weight).sum::<Vec3>()
            };
            let below_ground = position - blend(&ground.positions);
            // Depth is measured along the ground's normal, as on a steep face the cave's vertices
            // stray far from it in height.
            let [a, b, c] = corners.map(|(at, _)| ground.positions[at]);
            let inside =
                smoothstep(0.06, 0.5, -below_ground.y * (b - a).cross(c - a).normalize().y.abs());
            lining.targets.push(blend(&ground.targets) + below_ground);
            lining.nearest.push(
                corners.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |corner| corner.0),
            );
            let place = key.north_west() + position.xz().as_dvec2();
            let mut flowstone = cave.blend_columns(place, |column| column.flowstone);
            if lining.mesh.dripstones.contains(&vertex) {
                // It takes the look of the rock where it grows out of that.
                let to_rock = -cave.signed_distance_at(at_height(place, position.y));
                flowstone = flowstone.max(smoothstep(0.2, 1.5, to_rock));
            }
            let glow = 0.5 * inside * cave.blend_columns(place, |column| column.glow);
            lining.shelter.push([
                inside,
                lerp(1.0, cave.daylight(place), inside),
                flowstone,
                if lining.mesh.crystals.contains(&vertex) { 1.0 } else { glow },
            ]);
        }
        lining
    }
}
