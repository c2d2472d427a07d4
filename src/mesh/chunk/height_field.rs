//! What is kept of a chunk so that the main thread can ask about it without generating.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles};

use crate::{
    mesh::{
        ChunkKey,
        sewing::{CELLS, SIDE, triangle_at},
    },
    world::{Land, cave::Cave, water::Water},
};

pub(crate) struct HeightField {
    key: ChunkKey,
    heights: Vec<f32>,
    /// Empty if all is dry.
    water: Vec<Water>,
    biomes: Vec<u8>,
    cave: Option<Arc<Cave>>,
}

/// What there is at a point of a chunk.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct GroundSample {
    pub height: f32,
    /// The level of the water over it.
    pub water: Option<f32>,
    /// In metres a second.
    pub current: Vec2,
    pub biome: usize,
    /// From 1 in the open to 0 deep in a cave.
    pub daylight: f32,
    pub is_in_cave: bool,
}

impl HeightField {
    pub(super) fn new(key: ChunkKey, land: &Land, cave: Option<Arc<Cave>>) -> Self {
        let is_wet = land.water.iter().any(|water| water.depth > 0.0);
        Self {
            key,
            cave,
            heights: land.heights.clone(),
            water: if is_wet { land.water.clone() } else { Vec::new() },
            biomes: (0..land.heights.len()).map(|at| land.weights.strongest(at) as u8).collect(),
        }
    }

    pub fn at(&self, position: DVec2) -> GroundSample {
        let corners = self.corners(position);
        let height = corners.iter().map(|&(at, weight)| self.heights[at] * weight).sum();
        let wet = corners.iter().filter_map(|&(at, weight)| {
            Some((self.water.get(at).filter(|water| water.depth > 0.0)?, weight + 1e-6))
        });
        let (share, level, current) = wet.fold((0.0, 0.0, Vec2::ZERO), |sums, (water, weight)| {
            (sums.0 + weight, sums.1 + water.level * weight, sums.2 + water.current * weight)
        });
        let water = (share > 0.0).then(|| level / share).filter(|&level| level > height);
        GroundSample {
            height,
            water,
            current,
            biome: self.biomes[corners[0].0].into(),
            daylight: 1.0,
            is_in_cave: false,
        }
    }

    /// That of the triangle at a position.
    pub fn normal(&self, position: DVec2) -> Vec3 {
        let spacing = self.key.size() as f32 / CELLS as f32;
        let [a, b, c] = self.corners(position).map(|(at, _)| {
            Vec3::new((at % SIDE) as f32 * spacing, self.heights[at], (at / SIDE) as f32 * spacing)
        });
        let normal = (b - a).cross(c - a).normalize();
        normal * normal.y.signum()
    }

    fn corners(&self, position: DVec2) -> [(usize, f32); 3] {
        triangle_at(((position - self.key.north_west()) / self.key.size()).as_vec2() * CELLS as f32)
    }

    /// The same as [`Self::at`] for a point in the air, which may be that of a cave.
    pub fn under(&self, point: DVec3) -> GroundSample {
        /// A cave's mesh follows its samples only to within this many metres.
        const SLACK: f32 = 0.6;
        let above = self.at(point.xz());
        let Some(cave) = self.cave.as_ref().filter(|cave| cave.rock_at(point) < SLACK) else {
            return above;
        };
        let height =
            (cave.floor_under(point).unwrap_or(point.y as f32 - 1.0) - SLACK).min(above.height);
        GroundSample {
            height,
            water: None,
            daylight: cave.daylight(point.xz()),
            is_in_cave: true,
            ..above
        }
    }

    /// The floor of the cave at a position, if there is room to stand on it.
    pub fn cave_floor(&self, position: DVec2) -> Option<f32> {
        self.cave.as_ref()?.floor_at(position)
    }
}

impl GroundSample {
    /// The height of the water, or of the ground where it is dry.
    pub fn surface(self) -> f32 {
        self.water.unwrap_or(self.height)
    }
}
