//! Terraces and sea cliffs. Both only remap height, so the land drains as it did.

use crate::{
    noise::curve::{cell_and_fraction, smoothstep},
    recipe::{Cliffs, Terraces},
};

/// The height of a cliff's foot, behind its strip of shingle, in metres.
const CLIFF_FOOT: f32 = 1.3;
/// The whole cliff is climbed while the original shore rises by this many metres.
const CLIFF_RISE: f32 = 1.1;

/// How many metres terracing raises ground at `height`. `noise`, within ±1, tilts the strata.
pub(super) fn terrace_lift(terraces: &Terraces, height: f32, noise: f32) -> f32 {
    let stratum = height / terraces.step + 0.5 * noise;
    // A slow triangle wave makes the strata differ in thickness.
    let (_, thickness_phase) = cell_and_fraction((stratum * 0.37).into());
    let (_, within_stratum) =
        cell_and_fraction((stratum + 0.55 * (thickness_phase - 0.5).abs()).into());
    let stepped = smoothstep(0.55, 0.85, within_stratum);
    // The 0.2 makes the mean lift zero.
    let lift_in_steps = stepped - within_stratum + 0.2;
    let above_sea = smoothstep(0.0, terraces.step, height);
    terraces.strength * terraces.step * lift_in_steps * above_sea
}

/// How many metres a cliff raises ground at `height`. `noise`, within ±1, chooses cliff or beach.
pub(super) fn cliff_lift(cliffs: &Cliffs, height: f32, noise: f32) -> f32 {
    let headland = smoothstep(-0.14, 0.14, noise + 1.1 * (cliffs.share - 0.5));
    let face = smoothstep(CLIFF_FOOT, CLIFF_FOOT + CLIFF_RISE, height);
    // The lift dies away inland, slowly enough that the ground still rises.
    let inland_fade = smoothstep(3.0 * cliffs.height, 0.0, height);
    cliffs.height * headland * face * inland_fade
}
