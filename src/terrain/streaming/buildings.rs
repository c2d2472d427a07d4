//! Streams the buildings of locations, and an entity for each place that has a name.

use bevy::{camera::visibility::VisibilityRange, prelude::*};

use super::{
    job_queue::JobOutput,
    landscape::Landscape,
    landscape_props::LandscapeProps,
    stream::{Stream, StreamRadius},
};
use crate::{
    Place,
    art::buildings::BuildingMeshes,
    mesh::ChunkKey,
    terrain::{
        PropMaterial, Terrain, TerrainMaterial,
        render::{
            assets::BoundedMesh,
            prop_assets::{BUILDING, prop_mesh},
        },
    },
};

/// Its squares are 1 km wide.
const LEVEL: u8 = 5;

/// On an entity that stands in the middle of a village, a landmark, or a location of your own, while
/// the viewer is within a few kilometres. Its children come and go with it.
#[derive(Component, Clone, Debug, Deref)]
pub struct NearbyPlace(Place);

pub(super) fn plugin(app: &mut App) {
    app.add_observer(spawn_stream);
}

fn spawn_stream(
    added: On<Add, LandscapeProps>,
    mut commands: Commands,
    landscapes: Query<(&Landscape, &LandscapeProps)>,
) {
    let Ok((landscape, props)) = landscapes.get(added.entity) else { return };
    commands.spawn((stream(landscape, props.material.clone()), ChildOf(added.entity)));
}

fn stream(
    terrain: &Terrain,
    material: MeshMaterial3d<TerrainMaterial<PropMaterial>>,
) -> (Stream, StreamRadius) {
    let (world, quality) = (terrain.world.clone(), terrain.quality);
    let reach = terrain.reach().min(quality.pick([2000.0, 4000.0, 6000.0]));
    let trim_reach = quality.pick([140.0, 420.0, 700.0]);
    let make = move |key: ChunkKey| {
        let (bounds, corner) = (key.bounds(), key.north_west());
        let built = world
            .locations(bounds)
            .map(|(_, location)| BuildingMeshes::of(&location, bounds, corner));
        let shapes = built
            .flat_map(|BuildingMeshes { body, trim, .. }| [(body, f32::MAX), (trim, trim_reach)]);
        let meshes =
            shapes.filter(|(shape, _)| !shape.triangles.is_empty()).map(|(shape, reach)| {
                let bounds = shape.bounds();
                let reach = reach + 0.5 * bounds.0.distance(bounds.1);
                let range =
                    VisibilityRange { use_aabb: true, ..VisibilityRange::abrupt(0.0, reach) };
                (BoundedMesh { mesh: prop_mesh(&shape), bounds }, range)
            });
        let (meshes, places, material) =
            (meshes.collect::<Vec<_>>(), world.places_in(bounds), material.clone());
        JobOutput::new(meshes.iter().map(|(mesh, _)| mesh.bytes()).sum(), move |world, square| {
            for (mesh, range) in meshes {
                let mesh = mesh.add_to(world);
                world.spawn((mesh, range, material.clone(), BUILDING, ChildOf(square)));
            }
            for place in places {
                let offset = place.position - crate::world::site::raised(corner, 0.0);
                let transform = Transform::from_translation(offset.as_vec3());
                world.spawn((
                    NearbyPlace(place),
                    transform,
                    Visibility::default(),
                    ChildOf(square),
                ));
            }
        })
    };
    (Stream::new(make), StreamRadius { level: LEVEL, reach, urgency: (2.0, 7.0) })
}
