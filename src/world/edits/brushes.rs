//! The edits that need no plan: each changes a sample by its distance from the path, and nothing else.

use super::{PlacedEdit, ground::move_ground};
use crate::{
    noise::{
        Fractal, Grid,
        curve::{lerp, smoothstep},
    },
    recipe::edits::EditKind,
    world::{
        LandSamples,
        locations::{Marks, Paving},
    },
};

/// How strongly a brush acts at some metres from its path: fully out to half its radius.
pub(super) fn plateau(radius: f32, distance: f32) -> f32 {
    smoothstep(radius, 0.5 * radius, distance)
}

pub(super) fn apply(placed: &PlacedEdit, grid: &Grid, land: &mut LandSamples) {
    match *placed.edit.kind() {
        EditKind::Raise { radius, height, .. } => {
            placed.for_each_sample(grid, |at, _, distance| {
                move_ground(
                    land,
                    at,
                    land.heights[at] + height * smoothstep(radius, 0.0, distance),
                );
            })
        }
        EditKind::Flatten { radius, level, .. } => {
            placed.for_each_sample(grid, |at, _, distance| {
                move_ground(
                    land,
                    at,
                    lerp(level, land.heights[at], 1.0 - plateau(radius, distance)),
                );
            })
        }
        EditKind::Roughen { radius, height, .. } => {
            let noise = Fractal::with_spectrum(placed.seed, 0.6 * f64::from(radius), 4, 0.55, 2.0);
            placed.for_each_sample(grid, |at, position, distance| {
                let bump = height * (2.0 * noise.at(position)).clamp(-1.0, 1.0);
                move_ground(land, at, land.heights[at] + bump * plateau(radius, distance));
            });
        }
        EditKind::Paint { radius, texture, .. } => {
            let fraying = Fractal::with_spectrum(placed.seed, radius.into(), 4, 0.6, 2.0);
            placed.for_each_sample(grid, |at, position, distance| {
                let frayed = radius * (0.1 + 0.4 * fraying.at(position)).max(0.0);
                let to_paving = distance_to_rim(radius, distance, grid) + frayed;
                let paving = Paving::of(texture);
                land.marks[at].overlay(Marks {
                    to_paving,
                    paving,
                    is_painted: true,
                    ..Marks::NONE
                });
            });
        }
        EditKind::Clear { radius, .. } => placed.for_each_sample(grid, |at, _, distance| {
            let to_clearing = distance_to_rim(radius, distance, grid);
            land.marks[at].overlay(Marks { to_clearing, ..Marks::NONE });
        }),
        EditKind::Heightmap { height, .. } => stamp_heightmap(placed, height, grid, land),
        // `scatter` does the planting.
        _ => {}
    }
}

/// The signed distance to the edge of paint or of a clearing. That lies a little inside the brush's
/// radius, so that the samples on both sides of it are marked.
fn distance_to_rim(radius: f32, distance: f32, grid: &Grid) -> f32 {
    let inset = (0.2 * radius).min(3.0).max(grid.detail as f32).min(0.5 * radius);
    distance - (radius - inset)
}

/// Adds a heightmap, from nothing at its lowest to `height` at its highest. It fades out at its edges.
fn stamp_heightmap(placed: &PlacedEdit, height: f32, grid: &Grid, land: &mut LandSamples) {
    /// The share of the way from each edge to the middle over which it fades.
    const FADE: f32 = 0.25;
    let Some(heightmap) = &placed.heightmap else { return };
    grid.for_each_within(placed.bounds, |at, position| {
        let offset = position - placed.path[0];
        let to_edges = 1.0 - (offset.abs() / heightmap.half_size()).as_vec2();
        let weight = smoothstep(0.0, FADE, to_edges.x) * smoothstep(0.0, FADE, to_edges.y);
        if weight > 0.0 {
            let share = (0.5 + 0.5 * heightmap.at(offset, grid.detail)).clamp(0.0, 1.0);
            move_ground(land, at, land.heights[at] + height * share * weight);
        }
    });
}

/// Brings back the `unedited` land: wholly out to half the brush's radius.
pub(super) fn restore(
    placed: &PlacedEdit,
    grid: &Grid,
    land: &mut LandSamples,
    unedited: &LandSamples,
) {
    placed.for_each_sample(grid, |at, _, distance| {
        let kept = 1.0 - plateau(placed.reach, distance);
        let blend = |own: &[f32], unedited: &[f32]| lerp(unedited[at], own[at], kept);
        land.flow[at] = blend(&land.flow, &unedited.flow);
        land.wetness[at] = blend(&land.wetness, &unedited.wetness);
        land.sediment[at] = blend(&land.sediment, &unedited.sediment);
        let height = blend(&land.heights, &unedited.heights);
        // Water and paving cannot be blended, so they change over midway.
        if kept < 0.5 {
            land.heights[at] = unedited.heights[at];
            land.water[at] = unedited.water[at];
            land.marks[at] = unedited.marks[at];
        }
        move_ground(land, at, height);
    });
}
