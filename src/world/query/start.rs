//! Chooses where the traveller starts: on dry, gentle ground facing a view.
//!
//! A coarse search of the land finds *areas* that face a peak or a panorama. A fine one then finds the best
//! *spot* in an area.

use std::ops::Range;

use glam::{DVec2, Vec2, Vec3Swizzles};

use super::viewpoint::Panorama;
use crate::{
    noise::{
        Bounds, Grid,
        curve::{smoothstep, square},
    },
    recipe::{Adaptation, Recipe},
    world::{
        LandSamples, World,
        locations::VILLAGE_STAGE,
        scatter::{HeightPrecision, OBJECT_SPACING},
    },
};

/// The sample spacings of ever wider searches for areas, in metres, and the samples along a side of each.
const AREA_SPACINGS: [f64; 3] = [600.0, 1500.0, 4000.0];
const AREA_SIDE: usize = 129;
/// How many of each search's best areas are tried, as one may prove to be all cliff or lake.
const AREAS_TRIED: usize = 4;
/// How far away a peak is best seen from, in metres.
const VIEW_DISTANCE: f64 = 5500.0;
/// How far from an area a village is looked for, in metres.
const VILLAGE_SEARCH_RADIUS: f64 = 1500.0;
/// The sample spacing of the search for a spot, in metres, and the samples along its side.
const SPOT_SPACING: f64 = 24.0;
const SPOT_SIDE: usize = 97;
/// How many of an area's best spots are checked for obstacles.
const SPOTS_TRIED: usize = 8;
/// How high a dense wood hides the view, in metres.
const TREE_HEIGHT: f32 = 16.0;
/// The steepest ground to start on, as rise over run.
const MAX_SLOPE: f32 = 0.25;
/// How far from the centre of its village the start is, in metres.
const VILLAGE_DISTANCE: Range<f32> = 110.0..380.0;

/// Where to stand, and which way to face.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Start {
    /// Along X and Z.
    pub position: DVec2,
    /// A unit vector along the ground.
    pub facing: Vec2,
}

impl Start {
    pub(crate) fn facing_north(position: DVec2) -> Self {
        Self { position, facing: Vec2::NEG_Y }
    }
}

impl World {
    /// A good start near the origin, or the origin itself in a world that seems to be all sea.
    ///
    /// It takes up to about a second. A later version may choose another, as it is no part of the land.
    pub fn start(&self) -> Start {
        self.start_with_panorama().unwrap_or_else(|| self.start_facing_peak())
    }

    /// Where land is grown from its rivers, a range stands near the origin and coarse land is true to
    /// the fine. So the start is at the best of all views there.
    fn start_with_panorama(&self) -> Option<Start> {
        /// About how far from a spot the land is read to plan the roads that may pass it, in metres.
        const ROAD_REACH: f64 = 2500.0;
        /// Viewpoints that are closer than this many metres are one area.
        const APART: f64 = 700.0;
        self.continents()?;
        let viewpoints = Panorama::around_origin(self).viewpoints().into_iter();
        let mut areas: Vec<Start> = Vec::new();
        for (position, facing) in viewpoints {
            if areas.len() < 2 * AREAS_TRIED
                && areas.iter().all(|area| area.position.distance(position) > APART)
            {
                areas.push(Start { position, facing });
            }
        }
        let with_clear_view = areas.iter().find_map(|&area| {
            self.prepare_on_every_core(Bounds::around(area.position, ROAD_REACH), 0.0);
            let spots = self.ranked_start_spots(area, None).into_iter().take(4 * SPOTS_TRIED);
            spots.map(|position| Start { position, ..area }).find(|&start| {
                self.has_clear_view(start)
                    && self.is_in_the_open(start.position)
                    && self.is_safe_start(start.position)
            })
        });
        with_clear_view
            .or_else(|| areas.into_iter().find_map(|area| self.best_start_in(area, None)))
    }

    /// Searches ever further from the origin for low ground that faces a peak, by a village if it can.
    fn start_facing_peak(&self) -> Start {
        let areas = || {
            AREA_SPACINGS.into_iter().flat_map(|spacing| {
                let ranked = self.ranked_start_areas(spacing * self.start_search_scale());
                ranked.into_iter().take(AREAS_TRIED)
            })
        };
        if self.has_locations(VILLAGE_STAGE)
            && let Some(start) = areas().find_map(|area| self.start_by_village(area))
        {
            return start;
        }
        areas()
            .find_map(|area| self.best_start_in(area, None))
            .unwrap_or(Start::facing_north(DVec2::ZERO))
    }

    /// The best start a short walk from a village near `area`, trying the nearest squares first.
    fn start_by_village(&self, area: Start) -> Option<Start> {
        let around = Bounds::around(area.position, VILLAGE_SEARCH_RADIUS);
        let mut squares: Vec<_> = self.location_squares(VILLAGE_STAGE, around).collect();
        let distance = |bounds: Bounds| bounds.min.midpoint(bounds.max).distance(area.position);
        squares.sort_by(|a, b| distance(a.1).total_cmp(&distance(b.1)));
        squares.into_iter().find_map(|(cell, _)| {
            let position = self.location_in_square(VILLAGE_STAGE, cell)?.position.xz();
            self.best_start_in(Start { position, ..area }, Some(position))
        })
    }

