//! The two ways of making land, and the one place that chooses between them.
//!
//! *Biomes first*: each biome has its own relief, which is blended and then eroded. *Rivers first*:
//! continents are grown from their rivers, and biomes follow from their climate.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rayon::prelude::*;

use super::{
    LandSamples, World,
    biome::BiomeWeights,
    continents::{self, Continents, GrownSamples, Waterfall},
    edits::DISTURBANCE,
    erosion::ErosionTiles,
    relief::{ReliefSamples, Uplift},
    water::{CHANNEL_REACH, Drainage, WaterField, WaterQuery},
};
use crate::{
    noise::{Bounds, Grid, curve::smoothstep},
    recipe::{LAPSE, Recipe, Span},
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

    /// A range of heights, in metres, that holds the land before `adjust` and its fine relief.
    pub fn limits(&self, recipe: &Recipe, uplift: &Uplift) -> Span {
        if self.continents().is_some() {
            return continents::height_limits(&recipe.geography);
        }
        let low = if recipe.falloff.radius > 0.0 { -recipe.falloff.depth } else { 0.0 };
        let limits = (0..recipe.biomes.len()).map(|biome| uplift.height_limits(biome));
        limits.fold(Span(low, 0.0), |Span(low, high), [least, greatest]| {
            Span(low.min(least), high.max(greatest))
        })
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
                self.height_curve.apply(&mut relief);
                (relief, self.biomes().surface_weights(grid), Vec::new())
            }
            Landforms::RiversFirst(continents) => {
                let GrownSamples { relief, climates, lakes } = self.sample_grown(continents, grid);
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

    /// Samples grown land, with its heights and its climate as the recipe's `adjust` has them.
    fn sample_grown(&self, continents: &Continents, grid: &Grid) -> GrownSamples {
        let mut grown = continents.sample(grid);
        let curve = self.height_curve;
        let [warmer, wetter] = self.recipe.adjust.climate_shift();
        if curve.is_identity() && [warmer, wetter] == [0.0; 2] {
            return grown;
        }
        for (climate, &height) in grown.climates.iter_mut().zip(&grown.relief.heights) {
            let [continent, ruggedness, warmth, wetness] = *climate;
            let shifted = [continent, ruggedness, warmth + warmer, wetness + wetter];
            let moved = curve.ground(height);
            *climate = continents::after_moving(shifted, moved, moved - height, curve.lift(height));
        }
        for shore in grown.lakes.iter_mut().filter(|shore| **shore > 0.0) {
            *shore = curve.water(*shore);
        }
        curve.apply(&mut grown.relief);
        grown
    }

    /// Where biomes follow the climate, gives ground that edits have moved far those of its new height.
    pub(super) fn reweigh_biomes(&self, grid: &Grid, land: &mut LandSamples) {
        /// A rise starts to count at the first of these, in metres, and counts fully from the second.
        const TELLING: Span = Span(8.0, 40.0);
        let has_moved = land.marks.iter().any(|marks| marks.rise.abs() > TELLING.0);
        let Some(continents) = self.continents().filter(|_| has_moved) else { return };
        let mut climates = self.sample_grown(continents, grid).climates;
        for ((climate, marks), &height) in climates.iter_mut().zip(&land.marks).zip(&land.heights) {
            let rise = marks.rise * smoothstep(TELLING.0, TELLING.1, marks.rise.abs());
            if rise != 0.0 {
                *climate = continents::after_moving(*climate, height, rise, rise);
            }
        }
        land.weights = self.biomes().weights_by_climate(&self.scaled_recipe, grid, &climates);
    }

    /// Each biome's weight at each sample of a grid, without edits.
    pub(crate) fn biome_weights(&self, grid: &Grid) -> BiomeWeights {
        match &self.landforms {
            Landforms::BiomesFirst { .. } => self.biomes().surface_weights(grid),
            Landforms::RiversFirst(continents) => self.biomes().weights_by_climate(
                &self.scaled_recipe,
                grid,
                &self.sample_grown(continents, grid).climates,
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
                let GrownSamples { relief, climates, .. } = self.sample_grown(continents, &grid);
                let [_, _, warmth, wetness] = climates[0];
                [warmth + relief.heights[0].max(0.0) / LAPSE, wetness]
            }
        }
    }

    /// Heights that are quick to make over a wide grid, and near enough to choose a place by.
    pub(super) fn rough_heights(&self, grid: &Grid) -> Vec<f32> {
        let heights = match &self.landforms {
            Landforms::BiomesFirst { .. } => self.uplift.sample(grid).0,
            Landforms::RiversFirst(continents) => continents.sample(grid).relief.heights,
        };
        heights.into_iter().map(|height| self.height_curve.ground(height)).collect()
    }

    /// The rivers near each sample of a grid, and the lakes of a world whose biomes come first.
    pub(crate) fn nearby_water(&self, grid: &Grid, query: WaterQuery) -> WaterField {
        let recipe = &self.scaled_recipe;
        let field = match &self.landforms {
            _ if !self.has_rivers() => WaterField::default(),
            Landforms::BiomesFirst { drainage, .. } => {
                drainage.nearby_water(recipe, &self.uplift, grid, query)
            }
            Landforms::RiversFirst(continents) => {
                continents.nearby_water(&recipe.rivers, grid, query)
            }
        };
        field.along(self.height_curve)
    }

    pub(super) fn has_rivers(&self) -> bool {
        let Recipe { erosion, rivers, geography, .. } = &*self.scaled_recipe;
        rivers.enabled && (erosion.enabled || geography.enabled)
    }

    pub(super) fn has_waterfalls(&self) -> bool {
        self.continents().is_some() && self.has_rivers() && self.scaled_recipe.rivers.falls > 0.0
    }

    /// The waterfalls whose lips lie within some bounds. It grows the land there at full detail.
    pub(crate) fn waterfalls(&self, bounds: Bounds) -> Vec<Waterfall> {
        let mut falls = self.unedited_waterfalls(bounds);
        falls.retain(|fall| {
            let lip = Bounds::around(fall.lip.xz(), 0.0);
            self.edits.touching(lip).is_empty()
                || self.sample(&Grid::point(lip.min)).marks_at(0).rise.abs() <= DISTURBANCE
        });
        falls
    }

    /// The same, with those that edits have buried or dug away.
    pub(super) fn unedited_waterfalls(&self, bounds: Bounds) -> Vec<Waterfall> {
        let Some(continents) = self.continents().filter(|_| self.has_waterfalls()) else {
            return Vec::new();
        };
        let falls =
            continents.waterfalls(&self.scaled_recipe.rivers, bounds).into_iter().map(|fall| {
                Waterfall {
                    lip: self.adjusted_water(fall.lip),
                    foot: self.adjusted_water(fall.foot),
                    ..fall
                }
            });
        falls.filter(|fall| fall.lip.y > 0.0).collect()
    }

    /// A point on the surface of a river or a lake, moved as the recipe's `adjust` moves that.
    fn adjusted_water(&self, point: DVec3) -> DVec3 {
        let curve = self.height_curve;
        if curve.is_identity() { point } else { point.with_y(curve.water(point.y as f32).into()) }
    }

    /// A point on the surface of each lake within some bounds.
    pub(super) fn lake_points(&self, bounds: Bounds) -> Vec<DVec3> {
        let points: Vec<_> = match &self.landforms {
            Landforms::BiomesFirst { drainage, .. } => {
                let basins = drainage.basins(&self.scaled_recipe, &self.uplift, bounds);
                let lakes = basins.iter().flat_map(|basin| &basin.lakes);
                lakes.map(|lake| super::locations::at_height(lake.centre(), lake.level)).collect()
            }
            Landforms::RiversFirst(continents) => continents.lake_points(bounds),
        };
        let is_drowned = |point: &DVec3| point.y == 0.0 && !self.height_curve.is_identity();
        points
            .into_iter()
            .map(|point| self.adjusted_water(point))
            .filter(|point| !is_drowned(point))
            .collect()
    }

    /// Points along the rivers within some bounds, each with the river's half width there.
    pub(super) fn river_widths(&self, bounds: Bounds) -> Vec<(DVec2, f32)> {
        match &self.landforms {
            Landforms::BiomesFirst { drainage, .. } => {
                let basins = drainage.basins(&self.scaled_recipe, &self.uplift, bounds);
                let rivers = basins.iter().flat_map(|basin| &basin.rivers);
                let points = rivers.flat_map(|river| river.points.iter().step_by(16));
                let inland = points.filter(|point| point.half_width > 0.0 && point.level > 0.5);
                inland.map(|point| (point.position, point.half_width)).collect()
            }
            Landforms::RiversFirst(continents) => {
                continents.river_widths(&self.scaled_recipe.rivers, bounds)
            }
        }
    }

    /// Where the river at a position ends, in a greater one or in the sea. `None` if there is none near.
    pub(super) fn river_end(&self, position: DVec2) -> Option<DVec2> {
        match &self.landforms {
            Landforms::BiomesFirst { drainage, .. } => {
                let basins = drainage.basins(
                    &self.scaled_recipe,
                    &self.uplift,
                    Bounds::around(position, 0.0),
                );
                let rivers =
                    basins.iter().flat_map(|basin| &basin.rivers).map(|river| &river.points);
                let distances = rivers.filter_map(|points| {
                    let distances = points.iter().map(|point| point.position.distance(position));
                    Some((distances.fold(f64::MAX, f64::min), points.last()?.position))
                });
                distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, end)| end)
            }
            Landforms::RiversFirst(continents) => continents.river_end(position),
        }
    }

    /// The paths downstream from the points of the rivers within some bounds that are nearest to `from`.
    /// There are at least `count`, if there are that many rivers.
    pub(super) fn river_paths(&self, bounds: Bounds, from: DVec2, count: usize) -> Vec<Vec<DVec3>> {
        let mut paths: Vec<Vec<_>> = match &self.landforms {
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
        };
        if !self.height_curve.is_identity() {
            for path in &mut paths {
                *path = path.iter().map(|&point| self.adjusted_water(point)).collect();
                path.truncate(1 + path.iter().take_while(|point| point.y > 0.0).count());
            }
            paths.retain(|path| path.len() > 1);
        }
        paths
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
