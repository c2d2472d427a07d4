//! Unpacks a strip or a tile of a TIFF. None gives more than the block should hold.

use std::{
    fs::File,
    io::{Cursor, Read},
};

use flate2::bufread::ZlibDecoder;
use glam::I64Vec2;
use image::{DynamicImage, ImageDecoder, codecs::webp::WebPDecoder};
use lerc::SampleData;
use weezl::{BitOrder, LzwStatus};

use super::directory::{Directory, read_at, tag};
use crate::io::{Cause, damaged, decoded, heightmap::formats::picture::Jpeg};

/// Enough for the dictionary of LZMA's highest level, in KiB.
const LZMA_MEMORY: u32 = 70 << 10;

#[derive(PartialEq)]
pub(super) enum Codec {
    None,
    Lzw,
    Deflate,
    PackBits,
    Zstd,
    Lzma,
    /// With the codec that its output was packed by in turn.
    Lerc(Box<Self>),
    /// With the tables that all blocks share.
    Jpeg(Vec<u8>),
    WebP,
}

pub(super) enum Block {
    /// A sparse file leaves out a block that holds nothing.
    Missing,
    /// Not packed, so its rows are read as they are needed, from this offset.
    InFile(u64),
    Bytes(Vec<u8>),
    Numbers(Vec<f32>),
}

/// What a block holds. The last strip of an image may have fewer rows.
#[derive(Clone, Copy)]
pub(super) struct BlockShape {
    pub size: I64Vec2,
    pub bands: usize,
    /// In one number.
    pub bits: u32,
}

impl BlockShape {
    pub fn row_bytes(self) -> u64 {
        (self.size.x as u64 * self.bands as u64 * u64::from(self.bits)).div_ceil(8)
    }

    pub fn bytes(self) -> u64 {
        self.row_bytes() * self.size.y as u64
    }

    /// Refuses a picture that is not the shape of this block.
    fn check(self, (width, height): (u32, u32), bands: usize) -> Result<(), Cause> {
        let fits = i64::from(width) == self.size.x && i64::from(height) <= self.size.y;
        if fits && bands == self.bands {
            Ok(())
        } else {
            Err(damaged("a strip or tile has the wrong shape"))
        }
    }
}

impl Codec {
    pub fn new(tags: &Directory) -> Result<Self, Cause> {
        Ok(match tags.number(tag::COMPRESSION).unwrap_or(1) {
            1 => Self::None,
            5 => Self::Lzw,
            7 => Self::Jpeg(tags.bytes(tag::JPEG_TABLES).to_vec()),
            8 | 32946 => Self::Deflate,
            32773 => Self::PackBits,
            34887 => Self::Lerc(Box::new(match tags.numbers(tag::LERC_PARAMETERS).get(1) {
                Some(1) => Self::Deflate,
                Some(2) => Self::Zstd,
                _ => Self::None,
            })),
            34925 => Self::Lzma,
            50000 => Self::Zstd,
            50001 => Self::WebP,
            other => {
                let advice = "`gdal_translate -co COMPRESS=DEFLATE` saves it in one that is";
                return Err(
                    format!("its compression, number {other}, is not read; {advice}").into()
                );
            }
        })
    }

    /// What follows "TIFF" in the name of a file's format.
    pub fn suffix(&self) -> &'static str {
        match self {
            Self::None => "",
            Self::Lzw => " with LZW",
            Self::Deflate => " with Deflate",
            Self::PackBits => " with PackBits",
            Self::Zstd => " with ZSTD",
            Self::Lzma => " with LZMA",
            Self::Lerc(_) => " with LERC",
            Self::Jpeg(_) => " with JPEG",
            Self::WebP => " with WebP",
        }
    }

    /// Whether the `Predictor` tag applies. With other codecs libtiff ignores it.
    pub fn takes_predictor(&self) -> bool {
        matches!(self, Self::Lzw | Self::Deflate | Self::Zstd | Self::Lzma)
    }

    pub fn load(
        &self,
        file: &File,
        offset: u64,
        length: u64,
        shape: BlockShape,
    ) -> Result<Block, Cause> {
        /// More than any codec's headers add to a block.
        const HEADER_ROOM: u64 = 1 << 16;
        if length == 0 {
            return Ok(Block::Missing);
        }
        let most_packed = 2 * shape.bytes() + HEADER_ROOM;
        let packed = || read_at(file, offset, length.min(most_packed));
        Ok(match self {
            Self::None => Block::InFile(offset),
            Self::Lerc(outer) => {
                Block::Numbers(lerc(&outer.unpack(packed()?, most_packed)?, shape)?)
            }
            Self::Jpeg(tables) => Block::Bytes(jpeg(tables, &packed()?, shape)?),
            Self::WebP => Block::Bytes(webp(&packed()?, shape)?),
            _ => Block::Bytes(self.unpack(packed()?, shape.bytes())?),
        })
    }

    /// Undoes a codec that packs any bytes, stopping after `limit` of them.
    fn unpack(&self, packed: Vec<u8>, limit: u64) -> Result<Vec<u8>, Cause> {
        let read_all = |stream: &mut dyn Read| {
            let mut bytes = Vec::new();
            // One more, so that the stream reaches its end and checks its sum.
            decoded(|| stream.take(limit + 1).read_to_end(&mut bytes))?;
            Ok(bytes)
        };
        match self {
            Self::Lzw => lzw(&packed, limit as usize),
            Self::PackBits => Ok(pack_bits(&packed, limit as usize)),
            Self::Deflate => read_all(&mut ZlibDecoder::new(&packed[..])),
            Self::Zstd => {
                read_all(&mut decoded(|| ruzstd::decoding::StreamingDecoder::new(&packed[..]))?)
            }
            Self::Lzma => {
                read_all(&mut lzma_rust2::XzReader::new_mem_limit(&packed[..], false, LZMA_MEMORY))
            }
            _ => Ok(packed),
        }
    }
}

