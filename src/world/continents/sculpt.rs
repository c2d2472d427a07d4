//! The shapes that rock, old rivers and creeping soil give to grown land.

use glam::Vec2;

use super::growth::{Growth, Role};
use crate::{
    noise::curve::{lerp, smoothstep},
    world::lattice::filter::box_blur,
};

/// How freely each cell may be reshaped: from 1 down to 0 by any stream that may carry water, so that
/// none is dammed.
pub(super) fn freedom(growth: &Growth, stream_areas: &[f32]) -> Vec<f32> {
    let on_stream = || stream_areas.iter().map(|&area| smoothstep(2e5, 6e5, area));
    let mut near_stream: Vec<f32> = on_stream().collect();
    for _ in 0..2 {
        box_blur(
            &mut near_stream,
            growth.range.width(),
            if growth.cell_size < 60.0 { 2 } else { 1 },
        );
    }
    on_stream()
        .zip(near_stream)
        .map(|(on, near)| (1.0 - on) * smoothstep(0.22, 0.0, near))
        .collect()
}

/// Adds what running water does not make: knolls, drumlins and terraces.
pub(super) fn sculpt(growth: &Growth, beds: &mut [f32], freedom: &[f32], base: &[f32]) {
    let width = growth.range.width();
    let mut smooth = beds.to_vec();
    box_blur(&mut smooth, width, 1);
    box_blur(&mut smooth, width, 1);
    for at in (0..beds.len())
        .filter(|&at| growth.roles[at] != Role::Outside && growth.bedrock[at].sea_bed.is_none())
    {
        let bedrock = &growth.bedrock[at];
        let rise =
            Vec2::new(smooth[at + 1] - smooth[at - 1], smooth[at + width] - smooth[at - width]);
        let slope = (rise.length() / (2.0 * growth.cell_size)).min(0.7);
        // Growth fills the hollows between drumlins. A share of them is added again, too little to hold a pool.
        let mut lift = (slope + 0.015) * bedrock.knolls + 0.35 * bedrock.drumlins;
        if bedrock.rock.terraces > 0.0 {
            let above_rivers = beds[at] + lift - base[at] + 12.0 * bedrock.tilt;
            lift += bedrock.rock.terraces * terrace_lift(above_rivers);
        }
        beds[at] += freedom[at] * lift;
    }
}

/// How far old flood plains hold the ground up at some metres above the rivers: each is a flat tread
/// behind a bluff.
fn terrace_lift(above_rivers: f32) -> f32 {
    /// From one tread to the next, in metres.
    const STEP: f32 = 15.0;
    let share = above_rivers.max(0.0) % STEP / STEP;
    let stepped = 0.25 * share + 0.75 * smoothstep(0.0, 0.25, share);
    STEP * (stepped - share).max(0.0)
}

/// Rounds crests and eases the feet of slopes, as creeping soil does. Streams keep their beds, and so does
/// ground with a `cover` of sediment.
pub(super) fn creep(growth: &Growth, beds: &mut [f32], stream_areas: &[f32], cover: &[f32]) {
    /// The width that the most creep smooths over, in metres.
    const REACH: f32 = 80.0;
    const ROUNDS: usize = 3;
    let strength = (REACH / growth.cell_size).min(2.0) / 2.0;
    // A coarse level is smoother than that already.
    let rounds = if growth.cell_size > 2.0 * REACH { 0 } else { ROUNDS };
    for _ in 0..rounds {
        let mut blurred = beds.to_vec();
        box_blur(&mut blurred, growth.range.width(), 1);
        for (at, bed) in
            beds.iter_mut().enumerate().filter(|&(at, _)| growth.roles[at] != Role::Outside)
        {
            let is_scoured = smoothstep(1e5, 1e6, stream_areas[at]).max(cover[at]);
            *bed = lerp(
                *bed,
                blurred[at],
                strength * growth.bedrock[at].rock.creep * (1.0 - is_scoured),
            );
        }
    }
}
