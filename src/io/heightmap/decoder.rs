//! What every format gives: a header, and the pixels of a window.

use glam::I64Vec2;

use super::{Metadata, numbers::NumberFormat};
use crate::io::Cause;

/// Red, green and blue, in the file's own numbers. A single band is in all three, and a gap is NaN.
pub(crate) type Pixel = [f32; 3];

/// Takes a run of pixels along a row, and the column and row of the first.
pub(super) type Sink<'a> = dyn FnMut(I64Vec2, &[Pixel]) + 'a;

/// A rectangle of samples, as columns and rows. `end` is just outside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Window {
    pub start: I64Vec2,
    pub end: I64Vec2,
}

/// What is known of a file before its samples are read.
#[derive(Clone, Debug)]
pub(crate) struct Header {
    /// For a user to read, such as "TIFF with ZSTD".
    pub format: String,
    pub size: I64Vec2,
    pub numbers: NumberFormat,
    /// How many bands it has besides alpha.
    pub bands: usize,
    /// Whether its pixels are read from three bands, as colours.
    pub is_colour: bool,
    /// Whether it says that a greater number is darker.
    pub is_negative: bool,
    /// What the file itself says, without its companions.
    pub metadata: Metadata,
}

/// Reads the samples of one format.
pub(super) trait Decoder {
    /// Gives `sink` at least the pixels in `window`, which lies inside the file.
    fn read(self: Box<Self>, window: Window, sink: &mut Sink) -> Result<(), Cause>;
}

impl Window {
    pub fn new(start: I64Vec2, size: I64Vec2) -> Self {
        Self { start, end: start + size }
    }

    pub fn size(self) -> I64Vec2 {
        (self.end - self.start).max(I64Vec2::ZERO)
    }

    pub fn is_empty(self) -> bool {
        self.size().min_element() == 0
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { start: self.start.max(other.start), end: self.end.min(other.end) }
    }

    /// The smallest window that holds both.
    pub fn union(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

impl Header {
    /// A file of one band that says nothing of what it means.
    pub(super) fn plain(format: &str, size: I64Vec2, numbers: NumberFormat) -> Self {
        Self {
            format: format.into(),
            size,
            numbers,
            bands: 1,
            is_colour: false,
            is_negative: false,
            metadata: Metadata::default(),
        }
    }

    /// All of the file.
    pub fn window(&self) -> Window {
        Window::new(I64Vec2::ZERO, self.size)
    }
}
