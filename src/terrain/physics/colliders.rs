//! Colliders for the ground, caves, buildings, trunks and boulders, near the viewer and near moving bodies.

use avian3d::prelude::*;
use bevy::{ecs::system::SystemParam, math::DVec2, prelude::*};

use crate::{
    art::{
        buildings::BuildingMeshes,
        collision_shapes::{Obstacle, obstacle},
    },
    mesh::{
        ChunkKey,
        sewing::{SIDE, triangle_at},
    },
    noise::Grid,
    terrain::streaming::{
        cave_meshes::CaveMeshCache,
        job_queue::JobOutput,
        landscape::{Landscape, SpawnStreams, Swap},
        stream::{Anchors, ENTITY_BYTES, Stream, StreamRadius},
    },
    world::{cave::Cave, scatter::HeightPrecision},
};

/// In metres: past the longest camera arm, and what a runner covers in a few slow frames.
const REACH: f64 = 72.0;

/// In metres: how far around a walker there must be ground.
const STRIDE: f64 = 2.0;

/// The collision layers of what the terrain makes. They are the top four, so an app's own start at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TerrainLayer {
    /// The land and its caves.
    Ground = 31,
    /// Trunks, logs and boulders.
    Obstacles = 30,
    /// Houses, bridges and landmarks.
    Buildings = 29,
    /// The cubes of a blocky cave, which only queries meet. Bodies rest on its smooth form.
    Scenery = 28,
}

impl From<TerrainLayer> for LayerMask {
    fn from(layer: TerrainLayer) -> Self {
        Self(1 << layer as u32)
    }
}

impl TerrainLayer {
    pub(crate) fn mask(layers: &[Self]) -> LayerMask {
        layers.iter().fold(LayerMask::NONE, |mask, &layer| mask | layer)
    }
}

/// Marks a landscape's stream of colliders.
#[derive(Component)]
pub(crate) struct Colliders;

/// Marks the stream whose colliders are in the physics world, which is that of the landscape shown.
#[derive(Component)]
pub(crate) struct Active;

/// On a square of a landscape that is not yet shown: the colliders that it will have.
#[derive(Component)]
struct Held(Vec<Part>);

type Part = (RigidBody, Collider, CollisionLayers, Transform);

/// On a square of colliders that has no cave: its heights, a metre apart.
#[derive(Component)]
pub(crate) struct Heights(Vec<f32>);

impl Heights {
    /// At a position within its square.
    pub fn at(&self, position: DVec2) -> f32 {
        let offset = position - ChunkKey::holding(position, 0).north_west();
        triangle_at(offset.as_vec2()).iter().map(|&(at, weight)| self.0[at] * weight).sum()
    }
}

/// Tells where the ground can be stood on.
#[derive(SystemParam)]
pub(crate) struct SolidGround<'w, 's> {
    active: Query<'w, 's, (&'static Stream, &'static Anchors), With<Active>>,
    next: Query<'w, 's, &'static Stream, (With<Colliders>, Without<Active>)>,
}

impl SolidGround<'_, '_> {
    /// Whether all the ground within a stride of `position` has its colliders.
    pub fn is_near(&self, position: DVec2) -> bool {
        self.active.iter().any(|(stream, _)| {
            ChunkKey::within(position, STRIDE, 0).all(|key| stream.squares.contains_key(&key))
        })
    }

    /// Whether the next landscape has ground wherever the viewer or a body has some now.
    pub(crate) fn survives_swap(&self, viewer: DVec2) -> bool {
        self.active.iter().zip(&self.next).all(|((active, anchors), next)| {
            let mut needed =
                ChunkKey::within(viewer, 4.0 * STRIDE, 0).chain(anchors.0.iter().copied());
            needed.all(|key| next.is_done(key) || !active.squares.contains_key(&key))
        })
    }
}

pub(crate) fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        spawn_streams.run_if(resource_exists::<Gravity>).in_set(SpawnStreams),
    )
    .add_observer(activate);
}

/// A landscape makes its colliders before it is shown, so that the ground never goes missing.
fn spawn_streams(
    mut commands: Commands,
    landscapes: Query<(Entity, &Landscape, &CaveMeshCache), Added<Landscape>>,
) {
    for (entity, landscape, cave_meshes) in &landscapes {
        let world = landscape.world.clone();
        let cave_meshes = cave_meshes.clone();
        let disc = StreamRadius { level: 0, reach: REACH, urgency: (0.0, 2.0) };
        commands.spawn((
            Stream::new(move |key| make(&world, &cave_meshes, key)),
            disc,
            (Colliders, Anchors::default()),
            ChildOf(entity),
        ));
    }
}

