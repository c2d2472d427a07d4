//! Writes heights as a PNG, RAW, GeoTIFF or EXR raster, in rows from north to south.

use std::io::{Seek, Write};

use exr::prelude::{Encoding, Image, SpecificChannels, Vec2, WritableImage};
use image::{ImageBuffer, ImageFormat, Luma};
use tiff::{
    TiffResult,
    encoder::{TiffEncoder, colortype::Gray32Float},
    tags::Tag,
};

use super::{
    ProgressCallback,
    raster::min_and_max,
    sidecar::{Sidecar, SidecarFile},
    tile::ExportTile,
};
use crate::{
    io::output::{OutputFile, WriteError},
    recipe::Span,
    world::World,
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum HeightFormat {
    /// 16-bit grey, spread over a range of heights.
    Png,
    /// The same values, little-endian and with no header.
    Raw,
    /// 32-bit floats, in metres.
    Tiff,
    /// 32-bit floats, in metres, the same in red, green and blue.
    Exr,
}

/// Writes a tile's heights and their sidecar. `range` defaults to the tile's own lowest and highest.
/// Returns a warning if heights were clipped to it.
pub(super) fn write(
    world: &World,
    tile: &ExportTile,
    file: OutputFile,
    sidecar: SidecarFile,
    format: HeightFormat,
    range: Option<Span>,
    progress: ProgressCallback,
) -> Result<Option<String>, WriteError> {
    let heights = tile.heights(world, progress);
    let side = tile.side();
    let (low, high) = min_and_max(&heights);
    // Flat land gets a range of 1 m, as no engine takes an empty one.
    let range = range.unwrap_or(Span(low, if high > low { high } else { low + 1.0 }));

    file.write(|file| match format {
        HeightFormat::Png => {
            let values = quantised(&heights, range).collect();
            let image = ImageBuffer::<Luma<u16>, _>::from_vec(side as u32, side as u32, values)
                .expect("one value for each sample");
            Ok(image.write_to(file, ImageFormat::Png)?)
        }
        HeightFormat::Raw => {
            for value in quantised(&heights, range) {
                file.write_all(&value.to_le_bytes())?;
            }
            Ok(())
        }
        HeightFormat::Tiff => Ok(write_geotiff(file, tile, &heights)?),
        HeightFormat::Exr => Ok(write_exr(file, side, &heights)?),
    })?;
    sidecar.write(&Sidecar::for_heightmap(tile, range))?;

    let Span(min, max) = range;
    let is_16_bit = matches!(format, HeightFormat::Png | HeightFormat::Raw);
    let is_clipped = is_16_bit && (low < min || high > max);
    Ok(is_clipped.then(|| {
        format!("heights outside {min} to {max} m were cut off; widen --range to keep them")
    }))
}

/// Maps heights from `min..=max` to the nearest of `0..=65535`, clamping those outside.
fn quantised(heights: &[f32], Span(min, max): Span) -> impl Iterator<Item = u16> {
    let (min, max) = (f64::from(min), f64::from(max));
    let steps_per_metre = f64::from(u16::MAX) / (max - min);
    heights.iter().map(move |&height| ((f64::from(height) - min) * steps_per_metre + 0.5) as u16)
}

fn write_geotiff(file: impl Write + Seek, tile: &ExportTile, heights: &[f32]) -> TiffResult<()> {
    /// A header that announces one key, and that key: the model type (1024) is projected (1).
    const GEO_KEYS: [u16; 8] = [1, 1, 0, 1, 1024, 0, 1, 1];

    let side = tile.side() as u32;
    // The tie point is the outer corner of the first pixel. GeoTIFF's Y is north, which is our −Z.
    let corner = tile.bounds().min - 0.5 * tile.spacing;
    let mut tiff = TiffEncoder::new(file)?;
    let mut image = tiff.new_image::<Gray32Float>(side, side)?;
    let tags = image.encoder();
    tags.write_tag(Tag::ModelPixelScaleTag, &[tile.spacing, tile.spacing, 0.0][..])?;
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, corner.x, -corner.y, 0.0][..])?;
    tags.write_tag(Tag::GeoKeyDirectoryTag, &GEO_KEYS[..])?;
    image.write_data(heights)
}

fn write_exr(file: impl Write + Seek, side: usize, heights: &[f32]) -> exr::error::Result<()> {
    let channels = SpecificChannels::rgb(|Vec2(x, y): Vec2<usize>| {
        let height = heights[y * side + x];
        (height, height, height)
    });
    let image = Image::from_encoded_channels((side, side), Encoding::SMALL_LOSSLESS, channels);
    image.write().to_buffered(file)
}
