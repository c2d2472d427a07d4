//! Which biome lies where.
//!
//! Broad noise fields set the `odds` of each biome in each cell, which an `adaptive` world shifts.
//! The `layout` draws a biome for each cell with the `wfc_solver`. Then `blend` turns cells into
//! smooth weights.

mod adaptive;
mod blend;
mod by_climate;
mod layout;
mod odds;
#[cfg(test)]
mod tests;
mod weights;
mod wfc_solver;

pub(super) use adaptive::AdaptiveOdds;
pub(super) use blend::BiomeBlender;
pub(super) use layout::CellLayout;
pub(crate) use weights::BiomeWeights;
