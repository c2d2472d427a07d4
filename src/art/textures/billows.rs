//! The solid noise that gives clouds their billows.

use glam::{IVec3, Vec3};

use crate::{mesh::to_byte, noise::Seed};

/// The texels along each edge of the cube.
pub(crate) const SIDE: usize = 64;

/// A tiling cube of heaped spheres (Worley 1996), from 0 in the creases to 255 at their middles.
pub(crate) fn billows() -> Vec<u8> {
    let mut sums = vec![0.0; SIDE.pow(3)];
    for (cells, weight) in [(4, 0.6), (8, 0.28), (16, 0.12)] {
        for (sum, distance_squared) in sums.iter_mut().zip(distances_squared(cells)) {
            *sum += weight * (1.0 - 1.25 * distance_squared);
        }
    }
    sums.into_iter().map(to_byte).collect()
}

/// For each texel, the square of the distance to the nearest of a jittered lattice of points, in cells.
/// It is at most 1.
fn distances_squared(cells: i32) -> Vec<f32> {
    let side = SIDE as i32;
    let width = side / cells;
    let mut distances = vec![1.0_f32; SIDE.pow(3)];
    for index in 0..cells.pow(3) {
        let seed = Seed(0).named("billows").with(cells.into()).with(index.into());
        let cell = IVec3::new(index % cells, index / cells % cells, index / (cells * cells));
        let jitter = seed.jitter().extend(seed.with(0).between(-1.0, 1.0));
        let point = (cell.as_vec3() + 0.5 + 0.5 * jitter) * width as f32;
        let [xs, ys, zs] =
            point.as_ivec3().to_array().map(|middle| middle - width..middle + width + 1);
        for z in zs {
            for y in ys.clone() {
                let row = ((z & (side - 1)) * side + (y & (side - 1))) * side;
                for x in xs.clone() {
                    let offset = (Vec3::new(x as f32, y as f32, z as f32) - point) / width as f32;
                    let nearest = &mut distances[(row + (x & (side - 1))) as usize];
                    *nearest = nearest.min(offset.length_squared());
                }
            }
        }
    }
    distances
}
