//! Simulates the groups nearest to the viewer, poses their actors, and sends the poses to the GPU.
//!
//! Each drawn actor is one entity. Its mesh's tag points to its record in a shared buffer: its colours, and
//! then three rows of each bone's transform in this frame and three in the last.

use bevy::{
    asset::RenderAssetUsages,
    math::{Affine3A, DVec2, DVec3},
    mesh::MeshTag,
    prelude::*,
    render::{render_resource::BufferUsages, storage::ShaderBuffer},
};

use super::{
    Life,
    population::{CreatureAssets, Inhabitants, LifeStream, PoseBuffer, Puppet, Troupe},
};
use crate::{
    art::creatures::MAX_BONES,
    noise::curve::smoothstep,
    terrain::{
        Calendar, Ground, LocalWeather, TerrainSystems, WorldPosition,
        render::{
            constants::{DYES, POSE_CAPACITY},
            gpu_writes::{GpuWrite, GpuWrites},
            prop_assets::BUILDING_TAG,
        },
        streaming::{
            landscape::{Landscape, Shown},
            stream::Stream,
        },
        viewpoint::Viewpoint,
    },
    world::life::{Actor, Moment},
};

/// The most actors that are simulated at low, medium and high quality.
const BUDGETS: [usize; 3] = [160, 320, 400];
/// A longer frame counts as this many seconds, so that no one leaps an obstacle.
const MAX_STEP: f32 = 0.25;
/// Below this temperature, in °C, no insect flies.
const INSECT_TEMPERATURE: f32 = 7.0;
const _: () = assert!(BUDGETS[2] * (DYES + 6 * MAX_BONES) <= POSE_CAPACITY);

/// What is the same for every actor in a frame.
struct Stage<'a> {
    assets: &'a CreatureAssets,
    moment: Moment<'a>,
    viewer: DVec3,
    /// The buffer's new contents.
    records: Vec<Vec4>,
    /// Scratch space for one pose.
    bones: Vec<Affine3A>,
}

type Placements<'w, 's> = Query<'w, 's, (&'static mut Transform, &'static mut MeshTag)>;

pub(super) fn plugin(app: &mut App) {
    let mut buffer =
        ShaderBuffer::with_size(POSE_CAPACITY * size_of::<Vec4>(), RenderAssetUsages::RENDER_WORLD);
    buffer.buffer_description.usage = BufferUsages::STORAGE | BufferUsages::COPY_DST;
    let buffer = app.world_mut().add_asset(buffer);
    app.insert_resource(PoseBuffer(buffer)).add_systems(
        PostUpdate,
        animate.in_set(TerrainSystems::Show).ambiguous_with(TerrainSystems::Show),
    );
}

