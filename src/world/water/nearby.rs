//! Finds the rivers and lakes near each sample of a grid.
//!
//! Levels are blended by inverse distance weighting (Shepard 1968). That is exact on a river's centre
//! line and continuous everywhere else, through bends and confluences.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};

use super::{Basin, lake::Lake, river::RiverPoint};
use crate::{
    noise::{
        Bounds, Fractal, Grid,
        curve::{lerp, smoothstep, square},
    },
    world::height_curve::HeightCurve,
};

/// Beyond its outline, a lake's level gives way to the rivers' over this many metres.
const LAKE_FADE: f32 = 25.0;

/// Which water to look for, and how far.
#[derive(Clone, Copy)]
pub(crate) struct WaterQuery {
    /// How far from a shore to look, in metres.
    pub(super) reach: f32,
    includes_dry_valleys: bool,
    /// Rivers are widened to this half width, if that is not too many times their own.
    min_half_width: f32,
    /// Only one point of a river in this many is read.
    stride: usize,
}

/// The water near one sample, blended from all rivers and lakes within reach.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NearbyWater {
    /// The distance to the nearest shore, in metres; negative in the water.
    pub shore_distance: f32,
    pub level: f32,
    pub half_width: f32,
    /// From 0 by a torrent to 1 on a flood plain.
    pub calmness: f32,
    /// As a [`RiverPoint`]'s.
    pub deepening: f32,
    /// From −1 on the inside of a sharp bend to 1 on its outside.
    pub outside: f32,
    /// Along X and Z, in metres a second.
    pub current: Vec2,
}

/// The answer to a [`WaterQuery`], for each sample of a grid.
#[derive(Default)]
pub(crate) struct WaterField {
    /// Empty if there is no water near any sample.
    sums: Vec<WeightedSums>,
    curve: HeightCurve,
}

/// What has been gathered at one sample. The `f64` fields are divided by `weight` when they are read.
#[derive(Clone, Copy)]
struct WeightedSums {
    /// The least so far.
    shore_distance: f32,
    weight: f64,
    level: f64,
    half_width: f64,
    calmness: f64,
    deepening: f64,
    outside: f64,
    current: DVec2,
    lake: LakeOverride,
}

/// How a lake overrules the blend at one sample, so that its surface is exactly level.
#[derive(Clone, Copy, Default)]
struct LakeOverride {
    /// From 1 within the lake's outline to 0 at [`LAKE_FADE`] beyond it.
    strength: f32,
    level: f32,
    /// From 0 on the shore to 1 well out in the lake.
    open_water: f32,
}

impl WaterQuery {
    /// Every main valley within `reach` metres, wet or dry, at low precision.
    pub fn valleys(reach: f32) -> Self {
        Self { reach, includes_dry_valleys: true, min_half_width: 0.0, stride: 3 }
    }

    /// The rivers and lakes within `reach` metres, at low precision.
    pub fn valleys_with_water(reach: f32) -> Self {
        Self { includes_dry_valleys: false, ..Self::valleys(reach) }
    }

    /// The rivers and lakes within `reach` metres, as they should be drawn by samples `detail` metres
    /// apart. A river narrower than that is widened, or it would break into dots.
    pub fn visible_water(reach: f32, detail: f32) -> Self {
        Self { reach, includes_dry_valleys: false, min_half_width: 0.6 * detail, stride: 1 }
    }

    /// Gathers the water of `basins` at each sample of a grid. `shore_noise` shapes the shores of lakes.
    pub(super) fn run(
        self,
        grid: &Grid,
        basins: &[Arc<Basin>],
        shore_noise: &Fractal,
    ) -> WaterField {
        let mut field = WaterField::default();
        let bounds = grid.bounds().grown(self.margin().into());
        let mut sampled_noise = None;
        for basin in basins {
            for points in basin.stretch_points_near(bounds) {
                let last = points.len() - 1;
                for first in (0..last).step_by(self.stride) {
                    let ends = [points[first], points[(first + self.stride).min(last)]];
                    if self.includes_dry_valleys || ends[0].half_width > 0.0 {
                        self.add_segment(ends, grid, &mut field);
                    }
                }
            }
            for lake in basin.lakes.iter().filter(|lake| lake.bounds.overlaps(bounds)) {
                let noise = sampled_noise.get_or_insert_with(|| shore_noise.sample(grid));
                self.add_lake(lake, noise, grid, &mut field);
            }
        }
        field
    }

