//! The patterns that a layer of relief can be made of. Each stays within ±1 and never repeats.

mod diamond_square;
mod facets;
#[cfg(test)]
mod tests;

use std::f32::consts::TAU;

use super::{Seed, curve::split};
use ::noise::{
    Vector2,
    core::{
        simplex::simplex_2d,
        value::value_2d,
        worley::{ReturnType, worley_2d},
    },
    permutationtable::NoiseHasher,
};
pub(super) use diamond_square::DiamondSquare;
use facets::Facets;
use glam::{DVec2, I64Vec2, Vec2};
use serde::{Deserialize, Serialize};

/// A pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Source {
    /// Gradient noise on a square lattice, and by far the fastest.
    #[default]
    Perlin,
    /// Gradient noise on a lattice of triangles.
    Simplex,
    /// Smoothed heights on a square lattice.
    Value,
    /// The distance to the nearest of some scattered points: bowls with sharp rims.
    Worley,
    /// Midpoint displacement, from hashed corners.
    DiamondSquare,
    /// Straight waves.
    Sine,
    /// Scattered Gaussian hills on a level floor.
    Hills,
    /// Flat triangles, of the Delaunay triangulation of scattered points.
    Facets,
    /// A file of heights.
    Heightmap,
    /// A function that a program adds with [`WorldBuilder::source`](crate::WorldBuilder::source).
    Custom,
}

/// One octave of a source, read point by point on a lattice of unit cells.
pub(super) struct Reader {
    source: Source,
    seed: Seed,
    facets: Facets,
}

impl Reader {
    pub fn new(source: Source, seed: Seed) -> Self {
        Self { source, seed, facets: Facets::new(seed) }
    }

    pub fn at(&mut self, point: DVec2) -> f32 {
        let (vector, lattice) =
            (Vector2::new(point.x, point.y), Lattice { seed: self.seed, values: 256 });
        match self.source {
            Source::Perlin | Source::DiamondSquare => super::gradient::perlin(self.seed, point),
            Source::Simplex => (1.25 * simplex_2d(vector, &lattice).0 as f32).clamp(-1.0, 1.0),
            Source::Value => value_2d(vector, &lattice) as f32,
            Source::Worley => worley(self.seed, vector),
            Source::Sine => libm::sinf(TAU * split(point.dot(wave_direction(self.seed))).1),
            Source::Hills => hills(self.seed, point),
            Source::Facets => self.facets.at(point),
            // These are not noise, and a layer reads them itself.
            Source::Heightmap | Source::Custom => 0.0,
        }
    }
}

/// Hashes whole coordinates for the `noise` crate, whose own tables repeat every 256 cells.
struct Lattice {
    seed: Seed,
    values: u64,
}

impl NoiseHasher for Lattice {
    fn hash(&self, cell: &[isize]) -> usize {
        (self.seed.at(I64Vec2::new(cell[0] as i64, cell[1] as i64)).0 % self.values) as usize
    }
}

/// `noise` looks at only four points, which hold the nearest only if none strays over 0.3 of a
/// cell. Hashes below this keep them that close.
const WORLEY_HASHES: u64 = 19 * 8;

fn worley(seed: Seed, point: Vector2<f64>) -> f32 {
    let distance = |a: &[f64], b: &[f64]| DVec2::from_slice(a).distance(DVec2::from_slice(b));
    worley_2d(&Lattice { seed, values: WORLEY_HASHES }, distance, ReturnType::Distance, point)
        as f32
}

fn wave_direction(seed: Seed) -> DVec2 {
    seed.with(0).jitter().as_dvec2().normalize_or(DVec2::X)
}

/// The standard deviation of a hill, in cells. Those left out of a sum would add under 10⁻⁵.
const HILL_WIDTH: f32 = 0.3;

/// A cell's scattered point, measured from its corner, and a height from 0 to 1.
fn site(seed: Seed, cell: I64Vec2) -> (Vec2, f32) {
    let seed = seed.at(cell);
    (seed.jitter() * 0.4, seed.with(0).unit())
}

fn hills(seed: Seed, point: DVec2) -> f32 {
    let ((column, across), (row, down)) = (split(point.x), split(point.y));
    let mut sum = 0.0;
    for step in (-1..=2).flat_map(|z| (-1..=2).map(move |x| I64Vec2::new(x, z))) {
        let (offset, height) = site(seed, I64Vec2::new(column, row) + step);
        let squared = (step.as_vec2() + offset).distance_squared(Vec2::new(across, down));
        sum += height * libm::expf(-0.5 * squared / (HILL_WIDTH * HILL_WIDTH));
    }
    // Where hills pile up, they level off toward 1.
    2.0 * sum / (1.0 + sum * sum).sqrt() - 1.0
}
