//! The floating origin, which keeps rendered positions small wherever the viewer is.

use avian3d::prelude::Position;
use bevy::{
    math::{DVec2, DVec3},
    prelude::*,
};

use super::{
    TerrainSystems,
    landscape::Landscape,
    viewer::{self, Viewpoint},
};

/// The origin moves by multiples of this, in metres, which `f32` adds to chunk corners exactly.
const STEP: f64 = 1024.0;

/// The point of the world, at sea level, that transforms are measured from.
#[derive(Resource, Default, Clone, Copy, Debug, PartialEq)]
pub(crate) struct Origin(pub(super) DVec2);

impl Origin {
    pub fn to_world(self, rendered: Vec3) -> DVec3 {
        rendered.as_dvec3() + DVec3::new(self.0.x, 0.0, self.0.y)
    }

    pub fn to_rendered(self, world: DVec3) -> Vec3 {
        (world - DVec3::new(self.0.x, 0.0, self.0.y)).as_vec3()
    }
}

/// An exact place in the world, from which the entity's translation is worked out.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Transform)]
pub(crate) struct WorldPosition(pub DVec3);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Origin>();
    app.add_systems(
        PostUpdate,
        (
            follow.in_set(TerrainSystems::Follow).after(viewer::locate),
            place.in_set(TerrainSystems::Place),
        ),
    );
}

/// Entities that know only their transform, and so must be moved when the origin is.
type Adrift = (Without<ChildOf>, Without<WorldPosition>, Without<Landscape>);

fn follow(
    viewpoint: If<Res<Viewpoint>>,
    mut origin: ResMut<Origin>,
    mut adrift: Query<(&mut Transform, Option<&mut Position>), Adrift>,
) {
    let offset = viewpoint.position.xz() - origin.0;
    if offset.abs().max_element() > STEP {
        let step = (offset / STEP).round() * STEP;
        origin.0 += step;
        let shift = Vec3::new(step.x as f32, 0.0, step.y as f32);
        for (mut transform, body) in &mut adrift {
            transform.translation -= shift;
            body.into_iter().for_each(|mut body| body.0 -= shift);
        }
    }
}

fn place(origin: Res<Origin>, mut placed: Query<(Ref<WorldPosition>, &mut Transform)>) {
    for (position, mut transform) in &mut placed {
        if origin.is_changed() || position.is_changed() {
            transform.translation = origin.to_rendered(position.0);
        }
    }
}
