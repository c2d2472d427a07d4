//! One open file of heights, whatever its format.

use glam::I64Vec2;

use super::{
    Address, Header, Pixel, RasterError, RawLayout, Window,
    decoder::{Decoder, Sink},
    formats, limits,
};
use crate::io::Cause;

pub(crate) struct Source {
    pub header: Header,
    address: Address,
    decoder: Box<dyn Decoder>,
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
