//! What is kept of a chunk so that the main thread can ask about it without generating.

use glam::{DVec2, Vec2};

use crate::{
    mesh::{
        ChunkKey,
        sewing::{CELLS, triangle_at},
    },
    world::{Land, water::Water},
};

pub(crate) struct Floor {
    key: ChunkKey,
    heights: Vec<f32>,
    /// Empty if all is dry.
    water: Vec<Water>,
    biomes: Vec<u8>,
}

/// What there is at a point of a chunk.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Underfoot {
    pub height: f32,
    /// The level of the water over it.
    pub water: Option<f32>,
    /// In metres a second.
    pub current: Vec2,
    pub biome: usize,
}

impl Floor {
    pub(super) fn new(key: ChunkKey, land: &Land) -> Self {
        let is_wet = land.water.iter().any(|water| water.depth > 0.0);
        Self {
            key,
            heights: land.heights.clone(),
            water: if is_wet { land.water.clone() } else { Vec::new() },
            biomes: (0..land.heights.len()).map(|at| land.weights.strongest(at) as u8).collect(),
        }
    }

    pub fn at(&self, position: DVec2) -> Underfoot {
        let corners = triangle_at(
            ((position - self.key.north_west()) / self.key.size()).as_vec2() * CELLS as f32,
        );
        let height = corners.iter().map(|&(at, weight)| self.heights[at] * weight).sum();
        let wet = corners.iter().filter_map(|&(at, weight)| {
            Some((self.water.get(at).filter(|water| water.depth > 0.0)?, weight + 1e-6))
        });
        let (share, level, current) = wet.fold((0.0, 0.0, Vec2::ZERO), |sums, (water, weight)| {
            (sums.0 + weight, sums.1 + water.level * weight, sums.2 + water.current * weight)
        });
        let water = (share > 0.0).then(|| level / share).filter(|&level| level > height);
        Underfoot { height, water, current, biome: self.biomes[corners[0].0].into() }
    }
}

impl Underfoot {
    /// The height of the water, or of the ground where it is dry.
    pub fn surface(self) -> f32 {
        self.water.unwrap_or(self.height)
    }
}
