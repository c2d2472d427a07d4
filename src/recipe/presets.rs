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

const EARTH: Preset = Preset { name: "earth", ron: include_str!("../../assets/worlds/earth.ron") };

pub(crate) const PRESETS: &[Preset] = &[EARTH];

pub(super) fn earth_biomes() -> Vec<Biome> {
    /// Reading a whole `Recipe` would ask for these defaults again.
    #[derive(Deserialize)]
    struct OnlyBiomes {
        biomes: Vec<Biome>,
    }
    static PARSED: LazyLock<OnlyBiomes> =
        LazyLock::new(|| ron::from_str(EARTH.ron).expect("the earth preset is valid"));
    PARSED.biomes.clone()
}
