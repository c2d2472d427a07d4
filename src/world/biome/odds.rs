//! The odds of each biome in each cell, from broad fields. Without them a map is confetti.
//!
//! Every method of layout is only a way of setting odds, so adjacency rules hold under all of them.

use super::AdaptiveOdds;
use crate::{
    noise::{Fractal, Grid, Seed},
    recipe::{Biome, BiomeSet, Method, Recipe, Span},
    world::lattice::patch::CellRange,
};

/// How fast the logarithm of a biome's odds falls outside its climate.
const CLIMATE_STRICTNESS: f32 = 90.0;
/// How far a biome's own patch noise moves that logarithm.
const PATCH_STRENGTH: f32 = 22.0;
/// Against that noise, a shift in odds must be this many times larger to move a share as much.
const SHIFT_GAIN: f32 = 3.5;
/// The longest odds allowed, as a logarithm, so that the rules can always force a biome.
const LONGEST_ODDS: f32 = -80.0;

/// Fields over cell coordinates.
pub(crate) struct OddsFields {
    pub adaptive_odds: AdaptiveOdds,
    method: Method,
    /// Rows from cold to hot, each from dry to wet.
    table: Vec<Vec<usize>>,
    pub(super) continent: Fractal,
    /// Ranges follow the lines on which this is zero...
    fault: Fractal,
    /// ...where this lets them.
    uplift: Fractal,
    pub(super) warmth: Fractal,
    pub(super) wetness: Fractal,
    biomes: Vec<(Biome, Fractal)>,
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

    /// One of `options`, each as often as its weight. `chance` runs from 0 to 1.
    pub fn draw(&self, cell: usize, options: BiomeSet, chance: f32) -> usize {
        let weight = |biome: usize| self.of(cell)[biome].1;
        let mut left = chance.max(1e-7) * options.iter().map(weight).sum::<f32>();
        let drawn = options.iter().find(|&biome| {
            left -= weight(biome);
            left < 0.0
        });
        drawn
            .or_else(|| options.iter().max_by(|&a, &b| weight(a).total_cmp(&weight(b))))
            .unwrap_or(0)
    }
}

impl OddsFields {
    pub(super) fn new(recipe: &Recipe, seed: Seed) -> Self {
        let layout = &recipe.layout;
        let field = |name, wavelength: f32, octaves| {
            Fractal::new(seed.named(name), wavelength.into(), octaves)
        };
        let biomes = recipe.biomes.iter().map(|biome| {
            let patches =
                Fractal::new(seed.named("patches").named(&biome.key()), layout.patches.into(), 2);
            let log_weight = libm::logf(biome.weight.max(f32::MIN_POSITIVE));
            (biome.clone(), patches.scaled(PATCH_STRENGTH, log_weight))
        });
        let row = |names: &Vec<String>| {
            names.iter().filter_map(|name| recipe.biome_index(name)).collect()
        };
        Self {
            adaptive_odds: AdaptiveOdds::new(recipe),
            method: layout.method,
            table: layout.table.iter().map(row).collect(),
            continent: field("continent", layout.continents, 5).scaled(1.5, 0.0),
            fault: field("fault", layout.ranges, 3).scaled(2.4, 0.0),
            uplift: field("uplift", layout.ranges, 2).scaled(1.1, 0.38),
            warmth: field("warmth", layout.climates, 3).scaled(1.4, 0.0),
            wetness: field("wetness", layout.climates, 3).scaled(1.4, 0.0),
            biomes: biomes.collect(),
        }
    }

    pub(super) fn sample(&self, cells: CellRange) -> Odds {
        let line = |from: i64, to: i64| (from..=to).map(|at| at as f64).collect();
        let grid = Grid {
            xs: line(cells.min.x, cells.max.x),
            zs: line(cells.min.y, cells.max.y),
            detail: 0.0,
        };
        let biomes = self.biomes.len();
        let shifts = || self.adaptive_odds.shifts_in(cells, biomes);
        let logs = match self.method {
            Method::Collapse | Method::Finite => self.by_habitat(&grid, &shifts()),
            Method::Bands => self.by_band(&grid, &shifts()),
            Method::Climate => self.by_table(&grid),
            Method::Single => {
                let first = self.biomes.iter().position(|(biome, _)| biome.weight > 0.0);
                (0..grid.len() * biomes)
                    .map(|at| sure_of(first == Some(at % biomes), 0.0))
                    .collect()
            }
        };
        let weights = logs.chunks(biomes).flat_map(|logs| {
            let best = logs.iter().copied().fold(f32::MIN, f32::max);
            logs.iter()
                .map(move |log| (log - best).max(LONGEST_ODDS))
                .map(|log| (log, libm::expf(log)))
        });
        Odds { biomes, weights: weights.collect() }
    }

    fn by_habitat(&self, grid: &Grid, shifts: &[f32]) -> Vec<f32> {
        let [continent, fault, uplift, warmth, wetness] =
            [&self.continent, &self.fault, &self.uplift, &self.warmth, &self.wetness]
                .map(|field| field.sample(grid));
        let patches: Vec<_> = self.biomes.iter().map(|(_, patches)| patches.sample(grid)).collect();
        let log = |(at, shift): (usize, &f32)| {
            let (cell, biome) = (at / self.biomes.len(), at % self.biomes.len());
            let climate = &self.biomes[biome].0.climate;
            let fields = [
                (climate.continent, continent[cell]),
                (climate.ruggedness, uplift[cell] - fault[cell].abs()),
                (climate.warmth, warmth[cell]),
                (climate.wetness, wetness[cell]),
            ];
            let excess: f32 =
                fields.iter().map(|(span, value)| span.excess(value.clamp(-1.0, 1.0))).sum();
            patches[biome][cell] - CLIMATE_STRICTNESS * excess + SHIFT_GAIN * shift
        };
        shifts.iter().enumerate().map(log).collect()
    }

    fn by_band(&self, grid: &Grid, shifts: &[f32]) -> Vec<f32> {
        let mut logs = Vec::with_capacity(shifts.len());
        for (field, shifts) in
            self.continent.sample(grid).into_iter().zip(shifts.chunks(self.biomes.len()))
        {
            let widths = || {
                self.biomes
                    .iter()
                    .zip(shifts)
                    .map(|((biome, _), &shift)| biome.weight * libm::expf(shift))
            };
            let (total, mut top) = (widths().sum::<f32>(), 0.0);
            let place = Fractal::share_below(field / 1.5).min(0.999) * total;
            logs.extend(widths().map(|width| {
                let band = Span(top, top + width);
                top = band.1;
                sure_of((band.0..band.1).contains(&place), band.excess(place) / total)
            }));
        }
        logs
    }

    fn by_table(&self, grid: &Grid) -> Vec<f32> {
        let pick = |field: f32, count: usize| {
            ((Fractal::share_below(field / 1.5) * count as f32) as usize).min(count - 1)
        };
        let climates = self.warmth.sample(grid).into_iter().zip(self.wetness.sample(grid));
        let logs = climates.flat_map(|(warmth, wetness)| {
            let row = &self.table[pick(warmth, self.table.len())];
            let listed = row[pick(wetness, row.len())];
            (0..self.biomes.len())
                .map(move |biome| sure_of(biome == listed, f32::from(!row.contains(&biome))))
        });
        logs.collect()
    }
}

/// The logarithm of odds under which the chosen biome always wins, unless a rule forbids it. Then the
/// least `distant`, from 0 to 1, stands in.
fn sure_of(is_chosen: bool, distant: f32) -> f32 {
    if is_chosen { 0.0 } else { 0.5 * LONGEST_ODDS * (1.0 + distant) }
}
