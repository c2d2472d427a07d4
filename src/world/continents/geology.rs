//! What lies under each place: mountain belts, provinces and volcanoes. It is all noise, so it has no reach.

use std::ops::Range;

use glam::{DVec2, I64Vec2};

use super::{
    outline::{Outline, Shore},
    province::{Province, Rock},
    ranges::Ranges,
    volcano::Volcano,
    voronoi::{NearSite, Voronoi},
};
use crate::{
    noise::{
        Fractal, Grid, Seed,
        curve::{lerp, smoothstep},
    },
    recipe::Geography,
    world::lattice::patch::Patch,
};

/// The distance between provinces, and the widths over which they blend, in metres.
const PROVINCE_SPACING: f64 = 40_000.0;
const PROVINCE_BLEND: f32 = 15_000.0;
const ESCARPMENT_BLEND: f32 = 1200.0;
/// Further out than these metres, the sea bed does not depend on the rock.
pub(super) const OPEN_SEA: f32 = 12e3;
/// The height, in metres, that the greatest ranges reach with the provinces' own numbers.
const NATURAL_HEIGHT: f32 = 3000.0;

pub(super) struct Geology {
    seed: Seed,
    geography: Geography,
    pub outline: Outline,
    provinces: Voronoi,
    pub ranges: Ranges,
    /// Where this is high, provinces are of the rougher kinds. So neighbours are never far apart in relief.
    ruggedness: Fractal,
    /// Where this is high, the coast has sunk and the sea fills its valleys.
    subsidence: Fractal,
    /// The broad belts of climate, each mostly within ±0.6.
    pub warmth: Fractal,
    pub humidity: Fractal,
}

/// The geology at one sample.
#[derive(Clone, Copy)]
pub(super) struct Ground {
    pub rock: Rock,
    pub shore: Shore,
    /// From 0 outside a mountain belt to 1 along its crest.
    pub belt: f32,
}

/// What one province is made of, between the ranges and in them.
#[derive(Clone, Copy)]
struct ProvinceRocks {
    lowland: Rock,
    highland: Rock,
}

impl Geology {
    /// The origin lies in mild country, between a great range and the sea. That is judged in the default
    /// geography, so that no setting lays the world out anew.
    pub fn new(seed: Seed, geography: &Geography) -> Self {
        /// How far from the origin the range's crest may lie along each axis, in metres.
        const RANGE_DISTANCE: f64 = 11e3;
        let origin = DVec2::ZERO;
        let ranges = first_suitable(seed.named("ranges"), Ranges::new, |ranges| {
            ranges.belt_at(origin) < 0.4 && ranges.highest_around(origin, RANGE_DISTANCE) > 0.92
        });
        let outline_seed = first_suitable(seed.named("outline"), std::convert::identity, |&seed| {
            let shore =
                Outline::new(seed, &Geography::default()).sample(&Grid::point(origin), &[0.0]);
            (12e3..30e3).contains(&shore[0].inland)
        });
        let climate = |name, wavelength, strength, at_origin: Range<f32>| {
            let field = |seed| Fractal::new(seed, wavelength, 4).scaled(strength, 0.0);
            first_suitable(seed.named(name), field, |field| at_origin.contains(&field.at(origin)))
        };
        Self {
            seed,
            geography: geography.clone(),
            outline: Outline::new(outline_seed, geography),
            provinces: Voronoi::new(seed.named("provinces"), PROVINCE_SPACING, 0.7, 6),
            ranges,
            ruggedness: Fractal::new(seed.named("ruggedness"), 130e3, 1),
            subsidence: Fractal::new(seed.named("subsidence"), 60e3, 2),
            warmth: climate("warmth", 520e3, 1.35, -0.17..-0.03).scaled(1.0, geography.warmth),
            humidity: climate("humidity", 150e3, 1.2, 0.04..0.16).scaled(1.0, geography.rain),
        }
    }

