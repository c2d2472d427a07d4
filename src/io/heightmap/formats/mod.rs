//! One decoder for each format of heightmap, and the choice between them.

mod ascii_grid;
mod bands;
mod exr;
mod picture;
mod raw;
pub(super) mod tiff;

use std::io::{Read, Seek};

use image::ImageFormat;

use super::{Address, Header, RawLayout, decoder::Decoder};
use crate::io::Cause;

type Opened = (Header, Box<dyn Decoder>);

/// The extensions of files that are only numbers, with no header to know them by.
const RAW_EXTENSIONS: [&str; 9] = ["r16", "raw", "r32", "r8", "f32", "bin", "hgt", "bil", "flt"];
const OTHER_EXTENSIONS: [&str; 11] =
    ["tif", "tiff", "asc", "grd", "exr", "png", "webp", "jpg", "jpeg", "bmp", "tga"];

pub(crate) fn is_raw_name(address: &Address) -> bool {
    RAW_EXTENSIONS.contains(&address.extension().as_str())
}

/// Whether a file in a folder or an archive may hold heights.
pub(crate) fn is_heightmap_name(address: &Address) -> bool {
    is_raw_name(address) || OTHER_EXTENSIONS.contains(&address.extension().as_str())
}

/// Knows a format by its first bytes, or by its extension if it has no signature.
pub(super) fn open(
    address: &Address,
    band: Option<usize>,
    raw: RawLayout,
) -> Result<Opened, Cause> {
    let mut file = address.open()?;
    if is_raw_name(address) {
        return raw::open(file, address, raw);
    }
    let mut start = Vec::new();
    file.by_ref().take(64).read_to_end(&mut start)?;
    file.rewind()?;
    match &start[..] {
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => tiff::open(file, address, band),
        [0x89, b'P', b'N', b'G', ..] => picture::open_png(file, band),
        [0xff, 0xd8, ..] => picture::open_jpeg(file, band),
        [b'R', b'I', b'F', b'F', ..] => picture::open_whole(file, ImageFormat::WebP, band),
        [b'B', b'M', ..] => picture::open_whole(file, ImageFormat::Bmp, band),
        [0x76, 0x2f, 0x31, 0x01, ..] => exr::open(file, band),
        _ if ascii_grid::is_start(&start) => ascii_grid::open(file),
        _ if address.extension() == "tga" => picture::open_whole(file, ImageFormat::Tga, band),
        _ => Err("it is not a PNG, TIFF, EXR, JPEG, WebP, BMP, TGA or ASCII grid, nor named as raw \
                  numbers (.raw, .r16, .r32, .hgt, .bil, .flt); GDAL or QGIS can save it as a GeoTIFF"
            .into()),
    }
}
