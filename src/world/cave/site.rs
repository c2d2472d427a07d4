//! Where a cave's mouth is, and the way in from it.

use glam::{DVec2, DVec3, I64Vec2, Vec2, Vec3Swizzles};

use super::SQUARE;
use crate::{
    noise::{
        Bounds, Fractal, Grid, Seed,
        curve::{lerp, smoothstep},
    },
    world::{SampledArea, World},
};

/// How many places in a square are tried.
const SPOTS: i64 = 7;
/// How far a mouth keeps from its square's edges, in metres: more than any cave reaches from it.
const MARGIN: f64 = 160.0;
/// How far from the mouth its knoll can reach, and how high it and its skirt are, in metres.
pub(super) const KNOLL_REACH: f64 = 48.0;
/// How far the middle of a knoll keeps from roads and other locations, in metres.
const KNOLL_ROOM: f32 = 50.0;
const KNOLL_HEIGHT: f32 = 6.5;
const SKIRT_HEIGHT: f32 = 2.0;
/// The metres between the points of a path, and how many come before the mouth.
pub(super) const STEP: f32 = 2.0;
pub(super) const APPROACH: usize = 2;
/// Along the path, in metres: where it is surely under ground, where its ramp ends, and its end.
pub(super) const COVERED: f32 = 14.0;
pub(super) const RAMP: f32 = 60.0;
const LENGTH: f32 = 70.0;
const DESCENT: f32 = 19.0;
/// The least rock over the floor of the covered path, in metres.
const COVER: f32 = 8.0;
const STEEPEST_GROUND: f32 = 0.5;

#[derive(Clone)]
pub(crate) struct Site {
    pub biome: usize,
    pub seed: Seed,
    /// Along the floor, from just outside to the middle of the hall.
    pub path: Vec<DVec3>,
    /// The middle of everything beyond the ramp.
    pub(super) centre: DVec2,
    pub bounds: Bounds,
    /// Where boulders lie around the mouth, and how large they are, in metres.
    pub boulders: Vec<(DVec2, f32)>,
    knoll: DVec2,
    crags: Fractal,
}

/// The places at which a square's mouth may be.
pub(super) fn spots(seed: Seed, square: I64Vec2) -> impl Iterator<Item = (DVec2, Seed)> {
    let middle = (square.as_dvec2() + 0.5) * SQUARE;
    (0..SPOTS).map(move |spot| {
        (
            (middle + seed.with(spot).jitter().as_dvec2() * (0.5 * SQUARE - MARGIN)).round(),
            seed.with(spot),
        )
    })
}

