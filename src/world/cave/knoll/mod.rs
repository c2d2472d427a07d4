//! A cave under a knoll. It has a *mouth* in the knoll, an entrance *path* that ramps down to a *hall*,
//! and an *interior* of tunnels or chambers around that.

mod carve;
mod flood_fill;

use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};

use super::{MOUTH_INDEX, sample_around};
use crate::{
    noise::{
        Bounds, Fractal, Seed,
        curve::{lerp, smoothstep},
    },
    world::{SampledArea, World},
};

/// The steepest ground around a mouth, as rise over run.
const MAX_SLOPE: f32 = 0.5;

/// How far behind the mouth the knoll's centre is, in metres.
const KNOLL_OFFSET: f64 = 18.0;
/// How far the knoll's centre keeps from roads and other locations, and from water, in metres.
const LOCATION_CLEARANCE: f32 = 50.0;
const WATER_CLEARANCE: f64 = 32.0;
/// A knoll is a steep crown on a wide, gentle skirt. In metres.
const CROWN_HEIGHT: f32 = 6.5;
const SKIRT_HEIGHT: f32 = 2.0;
const SKIRT_RADIUS: f32 = 28.0;

/// The distance between the points of the entrance path, in metres.
const PATH_STEP: f32 = 2.0;
/// Distances along the path from the mouth, in metres: to where it is surely under ground, to the foot
/// of its ramp, and to its end.
const COVERED_FROM: f32 = 14.0;
const RAMP_LENGTH: f32 = 60.0;
const PATH_LENGTH: f32 = 70.0;
/// The index of the path's first point that is surely under ground.
const COVERED_INDEX: usize = MOUTH_INDEX + (COVERED_FROM / PATH_STEP) as usize;
/// How far the ramp descends, in metres.
const RAMP_DROP: f32 = 19.0;
/// The least depth of the covered path's floor below the surface, in metres.
const MIN_COVER: f32 = 8.0;

pub(super) struct Knoll {
    pub biome: usize,
    pub seed: Seed,
    /// The entrance path: points on the floor, from just outside the mouth to the middle of the hall.
    pub path: Vec<DVec3>,
    /// The centre of the interior, which is everything beyond the ramp.
    centre: DVec2,
    /// Holds the path and the interior.
    pub bounds: Bounds,
    /// The position of each boulder around the mouth, and its size in metres.
    pub boulders: Vec<(DVec2, f32)>,
    knoll_centre: DVec2,
    /// Roughens the knoll.
    crag_noise: Fractal,
}

impl Knoll {
    /// Places a cave that leads uphill from `mouth`, and returns it with the slope of the ground there.
    /// `None` if the ground is too steep, wet, near a location, or too low to cover the path.
    pub fn try_at(world: &World, mouth: DVec2, biome: usize, seed: Seed) -> Option<(Self, f32)> {
        /// The middle one of the 3 × 3 samples that are left of 5 × 5.
        const AT_MOUTH: usize = 4;
        let near = sample_around(world, mouth, 5);
        let is_steep = near.slopes.iter().any(|slope| slope.length() > MAX_SLOPE);
        if is_steep || near.land.water[AT_MOUTH].depth > -1.5 {
            return None;
        }
        let uphill = near.slopes.iter().sum::<Vec2>() / near.slopes.len() as f32;
        // The jitter chooses a direction on level ground.
        let heading = (uphill + seed.with(0).jitter() * 0.04).normalize_or(Vec2::X);
        let knoll_centre = mouth + heading.as_dvec2() * KNOLL_OFFSET;
        if !world.is_clear_of_locations(knoll_centre, LOCATION_CLEARANCE) {
            return None;
        }

        let (path, last_heading) = entrance_path(mouth, near.land.heights[AT_MOUTH], heading, seed);
        let radius = f64::from(world.scaled_recipe.biomes[biome].caves.radius);
        let centre = (path[path.len() - 1].xz() + last_heading.as_dvec2() * 0.35 * radius).round();
        let extent = path.iter().map(|point| point.xz()).chain([centre - radius, centre + radius]);
        let bounds = Bounds::enclosing(extent).grown(8.0);
        let crag_noise = Fractal::new(seed, 19.0, 3);
        let boulders = Vec::new();
        let mut cave =
            Self { biome, seed, path, centre, bounds, boulders, knoll_centre, crag_noise };

        let wide = sample_around(world, mouth, 27);
        let is_dry = wide.grid.positions().zip(&wide.land.water).all(|(position, water)| {
            water.depth < -0.3 || position.distance(knoll_centre) > WATER_CLEARANCE
        });
        let is_covered = cave.path[COVERED_INDEX..]
            .iter()
            .all(|point| cave.surface_height(&wide, point.xz()) - point.y as f32 >= MIN_COVER);
        cave.boulders = cave.place_boulders(&wide, heading);
        (is_dry && is_covered).then_some((cave, uphill.length()))
    }

    /// The height of the ground with the knoll on it, given an `area` that was sampled without.
    fn surface_height(&self, area: &SampledArea, position: DVec2) -> f32 {
        area.height_at(position) + self.knoll_height(position)
    }

