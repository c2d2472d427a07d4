//! Hashes that depend only on values: not on the platform, on names in the code, or on order.

use glam::{DVec2, DVec3};
use serde::Serialize;

use crate::noise::Seed;

/// The running hash of the fields of one thing, such as a sample or a tree.
#[derive(Clone, Copy, Default)]
#[must_use]
pub(super) struct Record(Seed);

impl Record {
    /// Starts a record with a position on the ground.
    pub fn at(position: DVec2) -> Self {
        Self::default().numbers(position.to_array())
    }

    /// Adds each number to the hash, as the bits of an `f64`.
    pub fn numbers<N: Into<f64>>(self, numbers: impl IntoIterator<Item = N>) -> Self {
        // Adding zero turns −0 into 0. Processors differ on which of them `f32::max` gives.
        let bits = numbers.into_iter().map(|number| (number.into() + 0.0).to_bits());
        Self(bits.fold(self.0, |hash, bits| hash.with(bits as i64)))
    }

    /// Adds the coordinates of each point to the hash.
    pub fn points(self, points: &[DVec3]) -> Self {
        self.numbers(points.iter().flat_map(DVec3::to_array))
    }

    /// Adds `text` to the hash.
    pub fn text(self, text: &str) -> Self {
        Self(self.0.named(text))
    }

    /// Adds a variant of an enum to the hash, as a recipe file spells it.
    pub fn variant(self, variant: impl Serialize) -> Self {
        self.text(&ron::to_string(&variant).unwrap())
    }
}

/// The combined hash of some records, which does not depend on their order, and their number.
#[derive(Clone, Copy, Default)]
pub(super) struct Digest {
    pub hash: u64,
    pub count: u64,
}

impl FromIterator<Record> for Digest {
    fn from_iter<I: IntoIterator<Item = Record>>(records: I) -> Self {
        records.into_iter().fold(Self::default(), |digest, Record(Seed(hash))| Self {
            hash: digest.hash.wrapping_add(hash),
            count: digest.count + 1,
        })
    }
}
