//! The rules that say which animals live where, and when they are about.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::{
    Colour, Span, Texture,
    field::{choice, section},
};

/// The most rules in a recipe.
pub(super) const MAX_ANIMAL_RULES: usize = 48;

/// A kind of generated animal. Each has its own build, gait and habits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Animal {
    /// It is shy, and bounds away.
    #[default]
    Deer,
    /// It hops, and bolts late.
    Hare,
    /// It keeps close to its flock.
    Sheep,
    /// It is slow, and hardly minds people.
    Cattle,
    /// It walks and gallops.
    Horse,
    /// It stands on steep ground.
    Goat,
    /// It paces, moving both legs of one side together.
    Camel,
    /// It has great antlers, and trots.
    Reindeer,
    /// Small birds. Ten or more wheel in a flock, and fewer flit near the ground.
    Starling,
    /// It soars in circles.
    Eagle,
    /// It flaps and glides.
    Gull,
    /// It floats.
    Duck,
    /// It swims in a school.
    Fish,
    /// It flutters just over the ground.
    Butterfly,
    /// It drifts, and blinks.
    Firefly,
    /// It darts overhead.
    Bat,
}
choice!(
    Animal: Deer, Hare, Sheep, Cattle, Horse, Goat, Camel, Reindeer, Starling, Eagle, Gull, Duck,
    Fish, Butterfly, Firefly, Bat
);

impl Animal {
    /// What a search for it is called.
    pub(crate) fn name(self) -> &'static str {
        const NAMES: [&str; Animal::ALL.len()] = [
            "deer",
            "hare",
            "sheep",
            "cattle",
            "horse",
            "goat",
            "camel",
            "reindeer",
            "starling",
            "eagle",
            "gull",
            "duck",
            "fish",
            "butterfly",
            "firefly",
            "bat",
        ];
        NAMES[self as usize]
    }
}

/// What an animal lives on, in or over.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Habitat {
    /// Any dry land.
    #[default]
    Land,
    /// Dry land away from fields and villages.
    Wild,
    /// A pasture or, in a world without fields, open land by a village.
    Pasture,
    /// Calm rivers and lakes.
    FreshWater,
    /// Any water.
    Water,
    /// The sea and its shore.
    Coast,
}
choice!(Habitat: Land, Wild, Pasture, FreshWater, Water, Coast);

section! {
    /// One kind of animal, and where and when it is found. It lives wherever all of the rule's ranges
    /// are met.
    AnimalRule {
        /// The kind of animal. With a `file`, it says only how the animal moves and behaves.
        animal: Animal = Animal::Deer;
        /// The path of a glTF model of your own (.glb or .gltf), relative to the recipe. It must face
        /// +Z. Its legs or wings are found and moved for it, and its own animations are not played.
        file: String = String::new();
        /// Multiplies the animal's usual size.
        scale: f32 = 1.0, 0.1..=10.0;
        /// The colours that its coat comes in. If empty, it has its own.
        colours: Vec<Colour> = Vec::new(), 0.0..=8.0;
        /// How many groups live on a square kilometre that suits them.
        density: f32 = 4.0, 0.0..=1000.0, "per km²";
        /// The fewest and the most animals in a group.
        group: Span = Span(3.0, 7.0), 1.0..=40.0;
        /// The only biomes that it lives in, by name. If empty, it lives in any.
        biomes: Vec<String> = Vec::new(), 0.0..=super::MAX_BIOMES as f32;
        /// Whether it lives on land or water, and of what kind.
        habitat: Habitat = Habitat::Land;
        /// The only ground textures that it lives on. If empty, it lives on any.
        on: Vec<Texture> = Vec::new(), 0.0..=Texture::ALL.len() as f32;
        /// The hours in which it is about. Count past 24 to go on into the night. At other times it
        /// lies down, or if it flies, is gone.
        hours: Span = Span(4.5, 20.5), 0.0..=48.0;
        /// The temperatures that it lives in, from cold (−1) to hot (1), as in a biome's `climate`.
        warmth: Span = Span(-1.0, 1.0), -1.0..=1.0;
        /// The climates that it lives in, from dry (−1) to rainy (1).
        wetness: Span = Span(-1.0, 1.0), -1.0..=1.0;
        /// The range of tree cover that it lives under, from open ground (0) to a closed canopy (1).
        wooded: Span = Span(0.0, 1.0), 0.0..=1.0;
        /// The gentlest and the steepest slope that it lives on.
        slopes: Span = Span(0.0, 90.0), 0.0..=90.0, "°";
    }
}

impl AnimalRule {
    /// Whether it is about at an hour from 0 to 24.
    pub(crate) fn is_about_at(&self, hour: f32) -> bool {
        [hour, hour + 24.0].into_iter().any(|hour| self.hours.distance_outside(hour) == 0.0)
    }
}

static BUILT_IN: LazyLock<Vec<AnimalRule>> = LazyLock::new(|| {
    ron::from_str(include_str!("../../assets/wildlife.ron")).expect("the built-in rules are valid")
});

/// The rules of a recipe that gives none. They name no biome, so that they suit every world.
pub(super) fn built_in_rules() -> Vec<AnimalRule> {
    BUILT_IN.clone()
}

/// A file leaves these out, so that its world gets the animals of each later version.
pub(super) fn are_built_in(rules: &[AnimalRule]) -> bool {
    *rules == **BUILT_IN
}
