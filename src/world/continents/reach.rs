//! A reach: the channel along one short segment of a stream, with its curve, its pools and its fall.
//!
//! Its ends keep their places, and its water only ever drops between them.

use std::collections::HashMap;

use glam::{DVec3, Vec2};

use super::streams::Segment;
use crate::{
    noise::{
        Fractal, Seed,
        curve::{lerp, smoothstep, square},
    },
    recipe::Rivers,
    world::{locations::at_height, water::RiverPoint},
};

/// Samples further apart than this, in metres, show a reach's fall but none of its other variety.
const COARSEST_DETAIL: f64 = 4.0;
/// A river of a greater half width, in metres, keeps a plain channel.
const MAX_HALF_WIDTH: f32 = 45.0;
/// The least drop of a waterfall in metres, and the least gradient of the stretch whose fall it takes.
const MIN_DROP: f32 = 3.5;
const MIN_FALL_GRADIENT: f32 = 0.05;
/// That stretch is no longer than this and falls no further, in metres.
const MAX_GORGE_LENGTH: f32 = 100.0;
const MAX_GORGE_FALL: f32 = 32.0;
/// The share of its fall that the stretch keeps.
const GORGE_SHARE: f32 = 0.12;
/// How far down its reach a waterfall's lip is, and how far beyond that its foot, in metres.
const LIP_DISTANCE: f32 = 1.5;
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

#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub ends: [RiverPoint; 2],
    seed: Seed,
    variety: f32,
    /// How far the channel heads to one side of its segment at each end, for each metre along it.
    headings: [f32; 2],
    /// Whether it starts with a waterfall.
    has_fall: bool,
}

/// Gives the reaches of some segments of the finest level their curves and their falls. Each result
/// depends only on the segments within [`MAX_GORGE_LENGTH`] and a segment more.
pub(super) fn vary(reaches: &mut [Reach], segments: &[&Segment], rivers: &Rivers) {
    let mut leaving = HashMap::with_hasher(foldhash::fast::FixedState::default());
    // The largest segment that arrives at each vertex, and whether it is the only one.
    let mut arriving = HashMap::with_hasher(foldhash::fast::FixedState::default());
    let rank = |at: usize| (segments[at].area.to_bits(), segments[at].from.key());
    for (at, segment) in segments.iter().enumerate() {
        leaving.insert(segment.from.key(), at);
        let (main, is_alone) = arriving.entry(segment.to.key()).or_insert((at, true));
        *is_alone &= *main == at;
        *main = if rank(at) > rank(*main) { at } else { *main };
    }
    let can_vary =
        |at: usize| !segments[at].from.levels.is_lake() && !segments[at].to.levels.is_lake();
    let lips: Vec<_> = reaches.iter().map(|reach| reach.may_have_fall(rivers)).collect();
    for at in (0..reaches.len()).filter(|&at| can_vary(at)) {
        let before = arriving.get(&segments[at].from.key()).map(|&(main, _)| main);
        let after = leaving.get(&segments[at].to.key()).copied();
        reaches[at]
            .curve(rivers, [before, after].map(|other| other.map(|at| segments[at].along())));
        if !lips[at] {
            continue;
        }
        // A gorge ends at a confluence, whose level the other stream needs, or where the next may start.
        let below = |&at: &usize| {
            let (_, is_alone) = arriving[&segments[at].to.key()];
            leaving
                .get(&segments[at].to.key())
                .copied()
                .filter(|&next| is_alone && can_vary(next) && !lips[next])
        };
        let (top, mut length) = (reaches[at].ends[0].level, 0.0);
        let gorge = std::iter::successors(Some(at), below).take_while(|&at| {
            length += segments[at].along().length();
            length <= MAX_GORGE_LENGTH && top - reaches[at].ends[1].level <= MAX_GORGE_FALL
        });
        let gorge: Vec<_> = gorge.collect();
        cut_gorge(reaches, &gorge);
    }
}

