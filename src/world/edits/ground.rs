//! Moves the ground of one sample, and keeps its water right.

use glam::DVec2;

use crate::{
    noise::curve::{lerp, smoothstep},
    world::{
        LandSamples,
        water::{DRY_DEPTH, Water},
    },
};

/// No edit takes ground further than this from sea level, in metres.
pub(super) const MAX_HEIGHT: f32 = 15_000.0;
/// How far above a river or a lake its bank is kept, in metres.
const FREEBOARD: f32 = 0.3;

/// Sets the height of the sample `at`. The sea floods what falls below it, and ground that rises buries
/// any water. Beside a river or a lake, a bank is left standing to hold it in.
pub(super) fn move_ground(land: &mut LandSamples, at: usize, wanted: f32) {
    let (ground, water) = (land.heights[at], land.water[at]);
    if wanted == ground {
        return;
    }
    let mut height = wanted.clamp(-MAX_HEIGHT, MAX_HEIGHT);
    let is_fresh = water.level > 0.0;
    let depth = if is_fresh && water.depth <= 0.0 {
        let bank = height.max(ground.min(water.level + FREEBOARD));
        height = lerp(height, bank, smoothstep(-6.0, -2.0, water.depth));
        water.depth.min(water.level - height)
    } else {
        water.level - height
    };
    land.heights[at] = height;
    land.water[at] = if depth <= 0.0 && height < 0.0 {
        Water::sea(height)
    } else {
        Water { depth: depth.max(DRY_DEPTH), ..water }
    };
}

/// The metres from a position to a segment, and how far along it the position lies, from 0 at its start
/// to 1 at its end, and beyond.
#[inline(always)]
pub(super) fn project([from, to]: [DVec2; 2], position: DVec2) -> (f32, f32) {
    let segment = (to - from).as_vec2();
    let offset = (position - from).as_vec2();
    let along = offset.dot(segment) / segment.length_squared().max(1e-6);
    ((offset - segment * along.clamp(0.0, 1.0)).length(), along)
}
