//! Voronoi cells under a domain warp, for plates and provinces.

use glam::{DVec2, I64Vec2, Vec2};

use crate::{
    noise::{Fractal, Grid, Seed},
    world::lattice::patch::{CellRange, Patch, cell_of},
};

/// How far a site strays from the middle of its square along each axis, in squares.
const JITTER: f32 = 0.38;

/// One site in each square of a lattice.
pub(super) struct Voronoi {
    seed: Seed,
    /// The side of a square, in metres.
    spacing: f64,
    /// The most that the warp moves a point along each axis, in metres.
    most_warp: f32,
    warp: [Fractal; 2],
}

/// A site near a sample.
#[derive(Clone, Copy)]
pub(super) struct NearSite {
    pub cell: I64Vec2,
    /// In metres, after the warp.
    pub distance: f32,
}

impl Voronoi {
    /// `warp` is in squares.
    pub fn new(seed: Seed, spacing: f64, warp: f32, octaves: u32) -> Self {
        let strength = warp * spacing as f32;
        let field = |axis| {
            Fractal::with_spectrum(seed.with(axis), 0.9 * spacing, octaves, 0.52, 2.0)
                .scaled(strength, 0.0)
        };
        Self { seed, spacing, most_warp: 0.5 * strength, warp: [field(0), field(1)] }
    }

    pub fn site(&self, cell: I64Vec2) -> DVec2 {
        (cell.as_dvec2() + 0.5 + (self.seed.at(cell).jitter() * JITTER).as_dvec2()) * self.spacing
    }

    /// The furthest that a sample can lie from its nearest site along either axis, in metres: no
    /// further than from the site of its own square, plus the warp.
    pub fn reach(&self) -> f64 {
        std::f64::consts::SQRT_2 * (0.5 + f64::from(JITTER)) * self.spacing
            + f64::from(self.most_warp)
    }

    /// The cells whose sites [`Self::sample`] may give for a grid.
    pub fn cells_near(&self, grid: &Grid) -> CellRange {
        CellRange::touching(grid.bounds().grown(self.most_warp.into()), self.spacing).grown(2)
    }

    /// The three nearest sites to each sample, the nearest first.
    pub fn sample(&self, grid: &Grid) -> Vec<[NearSite; 3]> {
        let sites = Patch::from_fn(self.cells_near(grid), |cell| self.site(cell));
        let [warp_x, warp_z] = self.warp.each_ref().map(|warp| warp.sample(grid));
        let limited = |warp: f32| f64::from(warp.clamp(-self.most_warp, self.most_warp));
        // Neighbouring samples mostly share their sites, so these are kept until the square changes.
        let mut square = CellRange::square(I64Vec2::MAX / 2, 4);
        let mut offsets = [Vec2::ZERO; 16];
        let nearest = grid.positions().enumerate().map(|(at, position)| {
            let point = position + DVec2::new(limited(warp_x[at]), limited(warp_z[at]));
            let first = cell_of(point - 1.5 * self.spacing, self.spacing);
            let corner = first.as_dvec2() * self.spacing;
            if first != square.min {
                square = CellRange::square(first, 4);
                for (offset, cell) in offsets.iter_mut().zip(square.iter()) {
                    *offset = (sites[cell] - corner).as_vec2();
                }
            }
            three_nearest(&offsets, (point - corner).as_vec2()).map(|index| NearSite {
                cell: first + I64Vec2::new(index as i64 % 4, index as i64 / 4),
                distance: offsets[index].distance((point - corner).as_vec2()),
            })
        });
        nearest.collect()
    }
}

/// The indices of the three `sites` that are nearest to a point, the nearest first.
#[inline(always)]
fn three_nearest(sites: &[Vec2; 16], point: Vec2) -> [usize; 3] {
    let mut least = [u32::MAX; 3];
    for (index, site) in (0..).zip(sites) {
        // Positive floats order as their bits do. The last four give way to the index.
        let mut key = site.distance_squared(point).to_bits() & !15 | index;
        for slot in &mut least {
            (*slot, key) = (key.min(*slot), key.max(*slot));
        }
    }
    least.map(|key| key as usize & 15)
}