/// Moves most of the fall of some reaches, which follow one another, into a waterfall on the first.
fn cut_gorge(reaches: &mut [Reach], gorge: &[usize]) {
    let &[first, .., last] = gorge else { return };
    let (top, bottom) = (reaches[first].ends[0].level, reaches[last].ends[1].level);
    let length: f32 = gorge.iter().map(|&at| reaches[at].along().length()).sum();
    if (1.0 - GORGE_SHARE) * (top - bottom) < MIN_DROP.max(MIN_FALL_GRADIENT * length) {
        return;
    }
    for &at in gorge {
        for end in &mut reaches[at].ends {
            end.level = bottom + GORGE_SHARE * (end.level - bottom);
        }
    }
    reaches[first].ends[0].level = top;
    reaches[first].has_fall = true;
}

impl Reach {
    pub fn straight(ends: [RiverPoint; 2], seed: Seed) -> Self {
        Self { ends, seed, variety: 0.0, headings: [0.0; 2], has_fall: false }
    }

    /// Whether chance gives it a waterfall, if the stream below it falls far enough.
    fn may_have_fall(&self, rivers: &Rivers) -> bool {
        let (length, half_width) = (self.along().length(), self.ends[0].half_width);
        // A trickle seldom wears a ledge.
        let chance = rivers.falls * length / MAX_GORGE_LENGTH * smoothstep(0.6, 1.5, half_width);
        length > 2.0 * (LIP_DISTANCE + FALL_RUN)
            && half_width <= MAX_HALF_WIDTH
            && self.seed.unit() < chance
    }

    /// Gives it a recipe's variety, and curves it to meet the segments that run along `neighbours`.
    fn curve(&mut self, rivers: &Rivers, neighbours: [Option<Vec2>; 2]) {
        let along = self.along().normalize();
        self.variety = rivers.variety * smoothstep(MAX_HALF_WIDTH, 30.0, self.ends[0].half_width);
        self.headings = neighbours.map(|neighbour| {
            let halfway =
                (along + neighbour.map_or(along, Vec2::normalize_or_zero)).normalize_or(along);
            self.variety * along.perp_dot(halfway).clamp(-0.3, 0.3)
        });
    }

    pub fn waterfall(&self) -> Option<Waterfall> {
        let [lip, foot] = self.fall_points()?;
        let [top, bottom] = [lip, foot].map(|point| at_height(point.position, point.level));
        Some(Waterfall { lip: top, foot: bottom, half_width: lip.half_width })
    }

    /// The points of its centre line, as samples `detail` metres apart show it. `pool_noise` is high where
    /// streams are wide and deep.
    pub fn points(&self, detail: f64, pool_noise: &Fractal) -> Vec<RiverPoint> {
        let [from, to] = self.ends;
        if let Some([lip, foot]) = self.fall_points() {
            // The plunge pool is wide, deep and still.
            let length = self.along().length();
            let from_foot = 0.6 * (length - LIP_DISTANCE - FALL_RUN);
            let widest = 1.25 * foot.half_width + 1.0 + 0.1 * (lip.level - foot.level);
            let half_width = widest.min(from_foot).max(foot.half_width);
            let share = (LIP_DISTANCE + FALL_RUN + from_foot) / length;
            let pool = RiverPoint { half_width, deepening: 1.4, ..self.point(share, foot.level) };
            return vec![from, lip, foot, pool, to];
        }
        if self.variety == 0.0 || detail > COARSEST_DETAIL {
            return vec![from, to];
        }
        // A torrent drops over a step, and then lies level in a pool.
        let gradient = (from.level - to.level) / self.along().length().max(1.0);
        let stepping =
            self.variety * smoothstep(0.012, 0.06, gradient) * self.seed.with(0).between(0.7, 1.0);
        let lip = self.seed.with(1).between(0.18, 0.4);
        let point = |share: f32, pooling: f32| {
            let fallen = if share == 0.0 { 0.0 } else { lerp(share, 1.0, stepping) };
            let point = self.point(share, lerp(from.level, to.level, fallen).max(to.level));
            let broad = pool_noise.at(point.position) * smoothstep(-1.0, 3.0, from.half_width);
            let pooling = self.variety * 3.2 * broad + stepping * pooling;
            let widening = 0.5 * pooling * square(smoothstep(40.0, 0.0, from.half_width));
            let half_width = point.half_width * (1.0 + widening.clamp(-0.45, 0.8));
            RiverPoint { half_width, deepening: pooling.clamp(-0.45, 1.2), ..point }
        };
        let last = RiverPoint { position: to.position, level: to.level, ..point(1.0, -0.2) };
        vec![
            point(0.0, -0.2),
            point(lip, -0.1),
            point(0.5 + 0.5 * lip, self.seed.with(2).unit()),
            last,
        ]
    }

