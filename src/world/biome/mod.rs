//! Which biome lies where: broad fields set the odds, cells collapse, and neighbours blend.

mod blend;
mod chronicle;
mod collapse;
mod layout;
mod odds;
#[cfg(test)]
mod tests;

pub(crate) use blend::{Blender, Weights};
pub(crate) use chronicle::Chronicle;
pub(crate) use layout::BiomeLayout;
