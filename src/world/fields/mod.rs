//! Fields: where their crops lie on the land, and what grows in and between them.
//!
//! The network of settlements decides their outlines. Here they give way to roads, houses, water and edits.

mod boundaries;
mod crops;

#[cfg(feature = "terrain")]
pub(crate) use crops::FIRST_CROP_PAINT;

use super::{
    LandSamples, World,
    locations::{FieldMark, Marks},
};
use crate::noise::Grid;

/// Samples further apart than this, in metres, are too coarse to show fields.
const COARSEST_DETAIL: f64 = 32.0;
/// The strip of grass inside a field's outline, in metres.
const HEADLAND: f32 = 1.6;
/// The steepest ground that a crop or a boundary stands on, in degrees. `shaders/ground/fields.wgsl` has it too.
const MAX_SLOPE: f32 = 28.0;

impl World {
    /// Marks the nearest field at each sample of `land`, which was sampled on `grid`.
    pub(super) fn lay_fields(&self, grid: &Grid, land: &mut LandSamples) {
        let Some(network) = self.network().filter(|_| grid.detail <= COARSEST_DETAIL) else {
            return;
        };
        let reach = (2.0 * grid.detail).max(12.0);
        // A headland that is narrower than the samples would break into dots.
        let headland = HEADLAND - 0.3 * grid.detail as f32;
        let mut has_fields = false;
        network.for_each_field(self, grid.bounds().grown(reach), |field| {
            has_fields = true;
            land.marks.resize(grid.len(), Marks::NONE);
            grid.for_each_within(field.bounds.grown(reach), |at, position| {
                let to_edge = field.signed_distance(position) + headland;
                if to_edge < land.marks[at].field.to_edge {
                    land.marks[at].field =
                        FieldMark { to_edge, crop: field.crop, furrows: field.furrows };
                }
            });
        });
        for (marks, water) in land.marks.iter_mut().zip(&land.water).filter(|_| has_fields) {
            marks.field.to_edge =
                marks.field.to_edge.max(-distance_to_obstacle(*marks, water.depth));
        }
    }
}

/// About how many metres a sample is from anything that fields give way to. It is negative within that.
fn distance_to_obstacle(marks: Marks, water_depth: f32) -> f32 {
    /// In metres: the least height above water, and the most that an edit may move a field.
    const FREEBOARD: f32 = 1.9;
    const MAX_RISE: f32 = 6.0;
    let to_water = 4.0 * (-water_depth - FREEBOARD);
    let to_earthworks = 3.0 * (MAX_RISE - marks.rise.abs());
    marks.to_clearing.min(marks.to_paving - 0.5).min(to_water).min(to_earthworks)
}
