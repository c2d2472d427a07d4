//! Voronoi cells under a domain warp, for plates and provinces.

use glam::{DVec2, I64Vec2};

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
        let nearest = grid.positions().enumerate().map(|(at, position)| {
            let point = position + DVec2::new(limited(warp_x[at]), limited(warp_z[at]));
            let mut nearest = [NearSite { cell: I64Vec2::ZERO, distance: f32::MAX }; 3];
            for cell in
                CellRange::square(cell_of(point - 1.5 * self.spacing, self.spacing), 4).iter()
            {
                let mut site =
                    NearSite { cell, distance: (sites[cell] - point).as_vec2().length_squared() };
                for slot in &mut nearest {
                    if site.distance < slot.distance {
                        std::mem::swap(slot, &mut site);
                    }
                }
            }
            nearest.map(|site| NearSite { distance: site.distance.sqrt(), ..site })
        });
        nearest.collect()
    }
}
