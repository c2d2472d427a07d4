//! The floating origin, which keeps rendered positions small wherever the viewer is.

use avian3d::{
    collider_tree::{ColliderTrees, update_moved_collider_aabbs},
    prelude::{Collider, Position},
};
use bevy::{
    ecs::change_detection::Tick,
    math::{DVec2, DVec3},
    prelude::*,
};
use bevy_transform_interpolation::TranslationEasingState;

use super::{
    TerrainSystems,
    streaming::landscape::Landscape,
    viewer::{self, Viewpoint},
};

/// The origin moves by multiples of this, in metres, which `f32` adds to chunk corners exactly.
const STEP: f64 = 1024.0;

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
    app.add_systems(
        PostUpdate,
        (
            follow.in_set(TerrainSystems::Follow).after(viewer::locate),
            place.in_set(TerrainSystems::Place),
        ),
    );
}

/// Entities that know only their transform, and so must be moved when the origin is.
type Adrift = (
    Without<ChildOf>,
    Without<WorldPosition>,
    Without<Landscape>,
    Without<IgnoresOrigin>,
    Without<Camera2d>,
);

fn follow(
    mut commands: Commands,
    viewpoint: If<Res<Viewpoint>>,
    mut origin: ResMut<Origin>,
    mut shifts: MessageWriter<OriginShifted>,
    mut adrift: Query<(&mut Transform, Option<&mut TranslationEasingState>), Adrift>,
) {
    let offset = viewpoint.position.xz() - origin.0;
    if offset.abs().max_element() <= STEP {
        return;
    }
    let step = (offset / STEP).round() * STEP;
    origin.0 += step;
    let by = -Vec3::new(step.x as f32, 0.0, step.y as f32);
    shifts.write(OriginShifted { by });
    for (mut transform, easing) in &mut adrift {
        match easing.map(Mut::into_inner) {
            Some(TranslationEasingState { start: Some(start), end: Some(end) })
                if transform.is_changed() =>
            {
                *start += by;
                *end += by;
                // Easing has marked it as changed. A later mark would pass for a teleport, and end the easing.
                transform.bypass_change_detection().translation += by;
            }
            _ => transform.translation += by,
        }
    }
    commands.queue(move |world: &mut World| shift_physics(world, by));
}

/// Moves every body and collider at once, as physics may not step before the next frame asks about them.
///
/// Avian takes a changed `Position` to overrule the `Transform`. So each is marked as changed only while
/// the colliders' bounds are updated, or it would undo a teleport that the app makes before the next step.
fn shift_physics(world: &mut World, by: Vec3) {
    let Ok(ticks) = world.run_system_cached_with(shift_positions, by) else { return };
    if world.contains_resource::<ColliderTrees>() {
        _ = world.run_system_cached(update_moved_collider_aabbs::<Collider>);
    }
    for (entity, tick) in ticks {
        if let Some(mut position) = world.get_mut::<Position>(entity) {
            position.set_last_changed(tick);
        }
    }
}

/// Returns when each position that it moved had last been changed.
fn shift_positions(
    In(by): In<Vec3>,
    mut positions: Query<(Entity, &mut Position)>,
    parents: Query<&ChildOf>,
    fixed: Query<(), With<IgnoresOrigin>>,
) -> Vec<(Entity, Tick)> {
    let moving =
        positions.iter_mut().filter(|(entity, _)| !fixed.contains(parents.root_ancestor(*entity)));
    let shift = |(entity, mut position): (Entity, Mut<Position>)| {
        let tick = position.last_changed();
        position.0 += by;
        (entity, tick)
    };
    moving.map(shift).collect()
}

fn place(origin: Res<Origin>, mut placed: Query<(Ref<WorldPosition>, &mut Transform)>) {
    for (position, mut transform) in &mut placed {
        if origin.is_changed() || position.is_changed() {
            transform.translation = origin.to_rendered(position.0);
        }
    }
}
