//! Terraces and sea cliffs. Both only remap height, so the land drains as it did.

use crate::{
    noise::curve::{smoothstep, split},
    recipe::{Cliffs, Terraces},
};

/// The height at which a cliff stands behind its strip of shingle.
const CLIFF_FOOT: f32 = 1.3;
/// The rise, of the shore as it was, over which the whole cliff is climbed.
const CLIFF_RISE: f32 = 1.1;

/// How far terracing moves ground at `height`. `wobble`, within ±1, tilts the beds.
pub(super) fn terrace_lift(terraces: &Terraces, height: f32, wobble: f32) -> f32 {
    let beds = height / terraces.step + 0.5 * wobble;
    // Beds of rock differ in thickness.
    let (_, cycle) = split((beds * 0.37).into());
    let (_, within) = split((beds + 0.55 * (cycle - 0.5).abs()).into());
    let stepped = smoothstep(0.55, 0.85, within);
    terraces.strength
        * terraces.step
        * (stepped - within + 0.2)
        * smoothstep(0.0, terraces.step, height)
}

/// How far a cliff lifts ground at `height`. `wobble`, within ±1, chooses between cliff and beach.
pub(super) fn cliff_lift(cliffs: &Cliffs, height: f32, wobble: f32) -> f32 {
    let headland = smoothstep(-0.14, 0.14, wobble + 1.1 * (cliffs.share - 0.5));
    let face = smoothstep(CLIFF_FOOT, CLIFF_FOOT + CLIFF_RISE, height);
    // The lift dies away inland, slowly enough that the ground still rises.
    let inland = smoothstep(3.0 * cliffs.height, 0.0, height);
    cliffs.height * headland * face * inland
}
