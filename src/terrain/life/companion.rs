//! Draws one animal that the app moves itself, whether or not the rest of life is on.

use std::sync::Arc;

use bevy::{math::DVec2, mesh::MeshTag, prelude::*};

use super::{
    population::{CreatureAssets, PoseBuffer, Puppet},
    stage::Stage,
};
use crate::{
    Quality,
    art::creatures::CreatureLibrary,
    terrain::{
        BackgroundTasks, Ground, Terrain, TerrainSystems, WorldPosition,
        render::gpu_writes::GpuWrites,
    },
    world::life::Actor,
};

/// On the entity of that animal.
#[derive(Component)]
#[require(Transform, Visibility, WorldPosition, MeshTag)]
pub(crate) struct Companion {
    pub actor: Actor,
    /// How far its gait has lifted its back, in metres.
    pub bob: f32,
    /// The quality that its material was last asked for at.
    quality: Option<Quality>,
    drawn: Option<(Arc<CreatureAssets>, PoseBuffer, Puppet)>,
}

impl Companion {
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn new(actor: Actor) -> Self {
        Self { actor, bob: 0.0, quality: None, drawn: None }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        (prepare, pose).chain().in_set(TerrainSystems::Show).ambiguous_with(TerrainSystems::Show),
    );
}

/// Builds its model in the background: at first, and whenever the quality changes.
fn prepare(
    companion: Single<(Entity, &mut Companion)>,
    terrain: Res<Terrain>,
    mut tasks: ResMut<BackgroundTasks>,
) {
    let (entity, mut companion) = companion.into_inner();
    let quality = terrain.quality;
    if companion.quality.replace(quality) == Some(quality) {
        return;
    }
    let actor = companion.actor;
    tasks.spawn(move || {
        let assets = Arc::new(CreatureAssets::default());
        let library = assets.library.get_or_init(|| CreatureLibrary::new(&[]));
        let puppet = Puppet::new(library.figure(&actor));
        move |world: &mut World| {
            let buffer = PoseBuffer::new(world);
            let parts = assets
                .add_to(world, quality, &buffer)
                .map(|(meshes, material)| (meshes[puppet.figure.model].clone(), material.clone()));
            let (Ok(mut entity), Some(parts)) = (world.get_entity_mut(entity), parts) else {
                return;
            };
            if let Some(mut companion) = entity.insert(parts).get_mut::<Companion>() {
                companion.drawn = Some((assets, buffer, puppet));
            }
        }
    });
}

fn pose(
    companion: Single<(&mut Companion, &mut WorldPosition, &mut MeshTag)>,
    (ground, time): (Ground, Res<Time>),
    writes: Option<ResMut<GpuWrites>>,
) {
    let (companion, mut position, mut tag) = companion.into_inner();
    let Companion { actor, bob, drawn, .. } = companion.into_inner();
    position.0 = actor.position;
    let Some((assets, buffer, puppet)) = drawn else { return };
    let height_at = |position: DVec2| Some(ground.sample(position)?.height);
    let mut stage = Stage::new(assets, &height_at, time.delta_secs(), actor.position);
    if let Some((_, own_tag)) = stage.pose(actor, puppet, f32::MAX, actor.position) {
        tag.set_if_neq(own_tag);
        *bob = puppet.last_pose[0].transform_point3(Vec3::Y).y - 1.0;
    }
    stage.send(buffer, writes);
}
