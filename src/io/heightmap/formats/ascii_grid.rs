//! Heights as text: ESRI's ASCII grid (`.asc`), and that of GRASS.

use std::{
    collections::HashMap,
    fs::File,
    io::{BufReader, Bytes, Read},
};

use glam::{DAffine2, DVec2, I64Vec2};

use super::Opened;
use crate::io::{
    Cause, damaged,
    heightmap::{
        Header, Linear, SampleType, Window,
        decoder::{Decoder, Sink},
        metadata,
    },
};

const LONGEST_WORD: usize = 128;
const MOST_HEADER_FIELDS: usize = 32;

struct AsciiGrid {
    words: Words,
    size: I64Vec2,
    no_data: Option<f32>,
}

/// The words of a file, one at a time, as line ends mean nothing in these formats.
struct Words {
    bytes: Bytes<BufReader<File>>,
    /// In lower case, with a point for a decimal comma. It is empty at the end of the file.
    current: String,
}

/// Whether a file that starts with these bytes is such a grid.
pub(super) fn is_start(bytes: &[u8]) -> bool {
    let letters = bytes.iter().filter(|byte| byte.is_ascii_graphic());
    let start: String = letters.map(|&byte| char::from(byte.to_ascii_lowercase())).collect();
    ["ncols", "nrows", "xllc", "north:"].iter().any(|key| start.starts_with(key))
}

pub(super) fn open(file: File) -> Result<Opened, Cause> {
    let mut words = Words { bytes: BufReader::new(file).bytes(), current: String::new() };
    let mut fields = HashMap::new();
    words.advance()?;
    while words.is_key() && fields.len() < MOST_HEADER_FIELDS {
        let key = words.current.clone();
        words.advance()?;
        fields.insert(key, words.current.parse::<f64>().ok());
        words.advance()?;
    }
    let field = |key: &str| fields.get(key).copied().flatten();
    let count = |esri, grass| field(esri).or(field(grass)).ok_or(format!("it has no {esri}"));
    let size = DVec2::new(count("ncols", "cols")?, count("nrows", "rows")?);

    let mut header = Header::plain("ASCII grid", size.as_i64vec2(), SampleType::F32.format());
    header.metadata.transform = transform(field, size);
    header.metadata.scale = Linear::stated(field("multiplier"), None);
    let no_data = field("nodata_value").or(field("null")).map(|number| number as f32);
    Ok((header, Box::new(AsciiGrid { words, size: size.as_i64vec2(), no_data })))
}

fn transform(field: impl Fn(&str) -> Option<f64>, size: DVec2) -> Option<DAffine2> {
    let pair = |x, y| Some(DVec2::new(field(x)?, field(y)?));
    if let (Some(south_west), Some(north_east)) = (pair("west", "south"), pair("east", "north")) {
        return metadata::north_up(
            (north_east - south_west) / size,
            south_west.with_y(north_east.y),
        );
    }
    let cell = pair("cellsize", "cellsize").or(pair("dx", "dy"))?;
    let from_middle = pair("xllcenter", "yllcenter").map(|middle| middle - 0.5 * cell);
    let south_west = pair("xllcorner", "yllcorner").or(from_middle).unwrap_or_default();
    metadata::north_up(cell, south_west + DVec2::Y * size * cell)
}

impl Words {
    fn advance(&mut self) -> Result<(), Cause> {
        self.current.clear();
        for byte in &mut self.bytes {
            match byte? {
                b' ' | b'\t' | b'\r' | b'\n' | b':' if self.current.is_empty() => {}
                b' ' | b'\t' | b'\r' | b'\n' | b':' => break,
                b',' => self.current.push('.'),
                // A byte-order mark, the other half of a UTF-16 letter, or DOS's end of file.
                0xef | 0xbb | 0xbf | 0xfe | 0xff | 0 | 0x1a => {}
                _ if self.current.len() >= LONGEST_WORD => {
                    return Err(damaged("a word is too long"));
                }
                byte => self.current.push(byte.to_ascii_lowercase().into()),
            }
        }
        Ok(())
    }

    fn is_key(&self) -> bool {
        self.current.starts_with(char::is_alphabetic) && self.number().is_none()
    }

    fn number(&self) -> Option<f32> {
        match self.current.as_str() {
            "*" => Some(f32::NAN),
            word => word.parse().ok(),
        }
    }
}

impl Decoder for AsciiGrid {
    fn read(mut self: Box<Self>, window: Window, sink: &mut Sink) -> Result<(), Cause> {
        let mut pixels = Vec::new();
        for row in 0..window.end.y {
            pixels.clear();
            for _ in 0..self.size.x {
                let number =
                    self.words.number().ok_or_else(|| match self.words.current.as_str() {
                        "" => damaged(format!("it ends in row {} of {}", row + 1, self.size.y)),
                        word => damaged(format!("{word:?} in row {} is not a number", row + 1)),
                    })?;
                pixels.push([if Some(number) == self.no_data { f32::NAN } else { number }; 3]);
                self.words.advance()?;
            }
            sink(I64Vec2::new(0, row), &pixels);
        }
        if window.end.y == self.size.y && self.words.number().is_some() {
            return Err(damaged("it has more numbers than its header says"));
        }
        Ok(())
    }
}
