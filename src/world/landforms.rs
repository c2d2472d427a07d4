//! The two ways of making land, and the one place that chooses between them.
//!
//! *Biomes first*: each biome has its own relief, which is blended and then eroded. *Rivers first*:
//! continents are grown from their rivers, and biomes follow from their climate.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::{
    LandSamples, World,
    biome::BiomeWeights,
    continents::{self, Continents, GrownSamples, Waterfall},
    erosion::ErosionTiles,
    relief::ReliefSamples,
    water::{CHANNEL_REACH, Drainage, WaterField, WaterQuery},
};
use crate::{
    noise::{Bounds, Grid},
    recipe::{Recipe, Span},
};

#[derive(Clone)]
pub(super) enum Landforms {
    BiomesFirst { drainage: Arc<Drainage>, erosion: Arc<ErosionTiles> },
    RiversFirst(Arc<Continents>),
}

impl Landforms {
    pub fn new(recipe: &Recipe) -> Self {
        if recipe.geography.enabled {
            Self::RiversFirst(Continents::new(recipe.seed, &recipe.geography).into())
        } else {
            Self::BiomesFirst {
                drainage: Drainage::new(recipe).into(),
                erosion: ErosionTiles::new().into(),
            }
        }
    }

    pub fn continents(&self) -> Option<&Arc<Continents>> {
        match self {
            Self::RiversFirst(continents) => Some(continents),
            Self::BiomesFirst { .. } => None,
        }
    }
}

impl World {
    /// The stage that grows the land from its rivers, if this world is made that way.
    pub(crate) fn continents(&self) -> Option<&Continents> {
        self.landforms.continents().map(|continents| &**continents)
    }

    /// Whether a coarse grid gives the same land as a fine one, only smoother. Far land is then quick
    /// to make, and still matches what is found on getting there.
    pub(crate) fn has_coarse_levels(&self) -> bool {
        self.continents().is_some()
    }

    /// The [`Grid::detail`] at which to draw samples that are `spacing` metres apart.
    pub(crate) fn drawn_detail(&self, spacing: f64) -> f64 {
        if self.has_coarse_levels() {
            spacing
        } else {
            spacing.min(Self::MAX_SPACING_FOR_FULL_EROSION)
        }
    }

    /// Grows the tiles that some bounds need at a [`Grid::detail`], for a caller that has nothing to do
    /// until they are there. Threads that want the same tiles share them out.
    pub(super) fn prepare_on_every_core(&self, bounds: Bounds, detail: f64) {
        if let Some(continents) = self.continents() {
            let threads = (0..rayon::current_num_threads()).into_par_iter();
            threads.for_each(|_| continents.prepare(bounds, detail));
        }
    }

    /// The land at each sample of a grid, before any location or cave reshapes it.
    pub(super) fn sample_natural(&self, grid: &Grid) -> LandSamples {
        let recipe = &self.scaled_recipe;
        let (mut relief, weights, lakes) = match &self.landforms {
            Landforms::BiomesFirst { drainage, erosion } => {
                let mut relief = if recipe.erosion.enabled {
                    erosion.sample(recipe, &self.uplift, drainage, grid)
                } else {
                    ReliefSamples::uneroded(self.uplift.sample(grid).0)
                };
                self.uplift.restore_pristine(grid, &mut relief);
                (relief, self.biomes().surface_weights(grid), Vec::new())
            }
            Landforms::RiversFirst(continents) => {
                let GrownSamples { relief, climates, lakes } = continents.sample(grid);
                (relief, self.biomes().weights_by_climate(recipe, grid, &climates), lakes)
            }
        };
        self.fine_relief.apply(recipe, grid, &weights, &mut relief);
        let ReliefSamples { mut heights, flow, wetness, sediment, .. } = relief;
        let uncut = if self.has_rivers() { heights[..lakes.len()].to_vec() } else { Vec::new() };
        let query = WaterQuery::visible_water(CHANNEL_REACH, grid.detail as f32);
        let mut water = self.nearby_water(grid, query).carve_channels(&mut heights);
        for (at, &ground) in uncut.iter().enumerate() {
            continents::flood(lakes[at], ground, &mut heights[at], &mut water[at]);
        }
        LandSamples { heights, water, weights, flow, wetness, sediment, marks: Vec::new() }
    }

    /// Each biome's weight at each sample of a grid.
    pub(crate) fn biome_weights(&self, grid: &Grid) -> BiomeWeights {
        match &self.landforms {
            Landforms::BiomesFirst { .. } => self.biomes().surface_weights(grid),
            Landforms::RiversFirst(continents) => self.biomes().weights_by_climate(
                &self.scaled_recipe,
                grid,
                &continents.sample(grid).climates,
            ),
        }
    }

