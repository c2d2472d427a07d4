//! How much each biome counts at a point. The weights always sum to one.

use glam::{I64Vec2, Vec2};

use super::BiomeLayout;
use crate::{
    noise::{
        Fractal, Grid, Seed,
        curve::{smoothstep, split, square},
    },
    recipe::{BiomeSet, Blend, Recipe},
    world::lattice::{
        filter::Filter,
        patch::{CellRange, Patch},
    },
};

/// How far a site strays from its cell's centre, in cells. With this, and the widest surface blend,
/// the 4 × 4 nearest cells hold every site that counts.
const SITE_JITTER: f32 = 0.35;
/// The most that borders are bent, in cells.
const WARP: f32 = 0.9;

/// The weight of each biome at each sample of a grid. Biomes that weigh nothing are left out.
#[derive(Clone, Debug)]
pub(crate) struct Weights {
    /// In the order of the recipe's biomes.
    pub planes: Vec<(usize, Vec<f32>)>,
}

impl Weights {
    fn only(biome: u8, samples: usize) -> Self {
        Self { planes: vec![(biome.into(), vec![1.0; samples])] }
    }

    fn normalised(mut planes: Vec<(usize, Vec<f32>)>) -> Self {
        planes.retain(|(_, plane)| plane.iter().any(|&weight| weight > 0.0));
        let mut totals = vec![0.0; planes[0].1.len()];
        for (_, plane) in &planes {
            totals.iter_mut().zip(plane).for_each(|(total, weight)| *total += weight);
        }
        for (_, plane) in &mut planes {
            plane.iter_mut().zip(&totals).for_each(|(weight, total)| *weight /= total);
        }
        Self { planes }
    }

    /// Blends a number that each biome has.
    pub fn mix(&self, value: impl Fn(usize) -> f32) -> Vec<f32> {
        self.mix_fields(|biome| std::iter::repeat(value(biome)))
    }

    /// Blends a field that each biome has. A biome whose field is empty adds nothing.
    pub fn mix_fields<F: IntoIterator<Item = f32>>(&self, field: impl Fn(usize) -> F) -> Vec<f32> {
        let mut sums = vec![0.0; self.planes[0].1.len()];
        for (biome, weights) in &self.planes {
            for ((sum, weight), value) in sums.iter_mut().zip(weights).zip(field(*biome)) {
                *sum += weight * value;
            }
        }
        sums
    }

    /// The biomes that count at one sample.
    pub fn at(&self, index: usize) -> impl Iterator<Item = (usize, f32)> {
        let all = self.planes.iter().map(move |(biome, weights)| (*biome, weights[index]));
        all.filter(|&(_, weight)| weight > 0.0)
    }

    pub fn strongest(&self, index: usize) -> usize {
        self.at(index).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(biome, _)| biome)
    }
}

/// Blends the cells of a layout.
pub(crate) struct Blender {
    pub layout: BiomeLayout,
    relief_radius: f32,
    surface_width: f32,
    /// For sewn cells, the widths of the strips in X and Z, in cells.
    strips: Option<Vec2>,
    warp: [Fractal; 2],
    sites: Seed,
}

impl Blender {
    pub fn new(recipe: &Recipe, layout: BiomeLayout) -> Self {
        let seed = recipe.seed.named("blend");
        let warp = |axis| {
            Fractal::with_spectrum(seed.with(axis), 1.4 * layout.cell_size, 5, 0.55, 2.0)
                .scaled(WARP, 0.0)
        };
        Self {
            relief_radius: recipe.blending.relief,
            surface_width: recipe.blending.surface,
            strips: (recipe.blending.method == Blend::Sewn)
                .then(|| (Vec2::from(recipe.blending.strips) / recipe.layout.cell).min(Vec2::ONE)),
            warp: [warp(0), warp(1)],
            sites: seed.named("sites"),
            layout,
        }
    }

    /// Weights that change over kilometres, for broad height: a blur of each biome's cells.
    pub fn relief(&self, grid: &Grid) -> Weights {
        if let Some(strips) = self.strips {
            return self.sewn(grid, strips);
        }
        let radius = self.relief_radius;
        // Close to a Gaussian, so the blur is round although it is done along the axes.
        let bell = |distance: f32| {
            let inside = (1.0 - square(distance / radius)).max(0.0);
            inside * inside * inside
        };
        let filter = Filter::new(grid, |at| self.to_lattice(at), radius.ceil() as i64, bell);
        // Squaring keeps a far range from lifting the sea.
        self.filtered(&filter, square)
    }

