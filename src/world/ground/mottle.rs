//! The noise that makes the borders between ground layers ragged.
//!
//! It is a small repeating picture, so that the GPU (`shaders/mottle.wgsl`) can read the same values
//! for each pixel as the generator does for each plant.

use std::sync::LazyLock;

use glam::{DVec2, I64Vec2, Vec2, Vec4};

use crate::noise::{
    Seed,
    curve::{lerp, smoothstep, split},
    portable,
};

/// Every pattern on the ground repeats after this many metres, so shaders need a position only
/// modulo this.
pub(crate) const PERIOD: f64 = 8192.0;
pub(crate) const SIDE: usize = 256;

/// Four unrelated fields, each spread evenly from 0 to 255.
pub(crate) static TEXELS: LazyLock<Vec<[u8; 4]>> = LazyLock::new(|| {
    let [red, green, blue, alpha] = std::array::from_fn(|channel| {
        let mut bytes = vec![0; SIDE * SIDE];
        let mut ranked: Vec<_> = (0..SIDE * SIDE).map(|at| (fractal(channel, at), at)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (rank, (_, at)) in ranked.into_iter().enumerate() {
            bytes[at] = (rank * 256 / (SIDE * SIDE)) as u8;
        }
        bytes
    });
    (0..SIDE * SIDE).map(|at| [red[at], green[at], blue[at], alpha[at]]).collect()
});

/// Four unrelated values, mostly within ±0.5, that change over metres and over hundreds of metres.
///
/// What is too fine for samples `detail` metres apart is left out, or a wide map would be speckled.
pub(crate) fn mottle(position: DVec2, detail: f32) -> Vec4 {
    let phase = position / PERIOD;
    // Whole numbers turn and shrink the picture without breaking the period.
    let turned = |along: f64, across: f64| phase * along + phase.perp() * across;
    let broad = read(turned(3.0, 1.0));
    let middle = read(turned(24.0, -17.0) + Vec2::new(broad.z, broad.w).as_dvec2() * 0.06);
    let shown = |feature: f32| smoothstep(2.0 * feature, 0.5 * feature, detail);
    broad * 0.55 * shown(90.0)
        + middle * 0.55 * shown(25.0)
        + read(turned(310.0, 243.0)) * 0.35 * shown(8.0)
}

fn read(uv: DVec2) -> Vec4 {
    let ((column, east), (row, south)) =
        (split(uv.x * SIDE as f64 - 0.5), split(uv.y * SIDE as f64 - 0.5));
    let texel = |column: i64, row: i64| {
        Vec4::from(TEXELS[(row as usize % SIDE) * SIDE + column as usize % SIDE].map(f32::from))
    };
    let along = |row| portable::lerp(texel(column, row), texel(column + 1, row), east);
    portable::lerp(along(row), along(row + 1), south) / 255.0 - 0.5
}

/// Gradient noise that wraps at the edges of the picture.
fn fractal(channel: usize, texel: usize) -> f32 {
    let point = Vec2::new((texel % SIDE) as f32, (texel / SIDE) as f32) / SIDE as f32;
    let octaves = [(7, 1.0), (13, 0.65), (27, 0.42), (53, 0.27), (101, 0.17)];
    let octave = |(cells, amplitude): (i64, f32)| {
        let seed = Seed(channel as u64).with(cells);
        let scaled = point * cells as f32 + seed.jitter() + 1.0;
        let cell = scaled.as_i64vec2();
        let within = scaled - cell.as_vec2();
        let ramp = |east, south| {
            let corner = I64Vec2::new(east, south);
            seed.at((cell + corner) % cells).jitter().dot(within - corner.as_vec2())
        };
        let along = |south| lerp(ramp(0, south), ramp(1, south), smoothstep(0.0, 1.0, within.x));
        amplitude * lerp(along(0), along(1), smoothstep(0.0, 1.0, within.y))
    };
    octaves.into_iter().map(octave).sum()
}
