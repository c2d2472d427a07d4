//! Worlds that answer to where the player spends time.

use serde::{Deserialize, Serialize};

use super::field::{Setting, Value, choice, section};

/// What time spent in a biome does to its odds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Adaptation {
    /// Nothing.
    #[default]
    Off,
    /// It becomes rarer.
    Chase,
    /// It becomes commoner.
    Favour,
}
choice!(Adaptation: Off, Chase, Favour);

section! {
    /// Time spent in a biome shifts its odds in land that is not yet generated, under the `Collapse`,
    /// `Finite` and `Bands` layouts.
    Adaptive {
        /// `Chase` makes that biome rarer, and `Favour` commoner.
        mode: Adaptation = Adaptation::Off;
        /// The most that a biome's odds are multiplied or divided by.
        limit: f32 = 4.0, 1.0..=10.0;
        /// How long it takes to notice a habit, and to forget one.
        memory: f32 = 120.0, 1.0..=36_000.0, "s";
    }
}

/// The odds with which each part of an adaptive world was generated.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Journal {
    /// For each biome, the share of recent time that was spent in it, in 65,535ths.
    pub(crate) habits: Vec<u16>,
    pub(crate) entries: Vec<JournalEntry>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct JournalEntry {
    /// For each biome, the logarithm of what its odds were multiplied by, in 32nds.
    pub shifts: Vec<i8>,
    /// The corners of districts at which they hold.
    pub corners: Vec<(i64, i64)>,
}

impl Setting for Journal {
    fn value(&mut self) -> Value<'_> {
        Value::Record
    }
}
