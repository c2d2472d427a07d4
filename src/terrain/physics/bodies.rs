//! Keeps colliders loaded under avian's moving bodies, and freezes a body until they are.

use avian3d::prelude::*;
use bevy::{ecs::query::QueryData, math::DVec2, prelude::*};

use super::colliders::{ActiveColliderStream, ColliderHeights, ColliderStream};
use crate::{
    mesh::{ChunkKey, KeySet},
    terrain::{
        Origin, TerrainSystems,
        streaming::{
            landscape::LandscapeSwapped,
            stream::{self, PinnedSquares, SquareReplaced, Stream},
        },
        viewpoint::Viewpoint,
    },
};

/// The most squares that are kept loaded for bodies. Bodies beyond the nearest this many stay frozen.
const MAX_PINNED_SQUARES: usize = 400;
/// A body is frozen unless it has colliders this many metres around it.
const REQUIRED_MARGIN: f64 = 2.0;
/// Colliders are loaded this many metres around a body.
const PRELOAD_MARGIN: f64 = 8.0;
/// They are also loaded around where it will be in this many seconds.
const LOOKAHEAD_SECONDS: f32 = 0.5;
/// A body more than this many metres below the ground is taken to be there on purpose.
const BURIED_DEPTH: f32 = 1.0;

/// On a body that is locked in place until its ground loads, with the state to give back to it. It is
/// not disabled instead, as avian 0.7 panics when a body that was disabled meets a mesh.
#[derive(Component)]
struct Frozen(LockedAxes, LinearVelocity, AngularVelocity);

#[derive(QueryData)]
#[query_data(mutable)]
struct BodyQuery {
    entity: Entity,
    kind: &'static RigidBody,
    transform: &'static mut Transform,
    collider: Option<&'static Collider>,
    motion: (Option<&'static LockedAxes>, &'static LinearVelocity, &'static AngularVelocity),
    frozen: Option<&'static Frozen>,
}

impl BodyQueryItem<'_, '_> {
    /// Lifts the body onto the height `new`, unless it was already buried under the `old` one.
    fn follow_ground(&mut self, old: Option<f32>, new: Option<f32>) {
        let was_buried = old.is_some_and(|old| self.transform.translation.y < old - BURIED_DEPTH);
        if !was_buried && let Some(new) = new {
            self.lift_onto(new);
        }
    }