    /// The positions and sizes of boulders along both sides of the path where it is open to the sky,
    /// and over the place where it goes under ground.
    fn place_boulders(&self, area: &SampledArea, heading: Vec2) -> Vec<(DVec2, f32)> {
        /// The ground closes over the path where it is this high above the floor, in metres.
        const LINTEL_HEIGHT: f32 = 5.4;
        // Boulders are laid out in metres along the path from the mouth, and aside from it.
        let to_world = |along: f32, aside: f32| {
            self.mouth() + (heading * along + heading.perp() * aside).as_dvec2()
        };
        let depth =
            |along: f32| self.surface_height(area, to_world(along, 0.0)) - self.path_height(along);
        let lintel = (0..28)
            .map(|step| 0.5 * step as f32)
            .find(|&along| depth(along) > LINTEL_HEIGHT)
            .unwrap_or(COVERED_FROM);

        let along_sides = (0..)
            .map(|step| lintel - 1.2 - 2.3 * step as f32)
            .take_while(|&along| along > -0.5)
            .flat_map(|along| [(along, -4.3), (along, 4.3)]);
        let over_lintel = [(lintel + 0.1, -2.6), (lintel + 0.5, 0.0), (lintel + 0.1, 2.6)];
        let outliers = [(-1.5, 6.5), (0.5, -7.5)];
        let places = along_sides.chain(over_lintel).chain(outliers);
        let boulders = places.zip(0..).map(|((along, aside), index)| {
            let seed = self.seed.named("boulders").with(index);
            let mean_size = lerp(1.1, 2.1, smoothstep(-2.0, lintel, along));
            let size = seed.with(0).between(0.8, 1.2) * mean_size;
            (to_world(along, aside) + seed.jitter().as_dvec2() * 0.3, size)
        });
        boulders.collect()
    }

    /// The position along X and Z at which the path starts to descend.
    pub fn mouth(&self) -> DVec2 {
        self.path[MOUTH_INDEX].xz()
    }

    /// The position along X and Z of the middle of the hall, where the path ends.
    fn hall(&self) -> DVec2 {
        self.path[self.path.len() - 1].xz()
    }

    /// The height of the level floor beyond the ramp, which is a whole number of metres.
    fn floor_height(&self) -> f32 {
        self.path[self.path.len() - 1].y as f32
    }

    /// How many metres the knoll raises the ground at a position. It gives even level land a hillside
    /// for the mouth.
    pub fn knoll_height(&self, position: DVec2) -> f32 {
        let distance = position.distance(self.knoll_centre) as f32;
        if distance > SKIRT_RADIUS {
            return 0.0;
        }
        // The crown's edge is craggy, except where the path crosses it.
        let away_from_mouth = smoothstep(3.0, 12.0, position.distance(self.mouth()) as f32);
        let crag = self.crag_noise.at(position - self.knoll_centre) * away_from_mouth;
        let skirt = SKIRT_HEIGHT * smoothstep(SKIRT_RADIUS, 5.0, distance);
        let crown = (CROWN_HEIGHT + 4.0 * crag) * smoothstep(17.0, 7.0, distance - 10.0 * crag);
        skirt + crown
    }

    /// Projects a position onto the nearest of the path's first `segments`, in plan view.
    fn project_onto_path(&self, position: DVec2, segments: usize) -> PathOffset {
        let projections = self.path.windows(2).take(segments).enumerate().map(|(index, ends)| {
            let segment = (ends[1] - ends[0]).xz().as_vec2();
            let offset = (position - ends[0].xz()).as_vec2();
            let share = (offset.dot(segment) / (PATH_STEP * PATH_STEP)).clamp(0.0, 1.0);
            let along = (index as f32 + share - MOUTH_INDEX as f32) * PATH_STEP;
            (along, offset.distance_squared(segment * share))
        });
        match projections.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((along, aside_squared)) => PathOffset { along, aside: aside_squared.sqrt() },
            None => PathOffset { along: 0.0, aside: f32::MAX },
        }
    }

    /// The height of the path's floor, `along` metres from the mouth.
    fn path_height(&self, along: f32) -> f32 {
        ramp_height(self.path[0].y as f32, self.floor_height(), along)
    }

    /// How many metres a position is from the stretch of the path that may be open to the sky.
    /// `f32::MAX` if it is over 40 m from the mouth.
    pub fn distance_to_opening(&self, position: DVec2) -> f32 {
        if position.distance(self.mouth()) > 40.0 {
            return f32::MAX;
        }
        self.project_onto_path(position, COVERED_INDEX - 1).aside
    }
}

/// Where a position lies relative to the entrance path, in plan view.
#[derive(Clone, Copy)]
struct PathOffset {
    /// The metres along the path from the mouth to its nearest point. Negative outside.
    pub along: f32,
    /// The metres from the position to that point.
    pub aside: f32,
}

/// The height of a ramp from `top` to `bottom`, `along` metres from the mouth. It is level beyond its ends.
fn ramp_height(top: f32, bottom: f32, along: f32) -> f32 {
    lerp(top, bottom, (along / RAMP_LENGTH).clamp(0.0, 1.0))
}

/// The points of the entrance path, and its heading at the last. It runs straight until it is covered
/// and then bends, so that daylight never reaches the far end.
fn entrance_path(mouth: DVec2, ground: f32, mut heading: Vec2, seed: Seed) -> (Vec<DVec3>, Vec2) {
    let turn_sign = if seed.with(2).unit() < 0.5 { -1.0 } else { 1.0 };
    // In radians a step.
    let bend = seed.with(1).between(0.035, 0.06) * turn_sign;
    let floor = (ground - RAMP_DROP).round();
    let mut position = mouth - heading.as_dvec2() * f64::from(PATH_STEP) * MOUTH_INDEX as f64;
    let mut points = Vec::new();
    for step in 0..=MOUTH_INDEX + (PATH_LENGTH / PATH_STEP) as usize {
        let along = (step as f32 - MOUTH_INDEX as f32) * PATH_STEP;
        points.push(DVec3::new(position.x, ramp_height(ground, floor, along).into(), position.y));
        heading = (heading + heading.perp() * bend * f32::from(along >= COVERED_FROM)).normalize();
        position += heading.as_dvec2() * f64::from(PATH_STEP);
    }
    (points, heading)
}
