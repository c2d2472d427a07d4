//! Interpolation and other small functions of one number, which give the same bits on every
//! machine.

/// Linear interpolation: `from` at a `share` of 0, and `to` at 1. It is not clamped.
#[inline(always)]
pub fn lerp(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

/// Eases from 0 at `from` to 1 at `to`, and is flat beyond both. `to` may be the smaller.
#[inline(always)]
pub fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// `value` squared.
#[inline(always)]
pub fn square(value: f32) -> f32 {
    value * value
}

/// Splits a lattice coordinate into its cell (rounded down) and the fraction across that cell.
#[inline(always)]
pub fn cell_and_fraction(coordinate: f64) -> (i64, f32) {
    // `floor` is a library call on processors without SSE4.1, which builds must assume.
    let truncated = coordinate as i64;
    let cell = truncated.wrapping_sub(i64::from(coordinate < truncated as f64));
    (cell, (coordinate - cell as f64) as f32)
}
