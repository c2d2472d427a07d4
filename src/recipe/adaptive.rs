//! The settings and the journal of adaptive worlds, whose biomes respond to where the player spends
//! time.

use serde::{Deserialize, Serialize};

use super::field::{Setting, Value, choice, section};

/// What time spent in a biome does to its odds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Adaptation {
    /// The odds do not change.
    #[default]
    Off,
    /// The biome becomes rarer.
    Chase,
    /// The biome becomes commoner.
    Favour,
}
choice!(Adaptation: Off, Chase, Favour);

section! {
    /// Time spent in a biome changes its odds in land that is not yet generated. It works with the
    /// `Collapse`, `Finite` and `Bands` layouts.
    Adaptive {
        /// `Chase` makes the biomes where the player lingers rarer in new land, and `Favour` makes
        /// them commoner.
        mode: Adaptation = Adaptation::Off;
        /// The most that a biome's odds are multiplied or divided by. Higher values make the world
        /// respond more strongly.
        limit: f32 = 4.0, 1.0..=10.0;
        /// About how much recent play counts. Higher values make the world slower to respond, and
        /// slower to forget.
        memory: f32 = 120.0, 1.0..=36_000.0, "s";
    }
}

/// A record of the odds with which each part of an adaptive world was generated, so that it can be
/// generated again.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Journal {
    /// For each biome, the share of recent time that was spent in it, in 65,535ths.
    pub(crate) habits: Vec<u16>,
    pub(crate) entries: Vec<JournalEntry>,
}

/// One set of changes to the biomes' odds, and everywhere that it was used.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct JournalEntry {
    /// For each biome, the natural logarithm of what its odds were multiplied by, in 32nds.
    pub shifts: Vec<i8>,
    /// The district corners at which these shifts apply. See `world/biome/adaptive.rs`.
    pub corners: Vec<(i64, i64)>,
}

impl Setting for Journal {
    fn value(&mut self) -> Value<'_> {
        Value::Record
    }
}
