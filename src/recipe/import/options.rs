//! What a user may tell `import` about a file, in place of what it says or what would be guessed.

use clap::{
    ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
};
use glam::{DVec2, I64Vec2};

use crate::{
    io::heightmap::{Encoding, FOOT, SampleType, US_SURVEY_FOOT, Window, limits},
    recipe::{
        Span,
        arguments::{number_parser, parse_height_range, parse_pair},
        layer::LARGEST_CELL,
    },
};

// The doc comments are the help of `landloom import`. The workbench takes the same flags.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub(crate) struct ImportOptions {
    /// The metres from one of the file's samples to the next, or X,Z if they differ
    /// [default: as the file says, or 10].
    #[arg(long, value_name = "M", value_parser = cell, help_heading = "Scale")]
    pub cell: Option<DVec2>,
    /// The metres at black and at white; for a file of heights, at its lowest and highest sample
    /// [default: as the file says, or 0 and an eighth of its width].
    #[arg(long, value_name = "MIN,MAX", allow_hyphen_values = true, value_parser = parse_height_range, help_heading = "Scale")]
    pub range: Option<Span>,
    /// The unit of its heights [default: as the file says, or m].
    #[arg(long, ignore_case = true, conflicts_with = "range", help_heading = "Scale")]
    pub unit: Option<HeightUnit>,
    /// The file's height, in metres, at which the sea stands. The land is moved to put that at 0.
    #[arg(long, value_name = "M", allow_hyphen_values = true, value_parser = number_parser(-1e5..=1e5), help_heading = "Scale")]
    pub sea_level: Option<f64>,
    /// Raise the land until none of it is under the sea.
    #[arg(long, conflicts_with = "sea_level", help_heading = "Scale")]
    pub dry: bool,

    /// How a colour picture holds its heights.
    #[arg(long, ignore_case = true, help_heading = "Reading")]
    pub encoding: Option<Packing>,
    /// The one band or colour channel that holds the heights, from 1.
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=64), help_heading = "Reading")]
    pub band: Option<u32>,
    /// Numbers that mark gaps, which are filled from around them. With nan, none is guessed.
    #[arg(
        long,
        value_name = "N,...",
        allow_hyphen_values = true,
        value_delimiter = ',',
        help_heading = "Reading"
    )]
    pub no_data: Vec<f32>,
    /// Keep the terraces between the shades of an 8-bit picture.
    #[arg(long, help_heading = "Reading")]
    pub keep_steps: bool,
    /// In a .zip or a folder, take only the files with this in their names.
    #[arg(long, value_name = "TEXT", help_heading = "Reading")]
    pub entry: Option<String>,

    /// Its columns and rows.
    #[arg(long, value_name = "WxH", value_parser = size, help_heading = "Raw files")]
    pub size: Option<I64Vec2>,
    /// The type of its numbers.
    #[arg(long, value_name = "TYPE", ignore_case = true, value_parser = sample_type(), help_heading = "Raw files")]
    pub samples: Option<SampleType>,
    /// Which byte of a number comes first. Windows means little, and Mac means big.
    #[arg(long, value_name = "ORDER", ignore_case = true, help_heading = "Raw files")]
    pub byte_order: Option<ByteOrder>,

    /// Read only these samples: the first column and row, from 0, and how many of each.
    #[arg(long, value_name = "COLUMN,ROW,W,H", value_parser = crop, help_heading = "Large files and tiles")]
    pub crop: Option<Window>,
    /// Average each N × N samples into one [default: the least that leaves 8193 × 8193 or fewer].
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(limits::THINNING)), help_heading = "Large files and tiles")]
    pub thin: Option<u32>,
    /// The samples that neighbouring tiles share, for tiles that are placed by their names.
    #[arg(long, value_name = "N", help_heading = "Large files and tiles")]
    pub overlap: Option<u32>,
    /// Which way the Y in the names of tiles counts.
    #[arg(long, value_name = "WAY", ignore_case = true, help_heading = "Large files and tiles")]
    pub tile_rows: Option<TileRows>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum HeightUnit {
    #[value(aliases = ["metres", "meters"])]
    M,
    Dm,
    Cm,
    Mm,
    Km,
    #[value(alias = "feet")]
    Ft,
    UsFt,
}

/// How a picture holds its heights.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum Packing {
    /// One number, or the brightness of a colour.
    #[value(alias = "gray")]
    Grey,
    /// Terrain-RGB of Mapbox and MapTiler: tenths of a metre above −10,000 m.
    Mapbox,
    /// Of Mapzen's and Amazon's terrain tiles: 256ths of a metre above −32,768 m.
    Terrarium,
    /// Of Japan's GSI: signed centimetres.
    Gsi,
    /// 24-bit shades, or 16-bit in red and green, with the high byte in red.
    Rgb,
    /// 24-bit shades, with the high byte in blue.
    Bgr,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum ByteOrder {
    Little,
    Big,
}