    /// Stands the body on the height `ground`, if its centre is below that.
    fn lift_onto(&mut self, ground: f32) {
        if self.transform.translation.y < ground {
            let rotation = self.transform.rotation;
            let lowest_point =
                self.collider.map_or(0.0, |shape| shape.aabb(Vec3::ZERO, rotation).min.y);
            self.transform.translation.y = ground - lowest_point;
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(lift_onto_new_ground).add_observer(lift_onto_edited_ground).add_systems(
        PostUpdate,
        (
            pin_squares_under_bodies
                .in_set(TerrainSystems::Plan)
                .before(stream::plan_radius_streams),
            freeze_bodies_without_ground.in_set(TerrainSystems::Show),
        ),
    );
}

/// The bodies that are looked after: enabled ones without a parent.
type EnabledRoot = (Without<ChildOf>, Without<RigidBodyDisabled>);

/// Tells the collider streams to keep the squares around each moving body, and ahead of it, loaded.
fn pin_squares_under_bodies(
    mut streams: Query<&mut PinnedSquares, With<ColliderStream>>,
    bodies: Query<(&RigidBody, &Transform, &LinearVelocity), EnabledRoot>,
    (origin, viewpoint): (Res<Origin>, If<Res<Viewpoint>>),
) {
    let mut squares = KeySet::default();
    for (_, transform, velocity) in bodies.iter().filter(|(body, ..)| !body.is_static()) {
        for seconds in [0.0, LOOKAHEAD_SECONDS] {
            let position = origin.to_world(transform.translation + velocity.0 * seconds).xz();
            if position.is_finite() {
                squares.extend(ChunkKey::within(position, PRELOAD_MARGIN, 0));
            }
        }
    }
    let mut squares = Vec::from_iter(squares);
    let distance = |key: &ChunkKey| key.distance_to(viewpoint.position.xz());
    squares.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    squares.truncate(MAX_PINNED_SQUARES);
    for mut pinned in &mut streams {
        pinned.set_if_neq(PinnedSquares(squares.iter().copied().collect()));
    }
}

/// Locks each dynamic body whose ground has no colliders yet, and releases it once they are loaded.
fn freeze_bodies_without_ground(
    mut commands: Commands,
    mut bodies: Query<BodyQuery, EnabledRoot>,
    (streams, heights): (Query<&Stream, With<ActiveColliderStream>>, Query<&ColliderHeights>),
    origin: Res<Origin>,
) {
    let is_loaded = |key| streams.iter().any(|stream| stream.squares.contains_key(&key));
    for mut body in bodies.iter_mut().filter(|body| body.kind.is_dynamic()) {
        let position = origin.to_world(body.transform.translation).xz();
        let has_ground = ChunkKey::within(position, REQUIRED_MARGIN, 0).all(is_loaded);
        match (has_ground, body.frozen) {
            (false, None) => {
                let (axes, &linear, &angular) = body.motion;
                let locked = (LockedAxes::ALL_LOCKED, LinearVelocity::ZERO, AngularVelocity::ZERO);
                let frozen = Frozen(axes.copied().unwrap_or_default(), linear, angular);
                commands.entity(body.entity).insert((frozen, locked));
            }
            (true, Some(&Frozen(axes, linear, angular))) => {
                commands.entity(body.entity).remove::<Frozen>().insert((axes, linear, angular));
                // It may have been spawned under the ground, or the ground remade over it.
                if let Some(ground) =
                    streams.iter().find_map(|stream| ground_height(stream, &heights, position))
                {
                    body.lift_onto(ground);
                }
            }
            _ => {}
        }
    }
}

/// Lifts the bodies that stood over the old ground, and would be buried by the new. It wakes them all,
/// as avian would leave one asleep in the air where the ground has sunk.
fn lift_onto_new_ground(
    swap: On<LandscapeSwapped>,
    mut commands: Commands,
    mut bodies: Query<BodyQuery, EnabledRoot>,
    streams: Query<(&Stream, &ChildOf), With<ColliderStream>>,
    heights: Query<&ColliderHeights>,
    origin: Res<Origin>,
) {
    let stream_of = |landscape| streams.iter().find(|(_, owner)| owner.parent() == landscape);
    let (Some((old, _)), Some((new, _))) = (swap.old.and_then(stream_of), stream_of(swap.new))
    else {
        return;
    };
    for mut body in bodies.iter_mut().filter(|body| !body.kind.is_static()) {
        let position = origin.to_world(body.transform.translation).xz();
        commands.entity(body.entity).remove::<Sleeping>();
        let [old, new] = [old, new].map(|stream| ground_height(stream, &heights, position));
        body.follow_ground(old, new);
    }
}

/// The same for the bodies on and around one square of colliders that an edit has replaced.
fn lift_onto_edited_ground(
    replaced: On<SquareReplaced>,
    mut commands: Commands,
    mut bodies: Query<BodyQuery, EnabledRoot>,
    (squares, streams): (Query<&ChildOf>, Query<(), With<ActiveColliderStream>>),
    heights: Query<&ColliderHeights>,
    origin: Res<Origin>,
) {
    let SquareReplaced { key, old, new } = *replaced;
    if !squares.get(new).is_ok_and(|owner| streams.contains(owner.parent())) {
        return;
    }
    for mut body in bodies.iter_mut().filter(|body| !body.kind.is_static()) {
        let position = origin.to_world(body.transform.translation).xz();
        if key.distance_to(position) < PRELOAD_MARGIN {
            commands.entity(body.entity).remove::<Sleeping>();
        }
        if key.bounds().contains(position) {
            let [old, new] =
                [old, new].map(|square| Some(heights.get(square).ok()?.height_at(position)));
            body.follow_ground(old, new);
        }
    }
}

/// The height of a collider stream's ground, unless that square is not loaded or has a cave.
fn ground_height(
    stream: &Stream,
    heights: &Query<&ColliderHeights>,
    position: DVec2,
) -> Option<f32> {
    let square = stream.squares.get(&ChunkKey::containing(position, 0))?;
    Some(heights.get(*square).ok()?.height_at(position))
}
