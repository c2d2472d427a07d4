//! Streams the herds and the communities whose homes are near the viewer.

use std::sync::{Arc, OnceLock};

use bevy::{
    asset::RenderAssetUsages,
    mesh::VertexAttributeValues,
    prelude::*,
    render::{render_resource::BufferUsages, storage::ShaderBuffer},
};

use super::Life;
use crate::{
    Quality,
    art::creatures::{CreatureLibrary, Figure, JointedMesh},
    mesh::ChunkKey,
    terrain::{
        TerrainMaterial, add_material,
        render::{
            assets::{self, BoundedMesh, MeshComponents},
            constants::POSE_CAPACITY,
            materials::CreatureMaterial,
            prop_assets::prop_mesh,
            vertex_attributes::JOINTS,
        },
        streaming::{
            job_queue::JobOutput,
            job_source::JobSource,
            landscape::{Landscape, SpawnStreams},
            stream::{ENTITY_BYTES, Stream, StreamRadius},
        },
    },
    world::life::{Group, MAX_SIGHT},
};

/// The level of the squares of both streams, which are 128 m wide.
const SQUARE_LEVEL: u8 = 2;
/// How near a settlement's centre must be for its people to be loaded, in metres.
const COMMUNITY_RADIUS: f64 = 480.0;

/// The buffer that holds every drawn creature's colours and pose.
#[derive(Resource, Clone)]
pub(super) struct PoseBuffer(pub Handle<ShaderBuffer>);

impl PoseBuffer {
    pub fn new(world: &mut World) -> Self {
        let mut buffer = ShaderBuffer::with_size(
            POSE_CAPACITY * size_of::<Vec4>(),
            RenderAssetUsages::RENDER_WORLD,
        );
        buffer.buffer_description.usage = BufferUsages::STORAGE | BufferUsages::COPY_DST;
        Self(world.add_asset(buffer))
    }
}

/// On a stream of life, with the models that it shares with the other of its landscape.
#[derive(Component, Clone, Default)]
pub(super) struct LifeStream(pub Arc<CreatureAssets>);

/// The first job builds the library, and the first square to be spawned adds its meshes to the app.
#[derive(Default)]
pub(super) struct CreatureAssets {
    pub library: OnceLock<CreatureLibrary>,
    pub drawn: OnceLock<MeshesAndMaterial>,
}

type MeshesAndMaterial = (Vec<MeshComponents>, MeshMaterial3d<TerrainMaterial<CreatureMaterial>>);

impl CreatureAssets {
    /// Adds the library's meshes and a material to the app, unless that has been done or it is not built.
    pub fn add_to(
        &self,
        world: &mut World,
        quality: Quality,
        poses: &PoseBuffer,
    ) -> Option<&MeshesAndMaterial> {
        let library = self.library.get()?;
        Some(self.drawn.get_or_init(|| {
            let meshes = library
                .models
                .iter()
                .map(|model| creature_mesh(&model.mesh).add_to(world))
                .collect();
            let textures =
                assets::add_image(world, assets::repeating_image(library.textures.clone()));
            (
                meshes,
                add_material(world, quality, CreatureMaterial { textures, poses: poses.0.clone() }),
            )
        }))
    }
}

/// On a square of such a stream: the groups whose homes are in it.
#[derive(Component)]
pub(super) struct Inhabitants(pub Vec<Troupe>);

/// A group, and how each of its actors is drawn.
pub(super) struct Troupe {
    pub group: Group,
    pub puppets: Vec<Puppet>,
    /// Whether any of them has an entity.
    pub is_shown: bool,
}

pub(super) struct Puppet {
    pub figure: Figure,
    /// It has one only while it is drawn.
    pub entity: Option<Entity>,
    /// Its pose in the last frame, for motion vectors.
    pub last_pose: Vec<bevy::math::Affine3A>,
}

impl Puppet {
    pub fn new(figure: Figure) -> Self {
        Self { figure, entity: None, last_pose: Vec::new() }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, sync_streams.in_set(SpawnStreams));
}

/// Gives each landscape its streams of life while that is enabled, and takes them away when it is not.
fn sync_streams(
    mut commands: Commands,
    life: Res<Life>,
    landscapes: Query<(Entity, &Landscape, &JobSource)>,
    streams: Query<(Entity, &ChildOf), With<LifeStream>>,
) {
    if !life.enabled {
        streams.iter().for_each(|(stream, _)| commands.entity(stream).try_despawn());
        return;
    }
    for (entity, landscape, source) in &landscapes {
        if streams.iter().any(|(_, owner)| owner.parent() == entity) {
            continue;
        }
        let shared = LifeStream::default();
        let stream = |radius: f64, find: fn(&crate::World, ChunkKey) -> Vec<Group>| {
            let (assets, source, quality) = (shared.0.clone(), source.clone(), landscape.quality);
            let stream = Stream::new(move |key| {
                let world = source.world();
                populate(&assets, &world, quality, find(&world, key))
            });
            let radius = radius.min(landscape.effective_view_distance());
            (
                stream,
                StreamRadius { level: SQUARE_LEVEL, radius, priorities: (5.0, 7.0) },
                shared.clone(),
                ChildOf(entity),
            )
        };
        commands.spawn(stream(MAX_SIGHT.into(), |world, key| {
            world.herds_in(key.bounds()).into_iter().map(Box::new).map(Group::Herd).collect()
        }));
        commands.spawn(stream(COMMUNITY_RADIUS, |world, key| {
            world
                .communities_in(key.bounds())
                .into_iter()
                .map(|community| Group::Community(community.into()))
                .collect()
        }));
    }
}

/// Chooses a figure for each actor of some groups. The output puts them on their square.
fn populate(
    assets: &Arc<CreatureAssets>,
    world: &crate::World,
    quality: Quality,
    groups: Vec<Group>,
) -> JobOutput {
    let library = assets.library.get_or_init(|| {
        let library = CreatureLibrary::new(&world.recipe().wildlife);
        library.errors.iter().for_each(|error| error!("{error}"));
        library
    });
    let troupes = groups.into_iter().map(|group| {
        let puppet = |actor| Puppet::new(library.figure(actor));
        Troupe { puppets: group.actors().iter().map(puppet).collect(), group, is_shown: false }
    });
    let inhabitants = Inhabitants(troupes.collect());
    let assets = assets.clone();
    JobOutput::new(ENTITY_BYTES, move |world, square| {
        if !inhabitants.0.is_empty() {
            let poses = world.resource::<PoseBuffer>().clone();
            assets.add_to(world, quality, &poses);
            world.entity_mut(square).insert(inhabitants);
        }
    })
}

/// A model's mesh, with bounds that hold it in any pose at a scale of 1.
fn creature_mesh(model: &JointedMesh) -> BoundedMesh {
    let (min, max) = model.mesh.bounds();
    let reach = Vec3::splat(1.3 * min.abs().max(max).length());
    let mesh = prop_mesh(&model.mesh)
        .with_inserted_attribute(JOINTS, VertexAttributeValues::Uint8x4(model.joints.clone()));
    BoundedMesh { mesh, bounds: (-reach, reach) }
}
