//! The ground that is made ready for a village or a landmark which is placed by hand.

use glam::DVec2;

use super::ground::move_ground;
use crate::{
    noise::{
        Bounds, Grid,
        curve::{lerp, smoothstep},
    },
    world::{LandSamples, SampledArea},
};

/// How far an island that is made for a site stands out of the water, in metres.
const ISLAND_HEIGHT: f32 = 2.5;

/// Evens out ground that is too steep to build on, or makes an island where there is water.
pub(super) struct Terrace {
    centre: DVec2,
    radius: f32,
    level: f32,
    /// The share of its relief that the ground keeps.
    relief: f32,
    is_island: bool,
}

impl Terrace {
    /// The terrace of a site that is sampled in `area`, if it needs one.
    pub fn for_site(
        area: &SampledArea,
        centre: DVec2,
        radius: f32,
        max_slope: f32,
    ) -> Option<Self> {
        let water = area.land.water[area.cell_index(centre)];
        if water.depth > -0.5 {
            let level = water.level + ISLAND_HEIGHT;
            return Some(Self {
                centre,
                radius: 0.6 * radius,
                level,
                relief: 0.0,
                is_island: true,
            });
        }
        let slope =
            area.slopes.iter().map(|slope| slope.length()).sum::<f32>() / area.slopes.len() as f32;
        let level = area.height_at(centre);
        (slope > max_slope).then(|| Self {
            centre,
            radius,
            level,
            relief: max_slope / slope,
            is_island: false,
        })
    }

    pub fn apply(&self, grid: &Grid, land: &mut LandSamples) {
        grid.for_each_within(Bounds::around(self.centre, self.radius.into()), |at, position| {
            let ground = land.heights[at];
            let distance = position.distance(self.centre) as f32;
            let on_land =
                if self.is_island { 1.0 } else { smoothstep(0.0, -6.0, land.water[at].depth) };
            let weight = smoothstep(self.radius, 0.45 * self.radius, distance) * on_land;
            move_ground(land, at, lerp(ground, lerp(self.level, ground, self.relief), weight));
        });
    }
}
