//! What villagers know and ask: the sights around them, and errands that are made from the land.
//!
//! An errand names only what is really there, and only what a `footway` leads to.

#[cfg(test)]
mod tests;
pub(crate) mod wording;

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles};
use serde::{Deserialize, Serialize};

use super::{World, locations::Place};
use crate::noise::Bounds;

/// In metres: the shortest errand, how much longer each is than the last, and where that stops.
const MIN_LENGTH: f64 = 250.0;
const GROWTH: f64 = 200.0;
const MAX_LEAST_LENGTH: f64 = 12_000.0;
/// Half the width of each square of land that is searched for a goal, in metres.
const SEARCH_REACH: f64 = 700.0;
/// How many goals of a kind are tried for a way on foot, before another kind is.
const GOALS_TRIED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Task {
    /// Carry a letter to another settlement.
    Letter,
    /// Bring back a crystal from the deepest chamber of a cave.
    Crystal,
    /// Find a spring that feeds a river.
    Spring,
    Summit,
}

/// A named position.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Spot {
    pub name: String,
    /// X and Z.
    pub at: (f64, f64),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Errand {
    pub task: Task,
    /// Where it was given.
    pub giver: Spot,
    /// A settlement, the mouth of a cave, a spring with the name of its river, or a summit.
    pub goal: Spot,
    /// The middle of a cave's deepest chamber.
    pub chamber: Option<(f64, f64, f64)>,
    /// Whether the way climbs well above both of its ends.
    pub crosses_pass: bool,
}

impl Spot {
    pub fn of(place: &Place) -> Self {
        Self { name: place.name.clone(), at: place.position.xz().into() }
    }

    pub fn position(&self) -> DVec2 {
        self.at.into()
    }
}

impl Errand {
    /// As the crow flies, in metres.
    pub fn length(&self) -> f64 {
        self.goal.position().distance(self.giver.position())
    }
}

/// Whether people live in a kind of [`Place`].
pub(crate) fn is_settlement(kind: &str) -> bool {
    matches!(kind, "town" | "village" | "hamlet" | "farm")
}

impl World {
    /// The nearest sight of each kind around a position, the nearest first.
    pub(crate) fn rumours(&self, from: DVec2) -> Vec<Place> {
        /// In metres. What is nearer than the first is no news.
        const DISTANCES: std::ops::Range<f64> = 150.0..1800.0;
        const PEAK_DISTANCE: f64 = 6000.0;
        let around = Bounds::around(from, DISTANCES.end);
        let distance = |place: &Place| place.position.xz().distance(from);
        let mut sights: Vec<_> =
            self.places_in(around).into_iter().chain(self.falls_in(around)).collect();
        sights.retain(|sight| DISTANCES.contains(&distance(sight)));
        sights.extend(self.peaks_in(Bounds::around(from, PEAK_DISTANCE)).next());
        sights.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        let mut rumours: Vec<Place> = Vec::new();
        for sight in sights {
            if rumours.iter().all(|told| told.kind != sight.kind) {
                rumours.push(sight);
            }
        }
        rumours
    }

    /// What is asked at `giver` of one who has `done` some errands: the next kind that the land allows,
    /// further off than the last.
    pub(crate) fn errand(&self, giver: &Spot, done: &[Errand]) -> Option<Errand> {
        let least =
            done.last().map_or(MIN_LENGTH, |last| (last.length() + GROWTH).min(MAX_LEAST_LENGTH));
        let mut tasks = [Task::Letter, Task::Crystal, Task::Spring, Task::Summit];
        tasks.rotate_left(done.last().map_or(0, |last| (last.task as usize + 1) % 4));
        self.errand_of(&tasks, giver, least, done)
    }

