//! The odds of each biome in each cell, from broad fields. Without them a map is confetti.

use crate::{
    noise::{Fractal, Grid, Seed},
    recipe::{Climate, Recipe},
    world::patch::CellRange,
};

/// How fast the logarithm of a biome's odds falls outside its climate.
const CLIMATE_STRICTNESS: f32 = 90.0;
/// How far a biome's own patch noise moves that logarithm.
const PATCH_STRENGTH: f32 = 22.0;
/// The longest odds allowed, as a logarithm, so that the rules can always force a biome.
const LONGEST_ODDS: f32 = -80.0;

/// Fields over cell coordinates.
pub(super) struct OddsFields {
    continent: Fractal,
    /// Ranges follow the lines on which this is zero...
    fault: Fractal,
    /// ...where this lets them.
    uplift: Fractal,
    warmth: Fractal,
    wetness: Fractal,
    biomes: Vec<(Climate, Fractal)>,
}

/// The logarithm of each biome's weight in each cell, and the weight itself.
pub(super) struct Odds {
    biomes: usize,
    weights: Vec<(f32, f32)>,
}

impl Odds {
    pub fn of(&self, cell: usize) -> &[(f32, f32)] {
        &self.weights[cell * self.biomes..][..self.biomes]
    }
}

impl OddsFields {
    pub fn new(recipe: &Recipe, seed: Seed) -> Self {
        let layout = &recipe.layout;
        let field = |name, wavelength: f32, octaves| {
            Fractal::new(seed.named(name), wavelength.into(), octaves)
        };
        let biomes = recipe.biomes.iter().map(|biome| {
            let patches =
                Fractal::new(seed.named("patches").named(&biome.name), layout.patches.into(), 2);
            let log_weight = libm::logf(biome.weight.max(f32::MIN_POSITIVE));
            (biome.climate.clone(), patches.scaled(PATCH_STRENGTH, log_weight))
        });
        Self {
            continent: field("continent", layout.continents, 5).scaled(1.5, 0.0),
            fault: field("fault", layout.ranges, 3).scaled(2.4, 0.0),
            uplift: field("uplift", layout.ranges, 2).scaled(1.1, 0.38),
            warmth: field("warmth", layout.climates, 3).scaled(1.4, 0.0),
            wetness: field("wetness", layout.climates, 3).scaled(1.4, 0.0),
            biomes: biomes.collect(),
        }
    }

    /// The odds in a square of cells.
    pub fn sample(&self, square: CellRange) -> Odds {
        let grid = Grid::square(square.min.as_dvec2(), 1.0, square.width());
        let [continent, fault, uplift, warmth, wetness] =
            [&self.continent, &self.fault, &self.uplift, &self.warmth, &self.wetness]
                .map(|field| field.sample(&grid));
        let patches: Vec<_> =
            self.biomes.iter().map(|(_, patches)| patches.sample(&grid)).collect();

        let mut weights = Vec::with_capacity(grid.len() * self.biomes.len());
        for cell in 0..grid.len() {
            let first = weights.len();
            weights.extend(self.biomes.iter().zip(&patches).map(|((climate, _), patches)| {
                let excess = climate.continent.excess(continent[cell].clamp(-1.0, 1.0))
                    + climate
                        .ruggedness
                        .excess((uplift[cell] - fault[cell].abs()).clamp(-1.0, 1.0))
                    + climate.warmth.excess(warmth[cell].clamp(-1.0, 1.0))
                    + climate.wetness.excess(wetness[cell].clamp(-1.0, 1.0));
                (patches[cell] - CLIMATE_STRICTNESS * excess, 0.0)
            }));
            let best = weights[first..].iter().fold(f32::MIN, |best, &(log, _)| best.max(log));
            for (log, weight) in &mut weights[first..] {
                *log = (*log - best).max(LONGEST_ODDS);
                *weight = libm::expf(*log);
            }
        }
        Odds { biomes: self.biomes.len(), weights }
    }
}
