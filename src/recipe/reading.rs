//! How a heightmap's file is read. `import` works it out and writes it down, so that opening a
//! recipe guesses nothing.

use glam::{DMat2, I64Vec2, Vec2};

use super::field::{choice, section};
use crate::io::heightmap::{
    Address, Encoding, Linear, Plan, RawLayout, SampleType, Tile, Window, limits,
};

const MOST_SAMPLES: f32 = limits::FILE_SIDE as f32;

choice!(Encoding: Basic, Grey, Rgb, SignedRgb, Bgr);
choice!(SampleType: U8, I8, U16, I16, U32, I32, F32, F64);

section! {
    /// How a heightmap's file is read. `landloom import` fills it in. If any field is set, `Basic`
    /// reads as `Grey` does.
    Reading {
        /// How a pixel stands for a number. `Basic` reads a PNG, a TIFF or a square `.r16` as recipes
        /// of format 1 do. `Grey` takes a number or a brightness. The rest unpack 24 bits from a colour.
        encoding: Encoding = Encoding::Basic;
        /// The file's name inside a `.zip`.
        entry: String = String::new();
        /// The one band or channel to read, from 1. At 0 it is the colour, or else the first band.
        band: u32 = 0, 0.0..=64.0;
        /// For a raw file: the type of its numbers.
        sample: SampleType = SampleType::U16;
        /// For a raw file: whether the high byte of a number comes first.
        big_endian: bool = false;
        /// For a raw file: the samples in a row. At 0 it is square.
        columns: u32 = 0, 0.0..=MOST_SAMPLES;
        /// Numbers that mark gaps, besides any that the file declares. Gaps are filled from around them.
        no_data: Vec<f32> = Vec::new();
        /// More files of the same kind, to lay beside it.
        tiles: Vec<HeightmapTile> = Vec::new(), 0.0..=limits::TILES as f32;
        /// The column and row at which reading starts, counted from the file's first sample.
        start: (f32, f32) = (0.0, 0.0), -MOST_SAMPLES..=MOST_SAMPLES;
        /// The columns and rows that are read, from the file and its tiles. At 0 it is the whole file.
        size: (f32, f32) = (0.0, 0.0), 0.0..=MOST_SAMPLES;
        /// Each square of this many samples a side is averaged into one.
        thin: u32 = 1, 1.0..=limits::THINNING as f32;
        /// The step between the file's shades, whose terraces are smoothed away. At 0 they are kept.
        step: f32 = 0.0, 0.0..=65_536.0;
        /// Where the next column lies, in cells along X and Z. With `down`, it turns north to the top.
        across: (f32, f32) = (1.0, 0.0), -64.0..=64.0;
        /// Where the next row lies, in cells along X and Z.
        down: (f32, f32) = (0.0, 1.0), -64.0..=64.0;
        /// Whether a greater number is lower, as in a file of depths.
        inverted: bool = false;
    }
}

section! {
    /// One more file of a heightmap.
    HeightmapTile {
        /// Its path, relative to the recipe.
        file: String = String::new();
        /// Its name inside a `.zip`.
        entry: String = String::new();
        /// The column and row of its first sample, counted from that of the heightmap's own file.
        at: (f32, f32) = (0.0, 0.0), -MOST_SAMPLES..=MOST_SAMPLES;
        /// Multiplies its numbers, to bring them to the unit of the heightmap's own file.
        scale: f32 = 1.0, -1e9..=1e9;
        /// Is then added to its numbers.
        offset: f32 = 0.0, -1e9..=1e9;
    }
}

impl Reading {
    /// Whether it is as in a recipe that does not mention it.
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// The plan for reading `file` in this way.
    pub(super) fn plan(&self, file: &str) -> Plan {
        let samples = |pair: (f32, f32)| Vec2::from(pair).round().as_i64vec2();
        let first = Tile {
            address: Address { path: file.into(), entry: self.entry.clone() },
            at: I64Vec2::ZERO,
            scale: Linear::IDENTITY,
        };
        let others = self.tiles.iter().map(|tile| Tile {
            address: Address { path: tile.file.clone().into(), entry: tile.entry.clone() },
            at: samples(tile.at),
            scale: Linear { scale: tile.scale.into(), offset: tile.offset.into() },
        });
        let window = Window::new(samples(self.start), samples(self.size));
        let [across, down] = [self.across, self.down].map(|step| Vec2::from(step).as_dvec2());
        Plan {
            tiles: [first].into_iter().chain(others).collect(),
            encoding: self.encoding,
            band: (self.band as usize).checked_sub(1),
            raw: RawLayout {
                sample: self.sample,
                big_endian: self.big_endian,
                columns: self.columns,
            },
            no_data: self.no_data.clone(),
            window: (!window.is_empty()).then_some(window),
            thin: self.thin,
            step: self.step,
            axes: DMat2::from_cols(across, down),
            inverted: self.inverted,
        }
    }
}
