//! The world as a pure function of its recipe and a position.
//!
//! A height is made in this order: `biome` weights, then `relief` (the uplift), `erosion` along the
//! valleys that `water` plans, `relief` again (the fine detail), and the channels that `water` cuts.
//! Or `continents` grows the land and its rivers first, and biomes follow; `landforms` chooses between the two.
//! `locations` levels ground for villages and roads, and `cave` shapes its mouths and what lies under them.
//! `edits` then changes it by hand, and `fields` take what is left around the settlements.
//! Then `ground` says what covers the land, `rock` and `scatter` what stands on it, and `query` searches it.
//! `names` labels its peaks, waters and regions. `weather`, `life` and `errands` change none of this.
#![warn(clippy::disallowed_methods, clippy::disallowed_types)]

pub(crate) mod biome;
mod builder;
mod cache;
pub(crate) mod cave;
mod continents;
pub(crate) mod edits;
mod erosion;
#[cfg_attr(not(feature = "game"), allow(dead_code))]
pub(crate) mod errands;
pub(crate) mod fields;
#[cfg(test)]
pub(crate) mod golden;
pub(crate) mod ground;
mod height_curve;
mod landforms;
pub(crate) mod lattice;
#[cfg_attr(not(feature = "terrain"), allow(dead_code))]
pub(crate) mod life;
pub(crate) mod locations;
pub(crate) mod names;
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
    recipe::{
        Adjacency, Edit, Recipe, RecipeError, Span, edits::check_edits, fingerprint::Fingerprints,
    },
};
use biome::{BiomeBlender, BiomeWeights, CellLayout};
use builder::Extensions;
pub use builder::WorldBuilder;
pub(crate) use continents::Waterfall;
use edits::Edits;
use erosion::ErosionTiles;
use glam::DVec2;
use ground::Palette;
use height_curve::HeightCurve;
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
    /// The recipe with its scale applied and without its edits, which is what every stage reads.
    scaled_recipe: Arc<Recipe>,
    pub(crate) uplift: Arc<Uplift>,
    landforms: Landforms,
    height_curve: HeightCurve,
    fine_relief: Arc<FineRelief>,
    pub(crate) palette: Arc<Palette>,
    /// The same with the colours of the recipe's own pictures, which are read when it is first wanted.
    pictured_palette: Arc<OnceLock<Palette>>,
    scatter: Arc<Scatter>,
    location_stages: Arc<locations::LocationStages>,
    underground: Arc<cave::CaveGenerator>,
    pub(crate) edits: Edits,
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
        let scaled = Recipe { edits: Vec::new(), ..recipe.scaled() };
        let landforms = Landforms::new(&scaled);
        let layout =
            CellLayout::new(&scaled, Adjacency::new(&scaled)?).over(landforms.continents());
        let biomes = BiomeBlender::new(&scaled, layout);
        let uplift = Uplift::new(&scaled, biomes, &extensions.sources)?;
        let fine_relief = FineRelief::new(&scaled, &extensions.sources)?;
        Ok(Self {
            fingerprints: HeightmapSampler::fingerprints(&scaled),
            height_curve: HeightCurve::new(&scaled.adjust, landforms.limits(&scaled, &uplift).1),
            uplift: uplift.into(),
            landforms,
            fine_relief: fine_relief.into(),
            palette: Palette::new(&scaled, &[]).into(),
            pictured_palette: Arc::default(),
            scatter: Scatter::new(&scaled).into(),
            location_stages: locations::LocationStages::new(&scaled, &extensions.locations).into(),
            underground: cave::CaveGenerator::new(&scaled).into(),
            edits: Edits::new(&recipe)?,
            extensions,
            scaled_recipe: scaled.into(),
            recipe,
        })
    }

    /// The same world with other edits. It shares every cache, so it is quick to make and to sample.
    pub(crate) fn with_edits(&self, edits: Vec<Edit>) -> Result<Self, RecipeError> {
        check_edits(&self.recipe, &edits)?;
        Ok(Self {
            edits: self.edits.replaced(&self.recipe, &edits)?,
            recipe: Recipe { edits, ..self.recipe.clone() },
            scaled_recipe: self.scaled_recipe.clone(),
            uplift: self.uplift.clone(),
            landforms: self.landforms.clone(),
            height_curve: self.height_curve,
            fine_relief: self.fine_relief.clone(),
            palette: self.palette.clone(),
            pictured_palette: self.pictured_palette.clone(),
            scatter: self.scatter.clone(),
            location_stages: self.location_stages.clone(),
            underground: self.underground.clone(),
            extensions: self.extensions.clone(),
            fingerprints: self.fingerprints.clone(),
        })
    }

    /// Makes the world of an edited recipe. If the land keeps its shape, it shares this world's caches,
    /// so nothing is eroded again. If the biomes keep their places, it inherits the journal.
    #[cfg_attr(not(feature = "terrain"), allow(dead_code))]
    pub(crate) fn edited(&self, mut recipe: Recipe) -> Result<Self, RecipeError> {
        if recipe.edits != self.recipe.edits && recipe.differs_only_in_edits(&self.recipe) {
            return self.with_edits(recipe.edits);
        }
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
    pub(crate) fn fingerprints(&self) -> Fingerprints {
        self.fingerprints.clone().into_iter().chain(self.edits.fingerprints()).collect()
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
        let mut land = self.sample_unedited(grid);
        self.apply_edits(grid, &mut land);
        self.lay_fields(grid, &mut land);
        land
    }

    /// The same without the recipe's edits.
    fn sample_unedited(&self, grid: &Grid) -> LandSamples {
        let mut land = self.sample_without_caves(grid);
        self.shape_cave_mouths(grid, &mut land.heights);
        self.lay_footpaths(grid, &mut land);
        land
    }

    /// A range of heights, in metres, that holds all ground. It is worked out from the recipe alone.
    pub(crate) fn height_limits(&self) -> Span {
        /// Room for the overshoot of smoothing, and for channels, cuttings and knolls, in metres.
        const SLACK: f32 = 30.0;
        /// Room in proportion to the uplift.
        const HEADROOM: f32 = 1.05;
        let Span(low, high) = self.landforms.limits(&self.scaled_recipe, &self.uplift);
        let [low, high] = [low, high].map(|height| self.height_curve.ground(height));
        let biomes = 0..self.scaled_recipe.biomes.len();
        let displacement = biomes
            .map(|biome| self.fine_relief.max_displacement(&self.scaled_recipe, biome))
            .fold(0.0, f32::max);
        let lowest = HEADROOM * low - displacement - SLACK;
        let highest = HEADROOM * high + displacement + SLACK;
        let Span(lowest, highest) = self.edits.height_limits(Span(lowest, highest));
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
