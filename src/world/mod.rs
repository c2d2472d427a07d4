//! The world as a pure function of its recipe and a position.
//!
//! A height is made in this order: `biome` weights, then `relief` (uplift, erosion along the valleys
//! that `water` plans, and detail), and the channels that `water` cuts. `site` levels ground for
//! villages and roads, and `cave` adds its knolls and what lies under them. Then `ground` says what
//! covers the land, and `scatter` what stands on it.
#![warn(clippy::disallowed_methods, clippy::disallowed_types)]

pub(crate) mod biome;
mod builder;
mod cache;
pub(crate) mod cave;
pub(crate) mod erosion;
#[cfg(test)]
pub(crate) mod golden;
pub(crate) mod ground;
pub(crate) mod lattice;
pub(crate) mod query;
pub(crate) mod relief;
pub(crate) mod scatter;
pub(crate) mod site;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod water;

use std::sync::Arc;

use crate::{
    noise::Grid,
    recipe::{Adjacency, Recipe, RecipeError, Span, fingerprint::Fingerprints},
};
use biome::{BiomeLayout, Blender, Weights};
use builder::Extensions;
pub use builder::WorldBuilder;
use erosion::tiles::Tiles;
use glam::DVec2;
use ground::Palette;
#[cfg(test)]
pub(crate) use query::find::SearchKind;
pub(crate) use query::sampled_area::SampledArea;
pub use query::start::Start;
use relief::{FineRelief, Relief, Uplift};
use scatter::Scatter;
use water::{CHANNEL_REACH, Drainage, Water, WaterQuery, Waters};

/// How far from the origin the world is sound, in metres. `f64` resolves 0.1 mm out there.
pub(crate) const EXTENT: f64 = 1e12;

/// The nearest position that is sound, even to one that is not a number.
pub(crate) fn within_extent(position: DVec2) -> DVec2 {
    position.map(|metres| if metres.is_nan() { 0.0 } else { metres.clamp(-EXTENT, EXTENT) })
}

/// An infinite world. Share one between threads: it keeps bounded caches of the slow stages.
///
/// Positions are in metres. X is east, Z is south, and sea level is 0.
pub struct World {
    recipe: Recipe,
    /// The same with its scale applied, which is what every stage reads.
    plan: Recipe,
    pub(crate) uplift: Arc<Uplift>,
    drainage: Arc<Drainage>,
    tiles: Arc<Tiles>,
    detail: FineRelief,
    pub(crate) palette: Palette,
    scatter: Scatter,
    sites: site::Sites,
    underground: cave::Underground,
    extensions: Extensions,
    fingerprints: Fingerprints,
}

/// What there is at one point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Probe {
    /// The height of the ground.
    pub height: f32,
    /// The level of the sea, lake or river that covers it, if any.
    pub water: Option<f32>,
    /// The strongest biome, as an index into the recipe's biomes.
    pub biome: usize,
    /// Each biome that counts here, with its weight. They sum to one.
    pub weights: Vec<(usize, f32)>,
    /// How much land drains through, from 0 on a ridge to 1 in a stream bed.
    pub flow: f32,
    /// From 0 on dry ridges to 1 in wet hollows.
    pub wetness: f32,
    /// From 0 on scoured ground to 1 on deep deposits.
    pub sediment: f32,
}

/// What there is at each sample of a grid. The fields are those of [`Probe`].
#[derive(Clone)]
pub(crate) struct Land {
    pub heights: Vec<f32>,
    pub water: Vec<Water>,
    pub weights: Weights,
    pub flow: Vec<f32>,
    pub wetness: Vec<f32>,
    pub sediment: Vec<f32>,
    /// Empty where no location is near.
    pub marks: Vec<site::Marks>,
}

impl World {
    /// Beyond about this detail, in metres, samples come from quicker erosion with other valleys.
    pub(crate) const COARSEST_TRUE_DETAIL: f64 = 64.0;

    /// Checks the recipe, and reads any heightmap that it names. Nothing is generated until it is asked for.
    pub fn new(recipe: Recipe) -> Result<Self, RecipeError> {
        Self::builder(recipe).build()
    }

    fn extended(recipe: Recipe, extensions: Extensions) -> Result<Self, RecipeError> {
        recipe.check()?;
        let plan = recipe.scaled();
        let layout = BiomeLayout::new(&plan, Adjacency::new(&plan)?);
        Ok(Self {
            uplift: Uplift::new(&plan, Blender::new(&plan, layout), &extensions.sources)?.into(),
            drainage: Drainage::new(&plan).into(),
            tiles: Tiles::new().into(),
            detail: FineRelief::new(&plan, &extensions.sources)?,
            palette: Palette::new(&plan, |texture| texture.colour().linear()),
            scatter: Scatter::new(&plan),
            sites: site::Sites::new(&plan, &extensions.locations),
            underground: cave::Underground::new(&plan),
            fingerprints: relief::Heightmap::fingerprints(&plan),
            extensions,
            plan,
            recipe,
        })
    }

