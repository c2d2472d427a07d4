//! What a world is made from: the types of a recipe, their limits, RON in and out, and presets.
#![warn(clippy::disallowed_methods)]

mod attachments;
mod biome;
mod check;
mod colour;
mod error;
pub(crate) mod field;
mod file;
mod ground;
mod layout;
mod presets;
#[cfg(test)]
mod reference;
mod relief;
mod scatter;
pub(crate) mod text;
mod water;

pub use biome::{Biome, Climate};
pub use colour::Colour;
pub use error::RecipeError;
pub use field::Span;
pub(crate) use ground::MAX_GROUND_LAYERS;
pub use ground::{ColourStop, GroundLayer, Texture, TextureFile};
pub(crate) use layout::{Adjacency, BiomeSet};
pub use layout::{Blending, Layout};
pub(crate) use presets::PRESETS;
pub use relief::{Cliffs, Dunes, Noise, Terraces};
pub use scatter::{Model, ScatterRule};
pub use water::{Erosion, Rivers, Weathering};

use crate::noise::Seed;

/// The version of the recipe format that this build writes.
pub(crate) const FORMAT: u32 = 1;
/// The most biomes in a recipe.
pub(crate) const MAX_BIOMES: usize = 64;

field::section! {
    /// Everything that decides a world.
    Recipe {
        /// The version of the file format.
        format: u32 = FORMAT, 1.0..=FORMAT as f32;
        /// A whole number or any text. Each seed gives another world of the same kind.
        seed: Seed = Seed(1);
        /// How biomes are laid out.
        layout: Layout = Layout::default();
        /// How biomes fade into each other.
        blending: Blending = Blending::default();
        /// How water wears the land down.
        erosion: Erosion = Erosion::default();
        /// The water that runs in the valleys.
        rivers: Rivers = Rivers::default();
        /// Pictures of your own, in place of generated ground textures.
        textures: Vec<TextureFile> = Vec::new(), 0.0..=Texture::ALL.len() as f32;
        /// The kinds of land. When omitted, those of the `earth` preset.
        biomes: Vec<Biome> = presets::earth_biomes(), 1.0..=MAX_BIOMES as f32;
    }
}

impl Recipe {
    /// The index of the biome called `name`, in any letter case.
    pub(crate) fn biome_index(&self, name: &str) -> Option<usize> {
        self.biomes.iter().position(|biome| text::same_name(&biome.name, name))
    }

    pub(crate) fn biome_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.biomes.iter().map(|biome| biome.name.as_str())
    }
}
