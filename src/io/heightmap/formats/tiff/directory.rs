//! The tags of a TIFF (TIFF 6.0, section 2) or a BigTIFF.

use std::{
    collections::HashMap,
    fs::File,
    io::{Read, Seek, SeekFrom},
};

use crate::io::{
    Cause, damaged,
    heightmap::{
        SampleType,
        numbers::{NumberFormat, NumberKind},
    },
};

/// The numbers of the tags that are read.
pub(super) mod tag {
    pub const SUBFILE_TYPE: u64 = 254;
    pub const WIDTH: u64 = 256;
    pub const HEIGHT: u64 = 257;
    pub const BITS_PER_SAMPLE: u64 = 258;
    pub const COMPRESSION: u64 = 259;
    pub const PHOTOMETRIC: u64 = 262;
    pub const STRIP_OFFSETS: u64 = 273;
    pub const SAMPLES_PER_PIXEL: u64 = 277;
    pub const ROWS_PER_STRIP: u64 = 278;
    pub const STRIP_BYTE_COUNTS: u64 = 279;
    pub const PLANAR_CONFIGURATION: u64 = 284;
    pub const PREDICTOR: u64 = 317;
    pub const TILE_WIDTH: u64 = 322;
    pub const TILE_HEIGHT: u64 = 323;
    pub const TILE_OFFSETS: u64 = 324;
    pub const TILE_BYTE_COUNTS: u64 = 325;
    pub const EXTRA_SAMPLES: u64 = 338;
    pub const SAMPLE_FORMAT: u64 = 339;
    pub const JPEG_TABLES: u64 = 347;
    pub const MODEL_PIXEL_SCALE: u64 = 33550;
    pub const MODEL_TIEPOINT: u64 = 33922;
    pub const MODEL_TRANSFORMATION: u64 = 34264;
    pub const GEO_KEY_DIRECTORY: u64 = 34735;
    pub const GEO_DOUBLE_PARAMS: u64 = 34736;
    pub const GEO_ASCII_PARAMS: u64 = 34737;
    pub const GDAL_METADATA: u64 = 42112;
    pub const GDAL_NO_DATA: u64 = 42113;
    pub const LERC_PARAMETERS: u64 = 50674;
}

/// An image, its mask and all their overviews come to far fewer. It also ends a loop of them.
const MOST_DIRECTORIES: usize = 64;
/// The most that the tags of a file may hold between them.
const MOST_TAG_BYTES: u64 = 64 << 20;

/// The tags of one image.
pub(in crate::io::heightmap) struct Directory {
    pub(super) big_endian: bool,
    /// Each tag's values, with the bytes in one of them.
    tags: HashMap<u64, (usize, Vec<u8>)>,
}

struct Parser<'a> {
    file: &'a File,
    big_endian: bool,
    /// The bytes in an offset: 4, or 8 in a BigTIFF.
    offset_bytes: usize,
    /// How many more bytes of values may be read.
    budget: u64,
}

impl Directory {
    /// The directories of a file, of which there is at least one.
    pub fn read_all(file: &File) -> Result<Vec<Self>, Cause> {
        let start = read_at(file, 0, 4)?;
        let offset_bytes = if start[2..].contains(&43) { 8 } else { 4 };
        // Images may share a few values, such as a palette.
        let budget = MOST_TAG_BYTES.min(4 * file.metadata()?.len());
        let mut parser = Parser { file, big_endian: start[0] == b'M', offset_bytes, budget };
        let first = parser.word(&read_at(file, offset_bytes as u64, offset_bytes as u64)?);
        let (first, mut next) = parser.directory(first)?;
        let mut directories = vec![first];
        while next != 0 && directories.len() < MOST_DIRECTORIES {
            // Damage after the first image need not keep its heights from being read.
            let Ok((directory, after)) = parser.directory(next) else { break };
            directories.push(directory);
            next = after;
        }
        Ok(directories)
    }

    /// A tag's whole numbers. There are none if it is missing.
    pub(super) fn numbers(&self, tag: u64) -> Vec<u64> {
        let Some((size, bytes)) = self.tags.get(&tag) else { return Vec::new() };
        NumberFormat { kind: NumberKind::Unsigned, bits: 8 * *size as u32 }
            .words(bytes, self.big_endian)
    }

    pub(super) fn number(&self, tag: u64) -> Option<u64> {
        self.numbers(tag).first().copied()
    }

    pub(super) fn doubles(&self, tag: u64) -> Vec<f64> {
        let words = SampleType::F64.format().words(self.bytes(tag), self.big_endian);
        words.into_iter().map(f64::from_bits).collect()
    }

    pub(super) fn bytes(&self, tag: u64) -> &[u8] {
        self.tags.get(&tag).map_or(&[], |(_, bytes)| bytes)
    }

    pub(super) fn text(&self, tag: u64) -> String {
        String::from_utf8_lossy(self.bytes(tag)).trim_matches(['\0', ' ']).into()
    }
}

impl Parser<'_> {
    /// Reads the directory at `offset`, and the offset of the next, which is 0 after the last.
    fn directory(&mut self, offset: u64) -> Result<(Directory, u64), Cause> {
        let count_bytes = if self.offset_bytes == 8 { 8 } else { 2 };
        let entry_bytes = 4 + 2 * self.offset_bytes;
        let count = self.word(&read_at(self.file, offset, count_bytes)?);
        let length = count.min(u16::MAX.into()) * entry_bytes as u64;
        let entries = read_at(self.file, offset + count_bytes, length)?;
        let mut tags = HashMap::new();
        for entry in entries.chunks_exact(entry_bytes) {
            let (count, value) = entry[4..].split_at(self.offset_bytes);
            let Some(size) = bytes_in_type(self.word(&entry[2..4])) else { continue };
            let length = self.word(count).saturating_mul(size as u64);
            self.budget =
                self.budget.checked_sub(length).ok_or_else(|| damaged("a tag is too long"))?;
            // Values that fit stand in place of their offset.
            let bytes = match value.get(..length as usize) {
                Some(bytes) => bytes.to_vec(),
                None => read_at(self.file, self.word(value), length)?,
            };
            tags.insert(self.word(&entry[..2]), (size, bytes));
        }
        let next = read_at(self.file, offset + count_bytes + length, self.offset_bytes as u64);
        let next = next.map_or(0, |bytes| self.word(&bytes));
        Ok((Directory { big_endian: self.big_endian, tags }, next))
    }

    fn word(&self, bytes: &[u8]) -> u64 {
        let format = NumberFormat { kind: NumberKind::Unsigned, bits: 8 * bytes.len() as u32 };
        format.words(bytes, self.big_endian)[0]
    }
}

/// The size of a value of a field type. A reader must skip a tag of any other type.
fn bytes_in_type(field_type: u64) -> Option<usize> {
    match field_type {
        1 | 2 | 6 | 7 => Some(1),
        3 | 8 => Some(2),
        4 | 9 | 11 | 13 => Some(4),
        5 | 10 | 12 | 16..=18 => Some(8),
        _ => None,
    }
}

/// Reads some bytes of a file. It takes no memory for any that the file does not have.
pub(super) fn read_at(mut file: &File, offset: u64, length: u64) -> Result<Vec<u8>, Cause> {
    if offset.saturating_add(length) > file.metadata()?.len() {
        return Err(damaged("it points past its own end"));
    }
    let mut bytes = vec![0; length as usize];
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}
