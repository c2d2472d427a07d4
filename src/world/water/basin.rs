//! Traces the rivers and lakes of one region, largest first.
//!
//! A river runs until it meets the sea, or water traced before it. It takes its level from there and
//! rises upstream, so no two rivers cross and none climbs.

use std::ops::Range;

use glam::DVec2;

use super::{
    course::{Step, follow},
    draft::Draft,
    lake::{BACKWATER, Lake},
    network::{Network, OPEN_SEA},
    river::{Place, River, RiverPoint, STEP, WIDEST},
};
use crate::{noise::Bounds, recipe::Recipe};

/// Rivers whose banks come this close, in metres, merge.
const CONFLUENCE: f64 = 22.0;
/// A lake keeps this far from other water.
const LAKE_CLEARANCE: f64 = 2.0 * BACKWATER + 40.0;
/// The lowest level of a lake.
const LOWEST_LAKE: f32 = 1.0;
const POINTS_PER_STRETCH: usize = 36;

#[derive(Default)]
pub(crate) struct Basin {
    pub rivers: Vec<River>,
    pub lakes: Vec<Lake>,
    stretches: Vec<Stretch>,
}

/// Some points of a river, with bounds that include their banks.
struct Stretch {
    river: usize,
    points: Range<usize>,
    bounds: Bounds,
}

impl Basin {
    pub(super) fn trace(recipe: &Recipe, network: &Network) -> Self {
        let mut basin = Self::default();
        for stem in network.stems() {
            let mut draft = basin.run(follow(network, &recipe.rivers, &stem), network);
            if draft.steps.len() >= 2 {
                let lakes = if recipe.rivers.enabled {
                    basin.flood(&mut draft, network)
                } else {
                    Vec::new()
                };
                basin.add(draft, lakes);
            }
        }
        basin
    }

    /// The runs of river points that may come within `bounds`.
    pub fn stretches_within(&self, bounds: Bounds) -> impl Iterator<Item = &[RiverPoint]> {
        self.near(bounds).map(|stretch| &self.rivers[stretch.river].points[stretch.points.clone()])
    }

    /// The points from `place` down to the sea or the last lake.
    pub fn downstream(&self, place: Place) -> impl Iterator<Item = &RiverPoint> {
        std::iter::successors(Some(place), |place| self.rivers[place.river].joins)
            .enumerate()
            // A tributary's last point is also the first of the next leg.
            .flat_map(|(leg, place)| &self.rivers[place.river].points[place.point + leg.min(1)..])
    }

    /// The point of each river that is nearest to `position`, among those that `accept` takes.
    pub fn nearest_places(
        &self,
        position: DVec2,
        accept: impl Fn(&RiverPoint) -> bool,
    ) -> Vec<Place> {
        let nearest = self.rivers.iter().enumerate().filter_map(|(river, River { points, .. })| {
            let distance = |&point: &usize| points[point].position.distance_squared(position);
            let accepted = (0..points.len()).filter(|&point| accept(&points[point]));
            accepted
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .map(|point| Place { river, point })
        });
        nearest.collect()
    }

    pub fn is_lake(&self, position: DVec2) -> bool {
        self.lakes.iter().any(|lake| lake.is_within(BACKWATER, position))
    }

    pub fn point(&self, place: Place) -> &RiverPoint {
        &self.rivers[place.river].points[place.point]
    }

    fn near(&self, bounds: Bounds) -> impl Iterator<Item = &Stretch> {
        self.stretches.iter().filter(move |stretch| stretch.bounds.overlaps(bounds))
    }

    /// Takes steps until they meet water.
    fn run(&self, course: impl Iterator<Item = Step>, network: &Network) -> Draft {
        /// Nearby stretches are looked up once for this many metres of travel.
        const LOOKAHEAD: f64 = 500.0;
        let mut draft = Draft::default();
        let (mut looked_from, mut stretches, mut lakes) = (DVec2::INFINITY, Vec::new(), Vec::new());
        for step in course {
            let position = step.point.position;
            let reach = CONFLUENCE + f64::from(step.point.half_width);
            if looked_from.distance(position) + reach > LOOKAHEAD {
                let ahead = Bounds::around(position, LOOKAHEAD);
                (looked_from, stretches) = (position, self.near(ahead).collect());
                lakes = self
                    .lakes
                    .iter()
                    .filter(|lake| lake.bounds.overlaps(ahead.grown(BACKWATER)))
                    .collect();
            }
            draft.push(step);
            draft.ends_in_sea = step.ground < OPEN_SEA || network.nodes[step.node].is_sea;
            draft.joins = lakes
                .iter()
                .find_map(|lake| lake.inlet(position))
                .or_else(|| self.river_at(position, reach, &stretches));
            if let Some(place) = draft.joins {
                draft.bridge_to(self.point(place).position);
            }
            if draft.joins.is_some() || draft.ends_in_sea {
                break;
            }
        }
        draft
    }

