//! Which biome lies where: broad fields set the odds, cells collapse, and neighbours blend.

mod adaptive;
mod blend;
mod layout;
mod odds;
#[cfg(test)]
mod tests;
mod wfc_solver;

pub(crate) use adaptive::AdaptiveOdds;
pub(crate) use blend::{Blender, Weights};
pub(crate) use layout::BiomeLayout;
