//! The coarse lattice of nodes that rivers follow, and its division into regions.

use glam::{DVec2, I64Vec2};

use crate::{
    noise::{Bounds, Fractal, Seed},
    world::lattice::patch::{CellRange, cell_of},
};

/// The nodes along a region's side, on average.
const REGION: i64 = 20;
/// How far a region's centre strays, in regions.
const CENTRE_JITTER: f32 = 0.3;
/// How far a node strays, in spacings. With more, links could cross.
const NODE_JITTER: f32 = 0.25;
/// The wavelengths of the bends given to the lattice, in spacings.
const BENDS: [f64; 6] = [1.7, 1.2, 0.8, 0.55, 0.35, 0.2];
/// A bend's size as a share of its wavelength. With more, the plane could fold and rivers cross.
const BEND_DEPTH: f64 = 0.24;

pub(super) struct Regions {
    /// The distance between nodes, in metres.
    pub spacing: f64,
    pub seed: Seed,
    border_warp: [Fractal; 2],
    bends: [[Fractal; 2]; BENDS.len()],
}

impl Regions {
    pub fn new(seed: Seed, spacing: f64) -> Self {
        let warp = |seed: Seed, wavelength: f64| {
            [0, 1].map(|axis| {
                Fractal::new(seed.with(axis), wavelength, 1)
                    .scaled((BEND_DEPTH * wavelength) as f32, 0.0)
            })
        };
        let bends =
            std::array::from_fn(|at| warp(seed.named("bend").with(at as i64), BENDS[at] * spacing));
        Self { spacing, seed, border_warp: warp(seed.named("border"), 12.0), bends }
    }

    /// Where a node lies before the lattice is bent.
    pub fn straight_position(&self, node: I64Vec2) -> DVec2 {
        (node.as_dvec2() + 0.5 + (self.seed.at(node).jitter() * NODE_JITTER).as_dvec2())
            * self.spacing
    }

    /// Bends the whole plane smoothly, so that no link runs straight.
    pub fn bend(&self, position: DVec2) -> DVec2 {
        self.bends.iter().fold(position, displace)
    }

    /// The nodes of one region.
    pub fn nodes(&self, region: I64Vec2) -> Vec<I64Vec2> {
        let candidates = CellRange::square(region * REGION, REGION).grown(REGION);
        candidates.iter().filter(|&node| self.owner(node) == region).collect()
    }

    /// The regions whose water may come within `bounds`, in a fixed order.
    pub fn near(&self, bounds: Bounds) -> Vec<I64Vec2> {
        /// Half a link, the bends, and the widest lake or meander.
        const STRAY: (f64, f64) = (1.7, 650.0);
        let nodes =
            CellRange::touching(bounds.grown(STRAY.0 * self.spacing + STRAY.1), self.spacing);
        let mut regions: Vec<_> = nodes.iter().map(|node| self.owner(node)).collect();
        regions.sort_unstable_by_key(I64Vec2::to_array);
        regions.dedup();
        regions
    }

    fn owner(&self, node: I64Vec2) -> I64Vec2 {
        let position = displace(node.as_dvec2(), &self.border_warp) / REGION as f64;
        let home = cell_of(position, 1.0);
        let seed = self.seed.with(-1);
        let nearest = CellRange::around(home, 1).iter().map(|region| {
            let centre =
                region.as_dvec2() + 0.5 + (seed.at(region).jitter() * CENTRE_JITTER).as_dvec2();
            (region, centre.distance_squared(position))
        });
        nearest.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(home, |(region, _)| region)
    }
}

fn displace(position: DVec2, [x, z]: &[Fractal; 2]) -> DVec2 {
    position + DVec2::new(x.at(position).into(), z.at(position).into())
}
