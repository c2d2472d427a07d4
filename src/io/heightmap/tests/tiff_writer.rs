//! Writes a TIFF with any tags, as GDAL might.

use std::{collections::BTreeMap, io::Write};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Compression {
    None = 1,
    Lzw = 5,
    Deflate = 8,
    PackBits = 32773,
    Lerc = 34887,
    Zstd = 50000,
}

impl Compression {
    pub const ALL: [Self; 6] =
        [Self::None, Self::Lzw, Self::Deflate, Self::PackBits, Self::Lerc, Self::Zstd];
}

#[derive(Clone)]
pub(crate) struct TestTiff {
    pub width: usize,
    /// Row by row, with the bands of a pixel together. A tile that is all NaN is left out.
    pub numbers: Vec<f32>,
    pub bands: usize,
    /// Whether they are stored as `u16` rather than `f32`.
    pub is_whole: bool,
    pub compression: Compression,
    /// The side of a tile. Without one it has a single strip.
    pub tile: Option<usize>,
    pub big_endian: bool,
    pub is_big_tiff: bool,
    /// Tags that are added, or that replace the usual ones: the field type, and the bits of each value.
    pub tags: BTreeMap<u16, (u16, Vec<u64>)>,
}

impl TestTiff {
    pub fn floats(width: usize, numbers: &[f32]) -> Self {
        Self {
            width,
            numbers: numbers.into(),
            bands: 1,
            is_whole: false,
            compression: Compression::None,
            tile: None,
            big_endian: false,
            is_big_tiff: false,
            tags: BTreeMap::new(),
        }
    }

    pub fn shorts(self, tag: u16, values: &[u16]) -> Self {
        self.with(tag, 3, values.iter().map(|&value| value.into()))
    }

    pub fn longs(self, tag: u16, values: &[u32]) -> Self {
        self.with(tag, 4, values.iter().map(|&value| value.into()))
    }

    pub fn doubles(self, tag: u16, values: &[f64]) -> Self {
        self.with(tag, 12, values.iter().map(|value| value.to_bits()))
    }

    pub fn text(self, tag: u16, text: &str) -> Self {
        self.with(tag, 2, text.bytes().chain([0]).map(u64::from))
    }

    /// Adds GDAL's metadata.
    pub fn band_items(self, items: &str) -> Self {
        self.text(42112, &format!("<GDALMetadata>{items}</GDALMetadata>"))
    }

    /// Puts it on a map with square cells and some GeoKeys, at 500,000 east and 4,000,000 north.
    pub fn placed(self, cell: f64, keys: &[(u16, u16)]) -> Self {
        let entries = keys.iter().flat_map(|&(key, value)| [key, 0, 1, value]);
        let directory: Vec<_> = [1, 1, 1, keys.len() as u16].into_iter().chain(entries).collect();
        self.doubles(33550, &[cell, cell, 0.0]).at(500_000.0, 4e6).shorts(34735, &directory)
    }

    /// Moves its first corner on the map.
    pub fn at(self, east: f64, north: f64) -> Self {
        self.doubles(33922, &[0.0, 0.0, 0.0, east, north, 0.0])
    }

