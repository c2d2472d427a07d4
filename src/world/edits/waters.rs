//! Lakes and rivers made by hand: their levels, their beds and their banks.

use std::f32::consts::TAU;

use glam::{DVec2, Vec2};

use super::ground::{move_ground, project};
use crate::{
    noise::{
        Bounds, Fractal, Grid, Seed,
        curve::{lerp, smoothstep, square},
    },
    world::{
        LandSamples,
        water::{CHANNEL_REACH, DRY_DEPTH, Water},
    },
};

/// In metres: how far beyond its shore a river reshapes the ground, and how much of that it may be
/// widened by on a coarse grid.
pub(super) const RIVER_REACH: f32 = 80.0;
const MAX_WIDENING: f32 = 20.0;
/// How far below the ground a river's surface lies, and how high a bank stands over it, in metres.
const BANK_HEIGHT: f32 = 0.7;
/// Waters whose levels differ by less than this many metres are one.
const SAME_LEVEL: f32 = 0.5;
/// The mean radius of a lake's shore, as a share of the lake's.
const MEAN_SHORE: f32 = 0.78;

/// The water that an edit brings to one sample.
struct Shore {
    /// In metres, and negative in the water.
    distance: f32,
    level: f32,
    half_width: f32,
    bank_width: f32,
    current: Vec2,
}

pub(super) fn lake_bank_width(radius: f32) -> f32 {
    12.0 + 0.5 * radius
}

pub(super) struct Lake {
    centre: DVec2,
    radius: f32,
    pub level: f32,
    bays: Fractal,
}

impl Lake {
    /// The points from whose ground a lake takes its level.
    pub fn rim(centre: DVec2, radius: f32) -> Vec<DVec2> {
        let direction = |step: u8| Vec2::from(libm::sincosf(TAU * f32::from(step) / 16.0));
        (0..16).map(|step| centre + (MEAN_SHORE * radius * direction(step)).as_dvec2()).collect()
    }

    /// On a slope, it lies low enough to be more cut than dammed.
    pub fn new(centre: DVec2, radius: f32, rim: &[(f32, Water)], seed: Seed) -> Self {
        let surfaces =
            || rim.iter().map(|&(ground, water)| water.surface().unwrap_or(ground - BANK_HEIGHT));
        let mean = surfaces().sum::<f32>() / rim.len() as f32;
        let level = lerp(surfaces().fold(f32::MAX, f32::min), mean, 0.4);
        let bays = Fractal::new(seed, 1.3 * f64::from(radius), 4);
        Self { centre, radius, level: if level < SAME_LEVEL { 0.0 } else { level }, bays }
    }

    pub fn apply(&self, grid: &Grid, land: &mut LandSamples) {
        let Self { centre, radius, level, .. } = *self;
        let bank_width = lake_bank_width(radius);
        grid.for_each_within(
            Bounds::around(centre, (radius + bank_width).into()),
            |at, position| {
                let shore = radius * (MEAN_SHORE + 0.7 * self.bays.at(position)).clamp(0.45, 1.0);
                let distance = position.distance(centre) as f32 - shore;
                Shore {
                    distance,
                    level,
                    half_width: 0.5 * radius,
                    bank_width,
                    current: Vec2::ZERO,
                }
                .shape(land, at);
            },
        );
    }
}

/// A river's points, from its source down.
pub(super) struct River {
    pub points: Vec<RiverPoint>,
    half_width: f32,
}

#[derive(Clone, Copy)]
pub(super) struct RiverPoint {
    pub position: DVec2,
    pub level: f32,
    bank_width: f32,
}

/// What a river's segments add up to at one sample, by inverse distance weighting.
#[derive(Clone, Copy)]
struct RiverSum {
    distance: f32,
    weight: f64,
    level: f64,
    bank_width: f64,
    current: DVec2,
}

impl River {
    /// It runs from the higher end of `path`, and cuts through whatever rises in its way. `land` has the
    /// ground and the water at each point.
    pub fn new(path: &[DVec2], land: &[(f32, Water)], width: f32) -> Self {
        let mut course: Vec<_> = path.iter().zip(land).collect();
        if land[0].0 < land[land.len() - 1].0 {
            course.reverse();
        }
        let mut level = f32::MAX;
        let points = course.into_iter().map(|(&position, &(ground, water))| {
            // On the way into other water, it must not fall below that.
            let nearby_level = if water.depth > -2.0 { water.level } else { 0.0 };
            level = level.min((ground - BANK_HEIGHT).max(nearby_level));
            let bank_width =
                (10.0 + 2.0 * (ground - level).max(0.0)).min(RIVER_REACH - MAX_WIDENING);
            RiverPoint { position, level, bank_width }
        });
        Self { points: points.collect(), half_width: 0.5 * width }
    }