    pub fn sample(&self, grid: &Grid) -> Vec<Ground> {
        let belts = self.ranges.belts(grid);
        let subsidence = self.subsidence.sample(grid);
        let shores = self.outline.sample(grid, &belts);
        let rocks =
            Patch::from_fn(self.provinces.cells_near(grid), |cell| self.province_rocks(cell));
        let height_factor = libm::logf(self.geography.mountains / NATURAL_HEIGHT);
        let grounds = self.provinces.sample(grid).into_iter().enumerate().map(|(at, near)| {
            let belt = belts[at];
            // With room for the noise that a finer level adds to the outline.
            if shores[at].inland < -1.5 * OPEN_SEA {
                return Ground { rock: Rock::silt(), shore: shores[at], belt };
            }
            let mut rock = blend(near, &rocks, |province| province.lowland);
            if belt > 0.0 {
                let mut highland = blend(near, &rocks, |province| province.highland);
                highland.log_steepness += height_factor + 1.25 * (belt - 0.62);
                // A tableland runs up to a range unbroken, and buries the lesser ones.
                let foot = 0.5 * rock.tableland;
                let share = smoothstep(foot, foot + lerp(0.45, 0.1, rock.tableland), belt);
                // Wide floors and troughs would leave foothills as mere stumps.
                highland.trough *= share * share;
                rock.floor =
                    lerp(rock.floor, highland.floor.min(rock.floor), (3.0 * share).min(1.0));
                highland.floor *= lerp(0.3, 1.0, share);
                rock = rock.lerp(highland, share);
            }
            rock.drowning *= lerp(0.5, 1.8, smoothstep(-0.25, 0.15, subsidence[at]));
            Ground { rock, shore: shores[at], belt }
        });
        grounds.collect()
    }

    /// How far the crest of a great range is raised, beyond what its rivers leave standing, in metres.
    pub fn crest_uplift(&self) -> f32 {
        0.22 * self.geography.mountains
    }

    /// The outline alone, which is quicker.
    pub fn shores(&self, grid: &Grid) -> Vec<Shore> {
        self.outline.sample(grid, &self.ranges.belts(grid))
    }

    /// The kinds of land of the province with a site in `cell`: between the ranges, and in them.
    fn kinds(&self, cell: I64Vec2) -> [Province; 2] {
        let (seed, site) = (self.seed.named("kinds").at(cell), self.provinces.site(cell));
        let cold = smoothstep(0.0, -0.4, self.warmth.at(site));
        let dry = smoothstep(-0.1, -0.3, self.humidity.at(site));
        let by_range =
            smoothstep(0.1, 0.7, self.ranges.highest_around(site, 0.4 * PROVINCE_SPACING));
        let rugged = lerp(0.9 * Fractal::cdf(0.75 * self.ruggedness.at(site)), 1.0, 0.6 * by_range);
        let weights = &self.geography.provinces;
        [
            Province::draw_lowland(seed.with(0), weights, cold, dry, rugged),
            Province::draw_highland(seed.with(1), weights, cold),
        ]
    }

    fn province_rocks(&self, cell: I64Vec2) -> ProvinceRocks {
        let seed = self.seed.named("rocks").at(cell);
        let [lowland, highland] = self.kinds(cell);
        ProvinceRocks { lowland: lowland.rock(seed.with(0)), highland: highland.rock(seed.with(1)) }
    }

    /// The volcanoes that may reach into a grid.
    pub fn volcanoes(&self, grid: &Grid) -> Vec<Volcano> {
        /// The share of provinces that have one, at a weight of 1.
        const CHANCE: f32 = 0.06;
        let volcanoes = self.provinces.cells_near(grid).iter().filter_map(|cell| {
            let seed = self.seed.named("volcanoes").at(cell);
            let site = self.provinces.site(cell);
            let is_clear_of_ranges = || self.ranges.belt_at(site) < 0.1;
            (seed.unit() < CHANCE * self.geography.provinces.volcanoes && is_clear_of_ranges())
                .then(|| {
                    let height = seed.with(0).between(0.35, 0.75) * self.geography.mountains;
                    Volcano { centre: site, radius: (5.5 * height).min(20e3), height }
                })
        });
        volcanoes
            .filter(|volcano| {
                grid.bounds().distance_to(volcano.centre) < f64::from(volcano.radius) + 1000.0
            })
            .collect()
    }
}

/// The rock between the three `near` provinces. Most kinds grade into each other, but a tableland ends
/// at an escarpment.
fn blend(
    near: [NearSite; 3],
    rocks: &Patch<ProvinceRocks>,
    pick: fn(&ProvinceRocks) -> Rock,
) -> Rock {
    let nearest = pick(&rocks[near[0].cell]);
    let mut rock = nearest;
    let mut total_weight = 1.0;
    for site in &near[1..] {
        let other = pick(&rocks[site.cell]);
        let width =
            if other.tableland == nearest.tableland { PROVINCE_BLEND } else { ESCARPMENT_BLEND };
        let weight = smoothstep(width, 0.0, site.distance - near[0].distance);
        if weight > 0.0 {
            total_weight += weight;
            rock = rock.lerp(other, weight / total_weight);
        }
    }
    rock
}

/// What `make` gives for the first of the seeds drawn from `seed` that suits, or else for that itself.
fn first_suitable<T>(seed: Seed, make: impl Fn(Seed) -> T, suits: impl Fn(&T) -> bool) -> T {
    const TRIES: i64 = 2000;
    (0..TRIES).map(|attempt| make(seed.with(attempt))).find(suits).unwrap_or_else(|| make(seed))
}
