//! One image of a TIFF, read a block at a time. A block is a strip or a tile.

use std::fs::File;

use glam::I64Vec2;

use super::{
    codecs::{Block, BlockShape, Codec},
    directory::{Directory, read_at, tag},
};
use crate::io::{
    Cause, damaged,
    heightmap::{
        Pixel, Window,
        formats::bands::Bands,
        limits::{self, ALL_BLOCKS_MIB, BLOCK_MIB},
        numbers::{NumberFormat, NumberKind},
    },
};

const MOST_BANDS: u64 = 64;

/// What each number is stored as the difference from.
#[derive(Clone, Copy, PartialEq)]
enum Predictor {
    None,
    /// The same band of the pixel to its left.
    Horizontal,
    /// The same for each byte, after a row's bytes are sorted by significance (TIFF Technical Note 3).
    FloatingPoint,
}

pub(super) struct Image {
    file: File,
    pub size: I64Vec2,
    pub bands: usize,
    pub numbers: NumberFormat,
    pub codec: Codec,
    big_endian: bool,
    predictor: Predictor,
    /// Whether each band has blocks of its own.
    is_planar: bool,
    block_size: I64Vec2,
    /// The offset and the length of each block: row by row, and then band by band.
    blocks: Vec<(u64, u64)>,
}

impl Image {
    pub fn new(file: File, tags: &Directory) -> Result<Self, Cause> {
        let length = |tag| tags.number(tag).map(|length| length.min(u32::MAX.into()) as i64);
        let size = I64Vec2::new(length(tag::WIDTH).unwrap_or(0), length(tag::HEIGHT).unwrap_or(0));
        limits::check_file(size)?;
        let bands = tags.number(tag::SAMPLES_PER_PIXEL).unwrap_or(1);
        if !(1..=MOST_BANDS).contains(&bands) {
            return Err(format!("it has {bands} bands; use 1 to {MOST_BANDS}").into());
        }
        let (block_size, offsets, lengths) =
            match length(tag::TILE_WIDTH).zip(length(tag::TILE_HEIGHT)) {
                Some(tile) => (tile.into(), tag::TILE_OFFSETS, tag::TILE_BYTE_COUNTS),
                None => {
                    let rows = length(tag::ROWS_PER_STRIP).unwrap_or(size.y).min(size.y);
                    (size.with_y(rows), tag::STRIP_OFFSETS, tag::STRIP_BYTE_COUNTS)
                }
            };
        if block_size.min_element() < 1 || block_size.max_element() > limits::FILE_SIDE {
            return Err(damaged("its strips or tiles have no sound size"));
        }
        let (numbers, codec) = (number_format(tags)?, Codec::new(tags)?);
        let predictor = match tags.number(tag::PREDICTOR).filter(|_| codec.takes_predictor()) {
            None | Some(1) => Predictor::None,
            Some(2) => Predictor::Horizontal,
            Some(3) if numbers.is_float() => Predictor::FloatingPoint,
            Some(other) => {
                return Err(damaged(format!("there is no predictor {other} for its numbers")));
            }
        };
        let image = Self {
            file,
            size,
            bands: bands as usize,
            numbers,
            codec,
            // GDAL packs 24 bits from the highest down, and libtiff then swaps a big-endian file's.
            big_endian: tags.big_endian != (numbers.bits == 24),
            predictor,
            is_planar: tags.number(tag::PLANAR_CONFIGURATION) == Some(2),
            block_size,
            blocks: tags.numbers(offsets).into_iter().zip(tags.numbers(lengths)).collect(),
        };
        let planes = if image.is_planar { bands as i64 } else { 1 };
        if (image.blocks.len() as i64) < image.block_grid().element_product() * planes {
            return Err(damaged("it lists too few strips or tiles"));
        }
        Ok(image)
    }

    /// Gives `sink` exactly the pixels in `window`. A block that is left out reads as `missing`.
    pub fn read(
        &self,
        window: Window,
        bands: Bands,
        missing: f32,
        sink: &mut dyn FnMut(I64Vec2, &mut [Pixel]),
    ) -> Result<(), Cause> {
        let (first, last) = (window.start / self.block_size, (window.end - 1) / self.block_size);
        self.check_unpacked_size((last - first + 1).element_product() as u64)?;
        for row in first.y..=last.y {
            for column in first.x..=last.x {
                self.read_block(I64Vec2::new(column, row), window, bands, missing, sink)?;
            }
        }
        Ok(())
    }

    fn check_unpacked_size(&self, blocks: u64) -> Result<(), Cause> {
        let bytes = self.shape().bytes();
        let advice = "save it in tiles, or crop it";
        if self.codec != Codec::None && bytes > BLOCK_MIB << 20 {
            return Err(
                format!("one strip or tile unpacks to over {BLOCK_MIB} MiB; {advice}").into()
            );
        }
        if bytes.saturating_mul(blocks) > ALL_BLOCKS_MIB << 20 {
            return Err(format!("it unpacks to over {ALL_BLOCKS_MIB} MiB; {advice}").into());
        }
        Ok(())
    }

