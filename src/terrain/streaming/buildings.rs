//! Streams the buildings of locations, and an entity for each place that has a name.

use bevy::{light::NotShadowCaster, prelude::*};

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
    art::{
        ModelMesh,
        buildings::{BuildingMeshes, sails_mesh},
    },
    mesh::{ChunkKey, veils::Veils},
    noise::Seed,
    terrain::{
        PropMaterial, TerrainMaterial, add_material,
        life::fixtures::{Flames, Sails, Smoke},
        render::{
            assets::{BoundedMesh, MeshComponents},
            chunk_meshes::veil_mesh,
            materials::VeilMaterial,
            prop_assets::{BUILDING_TAG, bounded_prop_mesh, prop_mesh},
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

/// What the jobs of one landscape's buildings need.
#[derive(Clone)]
struct BuildingBuilder {
    /// Small details and smoke are drawn only within this many metres.
    trim_range: f32,
    material: MeshMaterial3d<TerrainMaterial<PropMaterial>>,
    smoke_material: MeshMaterial3d<TerrainMaterial<VeilMaterial>>,
    sails: MeshComponents,
}

/// Starts streaming a landscape's buildings, once it has the material for them.
fn spawn_building_stream(
    added: On<Add, LandscapeProps>,
    mut commands: Commands,
    landscapes: Query<(&Landscape, &LandscapeProps, &JobSource)>,
) {
    let entity = added.entity;
    let Ok((landscape, props, source)) = landscapes.get(entity) else { return };
    let source = source.clone();
    let material = props.material.clone();
    let quality = landscape.quality;
    let radius = landscape.effective_view_distance().min(quality.pick([2000.0, 4000.0, 6000.0]));
    commands.queue(move |world: &mut World| {
        let builder = BuildingBuilder {
            trim_range: quality.pick([140.0, 420.0, 700.0]),
            material,
            smoke_material: add_material(world, quality, VeilMaterial {}),
            sails: bounded_prop_mesh(&sails_mesh()).add_to(world),
        };
        world.spawn((
            Stream::new(move |key| builder.clone().build_square(&source.world(), key)),
            StreamRadius { level: SQUARE_LEVEL, radius, priorities: (2.0, 7.0) },
            ChildOf(entity),
        ));
    });
}

impl BuildingBuilder {
    /// Builds the buildings and places of one square.
    fn build_square(self, world: &crate::World, key: ChunkKey) -> JobOutput {
        let bounds = key.bounds();
        let corner = at_height(key.north_west(), 0.0);
        let (mut meshes, mut smoke, mut hubs, mut flames) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (_, location) in world.locations(bounds) {
            let built = BuildingMeshes::for_location(&location, bounds, key.north_west());
            meshes.extend(mesh_with_range(&built.body, key, f32::INFINITY));
            meshes.extend(mesh_with_range(&built.trim, key, self.trim_range));
            smoke.extend(smoke_mesh(&built.chimneys).map(|mesh| {
                let range = ShownWithin::near_box(corner, mesh.bounds, 3.0 * self.trim_range);
                (mesh, range)
            }));
            hubs.extend(built.sail_hubs);
            flames.extend(
                built
                    .lights
                    .iter()
                    .map(|light| (corner + light.position.as_dvec3(), light.is_indoors)),
            );
        }
        let places = world.places_in(bounds);
        let bytes = meshes.iter().chain(&smoke).map(|(mesh, _)| mesh.upload_bytes()).sum();
        JobOutput::new(bytes, move |world, square| {
            for (mesh, range) in meshes {
                let mesh = mesh.add_to(world);
                world.spawn((mesh, range, self.material.clone(), BUILDING_TAG, ChildOf(square)));
            }
            for (mesh, range) in smoke {
                let parts =
                    (mesh.add_to(world), range, self.smoke_material.clone(), NotShadowCaster);
                world.spawn((Smoke, ChildOf(square), children![parts]));
            }
            for hub in hubs {
                let parts = (self.sails.clone(), self.material.clone(), BUILDING_TAG);
                world.spawn((Sails, parts, Transform::from_matrix(hub.into()), ChildOf(square)));
            }
            world.entity_mut(square).insert(Flames(flames));
            for place in places {
                let transform = Transform::from_translation((place.position - corner).as_vec3());
                world.spawn((
                    NearbyPlace(place),
                    transform,
                    Visibility::default(),
                    ChildOf(square),
                ));
            }
        })
    }
}

/// The smoke of some chimneys, unless there are none.
fn smoke_mesh(chimneys: &[Vec3]) -> Option<BoundedMesh> {
    let mut smoke = Veils::default();
    for (number, &top) in (0..).zip(chimneys) {
        smoke.add_smoke(top, Seed(0).with(number));
    }
    veil_mesh(smoke)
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
