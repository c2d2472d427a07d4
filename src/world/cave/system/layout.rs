//! Lays out a system's passages and halls, leg by leg, wherever there is rock enough over them.

use glam::{DVec2, DVec3, I64Vec2, Vec2, Vec3Swizzles};

use super::{
    Hall, STEP, Shaft, Station, System,
    entrance::{EntranceKind, SPRING_DISTANCE},
};
use crate::{
    noise::{Bounds, Grid, Seed},
    recipe::CaveSystem,
    world::{SampledArea, World, cave::SQUARE_WIDTH, locations::at_height},
};

/// The metres between the samples of the surface that a layout keeps under.
const SURFACE_SPACING: f64 = 16.0;
/// The least depth of a passage's floor under those samples, in metres. Gullies lie between them.
const MIN_COVER: f32 = 15.0;
/// The least distance between the axes of two passages, and from one to a hall's wall, in metres.
const PASSAGE_CLEARANCE: f32 = 15.0;
const HALL_CLEARANCE: f32 = 10.0;
/// The steepest that a passage falls or rises, as rise over run.
const MAX_GRADIENT: f32 = 0.42;
/// How far outside a hall a passage stays level, in metres.
const LANDING: f32 = 4.0;
/// How many ways are tried for each leg.
const ATTEMPTS: i64 = 16;
/// The radius of the last hall, in metres.
const DEEPEST_HALL_RADIUS: f32 = 21.0;

pub(super) struct Planner<'a> {
    world: &'a World,
    settings: &'a CaveSystem,
    square: Bounds,
    surface: SampledArea,
    system: System,
}

/// What is asked of one passage, and of the hall at its end. Lengths are in metres.
struct Leg {
    start: Hall,
    heading: Vec2,
    /// Of the part between the two halls' landings.
    length: f32,
    /// Negative if it climbs.
    drop: f32,
    end_radius: f32,
    seed: Seed,
}

impl<'a> Planner<'a> {
    pub fn new(
        world: &'a World,
        square: I64Vec2,
        settings: &'a CaveSystem,
        system: System,
    ) -> Self {
        let min = square.as_dvec2() * SQUARE_WIDTH;
        let square = Bounds { min, max: min + SQUARE_WIDTH };
        let grid = Grid::covering(square.grown(SURFACE_SPACING), SURFACE_SPACING).with_detail(8.0);
        let surface = SampledArea::new(&grid, world.sample_natural(&grid));
        Self { world, settings, square, surface, system }
    }

    /// The finished system, unless its main route finds no room.
    pub fn lay_out(mut self) -> Option<System> {
        self.add_main_route();
        if self.system.main_count < 2 {
            return None;
        }
        let main_halls = self.system.halls.clone();
        let (_, upper_halls) = main_halls.split_last()?;
        if self.system.seed.named("exit").unit() < self.settings.exits {
            _ = upper_halls.iter().rev().any(|hall| self.try_exit(hall));
        }
        for hall in upper_halls {
            self.add_branch(*hall);
            self.try_shaft(hall);
        }
        if self.system.entrance.kind == EntranceKind::StreamSink {
            self.add_stream();
        }
        Some(self.system)
    }

    /// Adds the legs from the mouth to the deepest hall. None of them climbs.
    fn add_main_route(&mut self) {
        /// About the length of a leg, from the middle of one hall to the next.
        const LEG_LENGTH: f32 = 72.0;
        let seed = self.system.seed.named("route");
        let legs =
            (self.settings.length * seed.between(0.7, 1.35) / LEG_LENGTH).round().max(2.0) as i64;
        let mouth = self.system.entrance.floor_point(0.0, 0.0);
        let bottom = mouth.y as f32 - self.settings.depth * seed.with(-1).between(0.7, 1.3);
        let mut start = Hall { centre: mouth, radius: 5.0, pool: None, crystals: 0.0, seed };
        let mut heading = self.system.entrance.heading;
        for index in 0..legs {
            let even_drop = (start.centre.y as f32 - bottom).max(0.0) / (legs - index) as f32;
            // Every third is a level gallery, so that the halls lie on several levels.
            let drop = if index % 3 == 1 && index + 1 < legs { 0.0 } else { 1.4 * even_drop + 3.0 };
            let leg = |attempt: i64| {
                let seed = seed.with(index).with(attempt);
                let turn = if index == 0 {
                    0.0
                } else {
                    (0.9 + 0.25 * attempt as f32) * seed.between(-1.0, 1.0)
                };
                let radius = seed.with(0).between(9.0, 16.0);
                Leg {
                    start,
                    heading: (heading + heading.perp() * turn).normalize(),
                    length: seed.with(1).between(24.0, 44.0).max(drop / MAX_GRADIENT).min(64.0),
                    // Later attempts dive, to get under lower ground.
                    drop: drop + 1.5 * attempt as f32,
                    end_radius: if index + 1 == legs { DEEPEST_HALL_RADIUS } else { radius },
                    seed,
                }
            };
            let Some(last_heading) = (0..ATTEMPTS).find_map(|attempt| self.try_leg(leg(attempt)))
            else {
                break;
            };
            (start, heading) = (self.system.halls[index as usize], last_heading);
        }
        self.system.main_count = self.system.halls.len();
        if let Some(deepest) = self.system.halls.last_mut() {
            deepest.crystals = 3.6;
            deepest.pool = Some(deepest.centre.xz() + (heading * 0.42 * deepest.radius).as_dvec2());
        }
    }

