//! Reads a file of heights: a PNG, an .r16, or a TIFF or GeoTIFF.

mod geotiff;
#[cfg(test)]
mod tests;

use std::{
    error::Error,
    fs::{self, File},
    io::{BufReader, Read, Seek},
    path::{Path, PathBuf},
};

use image::{DynamicImage, ImageDecoder, codecs::png::PngDecoder};

/// The most samples along a side, and in all.
const LONGEST_SIDE: u64 = 32_768;
const MOST_SAMPLES: u64 = 8193 * 8193;

type Cause = Box<dyn Error + Send + Sync>;

#[derive(Debug, thiserror::Error)]
#[error("cannot read heights from {}: {cause}", path.display())]
pub(crate) struct RasterError {
    path: PathBuf,
    cause: Cause,
}

pub(crate) struct Raster {
    pub width: usize,
    /// In rows from north to south. Where there is no data, it is not a number.
    pub values: Vec<f32>,
    /// Whether the values are metres. If not, they run from 0 at black to 1 at white.
    pub is_in_metres: bool,
    /// The metres from one sample to the next along X and Z, if the file says.
    pub cell: Option<(f64, f64)>,
}

impl Raster {
    pub fn open(path: &Path) -> Result<Self, RasterError> {
        read(path).map_err(|cause| RasterError { path: path.into(), cause })
    }

    pub fn rows(&self) -> usize {
        self.values.len() / self.width
    }

    /// The least and the greatest value.
    pub fn extremes(&self) -> (f32, f32) {
        self.values
            .iter()
            .fold((f32::MAX, f32::MIN), |(low, high), &at| (low.min(at), high.max(at)))
    }

    fn of_shades(width: usize, shades: impl Iterator<Item = u16>) -> Self {
        let values = shades.map(|shade| f32::from(shade) / f32::from(u16::MAX)).collect();
        Self { width, values, is_in_metres: false, cell: None }
    }
}

fn read(path: &Path) -> Result<Raster, Cause> {
    if !fs::metadata(path)?.is_file() {
        return Err("it is not a file".into());
    }
    let (mut file, mut start) = (BufReader::new(File::open(path)?), Vec::new());
    file.by_ref().take(4).read_to_end(&mut start)?;
    file.rewind()?;
    let is_raw = |extension: &std::ffi::OsStr| {
        ["r16", "raw"].iter().any(|raw| extension.eq_ignore_ascii_case(raw))
    };
    let raster = match &start[..] {
        _ if path.extension().is_some_and(is_raw) => r16(file)?,
        b"\x89PNG" => png(file).map_err(damaged)?,
        [b'I', b'I', _, 0] | [b'M', b'M', 0, _] => geotiff::read(file).map_err(damaged)?,
        _ => return Err("it is not a PNG, a TIFF or an .r16".into()),
    };
    if raster.values.iter().all(|value| value.is_nan()) {
        return Err("every sample is marked as having no data".into());
    }
    Ok(raster)
}

#[derive(Debug, thiserror::Error)]
#[error(
    "it has {0} × {1} samples; use at least 2 and at most {LONGEST_SIDE} a side, and {MOST_SAMPLES} in all"
)]
struct WrongSize(u64, u64);

fn check_size(width: u64, rows: u64) -> Result<(), WrongSize> {
    let fits = [width, rows].iter().all(|side| (2..=LONGEST_SIDE).contains(side));
    if fits && width * rows <= MOST_SAMPLES { Ok(()) } else { Err(WrongSize(width, rows)) }
}

fn damaged(cause: Cause) -> Cause {
    if cause.is::<WrongSize>() {
        return cause;
    }
    format!("it is cut short, damaged, or of a kind that is not read ({cause})").into()
}

fn png(file: BufReader<File>) -> Result<Raster, Cause> {
    let decoder = PngDecoder::new(file)?;
    let (width, rows) = decoder.dimensions();
    check_size(width.into(), rows.into())?;
    let shades = DynamicImage::from_decoder(decoder)?.into_luma16();
    Ok(Raster::of_shades(width as usize, shades.iter().copied()))
}

fn r16(mut file: BufReader<File>) -> Result<Raster, Cause> {
    let length = file.get_ref().metadata()?.len();
    let side = (length / 2).isqrt();
    if side * side * 2 != length {
        return Err(format!(
            "its {length} bytes are not a square of 16-bit samples; is it cut short?"
        )
        .into());
    }
    check_size(side, side)?;
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    Ok(Raster::of_shades(
        side as usize,
        bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)),
    ))
}