    /// How far from a sample a river's bank may lie and still count, in metres.
    pub fn margin(self) -> f32 {
        self.reach + self.min_half_width
    }

    /// Gathers the water of some straight segments of rivers at each sample of a grid.
    pub fn run_on_segments(
        self,
        grid: &Grid,
        segments: impl Iterator<Item = [RiverPoint; 2]>,
    ) -> WaterField {
        let mut field = WaterField::default();
        for ends in segments {
            self.add_segment(ends, grid, &mut field);
        }
        field
    }

    /// Adds one straight segment of a river to the sums of the samples within reach of it.
    fn add_segment(self, [from, to]: [RiverPoint; 2], grid: &Grid, field: &mut WaterField) {
        const MAX_WIDENING: f32 = 5.0;
        let widened =
            |half_width: f32| half_width.max(self.min_half_width.min(MAX_WIDENING * half_width));
        let from_half_width = widened(from.half_width);
        let to_half_width = widened(to.half_width);
        let along = (to.position - from.position).as_vec2();
        let length = along.length().max(1e-3);
        let gradient = (from.level - to.level).max(0.0) / length;
        // Speed grows with the root of the gradient, as in Manning's formula.
        let speed = 0.35 + 7.0 * gradient.sqrt();
        let current = (along / length * speed).as_dvec2();

        let is_varied = [from.deepening, from.bend, to.deepening, to.bend] != [0.0; 4];
        let margin = self.reach + from_half_width.max(to_half_width);
        let bounds = Bounds::enclosing([from.position, to.position]).grown(margin.into());
        grid.for_each_within(bounds, |index, position| {
            let offset = (position - from.position).as_vec2();
            let t = (offset.dot(along) / square(length)).clamp(0.0, 1.0);
            let distance = (offset - along * t).length();
            let half_width = lerp(from_half_width, to_half_width, t);
            let shore_distance = distance - half_width;
            if let Some(weight) = self.weight(shore_distance, distance) {
                let sums = field.sums_mut(grid, index);
                sums.add_weight(weight, shore_distance);
                sums.level += weight * f64::from(lerp(from.level, to.level, t));
                sums.half_width += weight * f64::from(half_width);
                sums.calmness += weight * f64::from(lerp(from.calmness, to.calmness, t));
                sums.current += weight * current;
                if is_varied {
                    let aside = (along.perp_dot(offset) / (length * half_width)).clamp(-1.0, 1.0);
                    sums.deepening += weight * f64::from(lerp(from.deepening, to.deepening, t));
                    sums.outside -= weight * f64::from(aside * lerp(from.bend, to.bend, t));
                }
            }
        });
    }

    /// Adds a lake to the sums of the samples within reach of it. `shore_noise` has a value for each sample.
    fn add_lake(self, lake: &Lake, shore_noise: &[f32], grid: &Grid, field: &mut WaterField) {
        const LAKE_CALMNESS: f64 = 0.4;
        grid.for_each_within(lake.bounds.grown(self.reach.into()), |index, position| {
            let outline_distance = lake.signed_distance(position) as f32;
            let shore_inset = lake.radius * (0.28 + 0.7 * shore_noise[index]).clamp(0.0, 0.65);
            let shore_distance = outline_distance + shore_inset;
            if let Some(weight) = self.weight(shore_distance, shore_distance.max(0.0) + LAKE_FADE) {
                let sums = field.sums_mut(grid, index);
                sums.add_weight(weight, shore_distance);
                sums.level += weight * f64::from(lake.level);
                sums.calmness += weight * LAKE_CALMNESS;
            }
            let strength = smoothstep(LAKE_FADE, 0.0, outline_distance);
            if strength > 0.0 {
                let open_water = smoothstep(5.0, -40.0, shore_distance);
                field.sums_mut(grid, index).lake =
                    LakeOverride { strength, level: lake.level, open_water };
            }
        });
    }

