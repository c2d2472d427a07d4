//! Numbers as files store them.

use serde::{Deserialize, Serialize};

/// The type of each number in a raw file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum SampleType {
    /// An unsigned byte.
    U8,
    /// A signed byte.
    I8,
    /// 16 bits, unsigned, as game engines use.
    #[default]
    U16,
    /// 16 bits, signed, as SRTM uses.
    I16,
    /// 32 bits, unsigned.
    U32,
    /// 32 bits, signed.
    I32,
    /// A 32-bit float.
    F32,
    /// A 64-bit float.
    F64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NumberKind {
    Unsigned,
    Signed,
    Float,
}

/// An integer of 1 to 64 bits, or a float of 16, 32 or 64.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct NumberFormat {
    pub kind: NumberKind,
    pub bits: u32,
}

impl SampleType {
    pub(crate) fn format(self) -> NumberFormat {
        let (kind, bits) = match self {
            Self::U8 => (NumberKind::Unsigned, 8),
            Self::I8 => (NumberKind::Signed, 8),
            Self::U16 => (NumberKind::Unsigned, 16),
            Self::I16 => (NumberKind::Signed, 16),
            Self::U32 => (NumberKind::Unsigned, 32),
            Self::I32 => (NumberKind::Signed, 32),
            Self::F32 => (NumberKind::Float, 32),
            Self::F64 => (NumberKind::Float, 64),
        };
        NumberFormat { kind, bits }
    }
}

impl NumberFormat {
    pub fn is_float(self) -> bool {
        self.kind == NumberKind::Float
    }

    /// The whole bytes in one number.
    pub fn bytes(self) -> usize {
        self.bits as usize / 8
    }

    /// The number that is white, if these could be the shades of a picture.
    pub fn white(self) -> Option<f64> {
        (self.kind == NumberKind::Unsigned && self.bits <= 16)
            .then(|| f64::from((1 << self.bits) - 1))
    }

    /// Splits bytes into the bits of each number. Numbers that are not whole bytes are packed from
    /// the highest bit down, and the padding after them may add a few more.
    pub fn words(self, bytes: &[u8], big_endian: bool) -> Vec<u64> {
        if !self.bits.is_multiple_of(8) {
            let bit = |at: usize| u64::from(bytes[at / 8] >> (7 - at % 8) & 1);
            let bits = self.bits as usize;
            let word =
                |at: usize| (0..bits).fold(0, |word, step| word << 1 | bit(at * bits + step));
            return (0..bytes.len() * 8 / bits).map(word).collect();
        }
        let append = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        let numbers = bytes.chunks_exact(self.bytes());
        if big_endian {
            numbers.map(|number| number.iter().fold(0, append)).collect()
        } else {
            numbers.map(|number| number.iter().rev().fold(0, append)).collect()
        }
    }

    /// The number that the low bits of `word` stand for.
    pub fn value(self, word: u64) -> f32 {
        let spare = 64 - self.bits;
        match (self.kind, self.bits) {
            (NumberKind::Unsigned, _) => (word << spare >> spare) as f32,
            (NumberKind::Signed, _) => ((word << spare) as i64 >> spare) as f32,
            (NumberKind::Float, 16) => exr::prelude::f16::from_bits(word as u16).to_f32(),
            (NumberKind::Float, 32) => f32::from_bits(word as u32),
            (NumberKind::Float, _) => f64::from_bits(word) as f32,
        }
    }
}

impl std::fmt::Display for NumberFormat {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let kind = match self.kind {
            NumberKind::Unsigned => "unsigned",
            NumberKind::Signed => "signed",
            NumberKind::Float => "float",
        };
        write!(formatter, "{}-bit {kind}", self.bits)
    }
}
