//! What a world is made from: the types of a recipe, their limits, RON in and out, and presets.
#![warn(clippy::disallowed_methods)]

mod adaptive;
mod adjacency;
mod adjust;
pub(crate) mod arguments;
mod attachments;
mod bedrock;
mod biome;
#[cfg_attr(not(feature = "game"), allow(dead_code))]
mod biome_edits;
mod brief;
mod caves;
mod check;
mod colour;
#[cfg_attr(not(feature = "game"), allow(dead_code))]
mod compare;
#[cfg_attr(not(feature = "game"), allow(dead_code))]
mod difference;
pub(crate) mod edits;
mod erosion_and_rivers;
mod error;
mod farming;
#[cfg_attr(not(feature = "game"), allow(dead_code))]
pub(crate) mod field;
pub(crate) mod file;
pub(crate) mod fingerprint;
mod geography;
mod ground;
pub(crate) mod import;
mod layer;
mod layout;
pub(crate) mod outline;
mod places;
mod plants;
mod presets;
mod reading;
#[cfg(test)]
mod reference;
mod relief;
mod scale;
mod scatter;
mod seed;
mod sky;
mod species;
#[cfg(test)]
pub(crate) mod tests;
mod wildlife;

pub(crate) use adaptive::JournalEntry;
pub use adaptive::{Adaptation, Adaptive, Journal};
pub(crate) use adjacency::{Adjacency, BiomeSet};
pub use adjust::Adjust;
pub(crate) use adjust::LAPSE;
pub use bedrock::Bedrock;
pub(crate) use biome::MAX_SCATTER_RULES;
pub use biome::{Biome, Climate};
pub use caves::{CaveShape, CaveSystem, Caves, Chambers, Maze, Tunnels};
pub use colour::Colour;
pub use edits::Edit;
pub use erosion_and_rivers::{Erosion, Rivers, Weathering};
pub use error::RecipeError;
pub use farming::{Crop, Farming};
pub use field::Span;
pub use geography::{Geography, Provinces};
pub use ground::{ColourStop, GroundLayer, Texture, TextureFile};
pub(crate) use ground::{MAX_GROUND_LAYERS, MAX_TOTAL_GROUND_LAYERS};
pub use layer::{Combine, Heightmap, Layer, Mask, Warp};
pub use layout::{Blend, Blending, Layout, Method};
pub use places::{HouseStyle, Landmarks, Places, Roads, Settlements, Villages};
pub(crate) use presets::PRESETS;
pub use reading::{HeightmapTile, Reading};
pub use relief::{Cliffs, CurvePoint, Dunes, Falloff, Normalise, Relief, Terraces};
pub use scatter::{Model, ScatterRule};
pub use sky::{Sky, WeatherOdds};
pub use species::{Foliage, Habit, Species};
pub use wildlife::{Animal, AnimalRule, Habitat};

pub use crate::io::heightmap::{Encoding, SampleType};
use crate::{io::text, noise::Seed};

/// The version of the recipe format that this build writes.
pub(crate) const FORMAT: u32 = 2;
/// The most biomes in a recipe.
pub(crate) const MAX_BIOMES: usize = 64;

field::section! {
    /// Everything that decides a world.
    Recipe {
        /// The version of the file format. Landloom writes it, so leave it as it is.
        #[serde(deserialize_with = "file::upgraded_format")]
        format: u32 = FORMAT, 1.0..=FORMAT as f32;
        /// The name of a preset from which omitted fields come, in place of their defaults. A list is
        /// taken or replaced whole, though each biome may have a `base` of its own. It is applied as the file is read.
        #[serde(skip_serializing_if = "String::is_empty")]
        base: String = String::new();
        /// A whole number or any text. Each seed gives another world of the same kind.
        seed: Seed = Seed(1);
        /// Multiplies the width and the height of every landform. Plants, textures and the spacing
        /// of valleys keep their size.
        scale: f32 = 1.0, 0.1..=10.0;
        /// Lights each triangle of the ground as one flat face, for a low-poly look.
        flat_shading: bool = false;
        /// Broad controls, such as the level of the sea and the height of the mountains.
        #[serde(skip_serializing_if = "Adjust::is_default")]
        adjust: Adjust = Adjust::default();
        /// Continents that are grown from their rivers, as in `terra`.
        #[serde(skip_serializing_if = "Geography::is_default")]
        geography: Geography = Geography::default();
        /// Which biome lies where, and how large biomes are.
        layout: Layout = Layout::default();
        /// How gradually neighbouring biomes fade into each other.
        blending: Blending = Blending::default();
        /// Turns the world into one island in an endless sea.
        falloff: Falloff = Falloff::default();
        /// Makes the biomes where the player spends time rarer or commoner in new land.
        adaptive: Adaptive = Adaptive::default();
        /// Clouds, weather, the calendar, the colour of the sky, and the limit of the view.
        sky: Sky = Sky::default();
        /// How running water carves valleys into the land.
        erosion: Erosion = Erosion::default();
        /// Where rivers start, how wide they are, and how much they wind.
        rivers: Rivers = Rivers::default();
        /// How far apart villages and landmarks are.
        places: Places = Places::default();
        /// Towns, hamlets, farms and fields, on a network of roads, as in `terra`.
        #[serde(skip_serializing_if = "Settlements::is_default")]
        settlements: Settlements = Settlements::default();
        /// How the roads between villages are routed, and how they look.
        roads: Roads = Roads::default();
        /// Image files of your own, each in place of one generated ground texture.
        textures: Vec<TextureFile> = Vec::new(), 0.0..=Texture::ALL.len() as f32;
        /// Trees and shrubs of your own, for scatter rules to name.
        species: Vec<Species> = Vec::new(), 0.0..=species::MAX_SPECIES as f32;
        /// Which animals live where. When omitted, the built-in rules, which suit any world.
        #[serde(skip_serializing_if = "wildlife::are_built_in")]
        wildlife: Vec<AnimalRule> = wildlife::built_in_rules(), 0.0..=wildlife::MAX_ANIMAL_RULES as f32;
        /// The kinds of land, each with its own shape, ground and plants. When omitted, those of
        /// the `earth` preset.
        biomes: Vec<Biome> = presets::earth_biomes(), 1.0..=MAX_BIOMES as f32;
        /// Changes made by hand, in order: brush strokes, stamps and lines. `scale` does not move them.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        edits: Vec<Edit> = Vec::new();
        /// The game's record of how an adaptive world has adapted, so that visited land stays the
        /// same. It is not for editing.
        journal: Journal = Journal::default();
    }
    private seed_text: seed::SeedText;
}

impl Recipe {
    /// The index of the biome called `name`, in any letter case.
    pub(crate) fn biome_index(&self, name: &str) -> Option<usize> {
        self.biomes.iter().position(|biome| text::same_name(&biome.name, name))
    }

    /// The biomes' names, in the recipe's order.
    pub(crate) fn biome_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.biomes.iter().map(|biome| biome.name.as_str())
    }
}
