//! A reach: the channel along one segment of a stream, with its curves, pools, riffles and falls.
//!
//! Its ends keep their places and levels, and its water only ever drops between them.

use std::f32::consts::{PI, TAU};

use glam::{DVec2, DVec3, Vec2};

use crate::{
    noise::{
        Seed,
        curve::{lerp, smoothstep},
    },
    recipe::Rivers,
    world::{locations::at_height, water::RiverPoint},
};

/// A channel strays no further than this from its segment, in metres.
pub(super) const MAX_WANDER: f32 = 20.0;
/// Samples further apart than this, in metres, show a reach's fall but none of its other variety.
const COARSEST_DETAIL: f64 = 4.0;
/// A river of a greater half width, in metres, keeps a plain channel.
const MAX_HALF_WIDTH: f32 = 45.0;
/// The least and greatest drop of a waterfall, and the least gradient of a reach that has one.
const MIN_DROP: f32 = 3.5;
const MAX_DROP: f32 = 32.0;
const MIN_FALL_GRADIENT: f32 = 0.07;
/// How far down its reach a waterfall's lip is, and how far beyond that its foot, in metres.
const LIP_DISTANCE: f32 = 7.0;
const FALL_RUN: f32 = 2.0;

/// Where a stream drops over a ledge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Waterfall {
    /// The middle of the water's surface at the top, and at the bottom.
    pub lip: DVec3,
    pub foot: DVec3,
    /// In metres.
    pub half_width: f32,
}

impl Waterfall {
    /// How far it falls, in metres.
    pub fn drop(&self) -> f32 {
        (self.lip.y - self.foot.y) as f32
    }
}

pub(super) struct Reach {
    pub ends: [RiverPoint; 2],
    seed: Seed,
    variety: f32,
    /// How far the channel heads to one side of its segment at each end, for each metre along it.
    headings: [f32; 2],
    /// That of its waterfall in metres, or else 0.
    drop: f32,
}

impl Reach {
    pub fn straight(ends: [RiverPoint; 2], seed: Seed) -> Self {
        Self { ends, seed, variety: 0.0, headings: [0.0; 2], drop: 0.0 }
    }

    /// Gives it the variety and the chance of a fall that a recipe asks for. It curves to meet the
    /// segments before and after it, which run along `neighbours`.
    pub fn vary(&mut self, rivers: &Rivers, neighbours: [Option<Vec2>; 2]) {
        let [from, to] = self.ends;
        if from.half_width > MAX_HALF_WIDTH {
            return;
        }
        let (along, length) = self.along().normalize_and_length();
        self.variety = rivers.variety;
        self.headings = neighbours.map(|neighbour| {
            let halfway =
                (along + neighbour.map_or(along, Vec2::normalize_or_zero)).normalize_or(along);
            rivers.variety * along.perp_dot(halfway).clamp(-0.5, 0.5)
        });
        let fall = from.level - to.level;
        let drop = (0.88 * fall).min(MAX_DROP);
        // A trickle seldom wears a ledge.
        let chance = rivers.falls * smoothstep(0.6, 1.5, from.half_width);
        let has_room = length > 4.0 * LIP_DISTANCE && fall > MIN_FALL_GRADIENT * length;
        if has_room && drop >= MIN_DROP && self.seed.unit() < chance {
            self.drop = drop;
        }
    }

    pub fn waterfall(&self) -> Option<Waterfall> {
        let [lip, foot] = self.fall_points().filter(|_| self.drop > 0.0)?;
        let [top, bottom] = [lip, foot].map(|point| at_height(point.position, point.level));
        Some(Waterfall { lip: top, foot: bottom, half_width: lip.half_width })
    }

    /// The points of its centre line, as samples `detail` metres apart show it.
    pub fn points(&self, detail: f64) -> Vec<RiverPoint> {
        let [from, to] = self.ends;
        let mut points = vec![from];
        let length = self.along().length();
        let mut start = 0.0;
        if let Some([lip, foot]) = self.fall_points() {
            // The plunge pool is wide, deep and still.
            let pool_radius = (foot.half_width + 0.12 * self.drop + 1.0).min(0.16 * length);
            let to_pool = LIP_DISTANCE + FALL_RUN + pool_radius;
            let pool = RiverPoint {
                half_width: pool_radius.max(foot.half_width),
                deepening: 1.4,
                ..self.point(to_pool / length, foot.level)
            };
            start = (to_pool + 1.4 * pool_radius) / length;
            points.extend([lip, foot, pool, self.point(start, foot.level)]);
        }
        if self.variety > 0.0 && detail <= COARSEST_DETAIL {
            self.add_pools_and_riffles(start, &mut points);
        } else {
            points.push(to);
        }
        points
    }

