//! A chunk's heights, water and biomes, kept so that the main thread can query them without generating.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles};

use crate::{
    mesh::{
        ChunkKey,
        sewing::{CELLS_PER_SIDE, VERTICES_PER_SIDE, triangle_at},
    },
    world::{LandSamples, cave::Cave, water::Water},
};

/// The values at each vertex of a chunk. Queries take positions in world metres.
pub(crate) struct HeightField {
    key: ChunkKey,
    heights: Vec<f32>,
    /// Empty if the whole chunk is dry.
    water: Vec<Water>,
    /// The index of the strongest biome.
    biomes: Vec<u8>,
    cave: Option<Arc<Cave>>,
}

/// The ground and water at a point of a chunk.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct GroundSample {
    pub height: f32,
    /// The height of the water's surface, where there is any.
    pub water: Option<f32>,
    /// The water's velocity along X and Z, in metres a second.
    pub current: Vec2,
    pub biome: usize,
    /// From 1 in the open to 0 deep in a cave.
    pub daylight: f32,
    pub is_in_cave: bool,
}

impl HeightField {
    pub(super) fn new(key: ChunkKey, land: &LandSamples, cave: Option<Arc<Cave>>) -> Self {
        let is_wet = land.water.iter().any(|water| water.depth > 0.0);
        let strongest_biome = |vertex| land.weights.strongest(vertex) as u8;
        Self {
            key,
            cave,
            heights: land.heights.clone(),
            water: if is_wet { land.water.clone() } else { Vec::new() },
            biomes: (0..land.heights.len()).map(strongest_biome).collect(),
        }
    }

    /// The open ground at a position, interpolated over the mesh's triangle. Caves are ignored.
    pub fn sample_at(&self, position: DVec2) -> GroundSample {
        let corners = self.triangle_corners(position);
        let height = corners.iter().map(|&(vertex, weight)| self.heights[vertex] * weight).sum();

        // Only wet corners have a water level to blend.
        let mut wet_weight = 0.0;
        let mut level_sum = 0.0;
        let mut current = Vec2::ZERO;
        for (vertex, weight) in corners {
            if let Some(water) = self.water.get(vertex).filter(|water| water.depth > 0.0) {
                // A wet corner still counts on the edge opposite it, where its weight is zero.
                let weight = weight + 1e-6;
                wet_weight += weight;
                level_sum += water.level * weight;
                current += water.current * weight;
            }
        }
        let water =
            (wet_weight > 0.0).then(|| level_sum / wet_weight).filter(|&level| level > height);

        let (north_west, _) = corners[0];
        let biome = self.biomes[north_west].into();
        GroundSample { height, water, current, biome, daylight: 1.0, is_in_cave: false }
    }

    /// The upward unit normal of the mesh's triangle at a position.
    pub fn normal_at(&self, position: DVec2) -> Vec3 {
        let spacing = self.key.size() as f32 / CELLS_PER_SIDE as f32;
        let [a, b, c] = self.triangle_corners(position).map(|(vertex, _)| {
            let (column, row) = (vertex % VERTICES_PER_SIDE, vertex / VERTICES_PER_SIDE);
            Vec3::new(column as f32 * spacing, self.heights[vertex], row as f32 * spacing)
        });
        let normal = (b - a).cross(c - a).normalize();
        normal * normal.y.signum()
    }

    /// The vertex indices and barycentric weights of the mesh's triangle at a position.
    fn triangle_corners(&self, position: DVec2) -> [(usize, f32); 3] {
        let uv = ((position - self.key.north_west()) / self.key.size()).as_vec2();
        triangle_at(uv * CELLS_PER_SIDE as f32)
    }

    /// The ground below a point: the cave's floor if the point is in a cave, or else the open ground.
    pub fn sample_below(&self, point: DVec3) -> GroundSample {
        /// A cave's mesh follows its samples only to within this many metres.
        const TOLERANCE: f32 = 0.6;
        let open_ground = self.sample_at(point.xz());
        let Some(cave) =
            self.cave.as_ref().filter(|cave| cave.signed_distance_at(point) < TOLERANCE)
        else {
            return open_ground;
        };
        let floor = cave.floor_under(point).unwrap_or(point.y as f32 - 1.0);
        GroundSample {
            height: (floor - TOLERANCE).min(open_ground.height),
            water: cave.water_at(point.xz()).map(|water| water.level),
            daylight: cave.daylight(point.xz()),
            is_in_cave: true,
            ..open_ground
        }
    }

    /// The height of the cave's floor at a position, if there is room to stand on it.
    pub fn cave_floor(&self, position: DVec2) -> Option<f32> {
        self.cave.as_ref()?.floor_at(position)
    }
}

impl GroundSample {
    /// The height of the water, or of the ground where it is dry.
    pub fn surface_height(self) -> f32 {
        self.water.unwrap_or(self.height)
    }
}
