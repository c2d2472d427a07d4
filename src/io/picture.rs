//! Reads a user's own pictures.

use std::{
    io::{BufRead, Seek},
    path::{Path, PathBuf},
};

use glam::Vec4;
use image::{ImageError, ImageReader, Limits, imageops::FilterType};

use super::srgb;

/// The widest and tallest picture that is read, in pixels.
const LARGEST: u32 = 8192;

#[derive(Debug, thiserror::Error)]
#[error("cannot read {} as a PNG or JPEG of up to {LARGEST} pixels a side: {cause}", path.display())]
pub(crate) struct PictureError {
    path: PathBuf,
    cause: ImageError,
}

/// The picture at `path`, as [`decode`] gives it.
pub(crate) fn open(path: &Path, side: usize) -> Result<Vec<Vec4>, PictureError> {
    let read = || decode(ImageReader::open(path)?, side);
    read().map_err(|cause| PictureError { path: path.into(), cause })
}

/// A picture stretched to a square, in linear light, with its opacity.
pub(crate) fn decode(
    reader: ImageReader<impl BufRead + Seek>,
    side: usize,
) -> Result<Vec<Vec4>, ImageError> {
    let (mut reader, mut limits) = (reader.with_guessed_format()?, Limits::default());
    (limits.max_image_width, limits.max_image_height) = (Some(LARGEST), Some(LARGEST));
    reader.limits(limits);
    let picture =
        reader.decode()?.resize_exact(side as u32, side as u32, FilterType::Triangle).into_rgba8();
    let linear = |&image::Rgba([red, green, blue, alpha])| {
        glam::Vec3::from([red, green, blue].map(srgb::to_linear)).extend(f32::from(alpha) / 255.0)
    };
    Ok(picture.pixels().map(linear).collect())
}
