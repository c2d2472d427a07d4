//! The [`Sun`] resource, which says where the daylight comes from.

use bevy::prelude::*;

use super::atmosphere;

/// The direction toward the sun. Below the horizon, it makes night, with a moon.
///
/// If the app has a `DirectionalLight` of its own, this follows that. Otherwise set it, or let the
/// [`Calendar`](crate::terrain::Calendar) move it.
#[derive(Resource, Clone, Copy, Debug)]
pub struct Sun(pub Dir3);

impl Sun {
    /// The direction toward the sun by day, and toward the moon by night.
    pub(super) fn to_light(self) -> Vec3 {
        atmosphere::to_light(*self.0)
    }
}

/// Marks the directional light of the sun, which is the moon at night.
#[derive(Component)]
pub(super) struct Sunlight;

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(Sun(Dir3::new_unchecked(Vec3::new(0.6, 0.6, 0.5).normalize())));
}