    fn with(mut self, tag: u16, field_type: u16, values: impl Iterator<Item = u64>) -> Self {
        self.tags.insert(tag, (field_type, values.collect()));
        self
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        const HEADER_BYTES: usize = 16;
        let rows = self.numbers.len() / self.bands / self.width;
        let (block_width, block_rows) = self.tile.map_or((self.width, rows), |side| (side, side));
        let mut file = vec![0; HEADER_BYTES];
        let (mut offsets, mut lengths) = (Vec::new(), Vec::new());
        for top in (0..rows).step_by(block_rows) {
            for left in (0..self.width).step_by(block_width) {
                let pixel = |at: usize| {
                    (top + at / block_width).min(rows - 1) * self.width
                        + (left + at % block_width).min(self.width - 1)
                };
                let numbers = (0..block_width * block_rows)
                    .flat_map(|at| &self.numbers[pixel(at) * self.bands..][..self.bands]);
                let packed = self.pack(numbers.copied().collect(), block_width);
                offsets.push(if packed.is_empty() { 0 } else { file.len() as u32 });
                lengths.push(packed.len() as u32);
                file.extend(packed);
            }
        }
        let (bits, format) = if self.is_whole { (16, 1) } else { (32, 3) };
        let mut usual = Self::floats(0, &[])
            .longs(256, &[self.width as u32])
            .longs(257, &[rows as u32])
            .shorts(258, &vec![bits; self.bands])
            .shorts(259, &[self.compression as u16])
            .shorts(262, &[1])
            .shorts(277, &[self.bands as u16])
            .shorts(339, &vec![format; self.bands]);
        usual = match self.tile {
            Some(side) => usual
                .longs(322, &[side as u32])
                .longs(323, &[side as u32])
                .longs(324, &offsets)
                .longs(325, &lengths),
            None => usual.longs(278, &[rows as u32]).longs(273, &offsets).longs(279, &lengths),
        };
        usual.tags.extend(self.tags.clone());
        self.add_directory(file, &usual.tags)
    }

    fn add_directory(&self, mut file: Vec<u8>, tags: &BTreeMap<u16, (u16, Vec<u64>)>) -> Vec<u8> {
        let offset_bytes = if self.is_big_tiff { 8 } else { 4 };
        let mut directory = self.word(tags.len() as u64, if self.is_big_tiff { 8 } else { 2 });
        for (&tag, (field_type, values)) in tags {
            let size = match field_type {
                2 => 1,
                3 => 2,
                4 => 4,
                _ => 8,
            };
            let mut bytes: Vec<_> =
                values.iter().flat_map(|&value| self.word(value, size)).collect();
            if bytes.len() > offset_bytes {
                let offset = self.word(file.len() as u64, offset_bytes);
                file.extend(std::mem::replace(&mut bytes, offset));
            }
            bytes.resize(offset_bytes, 0);
            let count = self.word(values.len() as u64, offset_bytes);
            directory.extend(
                [self.word(tag.into(), 2), self.word((*field_type).into(), 2), count, bytes]
                    .concat(),
            );
        }
        let order = if self.big_endian { b"MM" } else { b"II" }.to_vec();
        let version = if self.is_big_tiff {
            [43, 8, 0].map(|word| self.word(word, 2)).concat()
        } else {
            self.word(42, 2)
        };
        let header = [order, version, self.word(file.len() as u64, offset_bytes)].concat();
        file[..header.len()].copy_from_slice(&header);
        [file, directory, vec![0; offset_bytes]].concat()
    }

    fn word(&self, bits: u64, size: usize) -> Vec<u8> {
        if self.big_endian {
            bits.to_be_bytes()[8 - size..].into()
        } else {
            bits.to_le_bytes()[..size].into()
        }
    }

    fn pack(&self, numbers: Vec<f32>, width: usize) -> Vec<u8> {
        if numbers.iter().all(|number| number.is_nan()) {
            return Vec::new();
        }
        let stored = |&number: &f32| {
            if self.is_whole {
                self.word(number as u64, 2)
            } else {
                self.word(number.to_bits().into(), 4)
            }
        };
        let bytes: Vec<_> = numbers.iter().flat_map(stored).collect();
        match self.compression {
            Compression::None => bytes,
            Compression::Lzw => {
                weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8)
                    .encode(&bytes)
                    .unwrap()
            }
            Compression::Deflate => {
                let mut encoder =
                    flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
                encoder.write_all(&bytes).unwrap();
                encoder.finish().unwrap()
            }
            Compression::PackBits => {
                let runs = bytes.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(128));
                runs.flat_map(|run| [1_u8.wrapping_sub(run.len() as u8), run[0]]).collect()
            }
            Compression::Lerc => {
                let rows = (numbers.len() / width) as u32;
                lerc::encode_slice(width as u32, rows, &numbers, lerc::Precision::Lossless).unwrap()
            }
            Compression::Zstd => ruzstd::encoding::compress_to_vec(
                &bytes[..],
                ruzstd::encoding::CompressionLevel::Fastest,
            ),
        }
    }
}
