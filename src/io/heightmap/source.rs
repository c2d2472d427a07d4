//! One open file of heights, whatever its format.

use glam::I64Vec2;

use super::{Address, Metadata, RasterError, RawLayout, formats, limits, numbers::NumberFormat};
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

pub(crate) struct Source {
    pub header: Header,
    address: Address,
    decoder: Box<dyn Decoder>,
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

impl Source {
    /// Reads a file's header. `band` counts from 0; without one, a picture is read in colour and any
    /// other file by its first band. `raw` is used only if the file has no header.
    pub fn open(
        address: &Address,
        band: Option<usize>,
        raw: RawLayout,
    ) -> Result<Self, RasterError> {
        let open = || -> Result<_, Cause> {
            let (header, decoder) = formats::open(address, band, raw)?;
            limits::check_file(header.size)?;
            if let Some(band) = band.filter(|&band| band >= header.bands) {
                return Err(format!("it has no band {}, only {}", band + 1, header.bands).into());
            }
            Ok(Self { header, address: address.clone(), decoder })
        };
        open().map_err(|cause| address.error(cause))
    }

    /// Gives `sink` each pixel that is both in `window` and in the file, in runs along rows.
    pub fn read(self, window: Window, sink: &mut Sink) -> Result<(), RasterError> {
        let window = window.intersection(self.header.window());
        if window.is_empty() {
            return Ok(());
        }
        let mut clipped = |start: I64Vec2, pixels: &[Pixel]| {
            let run = Window::new(start, I64Vec2::new(pixels.len() as i64, 1)).intersection(window);
            if !run.is_empty() {
                sink(
                    run.start,
                    &pixels[(run.start.x - start.x) as usize..][..run.size().x as usize],
                );
            }
        };
        self.decoder.read(window, &mut clipped).map_err(|cause| self.address.error(cause))
    }

    /// The pixels of a small window that lies inside the file, row by row.
    pub fn pixels(self, window: Window) -> Result<Vec<Pixel>, RasterError> {
        let mut pixels = vec![[f32::NAN; 3]; window.size().element_product() as usize];
        self.read(window, &mut |start, run| {
            let offset = start - window.start;
            let first = (offset.y * window.size().x + offset.x) as usize;
            pixels[first..][..run.len()].copy_from_slice(run);
        })?;
        Ok(pixels)
    }
}
