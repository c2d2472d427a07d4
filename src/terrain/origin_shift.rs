//! Moves the floating origin after the viewer, and shifts transforms and physics to match.

use avian3d::{
    collider_tree::{ColliderTrees, update_moved_collider_aabbs},
    prelude::{Collider, Position},
};
use bevy::{ecs::change_detection::Tick, prelude::*};
use bevy_transform_interpolation::TranslationEasingState;

use super::{
    IgnoresOrigin, Origin, OriginShifted, TerrainSystems, WorldPosition,
    streaming::landscape::Landscape,
    viewpoint::{UpdateViewpoint, Viewpoint},
};

/// The origin moves by multiples of this, in metres, which `f32` adds to chunk corners exactly.
const STEP: f64 = 1024.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        recentre_origin.in_set(TerrainSystems::Follow).after(UpdateViewpoint),
    );
}

/// Root entities whose place in the world is given only by their transform.
type ShiftsWithOrigin = (
    Without<ChildOf>,
    Without<WorldPosition>,
    Without<Landscape>,
    Without<IgnoresOrigin>,
    Without<Camera2d>,
);

/// Moves the origin once the viewer is more than [`STEP`] from it, and every root entity the other way.
fn recentre_origin(
    mut commands: Commands,
    viewpoint: If<Res<Viewpoint>>,
    mut origin: ResMut<Origin>,
    mut shifts: MessageWriter<OriginShifted>,
    mut transforms: Query<(&mut Transform, Option<&mut TranslationEasingState>), ShiftsWithOrigin>,
) {
    let offset = viewpoint.position.xz() - origin.0;
    if offset.abs().max_element() <= STEP {
        return;
    }
    let step = (offset / STEP).round() * STEP;
    origin.0 += step;
    let by = -Vec3::new(step.x as f32, 0.0, step.y as f32);
    shifts.write(OriginShifted { by });
    for (mut transform, easing) in &mut transforms {
        match easing.map(Mut::into_inner) {
            Some(TranslationEasingState { start: Some(start), end: Some(end) })
                if transform.is_changed() =>
            {
                *start += by;
                *end += by;
                // Easing has already marked it as changed. It would take a second change for a
                // teleport, and stop.
                transform.bypass_change_detection().translation += by;
            }
            _ => transform.translation += by,
        }
    }
    commands.queue(move |world: &mut World| shift_physics(world, by));
}

/// Moves the bodies and colliders that follow the origin by `by`, and updates their bounds. It does so at
/// once, as physics may not step before the next frame asks about them.
///
/// It then restores their change ticks. Avian lets a changed `Position` overrule the `Transform`, which
/// would undo a teleport that the app makes before the next step.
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

/// Adds `by` to avian's positions. Returns the change tick that each had before.
fn shift_positions(
    In(by): In<Vec3>,
    mut positions: Query<(Entity, &mut Position)>,
    parents: Query<&ChildOf>,
    ignored: Query<(), With<IgnoresOrigin>>,
) -> Vec<(Entity, Tick)> {
    let mut old_ticks = Vec::new();
    for (entity, mut position) in &mut positions {
        if !ignored.contains(parents.root_ancestor(entity)) {
            old_ticks.push((entity, position.last_changed()));
            position.0 += by;
        }
    }
    old_ticks
}