    fn river_at(&self, position: DVec2, reach: f64, nearby: &[&Stretch]) -> Option<Place> {
        let close = nearby.iter().filter(|stretch| stretch.bounds.distance_to(position) < reach);
        let places = close.flat_map(|stretch| {
            stretch.points.clone().map(|point| Place { river: stretch.river, point })
        });
        let gaps = places.map(|place| {
            let point = self.point(place);
            (place, point.position.distance(position) - f64::from(point.half_width))
        });
        gaps.filter(|&(_, gap)| gap < reach)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(place, _)| place)
    }

    /// Places lakes on a river, and one at its end if it has found no other water.
    fn flood(&self, draft: &mut Draft, network: &Network) -> Vec<Lake> {
        let (steps, river) = (&draft.steps, self.rivers.len());
        let mut lakes = Vec::new();
        if draft.joins.is_none() && !draft.ends_in_sea {
            lakes.push(Lake::over(
                river,
                steps,
                steps.len().saturating_sub(120)..steps.len(),
                600.0,
            ));
        }
        for at in (1..steps.len()).filter(|&at| steps[at].node != steps[at - 1].node) {
            let node = &network.nodes[steps[at].node];
            let seed = network.regions.seed.named("lake").at(node.cell);
            let radius = seed.with(1).between(260.0, 560.0) * (0.6 + 0.4 * steps[at].point.calm);
            let half_length = (f64::from(radius * seed.with(2).between(0.8, 2.0)) / STEP) as usize;
            let fits = node.is_inner && at > half_length && at + half_length < steps.len();
            if seed.unit() < node.lake_chance
                && fits
                && steps[at - half_length].point.half_width > 0.0
            {
                let lake = Lake::over(river, steps, at - half_length..at + half_length, radius);
                if self.has_room(&lake, &lakes) && lake.backwater(steps).end < steps.len() {
                    lakes.push(lake);
                }
            }
        }
        draft.flats.extend(lakes.iter().map(|lake| lake.backwater(&draft.steps)));
        lakes
    }

    fn has_room(&self, lake: &Lake, siblings: &[Lake]) -> bool {
        let mut points = self.stretches_within(lake.bounds.grown(LAKE_CLEARANCE)).flatten();
        let mut discs = self.lakes.iter().chain(siblings).flat_map(|other| &other.discs);
        !points.any(|point| lake.is_within(LAKE_CLEARANCE, point.position))
            && !discs.any(|disc| lake.is_within(LAKE_CLEARANCE + disc.radius, disc.centre))
    }

    fn add(&mut self, draft: Draft, lakes: Vec<Lake>) {
        let last = draft.steps[draft.steps.len() - 1];
        let points = draft.levelled(match draft.joins {
            Some(place) => self.point(place).level,
            None if draft.ends_in_sea => 0.0,
            None => last.ceiling.max(LOWEST_LAKE),
        });
        let filled =
            lakes.into_iter().map(|lake| Lake { level: points[lake.discs[0].point].level, ..lake });
        self.lakes.extend(filled.filter(|lake| lake.level >= LOWEST_LAKE));

        // A tributary may meet a valley above the point where that valley's own water starts.
        let mut joins = draft.joins;
        while let Some(Place { river, point }) = joins {
            for point in &mut self.rivers[river].points[point..] {
                point.half_width = point.half_width.max(last.point.half_width);
            }
            joins = self.rivers[river].joins;
        }

        for first in (0..points.len() - 1).step_by(POINTS_PER_STRETCH) {
            let run = first..(first + POINTS_PER_STRETCH + 1).min(points.len());
            let bounds = Bounds::of(points[run.clone()].iter().map(|point| point.position));
            self.stretches.push(Stretch {
                river: self.rivers.len(),
                points: run,
                bounds: bounds.grown(WIDEST.into()),
            });
        }
        self.rivers.push(River { points, joins: draft.joins });
    }
}
