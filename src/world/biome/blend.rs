//! Turns the layout's square cells into smooth biome weights: by a blur, soft Voronoi cells, or sewing.

use glam::{I64Vec2, Vec2};

use super::{BiomeWeights, CellLayout};
use crate::{
    noise::{
        Fractal, Grid, Seed,
        curve::{cell_and_fraction, smoothstep, square},
    },
    recipe::{BiomeSet, Blend, Recipe},
    world::lattice::{
        filter::SeparableFilter,
        patch::{CellRange, Patch},
    },
};

/// How far a Voronoi site strays from its cell's centre, in cells. With this, and the widest surface
/// blend, the 4 × 4 nearest cells hold every site that counts.
const SITE_JITTER: f32 = 0.35;
/// The most that the domain warp moves a border, in cells.
const WARP_AMPLITUDE: f32 = 0.9;
/// The wavelength of its first octave, in cells.
const WARP_WAVELENGTH: f64 = 1.4;
/// The cells beyond a grid that its warped samples may need the sites of.
const SITE_MARGIN: i64 = 3;

/// The stage that gives biome weights at any position.
pub(crate) struct BiomeBlender {
    pub layout: CellLayout,
    /// The radius of the blur for relief weights, in cells.
    relief_radius: f32,
    /// The width of the blend for surface weights, in cells.
    surface_width: f32,
    /// If cells are sewn, the widths of the strips in X and Z, in cells.
    sewing_strips: Option<Vec2>,
    /// The domain warp along X and Z, in cells.
    warp: [Fractal; 2],
    site_seed: Seed,
}

impl BiomeBlender {
    pub fn new(recipe: &Recipe, layout: CellLayout) -> Self {
        let seed = recipe.seed.named("blend");
        let warp = |axis| {
            Fractal::with_spectrum(
                seed.with(axis),
                WARP_WAVELENGTH * layout.cell_size,
                5,
                0.55,
                2.0,
            )
            .scaled(WARP_AMPLITUDE, 0.0)
        };
        Self {
            relief_radius: recipe.blending.relief,
            surface_width: recipe.blending.surface,
            sewing_strips: (recipe.blending.method == Blend::Sewn)
                .then(|| (Vec2::from(recipe.blending.strips) / recipe.layout.cell).min(Vec2::ONE)),
            warp: [warp(0), warp(1)],
            site_seed: seed.named("sites"),
            layout,
        }
    }

    /// Weights that change over kilometres, for broad height: a blur of each biome's cells.
    pub fn relief_weights(&self, grid: &Grid) -> BiomeWeights {
        if let Some(strips) = self.sewing_strips {
            return self.sewn_weights(grid, strips);
        }
        let radius = self.relief_radius;
        // The triweight kernel is close to a Gaussian, so the blur is round although it is separable.
        let triweight = |distance: f32| {
            let inside = (1.0 - square(distance / radius)).max(0.0);
            inside * inside * inside
        };
        let filter = SeparableFilter::new(
            grid,
            |metres| self.to_lattice(metres),
            radius.ceil() as i64,
            triweight,
        );
        // Squaring keeps a distant mountain range from lifting the sea.
        self.filtered_weights(&filter, square)
    }

    /// Weights that change over a few hundred metres, for ground and detail: soft Voronoi cells under a
    /// domain warp.
    ///
    /// Each cell has a site. One that is `d` further away than the nearest weighs `1 − d / width`,
    /// smoothed.
    pub fn surface_weights(&self, grid: &Grid) -> BiomeWeights {
        if let Some(strips) = self.sewing_strips {
            return self.sewn_weights(grid, strips);
        }
        self.voronoi_weights(grid)
    }

    /// The surface weights of cells that are not sewn.
    fn voronoi_weights(&self, grid: &Grid) -> BiomeWeights {
        let range = CellRange::touching(grid.bounds(), self.layout.cell_size).grown(SITE_MARGIN);
        let cells = self.layout.cells(range);
        let biomes = biomes_in(&cells);
        if biomes.len() == 1 {
            return BiomeWeights::only(cells.values[0], grid.len());
        }
        let mut planes: Vec<_> =
            biomes.iter().map(|biome| (biome, vec![0.0; grid.len()])).collect();
        let [warp_x, warp_z] = self.warp.each_ref().map(|warp| warp.sample(grid));
        let [xs, zs] = [&grid.xs, &grid.zs]
            .map(|line| line.iter().map(|&metres| self.to_lattice(metres)).collect::<Vec<_>>());

        // Neighbouring samples mostly share their sites, so these are kept until the square changes.
        let mut sites = self.sites_around(range.min + 1, &cells, biomes);
        for (row, z) in zs.iter().enumerate() {
            for (index, x) in (row * xs.len()..).zip(&xs) {
                let (corner_x, fraction_x) = cell_and_fraction(x + f64::from(warp_x[index]));
                let (corner_z, fraction_z) = cell_and_fraction(z + f64::from(warp_z[index]));
                let corner = I64Vec2::new(corner_x, corner_z);
                if sites.corner != corner {
                    sites = self.sites_around(corner, &cells, biomes);
                }
                let add = |plane: usize, weight: f32| planes[plane].1[index] += weight;
                sites.for_each_weight(Vec2::new(fraction_x, fraction_z), self.surface_width, add);
            }
        }
        BiomeWeights::normalised(planes)
    }