    /// Adds one or two legs that lead up from a hall to a grotto.
    fn add_branch(&mut self, mut start: Hall) {
        for _ in 0..1 + usize::from(start.seed.named("branch").unit() < 0.4) {
            let leg = |attempt: i64| {
                let seed = start.seed.named("branch").with(attempt);
                Leg {
                    start,
                    heading: seed.jitter().normalize_or(Vec2::X),
                    length: seed.with(0).between(16.0, 40.0),
                    drop: seed.with(1).between(-12.0, 0.0),
                    end_radius: seed.with(2).between(7.0, 10.0),
                    seed,
                }
            };
            if (0..ATTEMPTS / 2).find_map(|attempt| self.try_leg(leg(attempt))).is_none() {
                return;
            }
            let grotto = self.system.halls.last_mut().expect("a leg ends in a hall");
            grotto.crystals = if grotto.seed.named("crystals").unit() < 0.5 { 1.3 } else { 0.0 };
            start = *grotto;
        }
    }

    /// Adds a leg if it fits, and returns its heading at its end.
    fn try_leg(&mut self, leg: Leg) -> Option<Vec2> {
        let Leg { start, mut heading, length, end_radius, seed, .. } = leg;
        let is_first = self.system.passages.is_empty();
        let drop = leg.drop.clamp(-MAX_GRADIENT * length, MAX_GRADIENT * length);
        let ramp_start = start.radius + LANDING;
        let mut position = start.centre.xz();
        let mut stations = Vec::new();
        for step in 0..=((ramp_start + length + LANDING + end_radius) / STEP) as i64 + 1 {
            let along = step as f32 * STEP;
            let fallen = drop * ((along - ramp_start) / length).clamp(0.0, 1.0);
            let point = at_height(position, start.centre.y as f32 - fallen);
            let cover = if is_first { MIN_COVER.min(0.3 * along - 1.0) } else { MIN_COVER };
            if !self.is_clear(point, along, &start) || (step > 0 && self.cover_over(point) < cover)
            {
                return None;
            }
            stations.push(Station {
                position: point,
                to_open_air: if is_first { along } else { f32::MAX },
            });
            // It runs straight through halls, and bends anew every few steps between them.
            if (ramp_start..ramp_start + length).contains(&along) {
                let bend = seed.named("bend").with(step / 4).between(-0.2, 0.2);
                heading = (heading + heading.perp() * bend).normalize();
            }
            position += (heading * STEP).as_dvec2();
        }

        let centre = stations[stations.len() - 1].position;
        let side = if seed.named("side").unit() < 0.5 { -0.5 } else { 0.5 };
        let pool = centre.xz() + (heading.perp() * side * end_radius).as_dvec2();
        let pool = (seed.named("pool").unit() < self.settings.pools).then_some(pool);
        let hall = Hall { centre, radius: end_radius, pool, crystals: 0.0, seed };
        self.has_room_for(&hall).then(|| {
            self.system.passages.push(stations);
            self.system.halls.push(hall);
            heading
        })
    }

    /// Whether a point of a passage, `along` metres from the middle of the hall `start`, is inside the
    /// square and apart from all else.
    fn is_clear(&self, point: DVec3, along: f32, start: &Hall) -> bool {
        let distance = |other: DVec3| other.xz().distance(point.xz()) as f32;
        let clearance = PASSAGE_CLEARANCE.min(0.8 * along - 1.0);
        let mut other_halls = self.system.halls.iter().filter(|hall| hall.centre != start.centre);
        self.square.grown(-14.0).contains(point.xz())
            && other_halls.all(|hall| distance(hall.centre) > hall.radius + HALL_CLEARANCE)
            && self
                .system
                .passages
                .iter()
                .flatten()
                .all(|other| distance(other.position) > clearance)
    }

    fn has_room_for(&self, hall: &Hall) -> bool {
        let distance = |other: DVec3| other.xz().distance(hall.centre.xz()) as f32 - hall.radius;
        let around = [DVec3::X, DVec3::Z, DVec3::NEG_X, DVec3::NEG_Z];
        self.square.grown(-f64::from(hall.radius) - 6.0).contains(hall.centre.xz())
            && self
                .system
                .halls
                .iter()
                .all(|other| distance(other.centre) > other.radius + HALL_CLEARANCE)
            && self
                .system
                .passages
                .iter()
                .flatten()
                .all(|at| distance(at.position) > HALL_CLEARANCE)
            && around.iter().all(|&way| {
                self.cover_over(hall.centre + way * 0.6 * f64::from(hall.radius))
                    > hall.height() + 8.0
            })
    }