    /// The first of some tasks that has a new goal at least `least` metres away, and a way to it.
    fn errand_of(
        &self,
        tasks: &[Task],
        giver: &Spot,
        least: f64,
        done: &[Errand],
    ) -> Option<Errand> {
        let from = giver.position();
        tasks.iter().find_map(|&task| {
            let goals = self.search_squares(task, from, least).into_iter().flat_map(|square| {
                let mut goals = self.goals_in(task, square);
                goals.retain(|goal| goal.0.distance(from) >= least);
                goals.sort_by(|a, b| a.0.distance(from).total_cmp(&b.0.distance(from)));
                goals
            });
            let named = goals.filter_map(|(rough, goal)| goal.resolve(self, rough));
            let new = named.filter(|(goal, _)| done.iter().all(|errand| errand.goal != *goal));
            new.take(GOALS_TRIED).find_map(|(goal, chamber)| {
                /// How far a pass stands above both ends, in metres.
                const PASS_HEIGHT: f64 = 60.0;
                let way = self.footway(from, goal.position())?;
                let ends = way[0].y.max(way[way.len() - 1].y);
                let crosses_pass = way.iter().any(|point| point.y > ends + PASS_HEIGHT);
                let errand = Errand {
                    task,
                    giver: giver.clone(),
                    goal,
                    chamber: chamber.map(Into::into),
                    crosses_pass,
                };
                (errand.length() >= least).then_some(errand)
            })
        })
    }

    /// The squares in which a goal is looked for, in turn: ever further beyond `least` metres, all round.
    fn search_squares(&self, task: Task, from: DVec2, least: f64) -> Vec<Bounds> {
        const DIRECTIONS: usize = 6;
        /// Peaks are few, and quick to find. They are looked for this many metres beyond the least.
        const PEAK_REACH: f64 = 5000.0;
        if task == Task::Summit {
            return vec![Bounds::around(from, least + PEAK_REACH)];
        }
        let first_turn = f64::from(self.recipe.seed.named("errands").at(from.as_i64vec2()).unit());
        let rings = if task == Task::Letter { 3 } else { 1 };
        let around = (0..rings * DIRECTIONS).map(|index| {
            let ring = (index / DIRECTIONS) as f64;
            let turn = first_turn + (index as f64 + 0.5 * ring) / DIRECTIONS as f64;
            let offset =
                DVec2::from(libm::sincos(TAU * turn)) * (least + (1.0 + 1.6 * ring) * SEARCH_REACH);
            Bounds::around(from + offset, SEARCH_REACH)
        });
        let near = (least < SEARCH_REACH).then(|| Bounds::around(from, 1.5 * SEARCH_REACH));
        near.into_iter().chain(around).collect()
    }

    /// The rough position of each goal of a task in some bounds.
    fn goals_in(&self, task: Task, bounds: Bounds) -> Vec<(DVec2, Goal)> {
        match task {
            Task::Letter => {
                let settlements =
                    self.places_in(bounds).into_iter().filter(|place| is_settlement(&place.kind));
                settlements
                    .map(|place| (place.position.xz(), Goal::Named(place.name, None)))
                    .collect()
            }
            Task::Crystal => {
                let caves = self.cave_placements(bounds).into_iter();
                let named = caves.filter_map(|cave| {
                    Some((cave.mouth(), Goal::Named(cave.name()?, cave.path.last().copied())))
                });
                named.collect()
            }
            Task::Spring => {
                let springs =
                    self.continents().map(|land| land.springs(&self.scaled_recipe.rivers, bounds));
                springs
                    .into_iter()
                    .flatten()
                    .map(|(spring, river)| (spring, Goal::Spring(river)))
                    .collect()
            }
            Task::Summit => self
                .summits(bounds, 1.0)
                .into_iter()
                .map(|(rough, _)| (rough, Goal::Summit))
                .collect(),
        }
    }
}

/// What is at a rough position. Some take time to name, so that waits until they are tried.
enum Goal {
    /// With its chamber, if it is a cave.
    Named(String, Option<DVec3>),
    /// With a point on the river that it feeds.
    Spring(DVec2),
    Summit,
}

impl Goal {
    fn resolve(self, world: &World, rough: DVec2) -> Option<(Spot, Option<DVec3>)> {
        Some(match self {
            Self::Named(name, chamber) => (Spot { name, at: rough.into() }, chamber),
            Self::Spring(river) => {
                (Spot { name: world.river_name(river)?, at: rough.into() }, None)
            }
            Self::Summit => (Spot::of(&world.peak_at(rough)), None),
        })
    }
}
