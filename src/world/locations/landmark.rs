//! Towers, stone circles and ruins, each on ground that stands above its surroundings.

use std::f32::consts::TAU;

use glam::{DVec2, DVec3, Vec2, Vec3};

use super::{Form, Location, LocationKind, Square, Strip, Structure, at_height, names};
use crate::{
    noise::{Bounds, Seed},
    recipe::{Biome, Recipe, edits::LandmarkType},
    world::SampledArea,
};

/// The spacing of the candidate spots in a square, in metres.
const CANDIDATE_SPACING: f64 = 64.0;
/// How far from the best candidate the very top of its hill is looked for, in metres.
const SUMMIT_SEARCH_RADIUS: f64 = 36.0;
/// How far a landmark keeps from earlier locations, in metres.
const LOCATION_CLEARANCE: f32 = 90.0;
/// How far around its levelled ground trees are cleared, in metres.
const CLEARING_MARGIN: f32 = 30.0;

/// The kind of location for one type of landmark.
pub(super) struct LandmarkKind {
    landmark_type: LandmarkType,
    spacing: f64,
}

impl LandmarkKind {
    /// Towers, circles and ruins, in the order in which they are planned.
    pub fn all(recipe: &Recipe) -> [Self; 3] {
        let spacing = recipe.places.landmark_spacing.into();
        LandmarkType::ALL.map(|landmark_type| Self { landmark_type, spacing })
    }

    /// The chance that a square in `biome` has a landmark of this type.
    pub fn chance(&self, biome: &Biome) -> f32 {
        match self.landmark_type {
            LandmarkType::Tower => biome.landmarks.towers,
            LandmarkType::Circle => biome.landmarks.circles,
            LandmarkType::Ruin => biome.landmarks.ruins,
        }
    }

    /// The position and biome of the square's dry candidate spot that scores highest.
    fn best_spot(&self, square: &Square) -> Option<(DVec2, usize)> {
        let area = square.sample_overview(0.0, CANDIDATE_SPACING);
        let inner = area.grid.bounds().grown(-CANDIDATE_SPACING - 1.0);
        let scored = area.grid.positions().enumerate().filter_map(|(at, position)| {
            if !inner.contains(position) || area.land.water[at].depth > -4.0 {
                return None;
            }
            Some((self.spot_score(square, &area, at)?, position, area.land.weights.strongest(at)))
        });
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, position, biome)| (position, biome))
    }

    /// How well the sample `at` suits the landmark, if at all. A tower wants the highest summit. The
    /// others want a level rise that stands out.
    fn spot_score(&self, square: &Square, area: &SampledArea, at: usize) -> Option<f32> {
        /// Takes in 5 × 5 samples: this one and 24 neighbours.
        const WINDOW_REACH: f64 = 2.0 * CANDIDATE_SPACING + 1.0;
        let heights = &area.land.heights;
        let mut highest = f32::MIN;
        // The mean height above the neighbours, in metres.
        let mut prominence = 0.0;
        let mut mean_slope = 0.0;
        let window = Bounds::around(area.grid.position(at), WINDOW_REACH);
        area.grid.for_each_within(window, |other, _| {
            highest = highest.max(heights[other]);
            prominence += (heights[at] - heights[other]) / 24.0;
            mean_slope += area.slopes[other].length() / 25.0;
        });
        let score = if self.landmark_type == LandmarkType::Tower {
            (heights[at] == highest).then_some(heights[at] + 3.0 * prominence)
        } else {
            let is_level = area.slopes[at].length() < 0.1 && mean_slope < 0.35;
            is_level.then(|| prominence * square.seed.with(at as i64).between(0.5, 1.0))
        };
        score.filter(|_| prominence > 0.5)
    }

    /// The middle of the landmark's floor: over the highest sample around `spot`, at the mean height
    /// of its rim. `None` if there is water nearby.
    fn floor_centre(&self, square: &Square, spot: DVec2) -> Option<DVec3> {
        let area = square.sample_detailed(spot, SUMMIT_SEARCH_RADIUS);
        let heights = &area.land.heights;
        let top = (0..heights.len()).max_by(|&a, &b| heights[a].total_cmp(&heights[b]))?;
        let position = area.grid.position(top);
        let rim = (0..8).map(|step| {
            position + (direction_at(step as f32 / 8.0) * radius(self.landmark_type)).as_dvec2()
        });
        let height = rim.map(|point| square.probe(point).height).sum::<f32>() / 8.0;
        let is_wet = area.land.water.iter().any(|water| water.depth > -1.0);
        (!is_wet).then(|| at_height(position, height))
    }
}

impl LocationKind for LandmarkKind {
    fn name(&self) -> &str {
        match self.landmark_type {
            LandmarkType::Tower => "tower",
            LandmarkType::Circle => "circle",
            LandmarkType::Ruin => "ruin",
        }
    }

    fn spacing(&self) -> f64 {
        self.spacing
    }