    /// A factor of at most 1 on the spacing of the search for areas. It shrinks the search in a small
    /// world, and in an adaptive one, where sampling land fixes it for good.
    fn start_search_scale(&self) -> f64 {
        let Recipe { layout, falloff, adaptive, .. } = &*self.scaled_recipe;
        let for_biomes = layout.cell / 1024.0;
        let for_island = if falloff.radius > 0.0 { falloff.radius / 30_000.0 } else { 1.0 };
        let for_adaptation = if adaptive.mode == Adaptation::Off { 1.0 } else { 0.02 };
        let for_heightmap = self.uplift.pristine_half_width().map_or(1.0, |reach| reach / 60_000.0);
        f64::from(for_biomes.min(for_island).min(for_adaptation)).min(for_heightmap)
    }

    /// Dry places on a grid of `spacing` metres around the origin, each facing its best peak. Low ones
    /// near the origin with a high peak come first.
    fn ranked_start_areas(&self, spacing: f64) -> Vec<Start> {
        let grid = centred_grid(DVec2::ZERO, spacing, AREA_SIDE);
        let view_distance = VIEW_DISTANCE.min(16.0 * spacing);
        let heights = self.rough_heights(&grid);
        let mut areas = Vec::new();
        for at in (0..grid.len()).step_by(3).filter(|&at| heights[at] > 4.0) {
            let position = grid.position(at);
            let (peak, peak_score) = best_peak(&grid, &heights, at, view_distance);
            let from_origin = position.length() as f32;
            let score = peak_score.min(1500.0) - 0.2 * heights[at] - 0.008 * from_origin;
            let facing = (peak - position).as_vec2().normalize();
            areas.push((score, Start { position, facing }));
        }
        areas.sort_by(|a, b| b.0.total_cmp(&a.0));
        areas.into_iter().map(|(_, area)| area).collect()
    }

    /// The first safe spot of the [`SPOTS_TRIED`] best around `area.position`, preferring one in the open.
    /// If there is a `village`, they are a short walk from it.
    fn best_start_in(&self, area: Start, village: Option<DVec2>) -> Option<Start> {
        let spots = self.ranked_start_spots(area, village).into_iter().take(SPOTS_TRIED);
        let mut safe_spots = spots.filter(|&position| self.is_safe_start(position));
        let first = safe_spots.next()?;
        let mut choices = std::iter::once(first).chain(safe_spots);
        let position = choices.find(|&position| self.is_in_the_open(position)).unwrap_or(first);
        Some(Start { position, ..area })
    }

    /// The gentle, dry spots around an area, with the best view first. Given a `village`, only those a
    /// short walk from it.
    fn ranked_start_spots(&self, area: Start, village: Option<DVec2>) -> Vec<DVec2> {
        let sampled = self.sample_area(&centred_grid(area.position, SPOT_SPACING, SPOT_SIDE + 2));
        let land = &sampled.land;
        let canopies = self.canopy(&sampled);
        let treetops: Vec<_> = (land.heights.iter().zip(&canopies))
            .map(|(ground, canopy)| ground + TREE_HEIGHT * canopy.cover.sqrt())
            .collect();

        // The outer samples are only there to be looked at.
        let inner = || SPOT_SIDE / 4..SPOT_SIDE * 3 / 4;
        let samples = inner().flat_map(|row| inner().map(move |column| row * SPOT_SIDE + column));
        let scored = samples.filter(|&at| is_dry_and_gentle(land, at)).filter_map(|at| {
            let position = sampled.grid.position(at);
            let for_village = match village {
                Some(village) => village_score(village - position, area.facing)?,
                None => 0.0,
            };
            let for_view = view_score(land, &treetops, at, area.facing);
            // With no village to make for, the nearer the area's own view the better.
            let strayed =
                if village.is_none() { position.distance(area.position) as f32 } else { 0.0 };
            let score = for_village + for_view - 3.0 * canopies[at].cover - strayed / 300.0;
            Some((position.round(), score))
        });
        let mut scored: Vec<_> = scored.collect();
        scored.sort_by(|a, b| b.1.total_cmp(&a.1));
        scored.into_iter().map(|(position, _)| position).collect()
    }

    /// Whether a position is out of the water, and away from cave mouths, roads and buildings.
    fn is_safe_start(&self, position: DVec2) -> bool {
        /// In metres.
        const CAVE_CLEARANCE: f64 = 50.0;
        const LOCATION_CLEARANCE: f32 = 12.0;
        let caves = self.cave_placements(Bounds::around(position, 0.0));
        caves.iter().all(|cave| cave.mouth().distance(position) > CAVE_CLEARANCE)
            && self.is_clear_of_locations(position, LOCATION_CLEARANCE)
            && self.probe(position).water.is_none()
    }

