//! Streams colliders near the viewer and near moving bodies.
//!
//! A landscape builds its colliders while it is hidden, and they join the physics world as it is shown.
//! So the ground never goes missing in a swap.

use avian3d::prelude::*;
use bevy::{ecs::system::SystemParam, math::DVec2, prelude::*};

use super::collider_shapes::{ColliderBundle, SquareColliders};
use crate::{
    mesh::{ChunkKey, sewing::triangle_at},
    terrain::streaming::{
        job_queue::JobOutput,
        job_source::JobSource,
        landscape::{Landscape, LandscapeSwapped, SpawnStreams},
        stream::{ENTITY_BYTES, PinnedSquares, Stream, StreamRadius},
    },
};

/// How far from the viewer there are colliders, in metres: past the longest camera arm, and what a
/// runner covers in a few slow frames.
const COLLIDER_RADIUS: f64 = 72.0;
/// How far around a walker there must be colliders, in metres.
const WALKER_MARGIN: f64 = 2.0;
/// How far around the viewer the next landscape must have colliders before an early swap, in metres.
const SWAP_MARGIN: f64 = 4.0 * WALKER_MARGIN;
/// What spawning a square's colliders counts for against the upload budget.
const SQUARE_BYTES: usize = 20 * ENTITY_BYTES;

/// Marks a landscape's stream of colliders.
#[derive(Component)]
pub(crate) struct ColliderStream;

/// Marks the stream whose colliders are in the physics world, which is that of the landscape shown.
#[derive(Component)]
pub(crate) struct ActiveColliderStream;

/// On a square of a landscape that is not yet shown: the colliders to spawn when it is.
#[derive(Component)]
struct PendingColliders(Vec<ColliderBundle>);

/// On a square of colliders that has no cave: the ground's heights, a metre apart.
#[derive(Component)]
pub(super) struct ColliderHeights(Vec<f32>);

impl ColliderHeights {
    /// The ground's height at a position in world metres, which must be within this square.
    pub fn height_at(&self, position: DVec2) -> f32 {
        let offset = position - ChunkKey::containing(position, 0).north_west();
        triangle_at(offset.as_vec2()).iter().map(|&(index, weight)| self.0[index] * weight).sum()
    }
}

/// Tells where the ground's colliders are loaded.
#[derive(SystemParam)]
pub(crate) struct SolidGround<'w, 's> {
    active: Query<'w, 's, (&'static Stream, &'static PinnedSquares), With<ActiveColliderStream>>,
    next: Query<'w, 's, &'static Stream, (With<ColliderStream>, Without<ActiveColliderStream>)>,
}

impl SolidGround<'_, '_> {
    /// Whether all the ground within a step of `position`, in world metres, has its colliders.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn is_loaded_around(&self, position: DVec2) -> bool {
        self.active.iter().any(|(stream, _)| {
            ChunkKey::within(position, WALKER_MARGIN, 0)
                .all(|key| stream.squares.contains_key(&key))
        })
    }

    /// Whether the next landscape has colliders wherever the viewer or a body relies on the shown one's.
    pub fn survives_swap(&self, viewer: DVec2) -> bool {
        self.active.iter().zip(&self.next).all(|((active, pinned), next)| {
            let mut needed =
                ChunkKey::within(viewer, SWAP_MARGIN, 0).chain(pinned.0.iter().copied());
            needed.all(|key| next.is_done(key) || !active.squares.contains_key(&key))
        })
    }
}

pub(super) fn plugin(app: &mut App) {
    let has_physics = resource_exists::<Gravity>;
    app.add_systems(PostUpdate, spawn_collider_streams.run_if(has_physics).in_set(SpawnStreams));
    app.add_observer(activate_colliders);
}

/// Starts streaming the colliders of each new landscape.
fn spawn_collider_streams(
    mut commands: Commands,
    landscapes: Query<(Entity, &JobSource), Added<Landscape>>,
) {
    for (entity, source) in &landscapes {
        let source = source.clone();
        let stream = Stream::new(move |key| {
            let (world, cave_meshes) = source.world_and_cave_meshes();
            let colliders = SquareColliders::build(&world, &cave_meshes, key);
            JobOutput::new(SQUARE_BYTES, |world, square| attach_colliders(world, square, colliders))
        });
        let radius = StreamRadius { level: 0, radius: COLLIDER_RADIUS, priorities: (0.0, 2.0) };
        commands.spawn((stream, radius, ColliderStream, PinnedSquares::default(), ChildOf(entity)));
    }
}

/// Spawns colliders as children of their square, or stores them on it if its landscape is still hidden.
fn attach_colliders(world: &mut World, square: Entity, colliders: SquareColliders) {
    if let Some(heights) = colliders.heights {
        world.entity_mut(square).insert(ColliderHeights(heights));
    }
    let stream = world.get::<ChildOf>(square).map(ChildOf::parent);
    if stream.is_some_and(|stream| world.entity(stream).contains::<ActiveColliderStream>()) {
        for bundle in colliders.bundles {
            world.spawn((bundle, ChildOf(square)));
        }
    } else {
        world.entity_mut(square).insert(PendingColliders(colliders.bundles));
    }
}

/// Spawns the pending colliders of a landscape as it is shown, in the frame that the old one's go.
fn activate_colliders(
    swap: On<LandscapeSwapped>,
    mut commands: Commands,
    streams: Query<(Entity, &Stream, &ChildOf), With<ColliderStream>>,
    mut pending: Query<&mut PendingColliders>,
) {
    for (entity, stream, _) in streams.iter().filter(|(.., owner)| owner.parent() == swap.new) {
        commands.entity(entity).insert(ActiveColliderStream);
        for &square in stream.squares.values() {
            let Ok(mut pending) = pending.get_mut(square) else { continue };
            for bundle in pending.0.drain(..) {
                commands.spawn((bundle, ChildOf(square)));
            }
            commands.entity(square).remove::<PendingColliders>();
        }
    }
}
