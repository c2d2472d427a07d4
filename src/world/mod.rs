//! The world as a pure function of its recipe and a position.
//!
//! A height is made in this order: `biome` weights, then `relief` (the uplift), `erosion` along the
//! valleys that `water` plans, `relief` again (the fine detail), and the channels that `water` cuts.
//! Or `continents` grows the land and its rivers first, and biomes follow; `landforms` chooses between the two.
//! `locations` levels ground for villages and roads, and `cave` shapes its mouths and what lies under them.
//! Then `ground` says what covers the land, `rock` and `scatter` what stands on it, and `query` searches it.
//! `weather` changes none of this.
#![warn(clippy::disallowed_methods, clippy::disallowed_types)]

pub(crate) mod biome;
mod builder;
mod cache;
pub(crate) mod cave;
mod continents;
mod erosion;
#[cfg(test)]
pub(crate) mod golden;
pub(crate) mod ground;
mod landforms;
pub(crate) mod lattice;
pub(crate) mod locations;
pub(crate) mod query;
pub(crate) mod relief;
pub(crate) mod rock;
pub(crate) mod scatter;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod water;
#[cfg_attr(not(feature = "game"), allow(dead_code))]
pub(crate) mod weather;

use std::sync::{Arc, OnceLock};

use crate::{
    noise::Grid,
    recipe::{Adjacency, Recipe, RecipeError, Span, fingerprint::Fingerprints},
};
use biome::{BiomeBlender, BiomeWeights, CellLayout};
use builder::Extensions;
pub use builder::WorldBuilder;
pub(crate) use continents::Waterfall;
use erosion::ErosionTiles;
use glam::DVec2;
use ground::Palette;
use landforms::Landforms;
#[cfg(test)]
pub(crate) use query::find::SearchKind;
pub(crate) use query::sampled_area::SampledArea;
pub use query::start::Start;
use relief::{FineRelief, HeightmapSampler, Uplift};
use scatter::Scatter;
use water::Water;

/// How far the world reaches from the origin along each axis, in metres. `f64` resolves 0.1 mm out there.
pub(crate) const EXTENT: f64 = 1e12;

/// Clamps a position to ±[`EXTENT`]. A coordinate that is NaN becomes 0.
pub(crate) fn clamp_to_extent(position: DVec2) -> DVec2 {
    position.map(|metres| if metres.is_nan() { 0.0 } else { metres.clamp(-EXTENT, EXTENT) })
}

/// An infinite world. Share one between threads: it keeps bounded caches of the slow stages.
///
/// Positions are in metres. X is east, Z is south, and sea level is 0.
pub struct World {
    recipe: Recipe,
    /// The recipe with its scale applied, which is what every stage reads.
    scaled_recipe: Recipe,
    pub(crate) uplift: Arc<Uplift>,
    landforms: Landforms,
    fine_relief: FineRelief,
    pub(crate) palette: Palette,
    /// The same with the colours of the recipe's own pictures, which are read when it is first wanted.
    pictured_palette: OnceLock<Palette>,
    scatter: Scatter,
    location_stages: locations::LocationStages,
    underground: cave::CaveGenerator,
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

/// The land at each sample of a grid, row by row. The fields are those of [`Probe`].
#[derive(Clone)]
pub(crate) struct LandSamples {
    pub heights: Vec<f32>,
    pub water: Vec<Water>,
    pub weights: BiomeWeights,
    pub flow: Vec<f32>,
    pub wetness: Vec<f32>,
    pub sediment: Vec<f32>,
    /// The paving and clearing that locations leave at each sample. Empty if no location is near.
    pub marks: Vec<locations::Marks>,
}

impl World {
    /// A grid whose [`Grid::detail`] is much above this many metres is eroded on a coarser lattice,
    /// which is quicker but gives different side valleys.
    pub(crate) const MAX_SPACING_FOR_FULL_EROSION: f64 = 64.0;

    /// Checks the recipe, and reads any heightmap that it names. Nothing is generated until it is asked for.
    pub fn new(recipe: Recipe) -> Result<Self, RecipeError> {
        Self::builder(recipe).build()
    }

    /// Checks the recipe, and sets up every stage.
    fn with_extensions(recipe: Recipe, extensions: Extensions) -> Result<Self, RecipeError> {
        recipe.check()?;
        let scaled = recipe.scaled();
        let landforms = Landforms::new(&scaled);
        let layout =
            CellLayout::new(&scaled, Adjacency::new(&scaled)?).over(landforms.continents());
        let biomes = BiomeBlender::new(&scaled, layout);
        Ok(Self {
            uplift: Uplift::new(&scaled, biomes, &extensions.sources)?.into(),
            landforms,
            fine_relief: FineRelief::new(&scaled, &extensions.sources)?,
            palette: Palette::new(&scaled, &[]),
            pictured_palette: OnceLock::new(),
            scatter: Scatter::new(&scaled),
            location_stages: locations::LocationStages::new(&scaled, &extensions.locations),
            underground: cave::CaveGenerator::new(&scaled),
            fingerprints: HeightmapSampler::fingerprints(&scaled),
            extensions,
            scaled_recipe: scaled,
            recipe,
        })
    }

