//! What grows and lies on the land.

use glam::Vec3;
use serde::{Deserialize, Serialize};

use super::{
    Colour, Span, Texture,
    field::{choice, section},
};

/// The most objects to a hectare in one biome, apart from grass and flowers.
const MOST_OBJECTS: f32 = 2000.0;
/// The most grass and flowers to a hectare in one biome.
const MOST_TUFTS: f32 = 150_000.0;

/// A kind of generated object. Each comes in several shapes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Model {
    /// Spruce and fir.
    Conifer,
    /// Oak and beech.
    #[default]
    Broadleaf,
    /// A slender tree with white bark.
    Birch,
    /// A coconut palm.
    Palm,
    /// A ribbed column with arms.
    Cactus,
    /// A leafy shrub.
    Bush,
    /// A tuft in the colour of the ground under it.
    Grass,
    /// A few stems in bloom. The tint colours the petals.
    Flowers,
    /// A boulder.
    Rock,
    /// A fallen trunk.
    Log,
}
choice!(Model: Conifer, Broadleaf, Birch, Palm, Cactus, Bush, Grass, Flowers, Rock, Log);

impl Model {
    /// The mean colour of the part that takes a tint.
    fn colour(self) -> Colour {
        Colour::hex(match self {
            Self::Conifer => 0x3f5635,
            Self::Broadleaf => 0x566f33,
            Self::Birch => 0x6f843a,
            Self::Palm => 0x5c7634,
            Self::Cactus => 0x64784a,
            Self::Bush => 0x556a35,
            Self::Grass => 0x66753a,
            Self::Flowers => 0xeeeadb,
            Self::Rock => 0x85837c,
            Self::Log => 0x66553f,
        })
    }

    /// The ground that its crown hides, as a share of its height squared.
    pub(crate) fn crown(self) -> f32 {
        match self {
            Self::Conifer | Self::Birch => 0.2,
            Self::Broadleaf => 0.5,
            Self::Palm => 0.2,
            _ => 0.0,
        }
    }
}

section! {
    /// One kind of object, and where it stands. It thins out toward the ends of each range.
    ScatterRule {
        /// Which object. With a `file`, it says only how the object behaves: whether it sways,
        /// blocks the way, and counts as forest.
        model: Model = Model::Broadleaf;
        /// A glTF model of your own (.glb or .gltf), relative to the recipe.
        file: String = String::new();
        /// How many stand on a hectare, inside a clump.
        density: f32 = 20.0, 0.0..=MOST_TUFTS, "per ha";
        /// About how much of the land lies in clumps.
        cover: f32 = 1.0, 0.0..=1.0;
        /// The wavelength of the noise that makes clumps. Rules with the same one share their clumps.
        clump_scale: f32 = 400.0, 2.0..=10_000.0, "m";
        /// The density between clumps, as a share of that inside them.
        strays: f32 = 0.0, 0.0..=1.0;
        /// The least and greatest height of the object, or length of a log. Most are small.
        sizes: Span = Span(10.0, 18.0), 0.05..=100.0, "m";
        /// The heights at which it stands.
        heights: Span = Span(-10_000.0, 10_000.0), -10_000.0..=10_000.0, "m";
        /// The slopes that it stands on.
        slopes: Span = Span(0.0, 38.0), 0.0..=90.0, "°";
        /// From dry ridges (0) to wet hollows (1).
        wetness: Span = Span(0.0, 1.0), 0.0..=1.0;
        /// If any are named, the only ground textures that it stands on.
        on: Vec<Texture> = Vec::new(), 0.0..=Texture::ALL.len() as f32;
        /// The most that it is turned about its axis at random.
        turn: f32 = 360.0, 0.0..=360.0, "°";
        /// The most that it leans at random.
        tilt: f32 = 4.0, 0.0..=60.0, "°";
        /// The colour that its leaves, petals or stone are pulled toward.
        tint: Colour = Colour::hex(0x808080);
        /// From its own colour (0) to the tint (1).
        tint_strength: f32 = 0.0, 0.0..=1.0;
    }
}

impl ScatterRule {
    /// Whether it is one of the many small things that are drawn only near the viewer.
    pub(crate) fn is_tuft(&self) -> bool {
        matches!(self.model, Model::Grass | Model::Flowers) && self.file.is_empty()
    }

    /// What the tinted part of its model is multiplied by, in linear light.
    pub(crate) fn colour(&self) -> Vec3 {
        let own = if self.file.is_empty() { self.model.colour().linear() } else { Vec3::ONE };
        own.lerp(self.tint.linear(), self.tint_strength)
    }
}

/// Refuses more objects than can be drawn.
pub(super) fn check_crowding(rules: &[ScatterRule]) -> Result<(), String> {
    for (tufts, most, noun) in [(false, MOST_OBJECTS, "objects"), (true, MOST_TUFTS, "tufts")] {
        let alike = rules.iter().filter(|rule| rule.is_tuft() == tufts);
        let total: f32 = alike.map(|rule| rule.density).sum();
        if total > most {
            return Err(format!("{total} {noun} to a hectare are too many; use {most} or fewer"));
        }
    }
    Ok(())
}
