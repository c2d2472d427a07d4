//! The settings of one biome: where it lies, its shape, its ground and what stands on it.

use super::{
    Bedrock, Caves, Cliffs, Colour, ColourStop, Dunes, Farming, GroundLayer, Landmarks,
    MAX_GROUND_LAYERS, Relief, ScatterRule, Span, Terraces, Texture, Villages, Weathering,
    field::section,
};

/// The most scatter rules in one biome.
pub(crate) const MAX_SCATTER_RULES: usize = 32;

section! {
    /// A kind of land, with its own shape, ground, plants and buildings.
    Biome {
        /// The name that commands, rules and the game use for it. It also seeds the biome's noise,
        /// so renaming it changes its land.
        name: String = "land".into();
        /// The name of a biome of the recipe's `base`, from which omitted fields come. It is applied
        /// as the file is read.
        #[serde(skip_serializing_if = "String::is_empty")]
        base: String = String::new();
        /// Its colour on a map of biomes. The ground's own colour comes from `ground` or
        /// `gradient`.
        colour: Colour = Colour::hex(0x8aa35c);
        /// How common it is beside other biomes that suit the same climate. Higher values give it
        /// more land, and 0 leaves it out.
        weight: f32 = 1.0, 0.0..=1000.0;
        /// The climate in which it appears, with the `Collapse` and `Finite` layouts.
        climate: Climate = Climate::default();
        /// The only other biomes that it may border, by name. If empty, it may border any.
        touches: Vec<String> = Vec::new(), 0.0..=super::MAX_BIOMES as f32;
        /// The biomes that it never borders, by name.
        avoids: Vec<String> = Vec::new(), 0.0..=super::MAX_BIOMES as f32;
        /// Its large shapes, such as hills and mountains, before erosion.
        relief: Relief = Relief::single_layer(2000.0, 60.0, 50.0);
        /// How strongly it is eroded, and how much water it has.
        weathering: Weathering = Weathering::default();
        /// Small bumps, added after erosion. They are fainter on valley floors and beaches.
        detail: Relief = Relief::single_layer(40.0, 1.0, 0.0);
        /// Sand dunes on top of its relief.
        dunes: Dunes = Dunes::default();
        /// Steps cut into its slopes, as on a mesa.
        terraces: Terraces = Terraces::default();
        /// Cliffs where it meets the sea.
        cliffs: Cliffs = Cliffs::default();
        /// Its crags, outcrops and sea stacks.
        bedrock: Bedrock = Bedrock::default();
        /// How often it has caves, and what they are like.
        caves: Caves = Caves::default();
        /// How often it has villages, and how their houses look.
        villages: Villages = Villages::default();
        /// The fields around its settlements.
        #[serde(skip_serializing_if = "Farming::is_default")]
        farming: Farming = Farming::default();
        /// How often it has towers, stone circles and ruins.
        landmarks: Landmarks = Landmarks::default();
        /// The textures of its ground. The first layer lies everywhere, and each later one is
        /// painted on top where its ranges allow.
        ground: Vec<GroundLayer> = vec![GroundLayer::default()], 1.0..=MAX_GROUND_LAYERS as f32;
        /// Colours the ground by height alone, fading from each colour to the next. List them
        /// lowest first; if there are any, they replace `ground`.
        gradient: Vec<ColourStop> = Vec::new(), 0.0..=MAX_GROUND_LAYERS as f32;
        /// Whether its ground textures spread into neighbouring biomes. If not, they stop at its
        /// border.
        bleeds: bool = true;
        /// Its trees, plants and rocks, with one rule for each kind.
        scatter: Vec<ScatterRule> = Vec::new(), 0.0..=MAX_SCATTER_RULES as f32;
    }
}

section! {
    /// Where a biome appears, as ranges of four world-wide noise fields, each mostly within ±0.6.
    /// It has its full weight inside all four ranges, and quickly becomes rare outside them.
    Climate {
        /// How far inland it appears, from open ocean (−1) to the heart of a continent (1).
        continent: Span = Span(-1.0, 1.0), -1.0..=1.0;
        /// How near to mountain ranges it appears, from lowland (−1) to the crest of a range (1).
        ruggedness: Span = Span(-1.0, 1.0), -1.0..=1.0;
        /// The temperatures at which it appears, from cold (−1) to hot (1).
        warmth: Span = Span(-1.0, 1.0), -1.0..=1.0;
        /// How wet a climate it appears in, from dry (−1) to rainy (1).
        wetness: Span = Span(-1.0, 1.0), -1.0..=1.0;
    }
}

impl Biome {
    /// The index in `ground` of the layer that its rock looks like, if it paints any rock.
    pub(crate) fn rock_layer(&self) -> Option<usize> {
        let is_rock =
            |layer: &GroundLayer| matches!(layer.texture, Texture::Rock | Texture::Sandstone);
        self.ground.iter().rposition(is_rock).filter(|_| self.gradient.is_empty())
    }

    /// Its name, trimmed and in lower case, which is hashed to seed its noise.
    pub(crate) fn seed_name(&self) -> String {
        self.name.trim().to_lowercase()
    }
}
