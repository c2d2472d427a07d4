//! The recipes built into the binary.

use std::sync::LazyLock;

use serde::Deserialize;

use super::{Biome, Recipe};

/// A built-in recipe: its name, and the text of its file in `assets/worlds/`.
pub(crate) struct Preset {
    pub name: &'static str,
    pub ron: &'static str,
}

impl Preset {
    /// Its one-line description, which is the comment on the first line of its file.
    pub fn summary(&self) -> &'static str {
        self.ron.lines().next().unwrap_or_default().trim_start_matches("// ")
    }

    /// Its recipe. The first call reads every preset.
    pub fn recipe(&self) -> &'static Recipe {
        static PARSED: LazyLock<Vec<Recipe>> = LazyLock::new(|| {
            let parse = |preset: &Preset| Recipe::from_ron(preset.ron).expect("presets are valid");
            PRESETS.iter().map(parse).collect()
        });
        let index = PRESETS.iter().position(|preset| preset.name == self.name);
        &PARSED[index.expect("it is one of the presets")]
    }
}

macro_rules! presets {
    ($($name:ident),*) => {
        &[$(Preset {
            name: stringify!($name),
            ron: include_str!(concat!("../../assets/worlds/", stringify!($name), ".ron")),
        }),*]
    };
}

/// Every preset. The first is the default.
pub(crate) const PRESETS: &[Preset] = presets![
    earth,
    alpine,
    archipelago,
    badlands,
    island,
    classic,
    sewn,
    chase,
    lowpoly,
    alien,
    terra
];

/// The biomes of the `earth` preset, which are the default for `Recipe::biomes`.
pub(super) fn earth_biomes() -> Vec<Biome> {
    /// Deserialising a whole `Recipe` would need its defaults, and so call this function again.
    #[derive(Deserialize)]
    struct OnlyBiomes {
        biomes: Vec<Biome>,
    }
    static PARSED: LazyLock<OnlyBiomes> =
        LazyLock::new(|| ron::from_str(PRESETS[0].ron).expect("the earth preset is valid"));
    PARSED.biomes.clone()
}