    /// The lip and the foot of its waterfall, if it has one.
    fn fall_points(&self) -> Option<[RiverPoint; 2]> {
        let ([from, to], length) = (self.ends, self.along().length());
        self.has_fall.then(|| {
            [(LIP_DISTANCE, from.level), (LIP_DISTANCE + FALL_RUN, to.level)]
                .map(|(distance, level)| self.point(distance / length, level))
        })
    }

    fn along(&self) -> Vec2 {
        (self.ends[1].position - self.ends[0].position).as_vec2()
    }

    /// The point at `share` of the way along its Hermite curve, with its water at `level`.
    fn point(&self, share: f32, level: f32) -> RiverPoint {
        /// A brook is widened by up to this many metres on each side, so that its pools show.
        const BROOK_WIDENING: f32 = 0.5;
        let (from, [start, end]) = (self.ends[0], self.headings);
        let aside = share * (1.0 - share) * (start * (1.0 - share) - end * share);
        let offset = self.along().rotate(Vec2::new(share, aside));
        let curvature = (end - start) / self.along().length().max(1.0);
        RiverPoint {
            position: from.position + offset.as_dvec2(),
            level,
            half_width: from.half_width + self.variety * BROOK_WIDENING,
            bend: (curvature * (25.0 + 12.0 * from.half_width)).clamp(-1.0, 1.0),
            ..from
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec2;

    use super::*;

    #[test]
    fn water_never_climbs_or_turns_back_and_neighbours_meet() {
        let rivers = Rivers { variety: 1.0, ..Rivers::default() };
        let noise = Fractal::new(Seed(0), 40.0, 2);
        let mut falls = 0;
        for seed in (0..200).map(|case| Seed(0).with(case)) {
            let gradient = 0.3 * seed.unit() * seed.with(0).unit();
            let end = |index: i64| {
                let position =
                    DVec2::new(13.0 * index as f64, 4.0 * f64::from(seed.with(index).unit()));
                RiverPoint::new(
                    position,
                    99.0 - 13.0 * gradient * index as f32,
                    seed.with(9).between(0.5, 9.0),
                    0.5,
                )
            };
            let mut reaches =
                [0, 1, 2, 3, 4].map(|at| Reach::straight([end(at), end(at + 1)], seed.with(at)));
            for reach in &mut reaches {
                reach.curve(&rivers, [5, 6].map(|index| Some(reach.seed.with(index).jitter())));
            }
            cut_gorge(&mut reaches, &[1, 2, 3]);
            falls += reaches.iter().filter_map(Reach::waterfall).count();
            let lines = reaches.map(|reach| reach.points(0.0, &noise));
            for pair in lines.concat().windows(2) {
                let meet = pair[0].position == pair[1].position && pair[0].level == pair[1].level;
                assert!(
                    meet || (pair[1].level <= pair[0].level
                        && pair[1].position.x > pair[0].position.x)
                );
            }
            assert_eq!([lines[0][0].level, lines[4][3].level], [end(0).level, end(5).level]);
        }
        assert!(falls > 20, "{falls}");
    }
}
