//! Fractal noise: octaves of gradient noise, summed.

use fearless_simd::{Level, dispatch};
use glam::DVec2;

use super::{
    Grid, Seed, Shape, Source,
    gradient::{Octave, value_and_delta},
    source::{DiamondSquare, OctaveSampler},
    sweep,
};

/// The scale of the logistic distribution that approximates the values of plain noise.
const LOGISTIC_SCALE: f32 = 0.105;
/// Octaves finer than this many metres are dropped: `f64` cannot place them far from the origin.
const FINEST_WAVELENGTH: f64 = 1e-3;

/// Seeded fractal gradient noise that never repeats.
#[derive(Clone, Debug)]
pub(crate) struct Fractal {
    octaves: Vec<Octave>,
    shape: Shape,
    mean: f32,
}

impl Fractal {
    /// Noise within ±1. The first octave has `wavelength` metres, and each later one has half the
    /// wavelength and amplitude of the one before.
    pub fn new(seed: Seed, wavelength: f64, octaves: u32) -> Self {
        Self::with_spectrum(seed, wavelength, octaves, 0.5, 2.0)
    }

    /// As [`Self::new`], but each octave has `persistence` times the amplitude and `lacunarity`
    /// times the frequency of the one before.
    pub fn with_spectrum(
        seed: Seed,
        wavelength: f64,
        octaves: u32,
        persistence: f32,
        lacunarity: f64,
    ) -> Self {
        let mut frequency = 1.0 / wavelength;
        let mut amplitude = 1.0;
        let mut list = Vec::new();
        while list.len() < octaves as usize && frequency * FINEST_WAVELENGTH <= 1.0 {
            let seed = seed.with(0).with(list.len() as i64);
            list.push(Octave { seed, frequency, shift: seed.jitter().as_dvec2(), amplitude });
            frequency *= lacunarity;
            amplitude *= persistence;
        }
        let total: f32 = list.iter().map(|octave| octave.amplitude).sum();
        Self { octaves: list, shape: Shape::Plain, mean: 0.0 }.scaled(1.0 / total.max(1.0), 0.0)
    }

    /// Multiplies the noise, then adds `height_offset`.
    pub fn scaled(mut self, multiplier: f32, height_offset: f32) -> Self {
        for octave in &mut self.octaves {
            octave.amplitude *= multiplier;
        }
        self.octaves.retain(|octave| octave.amplitude != 0.0);
        Self { mean: self.mean * multiplier + height_offset, ..self }
    }

    /// Adds `offset` metres to every position that is sampled, which moves the pattern the other
    /// way.
    pub fn offset(mut self, offset: DVec2) -> Self {
        for octave in &mut self.octaves {
            octave.shift += offset * octave.frequency;
        }
        self
    }

