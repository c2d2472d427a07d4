//! How a file with no header holds its numbers.

use glam::I64Vec2;

use super::SampleType;

/// What a header would have said.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct RawLayout {
    pub sample: SampleType,
    pub big_endian: bool,
    /// The samples in a row. At 0 the file is square.
    pub columns: u32,
}

impl RawLayout {
    /// The layout of an `.hgt`, but for the width of one that is not square.
    pub const SRTM: Self = Self { sample: SampleType::I16, big_endian: true, columns: 0 };

    /// The columns and rows of a file of `length` bytes, if it holds whole rows.
    pub fn size(self, length: u64) -> Option<I64Vec2> {
        let bytes = self.sample.format().bytes() as u64;
        let count = length / bytes;
        let columns = if self.columns == 0 { count.isqrt() } else { self.columns.into() };
        let rows = if self.columns == 0 { columns } else { count / columns };
        (columns * rows * bytes == length).then_some(I64Vec2::new(columns as i64, rows as i64))
    }
}
