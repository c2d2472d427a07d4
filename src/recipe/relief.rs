//! The settings that shape a biome's land.

use glam::DVec2;

use super::field::section;
use crate::noise::{Fractal, Seed, Shape};

section! {
    /// Fractal gradient noise, as a height.
    Noise {
        /// How each octave is folded.
        shape: Shape = Shape::Plain;
        /// The wavelength of the first octave.
        scale: f32 = 500.0, 1.0..=100_000.0, "m";
        /// How many ever finer layers of noise are summed.
        octaves: u32 = 5, 1.0..=16.0;
        /// Each octave's height, as a share of the one before.
        persistence: f32 = 0.5, 0.0..=1.0;
        /// Each octave's frequency, as a multiple of the one before.
        lacunarity: f32 = 2.0, 1.0..=4.0;
        /// Slides the pattern along X and Z.
        offset: (f32, f32) = (0.0, 0.0), -1e6..=1e6, "m";
        /// The most that the noise can rise or fall. It mostly stays within half of this.
        multiplier: f32 = 1.0, 0.0..=5000.0, "m";
        /// The mean height.
        height_offset: f32 = 0.0, -5000.0..=5000.0, "m";
    }
}

impl Noise {
    pub(crate) fn build(&self, seed: Seed) -> Fractal {
        let (scale, lacunarity) = (self.scale.into(), self.lacunarity.into());
        Fractal::with_spectrum(seed, scale, self.octaves, self.persistence, lacunarity)
            .shaped(self.shape)
            .offset(DVec2::new(self.offset.0.into(), self.offset.1.into()))
            .scaled(self.multiplier, self.height_offset)
    }
}

section! {
    /// Ridges of sand across the wind, gentle to windward and steep in the lee.
    Dunes {
        /// From trough to crest. Zero gives none.
        height: f32 = 0.0, 0.0..=200.0, "m";
        /// From crest to crest.
        spacing: f32 = 220.0, 10.0..=3000.0, "m";
        /// Where the wind blows to, clockwise from north.
        wind: f32 = 65.0, 0.0..=360.0, "°";
    }
}

section! {
    /// Level benches and steep walls, as hard and soft beds of rock make.
    Terraces {
        /// From one bench to the next.
        step: f32 = 40.0, 1.0..=500.0, "m";
        /// From untouched slopes (0) to flat benches and sheer walls (1).
        strength: f32 = 0.0, 0.0..=1.0;
    }
}

section! {
    /// Stretches of shore lifted into cliffs, with beaches between them.
    Cliffs {
        /// How tall they stand. Zero gives none.
        height: f32 = 0.0, 0.0..=300.0, "m";
        /// About how much of the shore is cliff.
        share: f32 = 0.5, 0.0..=1.0;
    }
}
