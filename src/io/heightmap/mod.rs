//! Reads files of heights.
//!
//! A [`Source`] is one open file, in any of the `formats/`: its numbers, and the [`Metadata`] that
//! says what they mean. A [`Plan`] turns the numbers of one or more sources into a [`Raster`]. It
//! reads no metadata and guesses nothing, so the same plan always gives the same land. `basic/` holds the
//! frozen readers of format 1, for recipes that have no `reading`.

mod address;
pub(crate) mod basic;
mod companions;
mod crs;
mod decoder;
mod dequantise;
mod encoding;
mod formats;
pub(crate) mod limits;
mod metadata;
mod numbers;
mod plan;
mod raster;
mod raw_layout;
mod source;
#[cfg(test)]
pub(crate) mod tests;
mod thinning;
mod units;

pub(crate) use address::Address;
pub(crate) use crs::{Crs, Plane};
pub(crate) use decoder::{Header, Pixel, Window};
pub use encoding::Encoding;
pub(crate) use formats::{is_heightmap_name, is_raw_name};
pub(crate) use metadata::{Linear, Metadata, north_up};
pub use numbers::SampleType;
pub(crate) use numbers::{NumberFormat, NumberKind};
pub(crate) use plan::{Plan, Tile};
pub(crate) use raster::{Raster, RasterError};
pub(crate) use raw_layout::RawLayout;
pub(crate) use source::Source;
use thinning::Tally;
pub(crate) use units::{FOOT, US_SURVEY_FOOT};
