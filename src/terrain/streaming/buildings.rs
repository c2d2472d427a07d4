//! Streams the buildings of locations, and an entity for each place that has a name.

use bevy::prelude::*;

use super::{
    distance_culling::ShownWithin,
    job_queue::JobOutput,
    job_source::JobSource,
    landscape::Landscape,
    landscape_props::LandscapeProps,
    stream::{Stream, StreamRadius},
};
use crate::{
    Place,
    art::{ModelMesh, buildings::BuildingMeshes},
    mesh::ChunkKey,
    terrain::{
        PropMaterial, TerrainMaterial,
        render::{
            assets::BoundedMesh,
            prop_assets::{BUILDING_TAG, prop_mesh},
        },
    },
    world::locations::at_height,
};

/// The level of the stream's squares, which are 1 km wide.
const SQUARE_LEVEL: u8 = 5;

/// On an entity that stands in the middle of a village, a landmark, or a location of your own, while
/// the viewer is within a few kilometres. Its children come and go with it.
#[derive(Component, Clone, Debug, Deref)]
pub struct NearbyPlace(Place);

pub(super) fn plugin(app: &mut App) {
    app.add_observer(spawn_building_stream);
}

/// Starts streaming a landscape's buildings, once it has the material for them.
fn spawn_building_stream(
    added: On<Add, LandscapeProps>,
    mut commands: Commands,
    landscapes: Query<(&Landscape, &LandscapeProps, &JobSource)>,
) {
    let Ok((landscape, props, source)) = landscapes.get(added.entity) else { return };
    let source = source.clone();
    let material = props.material.clone();
    let radius =
        landscape.effective_view_distance().min(landscape.quality.pick([2000.0, 4000.0, 6000.0]));
    let trim_range = landscape.quality.pick([140.0, 420.0, 700.0]);
    commands.spawn((
        Stream::new(move |key| build_square(&source.world(), key, trim_range, material.clone())),
        StreamRadius { level: SQUARE_LEVEL, radius, priorities: (2.0, 7.0) },
        ChildOf(added.entity),
    ));
}

/// Builds the buildings and places of one square. Their small details are drawn only within
/// `trim_range` metres.
fn build_square(
    world: &crate::World,
    key: ChunkKey,
    trim_range: f32,
    material: MeshMaterial3d<TerrainMaterial<PropMaterial>>,
) -> JobOutput {
    let bounds = key.bounds();
    let corner = key.north_west();
    let mut meshes = Vec::new();
    for (_, location) in world.locations(bounds) {
        let BuildingMeshes { body, trim, .. } =
            BuildingMeshes::for_location(&location, bounds, corner);
        meshes.extend(mesh_with_range(&body, key, f32::INFINITY));
        meshes.extend(mesh_with_range(&trim, key, trim_range));
    }
    let places = world.places_in(bounds);
    let bytes = meshes.iter().map(|(mesh, _)| mesh.upload_bytes()).sum();
    JobOutput::new(bytes, move |world, square| {
        for (mesh, range) in meshes {
            let mesh = mesh.add_to(world);
            world.spawn((mesh, range, material.clone(), BUILDING_TAG, ChildOf(square)));
        }
        for place in places {
            let offset = place.position - at_height(corner, 0.0);
            let transform = Transform::from_translation(offset.as_vec3());
            world.spawn((NearbyPlace(place), transform, Visibility::default(), ChildOf(square)));
        }
    })
}

/// Converts a model in the square `key` to a mesh that is drawn while any part of it is within `range`
/// metres. Returns `None` if the model is empty.
fn mesh_with_range(
    model: &ModelMesh,
    key: ChunkKey,
    range: f32,
) -> Option<(BoundedMesh, ShownWithin)> {
    if model.triangles.is_empty() {
        return None;
    }
    let bounds = model.bounds();
    let range = ShownWithin::near_box(at_height(key.north_west(), 0.0), bounds, range);
    Some((BoundedMesh { mesh: prop_mesh(model), bounds }, range))
}
