//! Files that are only numbers: the `.raw`, `.r16` and `.r32` of game engines, SRTM's `.hgt`, and
//! ESRI's `.bil` and `.flt`.

use std::{
    fs::File,
    io::{Read, Seek, SeekFrom},
};

use glam::{DVec2, I64Vec2};

use super::Opened;
use crate::io::{
    Cause,
    heightmap::{
        Address, Crs, Header, Metadata, Plane, RawLayout, Window,
        decoder::{Decoder, Sink},
        metadata,
    },
};

/// What SRTM writes where it has no height.
const SRTM_VOID: f32 = -32_768.0;

struct Raw {
    file: File,
    layout: RawLayout,
    columns: i64,
    no_data: Option<f32>,
}

pub(super) fn open(file: File, address: &Address, layout: RawLayout) -> Result<Opened, Cause> {
    let is_srtm = address.extension() == "hgt";
    let layout = if is_srtm && layout == RawLayout::default() { RawLayout::SRTM } else { layout };
    let (length, numbers) = (file.metadata()?.len(), layout.sample.format());
    let size = layout.size(length).ok_or_else(|| {
        let shape = match layout.columns {
            0 => "a square of".into(),
            columns => format!("whole rows of {columns}"),
        };
        let advice =
            "is it cut short? If not, `import` finds its shape, or takes --size and --samples";
        format!("its {length} bytes are not {shape} {numbers} samples; {advice}")
    })?;
    let format = match (numbers.bits, layout.big_endian) {
        _ if is_srtm => "SRTM tile",
        (8, _) => "raw",
        (_, true) => "raw, big-endian",
        (_, false) => "raw, little-endian",
    };
    let mut header = Header::plain(format, size, numbers);
    if is_srtm {
        header.metadata = srtm_metadata(address, size);
    }
    let no_data = is_srtm.then_some(SRTM_VOID);
    Ok((header, Box::new(Raw { file, layout, columns: size.x, no_data })))
}

/// An SRTM tile is in metres, and covers one degree each way with samples on its edges.
fn srtm_metadata(address: &Address, size: I64Vec2) -> Metadata {
    let cell = (size - 1).as_dvec2().recip();
    let transform = srtm_corner(address).and_then(|south_west| {
        metadata::north_up(cell, south_west + DVec2::new(-0.5 * cell.x, 1.0 + 0.5 * cell.y))
    });
    let crs = Crs { plane: Some(Plane::DEGREES), height_unit: Some(1.0), ..Crs::default() };
    Metadata { transform, crs, ..Metadata::default() }
}

/// The longitude and latitude of the south-west corner, from a name that holds such as `N44W072`.
fn srtm_corner(address: &Address) -> Option<DVec2> {
    let name = address.name().file_name()?.to_string_lossy().to_uppercase();
    let degrees = |text: &str, [positive, negative]: [char; 2]| {
        let sign = if text.starts_with(positive) { 1.0 } else { -1.0 };
        Some(sign * f64::from(text.strip_prefix([positive, negative])?.parse::<u8>().ok()?))
    };
    (0..name.len()).find_map(|at| {
        let latitude = degrees(name.get(at..at + 3)?, ['N', 'S'])?;
        Some(DVec2::new(degrees(name.get(at + 3..at + 7)?, ['E', 'W'])?, latitude))
    })
}

impl Decoder for Raw {
    fn read(mut self: Box<Self>, window: Window, sink: &mut Sink) -> Result<(), Cause> {
        let numbers = self.layout.sample.format();
        let mut bytes = vec![0; window.size().x as usize * numbers.bytes()];
        for row in window.start.y..window.end.y {
            let first = (row * self.columns + window.start.x) as u64;
            self.file.seek(SeekFrom::Start(first * numbers.bytes() as u64))?;
            self.file.read_exact(&mut bytes)?;
            let pixels = numbers.words(&bytes, self.layout.big_endian).into_iter().map(|word| {
                let number = numbers.value(word);
                [if Some(number) == self.no_data { f32::NAN } else { number }; 3]
            });
            sink(window.start.with_y(row), &pixels.collect::<Vec<_>>());
        }
        Ok(())
    }
}