    /// Adds the points from `start` of the way along to its end. The water drops down each riffle or
    /// step, and then lies level in a pool.
    fn add_pools_and_riffles(&self, start: f32, points: &mut Vec<RiverPoint>) {
        let [from, to] = self.ends;
        let top = from.level - self.drop;
        let length = self.along().length() * (1.0 - start);
        let steepness = smoothstep(0.01, 0.09, (top - to.level) / length.max(1.0));
        // Pools lie a few widths apart, and closer in a torrent.
        let spacing = (7.0 + 5.0 * from.half_width) * lerp(1.0, 0.6, steepness);
        let pools = (length / spacing) as i64 + 1;
        let share_at = |pool: i64| {
            let shift =
                if pool % pools == 0 { 0.0 } else { self.seed.with(pool).between(-0.3, 0.3) };
            (pool as f32 + shift) / pools as f32
        };
        for pool in 0..pools {
            let seed = self.seed.named("pool").with(pool);
            let [first, last] = [pool, pool + 1].map(share_at);
            let riffle = lerp(0.4, 0.25, steepness);
            let [width, depth] = [seed.between(0.05, 0.65), seed.with(0).between(0.2, 1.1)];
            for (within, widening, deepening) in
                [(riffle, -0.12, -0.3), (0.5 + 0.3 * riffle, width, depth), (1.0, -0.15, -0.35)]
            {
                let share = lerp(first, last, within);
                let fallen = lerp(share, last, self.variety);
                let level =
                    lerp(top, to.level, fallen).clamp(to.level, points[points.len() - 1].level);
                let point = self.point(lerp(start, 1.0, share), level);
                points.push(RiverPoint {
                    half_width: point.half_width * (1.0 + self.variety * widening),
                    deepening: self.variety * deepening,
                    ..point
                });
            }
        }
        let last = points.len() - 1;
        points[last] =
            RiverPoint { bend: points[last].bend, half_width: points[last].half_width, ..to };
    }

    /// The lip and the foot of its waterfall, if it has one.
    fn fall_points(&self) -> Option<[RiverPoint; 2]> {
        let (length, level) = (self.along().length(), self.ends[0].level);
        (self.drop > 0.0).then(|| {
            [(LIP_DISTANCE, level), (LIP_DISTANCE + FALL_RUN, level - self.drop)]
                .map(|(distance, level)| self.point(distance / length, level))
        })
    }

    fn along(&self) -> Vec2 {
        (self.ends[1].position - self.ends[0].position).as_vec2()
    }

    /// The point at `share` of the way along it, with its water at `level`.
    fn point(&self, share: f32, level: f32) -> RiverPoint {
        /// A brook is widened by up to this many metres on each side, so that its pools show.
        const BROOK_WIDENING: f32 = 0.5;
        let from = self.ends[0];
        let (along, length) = self.along().normalize_and_length();
        let step = 1.0 / length.max(1.0);
        let [before, aside, after] =
            [share - step, share, share + step].map(|share| self.aside(share));
        let curvature = before - 2.0 * aside + after;
        let offset = along * share * length + along.perp() * aside;
        let position: DVec2 = from.position + offset.as_dvec2();
        RiverPoint {
            bend: (curvature * (12.0 + 9.0 * from.half_width)).clamp(-1.0, 1.0),
            half_width: from.half_width + self.variety * BROOK_WIDENING,
            position,
            level,
            ..from
        }
    }

    /// How many metres the channel lies to one side of its segment: a Hermite curve, and small meanders.
    fn aside(&self, share: f32) -> f32 {
        let (length, half_width) = (self.along().length(), self.ends[0].half_width);
        let [start, end] = self.headings;
        let curve = length * share * (1.0 - share) * (start * (1.0 - share) - end * share);
        let wavelength = 26.0 + 14.0 * half_width;
        let phase = TAU * (share * length / wavelength + self.seed.with(-1).unit());
        let swing =
            self.variety * 0.075 * wavelength.min(length) * self.seed.with(-2).between(0.3, 1.0);
        let envelope = libm::sinf(PI * share);
        (curve + swing * envelope * envelope * libm::sinf(phase)).clamp(-MAX_WANDER, MAX_WANDER)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn water_never_climbs_or_turns_back_and_keeps_its_ends() {
        let rivers = Rivers { variety: 1.0, falls: 0.5, ..Rivers::default() };
        let mut falls = 0;
        for seed in (0..500).map(|case| Seed(0).with(case)) {
            let along = seed.with(0).jitter() * 90.0;
            let half_width = 0.5 + 30.0 * seed.with(1).unit() * seed.with(2).unit();
            let top = 100.0 + 60.0 * seed.with(3).unit() * seed.with(4).unit();
            let ends = [(DVec2::ZERO, top), (along.as_dvec2(), 100.0)]
                .map(|(position, level)| RiverPoint::new(position, level, half_width, 0.5));
            let mut reach = Reach::straight(ends, seed);
            reach.vary(&rivers, [5, 6].map(|index| Some(seed.with(index).jitter())));
            falls += usize::from(reach.waterfall().is_some());
            let points = reach.points(0.0);
            for pair in points.windows(2) {
                assert!(pair[1].level <= pair[0].level);
                assert!((pair[1].position - pair[0].position).dot(along.as_dvec2()) > 0.0);
            }
            for (end, point) in ends.iter().zip([points[0], points[points.len() - 1]]) {
                assert_eq!((end.position, end.level), (point.position, point.level));
            }
        }
        assert!(falls > 50, "{falls}");
    }
}
