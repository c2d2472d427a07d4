//! Transverse dunes: sinuous ridges across the wind, with smaller ones riding on them.

use glam::DVec2;

use crate::{
    noise::{
        Fractal, Grid, Seed,
        curve::{cell_and_fraction, smoothstep, square},
    },
    recipe::Dunes,
};

/// The fraction of a dune's length that faces the wind.
const WINDWARD: f32 = 0.72;
/// The size of the small dunes, as a fraction of the large.
const SMALL_SIZE: f32 = 0.27;
/// The angle between the small dunes and the large, in degrees.
const SMALL_VEER: f32 = 28.0;
/// What the heights of the large and the small dunes are multiplied by.
const TRAIN_WEIGHTS: [f32; 2] = [1.0, 0.55];
/// Dunes that are closer together than this are left out, as they would alias.
const MAX_DUNES_PER_SAMPLE: f64 = 0.4;
/// The level in a dune's profile that lies at the height of the ground. Troughs are below it.
const GROUND_LEVEL: f32 = 0.3;

/// One biome's dunes: the large, then the small.
pub(super) struct DuneField([DuneTrain; 2]);

/// One family of parallel dunes.
struct DuneTrain {
    /// The wind's direction, with a length of dunes per metre.
    wave_vector: DVec2,
    /// Shifts the phase, in dunes, which bends the crests.
    phase_noise: Fractal,
    /// The height of the crests in metres, which rises and dies away along them.
    height_noise: Fractal,
}

impl DuneField {
    /// `None` if the biome has no dunes.
    pub fn new(dunes: &Dunes, seed: Seed) -> Option<Self> {
        let train = |index, size: f32, veer: f32| {
            let spacing = f64::from(dunes.spacing * size);
            let height = dunes.height * size;
            let (east, north) = libm::sincos((dunes.wind + veer).to_radians().into());
            let noise = |name, wavelength| {
                Fractal::new(seed.with(index).named(name), spacing * wavelength, 2)
            };
            DuneTrain {
                wave_vector: DVec2::new(east, -north) / spacing,
                phase_noise: noise("wander", 2.1).scaled(1.25, 0.0),
                height_noise: noise("height", 1.7).scaled(1.1 * height, 0.62 * height),
            }
        };
        (dunes.height > 0.0).then(|| Self([train(0, 1.0, 0.0), train(1, SMALL_SIZE, SMALL_VEER)]))
    }

    /// How many metres the dunes raise each sample.
    pub fn sample(&self, grid: &Grid) -> Vec<f32> {
        let mut lifts = vec![0.0; grid.len()];
        for (train, weight) in self.0.iter().zip(TRAIN_WEIGHTS) {
            if train.wave_vector.length() * grid.detail > MAX_DUNES_PER_SAMPLE {
                break;
            }
            let noise =
                train.phase_noise.sample(grid).into_iter().zip(train.height_noise.sample(grid));
            for ((lift, position), (phase_shift, height)) in
                lifts.iter_mut().zip(grid.positions()).zip(noise)
            {
                let (_, phase) =
                    cell_and_fraction(position.dot(train.wave_vector) + f64::from(phase_shift));
                *lift += weight * height.max(0.0) * (dune_profile(phase) - GROUND_LEVEL);
            }
        }
        lifts
    }
}

/// A dune's height from 0 to 1, `phase` of the way downwind from one trough to the next: a long rounded
/// back, a sharp brink, and a slip face that eases into the trough.
fn dune_profile(phase: f32) -> f32 {
    if phase < WINDWARD {
        // The curve is cut off before it levels out, which leaves the brink sharp.
        smoothstep(0.0, 1.25 * WINDWARD, phase) / smoothstep(0.0, 1.25, 1.0)
    } else {
        let to_trough = (1.0 - phase) / (1.0 - WINDWARD);
        square(to_trough) * (1.7 - 0.7 * to_trough)
    }
}