    /// The broad warmth at sea level and wetness around a position, as a biome's `climate` has them.
    pub(super) fn warmth_and_wetness(&self, position: DVec2) -> [f32; 2] {
        /// In metres. It leaves out the differences between one slope and the next.
        const DETAIL: f64 = 1000.0;
        let grid = Grid::point(position).with_detail(DETAIL);
        match &self.landforms {
            // Such biomes need not follow any field, so each brings the climate that it asks for.
            Landforms::BiomesFirst { .. } => {
                let weights = self.biomes().surface_weights(&grid);
                let climate = |biome: usize| &self.scaled_recipe.biomes[biome].climate;
                let middle = |Span(low, high)| 0.5 * (low.max(-0.6) + high.min(0.6));
                [
                    weights.mix(|biome| middle(climate(biome).warmth))[0],
                    weights.mix(|biome| middle(climate(biome).wetness))[0],
                ]
            }
            Landforms::RiversFirst(continents) => {
                let GrownSamples { relief, climates, .. } = continents.sample(&grid);
                let [_, _, warmth, wetness] = climates[0];
                [warmth + relief.heights[0].max(0.0) / continents::LAPSE, wetness]
            }
        }
    }

    /// Heights that are quick to make over a wide grid, and near enough to choose a place by.
    pub(super) fn rough_heights(&self, grid: &Grid) -> Vec<f32> {
        match &self.landforms {
            Landforms::BiomesFirst { .. } => self.uplift.sample(grid).0,
            Landforms::RiversFirst(continents) => continents.sample(grid).relief.heights,
        }
    }

    /// The rivers near each sample of a grid, and the lakes of a world whose biomes come first.
    pub(crate) fn nearby_water(&self, grid: &Grid, query: WaterQuery) -> WaterField {
        let recipe = &self.scaled_recipe;
        match &self.landforms {
            _ if !self.has_rivers() => WaterField::default(),
            Landforms::BiomesFirst { drainage, .. } => {
                drainage.nearby_water(recipe, &self.uplift, grid, query)
            }
            Landforms::RiversFirst(continents) => {
                continents.nearby_water(&recipe.rivers, grid, query)
            }
        }
    }

    pub(super) fn has_rivers(&self) -> bool {
        let Recipe { erosion, rivers, geography, .. } = &self.scaled_recipe;
        rivers.enabled && (erosion.enabled || geography.enabled)
    }

    pub(super) fn has_waterfalls(&self) -> bool {
        self.continents().is_some() && self.has_rivers() && self.scaled_recipe.rivers.falls > 0.0
    }

    /// The waterfalls whose lips lie within some bounds. It grows the land there at full detail.
    pub(crate) fn waterfalls(&self, bounds: Bounds) -> Vec<Waterfall> {
        let continents = self.continents().filter(|_| self.has_waterfalls());
        continents.map_or_else(Vec::new, |land| land.waterfalls(&self.scaled_recipe.rivers, bounds))
    }

    /// A point on the surface of each lake within some bounds.
    pub(super) fn lake_points(&self, bounds: Bounds) -> Vec<DVec3> {
        match &self.landforms {
            Landforms::BiomesFirst { drainage, .. } => {
                let basins = drainage.basins(&self.scaled_recipe, &self.uplift, bounds);
                let lakes = basins.iter().flat_map(|basin| &basin.lakes);
                lakes.map(|lake| super::locations::at_height(lake.centre(), lake.level)).collect()
            }
            Landforms::RiversFirst(continents) => continents.lake_points(bounds),
        }
    }

    /// The paths downstream from the points of the rivers within some bounds that are nearest to `from`.
    /// There are at least `count`, if there are that many rivers.
    pub(super) fn river_paths(&self, bounds: Bounds, from: DVec2, count: usize) -> Vec<Vec<DVec3>> {
        match &self.landforms {
            Landforms::BiomesFirst { drainage, .. } => {
                let basins = drainage.basins(&self.scaled_recipe, &self.uplift, bounds);
                basins.iter().flat_map(|basin| basin.paths_from_nearest(from)).collect()
            }
            Landforms::RiversFirst(continents) => {
                /// Points that are closer than this many metres are taken for one river.
                const APART: f64 = 1500.0;
                let points = continents.river_points(&self.scaled_recipe.rivers, bounds);
                let starts = super::query::nearest_apart(points, from, APART, count);
                starts
                    .into_iter()
                    .map(|start| {
                        continents
                            .path_to_sea(&self.scaled_recipe.rivers, DVec2::new(start.x, start.z))
                    })
                    .collect()
            }
        }
    }

    /// A range of heights, in metres, that holds the land before its fine relief.
    pub(super) fn landform_limits(&self) -> Span {
        let recipe = &self.scaled_recipe;
        if self.landforms.continents().is_some() {
            return continents::height_limits(&recipe.geography);
        }
        let low = if recipe.falloff.radius > 0.0 { -recipe.falloff.depth } else { 0.0 };
        let limits = (0..recipe.biomes.len()).map(|biome| self.uplift.height_limits(biome));
        limits.fold(Span(low, 0.0), |Span(low, high), [least, greatest]| {
            Span(low.min(least), high.max(greatest))
        })
    }

    /// Makes one tile at full detail, bypassing the cache of tiles. For benchmarks.
    pub(crate) fn make_tile_uncached(&self, position: DVec2) {
        match &self.landforms {
            Landforms::BiomesFirst { drainage, .. } => {
                ErosionTiles::erode_uncached(&self.scaled_recipe, &self.uplift, drainage, position)
            }
            Landforms::RiversFirst(continents) => continents.grow_uncached(position, 0.0),
        }
    }
}