/// Which way the Y in the names of tiles counts.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum TileRows {
    Southward,
    Northward,
}

impl ImportOptions {
    /// Reads flags as they would be typed after `landloom import`.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn parse(flags: &str) -> Result<Self, String> {
        #[derive(clap::Parser)]
        #[command(no_binary_name = true, disable_help_flag = true)]
        struct Flags {
            #[command(flatten)]
            options: ImportOptions,
        }
        let parsed = <Flags as clap::Parser>::try_parse_from(flags.split_whitespace());
        parsed.map(|flags| flags.options).map_err(|error| {
            let message = error.to_string();
            let without_usage = message.split("\n\n").next().unwrap_or_default();
            without_usage.trim_start_matches("error: ").into()
        })
    }
}

impl HeightUnit {
    pub fn metres(self) -> f64 {
        match self {
            Self::M => 1.0,
            Self::Dm => 0.1,
            Self::Cm => 0.01,
            Self::Mm => 0.001,
            Self::Km => 1000.0,
            Self::Ft => FOOT,
            Self::UsFt => US_SURVEY_FOOT,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::M => "metres",
            Self::Dm => "decimetres",
            Self::Cm => "centimetres",
            Self::Mm => "millimetres",
            Self::Km => "kilometres",
            Self::Ft => "feet",
            Self::UsFt => "US survey feet",
        }
    }

    /// The name of the unit of some metres.
    pub(super) fn name_of(metres: f64) -> String {
        let known =
            Self::value_variants().iter().find(|unit| (unit.metres() / metres - 1.0).abs() < 1e-7);
        known.map_or_else(|| format!("units of {metres} m"), |unit| unit.name().into())
    }
}

impl Packing {
    pub(super) fn encoding(self) -> Encoding {
        match self {
            Self::Grey => Encoding::Grey,
            Self::Mapbox | Self::Terrarium | Self::Rgb => Encoding::Rgb,
            Self::Gsi => Encoding::SignedRgb,
            Self::Bgr => Encoding::Bgr,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Grey => "brightness",
            Self::Mapbox => "Mapbox Terrain-RGB",
            Self::Terrarium => "Terrarium",
            Self::Gsi => "GSI",
            Self::Rgb => "24-bit shades in red, green and blue",
            Self::Bgr => "24-bit shades in blue, green and red",
        }
    }
}

fn cell(text: &str) -> Result<DVec2, String> {
    let metres = || 0.01..=f64::from(LARGEST_CELL);
    if text.contains(',') {
        parse_pair(text, [metres(), metres()])
    } else {
        number_parser(metres())(text).map(DVec2::splat)
    }
}

/// Whole numbers of samples, with an `x` or a comma between them.
fn sample_counts(text: &str) -> Option<Vec<i64>> {
    let count = |word: &str| {
        word.trim().parse().ok().filter(|count| (0..=limits::FILE_SIDE).contains(count))
    };
    text.split(['x', 'X', '×', ',']).map(count).collect()
}

fn size(text: &str) -> Result<I64Vec2, String> {
    match sample_counts(text).as_deref() {
        Some(&[side @ (2..)]) => Ok(I64Vec2::splat(side)),
        Some(&[columns @ (2..), rows @ (2..)]) => Ok(I64Vec2::new(columns, rows)),
        _ => Err(format!(
            "expected columns and rows from 2 to {}, like 2048x1024",
            limits::FILE_SIDE
        )),
    }
}

fn crop(text: &str) -> Result<Window, String> {
    match sample_counts(text).as_deref() {
        Some(&[column, row, width @ (2..), height @ (2..)]) => {
            Ok(Window::new(I64Vec2::new(column, row), I64Vec2::new(width, height)))
        }
        _ => {
            Err("expected a column, a row, a width and a height, in samples, like 0,0,4096,4096"
                .into())
        }
    }
}

fn sample_type() -> impl TypedValueParser<Value = SampleType> {
    PossibleValuesParser::new(["u8", "i8", "u16", "i16", "u32", "i32", "f32", "f64"]).try_map(
        |name| {
            let is_named = |sample: &&SampleType| format!("{sample:?}").eq_ignore_ascii_case(&name);
            SampleType::ALL.iter().find(is_named).copied().ok_or("there is no such type")
        },
    )
}
