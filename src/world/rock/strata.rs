//! Strata: the beds of rock under the land, which are folded so broadly that they dip one way across
//! a district.
//!
//! A point's *horizon* is its height less the fold there. It is the same all along one bed.

use glam::{DVec2, Vec2};

use crate::{
    noise::{
        Fractal, Grid, Seed, Shape,
        curve::{cell_and_fraction, smoothstep, square},
    },
    recipe::Recipe,
    world::{biome::BiomeWeights, relief::ReliefSamples},
};

/// The wavelength and the height of folds, in metres. Beds then dip by up to about 15°.
const FOLD_WAVELENGTH: f64 = 6000.0;
const FOLD_HEIGHT: f32 = 900.0;
/// About how many beds there are from one hard band to the next.
const BEDS_PER_BAND: f32 = 14.0;
/// How far the face of steep rock is broken, in metres.
const FACE_ROUGHNESS: f32 = 1.5;

pub(crate) struct Strata {
    pub(super) seed: Seed,
    bed_seed: Seed,
    fold: Fractal,
    /// Makes bands come and go along a slope, which leaves ways up between them.
    band_noise: Fractal,
    /// Moves their edges in and out, as buttresses and bays.
    edge_noise: Fractal,
    /// Breaks up the face of steep rock.
    face_noise: Fractal,
}

impl Strata {
    pub fn new(recipe: &Recipe) -> Self {
        let seed = recipe.seed.named("strata");
        Self {
            seed,
            bed_seed: seed.named("beds"),
            fold: Fractal::new(seed.named("fold"), FOLD_WAVELENGTH, 1).scaled(FOLD_HEIGHT, 0.0),
            band_noise: Fractal::new(seed.named("bands"), 190.0, 2),
            edge_noise: Fractal::new(seed.named("edges"), 45.0, 2),
            face_noise: Fractal::with_spectrum(seed.named("faces"), 11.0, 3, 0.55, 2.0)
                .shaped(Shape::Ridged),
        }
    }

    /// The fold at a position in metres, and how far it rises in a metre along X and Z.
    pub(super) fn fold_and_dip(&self, position: DVec2) -> (f32, Vec2) {
        const STEP: f64 = 20.0;
        let fold = self.fold.at(position);
        let rise = |axis: DVec2| self.fold.at(position + axis * STEP) - fold;
        (fold, Vec2::new(rise(DVec2::X), rise(DVec2::Y)) / STEP as f32)
    }

    /// The horizon of the bottom of a bed, in beds. They differ in thickness.
    pub(super) fn bed_bottom(&self, bed: i64) -> f32 {
        bed as f32 + self.bed_seed.with(bed).with(0).between(-0.33, 0.33)
    }

    /// How well a bed resists the weather, from 0 to 1.
    pub(super) fn hardness(&self, bed: i64) -> f32 {
        self.bed_seed.with(bed).unit()
    }

    /// How far a bed stands out at a position, from 0 to 1. It changes over tens of metres.
    pub(super) fn prominence(&self, bed: i64, position: DVec2) -> f32 {
        let shift = 900.0 * self.bed_seed.with(bed).with(1).jitter().as_dvec2();
        smoothstep(-0.4, 0.4, self.edge_noise.at(position + shift))
    }

    /// The thickness of the band at a horizon, in which bands are 1 apart on average; how far up it that is,
    /// from 0 to 1; and how far it stands out as a cliff, which many do not.
    fn band_at(&self, horizon: f32) -> (f32, f32, f32) {
        let seed = |band: i64| self.bed_seed.with(band).with(2);
        let bottom = |band: i64| band as f32 + seed(band).between(-0.38, 0.38);
        let (guess, _) = cell_and_fraction(horizon.into());
        let band =
            guess - i64::from(horizon < bottom(guess)) + i64::from(horizon >= bottom(guess + 1));
        let thickness = bottom(band + 1) - bottom(band);
        (
            thickness,
            (horizon - bottom(band)) / thickness,
            smoothstep(0.2, 0.5, seed(band).with(0).unit()),
        )
    }

    /// The most that bands can raise or lower the ground of a biome, in metres.
    pub fn max_displacement(recipe: &Recipe, biome: usize) -> f32 {
        let bedrock = &recipe.biomes[biome].bedrock;
        bedrock.bands * (0.5 * bedrock.beds * BEDS_PER_BAND + FACE_ROUGHNESS)
    }

    /// Steepens slopes into cliffs where hard bands cross them, and lays scree under those.
    pub fn cut_bands(
        &self,
        recipe: &Recipe,
        grid: &Grid,
        weights: &BiomeWeights,
        relief: &mut ReliefSamples,
    ) {
        let mut noises = None;
        let mut lifts = vec![0.0; grid.len()];
        for (biome, weights) in &weights.planes {
            let bedrock = &recipe.biomes[*biome].bedrock;
            let period = bedrock.beds * BEDS_PER_BAND;
            let strength = bedrock.bands * smoothstep(0.7, 0.3, grid.detail as f32 / period);
            let least_slope = libm::tanf((bedrock.slope - 10.0).to_radians());
            let is_steep = |&at: &usize| {
                weights[at] > 0.0 && relief.slopes[at].length_squared() > square(least_slope)
            };
            let steep: Vec<_> =
                (0..grid.len()).filter(|_| strength > 0.0).filter(is_steep).collect();
            if steep.is_empty() {
                continue;
            }
            let [folds, bands, edges, faces] = noises.get_or_insert_with(|| {
                [&self.fold, &self.band_noise, &self.edge_noise, &self.face_noise]
                    .map(|noise| noise.sample(grid))
            });
            for at in steep {
                let lift = &mut lifts[at];
                let height = relief.heights[at];
                let on_slope = smoothstep(0.0, 0.25, relief.slopes[at].length() - least_slope);
                let share = weights[at]
                    * strength
                    * on_slope
                    * relief.upland[at]
                    * smoothstep(-0.22, 0.12, bands[at])
                    * smoothstep(0.0, period, height);
                let horizon = (height - folds[at]) / period + 0.3 * edges[at];
                let (thickness, within, hardness) = self.band_at(horizon);
                let share = share * hardness;
                *lift +=
                    share * 0.62 * period * thickness * (smoothstep(0.36, 0.64, within) - within);
                let on_riser = share * smoothstep(0.3, 0.4, within) * smoothstep(0.7, 0.6, within);
                let is_rock = smoothstep(0.2, 0.45, relief.slopes[at].length() - least_slope);
                *lift +=
                    FACE_ROUGHNESS * faces[at] * on_riser.max(weights[at] * strength * is_rock);
                let scree = smoothstep(0.02, 0.25, within) * smoothstep(0.55, 0.42, within);
                relief.sediment[at] += share * scree * (1.0 - relief.sediment[at]);
            }
        }
        if noises.is_some() {
            relief.heights.iter_mut().zip(lifts).for_each(|(height, lift)| *height += lift);
        }
    }
}
