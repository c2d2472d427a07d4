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

/// How the cells of neighbouring biomes are blended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Blend {
    /// By distance to a random point in each cell, so that no border is straight.
    #[default]
    Scattered,
    /// Square cells, cross-faded in strips.
    Sewn,
}
choice!(Blend: Scattered, Sewn);

section! {
    /// The world is a grid of square cells, each of one biome. Broad fields of noise decide which.
    Layout {
        /// `Collapse` picks biomes by weight and climate, and `Finite` does so in one square.
        /// `Bands` lays them out like contours, in their listed order; `Climate` reads `table`;
        /// `Single` uses the first.
        method: Method = Method::Collapse;
        /// The width of a cell. Higher values enlarge every biome, and everything else that is
        /// measured in cells.
        cell: f32 = 1024.0, 128.0..=8192.0, "m";
        /// The size of continents and seas, or of the bands with `Bands`. Higher values give larger
        /// ones.
        continents: f32 = 70.0, 2.0..=2000.0, "cells";
        /// The spacing of mountain ranges. Higher values give broader ranges, further apart.
        ranges: f32 = 48.0, 2.0..=2000.0, "cells";
        /// The size of warm, cold, wet and dry regions. Higher values mean a longer journey between
        /// climates.
        climates: f32 = 44.0, 2.0..=2000.0, "cells";
        /// The size of the patches into which biomes of the same climate divide the land. Higher
        /// values give fewer, larger ones.
        patches: f32 = 9.0, 1.0..=200.0, "cells";
        /// For `Climate`: rows of biome names from cold to hot, each from dry to wet. Rows cover
        /// equal shares of the world, as do the names in a row.
        table: Vec<Vec<String>> = Vec::new(), 0.0..=16.0;
        /// For `Finite`: the width of the square of biomes, which is centred on 0,0.
        grid: u32 = 16, 1.0..=4096.0, "cells";
        /// For `Finite`: the name of the biome that fills the world beyond the square.
        outside: String = "ocean".into();
    }
}

section! {
    /// The widths over which biomes fade into each other.
    Blending {
        /// `Scattered` gives ragged borders, as wide as `relief` and `surface` say. `Sewn` keeps
        /// the cells square, and cross-fades them over `strips`.
        method: Blend = Blend::Scattered;
        /// For `Scattered`: how far a biome's height blends into its neighbours'. Higher values
        /// give gentler slopes, and foothills between a range and a plain.
        relief: f32 = 3.6, 1.5..=6.0, "cells";
        /// For `Scattered`: the width over which ground textures, plants and fine detail blend.
        /// Higher values give softer borders.
        surface: f32 = 0.3, 0.02..=0.6, "cells";
        /// For `Sewn`: the widths along X and Z of the strips in which cells are cross-faded.
        /// Higher values give gentler joins, up to the width of a cell.
        strips: (f32, f32) = (200.0, 200.0), 1.0..=8192.0, "m";
    }
}
