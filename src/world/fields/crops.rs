//! The tufts of crops, which take the place of wild ones in a field.

use std::sync::LazyLock;

use glam::{Quat, Vec3Swizzles};

use super::MAX_SLOPE;
use crate::{
    noise::{Bounds, Seed},
    recipe::{Crop, MAX_SCATTER_RULES, Model, ScatterRule, Span},
    world::{
        SampledArea, World,
        locations::at_height,
        scatter::{ScatterObject, jittered_grid, rule_id},
    },
};

/// A tuft whose paint is this plus a [`Crop`] takes that crop's colour and growth in the season.
pub(crate) const FIRST_CROP_PAINT: usize = 1 << 15;

/// How each crop's tufts stand, in the order of [`Crop`].
static RULES: LazyLock<Vec<ScatterRule>> = LazyLock::new(|| {
    let rule = |crop: &Crop| {
        let (model, density, sizes) = match crop {
            Crop::Pasture => (Model::Grass, 80_000.0, Span(0.18, 0.36)),
            Crop::Orchard => (Model::Grass, 70_000.0, Span(0.25, 0.5)),
            Crop::Hay => (Model::Grass, 85_000.0, Span(0.55, 0.8)),
            Crop::Wheat | Crop::Barley => (Model::Grass, 90_000.0, Span(0.85, 1.0)),
            Crop::Flax => (Model::Grass, 85_000.0, Span(0.6, 0.75)),
            Crop::Rapeseed => (Model::Heath, 24_000.0, Span(1.0, 1.3)),
            Crop::Roots => (Model::Fern, 16_000.0, Span(0.45, 0.65)),
            Crop::Maize => (Model::Reeds, 32_000.0, Span(1.7, 2.2)),
            Crop::Fallow => (Model::Grass, 0.0, Span(0.1, 0.1)),
        };
        ScatterRule { model, density, sizes, ..ScatterRule::default() }
    };
    Crop::ALL.iter().map(rule).collect()
});

impl ScatterObject<'_> {
    /// The crop that it is a tuft of, if any.
    pub fn crop(&self) -> Option<Crop> {
        self.paint.checked_sub(FIRST_CROP_PAINT).map(|index| Crop::ALL[index])
    }
}

impl World {
    /// Replaces the wild `tufts` in the fields of an area with their crops. Meadows keep their flowers.
    pub(in crate::world) fn sow_crops(
        &self,
        area: &SampledArea,
        bounds: Bounds,
        tufts: &mut Vec<ScatterObject>,
    ) {
        let crop_at = |position| {
            let sample = area.cell_index(position);
            let is_sown = area.mark_at(position, |marks| marks.field.to_edge) < 0.0
                && area.slope_degrees(sample) < MAX_SLOPE;
            is_sown.then(|| area.land.marks_at(sample).field.crop)
        };
        let sown = area.land.marks.iter().filter(|marks| marks.field.to_edge < 0.0);
        let mut crops: Vec<_> = sown.map(|marks| marks.field.crop).collect();
        crops.sort_by_key(|&crop| crop as u8);
        crops.dedup();
        if crops.is_empty() {
            return;
        }
        tufts.retain(|tuft| {
            crop_at(tuft.position.xz()).is_none_or(|crop| {
                tuft.rule.model == Model::Flowers && matches!(crop, Crop::Hay | Crop::Orchard)
            })
        });
        for crop in crops {
            let rule = &RULES[crop as usize];
            let spots = (rule.density > 0.0)
                .then(|| jittered_grid(Seed(crop as u64), rule.density, bounds));
            let spots = spots
                .into_iter()
                .flatten()
                .filter(|&(position, _)| crop_at(position) == Some(crop));
            tufts.extend(spots.map(|(position, seed)| ScatterObject {
                rule,
                // No season changes this entry of the tints.
                rule_id: rule_id(0, MAX_SCATTER_RULES),
                position: at_height(position, area.height_at(position)),
                rotation: Quat::IDENTITY,
                size: seed.with(0).between(rule.sizes.0, rule.sizes.1),
                seed: seed.with(1),
                paint: FIRST_CROP_PAINT + crop as usize,
            }));
        }
    }
}