    /// About how many metres of rock lie over a point.
    fn cover_over(&self, point: DVec3) -> f32 {
        self.surface.height_at(point.xz()) - point.y as f32
    }

    /// Whether the cave may open to the sky at a position: on dry ground, away from its mouth and from locations.
    fn can_open_at(&self, position: DVec2) -> bool {
        let around = Grid::square(position - 9.0, 3.0, 7);
        self.system.distance_to_opening(position) > 50.0
            && self.world.is_clear_of_locations(position, 30.0)
            && self.world.sample_natural(&around).water.iter().all(|water| water.depth < -1.0)
    }

    /// Adds a straight passage from a hall out through a hillside, if there is one near.
    fn try_exit(&mut self, hall: &Hall) -> bool {
        let stations = (0..ATTEMPTS).find_map(|attempt| {
            let seed = hall.seed.named("exit").with(attempt);
            self.way_out(
                hall,
                seed.jitter().normalize_or(Vec2::X),
                seed.with(0).between(0.0, MAX_GRADIENT),
            )
        });
        let Some(stations) = stations else { return false };
        let ends = [stations.len().saturating_sub(6), stations.len() - 1];
        self.system.openings.push(ends.map(|at| stations[at].position.xz()));
        self.system.passages.push(stations);
        true
    }

    /// The stations of a passage that climbs from a hall, if it comes out cleanly.
    fn way_out(&self, hall: &Hall, heading: Vec2, gradient: f32) -> Option<Vec<Station>> {
        const MAX_STEPS: usize = 50;
        /// It may have thin cover for this many steps.
        const PORCH_STEPS: usize = 5;
        let point = |step: usize| {
            let along = step as f32 * STEP;
            let rise = gradient * (along - hall.radius - LANDING).max(0.0);
            at_height(hall.centre.xz() + (heading * along).as_dvec2(), hall.centre.y as f32 + rise)
        };
        let is_clear = |&step: &usize| self.is_clear(point(step), step as f32 * STEP, hall);
        let porch =
            (0..MAX_STEPS).take_while(is_clear).find(|&step| self.cover_over(point(step)) < 8.0)?;
        let has_cover = |step: usize, metres: f32| {
            let point = point(step);
            self.world.sample_natural(&Grid::point(point.xz())).heights[0] - point.y as f32 > metres
        };
        let last = (porch..porch + PORCH_STEPS + 2)
            .take_while(is_clear)
            .find(|&step| !has_cover(step, 0.0))?;
        let is_clean = last > PORCH_STEPS && has_cover(last - PORCH_STEPS, 6.5);
        let station =
            |step| Station { position: point(step), to_open_air: (last - step) as f32 * STEP };
        (is_clean && self.can_open_at(point(last).xz())).then(|| (0..=last).map(station).collect())
    }

    /// Adds a shaft over a hall, by chance, if the surface is near enough.
    fn try_shaft(&mut self, hall: &Hall) {
        const MAX_HEIGHT: f32 = 70.0;
        let seed = hall.seed.named("shaft");
        let position = hall.centre.xz() + (seed.with(0).jitter() * 0.25 * hall.radius).as_dvec2();
        let foot = at_height(position, hall.centre.y as f32);
        let height = self.cover_over(foot);
        if seed.unit() < self.settings.shafts && height < MAX_HEIGHT && self.can_open_at(position) {
            let radius = seed.with(1).between(2.2, 3.2);
            self.system.shafts.push(Shaft { foot, top: foot.y as f32 + height, radius });
            self.system.openings.push([position; 2]);
        }
    }

    /// Lays a stream from the spring in the entrance, along one side of the main route.
    fn add_stream(&mut self) {
        /// In metres.
        const ASIDE: f32 = 1.7;
        const UNDER_FLOOR: f64 = 0.16;
        let entrance = &self.system.entrance;
        let outside = (3..=(SPRING_DISTANCE / STEP) as i32).rev();
        let mut axis: Vec<_> =
            outside.map(|steps| entrance.floor_point(-STEP * steps as f32, 0.0)).collect();
        axis.extend(self.system.path());
        let beside = axis.windows(2).zip(0..).map(|(ends, index)| {
            let aside =
                ASIDE + 0.35 * self.system.seed.named("stream").with(index).between(-1.0, 1.0);
            let across = (ends[1] - ends[0]).xz().normalize().perp() * f64::from(aside);
            ends[0] + DVec3::new(across.x, -UNDER_FLOOR, across.y)
        });
        let mut stream: Vec<_> = beside.collect();
        let pool = self.system.halls[self.system.main_count - 1].pool;
        let level = stream[stream.len() - 1].y as f32;
        stream.extend(pool.map(|pool| at_height(pool, level)));
        self.system.stream = stream;
    }
}
