//! The shape of the land, from broad to fine: uplift, then valleys and erosion, then detail.

mod curve;
mod detail;
mod dunes;
mod gullies;
mod heightmap;
mod layer;
mod pattern;
mod samples;
pub(crate) mod stack;
mod steps;
mod uplift;

pub(crate) use curve::Curve;
pub(crate) use detail::FineRelief;
pub(crate) use heightmap::Heightmap;
pub(crate) use pattern::CustomSources;
pub(crate) use samples::Relief;
pub(crate) use uplift::Uplift;
