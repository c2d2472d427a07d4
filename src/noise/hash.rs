//! Seeds, and the hashing that derives one seed from another.
//!
//! The world uses these in place of stateful random number generators, so that no value depends on
//! the order in which things are generated.

use std::{convert::Infallible, fmt, str::FromStr};

use glam::{I64Vec2, Vec2};
use serde::{Deserialize, Deserializer, Serialize, de};

/// 2⁶⁴ divided by the golden ratio: its multiples are spread as evenly as any can be.
const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

/// What makes one world differ from another made by the same recipe, and any hash derived from that.
///
/// It parses from any 64-bit unsigned number, or from any other text by hashing it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[serde(transparent)]
pub struct Seed(pub u64);

impl Seed {
    /// Derives an independent seed by hashing this one with the text `purpose`.
    pub(crate) fn named(self, purpose: &str) -> Self {
        purpose.bytes().fold(self.with(purpose.len() as i64), |seed, byte| seed.with(byte.into()))
    }

    /// Derives an independent seed by hashing this one with `index`.
    #[inline(always)]
    pub(crate) fn with(self, index: i64) -> Self {
        // The finaliser of SplitMix64 (Steele, Lea and Flood 2014).
        let mut bits =
            self.0.wrapping_add((index as u64).wrapping_add(1).wrapping_mul(GOLDEN_RATIO));
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        Self(bits ^ (bits >> 31))
    }

    /// Derives an independent seed by hashing this one with a lattice cell.
    #[inline(always)]
    pub(crate) fn at(self, cell: I64Vec2) -> Self {
        self.with(cell.y).with(cell.x)
    }

    /// The seed's top 24 bits as a uniform random number from 0 up to 1. It does no hashing, so
    /// call it on a derived seed.
    #[inline(always)]
    pub(crate) fn unit(self) -> f32 {
        (self.0 >> 40) as f32 / (1 << 24) as f32
    }

    /// As [`Self::unit`], but from `low` up to `high`.
    pub(crate) fn between(self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.unit()
    }

    /// As [`Self::unit`], but a point in the square from −1 to 1.
    #[inline(always)]
    pub(crate) fn jitter(self) -> Vec2 {
        Vec2::new(self.unit(), Self(self.0 << 24).unit()) * 2.0 - 1.0
    }
}

impl FromStr for Seed {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(text.trim().parse().map_or_else(|_| Self(0).named(text), Self))
    }
}

impl fmt::Display for Seed {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<'de> Deserialize<'de> for Seed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(SeedVisitor)
    }
}

/// Deserialises a seed from a number or from quoted text.
struct SeedVisitor;

impl de::Visitor<'_> for SeedVisitor {
    type Value = Seed;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a seed: a whole number from 0 to 2^64 - 1, or text in quotes")
    }

    fn visit_u64<E>(self, number: u64) -> Result<Seed, E> {
        Ok(Seed(number))
    }

    /// RON reads an unquoted word as a unit, so this tells the user to quote it.
    fn visit_unit<E: de::Error>(self) -> Result<Seed, E> {
        Err(E::custom("put a seed of text in quotes, like \"fjord\""))
    }

    fn visit_str<E>(self, text: &str) -> Result<Seed, E> {
        let Ok(seed) = text.parse();
        Ok(seed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_parse_as_themselves_and_text_is_hashed() {
        assert_eq!("18446744073709551615".parse(), Ok(Seed(u64::MAX)));
        assert_eq!("fjord".parse(), Ok(Seed(0).named("fjord")));
        assert_ne!("fjord".parse::<Seed>(), "fjore".parse());
    }

    #[test]
    fn the_mixer_gives_the_published_splitmix64_sequence() {
        assert_eq!(Seed(0).with(0), Seed(0xE220_A839_7B1D_CDAF));
        assert_eq!(Seed(0).with(1), Seed(0x6E78_9E6A_A1B9_65F4));
    }
}
