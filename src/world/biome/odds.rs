//! The odds of each biome in each cell. Broad noise fields set them, so that biomes form large regions.
//!
//! Every method of layout is only a way of setting odds, so adjacency rules hold under all of them.
//! Odds are worked out as natural logarithms, for each cell in turn and each biome within it.

use std::sync::Arc;

use super::AdaptiveOdds;
use crate::{
    noise::{Fractal, Grid, Seed},
    recipe::{Biome, BiomeSet, Method, Recipe, Span},
    world::{continents::Continents, lattice::patch::CellRange},
};

/// How fast a biome's log odds fall outside its climate.
const CLIMATE_STRICTNESS: f32 = 90.0;
/// How far a biome's own patch noise moves its log odds.
const PATCH_STRENGTH: f32 = 22.0;
/// Multiplies adaptive shifts, which patch noise would otherwise drown.
const SHIFT_GAIN: f32 = 3.5;
/// The least log odds, relative to the cell's likeliest biome. Odds never reach zero, so that the
/// adjacency rules can force any biome.
const MIN_LOG_ODDS: f32 = -80.0;
/// What a field is divided by to bring it back to about the range of plain noise.
const FIELD_AMPLITUDE: f32 = 1.5;

/// The noise fields that set the odds. Their coordinates are in cells.
pub(crate) struct OddsFields {
    pub adaptive_odds: AdaptiveOdds,
    /// The land whose climate sets the odds, and the width of a cell in metres. Without it, the noise below does.
    pub(super) continents: Option<(Arc<Continents>, f64)>,
    method: Method,
    /// The biomes of the method `Climate`: rows from cold to hot, each from dry to wet.
    climate_table: Vec<Vec<usize>>,
    pub(super) continent: Fractal,
    /// Mountain ranges follow the lines on which this is zero.
    fault: Fractal,
    /// How rugged the land is on those lines.
    orogeny: Fractal,
    pub(super) warmth: Fractal,
    pub(super) wetness: Fractal,
    /// Each with its patch noise, which includes the logarithm of its weight.
    biomes: Vec<(Biome, Fractal)>,
}

/// The odds of each biome in each cell of a range. Cells are indexed row by row.
pub(super) struct BiomeOdds {
    biome_count: usize,
    weights: Vec<DrawWeight>,
}

/// One biome's odds in one cell, where the likeliest has 1.
#[derive(Clone, Copy)]
struct DrawWeight {
    value: f32,
    log: f32,
}

impl BiomeOdds {
    /// Picks one of `options`, each as often as its odds in `cell`. `random` runs from 0 to 1.
    pub fn draw(&self, cell: usize, options: BiomeSet, random: f32) -> usize {
        let weight = |biome: usize| self.in_cell(cell)[biome].value;
        // Never quite zero, which would pick the first option however unlikely it is.
        let mut remaining = random.max(1e-7) * options.iter().map(weight).sum::<f32>();
        for biome in options.iter() {
            remaining -= weight(biome);
            if remaining < 0.0 {
                return biome;
            }
        }
        // Rounding has left a little over.
        options.iter().max_by(|&a, &b| weight(a).total_cmp(&weight(b))).unwrap_or(0)
    }

    /// The Shannon entropy of a draw from `options` in `cell`: `H = ln Σw − Σ(w ln w) / Σw`.
    pub fn entropy(&self, cell: usize, options: BiomeSet) -> f32 {
        let weights = self.in_cell(cell);
        let mut total = 0.0;
        let mut weighted_logs = 0.0;
        for weight in options.iter().map(|biome| weights[biome]) {
            total += weight.value;
            weighted_logs += weight.value * weight.log;
        }
        libm::logf(total) - weighted_logs / total
    }

    fn in_cell(&self, cell: usize) -> &[DrawWeight] {
        &self.weights[cell * self.biome_count..][..self.biome_count]
    }
}

impl OddsFields {
    pub(super) fn new(recipe: &Recipe, seed: Seed) -> Self {
        let layout = &recipe.layout;
        let [warmer, wetter] = recipe.adjust.climate_shift();
        let field = |name, wavelength: f32, octaves| {
            Fractal::new(seed.named(name), wavelength.into(), octaves)
        };
        let biomes = recipe.biomes.iter().map(|biome| {
            let patches = Fractal::new(
                seed.named("patches").named(&biome.seed_name()),
                layout.patches.into(),
                2,
            );
            let log_weight = libm::logf(biome.weight.max(f32::MIN_POSITIVE));
            (biome.clone(), patches.scaled(PATCH_STRENGTH, log_weight))
        });
        let biome_indices = |names: &Vec<String>| {
            names.iter().filter_map(|name| recipe.biome_index(name)).collect()
        };
        Self {
            adaptive_odds: AdaptiveOdds::new(recipe),
            continents: None,
            method: layout.method,
            climate_table: layout.table.iter().map(biome_indices).collect(),
            continent: field("continent", layout.continents, 5).scaled(FIELD_AMPLITUDE, 0.0),
            fault: field("fault", layout.ranges, 3).scaled(2.4, 0.0),
            orogeny: field("uplift", layout.ranges, 2).scaled(1.1, 0.38),
            warmth: field("warmth", layout.climates, 3).scaled(1.4, warmer),
            wetness: field("wetness", layout.climates, 3).scaled(1.4, wetter),
            biomes: biomes.collect(),
        }
    }

