//! Grows a settlement's own streets: out from its square between the roads, and off the roads.

use std::f32::consts::TAU;

use glam::{DVec3, Vec2, Vec3Swizzles};

use super::builder::Builder;
use crate::world::locations::{
    SettlementRank, Strip, road::POINT_SPACING, village::lanes::grow_lane,
};

/// A street with fewer points is dropped.
const MIN_POINTS: usize = 8;
/// The points of a way from one side street to the next.
const BLOCK_POINTS: usize = 10;

impl Builder<'_> {
    /// Adds streets until there is frontage for some houses.
    pub fn add_streets(&mut self, houses: usize) {
        let wanted_ways = [0, 2, 3, 5][self.rank as usize];
        let radius = self.rank.radius() as f32;
        let length = (40.0 + 3.2 * houses as f32).min(0.8 * radius);
        let centre = self.location.position;
        for attempt in 0..8 {
            let taken = self.directions_from_square();
            if taken.len() >= wanted_ways {
                break;
            }
            let seed = self.seed.with(10).with(attempt);
            let crowding = |heading: &Vec2| {
                taken.iter().fold(-1.0, |most, other| heading.dot(*other).max(most))
            };
            let headings = (0..12).map(|step| {
                let turns = (step as f32 + seed.unit()) / 12.0;
                Vec2::from(libm::sincosf(TAU * turns))
            });
            // Later attempts take less open directions, in case the best is blocked.
            let mut headings: Vec<_> = headings.filter(|heading| crowding(heading) < 0.7).collect();
            headings.sort_by(|a, b| crowding(a).total_cmp(&crowding(b)));
            if let Some(&heading) = headings.get(attempt as usize / 2).or(headings.last()) {
                self.try_street(centre, heading, length, attempt);
            }
        }
        if self.rank == SettlementRank::Town {
            self.add_side_streets();
        }
    }

    /// Lays each street as far as its last entrance or side street, and drops any that has none. A town
    /// also paves its roads that far.
    pub fn lay_streets(&mut self) {
        let mut needed = self.entrances.clone();
        // A side street comes after the way that it leaves.
        for way in self.ways.iter_mut().rev().filter(|way| way.is_street) {
            let last = way.points.iter().rposition(|point| needed.contains(point));
            way.points.truncate(last.filter(|&last| last > 0).map_or(0, |last| last + 2));
            needed.extend(way.points.first());
        }
        self.ways.retain(|way| !way.points.is_empty());

        for way in &self.ways {
            let width = 2.0 * way.half_width;
            let strips: Vec<_> = if way.is_street {
                self.location.centrelines.push(way.points.clone());
                let lines = way.points.windows(2).map(|ends| Strip::line(ends[0], ends[1], width));
                lines.map(|strip| self.paved(strip.levelled().cleared(5.0))).collect()
            } else if self.is_town() {
                let built_up = way.points.iter().filter(|point| needed.contains(point));
                let reach =
                    built_up.map(|point| self.distance_to_centre(point.xz())).fold(0.0, f32::max);
                let is_built_up = |ends: &&[DVec3]| self.distance_to_centre(ends[0].xz()) <= reach;
                // The widest paving shows.
                let strip = |ends: &[DVec3]| self.paved(Strip::line(ends[0], ends[1], width + 0.4));
                way.points.windows(2).filter(is_built_up).map(strip).collect()
            } else {
                Vec::new()
            };
            self.location.strips.extend(strips);
        }
    }

    /// The direction in which each way leaves the square.
    fn directions_from_square(&self) -> Vec<Vec2> {
        let centre = self.location.position;
        let outward = self.ways.iter().filter_map(|way| {
            let steps = 6.min(way.points.len() - 1);
            let last = way.points.len() - 1;
            let ends = [(0, steps), (last, last - steps)];
            let (_, out) =
                ends.into_iter().find(|&(end, _)| way.points[end].xz() == centre.xz())?;
            (way.points[out] - centre).xz().as_vec2().try_normalize()
        });
        outward.collect()
    }

    fn add_side_streets(&mut self) {
        let reach = 0.55 * self.rank.radius() as f32;
        let mut starts = Vec::new();
        for way in &self.ways {
            let points = &way.points;
            for at in (1..points.len().saturating_sub(1)).filter(|&at| !way.is_bridged[at]) {
                let ring = (self.distance_to_centre(points[at].xz()) / POINT_SPACING) as usize;
                if ring > 0
                    && ring.is_multiple_of(BLOCK_POINTS)
                    && (ring as f32) * POINT_SPACING < reach
                {
                    let side = (points[at + 1] - points[at - 1]).xz().as_vec2().normalize().perp();
                    starts.extend([(points[at], side), (points[at], -side)]);
                }
            }
        }
        for (number, (start, heading)) in (100..).zip(starts) {
            self.try_street(start, heading, 64.0, number);
        }
    }

    /// Grows a street, and lays it if it gets far enough.
    fn try_street(&mut self, start: DVec3, heading: Vec2, length: f32, number: i64) {
        let others: Vec<_> = self.ways.iter().map(|way| way.points.clone()).collect();
        let mut street =
            grow_lane(&self.area, start, heading, length, self.seed.with(11).with(number), &others);
        let is_free = |point: &&DVec3| {
            self.location.structures.iter().all(|own| own.distance_to(point.xz()) > 4.0)
        };
        street.truncate(street.iter().take_while(is_free).count());
        if street.len() >= MIN_POINTS {
            self.plan_street(street);
        }
    }
}