    /// Reads the part of `window` that is in the block at a column and row of blocks.
    fn read_block(
        &self,
        block: I64Vec2,
        window: Window,
        bands: Bands,
        missing: f32,
        sink: &mut dyn FnMut(I64Vec2, &mut [Pixel]),
    ) -> Result<(), Cause> {
        let plane_of = |band: usize| if self.is_planar { band } else { 0 };
        let mut planes: Vec<_> =
            bands.colour.into_iter().chain(bands.alpha).map(plane_of).collect();
        planes.dedup();
        let grid = self.block_grid();
        let load = |&plane: &usize| {
            let (offset, length) =
                self.blocks[((plane as i64 * grid.y + block.y) * grid.x + block.x) as usize];
            self.codec.load(&self.file, offset, length, self.shape())
        };
        let blocks = planes.iter().map(load).collect::<Result<Vec<_>, _>>()?;

        let corner = block * self.block_size;
        let part = Window::new(corner, self.block_size).intersection(window);
        let interleaved = self.shape().bands;
        let mut rows = vec![Vec::new(); self.bands];
        for row in part.start.y..part.end.y {
            for (&plane, block) in planes.iter().zip(&blocks) {
                rows[plane] = self.row(block, (row - corner.y) as usize)?;
            }
            let pixels = (part.start.x..part.end.x).map(|column| {
                let first = (column - corner.x) as usize * interleaved;
                bands.pixel(|band| {
                    let at = first + band - plane_of(band);
                    rows[plane_of(band)].get(at).copied().unwrap_or(missing)
                })
            });
            sink(part.start.with_y(row), &mut pixels.collect::<Vec<_>>());
        }
        Ok(())
    }

    /// The numbers in one row of a block. There are none if the block is left out.
    fn row(&self, block: &Block, row: usize) -> Result<Vec<f32>, Cause> {
        let shape = self.shape();
        let too_short = || damaged("a strip or tile is too short");
        let (row_bytes, row_numbers) = (shape.row_bytes(), shape.size.x as usize * shape.bands);
        let bytes = match block {
            Block::Missing => return Ok(Vec::new()),
            Block::Numbers(numbers) => {
                return Ok(numbers
                    .chunks_exact(row_numbers)
                    .nth(row)
                    .ok_or_else(too_short)?
                    .to_vec());
            }
            Block::InFile(offset) => {
                read_at(&self.file, offset.saturating_add(row as u64 * row_bytes), row_bytes)?
            }
            Block::Bytes(bytes) => {
                bytes.chunks_exact(row_bytes as usize).nth(row).ok_or_else(too_short)?.to_vec()
            }
        };
        let words = self.undo_prediction(bytes, shape.bands);
        Ok(words.into_iter().map(|word| self.numbers.value(word)).collect())
    }

    /// The bits of each number in a row that has `bands` numbers to a pixel.
    fn undo_prediction(&self, mut bytes: Vec<u8>, bands: usize) -> Vec<u64> {
        if self.predictor == Predictor::FloatingPoint {
            for at in bands..bytes.len() {
                bytes[at] = bytes[at].wrapping_add(bytes[at - bands]);
            }
            let mut words = vec![0; bytes.len() / self.numbers.bytes()];
            for next_bytes in bytes.chunks_exact(words.len()) {
                for (word, &byte) in words.iter_mut().zip(next_bytes) {
                    *word = *word << 8 | u64::from(byte);
                }
            }
            return words;
        }
        let mut words = self.numbers.words(&bytes, self.big_endian);
        if self.predictor == Predictor::Horizontal {
            for at in bands..words.len() {
                words[at] = words[at].wrapping_add(words[at - bands]);
            }
        }
        words
    }

    /// The columns and rows of blocks.
    fn block_grid(&self) -> I64Vec2 {
        (self.size + self.block_size - 1) / self.block_size
    }

    fn shape(&self) -> BlockShape {
        let bands = if self.is_planar { 1 } else { self.bands };
        BlockShape { size: self.block_size, bands, bits: self.numbers.bits }
    }
}

fn number_format(tags: &Directory) -> Result<NumberFormat, Cause> {
    let depths = tags.numbers(tag::BITS_PER_SAMPLE);
    let bits = depths.first().copied().unwrap_or(1);
    let kind = match (tags.number(tag::SAMPLE_FORMAT).unwrap_or(1), bits) {
        _ if depths.iter().any(|&depth| depth != bits) => None,
        (1 | 4, 1..=64) => Some(NumberKind::Unsigned),
        (2, 1..=64) => Some(NumberKind::Signed),
        (3, 16 | 32 | 64) => Some(NumberKind::Float),
        _ => None,
    };
    let kind = kind.ok_or("its samples are not whole numbers or floats of one size")?;
    Ok(NumberFormat { kind, bits: bits as u32 })
}
