//! The shape of the land on either side of erosion: the broad [`Uplift`] before it, and the
//! [`FineRelief`] after. Both are built from stacks of noise layers, one stack for each biome.

mod curve;
mod detail;
mod dunes;
mod gullies;
mod heightmap;
mod layer;
mod pattern;
mod samples;
mod stack;
mod terraces_and_cliffs;
mod uplift;

pub(crate) use curve::MonotoneCurve;
pub(super) use detail::FineRelief;
pub(super) use heightmap::HeightmapSampler;
pub(super) use pattern::CustomSources;
pub(super) use samples::ReliefSamples;
pub(super) use uplift::Uplift;
