//! The noise sources that a layer of relief can use. Each stays within ±1 and never repeats.

mod diamond_square;
mod facets;
#[cfg(test)]
mod tests;

use std::f32::consts::TAU;

use super::{Seed, curve::cell_and_fraction};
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

/// The `noise` crate expects hashes below this, as its own tables hold bytes.
const NOISE_CRATE_HASHES: u64 = 256;
/// The crate's Worley noise tests only four points, which include the nearest only if none is over
/// 0.3 of a cell from its lattice corner. Hashes below this keep them that close.
const WORLEY_HASHES: u64 = 19 * 8;
/// Stretches the crate's simplex noise to about ±1.
const SIMPLEX_GAIN: f32 = 1.25;
/// The furthest that a site lies from its cell's corner along each axis, in cells.
const SITE_JITTER: f32 = 0.4;
/// The standard deviation of a hill, in cells. Those beyond the nearest 4 × 4 add under 10⁻⁵.
const HILL_SIGMA: f32 = 0.3;

/// The pattern that a layer of relief is made of.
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

/// Samples one octave of a [`Source`], point by point.
pub(super) struct OctaveSampler {
    source: Source,
    seed: Seed,
    facets: Facets,
}

impl OctaveSampler {
    pub fn new(source: Source, seed: Seed) -> Self {
        Self { source, seed, facets: Facets::new(seed) }
    }

    /// The noise at `point`, which is in lattice cells. It lies within ±1.
    pub fn at(&mut self, point: DVec2) -> f32 {
        let vector = Vector2::new(point.x, point.y);
        let hasher = CellHasher { seed: self.seed, hash_count: NOISE_CRATE_HASHES };
        match self.source {
            Source::Perlin | Source::DiamondSquare => super::gradient::perlin(self.seed, point),
            Source::Simplex => {
                (SIMPLEX_GAIN * simplex_2d(vector, &hasher).0 as f32).clamp(-1.0, 1.0)
            }
            Source::Value => value_2d(vector, &hasher) as f32,
            Source::Worley => worley(self.seed, vector),
            Source::Sine => sine_wave(self.seed, point),
            Source::Hills => hills(self.seed, point),
            Source::Facets => self.facets.at(point),
            // These are not noise, and a layer reads them itself.
            Source::Heightmap | Source::Custom => 0.0,
        }
    }
}

/// Hashes lattice cells for the `noise` crate, whose own tables would repeat every 256 cells.
struct CellHasher {
    seed: Seed,
    /// Every hash is below this.
    hash_count: u64,
}

impl NoiseHasher for CellHasher {
    fn hash(&self, cell: &[isize]) -> usize {
        (self.seed.at(I64Vec2::new(cell[0] as i64, cell[1] as i64)).0 % self.hash_count) as usize
    }
}

/// Cellular noise: twice the distance to the nearest feature point, in cells, less 1.
fn worley(seed: Seed, point: Vector2<f64>) -> f32 {
    let distance = |a: &[f64], b: &[f64]| DVec2::from_slice(a).distance(DVec2::from_slice(b));
    let hasher = CellHasher { seed, hash_count: WORLEY_HASHES };
    worley_2d(&hasher, distance, ReturnType::Distance, point) as f32
}

/// Straight, parallel waves, one to a cell.
fn sine_wave(seed: Seed, point: DVec2) -> f32 {
    let (_, phase) = cell_and_fraction(point.dot(wave_direction(seed)));
    libm::sinf(TAU * phase)
}

/// The unit vector along which a seed's sine waves run.
fn wave_direction(seed: Seed) -> DVec2 {
    seed.with(0).jitter().as_dvec2().normalize_or(DVec2::X)
}

/// A cell's random point, as an offset from its corner, and that point's height from 0 to 1.
fn jittered_site(seed: Seed, cell: I64Vec2) -> (Vec2, f32) {
    let seed = seed.at(cell);
    (seed.jitter() * SITE_JITTER, seed.with(0).unit())
}

/// The sum of a Gaussian hill on each site near `point`, mapped to lie within ±1.
fn hills(seed: Seed, point: DVec2) -> f32 {
    let (column, across) = cell_and_fraction(point.x);
    let (row, down) = cell_and_fraction(point.y);
    let mut sum = 0.0;
    for step in (-1..=2).flat_map(|z| (-1..=2).map(move |x| I64Vec2::new(x, z))) {
        let (offset, height) = jittered_site(seed, I64Vec2::new(column, row) + step);
        let distance_squared = (step.as_vec2() + offset).distance_squared(Vec2::new(across, down));
        sum += height * libm::expf(-0.5 * distance_squared / (HILL_SIGMA * HILL_SIGMA));
    }
    // Where hills pile up, they level off toward 1.
    2.0 * sum / (1.0 + sum * sum).sqrt() - 1.0
}
