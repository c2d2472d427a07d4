//! The floating origin, which keeps rendered positions small wherever the viewer is.
//! `origin_shift.rs` moves it.

use bevy::{
    math::{DVec2, DVec3},
    prelude::*,
};

use super::TerrainSystems;

/// The point of the world, at sea level, that transforms are measured from.
///
/// It moves after the viewer, about every kilometre. Every entity without a parent moves the other
/// way, so that it keeps its place in the world.
#[derive(Resource, Default, Clone, Copy, Debug, PartialEq)]
pub struct Origin(pub(super) DVec2);

impl Origin {
    /// From render space to world metres.
    pub fn to_world(self, rendered: Vec3) -> DVec3 {
        rendered.as_dvec3() + DVec3::new(self.0.x, 0.0, self.0.y)
    }

    /// From world metres to render space.
    pub fn to_rendered(self, world: DVec3) -> Vec3 {
        (world - DVec3::new(self.0.x, 0.0, self.0.y)).as_vec3()
    }
}

/// Written when the [`Origin`] has moved.
#[derive(Message, Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OriginShifted {
    /// What was added to each transform. Add it to any other position that you keep in render space.
    pub by: Vec3,
}

/// Marks an entity without a parent that is no part of the world, and so stays when the origin moves.
#[derive(Component, Clone, Copy, Debug, Default)]
pub struct IgnoresOrigin;

/// An exact place in the world, for an entity without a parent. It sets the entity's translation,
/// so move the entity by changing this.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Transform)]
pub struct WorldPosition(pub DVec3);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Origin>().add_message::<OriginShifted>();
    app.add_systems(PostUpdate, apply_world_positions.in_set(TerrainSystems::Place));
}

/// Sets the translation of each entity with a [`WorldPosition`], when that or the origin changes.
fn apply_world_positions(
    origin: Res<Origin>,
    mut placed: Query<(Ref<WorldPosition>, &mut Transform)>,
) {
    for (position, mut transform) in &mut placed {
        if origin.is_changed() || position.is_changed() {
            transform.translation = origin.to_rendered(position.0);
        }
    }
}
