//! How biomes are arranged, and how they meet.

use serde::{Deserialize, Serialize};

use super::field::{choice, section};

/// How the biome of each cell is chosen. Under all of them, `touches` and `avoids` hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Method {
    /// Wave function collapse, with odds set by each biome's weight and climate.
    #[default]
    Collapse,
    /// Bands of one noise field, in the order of the biomes, each as common as its weight.
    Bands,
    /// A table of temperature and precipitation.
    Climate,
    /// The first biome that has a weight, everywhere.
    Single,
    /// As `Collapse` within a square, and one biome outside it.
    Finite,
}
choice!(Method: Collapse, Bands, Climate, Single, Finite);

/// How neighbouring cells are joined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Blend {
    /// Around jittered sites, so that no border is straight.
    #[default]
    Scattered,
    /// Square cells, cross-faded in strips.
    Sewn,
}
choice!(Blend: Scattered, Sewn);

section! {
    /// Biomes are chosen cell by cell, from broad fields of noise.
    Layout {
        /// `Collapse` draws by weight and climate. `Bands` cuts one field into bands, in the order
        /// of the biomes. `Climate` reads `table`. `Single` uses the first biome. `Finite` collapses
        /// a square of `grid` cells.
        method: Method = Method::Collapse;
        /// The width of a cell.
        cell: f32 = 1024.0, 128.0..=8192.0, "m";
        /// The wavelength of continents and seas, and of the field that `Bands` cuts.
        continents: f32 = 70.0, 2.0..=2000.0, "cells";
        /// The distance between mountain ranges.
        ranges: f32 = 48.0, 2.0..=2000.0, "cells";
        /// The wavelength of warmth and wetness.
        climates: f32 = 44.0, 2.0..=2000.0, "cells";
        /// The wavelength of the patches that biomes of the same climate form.
        patches: f32 = 9.0, 1.0..=200.0, "cells";
        /// For `Climate`: rows of biome names from cold to hot, each from dry to wet. Rows cover
        /// equal shares of the world, as do the names in a row.
        table: Vec<Vec<String>> = Vec::new(), 0.0..=16.0;
        /// For `Finite`: the width of the square, which is centred on the origin.
        grid: u32 = 16, 1.0..=4096.0, "cells";
        /// For `Finite`: the biome outside the square.
        outside: String = "ocean".into();
    }
}

section! {
    /// The widths over which biomes fade into each other.
    Blending {
        /// `Scattered` gives ragged borders, by `relief` and `surface`. `Sewn` joins square cells by `strips`.
        method: Blend = Blend::Scattered;
        /// For broad height. Wide enough, it sets foothills between a range and a plain.
        relief: f32 = 3.6, 1.5..=6.0, "cells";
        /// For ground and fine detail.
        surface: f32 = 0.3, 0.02..=0.6, "cells";
        /// The widths in X and in Z of the strips in which square cells are cross-faded. None is
        /// wider than a cell.
        strips: (f32, f32) = (200.0, 200.0), 1.0..=8192.0, "m";
    }
}
