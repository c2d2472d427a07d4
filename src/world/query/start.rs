//! Chooses where a walk begins: on dry, gentle ground near a village, facing a view.

use glam::{DVec2, Vec2, Vec3Swizzles};

use crate::{
    noise::{
        Bounds, Grid,
        curve::{smoothstep, square},
    },
    recipe::{Adaptation, Recipe},
    world::{
        Land, World,
        scatter::{HeightPrecision, OBJECT_SPACING},
        site::VILLAGES,
    },
};

/// The spacings, in metres, of ever wider searches for land.
const SEARCH_SPACINGS: [f64; 3] = [600.0, 1500.0, 4000.0];
const SEARCH_SIDE: usize = 129;
/// How far away a peak is best seen from, in metres.
const VIEW_DISTANCE: f64 = 5500.0;
/// The samples among which the very spot is chosen.
const SPOT_SPACING: f64 = 24.0;
const SPOT_SIDE: usize = 97;
/// How high a wood hides the view, in metres.
const TREE_HEIGHT: f32 = 16.0;
const STEEPEST_START: f32 = 0.25;
/// How far from the middle of its village the start is, in metres.
const SHORT_WALK: std::ops::Range<f32> = 110.0..380.0;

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
        /// The best areas by the uneroded land that are tried, as one may prove to be all cliff or lake.
        const TRIES: usize = 4;
        let areas = || {
            let spacings = SEARCH_SPACINGS.into_iter().map(|spacing| spacing * self.search_scale());
            spacings.flat_map(|spacing| self.areas(spacing).into_iter().take(TRIES))
        };
        let by_village = || areas().find_map(|area| self.spot_by_village(area));
        (self.has_locations(VILLAGES).then(by_village).flatten())
            .or_else(|| areas().find_map(|area| self.spot(area, None)))
            .unwrap_or(Start::facing_north(DVec2::ZERO))
    }

    fn spot_by_village(&self, area: Start) -> Option<Start> {
        let mut squares: Vec<_> =
            self.squares(VILLAGES, Bounds::around(area.position, 1500.0)).collect();
        let distance = |bounds: Bounds| bounds.min.midpoint(bounds.max).distance(area.position);
        squares.sort_by(|a, b| distance(a.1).total_cmp(&distance(b.1)));
        squares.into_iter().find_map(|(cell, _)| {
            let position = self.location(VILLAGES, cell)?.position.xz();
            self.spot(Start { position, ..area }, Some(position))
        })
    }

    /// Small worlds are searched more finely. So is one that adapts, as searching fixes its land.
    fn search_scale(&self) -> f64 {
        let Recipe { layout, falloff, adaptive, .. } = &self.plan;
        let island = if falloff.radius > 0.0 { falloff.radius / 30_000.0 } else { 1.0 };
        let adapting = if adaptive.mode == Adaptation::Off { 1.0 } else { 0.02 };
        let imported = self.uplift.pristine_reach().map_or(1.0, |reach| reach / 60_000.0);
        f64::from((layout.cell / 1024.0).min(island).min(adapting)).min(imported)
    }

    /// Dry places, each facing the highest ground in sight, with the best first.
    fn areas(&self, spacing: f64) -> Vec<Start> {
        let grid = centred(DVec2::ZERO, spacing, SEARCH_SIDE);
        let view = VIEW_DISTANCE.min(16.0 * spacing);
        let (heights, _) = self.uplift.sample(&grid);
        let dry = (0..grid.len()).step_by(3).filter(|&at| heights[at] > 4.0);
        let mut areas: Vec<_> = dry
            .map(|at| {
                let position = grid.position(at);
                let (mut peak, mut rise) = (position + DVec2::NEG_Y, 0.0);
                grid.for_each_within(Bounds::around(position, view), |other, there| {
                    let distance = (there.distance(position) / view) as f32;
                    let seen =
                        (heights[other] - 2.0 * heights[at]) * (1.0 - 3.0 * square(distance - 0.9));
                    if seen > rise && heights[other] > heights[at] {
                        (peak, rise) = (there, seen);
                    }
                });
                let merit = rise.min(1500.0) - 0.2 * heights[at] - 0.008 * position.length() as f32;
                (merit, Start { position, facing: (peak - position).as_vec2().normalize() })
            })
            .collect();
        areas.sort_by(|a, b| b.0.total_cmp(&a.0));
        areas.into_iter().map(|(_, area)| area).collect()
    }

    /// The gentle, dry spot in an area that has the most open ground ahead of it.
    fn spot(&self, area: Start, village: Option<DVec2>) -> Option<Start> {
        let tract = self.sample_area(&centred(area.position, SPOT_SPACING, SPOT_SIDE + 2));
        let (grid, land, canopy) = (&tract.grid, &tract.land, self.canopy(&tract));
        let tops = land.heights.iter().zip(&canopy);
        let tops: Vec<_> =
            tops.map(|(ground, canopy)| ground + TREE_HEIGHT * canopy.cover.sqrt()).collect();
        let inner = || SPOT_SIDE / 4..SPOT_SIDE * 3 / 4;
        let spots = inner().flat_map(|row| inner().map(move |column| row * SPOT_SIDE + column));
        let rated = spots.filter(|&at| is_good_footing(land, at)).filter_map(|at| {
            let in_sight = village.map_or(Some(0.0), |village| {
                let (toward, distance) =
                    (village - grid.position(at)).as_vec2().normalize_and_length();
                let is_ahead = smoothstep(0.6, 0.95, toward.dot(area.facing));
                SHORT_WALK.contains(&distance).then_some(is_ahead * (2.2 - distance / 300.0))
            })?;
            Some((at, in_sight + selector(land, &tops, at, area.facing) - 3.0 * canopy[at].cover))
        });
        let mut rated: Vec<_> = rated.collect();
        rated.sort_by(|a, b| b.1.total_cmp(&a.1));
        let is_clear = |&position: &DVec2| {
            let caves = self.cave_sites(Bounds::around(position, 0.0));
            caves.iter().all(|cave| cave.mouth().distance(position) > 50.0)
                && self.is_free(position, 12.0)
                && self.probe(position).water.is_none()
        };
        let best = rated.iter().take(8).map(|&(at, _)| grid.position(at).round());
        let mut clear = best.filter(is_clear);
        let first = clear.next()?;
        let mut choices = std::iter::once(first).chain(clear);
        let position = choices.find(|&position| self.is_in_the_open(position)).unwrap_or(first);
        Some(Start { position, ..area })
    }

    /// Whether no bush, boulder or trunk could come between the traveller and the camera.
    fn is_in_the_open(&self, position: DVec2) -> bool {
        /// In metres: a little more than the camera stands behind, and the least that would hide much.
        const ARM: f64 = 6.0;
        const KNEE: f32 = 0.5;
        let corner = ((position - ARM) / OBJECT_SPACING).floor() * OBJECT_SPACING;
        self.objects(corner, 2.0 * ARM + OBJECT_SPACING, HeightPrecision::Rough, |_| true)
            .iter()
            .all(|object| object.size < KNEE || object.position.xz().distance(position) > ARM)
    }
}

