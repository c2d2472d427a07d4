//! Finds the rivers and lakes near each sample of a grid.
//!
//! Levels are blended by inverse distance (Shepard 1968). That is exact on a river's centre line and
//! continuous everywhere else, through bends and confluences.

use std::sync::Arc;

use glam::{DVec2, Vec2};

use super::{Basin, lake::Lake, river::RiverPoint};
use crate::noise::{
    Bounds, Fractal, Grid,
    curve::{lerp, smoothstep, square},
};

/// Beyond its outline, a lake's level gives way to the rivers' over this many metres.
const LAKE_EDGE: f32 = 25.0;

/// What to look for.
#[derive(Clone, Copy)]
pub(crate) struct WaterQuery {
    /// How far from a shore to look, in metres.
    pub(super) reach: f32,
    includes_dry: bool,
    /// Rivers are drawn at least this half width, if that is not too many times their own.
    least_half_width: f32,
    /// Reads only every so many points of a river.
    stride: usize,
}

/// The water near one sample.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nearby {
    /// The distance to the nearest shore; negative in the water.
    pub shore: f32,
    pub level: f32,
    pub half_width: f32,
    /// From 0 by a torrent to 1 on a flood plain.
    pub calm: f32,
    /// In metres a second.
    pub current: Vec2,
}

/// The result of a survey.
#[derive(Default)]
pub(crate) struct Waters {
    /// Empty if there is no water near any sample.
    sums: Vec<Sum>,
}

#[derive(Clone, Copy)]
struct Sum {
    shore: f32,
    weight: f64,
    level: f64,
    half_width: f64,
    calm: f64,
    current: DVec2,
    /// How far the nearest lake overrules the rivers, its level, and how far out in it this is.
    lake: (f32, f32, f32),
}

impl WaterQuery {
    /// Every main valley, wet or dry, roughly.
    pub fn valleys(reach: f32) -> Self {
        Self { reach, includes_dry: true, least_half_width: 0.0, stride: 3 }
    }

    /// Rivers and lakes, roughly.
    pub fn valleys_with_water(reach: f32) -> Self {
        Self { includes_dry: false, ..Self::valleys(reach) }
    }

    /// Visible water, as it should be drawn by samples `detail` metres apart.
    pub fn water(reach: f32, detail: f32) -> Self {
        // A river narrower than the samples would break into dots.
        Self { reach, includes_dry: false, least_half_width: 0.6 * detail, stride: 1 }
    }

    pub(super) fn run(self, grid: &Grid, basins: &[Arc<Basin>], shores: &Fractal) -> Waters {
        let mut waters = Waters { sums: Vec::new() };
        let bounds = grid.bounds().grown((self.reach + self.least_half_width).into());
        let mut shore_noise = None;
        for basin in basins {
            for points in basin.stretches_within(bounds) {
                for first in (0..points.len() - 1).step_by(self.stride) {
                    let ends = [points[first], points[(first + self.stride).min(points.len() - 1)]];
                    if self.includes_dry || ends[0].half_width > 0.0 {
                        self.add_segment(ends, grid, &mut waters);
                    }
                }
            }
            for lake in basin.lakes.iter().filter(|lake| lake.bounds.overlaps(bounds)) {
                self.add_lake(
                    lake,
                    shore_noise.get_or_insert_with(|| shores.sample(grid)),
                    grid,
                    &mut waters,
                );
            }
        }
        waters
    }

    fn add_segment(self, [from, to]: [RiverPoint; 2], grid: &Grid, waters: &mut Waters) {
        const MOST_WIDENING: f32 = 5.0;
        let drawn =
            |half_width: f32| half_width.max(self.least_half_width.min(MOST_WIDENING * half_width));
        let widths = (drawn(from.half_width), drawn(to.half_width));
        let along = (to.position - from.position).as_vec2();
        let length = along.length().max(1e-3);
        // Speed grows with the root of the slope, as in Manning's formula.
        let speed = 0.35 + 7.0 * ((from.level - to.level).max(0.0) / length).sqrt();
        let current = (along / length * speed).as_dvec2();

        let bounds = Bounds::of([from.position, to.position])
            .grown((self.reach + widths.0.max(widths.1)).into());
        grid.for_each_within(bounds, |index, position| {
            let offset = (position - from.position).as_vec2();
            let t = (offset.dot(along) / square(length)).clamp(0.0, 1.0);
            let distance = (offset - along * t).length();
            let half_width = lerp(widths.0, widths.1, t);
            if let Some((sum, weight)) =
                self.meet(waters, grid, index, distance - half_width, distance)
            {
                sum.level += weight * f64::from(lerp(from.level, to.level, t));
                sum.half_width += weight * f64::from(half_width);
                sum.calm += weight * f64::from(lerp(from.calm, to.calm, t));
                sum.current += weight * current;
            }
        });
    }

    fn add_lake(self, lake: &Lake, shore_noise: &[f32], grid: &Grid, waters: &mut Waters) {
        grid.for_each_within(lake.bounds.grown(self.reach.into()), |index, position| {
            let outside = lake.outside(position) as f32;
            let shore = outside + lake.radius * (0.28 + 0.7 * shore_noise[index]).clamp(0.0, 0.65);
            if let Some((sum, weight)) =
                self.meet(waters, grid, index, shore, shore.max(0.0) + LAKE_EDGE)
            {
                sum.level += weight * f64::from(lake.level);
                sum.calm += weight * 0.4;
            }
            let presence = smoothstep(LAKE_EDGE, 0.0, outside);
            if presence > 0.0 {
                let open_water = smoothstep(5.0, -40.0, shore);
                waters.sum(grid, index).lake = (presence, lake.level, open_water);
            }
        });
    }

    /// Notes a shore at `shore` metres, and gives the weight of water `distance` metres away.
    #[inline(always)]
    fn meet<'a>(
        self,
        waters: &'a mut Waters,
        grid: &Grid,
        index: usize,
        shore: f32,
        distance: f32,
    ) -> Option<(&'a mut Sum, f64)> {
        (shore < self.reach).then(|| {
            let nearness =
                f64::from(1.0 - shore.max(0.0) / self.reach) / f64::from(square(distance) + 0.01);
            let sum = waters.sum(grid, index);
            sum.shore = sum.shore.min(shore);
            sum.weight += nearness * nearness;
            (sum, nearness * nearness)
        })
    }
}

impl Waters {
    #[inline(always)]
    fn sum(&mut self, grid: &Grid, index: usize) -> &mut Sum {
        if self.sums.is_empty() {
            let nothing = Sum {
                shore: f32::MAX,
                weight: 0.0,
                level: 0.0,
                half_width: 0.0,
                calm: 0.0,
                current: DVec2::ZERO,
                lake: (0.0, 0.0, 0.0),
            };
            self.sums = vec![nothing; grid.len()];
        }
        &mut self.sums[index]
    }

    #[inline]
    pub fn at(&self, index: usize) -> Option<Nearby> {
        /// A lake's bed is shaped like that of a river of this half width.
        const LAKE_HALF_WIDTH: f32 = 90.0;
        let sum = self.sums.get(index).filter(|sum| sum.weight > 0.0)?;
        let mean = |total: f64| (total / sum.weight) as f32;
        let (presence, lake_level, open_water) = sum.lake;
        Some(Nearby {
            shore: sum.shore,
            level: lerp(lake_level, mean(sum.level), 1.0 - presence),
            half_width: lerp(mean(sum.half_width), LAKE_HALF_WIDTH, open_water),
            calm: mean(sum.calm),
            current: (sum.current / sum.weight).as_vec2() * (1.0 - open_water),
        })
    }
}
