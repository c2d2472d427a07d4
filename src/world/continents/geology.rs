//! What lies under each place: mountain belts, provinces and volcanoes. It is all noise, so it has no reach.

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
const PROVINCE_SPACING: f64 = 38_000.0;
const PROVINCE_BLEND: f32 = 15_000.0;
const ESCARPMENT_BLEND: f32 = 1200.0;
/// The height, in metres, that the greatest ranges reach with the provinces' own numbers.
const NATURAL_HEIGHT: f32 = 3000.0;

pub(super) struct Geology {
    seed: Seed,
    geography: Geography,
    pub outline: Outline,
    provinces: Voronoi,
    pub ranges: Ranges,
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
    pub fn new(seed: Seed, geography: &Geography) -> Self {
        let size = f64::from(geography.continents);
        let field = |name, wavelength, octaves| Fractal::new(seed.named(name), wavelength, octaves);
        Self {
            seed,
            geography: geography.clone(),
            outline: Outline::new(seed, geography),
            provinces: Voronoi::new(seed.named("provinces"), PROVINCE_SPACING, 0.7, 6),
            ranges: Ranges::new(seed, size),
            subsidence: field("subsidence", 60e3, 2),
            warmth: field("warmth", 480e3, 4).scaled(1.45, geography.warmth),
            humidity: field("humidity", 130e3, 4).scaled(1.3, geography.rain),
        }
    }

    /// The first of some seeds drawn from `seed` that puts the origin in mild country, between a great
    /// range and the sea. It is judged in the default geography, so that no setting changes the choice.
    pub fn seed_with_a_view(seed: Seed) -> Seed {
        const TRIES: i64 = 8000;
        /// How far from the origin the range is looked for, in metres.
        const RANGE_DISTANCE: f64 = 11e3;
        let geography = Geography::default();
        let size = f64::from(geography.continents);
        let (origin, around) = (
            Grid::point(DVec2::ZERO),
            Grid::square(DVec2::splat(-RANGE_DISTANCE), RANGE_DISTANCE, 3),
        );
        let has_view = |&seed: &Seed| {
            let ranges = Ranges::new(seed, size);
            if ranges.belt_at(DVec2::ZERO) > 0.3
                || ranges.belts(&around).iter().all(|&belt| belt < 0.9)
            {
                return false;
            }
            let geology = Self::new(seed, &geography);
            (9e3..45e3).contains(&geology.shores(&origin)[0].inland)
                && (-0.17..0.0).contains(&geology.warmth.at(DVec2::ZERO))
                && (0.07..0.2).contains(&geology.humidity.at(DVec2::ZERO))
        };
        (0..TRIES).map(|attempt| seed.with(attempt)).find(has_view).unwrap_or(seed)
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
        let near_range = smoothstep(0.16, 0.05, self.ranges.strike().at(site).abs());
        let weights = &self.geography.provinces;
        [
            Province::draw_lowland(seed.with(0), weights, cold, dry, near_range),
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
        const CHANCE: f32 = 0.07;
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
        total_weight += weight;
        rock = rock.lerp(other, weight / total_weight);
    }
    rock
}