fn centred(centre: DVec2, spacing: f64, side: usize) -> Grid {
    Grid::square(centre - spacing * (side / 2) as f64, spacing, side).with_detail(spacing)
}

fn is_good_footing(land: &Land, at: usize) -> bool {
    let is_level = |other: usize| {
        (land.heights[other] - land.heights[at]).abs() < STEEPEST_START * SPOT_SPACING as f32
    };
    land.water[at].depth < -2.0
        && [at - 1, at + 1, at - SPOT_SIDE, at + SPOT_SIDE].into_iter().all(is_level)
}

/// Higher where the ground falls away ahead, and where water is in sight. `tops` include trees.
fn selector(land: &Land, tops: &[f32], at: usize, facing: Vec2) -> f32 {
    let mut merit = 0.0;
    for veer in [-0.45, 0.0, 0.45] {
        let heading = (facing + facing.perp() * veer).normalize();
        let mut horizon = -1.0;
        for step in 1..SPOT_SIDE / 4 {
            let offset = (heading * step as f32).round().as_ivec2();
            let there = at.wrapping_add_signed((offset.y * SPOT_SIDE as i32 + offset.x) as isize);
            let rise = (tops[there] - land.heights[at] - 2.0) / (step as f32 * SPOT_SPACING as f32);
            if rise > horizon {
                horizon = rise;
                merit += if land.water[there].depth > -1.0 { 0.08 } else { 0.02 };
            }
        }
        merit += smoothstep(0.15, -0.08, horizon);
    }
    merit
}