    /// Weights that run linearly across the strip on each cell border, and so bilinearly at corners.
    fn sewn_weights(&self, grid: &Grid, strips: Vec2) -> BiomeWeights {
        let [along_x, along_z] = strips.to_array().map(|strip| {
            let ramp = |distance: f32| (0.5 + (0.5 - distance.abs()) / strip).clamp(0.0, 1.0);
            SeparableFilter::new(grid, |metres| self.to_lattice(metres), 1, ramp)
        });
        self.filtered_weights(&along_x.with_z_kernel_of(&along_z), |weight| weight)
    }

    /// Filters a mask of each biome's cells, passes the results through `sharpen`, and normalises them.
    fn filtered_weights(&self, filter: &SeparableFilter, sharpen: fn(f32) -> f32) -> BiomeWeights {
        let cells = self.layout.cells(filter.range);
        let biomes = biomes_in(&cells);
        if biomes.len() == 1 {
            return BiomeWeights::only(cells.values[0], filter.sample_count());
        }
        let planes = biomes.iter().map(|biome| {
            let mask: Vec<f32> =
                cells.values.iter().map(|&cell| f32::from(cell == biome as u8)).collect();
            (biome, filter.apply(&mask).into_iter().map(sharpen).collect())
        });
        BiomeWeights::normalised(planes.collect())
    }

    /// Turns metres into lattice coordinates, which are whole at the centres of cells.
    fn to_lattice(&self, metres: f64) -> f64 {
        metres / self.layout.cell_size - 0.5
    }

    /// The sites around the lattice square whose north-west corner is `corner`. `biomes` are those that
    /// have a plane of weights.
    fn sites_around(&self, corner: I64Vec2, cells: &Patch<u8>, biomes: BiomeSet) -> VoronoiSites {
        let mut sites = VoronoiSites { corner, xs: [0.0; 16], zs: [0.0; 16], planes: [0; 16] };
        for (index, cell) in CellRange::square(corner - 1, 4).iter().enumerate() {
            let site = (cell - corner).as_vec2() + self.site_seed.at(cell).jitter() * SITE_JITTER;
            sites.xs[index] = site.x;
            sites.zs[index] = site.y;
            let earlier_biomes = BiomeSet((1 << cells[cell]) - 1);
            sites.planes[index] = biomes.intersection(earlier_biomes).len() as u8;
        }
        sites
    }
}

/// The 4 × 4 sites around one square of the lattice, in cells from its north-west corner.
struct VoronoiSites {
    corner: I64Vec2,
    xs: [f32; 16],
    zs: [f32; 16],
    /// The index of the plane of weights that belongs to each site's biome.
    planes: [u8; 16],
}

impl VoronoiSites {
    /// Calls `add` with the plane and the weight of each site that is less than `width` further from
    /// `point` than the nearest. The weights are not normalised.
    #[inline(always)]
    fn for_each_weight(&self, point: Vec2, width: f32, mut add: impl FnMut(usize, f32)) {
        if self.planes == [self.planes[0]; 16] {
            return add(self.planes[0].into(), 1.0);
        }
        let distances: [f32; 16] = std::array::from_fn(|site| {
            (square(self.xs[site] - point.x) + square(self.zs[site] - point.y)).sqrt()
        });
        let nearest = distances.into_iter().fold(f32::MAX, |a, b| if b < a { b } else { a });
        for (distance, plane) in distances.into_iter().zip(self.planes) {
            if distance - nearest < width {
                add(plane.into(), smoothstep(width, 0.0, distance - nearest));
            }
        }
    }
}

fn biomes_in(cells: &Patch<u8>) -> BiomeSet {
    cells.values.iter().map(|&biome| usize::from(biome)).collect()
}