    /// The weight of water whose middle is `distance` metres away, or `None` if its shore is out of
    /// reach: `((1 − shore_distance / reach) / distance²)²`, which falls smoothly to zero at the reach.
    #[inline(always)]
    fn weight(self, shore_distance: f32, distance: f32) -> Option<f64> {
        /// Keeps the weight finite on a centre line.
        const EPSILON: f32 = 0.01;
        (shore_distance < self.reach).then(|| {
            let falloff = 1.0 - shore_distance.max(0.0) / self.reach;
            let nearness = f64::from(falloff) / f64::from(square(distance) + EPSILON);
            nearness * nearness
        })
    }
}

impl WeightedSums {
    /// Counts one more piece of water in the total weight, and keeps its shore if that is the nearest.
    #[inline(always)]
    fn add_weight(&mut self, weight: f64, shore_distance: f32) {
        self.shore_distance = self.shore_distance.min(shore_distance);
        self.weight += weight;
    }
}

impl WaterField {
    /// The same water, with its levels moved along a curve.
    pub fn along(self, curve: HeightCurve) -> Self {
        Self { curve, ..self }
    }

    /// The sums of one sample. Those of the whole grid are allocated on first use.
    #[inline(always)]
    fn sums_mut(&mut self, grid: &Grid, index: usize) -> &mut WeightedSums {
        if self.sums.is_empty() {
            let empty = WeightedSums {
                shore_distance: f32::MAX,
                weight: 0.0,
                level: 0.0,
                half_width: 0.0,
                calmness: 0.0,
                deepening: 0.0,
                outside: 0.0,
                current: DVec2::ZERO,
                lake: LakeOverride::default(),
            };
            self.sums = vec![empty; grid.len()];
        }
        &mut self.sums[index]
    }

    /// Makes the water step sharply from a fall's `lip` to its `foot`, where blending would slope it,
    /// and churns the pool.
    pub fn add_fall(&mut self, grid: &Grid, [lip, foot]: [DVec3; 2], half_width: f32) {
        /// Beyond the water, the step fades out over this many metres.
        const FADE: f32 = 9.0;
        let (ahead, run) = (foot - lip).xz().as_vec2().normalize_and_length();
        let radius = half_width + 5.0;
        grid.for_each_within(
            Bounds::around(foot.xz(), (radius + FADE).into()),
            |index, position| {
                let Some(sums) = self.sums.get_mut(index).filter(|sums| sums.weight > 0.0) else {
                    return;
                };
                let offset = (position - foot.xz()).as_vec2();
                let level = (sums.level / sums.weight) as f32;
                let above = smoothstep(0.0, -run, offset.dot(ahead));
                let stepped = lerp(level.min(foot.y as f32), level.max(lip.y as f32), above);
                let strength = smoothstep(radius + FADE, radius, offset.length());
                sums.level = sums.weight * f64::from(lerp(level, stepped, strength));
                let churn = 3.0
                    * smoothstep(radius, 0.3 * radius, offset.distance(2.5 * ahead))
                    * (1.0 - above);
                sums.current += (offset.normalize_or(ahead) * churn).as_dvec2() * sums.weight;
            },
        );
    }

    /// The water near one sample, if any is within the query's reach.
    #[inline]
    pub fn at(&self, index: usize) -> Option<NearbyWater> {
        /// A lake's bed is shaped like that of a river of this half width.
        const LAKE_HALF_WIDTH: f32 = 90.0;
        let sums = self.sums.get(index).filter(|sums| sums.weight > 0.0)?;
        let mean = |total: f64| (total / sums.weight) as f32;
        let lake = sums.lake;
        Some(NearbyWater {
            shore_distance: sums.shore_distance,
            level: self.curve.water(lerp(lake.level, mean(sums.level), 1.0 - lake.strength)),
            half_width: lerp(mean(sums.half_width), LAKE_HALF_WIDTH, lake.open_water),
            calmness: mean(sums.calmness),
            deepening: mean(sums.deepening),
            outside: mean(sums.outside),
            current: (sums.current / sums.weight).as_vec2() * (1.0 - lake.open_water),
        })
    }
}