    /// Whether no tree, bush or boulder nearby stands up in the middle of the view.
    fn has_clear_view(&self, start: Start) -> bool {
        /// In metres.
        const REACH: f64 = 64.0;
        const EYE_HEIGHT: f64 = 2.0;
        /// The cosine of half the angle that must be clear, and the steepest line of sight that may be blocked.
        const AHEAD: f32 = 0.84;
        const LOW: f64 = 0.03;
        let middle = start.position + 0.9 * REACH * start.facing.as_dvec2();
        let corner = ((middle - REACH) / OBJECT_SPACING).floor() * OBJECT_SPACING;
        let eye = f64::from(self.probe(start.position).height) + EYE_HEIGHT;
        self.objects(corner, 2.0 * REACH, HeightPrecision::Rough, |_| true).iter().all(|object| {
            let (way, distance) = (object.position.xz() - start.position).normalize_and_length();
            let top = object.position.y + f64::from(object.size);
            way.as_vec2().dot(start.facing) < AHEAD || top - eye < LOW * distance
        })
    }

    /// Whether no bush, boulder or trunk could come between the traveller and the camera.
    fn is_in_the_open(&self, position: DVec2) -> bool {
        /// A little more than the camera stands behind the traveller, in metres.
        const RADIUS: f64 = 6.0;
        /// Objects smaller than this, in metres, hide little.
        const MIN_SIZE: f32 = 0.5;
        let corner = ((position - RADIUS) / OBJECT_SPACING).floor() * OBJECT_SPACING;
        self.objects(corner, 2.0 * RADIUS + OBJECT_SPACING, HeightPrecision::Rough, |_| true)
            .iter()
            .all(|object| {
                object.size < MIN_SIZE || object.position.xz().distance(position) > RADIUS
            })
    }
}

/// A grid of `side` × `side` samples around `centre`, with detail to match their `spacing`.
fn centred_grid(centre: DVec2, spacing: f64, side: usize) -> Grid {
    Grid::square(centre - spacing * (side / 2) as f64, spacing, side).with_detail(spacing)
}

/// The position and score of the peak that looks best from the sample `at`: a high one, nearly
/// `view_distance` metres away. With no peak, a point to the north and zero.
fn best_peak(grid: &Grid, heights: &[f32], at: usize, view_distance: f64) -> (DVec2, f32) {
    let viewpoint = grid.position(at);
    let mut peak = viewpoint + DVec2::NEG_Y;
    let mut best_score = 0.0;
    grid.for_each_within(Bounds::around(viewpoint, view_distance), |other, position| {
        let relative_distance = (position.distance(viewpoint) / view_distance) as f32;
        let distance_factor = 1.0 - 3.0 * square(relative_distance - 0.9);
        let score = (heights[other] - 2.0 * heights[at]) * distance_factor;
        if score > best_score && heights[other] > heights[at] {
            peak = position;
            best_score = score;
        }
    });
    (peak, best_score)
}

/// Whether the sample `at` of the spot grid is well above water, and nearly level with its four neighbours.
fn is_dry_and_gentle(land: &LandSamples, at: usize) -> bool {
    let is_level = |other: usize| {
        (land.heights[other] - land.heights[at]).abs() < MAX_SLOPE * SPOT_SPACING as f32
    };
    land.water[at].depth < -2.0
        && [at - 1, at + 1, at - SPOT_SIDE, at + SPOT_SIDE].into_iter().all(is_level)
}

/// Scores a spot higher the nearer its village is, if that lies ahead. `None` unless it is a short
/// walk away.
fn village_score(to_village: DVec2, facing: Vec2) -> Option<f32> {
    let (direction, distance) = to_village.as_vec2().normalize_and_length();
    let ahead = smoothstep(0.6, 0.95, direction.dot(facing));
    VILLAGE_DISTANCE.contains(&distance).then_some(ahead * (2.2 - distance / 300.0))
}

/// Scores the view from the sample `at` of the spot grid, along three lines of sight around `facing`.
/// Visible ground scores, water more so, and so does a low horizon. `treetops` block the view.
fn view_score(land: &LandSamples, treetops: &[f32], at: usize, facing: Vec2) -> f32 {
    /// In metres.
    const EYE_HEIGHT: f32 = 2.0;
    let mut score = 0.0;
    for sideways in [-0.45, 0.0, 0.45] {
        let heading = (facing + facing.perp() * sideways).normalize();
        // The steepest line of sight so far, as rise over run. Only what is above it can be seen.
        let mut horizon = -1.0;
        for step in 1..SPOT_SIDE / 4 {
            let offset = (heading * step as f32).round().as_ivec2();
            let there = at.wrapping_add_signed((offset.y * SPOT_SIDE as i32 + offset.x) as isize);
            let rise = treetops[there] - land.heights[at] - EYE_HEIGHT;
            let elevation = rise / (step as f32 * SPOT_SPACING as f32);
            if elevation > horizon {
                horizon = elevation;
                let is_water = land.water[there].depth > -1.0;
                score += if is_water { 0.08 } else { 0.02 };
            }
        }
        score += smoothstep(0.15, -0.08, horizon);
    }
    score
}