    /// Weights that run linearly across each strip, and so bilinearly across each corner.
    fn sewn(&self, grid: &Grid, strips: Vec2) -> Weights {
        let [along_x, along_z] = strips.to_array().map(|strip| {
            let ramp = |distance: f32| (0.5 + (0.5 - distance.abs()) / strip).clamp(0.0, 1.0);
            Filter::new(grid, |at| self.to_lattice(at), 1, ramp)
        });
        self.filtered(&along_x.crossed_with(&along_z), |weight| weight)
    }

    fn filtered(&self, filter: &Filter, sharpen: fn(f32) -> f32) -> Weights {
        let cells = self.layout.cells(filter.range);
        let biomes = present(&cells);
        if biomes.len() == 1 {
            return Weights::only(cells.values[0], filter.len());
        }
        let planes = biomes.iter().map(|biome| {
            let is_here: Vec<f32> =
                cells.values.iter().map(|&cell| f32::from(cell == biome as u8)).collect();
            (biome, filter.apply(&is_here).into_iter().map(sharpen).collect())
        });
        Weights::normalised(planes.collect())
    }

    /// Weights that change over a few hundred metres, for ground and detail.
    ///
    /// Each cell has a site. One that is `d` further away than the nearest weighs `1 − d / width`,
    /// smoothed.
    pub fn surface(&self, grid: &Grid) -> Weights {
        if let Some(strips) = self.strips {
            return self.sewn(grid, strips);
        }
        let range = CellRange::touching(grid.bounds(), self.layout.cell_size).grown(3);
        let cells = self.layout.cells(range);
        let biomes = present(&cells);
        if biomes.len() == 1 {
            return Weights::only(cells.values[0], grid.len());
        }
        let mut planes: Vec<_> =
            biomes.iter().map(|biome| (biome, vec![0.0; grid.len()])).collect();
        let [warp_x, warp_z] = self.warp.each_ref().map(|warp| warp.sample(grid));
        let lattice = |line: &[f64]| line.iter().map(|&at| self.to_lattice(at)).collect::<Vec<_>>();
        let (xs, zs) = (lattice(&grid.xs), lattice(&grid.zs));

        let mut sites = self.sites_around(range.min + 1, &cells, biomes);
        for (row, z) in zs.iter().enumerate() {
            for (index, x) in (row * xs.len()..).zip(&xs) {
                let (column, across) = split(x + f64::from(warp_x[index]));
                let (row, down) = split(z + f64::from(warp_z[index]));
                if sites.corner != I64Vec2::new(column, row) {
                    sites = self.sites_around(I64Vec2::new(column, row), &cells, biomes);
                }
                let add = |plane: usize, weight: f32| planes[plane].1[index] += weight;
                sites.weigh(Vec2::new(across, down), self.surface_width, add);
            }
        }
        Weights::normalised(planes)
    }

    /// Metres to coordinates that are whole at the centres of cells.
    fn to_lattice(&self, metres: f64) -> f64 {
        metres / self.layout.cell_size - 0.5
    }

    fn sites_around(&self, corner: I64Vec2, cells: &Patch<u8>, biomes: BiomeSet) -> Sites {
        let mut sites = Sites { corner, xs: [0.0; 16], zs: [0.0; 16], planes: [0; 16] };
        for (index, cell) in CellRange::square(corner - 1, 4).iter().enumerate() {
            let site = (cell - corner).as_vec2() + self.sites.at(cell).jitter() * SITE_JITTER;
            (sites.xs[index], sites.zs[index]) = site.into();
            sites.planes[index] = biomes.and(BiomeSet((1 << cells[cell]) - 1)).len() as u8;
        }
        sites
    }
}

/// The 4 × 4 sites around one square of the lattice, measured from its north-west corner.
struct Sites {
    corner: I64Vec2,
    xs: [f32; 16],
    zs: [f32; 16],
    planes: [u8; 16],
}

impl Sites {
    #[inline(always)]
    fn weigh(&self, point: Vec2, width: f32, mut add: impl FnMut(usize, f32)) {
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

fn present(cells: &Patch<u8>) -> BiomeSet {
    cells.values.iter().map(|&biome| usize::from(biome)).collect()
}
