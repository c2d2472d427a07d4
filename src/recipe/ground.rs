//! What covers the land.

use serde::{Deserialize, Serialize};

use super::{
    Colour, Span,
    field::{choice, section},
};

/// The most ground layers in one biome.
pub(crate) const MAX_GROUND_LAYERS: usize = 16;

/// The most in a whole recipe. With those of caves and pavings, they fit a uniform buffer.
pub(crate) const MAX_PAINTS: usize = 432;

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
    pub(crate) fn name(self) -> String {
        if self == Self::ForestFloor {
            "forest floor".into()
        } else {
            format!("{self:?}").to_lowercase()
        }
    }

    /// Its mean colour.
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
    /// A texture, and where it lies: wherever all of its ranges hold.
    GroundLayer {
        /// Which texture.
        texture: Texture = Texture::Grass;
        /// The colour that it is pulled toward.
        tint: Colour = Colour::hex(0x808080);
        /// From the texture's own colour (0) to the tint (1).
        tint_strength: f32 = 0.0, 0.0..=1.0;
        /// The width of one repeat of the texture.
        scale: f32 = 4.0, 0.25..=256.0, "m";
        /// The heights at which it starts and ends.
        heights: Span = Span(-10_000.0, 10_000.0), -10_000.0..=10_000.0, "m";
        /// Measures `heights` from the nearest sea, lake or river, for beds, banks and beaches.
        /// Only 15 m either way count.
        from_water: bool = false;
        /// The height over which it fades in and out.
        blend: f32 = 20.0, 0.01..=2000.0, "m";
        /// The slopes that it lies on.
        slopes: Span = Span(0.0, 90.0), 0.0..=90.0, "°";
        /// From dry ridges (0) to wet hollows (1).
        wetness: Span = Span(0.0, 1.0), 0.0..=1.0;
        /// From scoured ground (0) to deep deposits, such as scree and flood plains (1).
        sediment: Span = Span(0.0, 1.0), 0.0..=1.0;
        /// From open ground (0) to ground under a closed canopy of trees (1).
        wooded: Span = Span(0.0, 1.0), 0.0..=1.0;
        /// About how much of the ground that suits it is covered, in patches.
        cover: f32 = 1.0, 0.0..=1.0;
    }
}

section! {
    /// The colour of the ground at one height.
    ColourStop {
        /// Where the colour is pure.
        height: f32 = 0.0, -10_000.0..=10_000.0, "m";
        /// The colour.
        colour: Colour = Colour::hex(0x808080);
    }
}

section! {
    /// A picture that replaces one of the ground textures. It should tile.
    TextureFile {
        /// Which texture.
        texture: Texture = Texture::Grass;
        /// A PNG or JPEG file, relative to the recipe.
        file: String = String::new();
    }
}