    /// Makes the noise plain, ridged or billowy.
    pub fn shaped(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    /// The noise at one position in world metres, with every octave.
    pub fn at(&self, position: DVec2) -> f32 {
        let mut base = self.mean;
        let mut sum = 0.0;
        for octave in &self.octaves {
            let gain = self.shape.gain_before_fold(octave.amplitude);
            let (value, delta) =
                value_and_delta(octave.seed, octave.lattice_position(position), gain);
            match self.shape {
                // Values and deltas are summed separately, to round as the grid kernel does.
                Shape::Plain => {
                    base += value;
                    sum += delta;
                }
                shape => sum += shape.fold(value + delta) * octave.amplitude,
            }
        }
        sum + base
    }

    /// The noise at every position of a grid, less any octaves too fine for its detail. At full
    /// detail it gives the same bits as [`Self::at`], many times faster.
    pub fn sample(&self, grid: &Grid) -> Vec<f32> {
        self.sample_with_simd(Level::new(), grid)
    }

    /// About what fraction of plain, unscaled noise lies below `level`: its cumulative distribution
    /// function.
    pub fn cdf(level: f32) -> f32 {
        1.0 / (1.0 + libm::expf(-level / LOGISTIC_SCALE))
    }

    /// The level below which about `share` of plain, unscaled noise lies: the inverse of
    /// [`Self::cdf`]. It stays finite at shares of 0 and 1.
    pub fn quantile(share: f32) -> f32 {
        (LOGISTIC_SCALE * libm::logf(share / (1.0 - share))).clamp(-9.0, 9.0)
    }

    /// Sums these octaves of any `source` at `points`, which are in world metres. Octaves too fine
    /// for samples `detail` metres apart are left out.
    pub fn sample_source(&self, source: Source, points: &[DVec2], detail: f64) -> Vec<f32> {
        let mut values = vec![self.mean; points.len()];
        if source != Source::DiamondSquare {
            for octave in self.octaves_visible_at(detail) {
                let mut sampler = OctaveSampler::new(source, octave.seed);
                for (value, &point) in values.iter_mut().zip(points) {
                    let noise = sampler.at(octave.lattice_position(point));
                    *value += self.shape.fold(noise) * octave.amplitude;
                }
            }
        } else if let Some(coarsest) = self.octaves_visible_at(detail).next() {
            // The octaves of diamond-square are its subdivisions, so their sum is folded as one.
            let octaves = self.octaves_visible_at(detail);
            let mut sampler =
                DiamondSquare::new(octaves.map(|octave| (octave.seed, octave.amplitude)).collect());
            for (value, &point) in values.iter_mut().zip(points) {
                *value += self.shape.fold(sampler.at(coarsest.lattice_position(point)));
            }
        }
        values
    }

    /// The octaves that samples `detail` metres apart can show without aliasing: those with at
    /// least two samples to a lattice cell.
    fn octaves_visible_at(&self, detail: f64) -> impl Iterator<Item = &Octave> {
        self.octaves.iter().filter(move |octave| octave.frequency * detail <= 0.5)
    }

    /// [`Self::sample`], on a given SIMD instruction set.
    fn sample_with_simd(&self, level: Level, grid: &Grid) -> Vec<f32> {
        let octaves: Vec<_> = self.octaves_visible_at(grid.detail).cloned().collect();
        let mean = self.mean;
        // One loop for each shape, so that none has a branch inside.
        dispatch!(level, simd => match self.shape {
            Shape::Plain => sweep::sum_octaves(simd, &octaves, grid, mean, Shape::Plain),
            Shape::Ridged => sweep::sum_octaves(simd, &octaves, grid, mean, Shape::Ridged),
            Shape::Billow => sweep::sum_octaves(simd, &octaves, grid, mean, Shape::Billow),
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Every set of vector instructions that this processor has.
    fn simd_levels() -> Vec<Level> {
        let best = Level::new();
        let mut levels = vec![best, Level::baseline()];
        #[cfg(target_arch = "x86_64")]
        levels.extend(
            [best.as_sse4_2().map(Level::Sse4_2), best.as_avx2().map(Level::Avx2)].iter().flatten(),
        );
        levels.dedup_by_key(|level| std::mem::discriminant(level));
        levels
    }

    fn correlation(a: &[f32], b: &[f32]) -> f32 {
        let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
        dot(a, b) / (dot(a, a) * dot(b, b)).sqrt()
    }

    /// 100 × 100 samples of noise, whose western edge is at `x`.
    fn sample_patch(seed: u64, x: f64) -> Vec<f32> {
        Fractal::new(Seed(seed), 1.0, 3).sample(&Grid::square(DVec2::new(x, 0.0), 1.0, 100))
    }

    proptest! {
        #[test]
        fn grids_match_points_on_every_vector_width(
            seed: u64,
            (x, z) in (-1e9..1e9, -1e9..1e9),
            spacing in 0.01..300.0,
            (columns, rows) in (1..300_usize, 1..30_usize),
            shape in prop::sample::select(&[Shape::Plain, Shape::Ridged, Shape::Billow][..]),
        ) {
            let noise = Fractal::with_spectrum(Seed(seed), 300.0, 6, 0.55, 2.1)
                .shaped(shape)
                .offset(DVec2::new(12.5, -7.0))
                .scaled(80.0, 5.0);
            let grid = Grid::square(DVec2::new(x, z), spacing, 300).subgrid(0..columns, 0..rows);
            let points: Vec<u32> = grid.positions().map(|at| noise.at(at).to_bits()).collect();
            for level in simd_levels() {
                let sampled = noise.sample_with_simd(level, &grid);
                prop_assert!(sampled.iter().map(|value| value.to_bits()).eq(points.iter().copied()));
                prop_assert!(sampled.iter().all(|value| (value - 5.0).abs() <= 80.0));
            }
        }
    }

    #[test]
    fn noise_does_not_repeat_at_any_power_of_two() {
        for power in 7..40 {
            assert!(
                correlation(&sample_patch(1, 0.0), &sample_patch(1, (1_u64 << power) as f64)).abs()
                    < 0.06
            );
        }
    }

    #[test]
    fn neighbouring_seeds_are_unrelated_up_to_the_largest() {
        for (a, b) in [(1, 2), (0, 1), (u64::MAX - 1, u64::MAX), (u64::MAX, 0)] {
            assert!(correlation(&sample_patch(a, 0.0), &sample_patch(b, 0.0)).abs() < 0.06);
        }
    }

    #[test]
    fn noise_is_not_zero_at_whole_coordinates() {
        assert!(sample_patch(3, 0.0).iter().all(|&value| value != 0.0));
    }

    #[test]
    fn folded_octaves_are_centred() {
        let noise = Fractal::new(Seed(4), 1.0, 1).shaped(Shape::Ridged);
        let values = noise.sample(&Grid::square(DVec2::ZERO, 0.37, 400));
        let mean = values.iter().sum::<f32>() / values.len() as f32;
        assert!(mean.abs() < 0.02, "{mean}");
    }
}
