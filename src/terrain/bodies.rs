//! Keeps ground under avian's moving bodies, and holds each still until its ground is made.

use avian3d::prelude::*;
use bevy::{ecs::query::QueryData, prelude::*};

use super::{
    Origin, TerrainSystems,
    colliders::{Colliders, Heights},
    stream::{Anchors, Stream},
    viewer::Viewpoint,
};
use crate::mesh::{ChunkKey, KeySet};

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

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        (
            anchor.in_set(TerrainSystems::Plan).before(super::stream::plan_discs),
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
    (streams, heights): (Query<&Stream, With<Colliders>>, Query<&Heights>),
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
                let own = square(ChunkKey::holding(place, 0)).and_then(|own| heights.get(own).ok());
                let Some(ground) = own.map(|heights| heights.at(place)) else { continue };
                if body.transform.translation.y < ground {
                    let turn = body.transform.rotation;
                    let foot =
                        body.collider.map_or(0.0, |shape| shape.aabb(Vec3::ZERO, turn).min.y);
                    body.transform.translation.y = ground - foot;
                }
            }
            _ => {}
        }
    }
}
