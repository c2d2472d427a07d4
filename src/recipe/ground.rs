//! The settings of the ground's surface: textures, the layers that place them, and colour
//! gradients.

use serde::{Deserialize, Serialize};

use super::{
    Colour, Recipe, Span,
    field::{choice, section},
};

/// The most ground layers in one biome.
pub(crate) const MAX_GROUND_LAYERS: usize = 16;

/// The most ground layers in a whole recipe. Together with those of caves and paving, they must fit
/// one uniform buffer.
pub(crate) const MAX_TOTAL_GROUND_LAYERS: usize = 432;

/// The most pictures that a recipe's ground layers can add as textures.
pub(super) const MAX_ADDED_TEXTURES: usize = 16;

/// One of the generated ground textures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Texture {
    /// Turf.
    #[default]
    Grass,
    /// Fallen leaves and moss.
    ForestFloor,
    /// Bare earth.
    Dirt,
    /// Pebbles and scree.
    Gravel,
    /// Rippled sand.
    Sand,
    /// Cracked grey rock.
    Rock,
    /// Red rock in level beds.
    Sandstone,
    /// Drifted snow.
    Snow,
    /// One flat colour, with smooth edges.
    Plain,
}
choice!(Texture: Grass, ForestFloor, Dirt, Gravel, Sand, Rock, Sandstone, Snow, Plain);

impl Texture {
    /// Its name for display, in lower case.
    pub(crate) fn name(self) -> String {
        if self == Self::ForestFloor {
            "forest floor".into()
        } else {
            format!("{self:?}").to_lowercase()
        }
    }

    /// The generated texture's average colour.
    pub(crate) fn colour(self) -> Colour {
        Colour::hex(match self {
            Self::Grass => 0x66753a,
            Self::ForestFloor => 0x62573a,
            Self::Dirt => 0x75604a,
            Self::Gravel => 0x858075,
            Self::Sand => 0xcbb68c,
            Self::Rock => 0x757471,
            Self::Sandstone => 0xa8704c,
            Self::Snow => 0xe8ecf2,
            Self::Plain => 0x808080,
        })
    }
}

section! {
    /// A ground texture, and where it is painted: wherever all of its ranges are met. A biome's
    /// first layer lies everywhere, whatever its ranges.
    GroundLayer {
        /// The texture to paint. `Plain` is one flat colour.
        texture: Texture = Texture::Grass;
        /// The path of a picture of your own that tiles, relative to the recipe, to paint as a new
        /// texture. `texture` then says only how rough it is, and what grows on it.
        file: String = String::new();
        /// The colour that the texture is shifted toward, by `tint_strength`.
        tint: Colour = Colour::hex(0x808080);
        /// How much the texture is tinted, from its own colour (0) to the colour of `tint` (1).
        tint_strength: f32 = 0.0, 0.0..=1.0;
        /// The width of one repeat of the texture. Higher values enlarge its pattern.
        scale: f32 = 4.0, 0.25..=256.0, "m";
        /// The lowest and the highest ground that it covers, measured from sea level.
        heights: Span = Span(-10_000.0, 10_000.0), -10_000.0..=10_000.0, "m";
        /// Measures `heights` from the surface of the nearest sea, lake or river instead, for beds,
        /// banks and beaches. It works up to 15 m above or below the water.
        from_water: bool = false;
        /// The height over which it fades at each end of `heights`. Higher values give a softer
        /// edge.
        blend: f32 = 20.0, 0.01..=2000.0, "m";
        /// The gentlest and the steepest slope that it covers, from level (0) to vertical (90).
        slopes: Span = Span(0.0, 90.0), 0.0..=90.0, "°";
        /// The range of wetness that it covers, from dry ridges (0) to wet hollows (1).
        wetness: Span = Span(0.0, 1.0), 0.0..=1.0;
        /// The range of sediment that it covers, from scoured ground (0) to deep deposits such as
        /// scree and flood plains (1).
        sediment: Span = Span(0.0, 1.0), 0.0..=1.0;
        /// The range of tree cover that it lies under, from open ground (0) to a closed canopy (1).
        wooded: Span = Span(0.0, 1.0), 0.0..=1.0;
        /// About how much of the ground within its ranges it covers. Below 1, it breaks into
        /// patches.
        cover: f32 = 1.0, 0.0..=1.0;
    }
}

section! {
    /// One colour of a biome's `gradient`.
    ColourStop {
        /// The height above sea level at which the ground has exactly this colour. Stops close
        /// together give a sharp band.
        height: f32 = 0.0, -10_000.0..=10_000.0, "m";
        /// The colour of the ground at that height.
        colour: Colour = Colour::hex(0x808080);
    }
}

section! {
    /// A picture that replaces one of the ground textures. It should tile.
    TextureFile {
        /// The generated texture to replace, in every biome.
        texture: Texture = Texture::Grass;
        /// The path of a PNG, JPEG, WebP, TGA or BMP file, relative to the recipe.
        file: String = String::new();
    }
}

impl Recipe {
    /// Every texture of the ground: each [`Texture`] in order, with any picture that replaces it, and
    /// then those that ground layers add.
    pub(crate) fn ground_textures(&self) -> Vec<TextureFile> {
        let generated = Texture::ALL.iter().map(|&texture| {
            let own =
                self.textures.iter().rfind(|own| own.texture == texture && !own.file.is_empty());
            own.cloned().unwrap_or(TextureFile { texture, file: String::new() })
        });
        let mut textures: Vec<_> = generated.collect();
        let layers = self.biomes.iter().flat_map(|biome| &biome.ground);
        for layer in layers.filter(|layer| !layer.file.is_empty()) {
            let added = TextureFile { texture: layer.texture, file: layer.file.clone() };
            if !textures.contains(&added) {
                textures.push(added);
            }
        }
        textures
    }
}

impl GroundLayer {
    /// The index of its texture among its recipe's [`Recipe::ground_textures`].
    pub(crate) fn texture_index(&self, textures: &[TextureFile]) -> usize {
        let is_own = |own: &TextureFile| own.texture == self.texture && own.file == self.file;
        textures.iter().position(is_own).unwrap_or(self.texture as usize)
    }
}
