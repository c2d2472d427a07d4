//! The coarse lattice of nodes that rivers follow, and its division into regions.

use glam::{DVec2, I64Vec2};

use crate::{
    noise::{Bounds, Fractal, Seed},
    world::lattice::patch::{CellRange, cell_of},
};

/// The number of nodes along a region's side, on average.
const REGION_NODES: i64 = 20;
/// How far a region's centre strays, in regions.
const CENTRE_JITTER: f32 = 0.3;
/// How far a node strays, in spacings. With more, links could cross.
const NODE_JITTER: f32 = 0.25;
/// The wavelengths of the domain warps that are applied to the lattice in turn, in spacings.
const WARP_WAVELENGTHS: [f64; 6] = [1.7, 1.2, 0.8, 0.55, 0.35, 0.2];
/// The wavelength of the warp of the regions' borders, in spacings.
const BORDER_WARP_WAVELENGTH: f64 = 12.0;
/// A warp's amplitude as a fraction of its wavelength. With more, the plane could fold and rivers cross.
const WARP_AMPLITUDE: f64 = 0.24;

/// A jittered, warped lattice of nodes. Its regions are the Voronoi cells of a much coarser lattice.
pub(super) struct NodeLattice {
    /// The distance between nodes, in metres.
    pub spacing: f64,
    pub seed: Seed,
    /// Along X and Z, in spacings.
    border_warp: [Fractal; 2],
    /// Each along X and Z, in metres.
    warps: [[Fractal; 2]; WARP_WAVELENGTHS.len()],
}

impl NodeLattice {
    pub fn new(seed: Seed, spacing: f64) -> Self {
        let warp = |seed: Seed, wavelength: f64| {
            [0, 1].map(|axis| {
                Fractal::new(seed.with(axis), wavelength, 1)
                    .scaled((WARP_AMPLITUDE * wavelength) as f32, 0.0)
            })
        };
        let warps = std::array::from_fn(|index| {
            warp(seed.named("bend").with(index as i64), WARP_WAVELENGTHS[index] * spacing)
        });
        let border_warp = warp(seed.named("border"), BORDER_WARP_WAVELENGTH);
        Self { spacing, seed, border_warp, warps }
    }

    /// Where a node lies before [`Self::warp`], in metres.
    pub fn unwarped_position(&self, node: I64Vec2) -> DVec2 {
        let jitter = self.seed.at(node).jitter() * NODE_JITTER;
        (node.as_dvec2() + 0.5 + jitter.as_dvec2()) * self.spacing
    }

    /// Moves an unwarped position to its place in the world. The warp keeps links from running straight.
    pub fn warp(&self, position: DVec2) -> DVec2 {
        self.warps.iter().fold(position, displace)
    }

    /// The nodes of one region, sorted row by row.
    pub fn nodes_of(&self, region: I64Vec2) -> Vec<I64Vec2> {
        let candidates = CellRange::square(region * REGION_NODES, REGION_NODES).grown(REGION_NODES);
        candidates.iter().filter(|&node| self.region_of(node) == region).collect()
    }

    /// The regions whose water may come within `bounds`, in a fixed order.
    pub fn regions_near(&self, bounds: Bounds) -> Vec<I64Vec2> {
        /// How far a valley can lie from its nodes, in spacings: half a link, and the warps.
        const VALLEY_STRAY: f64 = 1.7;
        /// How far water can lie from its valley, in metres: the widest lake or meander.
        const WATER_STRAY: f64 = 650.0;
        let margin = VALLEY_STRAY * self.spacing + WATER_STRAY;
        let nodes = CellRange::touching(bounds.grown(margin), self.spacing);
        let mut regions: Vec<_> = nodes.iter().map(|node| self.region_of(node)).collect();
        regions.sort_unstable_by_key(I64Vec2::to_array);
        regions.dedup();
        regions
    }

    /// The region that a node belongs to: the one whose jittered centre is nearest.
    fn region_of(&self, node: I64Vec2) -> I64Vec2 {
        let position = displace(node.as_dvec2(), &self.border_warp) / REGION_NODES as f64;
        let home = cell_of(position, 1.0);
        let seed = self.seed.with(-1);
        let distances = CellRange::around(home, 1).iter().map(|region| {
            let jitter = seed.at(region).jitter() * CENTRE_JITTER;
            let centre = region.as_dvec2() + 0.5 + jitter.as_dvec2();
            (region, centre.distance_squared(position))
        });
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(home, |(region, _)| region)
    }
}

/// One domain warp: moves a position by the noise that each axis has there.
fn displace(position: DVec2, [x, z]: &[Fractal; 2]) -> DVec2 {
    position + DVec2::new(x.at(position).into(), z.at(position).into())
}