/// Puts the colliders of a landscape into the physics world, in the frame that the last one's leave.
fn activate(
    swap: On<Swap>,
    mut commands: Commands,
    streams: Query<(Entity, &Stream, &ChildOf), With<Colliders>>,
    mut held: Query<&mut Held>,
) {
    for (entity, stream, _) in streams.iter().filter(|(.., owner)| owner.parent() == swap.new) {
        commands.entity(entity).insert(Active);
        for &square in stream.squares.values() {
            let Ok(mut held) = held.get_mut(square) else { continue };
            for part in held.0.drain(..) {
                commands.spawn((part, ChildOf(square)));
            }
            commands.entity(square).remove::<Held>();
        }
    }
}

fn make(world: &crate::World, cave_meshes: &CaveMeshCache, key: ChunkKey) -> JobOutput {
    let heights = world.sample(&Grid::square(key.north_west(), 1.0, SIDE)).heights;
    // Measured from the ground rather than the sea, so that contacts are as exact on a summit.
    let base = Vec3::Y * heights[0];
    let vertices = heights
        .iter()
        .enumerate()
        .map(|(at, &y)| Vec3::new((at % SIDE) as f32, y, (at / SIDE) as f32) - base);
    let cave = world.cave_in(key.bounds());
    let settings = |cave: &Cave| &world.recipe().biomes[cave.site.biome].caves;
    let smooth =
        cave.as_ref().map(|cave| cave_meshes.smooth(world.recipe(), cave, key)).unwrap_or_default();
    let triangles = smooth.ground_triangles().into_iter().map(|corners| corners.map(u32::from));
    let mut parts =
        vec![(Collider::trimesh(vertices.collect(), triangles.collect()), TerrainLayer::Ground)];

    let has_cave = cave.is_some();
    let cubes = cave
        .filter(|cave| settings(cave).blocky)
        .map(|cave| (cave_meshes.blocky(&cave, key), TerrainLayer::Scenery));
    for (mesh, layer) in [(smooth, TerrainLayer::Ground)]
        .into_iter()
        .chain(cubes)
        .filter(|(mesh, _)| !mesh.triangles.is_empty())
    {
        parts.push((
            Collider::trimesh(
                mesh.positions.iter().map(|&at| at - base).collect(),
                mesh.triangles.clone(),
            ),
            layer,
        ));
    }

    let objects = world.objects(key.north_west(), key.size(), HeightPrecision::Exact, |_| true);
    let obstacles = objects.iter().filter_map(|object| {
        let collider = match obstacle(object)? {
            Obstacle::Capsule(from, to, radius) => Collider::capsule_endpoints(radius, from, to),
            Obstacle::Hull(points) => Collider::convex_hull(points)?,
        };
        Some((object.offset_from(key.north_west()) - base, object.rotation, collider))
    });
    let obstacles: Vec<_> = obstacles.collect();
    if !obstacles.is_empty() {
        parts.push((Collider::compound(obstacles), TerrainLayer::Obstacles));
    }

    parts.extend(buildings(world, key, base).map(|collider| (collider, TerrainLayer::Buildings)));

    let part = |(collider, layer): (Collider, TerrainLayer)| {
        let meets = if layer == TerrainLayer::Scenery { LayerMask::NONE } else { LayerMask::ALL };
        let layers = CollisionLayers::new(layer, meets);
        (RigidBody::Static, collider, layers, Transform::from_translation(base))
    };
    let parts: Vec<Part> = parts.into_iter().map(part).collect();
    JobOutput::new(20 * ENTITY_BYTES, move |world, square| {
        if !has_cave {
            world.entity_mut(square).insert(Heights(heights));
        }
        let stream = world.get::<ChildOf>(square).map(ChildOf::parent);
        if stream.is_some_and(|stream| world.entity(stream).contains::<Active>()) {
            for part in parts {
                world.spawn((part, ChildOf(square)));
            }
        } else {
            world.entity_mut(square).insert(Held(parts));
        }
    })
}

/// Each solid belongs to the chunk that holds its first corner.
fn buildings(world: &crate::World, key: ChunkKey, base: Vec3) -> Option<Collider> {
    /// No part of a bridge is further than this from its first end, in metres.
    const SPREAD: f64 = 128.0;
    let (corner, around) = (key.north_west(), key.bounds().grown(SPREAD));
    let hulls = world
        .locations(around)
        .flat_map(|(_, location)| BuildingMeshes::of(&location, around, corner).hulls);
    let own = hulls.filter(|hull| key.bounds().holds(corner + hull[0].xz().as_dvec2()));
    let solids: Vec<_> = own
        .filter_map(|hull| Collider::convex_hull(hull.iter().map(|&at| at - base).collect()))
        .map(|solid| (Vec3::ZERO, Quat::IDENTITY, solid))
        .collect();
    (!solids.is_empty()).then(|| Collider::compound(solids))
}
