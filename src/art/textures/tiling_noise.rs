//! Perlin and cellular noise that wrap at the edges of a texture.

use std::f32::consts::SQRT_2;

use glam::{IVec2, Vec2};

use crate::noise::{Seed, curve::lerp, portable};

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
        add_octave(&mut values, seed.with(octave.into()), cells.map(|n| n << octave), amplitude);
        amplitude *= persistence;
    }
    values
}

/// Adds one octave to the `values` of a square picture. It goes along rows of the lattice, as asking the
/// `noise` crate for each texel would hold up the first frame.
fn add_octave(values: &mut [f32], seed: Seed, [across, down]: [i64; 2], amplitude: f32) {
    const GRADIENTS: [Vec2; 4] =
        [Vec2::ONE, Vec2::new(-1.0, 1.0), Vec2::new(1.0, -1.0), Vec2::NEG_ONE];
    let side = values.len().isqrt();
    // Perlin noise is zero at lattice points, so each octave's are shifted by under a cell.
    let shift = seed.jitter().abs() * 0.99;
    // A texel's cell along one axis, its fraction across that, and the weight of the cell's far side.
    let place = |texel: usize, cells: i64, shift: f32| {
        let at = texel as f32 * cells as f32 / side as f32 + shift;
        let t = at.fract();
        (at as usize, t, t * t * t * (t * (t * 6.0 - 15.0) + 10.0))
    };
    let columns: Vec<_> = (0..side).map(|column| place(column, across, shift.x)).collect();
    let gradients: Vec<Vec<Vec2>> = (0..down + 2)
        .map(|row| {
            let corner = |column| seed.with((row % down) << 16 | (column % across));
            (0..across + 2).map(|at| GRADIENTS[portable::index(corner(at), 256) % 4]).collect()
        })
        .collect();
    for (row, line) in values.chunks_mut(side).enumerate() {
        let (cell, y, south) = place(row, down, shift.y);
        // Along a row of texels, each column of the lattice gives a straight line: its slope and value.
        let lines: Vec<_> = (gradients[cell].iter().zip(&gradients[cell + 1]))
            .map(|(upper, lower)| {
                (lerp(upper.x, lower.x, south), lerp(upper.y * y, lower.y * (y - 1.0), south))
            })
            .collect();
        for (value, &(cell, x, east)) in line.iter_mut().zip(&columns) {
            let (left, right) = (lines[cell], lines[cell + 1]);
            let noise = lerp(left.0 * x + left.1, right.0 * (x - 1.0) + right.1, east);
            *value += amplitude * SQRT_2 * noise;
        }
    }
}

/// Where a texel lies among the cells of [`tiling_cells`]. Lengths are in widths of a cell.
#[derive(Clone, Copy)]
pub(super) struct CellTexel {
    /// Those of its own cell, and of the border with the next nearest. Both cells agree on the second.
    pub seed: Seed,
    pub border_seed: Seed,
    pub from_centre: Vec2,
    /// About how far that border is.
    pub to_border: f32,
}

/// Cellular noise (Worley 1996) for each texel of a picture, with `cells` across and down.
pub(super) fn tiling_cells(side: usize, seed: Seed, cells: [i32; 2]) -> Vec<CellTexel> {
    let cells = IVec2::from(cells);
    // The centres, with a ring of their repeats around them.
    let width = cells.x + 2;
    let centres: Vec<(Seed, Vec2)> = (0..width * (cells.y + 2))
        .map(|index| {
            let cell = IVec2::new(index % width, index / width) - 1;
            let seed = seed.at(cell.rem_euclid(cells).as_i64vec2());
            (seed, cell.as_vec2() + 0.5 + 0.45 * seed.jitter())
        })
        .collect();
    let scale = cells.as_vec2() / side as f32;
    let texel = |index: usize| {
        let point = Vec2::new((index % side) as f32, (index / side) as f32) * scale;
        let first = point.y as usize * width as usize + point.x as usize;
        let (mut nearest, mut next) = ((f32::MAX, 0), (f32::MAX, 0));
        for row in 0..3 {
            for at in (0..3).map(|column| first + row * width as usize + column) {
                let candidate = (centres[at].1.distance_squared(point), at);
                if candidate.0 < nearest.0 {
                    (nearest, next) = (candidate, nearest);
                } else if candidate.0 < next.0 {
                    next = candidate;
                }
            }
        }
        let [(seed, centre), (other_seed, other)] = [nearest, next].map(|(_, at)| centres[at]);
        CellTexel {
            seed,
            border_seed: Seed(seed.0 ^ other_seed.0),
            from_centre: point - centre,
            to_border: 0.5 * (next.0 - nearest.0) / centre.distance(other),
        }
    };
    (0..side * side).map(texel).collect()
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