    /// Makes the world of an edited recipe. If the land keeps its shape, it shares this world's caches,
    /// so nothing is eroded again. If the biomes keep their places, it inherits the journal.
    #[cfg_attr(not(feature = "terrain"), allow(dead_code))]
    pub(crate) fn edited(&self, mut recipe: Recipe) -> Result<Self, RecipeError> {
        let Recipe { seed, layout, biomes, .. } = &self.recipe;
        let keeps_layout =
            (seed, layout, biomes.len()) == (&recipe.seed, &recipe.layout, recipe.biomes.len());
        if keeps_layout {
            recipe.journal = self.adaptive_odds().journal();
        } else if recipe.journal == self.recipe.journal {
            recipe = recipe.without_journal();
        }
        let fresh = Self::with_extensions(recipe, self.extensions.clone())?;
        if !fresh.recipe.has_same_landforms(&self.recipe) || fresh.fingerprints != self.fingerprints
        {
            return Ok(fresh);
        }
        Ok(Self { uplift: self.uplift.clone(), landforms: self.landforms.clone(), ..fresh })
    }

    /// A world for maps, previews and exports to sample. Sampling an adaptive world fixes its odds in
    /// that area for good, so one is copied. Any other world is shared.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub(crate) fn for_previews(self: &Arc<Self>) -> Arc<Self> {
        if self.adaptive_odds().is_adaptive()
            && let Ok(copy) =
                Self::with_extensions(self.recipe_with_journal(), self.extensions.clone())
        {
            return Arc::new(copy);
        }
        self.clone()
    }

    /// The recipe that it was made from.
    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// Its recipe with the current journal, which makes this same world again.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub(crate) fn recipe_with_journal(&self) -> Recipe {
        Recipe { journal: self.adaptive_odds().journal(), ..self.recipe.clone() }
    }

    /// The fingerprints of its heightmap files, as they were when it was made.
    pub(crate) fn fingerprints(&self) -> &Fingerprints {
        &self.fingerprints
    }

    /// The state by which biomes adapt to where the player spends time.
    #[cfg_attr(not(feature = "terrain"), allow(dead_code))]
    pub(crate) fn adaptive_odds(&self) -> &biome::AdaptiveOdds {
        &self.biomes().layout.fields.adaptive_odds
    }

    /// Limits the view distance `wanted`, in metres, to the recipe's horizon.
    #[cfg_attr(not(feature = "terrain"), allow(dead_code))]
    pub(crate) fn view_distance(&self, wanted: f64) -> f64 {
        wanted.min(self.recipe.sky.horizon.into())
    }

    /// Describes the point at `position`, which holds X and Z. It is clamped to ±10¹² m.
    ///
    /// The first call in an area erodes it, which takes a fraction of a second.
    pub fn probe(&self, position: DVec2) -> Probe {
        self.sample(&Grid::point(clamp_to_extent(position))).probe(0)
    }

    /// The finished land at each sample of a grid.
    ///
    /// Memory grows with the grid's area, so split one that is wider than [`Self::block_span`].
    pub(crate) fn sample(&self, grid: &Grid) -> LandSamples {
        let mut land = self.sample_without_caves(grid);
        self.shape_cave_mouths(grid, &mut land.heights);
        land
    }

    /// A range of heights, in metres, that holds all ground. It is worked out from the recipe alone.
    pub(crate) fn height_limits(&self) -> Span {
        /// Room for the overshoot of smoothing, and for channels, cuttings and knolls, in metres.
        const SLACK: f32 = 30.0;
        /// Room in proportion to the uplift.
        const HEADROOM: f32 = 1.05;
        let Span(low, high) = self.landform_limits();
        let biomes = 0..self.scaled_recipe.biomes.len();
        let displacement = biomes
            .map(|biome| self.fine_relief.max_displacement(&self.scaled_recipe, biome))
            .fold(0.0, f32::max);
        let lowest = HEADROOM * low - displacement - SLACK;
        let highest = HEADROOM * high + displacement + SLACK;
        Span(lowest.floor(), highest.ceil())
    }

    /// The widest grid, in metres, worth sampling in one piece at this [`Grid::detail`]: one erosion tile.
    pub(crate) fn block_span(detail: f64) -> f64 {
        ErosionTiles::tile_width(detail)
    }

    /// The stage that gives biome weights, and holds the layout of biomes.
    pub(crate) fn biomes(&self) -> &BiomeBlender {
        &self.uplift.biomes
    }
}

impl LandSamples {
    /// The paving and clearing that locations leave at one sample.
    pub fn marks_at(&self, index: usize) -> locations::Marks {
        self.marks.get(index).copied().unwrap_or(locations::Marks::NONE)
    }

    /// Gathers the values of one sample.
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
