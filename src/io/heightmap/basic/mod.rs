//! Reads a PNG, a TIFF or a square `.r16` exactly as recipes of format 1 did.
//!
//! It misreads many files, but its results are the land of those recipes, so it must never change.

#[cfg(test)]
mod tests;
mod tiff;

use std::{
    fs::File,
    io::{BufReader, Read, Seek},
};

use image::{DynamicImage, ImageDecoder, codecs::png::PngDecoder};

use super::{Address, Raster, formats::tiff::directory::Directory, limits};
use crate::io::{Cause, decoded};

/// The file's heights, or nothing if format 1 refused it.
pub(crate) fn read(address: &Address) -> Option<Raster> {
    if address.name() != address.path {
        return None;
    }
    let raster = decoded(|| read_file(address)).ok()?;
    (raster.gaps() < raster.values.len()).then_some(raster)
}

fn read_file(address: &Address) -> Result<Raster, Cause> {
    let mut file = address.open()?;
    let length = file.metadata()?.len();
    let mut start = [0; 4];
    file.read_exact(&mut start)?;
    file.rewind()?;
    match &start {
        _ if ["r16", "raw"].contains(&address.extension().as_str()) => r16(file, length),
        b"\x89PNG" => png(file, length),
        [b'I', b'I', _, 0] | [b'M', b'M', 0, _] => {
            // The `tiff` crate sets memory aside for whatever length a damaged tag claims.
            Directory::read_all(&file)?;
            file.rewind()?;
            tiff::read(file, length)
        }
        _ => Err("it is not a PNG, a TIFF or an .r16".into()),
    }
}

fn png(file: File, length: u64) -> Result<Raster, Cause> {
    let decoder = PngDecoder::new(BufReader::new(file))?;
    let size = glam::UVec2::from(decoder.dimensions());
    limits::check_whole(size.as_i64vec2(), length)?;
    let shades = DynamicImage::from_decoder(decoder)?.into_luma16();
    Ok(of_shades(size.x as usize, shades.iter().copied()))
}

fn r16(mut file: File, length: u64) -> Result<Raster, Cause> {
    let side = (length / 2).isqrt();
    if side * side * 2 != length {
        return Err("it is not a square of 16-bit samples".into());
    }
    limits::check_kept(glam::I64Vec2::splat(side as i64))?;
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    Ok(of_shades(side as usize, bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair))))
}

/// From 0 at black to 1 at white.
fn of_shades(width: usize, shades: impl Iterator<Item = u16>) -> Raster {
    Raster { width, values: shades.map(|shade| f32::from(shade) / f32::from(u16::MAX)).collect() }
}