/// Steps and draws the nearest groups, as many as the budget allows, and hides the rest.
fn animate(
    mut commands: Commands,
    landscape: Single<(&Landscape, &Children), With<Shown>>,
    streams: Query<(&Stream, &LifeStream)>,
    mut squares: Query<(&mut Inhabitants, &WorldPosition)>,
    (mut placements, ground): (Placements, Ground),
    (life, viewpoint, time, calendar, weather): (
        Res<Life>,
        If<Res<Viewpoint>>,
        Res<Time>,
        Res<Calendar>,
        Res<LocalWeather>,
    ),
    (buffer, writes): (Res<PoseBuffer>, Option<ResMut<GpuWrites>>),
) {
    let (landscape, children) = *landscape;
    let Some((_, LifeStream(assets))) = streams.iter_many(children).next() else { return };
    let viewer = viewpoint.position;
    // How far each group is toward the limit of sight, with its square and its index there.
    let mut queue = Vec::new();
    for &square in streams.iter_many(children).flat_map(|(stream, _)| stream.squares.values()) {
        let Ok((inhabitants, _)) = squares.get(square) else { continue };
        let remoteness =
            |troupe: &Troupe| troupe.group.distance_from(viewer) / troupe.group.sight();
        let troupes = inhabitants
            .0
            .iter()
            .enumerate()
            .filter(|(_, troupe)| troupe.is_shown || remoteness(troupe) < 1.0);
        queue.extend(troupes.map(|(index, troupe)| (remoteness(troupe), square, index)));
    }
    queue.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));

    let conditions = weather.conditions();
    let temperature = weather.climate.temperature(viewer.y as f32, calendar.year_share());
    let height_at = |position: DVec2| Some(ground.sample(position)?.height);
    let moment = Moment {
        seconds: time.delta_secs().min(MAX_STEP),
        hour: calendar.hour(),
        visitor: life.visitor.unwrap_or(viewer),
        is_foul: conditions.rain + conditions.snow > 0.15 || temperature < INSECT_TEMPERATURE,
        ground: &height_at,
    };
    let mut stage = Stage { assets, moment, viewer, records: Vec::new(), bones: Vec::new() };
    let mut budget = landscape.quality.pick(BUDGETS);
    for (remoteness, square, index) in queue {
        let Ok((mut inhabitants, corner)) = squares.get_mut(square) else { continue };
        let Troupe { group, puppets, is_shown } = &mut inhabitants.0[index];
        let is_active = remoteness < 1.0 && puppets.len() <= budget;
        if is_active {
            group.step(&moment);
            budget -= group.actors().iter().filter(|actor| actor.presence > 0.0).count();
        }
        let sight = if is_active { group.sight() } else { 0.0 };
        for (actor, puppet) in group.actors().iter().zip(puppets.iter_mut()) {
            let Some((transform, tag)) = stage.pose(actor, puppet, sight, corner.0) else {
                if let Some(entity) = puppet.entity.take() {
                    commands.entity(entity).despawn();
                }
                continue;
            };
            if let Some((mut own, mut own_tag)) =
                puppet.entity.and_then(|entity| placements.get_mut(entity).ok())
            {
                *own = transform;
                own_tag.set_if_neq(tag);
            } else if let Some((meshes, material)) = assets.drawn.get() {
                let parts = (meshes[puppet.figure.model].clone(), material.clone(), transform, tag);
                puppet.entity = Some(commands.spawn((parts, ChildOf(square))).id());
            }
        }
        *is_shown = puppets.iter().any(|puppet| puppet.entity.is_some());
    }
    if let Some(mut writes) = writes.filter(|_| !stage.records.is_empty()) {
        let bytes = bytemuck::cast_slice(&stage.records).to_vec();
        writes.0.push(GpuWrite::Buffer { buffer: buffer.0.clone(), offset: 0, bytes });
    }
}

impl Stage<'_> {
    /// Poses an actor and adds its record, unless it is absent or further than `sight` metres away.
    /// Returns its entity's transform from the `corner` of its square, and its tag.
    fn pose(
        &mut self,
        actor: &Actor,
        puppet: &mut Puppet,
        sight: f32,
        corner: DVec3,
    ) -> Option<(Transform, MeshTag)> {
        let distance = actor.position.distance(self.viewer) as f32;
        if actor.presence == 0.0 || distance >= sight {
            puppet.figure.forget();
            puppet.last_pose.clear();
            return None;
        }
        self.bones.clear();
        puppet.figure.pose(
            self.assets.library.get()?,
            actor,
            self.moment.ground,
            self.moment.seconds,
            &mut self.bones,
        );
        // The entity has the scale, so that its bounds grow too.
        let unscaled = Affine3A::from_scale(Vec3::splat(actor.scale.recip()));
        self.bones.iter_mut().for_each(|bone| *bone = unscaled * *bone);
        if puppet.last_pose.is_empty() {
            puppet.last_pose.clone_from(&self.bones);
        }

        let tag = MeshTag(BUILDING_TAG.0 | self.records.len() as u32);
        let opacity = actor.presence * smoothstep(sight, 0.85 * sight, distance);
        self.records.extend(puppet.figure.dyes.map(|dye| dye.extend(opacity)));
        for bone in self.bones.iter().zip(&puppet.last_pose).flat_map(|(now, last)| [now, last]) {
            let rows = Mat4::from(*bone).transpose();
            self.records.extend([rows.x_axis, rows.y_axis, rows.z_axis]);
        }
        std::mem::swap(&mut puppet.last_pose, &mut self.bones);
        let transform = Transform::from_translation((actor.position - corner).as_vec3());
        Some((transform.with_scale(Vec3::splat(actor.scale)), tag))
    }
}