    pub fn apply(&self, grid: &Grid, land: &mut LandSamples) {
        let reach = self.half_width + RIVER_REACH;
        let empty = RiverSum {
            distance: reach,
            weight: 0.0,
            level: 0.0,
            bank_width: 0.0,
            current: DVec2::ZERO,
        };
        let mut sums = vec![empty; grid.len()];
        for pair in self.points.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            let ends = [from.position, to.position];
            let (direction, length) = (to.position - from.position).normalize_and_length();
            // Speed grows with the root of the gradient, as in Manning's formula.
            let speed =
                (0.35 + 7.0 * (f64::from(from.level - to.level) / length.max(1.0)).sqrt()).min(5.0);
            grid.for_each_within(Bounds::enclosing(ends).grown(reach.into()), |at, position| {
                let (distance, along) = project(ends, position);
                let along = along.clamp(0.0, 1.0);
                let weight =
                    f64::from(square((1.0 - distance / reach).max(0.0) / square(distance + 1.0)));
                let sum = &mut sums[at];
                sum.distance = sum.distance.min(distance);
                sum.weight += weight;
                sum.level += weight * f64::from(lerp(from.level, to.level, along));
                sum.bank_width += weight * f64::from(lerp(from.bank_width, to.bank_width, along));
                sum.current += weight * speed * direction;
            });
        }
        // Any narrower than the samples, it would break into dots.
        let half_width =
            (0.6 * grid.detail as f32).clamp(self.half_width, self.half_width + MAX_WIDENING);
        for (at, sum) in sums.into_iter().enumerate().filter(|(_, sum)| sum.weight > 0.0) {
            let shore = Shore {
                distance: sum.distance - half_width,
                level: (sum.level / sum.weight) as f32,
                half_width,
                bank_width: (sum.bank_width / sum.weight) as f32,
                current: (sum.current / sum.weight).as_vec2(),
            };
            shore.shape(land, at);
        }
    }
}

impl Shore {
    /// Gives the sample `at` its bed or its bank.
    fn shape(&self, land: &mut LandSamples, at: usize) {
        if self.distance >= self.bank_width {
            return;
        }
        land.wetness[at] =
            lerp(land.wetness[at], 0.8, 0.7 * smoothstep(self.bank_width, 0.0, self.distance));
        if self.distance < 0.0 { self.cut_bed(land, at) } else { self.raise_bank(land, at) }
    }

    fn cut_bed(&self, land: &mut LandSamples, at: usize) {
        /// In metres.
        const MAX_DEPTH: f32 = 12.0;
        let toward_middle = (-self.distance / self.half_width).min(1.0);
        let depth =
            (0.5 + 0.13 * self.half_width).min(MAX_DEPTH) * (1.0 - square(1.0 - toward_middle));
        let water = land.water[at];
        if water.depth > 0.0 && (water.level - self.level).abs() < SAME_LEVEL {
            move_ground(land, at, land.heights[at].min(self.level - depth));
        } else {
            land.heights[at] = self.level - depth;
            land.water[at] = Water { level: self.level, depth, current: self.current };
        }
    }

    fn raise_bank(&self, land: &mut LandSamples, at: usize) {
        let Self { distance, level, bank_width, current, .. } = *self;
        let (ground, water) = (land.heights[at], land.water[at]);
        let outward = smoothstep(0.0, bank_width, distance);
        let bank = level + BANK_HEIGHT * distance / (distance + 1.5);
        // Lower ground is raised to a levee, but the sea needs no holding back.
        let shaped = match ground >= bank {
            true => lerp(bank, ground, outward),
            false if level == 0.0 => ground,
            false => lerp(bank, ground, smoothstep(0.25 * bank_width, bank_width, distance)),
        };
        let is_wet = water.depth > 0.0;
        if water.level > 0.0 && water.current != Vec2::ZERO && water.depth > -6.0 {
            // A stream that crosses the bank is bent up or down with it, so that it runs in and out.
            let stream_level = lerp(level, water.level, outward);
            land.water[at].level = stream_level;
            land.heights[at] =
                if is_wet { stream_level - water.depth } else { shaped.max(stream_level) };
        } else if !is_wet || water.level < level - SAME_LEVEL {
            move_ground(land, at, shaped);
        }
        let fade = square(square(distance / bank_width.min(CHANNEL_REACH))).min(1.0);
        let depth = lerp((level - land.heights[at]).min(0.0), DRY_DEPTH, fade);
        if depth > land.water[at].depth {
            land.water[at] = Water { level, depth, current };
        }
    }
}
