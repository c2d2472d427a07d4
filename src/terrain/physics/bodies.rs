//! Keeps ground under avian's moving bodies, and holds each still until its ground is made.

use avian3d::prelude::*;
use bevy::{ecs::query::QueryData, math::DVec2, prelude::*};

use super::colliders::{Active, Colliders, Heights};
use crate::{
    mesh::{ChunkKey, KeySet},
    terrain::{
        Origin, TerrainSystems,
        streaming::{
            landscape::Swap,
            stream::{Anchors, Stream},
        },
        viewpoint::Viewpoint,
    },
};

/// The most squares that are kept for bodies. Bodies further off than those wait.
const MOST_SQUARES: usize = 400;
/// How far around a body there must be ground, and how far around it ground is asked for, in metres.
const NEEDED: f64 = 2.0;
const WANTED: f64 = 8.0;
/// How far ahead of a body ground is asked for, in seconds.
const FORESIGHT: f32 = 0.5;

/// On a body that we have locked in place, with what it had before. It is not disabled instead,
/// as avian 0.7 panics when a body that was disabled meets a mesh.
#[derive(Component)]
struct Waiting(LockedAxes, LinearVelocity, AngularVelocity);

#[derive(QueryData)]
#[query_data(mutable)]
struct Body {
    entity: Entity,
    kind: &'static RigidBody,
    transform: &'static mut Transform,
    collider: Option<&'static Collider>,
    motion: (Option<&'static LockedAxes>, &'static LinearVelocity, &'static AngularVelocity),
    waiting: Option<&'static Waiting>,
}

impl BodyItem<'_, '_> {
    /// Stands it on the ground, if its centre is below that.
    fn lift_onto(&mut self, ground: f32) {
        if self.transform.translation.y < ground {
            let turn = self.transform.rotation;
            let foot = self.collider.map_or(0.0, |shape| shape.aabb(Vec3::ZERO, turn).min.y);
            self.transform.translation.y = ground - foot;
        }
    }
}

pub(crate) fn plugin(app: &mut App) {
    app.add_observer(lift_onto_new_ground).add_systems(
        PostUpdate,
        (
            anchor
                .in_set(TerrainSystems::Plan)
                .before(crate::terrain::streaming::stream::plan_radii),
            hold.in_set(TerrainSystems::Show),
        ),
    );
}

type Live = (Without<ChildOf>, Without<RigidBodyDisabled>);

fn anchor(
    mut streams: Query<&mut Anchors, With<Colliders>>,
    bodies: Query<(&RigidBody, &Transform, &LinearVelocity), Live>,
    (origin, viewpoint): (Res<Origin>, If<Res<Viewpoint>>),
) {
    let places =
        bodies.iter().filter(|(body, ..)| !body.is_static()).flat_map(|(_, place, velocity)| {
            [0.0, FORESIGHT]
                .map(|seconds| origin.to_world(place.translation + velocity.0 * seconds).xz())
        });
    let squares: KeySet = places
        .filter(|place| place.is_finite())
        .flat_map(|place| ChunkKey::within(place, WANTED, 0))
        .collect();
    let mut squares = Vec::from_iter(squares);
    let distance = |key: &ChunkKey| key.distance_to(viewpoint.position.xz());
    squares.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    squares.truncate(MOST_SQUARES);
    for mut anchors in &mut streams {
        anchors.set_if_neq(Anchors(squares.iter().copied().collect()));
    }
}

fn hold(
    mut commands: Commands,
    mut bodies: Query<Body, Live>,
    (streams, heights): (Query<&Stream, With<Active>>, Query<&Heights>),
    origin: Res<Origin>,
) {
    let square =
        |key: ChunkKey| streams.iter().find_map(|stream| stream.squares.get(&key).copied());
    for mut body in bodies.iter_mut().filter(|body| body.kind.is_dynamic()) {
        let place = origin.to_world(body.transform.translation).xz();
        let has_ground = ChunkKey::within(place, NEEDED, 0).all(|key| square(key).is_some());
        match (has_ground, body.waiting) {
            (false, None) => {
                let (axes, &linear, &angular) = body.motion;
                let still = (LockedAxes::ALL_LOCKED, LinearVelocity::ZERO, AngularVelocity::ZERO);
                let waiting = Waiting(axes.copied().unwrap_or_default(), linear, angular);
                commands.entity(body.entity).insert((waiting, still));
            }
            (true, Some(&Waiting(axes, linear, angular))) => {
                commands.entity(body.entity).remove::<Waiting>().insert((axes, linear, angular));
                // It may have been spawned under the ground, or the ground remade over it.
                if let Some(ground) =
                    streams.iter().find_map(|stream| ground_at(stream, &heights, place))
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
    swap: On<Swap>,
    mut commands: Commands,
    mut bodies: Query<Body, Live>,
    streams: Query<(&Stream, &ChildOf), With<Colliders>>,
    heights: Query<&Heights>,
    origin: Res<Origin>,
) {
    let stream_of = |landscape| streams.iter().find(|(_, owner)| owner.parent() == landscape);
    let (Some((old, _)), Some((new, _))) = (swap.old.and_then(stream_of), stream_of(swap.new))
    else {
        return;
    };
    for mut body in bodies.iter_mut().filter(|body| !body.kind.is_static()) {
        let place = origin.to_world(body.transform.translation).xz();
        commands.entity(body.entity).remove::<Sleeping>();
        let was_buried = ground_at(old, &heights, place)
            .is_some_and(|ground| body.transform.translation.y < ground - 1.0);
        if !was_buried && let Some(ground) = ground_at(new, &heights, place) {
            body.lift_onto(ground);
        }
    }
}

/// The height of a stream's ground, unless it is not made or has a cave there.
fn ground_at(stream: &Stream, heights: &Query<&Heights>, place: DVec2) -> Option<f32> {
    let square = stream.squares.get(&ChunkKey::holding(place, 0))?;
    Some(heights.get(*square).ok()?.at(place))
}