impl Site {
    /// The steepest spot that suits, as a mouth looks best in a hillside.
    pub(super) fn choose(world: &World, seed: Seed, square: I64Vec2) -> Option<Self> {
        let suited = spots(seed, square).filter_map(|(spot, own)| {
            let biome = world.biomes().surface(&Grid::point(spot)).strongest(0);
            (seed.unit() < world.plan.biomes[biome].caves.chance)
                .then(|| Self::at(world, spot, biome, own))?
        });
        suited.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(site, _)| site)
    }

    /// With the slope of its ground.
    fn at(world: &World, mouth: DVec2, biome: usize, seed: Seed) -> Option<(Self, f32)> {
        const SPACING: f64 = 6.0;
        let survey = |side: usize| {
            let grid = Grid::square(mouth - SPACING * (side / 2) as f64, SPACING, side);
            SampledArea::new(&grid, world.sample_without_caves(&grid))
        };
        let near = survey(5);
        let uphill = near.slopes.iter().sum::<Vec2>() / near.slopes.len() as f32;
        if near.slopes.iter().any(|slope| slope.length() > STEEPEST_GROUND)
            || near.land.water[4].depth > -1.5
        {
            return None;
        }
        let heading = (uphill + seed.with(0).jitter() * 0.04).normalize_or(Vec2::X);
        let (path, last_heading) = path(mouth, near.land.heights[4], heading, seed);
        let radius = f64::from(world.plan.biomes[biome].caves.radius);
        let centre = (path[path.len() - 1].xz() + last_heading.as_dvec2() * 0.35 * radius).round();
        let corners = path.iter().map(|point| point.xz()).chain([centre - radius, centre + radius]);
        let (bounds, knoll) = (Bounds::of(corners).grown(8.0), mouth + heading.as_dvec2() * 18.0);
        let crags = Fractal::new(seed, 19.0, 3);
        let mut site =
            Self { biome, seed, path, centre, bounds, knoll, crags, boulders: Vec::new() };

        if !world.is_free(knoll, KNOLL_ROOM) {
            return None;
        }
        let wide = survey(27);
        let is_dry = wide
            .grid
            .positions()
            .zip(&wide.land.water)
            .all(|(at, water)| water.depth < -0.3 || at.distance(knoll) > 32.0);
        let covered = &site.path[APPROACH + (COVERED / STEP) as usize..];
        let is_covered = covered.iter().all(|point| {
            wide.height_at(point.xz()) + site.knoll(point.xz()) - point.y as f32 >= COVER
        });
        site.boulders = site.frame(&wide, heading);
        (is_dry && is_covered).then_some((site, uphill.length()))
    }

    /// Along both sides of the stretch that lies open, and over its end.
    fn frame(&self, land: &SampledArea, heading: Vec2) -> Vec<(DVec2, f32)> {
        /// The ground closes over the way in where it is this high above its floor, in metres.
        const LINTEL: f32 = 5.4;
        let place = |along: f32, aside: f32| {
            self.mouth() + (heading * along + heading.perp() * aside).as_dvec2()
        };
        let depth = |along: f32| {
            let point = place(along, 0.0);
            land.height_at(point) + self.knoll(point) - self.path_height(along)
        };
        let open = (0..28)
            .map(|step| 0.5 * step as f32)
            .find(|&along| depth(along) > LINTEL)
            .unwrap_or(COVERED);
        let sides =
            (0..).map(|step| open - 1.2 - 2.3 * step as f32).take_while(|&along| along > -0.5);
        let places = sides.flat_map(|along| [(along, -4.3), (along, 4.3)]);
        let places = places.chain([
            (open + 0.1, -2.6),
            (open + 0.5, 0.0),
            (open + 0.1, 2.6),
            (-1.5, 6.5),
            (0.5, -7.5),
        ]);
        let boulders = places.zip(0..).map(|((along, aside), index)| {
            let seed = self.seed.named("boulders").with(index);
            let size =
                seed.with(0).between(0.8, 1.2) * lerp(1.1, 2.1, smoothstep(-2.0, open, along));
            (place(along, aside) + seed.jitter().as_dvec2() * 0.3, size)
        });
        boulders.collect()
    }

    pub fn mouth(&self) -> DVec2 {
        self.path[APPROACH].xz()
    }

    /// The height of the level floor beyond the ramp, which is a whole number.
    pub(super) fn floor(&self) -> f32 {
        self.path[self.path.len() - 1].y as f32
    }

    /// How far the ground is raised, so that even level land has something for a mouth to be in.
    pub(super) fn knoll(&self, position: DVec2) -> f32 {
        let out = position.distance(self.knoll) as f32;
        if out > 28.0 {
            return 0.0;
        }
        // Its edge is craggy, except where the way in crosses it.
        let crag = self.crags.at(position - self.knoll)
            * smoothstep(3.0, 12.0, position.distance(self.mouth()) as f32);
        let skirt = SKIRT_HEIGHT * smoothstep(28.0, 5.0, out);
        skirt + (KNOLL_HEIGHT + 4.0 * crag) * smoothstep(17.0, 7.0, out - 10.0 * crag)
    }

    /// How far along the path its nearest point is, from the mouth, and how far off it that is.
    pub(super) fn beside_path(&self, position: DVec2, segments: usize) -> (f32, f32) {
        let beside = self.path.windows(2).take(segments).enumerate().map(|(index, ends)| {
            let (along, offset) =
                ((ends[1] - ends[0]).xz().as_vec2(), (position - ends[0].xz()).as_vec2());
            let share = (offset.dot(along) / (STEP * STEP)).clamp(0.0, 1.0);
            (
                (index as f32 + share - APPROACH as f32) * STEP,
                offset.distance_squared(along * share),
            )
        });
        beside
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or((0.0, f32::MAX), |(along, off)| (along, off.sqrt()))
    }

    /// The height of the floor at a distance along the path.
    pub(super) fn path_height(&self, along: f32) -> f32 {
        ramp(self.path[0].y as f32, self.floor(), along)
    }

    /// How far a position is from the stretch of the path that may lie open to the sky.
    pub fn distance_to_opening(&self, position: DVec2) -> f32 {
        if position.distance(self.mouth()) > 40.0 {
            return f32::MAX;
        }
        self.beside_path(position, APPROACH + (COVERED / STEP) as usize - 1).1
    }

    /// Whether a position is where the mouth shows dark from afar.
    pub fn looks_dark(&self, position: DVec2) -> bool {
        position.distance(self.path[APPROACH + 2].xz()) < 2.6
    }
}

fn ramp(top: f32, bottom: f32, along: f32) -> f32 {
    lerp(top, bottom, (along / RAMP).clamp(0.0, 1.0))
}

/// It runs straight until it is covered, and then bends, so that daylight and the far end never meet.
fn path(mouth: DVec2, ground: f32, mut heading: Vec2, seed: Seed) -> (Vec<DVec3>, Vec2) {
    let bend =
        seed.with(1).between(0.035, 0.06) * if seed.with(2).unit() < 0.5 { -1.0 } else { 1.0 };
    let mut place = mouth - heading.as_dvec2() * f64::from(STEP) * APPROACH as f64;
    let points = (0..=APPROACH + (LENGTH / STEP) as usize).map(|step| {
        let along = (step as f32 - APPROACH as f32) * STEP;
        let point =
            DVec3::new(place.x, ramp(ground, (ground - DESCENT).round(), along).into(), place.y);
        heading = (heading + heading.perp() * bend * f32::from(along >= COVERED)).normalize();
        place += heading.as_dvec2() * f64::from(STEP);
        point
    });
    (points.collect(), heading)
}