fn lzw(mut packed: &[u8], limit: usize) -> Result<Vec<u8>, Cause> {
    let mut decoder = weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8);
    let mut bytes = Vec::new();
    let mut piece = vec![0; limit.min(1 << 16)];
    while bytes.len() < limit {
        let result = decoder.decode_bytes(packed, &mut piece);
        packed = &packed[result.consumed_in..];
        bytes.extend(&piece[..result.consumed_out]);
        // Some writers leave stray bits after the last row.
        if bytes.len() >= limit || !matches!(result.status.map_err(damaged)?, LzwStatus::Ok) {
            break;
        }
    }
    Ok(bytes)
}

/// Each run starts with a signed count: of bytes to copy, or if negative, of repeats of one byte.
fn pack_bits(mut packed: &[u8], limit: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some(&count) = packed.split_off_first().filter(|_| bytes.len() < limit) {
        match usize::from(count) {
            copies @ ..128 => bytes.extend(packed.split_off(..copies + 1).unwrap_or_default()),
            128 => {}
            repeats => {
                bytes.extend(packed.split_off_first().into_iter().cycle().take(257 - repeats))
            }
        }
    }
    bytes
}

/// LERC carries its own mask, whose gaps become NaN.
fn lerc(blob: &[u8], shape: BlockShape) -> Result<Vec<f32>, Cause> {
    let info = decoded(|| lerc::decode_info(blob))?;
    // libtiff stores the alpha of 8-bit pixels as the mask.
    let alpha_is_mask = shape.bits == 8 && info.depth as usize + 1 == shape.bands;
    let bands = info.depth as usize * info.bands as usize + usize::from(alpha_is_mask);
    shape.check((info.width, info.height), bands)?;
    let image = decoded(|| lerc::decode(blob))?;
    macro_rules! as_floats {
        ($($kind:ident),*) => {
            match image.data {
                SampleData::F32(numbers) => numbers,
                $(SampleData::$kind(numbers) => numbers.into_iter().map(|number| number as f32).collect(),)*
            }
        };
    }
    let numbers = as_floats!(I8, U8, I16, U16, I32, U32, F64);
    let (depth, pixels) = (image.depth as usize, image.width as usize * image.height as usize);
    // Bands are interleaved, unless each needs a mask of its own.
    let number = |pixel: usize, band: usize| {
        let (plane, within) = (band / depth, band % depth);
        let mask = image.valid_masks.get(plane).or(image.valid_masks.first());
        match numbers.get((plane * pixels + pixel) * depth + within) {
            _ if mask.is_some_and(|mask| !mask.is_valid(pixel)) => f32::NAN,
            Some(&number) => number,
            None => f32::from(u8::MAX),
        }
    };
    Ok((0..pixels * bands).map(|at| number(at / bands, at % bands)).collect())
}

fn jpeg(tables: &[u8], packed: &[u8], shape: BlockShape) -> Result<Vec<u8>, Cause> {
    // Each is a whole stream, so joining them drops the end marker of one and the start of the other.
    let stream = match (tables.split_last_chunk::<2>(), packed.split_first_chunk::<2>()) {
        (Some((tables, _)), Some((_, scan))) => [tables, scan].concat(),
        _ => packed.to_vec(),
    };
    let mut jpeg = Jpeg::new(stream)?;
    shape.check(jpeg.size.into(), jpeg.channels)?;
    jpeg.decode()
}

fn webp(packed: &[u8], shape: BlockShape) -> Result<Vec<u8>, Cause> {
    let decoder = decoded(|| WebPDecoder::new(Cursor::new(packed)))?;
    shape.check(decoder.dimensions(), shape.bands.clamp(3, 4))?;
    let picture = decoded(|| DynamicImage::from_decoder(decoder))?;
    Ok(if shape.bands == 3 {
        picture.into_rgb8().into_raw()
    } else {
        picture.into_rgba8().into_raw()
    })
}
