//! Builds the collision shapes of one square: its ground, caves, crags, trunks, boulders and buildings.

use avian3d::prelude::*;
use bevy::prelude::*;

use super::layers::TerrainLayer;
use crate::{
    art::{
        buildings::BuildingMeshes,
        collision_shapes::{CollisionShape, collision_shape},
    },
    mesh::{ChunkKey, cave::CaveMesh, sewing::VERTICES_PER_SIDE},
    noise::Grid,
    terrain::streaming::cave_meshes::CaveMeshCache,
    world::{
        rock::{CRAG_REACH, LEDGE_REACH, Tier},
        scatter::HeightPrecision,
    },
};

/// No part of a bridge is further than this from its first end, in metres.
const MAX_BUILDING_EXTENT: f64 = 128.0;

pub(super) type ColliderBundle = (RigidBody, Collider, CollisionLayers, Transform);

/// The colliders of one square of the finest level.
pub(super) struct SquareColliders {
    /// Placed relative to the square's north-west corner at sea level.
    pub bundles: Vec<ColliderBundle>,
    /// The ground's heights, a metre apart. `None` if a cave reaches into the square.
    pub heights: Option<Vec<f32>>,
}

impl SquareColliders {
    /// Generates the land of a square, and builds a collider for each kind of thing on it.
    pub fn build(world: &crate::World, cave_meshes: &CaveMeshCache, key: ChunkKey) -> Self {
        let heights = world.sample(&Grid::square(key.north_west(), 1.0, VERTICES_PER_SIDE)).heights;
        // Shapes are measured from the ground rather than the sea, so that contacts are as exact on a summit.
        let base = Vec3::Y * heights[0];
        let cave = world.cave_in(key.bounds());
        let smooth = cave
            .as_ref()
            .map(|cave| cave_meshes.smooth(world.recipe(), cave, key))
            .unwrap_or_default();
        let blocky = cave
            .as_ref()
            .filter(|cave| world.recipe().biomes[cave.placement.biome].caves.blocky)
            .map(|cave| cave_meshes.blocky(cave, key));
        let colliders = [
            (Some(ground_collider(&heights, &smooth, base)), TerrainLayer::Ground),
            (cave_collider(&smooth, base), TerrainLayer::Ground),
            (crags_collider(world, key, base), TerrainLayer::Ground),
            (blocky.and_then(|mesh| cave_collider(&mesh, base)), TerrainLayer::Scenery),
            (obstacles_collider(world, key, base), TerrainLayer::Obstacles),
            (buildings_collider(world, key, base), TerrainLayer::Buildings),
        ];
        let bundles = colliders
            .into_iter()
            .filter_map(|(collider, layer)| Some(static_body(collider?, layer, base)))
            .collect();
        Self { bundles, heights: cave.is_none().then_some(heights) }
    }
}

/// The components of a static collider that stands at `base`. Scenery collides with nothing.
fn static_body(collider: Collider, layer: TerrainLayer, base: Vec3) -> ColliderBundle {
    let filters = if layer == TerrainLayer::Scenery { LayerMask::NONE } else { LayerMask::ALL };
    (
        RigidBody::Static,
        collider,
        CollisionLayers::new(layer, filters),
        Transform::from_translation(base),
    )
}

/// A triangle mesh of the ground, relative to `base`, with holes where `cave` breaks the surface.
fn ground_collider(heights: &[f32], cave: &CaveMesh, base: Vec3) -> Collider {
    let vertices = heights.iter().enumerate().map(|(index, &y)| {
        Vec3::new((index % VERTICES_PER_SIDE) as f32, y, (index / VERTICES_PER_SIDE) as f32) - base
    });
    let triangles = cave.ground_triangles().into_iter().map(|corners| corners.map(u32::from));
    Collider::trimesh(vertices.collect(), triangles.collect())
}

/// A triangle mesh of a cave, relative to `base`, unless it is empty.
fn cave_collider(mesh: &CaveMesh, base: Vec3) -> Option<Collider> {
    let vertices = mesh.positions.iter().map(|&position| position - base);
    (!mesh.triangles.is_empty())
        .then(|| Collider::trimesh(vertices.collect(), mesh.triangles.clone()))
}

/// One compound of the blocks of rock that reach into a square, relative to `base`, if any do.
fn crags_collider(world: &crate::World, key: ChunkKey, base: Vec3) -> Option<Collider> {
    let tiers = Tier::ALL.into_iter().zip([LEDGE_REACH, CRAG_REACH]);
    let shapes: Vec<_> = tiers
        .flat_map(|(tier, reach)| world.blocks(key.bounds().grown(reach), tier))
        .filter(|block| key.distance_to(block.centre) < block.radius().into())
        .filter_map(|block| {
            let offset = (block.centre - key.north_west()).as_vec2();
            let corners = block.rings().concat().into_iter().map(|corner| corner - base);
            let hull = Collider::convex_hull(corners.collect())?;
            Some((Vec3::new(offset.x, 0.0, offset.y), Quat::IDENTITY, hull))
        })
        .collect();
    (!shapes.is_empty()).then(|| Collider::compound(shapes))
}

/// One compound of a square's trunks, logs and boulders, relative to `base`, if it has any.
fn obstacles_collider(world: &crate::World, key: ChunkKey, base: Vec3) -> Option<Collider> {
    let objects = world.objects(key.north_west(), key.size(), HeightPrecision::Exact, |_| true);
    let shapes = objects.iter().filter_map(|object| {
        let collider = match collision_shape(object)? {
            CollisionShape::Capsule(from, to, radius) => {
                Collider::capsule_endpoints(radius, from, to)
            }
            CollisionShape::Hull(points) => Collider::convex_hull(points)?,
        };
        Some((object.offset_from(key.north_west()) - base, object.rotation, collider))
    });
    let shapes: Vec<_> = shapes.collect();
    (!shapes.is_empty()).then(|| Collider::compound(shapes))
}

/// One compound of the convex parts of a square's buildings, relative to `base`, if it has any. Each
/// part belongs to the square that holds its first vertex.
fn buildings_collider(world: &crate::World, key: ChunkKey, base: Vec3) -> Option<Collider> {
    let corner = key.north_west();
    let search_area = key.bounds().grown(MAX_BUILDING_EXTENT);
    let shapes: Vec<_> = world
        .locations(search_area)
        .flat_map(|(_, location)| BuildingMeshes::reaching(&location, key.bounds(), corner).hulls)
        .filter(|hull| key.bounds().contains(corner + hull[0].xz().as_dvec2()))
        .filter_map(|hull| Collider::convex_hull(hull.iter().map(|&point| point - base).collect()))
        .map(|collider| (Vec3::ZERO, Quat::IDENTITY, collider))
        .collect();
    (!shapes.is_empty()).then(|| Collider::compound(shapes))
}