    /// The odds in a range of cells, by the recipe's method of layout.
    pub(super) fn sample(&self, cells: CellRange) -> BiomeOdds {
        let line = |from: i64, to: i64| (from..=to).map(|cell| cell as f64).collect();
        let grid = Grid {
            xs: line(cells.min.x, cells.max.x),
            zs: line(cells.min.y, cells.max.y),
            detail: 0.0,
        };
        let biome_count = self.biomes.len();
        // Read only by the methods that adapt, as reading shifts writes them to the journal.
        let shifts = || self.adaptive_odds.shifts_in(cells, biome_count);
        let log_odds = match self.method {
            Method::Collapse | Method::Finite => self.log_odds_by_climate(&grid, &shifts()),
            Method::Bands => self.log_odds_by_band(&grid, &shifts()),
            Method::Climate => self.log_odds_by_table(&grid),
            Method::Single => self.log_odds_of_single_biome(grid.len()),
        };
        let weights = log_odds.chunks(biome_count).flat_map(|in_cell| {
            let likeliest = in_cell.iter().copied().fold(f32::MIN, f32::max);
            in_cell.iter().map(move |log| {
                let log = (log - likeliest).max(MIN_LOG_ODDS);
                DrawWeight { value: libm::expf(log), log }
            })
        });
        BiomeOdds { biome_count, weights: weights.collect() }
    }

    /// Each biome's patch noise and adaptive shift, less a penalty for fields outside its `climate`.
    fn log_odds_by_climate(&self, grid: &Grid, shifts: &[f32]) -> Vec<f32> {
        let climates = self.climates(grid);
        let patches: Vec<_> = self.biomes.iter().map(|(_, patches)| patches.sample(grid)).collect();
        let log_odds = |(index, shift): (usize, &f32)| {
            let cell = index / self.biomes.len();
            let biome = index % self.biomes.len();
            let climate = &self.biomes[biome].0.climate;
            let spans = [climate.continent, climate.ruggedness, climate.warmth, climate.wetness];
            let excess: f32 = spans
                .iter()
                .zip(climates[cell])
                .map(|(span, value)| span.distance_outside(value.clamp(-1.0, 1.0)))
                .sum();
            patches[biome][cell] - CLIMATE_STRICTNESS * excess + SHIFT_GAIN * shift
        };
        shifts.iter().enumerate().map(log_odds).collect()
    }

    /// The continent, ruggedness, warmth and wetness of each cell of a grid whose coordinates are in cells.
    fn climates(&self, grid: &Grid) -> Vec<[f32; 4]> {
        if let Some((continents, cell_size)) = &self.continents {
            let in_metres =
                |line: &[f64]| line.iter().map(|cell| (cell + 0.5) * cell_size).collect();
            return continents.rough_climates(&Grid {
                xs: in_metres(&grid.xs),
                zs: in_metres(&grid.zs),
                detail: 0.0,
            });
        }
        let [continent, fault, orogeny, warmth, wetness] =
            [&self.continent, &self.fault, &self.orogeny, &self.warmth, &self.wetness]
                .map(|field| field.sample(grid));
        (0..grid.len())
            .map(|at| [continent[at], orogeny[at] - fault[at].abs(), warmth[at], wetness[at]])
            .collect()
    }

    /// Cuts the continent field into a band for each biome, in order, each as wide as its shifted weight.
    fn log_odds_by_band(&self, grid: &Grid, shifts: &[f32]) -> Vec<f32> {
        let mut log_odds = Vec::with_capacity(shifts.len());
        for (field, shifts) in
            self.continent.sample(grid).into_iter().zip(shifts.chunks(self.biomes.len()))
        {
            let widths = || {
                let biomes = self.biomes.iter().zip(shifts);
                biomes.map(|((biome, _), &shift)| biome.weight * libm::expf(shift))
            };
            let total_width = widths().sum::<f32>();
            // Just short of 1, to stay inside the last band.
            let position = quantile(field).min(0.999) * total_width;
            let mut band_start = 0.0;
            for width in widths() {
                let band = Span(band_start, band_start + width);
                let is_inside = (band.0..band.1).contains(&position);
                log_odds.push(forced_log_odds(
                    is_inside,
                    band.distance_outside(position) / total_width,
                ));
                band_start = band.1;
            }
        }
        log_odds
    }

    /// Looks each cell's biome up in the climate table. Others of the same row are the first fallback.
    fn log_odds_by_table(&self, grid: &Grid) -> Vec<f32> {
        let bucket =
            |field: f32, count: usize| ((quantile(field) * count as f32) as usize).min(count - 1);
        let climates = self.warmth.sample(grid).into_iter().zip(self.wetness.sample(grid));
        let log_odds = climates.flat_map(|(warmth, wetness)| {
            let row = &self.climate_table[bucket(warmth, self.climate_table.len())];
            let listed = row[bucket(wetness, row.len())];
            (0..self.biomes.len()).map(move |biome| {
                forced_log_odds(biome == listed, f32::from(!row.contains(&biome)))
            })
        });
        log_odds.collect()
    }

    /// Chooses the first biome with any weight, in every cell.
    fn log_odds_of_single_biome(&self, cell_count: usize) -> Vec<f32> {
        let biome_count = self.biomes.len();
        let first = self.biomes.iter().position(|(biome, _)| biome.weight > 0.0);
        (0..cell_count * biome_count)
            .map(|index| forced_log_odds(first == Some(index % biome_count), 0.0))
            .collect()
    }
}

/// About what fraction of the plane has a lower value of a field.
fn quantile(field: f32) -> f32 {
    Fractal::cdf(field / FIELD_AMPLITUDE)
}

/// Log odds under which the chosen biome always wins, unless a rule forbids it. Then the biome with the
/// least `mismatch`, from 0 to 1, stands in.
fn forced_log_odds(is_chosen: bool, mismatch: f32) -> f32 {
    if is_chosen { 0.0 } else { 0.5 * MIN_LOG_ODDS * (1.0 + mismatch) }
}
