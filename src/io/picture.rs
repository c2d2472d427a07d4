//! Reads a user's own pictures, for the ground and for models.

use std::{
    fs::{self, File},
    io::{BufRead, BufReader, Seek, SeekFrom},
    path::{Path, PathBuf},
};

use glam::{Vec3, Vec4};
use image::{
    DynamicImage, ImageDecoder, ImageFormat, ImageReader, Rgba32FImage, RgbaImage,
    imageops::{self, FilterType},
};

use super::{Cause, decoded, srgb};

/// The widest and tallest picture that is read, in pixels.
const LARGEST: u32 = 8192;
/// The most pixels that a byte of a file may give. Only a flat WebP comes near it.
const PIXELS_PER_BYTE: u64 = 1 << 15;

#[derive(Debug, thiserror::Error)]
#[error("cannot read the picture {}: {cause}", path.display())]
pub(crate) struct PictureError {
    path: PathBuf,
    cause: Cause,
}

/// The picture at `path` as [`to_square`] gives it, with its alpha ignored.
pub(crate) fn open_opaque(path: &Path, side: usize) -> Result<Vec<Vec4>, PictureError> {
    let read = || {
        if !fs::metadata(path)?.is_file() {
            return Err("it is not a file".into());
        }
        decode(BufReader::new(File::open(path)?), ImageFormat::from_path(path).ok())
    };
    let picture = read().map_err(|cause| PictureError { path: path.into(), cause })?;
    Ok(to_square(&picture, side, |_| 1.0))
}

/// Decodes a picture of any format that is read. `named` is the format that its name suggests,
/// which counts only if it has no signature, as TGA has none.
pub(crate) fn decode(
    mut bytes: impl BufRead + Seek,
    named: Option<ImageFormat>,
) -> Result<RgbaImage, Cause> {
    let length = bytes.seek(SeekFrom::End(0))?;
    bytes.rewind()?;
    let mut reader = ImageReader::new(bytes).with_guessed_format()?;
    let format = reader.format().or(named.filter(|&named| named == ImageFormat::Tga));
    reader.set_format(
        format
            .filter(ImageFormat::reading_enabled)
            .ok_or("it is not a PNG, JPEG, WebP, TGA or BMP")?,
    );
    let decoder = decoded(|| reader.into_decoder())?;
    let (width, height) = decoder.dimensions();
    if width.min(height) == 0 || width.max(height) > LARGEST {
        return Err(format!("it has {width} × {height} pixels; use 1 to {LARGEST} a side").into());
    }
    if u64::from(width * height) > length * PIXELS_PER_BYTE {
        return Err(super::damaged(format!(
            "{length} bytes cannot hold {width} × {height} pixels"
        )));
    }
    Ok(decoded(|| DynamicImage::from_decoder(decoder))?.into_rgba8())
}

/// A picture stretched to a square, in linear light and premultiplied by its opacity, which
/// `opacity` gives for each alpha from 0 to 1.
///
/// It is premultiplied before it is filtered, or the colour of clear pixels would fringe its edges.
pub(crate) fn to_square(
    picture: &RgbaImage,
    side: usize,
    opacity: impl Fn(f32) -> f32,
) -> Vec<Vec4> {
    let premultiplied = |x: u32, y: u32| {
        let [red, green, blue, alpha] = picture.get_pixel(x, y).0;
        Vec3::from([red, green, blue].map(srgb::to_linear)).extend(1.0)
            * opacity(f32::from(alpha) / 255.0)
    };
    // Whole blocks are averaged first, so that a large picture is never held as floats.
    let side = side as u32;
    let (across, down) = ((picture.width() / side).max(1), (picture.height() / side).max(1));
    let averaged =
        Rgba32FImage::from_fn(picture.width() / across, picture.height() / down, |x, y| {
            let block = (0..across * down)
                .map(|at| premultiplied(x * across + at % across, y * down + at / across));
            (block.sum::<Vec4>() / (across * down) as f32).to_array().into()
        });
    let square = imageops::resize(&averaged, side, side, FilterType::Triangle);
    square.pixels().map(|pixel| Vec4::from(pixel.0)).collect()
}

/// The mean colour of an opaque square picture.
pub(crate) fn mean_colour(texels: &[Vec4]) -> Vec3 {
    // By rows, as one long sum would lose precision.
    let rows = texels
        .chunks(texels.len().isqrt())
        .map(|row| row.iter().map(|texel| texel.truncate()).sum::<Vec3>());
    rows.sum::<Vec3>() / texels.len() as f32
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;
    use crate::io::mangle;

    fn encoded(picture: &RgbaImage, format: ImageFormat) -> Vec<u8> {
        let mut bytes = Cursor::new(Vec::new());
        DynamicImage::from(picture.clone()).into_rgb8().write_to(&mut bytes, format).unwrap();
        bytes.into_inner()
    }

    #[test]
    fn every_format_gives_the_same_colour() {
        let folder = tempfile::tempdir().unwrap();
        let red = RgbaImage::from_pixel(16, 8, [255, 0, 0, 255].into());
        for name in ["a.png", "a.jpg", "a.webp", "a.TGA", "a.bmp"] {
            let path = folder.path().join(name);
            fs::write(&path, encoded(&red, ImageFormat::from_path(name).unwrap())).unwrap();
            assert!(
                mean_colour(&open_opaque(&path, 4).unwrap()).abs_diff_eq(Vec3::X, 0.02),
                "{name}"
            );
        }
    }

    #[test]
    fn the_colour_of_clear_pixels_leaves_no_fringe() {
        let leaf = RgbaImage::from_fn(30, 30, |x, _| {
            if x < 13 { [0, 255, 0, 255] } else { [255, 0, 255, 0] }.into()
        });
        let texels = to_square(&leaf, 4, |alpha| alpha);
        assert!(texels.iter().any(|texel| texel.w > 0.1 && texel.w < 0.9));
        assert!(texels.iter().all(|texel| texel.x == 0.0 && (texel.y - texel.w).abs() < 1e-5));
    }

    #[test]
    fn a_mangled_picture_is_read_or_refused_in_bounded_memory() {
        let picture =
            RgbaImage::from_fn(24, 16, |x, y| [10 * x as u8, 15 * y as u8, 0, 255].into());
        for format in [
            ImageFormat::Png,
            ImageFormat::Jpeg,
            ImageFormat::WebP,
            ImageFormat::Tga,
            ImageFormat::Bmp,
        ] {
            mangle::assert_survives(&format!("{format:?}"), &encoded(&picture, format), |bytes| {
                decode(Cursor::new(bytes), Some(format)).is_ok()
            });
        }
    }
}
