//! Hides meshes that are too near to the viewer, or too far from it, for their level of detail.
//!
//! Bevy's `VisibilityRange` measures from each camera. Shaders fade by the distance from the viewer, so a
//! second camera would then see gaps.

use std::ops::Range;

use bevy::{math::DVec3, prelude::*};

use super::ground::apply_lod;
use crate::terrain::{TerrainSystems, viewpoint::Viewpoint};

/// Shows an entity only while the viewer is within a range of distances from a point.
#[derive(Component)]
#[require(Visibility)]
pub(super) struct ShownWithin {
    /// In world metres.
    centre: DVec3,
    squared_distances: Range<f32>,
}

impl ShownWithin {
    pub fn new(centre: DVec3, distances: Range<f32>) -> Self {
        Self { centre, squared_distances: distances.start.powi(2)..distances.end.powi(2) }
    }

    /// Shows it whenever any part of a box is within `distance`. The box's corners are measured from
    /// `origin`, which is in world metres.
    pub fn near_box(origin: DVec3, (min, max): (Vec3, Vec3), distance: f32) -> Self {
        Self::new(origin + min.midpoint(max).as_dvec3(), 0.0..distance + 0.5 * min.distance(max))
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        cull_by_distance.in_set(TerrainSystems::Show).after(apply_lod::show_selected_chunks),
    );
}

fn cull_by_distance(
    viewpoint: If<Res<Viewpoint>>,
    mut entities: Query<(&ShownWithin, &mut Visibility)>,
) {
    for (range, mut visibility) in &mut entities {
        let squared_distance = range.centre.distance_squared(viewpoint.position) as f32;
        let is_shown = range.squared_distances.contains(&squared_distance);
        visibility.set_if_neq(if is_shown { Visibility::Inherited } else { Visibility::Hidden });
    }
}
