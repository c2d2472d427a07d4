//! Heights as TIFF, BigTIFF or GeoTIFF, with the options that GDAL writes.
//!
//! The `tiff` crate cannot read sparse files or LERC, and needs a C library for ZSTD. So the
//! container is read here, and each codec by its own crate.

mod codecs;
pub(in crate::io::heightmap) mod directory;
mod geotiff;
mod image;

use std::fs::File;

use self::{
    directory::{Directory, tag},
    image::Image,
};
use super::{Opened, bands::Bands};
use crate::io::{
    Cause,
    heightmap::{
        Address, Header, Window,
        decoder::{Decoder, Sink},
    },
};

/// Values of the `PhotometricInterpretation` tag.
const WHITE_IS_ZERO: u64 = 0;
const RGB: u64 = 2;
const Y_CB_CR: u64 = 6;
/// The `NewSubfileType` of a mask of the full-size image.
const MASK: u64 = 4;

struct Tiff {
    image: Image,
    bands: Bands,
    no_data: Option<f32>,
    /// An image of the same size, in which 0 marks a gap.
    mask: Option<Image>,
}

pub(super) fn open(file: File, address: &Address, band: Option<usize>) -> Result<Opened, Cause> {
    let directories = Directory::read_all(&file)?;
    let tags = &directories[0];
    let image = Image::new(file.try_clone()?, tags)?;

    let photometric = tags.number(tag::PHOTOMETRIC);
    let is_rgb = matches!(photometric, Some(RGB | Y_CB_CR)) && image.bands >= 3;
    let extra_samples = tags.numbers(tag::EXTRA_SAMPLES);
    let first_extra = image.bands.saturating_sub(extra_samples.len());
    // 1 and 2 are alpha, premultiplied or not.
    let alpha = extra_samples.iter().position(|kind| matches!(kind, 1 | 2));
    let alpha = alpha.map(|at| first_extra + at).filter(|alpha| (1..image.bands).contains(alpha));
    let bands = Bands::new(is_rgb, alpha, band);

    let own_mask =
        directories[1..].iter().find(|tags| tags.number(tag::SUBFILE_TYPE) == Some(MASK));
    let mask = match (own_mask, address.companion(&format!("{}.msk", address.extension()))) {
        (Some(tags), _) => Some(Image::new(file, tags)?),
        (None, Some(beside)) => {
            Some(open_mask(&beside).map_err(|cause| format!("{beside}: {cause}"))?)
        }
        (None, None) => None,
    };

    let metadata = geotiff::metadata(tags, band.unwrap_or(0));
    let kind = if metadata.transform.is_some() { "GeoTIFF" } else { "TIFF" };
    let header = Header {
        format: format!("{kind}{}", image.codec.suffix()),
        size: image.size,
        numbers: image.numbers,
        bands: image.bands - usize::from(alpha.is_some()),
        is_colour: bands.is_colour(),
        is_negative: photometric == Some(WHITE_IS_ZERO),
        metadata,
    };
    let mask = mask.filter(|mask| mask.size == image.size);
    Ok((header, Box::new(Tiff { image, bands, no_data: geotiff::no_data(tags), mask })))
}

/// GDAL's `.msk` is a TIFF of its own.
fn open_mask(address: &Address) -> Result<Image, Cause> {
    let file = address.open()?;
    let directories = Directory::read_all(&file)?;
    Image::new(file, &directories[0])
}

impl Decoder for Tiff {
    fn read(self: Box<Self>, window: Window, sink: &mut Sink) -> Result<(), Cause> {
        // One bit for each sample of the window, as far as the last that is masked.
        let mut masked: Vec<u64> = Vec::new();
        let index_of = |sample: glam::I64Vec2| {
            let offset = sample - window.start;
            (offset.y * window.size().x + offset.x) as usize
        };
        if let Some(mask) = &self.mask {
            mask.read(window, Bands::new(false, None, None), 0.0, &mut |start, pixels| {
                for (at, _) in (index_of(start)..).zip(pixels).filter(|(_, pixel)| pixel[0] == 0.0)
                {
                    masked.resize(masked.len().max(at / 64 + 1), 0);
                    masked[at / 64] |= 1 << (at % 64);
                }
            })?;
        }
        let is_masked =
            |at: usize| masked.get(at / 64).is_some_and(|bits| bits >> (at % 64) & 1 == 1);
        // As in GDAL, a block that is left out holds the no-data value, or else 0.
        let missing = self.no_data.unwrap_or(0.0);
        self.image.read(window, self.bands, missing, &mut |start, pixels| {
            for (at, pixel) in (index_of(start)..).zip(pixels.iter_mut()) {
                if is_masked(at) || self.no_data.is_some_and(|no_data| *pixel == [no_data; 3]) {
                    *pixel = [f32::NAN; 3];
                }
            }
            sink(start, pixels);
        })
    }
}
