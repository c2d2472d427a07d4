//! Perlin noise that wraps at the edges of a texture.

use glam::{I64Vec2, Vec2};
use noise::{Vector2, core::perlin::perlin_2d, permutationtable::NoiseHasher};

use crate::noise::{Seed, portable};

/// Hashes the lattice of the `noise` crate so that it repeats every `cells`.
struct TilingHasher {
    seed: Seed,
    cells: I64Vec2,
}

impl NoiseHasher for TilingHasher {
    fn hash(&self, corner: &[isize]) -> usize {
        // Points lie less than two periods from the origin, so one subtraction wraps them.
        let wrap = |at: isize, cells: i64| at as i64 - if at as i64 >= cells { cells } else { 0 };
        let cell = wrap(corner[1], self.cells.y) << 16 | wrap(corner[0], self.cells.x);
        portable::index(self.seed.with(cell), 256)
    }
}

/// Fractal Perlin noise, mostly within ±0.5, for each texel of a picture. Its first octave has
/// `cells` lattice cells across and down, and each later one is `persistence` times as high.
pub(super) fn tiling_perlin(
    side: usize,
    seed: Seed,
    cells: [i64; 2],
    octaves: u32,
    persistence: f32,
) -> Vec<f32> {
    let mut values = vec![0.0; side * side];
    // This keeps the variance of the sum about the same at any persistence.
    let mut amplitude = (1.0 - persistence * persistence).sqrt() * 0.8;
    for octave in 0..octaves {
        let lattice =
            TilingHasher { seed: seed.with(octave.into()), cells: I64Vec2::from(cells) << octave };
        let scale = lattice.cells.as_vec2() / side as f32;
        // Perlin noise is zero at lattice points, so each octave's are shifted by under a cell.
        let shift = lattice.seed.jitter().abs() * 0.99;
        for (row, line) in values.chunks_mut(side).enumerate() {
            for (column, value) in line.iter_mut().enumerate() {
                let point = (Vec2::new(column as f32, row as f32) * scale + shift).as_dvec2();
                *value += amplitude * perlin_2d(Vector2::new(point.x, point.y), &lattice) as f32;
            }
        }
        amplitude *= persistence;
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_is_as_smooth_across_its_edges_as_within() {
        let values = tiling_perlin(128, Seed(3), [2, 3], 2, 0.5);
        for (at, value) in values.iter().enumerate() {
            let (east, south) = (at / 128 * 128 + (at + 1) % 128, (at + 128) % values.len());
            assert!((value - values[east]).abs().max((value - values[south]).abs()) < 0.12);
        }
        assert!(values.iter().any(|value| value.abs() > 0.3));
    }
}
