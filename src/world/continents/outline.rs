//! Where land meets sea before rivers shape it.
//!
//! The plane is cut into warped Voronoi cells, called plates, and there is always sea along their
//! borders. So every landmass lies within one plate, and can be drained whole.

use glam::I64Vec2;

use super::voronoi::Voronoi;
use crate::{
    noise::{Bounds, Fractal, Grid, Seed},
    recipe::Geography,
    world::lattice::patch::CellRange,
};

/// The width of the strait along a plate's border, at the least, in metres. It keeps the landmasses
/// of two plates several cells of the coarsest level apart.
const LEAST_STRAIT: f32 = 14_000.0;
/// Land grows less likely within this share of a plate's size from its border, at this rate.
const RIM: f32 = 0.2;
const RIM_SLOPE: f32 = 2.8;

pub(super) struct Outline {
    plates: Voronoi,
    size: f64,
    /// Positive on land.
    landmasses: Fractal,
}

/// The outline at one sample.
#[derive(Clone, Copy)]
pub(super) struct Shore {
    /// Roughly the metres to the coast: positive on land, and negative at sea.
    pub inland: f32,
    pub plate: I64Vec2,
}

impl Outline {
    pub fn new(seed: Seed, geography: &Geography) -> Self {
        let size = f64::from(geography.continents);
        let landmasses = Fractal::with_spectrum(seed.named("landmasses"), 0.6 * size, 8, 0.6, 2.0);
        Self {
            plates: Voronoi::new(seed.named("plates"), size, 0.6, 5),
            size,
            landmasses: landmasses.scaled(1.2, land_bias(geography.sea)),
        }
    }

    /// `belts` gives how far each sample is in a mountain belt, from 0 to 1. A belt lifts the land, so
    /// it runs out to sea as a peninsula and a chain of islands.
    pub fn sample(&self, grid: &Grid, belts: &[f32]) -> Vec<Shore> {
        let size = self.size as f32;
        let landmasses = self.landmasses.sample(grid);
        let shores = self.plates.sample(grid).into_iter().enumerate().map(|(at, near)| {
            let from_border = 0.5 * (near[1].distance - near[0].distance);
            let field = landmasses[at] + 0.2 * belts[at] + rim_drop(from_border / size);
            let inland = (0.25 * size * field).min(from_border - 0.5 * LEAST_STRAIT);
            Shore { inland, plate: near[0].cell }
        });
        shores.collect()
    }

    /// The plates that may reach into some bounds, in a fixed order.
    pub fn plates_near(&self, bounds: Bounds) -> Vec<I64Vec2> {
        let cells = CellRange::touching(bounds.grown(self.plates.reach()), self.size);
        cells.iter().filter(|&plate| self.plate_bounds(plate).overlaps(bounds)).collect()
    }

    /// Bounds that hold all of a plate.
    pub fn plate_bounds(&self, plate: I64Vec2) -> Bounds {
        Bounds::around(self.plates.site(plate), self.plates.reach())
    }
}

/// What is added to the landmass field at some distance from a plate's border, in plate sizes.
fn rim_drop(from_border: f32) -> f32 {
    RIM_SLOPE * (from_border - RIM).min(0.0)
}

/// What to add to the landmass field for about the share `sea` of the world to be sea, by bisection.
fn land_bias(sea: f32) -> f32 {
    const RINGS: usize = 16;
    // A plate is taken for a square, and cut into rings of equal area.
    let land_share = |bias: f32| {
        let from_border = |ring: usize| 0.46 * (1.0 - ((ring as f32 + 0.5) / RINGS as f32).sqrt());
        let shares = (0..RINGS).map(|ring| Fractal::cdf(bias + rim_drop(from_border(ring))));
        shares.sum::<f32>() / RINGS as f32
    };
    let (mut low, mut high) = (-1.0_f32, 1.0_f32);
    for _ in 0..12 {
        let middle = low.midpoint(high);
        if land_share(middle) < 1.0 - sea { low = middle } else { high = middle }
    }
    low
}
