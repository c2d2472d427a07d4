//! Mottle: the four-channel noise that makes the borders between ground layers ragged.
//!
//! It is read from a small tiling texture, so that the GPU (`shaders/ground/mottle.wgsl`) gets the same
//! values for each pixel as the generator does for each plant.

use std::sync::LazyLock;

use glam::{DVec2, I64Vec2, Vec2, Vec4};

use crate::noise::{
    Seed,
    curve::{cell_and_fraction, lerp, smoothstep},
    portable,
};

/// Every pattern on the ground repeats after this many metres, so shaders need a position only
/// modulo this.
pub(crate) const PERIOD: f64 = 8192.0;
/// The width and height of the texture, in texels.
pub(crate) const SIDE: usize = 256;

/// The texture, row by row: four independent channels of noise, each spread evenly from 0 to 255.
pub(crate) static TEXELS: LazyLock<Vec<[u8; 4]>> = LazyLock::new(|| {
    let [red, green, blue, alpha] = std::array::from_fn(equalised_channel);
    (0..SIDE * SIDE).map(|at| [red[at], green[at], blue[at], alpha[at]]).collect()
});

/// Four independent noise values, mostly within ±0.5, that change over metres and over hundreds of metres.
///
/// What is too fine for samples `detail` metres apart is left out, or a wide map would be speckled.
pub(super) fn mottle_at(position: DVec2, detail: f32) -> Vec4 {
    let phase = position / PERIOD;
    // Whole numbers rotate and scale the texture without breaking the period.
    let uv = |along: f64, across: f64| phase * along + phase.perp() * across;
    let broad = sample_texture(uv(3.0, 1.0));
    let warp = Vec2::new(broad.z, broad.w).as_dvec2() * 0.06;
    let medium = sample_texture(uv(24.0, -17.0) + warp);
    let fine = sample_texture(uv(310.0, 243.0));
    let visibility = |feature_size: f32| smoothstep(2.0 * feature_size, 0.5 * feature_size, detail);
    broad * 0.55 * visibility(90.0)
        + medium * 0.55 * visibility(25.0)
        + fine * 0.35 * visibility(8.0)
}

/// Samples the texture as a GPU does, bilinearly and repeating, and maps the result to ±0.5.
fn sample_texture(uv: DVec2) -> Vec4 {
    let (column, east) = cell_and_fraction(uv.x * SIDE as f64 - 0.5);
    let (row, south) = cell_and_fraction(uv.y * SIDE as f64 - 0.5);
    let texel = |column: i64, row: i64| {
        Vec4::from(TEXELS[(row as usize % SIDE) * SIDE + column as usize % SIDE].map(f32::from))
    };
    let along_row = |row| portable::lerp(texel(column, row), texel(column + 1, row), east);
    portable::lerp(along_row(row), along_row(row + 1), south) / 255.0 - 0.5
}

/// One channel of the texture, with its histogram equalised: each texel holds the rank of its noise.
fn equalised_channel(channel: usize) -> Vec<u8> {
    let mut ranked: Vec<_> = (0..SIDE * SIDE).map(|at| (tiling_noise(channel, at), at)).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut bytes = vec![0; SIDE * SIDE];
    for (rank, (_, at)) in ranked.into_iter().enumerate() {
        bytes[at] = (rank * 256 / (SIDE * SIDE)) as u8;
    }
    bytes
}

/// Fractal gradient noise at a texel's index, which wraps at the edges of the texture.
fn tiling_noise(channel: usize, texel: usize) -> f32 {
    /// The lattice cells across the texture, and the amplitude, of each octave.
    const OCTAVES: [(i64, f32); 5] = [(7, 1.0), (13, 0.65), (27, 0.42), (53, 0.27), (101, 0.17)];
    let uv = Vec2::new((texel % SIDE) as f32, (texel / SIDE) as f32) / SIDE as f32;
    let octave = |(cells, amplitude): (i64, f32)| {
        let seed = Seed(channel as u64).with(cells);
        let scaled = uv * cells as f32 + seed.jitter() + 1.0;
        let cell = scaled.as_i64vec2();
        let fraction = scaled - cell.as_vec2();
        let from_corner = |east, south| {
            let corner = I64Vec2::new(east, south);
            let gradient = seed.at((cell + corner) % cells).jitter();
            gradient.dot(fraction - corner.as_vec2())
        };
        let ease_x = smoothstep(0.0, 1.0, fraction.x);
        let ease_y = smoothstep(0.0, 1.0, fraction.y);
        let along_x = |south| lerp(from_corner(0, south), from_corner(1, south), ease_x);
        amplitude * lerp(along_x(0), along_x(1), ease_y)
    };
    OCTAVES.into_iter().map(octave).sum()
}
