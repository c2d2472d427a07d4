//! Which biome lies where: broad fields set the odds, cells collapse, and neighbours blend.

mod blend;
mod collapse;
mod layout;
mod odds;

pub(crate) use blend::{Blender, Weights};
pub(crate) use layout::BiomeLayout;
