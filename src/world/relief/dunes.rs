//! Dunes: wandering ridges across the wind, with smaller ones riding on them.

use glam::DVec2;

use crate::{
    noise::{
        Fractal, Grid, Seed,
        curve::{smoothstep, split, square},
    },
    recipe::Dunes,
};

/// The share of a dune that faces the wind.
const WINDWARD: f32 = 0.72;

pub(super) struct DuneField([Train; 2]);

/// One family of parallel dunes.
struct Train {
    /// The wind's direction, in dunes per metre.
    heading: DVec2,
    /// Bends the crests.
    wander: Fractal,
    /// Lets crests rise and die away along their length.
    height: Fractal,
}

impl DuneField {
    pub fn new(dunes: &Dunes, seed: Seed) -> Option<Self> {
        let train = |index, size: f32, veer: f32| {
            let (spacing, height) = (f64::from(dunes.spacing * size), dunes.height * size);
            let (east, north) = libm::sincos((dunes.wind + veer).to_radians().into());
            let noise = |name, wavelength| {
                Fractal::new(seed.with(index).named(name), spacing * wavelength, 2)
            };
            Train {
                heading: DVec2::new(east, -north) / spacing,
                wander: noise("wander", 2.1).scaled(1.25, 0.0),
                height: noise("height", 1.7).scaled(1.1 * height, 0.62 * height),
            }
        };
        (dunes.height > 0.0).then(|| Self([train(0, 1.0, 0.0), train(1, 0.27, 28.0)]))
    }

    pub fn sample(&self, grid: &Grid) -> Vec<f32> {
        let mut sand = vec![0.0; grid.len()];
        for (train, share) in self.0.iter().zip([1.0, 0.55]) {
            if train.heading.length() * grid.detail > 0.4 {
                break;
            }
            let noise = train.wander.sample(grid).into_iter().zip(train.height.sample(grid));
            for ((sand, position), (wander, height)) in
                sand.iter_mut().zip(grid.positions()).zip(noise)
            {
                let (_, phase) = split(position.dot(train.heading) + f64::from(wander));
                *sand += share * height.max(0.0) * (profile(phase) - 0.3);
            }
        }
        sand
    }
}

/// A long rounded back, a sharp brink, and a slip face that eases into the trough.
fn profile(phase: f32) -> f32 {
    if phase < WINDWARD {
        smoothstep(0.0, 1.25 * WINDWARD, phase) / smoothstep(0.0, 1.25, 1.0)
    } else {
        let left = (1.0 - phase) / (1.0 - WINDWARD);
        square(left) * (1.7 - 0.7 * left)
    }
}