    /// The world of an edited recipe. If the land keeps its shape, nothing is eroded again. If the
    /// biomes keep their places, the journal carries on.
    pub(crate) fn edited(&self, mut recipe: Recipe) -> Result<Self, RecipeError> {
        let Recipe { seed, layout, biomes, .. } = &self.recipe;
        if (seed, layout, biomes.len()) == (&recipe.seed, &recipe.layout, recipe.biomes.len()) {
            recipe.journal = self.adaptive_odds().journal();
        } else if recipe.journal == self.recipe.journal {
            recipe = recipe.without_journal();
        }
        let fresh = Self::extended(recipe, self.extensions.clone())?;
        if !fresh.recipe.has_shape_of(&self.recipe) || fresh.fingerprints != self.fingerprints {
            return Ok(fresh);
        }
        Ok(Self {
            uplift: self.uplift.clone(),
            drainage: self.drainage.clone(),
            tiles: self.tiles.clone(),
            ..fresh
        })
    }

    /// A world that can be looked over without fixing any of this one's land.
    pub(crate) fn for_sketches(self: &Arc<Self>) -> Arc<Self> {
        let copy = self
            .adaptive_odds()
            .is_adaptive()
            .then(|| Self::extended(self.record(), self.extensions.clone()).ok());
        copy.flatten().map_or_else(|| self.clone(), Arc::new)
    }

    /// What it was made from.
    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// Its recipe with the journal as it now stands, which makes this same world again.
    pub(crate) fn record(&self) -> Recipe {
        Recipe { journal: self.adaptive_odds().journal(), ..self.recipe.clone() }
    }

    /// Those of the heightmaps that it was made from, as they were then.
    pub(crate) fn fingerprints(&self) -> &Fingerprints {
        &self.fingerprints
    }

    pub(crate) fn adaptive_odds(&self) -> &biome::AdaptiveOdds {
        &self.biomes().layout.fields.adaptive_odds
    }

    /// How far it is seen by a viewer who would see `wanted` metres.
    pub(crate) fn view_distance(&self, wanted: f64) -> f64 {
        wanted.min(self.recipe.sky.horizon.into())
    }

    /// Describes the point at `position`, which holds X and Z. It is clamped to ±10¹² m.
    ///
    /// The first call in an area erodes it, which takes a fraction of a second.
    pub fn probe(&self, position: DVec2) -> Probe {
        self.sample(&Grid::point(within_extent(position))).probe(0)
    }

    /// Memory grows with the grid's area, so split one that is wider than [`Self::block_span`].
    pub(crate) fn sample(&self, grid: &Grid) -> Land {
        let mut land = self.sample_without_caves(grid);
        self.raise_knolls(grid, &mut land.heights);
        land
    }

    /// The land before any location or cave.
    fn sample_natural(&self, grid: &Grid) -> Land {
        let weights = self.biomes().surface(grid);
        let mut relief = if self.plan.erosion.enabled {
            self.tiles.sample(&self.plan, &self.uplift, &self.drainage, grid)
        } else {
            Relief::unworn(self.uplift.sample(grid).0)
        };
        self.uplift.restore(grid, &mut relief);
        self.detail.add(&self.plan, grid, &weights, &mut relief);
        let Relief { mut heights, flow, wetness, sediment, .. } = relief;
        let water = self
            .waters(grid, WaterQuery::water(CHANNEL_REACH, grid.detail as f32))
            .carve(&mut heights);
        Land { heights, water, weights, flow, wetness, sediment, marks: Vec::new() }
    }

    /// Heights that no ground lies beyond, worked out from the recipe alone.
    pub(crate) fn height_limits(&self) -> Span {
        /// For the overshoot of smoothing, and for channels, cuttings and knolls, in metres.
        const SLACK: f32 = 30.0;
        let sunk = if self.plan.falloff.radius > 0.0 { -self.plan.falloff.depth } else { 0.0 };
        let (mut low, mut high, mut reach) = (sunk, 0.0_f32, 0.0_f32);
        for biome in 0..self.plan.biomes.len() {
            let [least, greatest] = self.uplift.limits(biome);
            (low, high) = (low.min(least), high.max(greatest));
            reach = reach.max(self.detail.reach(&self.plan, biome));
        }
        Span((1.05 * low - reach - SLACK).floor(), (1.05 * high + reach + SLACK).ceil())
    }

    /// The widest grid, in metres, worth sampling in one piece.
    pub(crate) fn block_span(detail: f64) -> f64 {
        Tiles::span(detail)
    }

    pub(crate) fn biomes(&self) -> &Blender {
        &self.uplift.biomes
    }

    /// The rivers and lakes near each sample of a grid.
    pub(crate) fn waters(&self, grid: &Grid, survey: WaterQuery) -> Waters {
        if self.has_rivers() {
            self.drainage.survey(&self.plan, &self.uplift, grid, survey)
        } else {
            Waters::default()
        }
    }

    fn has_rivers(&self) -> bool {
        self.plan.erosion.enabled && self.plan.rivers.enabled
    }
}

impl Land {
    pub fn marks_at(&self, index: usize) -> site::Marks {
        self.marks.get(index).copied().unwrap_or(site::Marks::NONE)
    }

    pub fn probe(&self, index: usize) -> Probe {
        Probe {
            height: self.heights[index],
            water: self.water[index].surface(),
            biome: self.weights.strongest(index),
            weights: self.weights.at(index).collect(),
            flow: self.flow[index],
            wetness: self.wetness[index],
            sediment: self.sediment[index],
        }
    }
}