    fn plan(&self, square: &Square) -> Option<Location> {
        let biomes = &square.world.scaled_recipe.biomes;
        let roll = square.random(0);
        // Saves sampling the land where the roll fails in every biome.
        if biomes.iter().all(|biome| roll >= self.chance(biome)) {
            return None;
        }
        let (spot, biome) = self.best_spot(square)?;
        if roll >= self.chance(&biomes[biome]) || !square.is_free(spot, LOCATION_CLEARANCE) {
            return None;
        }
        let centre = self.floor_centre(square, spot)?;
        Some(build(
            self.landmark_type,
            &biomes[biome],
            centre,
            square.seed.with(1),
            names::stem(square),
        ))
    }
}

/// A landmark whose floor is at `centre`, and whose name starts with `stem`.
pub(super) fn build(
    kind: LandmarkType,
    biome: &Biome,
    centre: DVec3,
    seed: Seed,
    stem: &str,
) -> Location {
    let (endings, structures) = match kind {
        LandmarkType::Tower => (["Tower", "Watch", "Beacon"], tower(centre, seed)),
        LandmarkType::Circle => (["Stones", "Ring", "Circle"], stone_circle(centre, seed)),
        LandmarkType::Ruin => (["Keep", "Hall", "Abbey"], ruin(centre, seed)),
    };
    let name = format!("{stem} {}", endings[(seed.0 % 3) as usize]);
    let mut landmark = Location::new(name, centre);
    landmark.lay(Strip::disc(centre, radius(kind)).levelled().cleared(CLEARING_MARGIN));
    let stone = biome.landmarks.stone;
    landmark.structures.extend(structures.into_iter().map(|part| part.coloured(stone)));
    landmark
}

/// The radius of the ground that a landmark levels, in metres.
fn radius(kind: LandmarkType) -> f32 {
    match kind {
        LandmarkType::Tower => 6.0,
        LandmarkType::Circle | LandmarkType::Ruin => 13.0,
    }
}

/// The unit vector along the ground at an angle given in whole turns.
fn direction_at(turns: f32) -> Vec2 {
    Vec2::from(libm::sincosf(turns * TAU))
}

/// A point moved by `offset` along X and Z.
fn offset_horizontally(point: DVec3, offset: Vec2) -> DVec3 {
    point + at_height(offset.as_dvec2(), 0.0)
}

/// One round tower, of random size and facing.
fn tower(centre: DVec3, seed: Seed) -> Vec<Structure> {
    let width = seed.with(0).between(7.0, 8.5);
    let height = seed.with(1).between(20.0, 29.0);
    vec![Structure::new(Form::Tower, centre, Vec3::new(width, height, width)).facing(seed.jitter())]
}

/// A ring of 10 to 14 standing stones that face its centre.
fn stone_circle(centre: DVec3, seed: Seed) -> Vec<Structure> {
    let count = seed.between(10.0, 15.0) as i64;
    let stones = (0..count).map(|index| {
        let random = |draw, low, high| seed.with(index).with(draw).between(low, high);
        let outward = direction_at((index as f32 + random(0, -0.15, 0.15)) / count as f32);
        let size = Vec3::new(random(1, 1.4, 2.3), random(2, 2.8, 5.4), random(3, 0.8, 1.1));
        let foot = offset_horizontally(centre, outward * random(4, 10.2, 11.0));
        Structure::new(Form::Stone, foot, size).facing(-outward)
    });
    stones.collect()
}

/// The walls of a ruined hall of three bays, with a gable at one end and gaps in its sides.
fn ruin(centre: DVec3, seed: Seed) -> Vec<Structure> {
    const BAY_LENGTH: f32 = 6.0;
    const HALL_WIDTH: f32 = 9.0;
    const WALL_THICKNESS: f32 = 0.95;
    let along = seed.jitter().normalize_or(Vec2::X);
    let across = along.perp();
    let wall = |offset: Vec2, facing: Vec2, length: f32, height: f32| {
        let size = Vec3::new(length, height, WALL_THICKNESS);
        Structure::new(Form::Wall, offset_horizontally(centre, offset), size).facing(facing)
    };
    let gable_height = seed.with(0).between(10.0, 14.0);
    let stump_height = seed.with(1).between(2.0, 5.0);
    let mut walls = vec![
        wall(along * 1.5 * BAY_LENGTH, along, HALL_WIDTH + 1.1, gable_height),
        wall(along * -1.5 * BAY_LENGTH + across * 2.8, along, 4.4, stump_height),
    ];
    for (index, side) in (0..6).zip([across, -across].into_iter().cycle()) {
        // −1, 0 or 1. The walls are highest beside the gable, and always stand there.
        let bay = (index / 2 - 1) as f32;
        let seed = seed.with(2 + index);
        let height = seed.between(0.6, 1.2) * (5.5 + 2.8 * bay);
        if bay > 0.0 || seed.with(0).unit() < 0.75 {
            let offset = along * bay * BAY_LENGTH + side * 0.5 * HALL_WIDTH;
            walls.push(wall(offset, side, BAY_LENGTH, height));
        }
    }
    walls
}
