//! The recipes built into the binary.

use std::sync::LazyLock;

use serde::Deserialize;

use super::Biome;

/// A recipe with a name.
pub(crate) struct Preset {
    pub name: &'static str,
    pub ron: &'static str,
}

impl Preset {
    /// The comment on its first line.
    pub fn summary(&self) -> &'static str {
        self.ron.lines().next().unwrap_or_default().trim_start_matches("// ")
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

/// The first is the default.
pub(crate) const PRESETS: &[Preset] =
    presets![earth, alpine, archipelago, badlands, island, classic, sewn, chase, lowpoly, alien];

pub(super) fn earth_biomes() -> Vec<Biome> {
    /// Reading a whole `Recipe` would ask for these defaults again.
    #[derive(Deserialize)]
    struct OnlyBiomes {
        biomes: Vec<Biome>,
    }
    static PARSED: LazyLock<OnlyBiomes> =
        LazyLock::new(|| ron::from_str(PRESETS[0].ron).expect("the earth preset is valid"));
    PARSED.biomes.clone()
}
