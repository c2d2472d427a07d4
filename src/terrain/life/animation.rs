//! Simulates the groups nearest to the viewer, and gives each actor that is in sight an entity.

use bevy::{math::DVec2, mesh::MeshTag, prelude::*};

use super::{
    Life,
    population::{Inhabitants, LifeStream, PoseBuffer, Troupe},
    stage::Stage,
};
use crate::{
    art::creatures::MAX_BONES,
    terrain::{
        Calendar, Ground, LocalWeather, TerrainSystems, WorldPosition,
        render::{
            constants::{DYES, POSE_CAPACITY},
            gpu_writes::GpuWrites,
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

/// Actors within this many metres of the visitor are listed in [`NearbyActors`].
const NEARBY_DISTANCE: f64 = 70.0;

/// The animals and people near the visitor, as they were last drawn.
#[derive(Resource, Default)]
pub(crate) struct NearbyActors(pub Vec<Actor>);

type Placements<'w, 's> = Query<'w, 's, (&'static mut Transform, &'static mut MeshTag)>;

pub(super) fn plugin(app: &mut App) {
    let buffer = PoseBuffer::new(app.world_mut());
    app.insert_resource(buffer).init_resource::<NearbyActors>().add_systems(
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
    (buffer, writes, mut nearby): (
        Res<PoseBuffer>,
        Option<ResMut<GpuWrites>>,
        ResMut<NearbyActors>,
    ),
) {
    nearby.0.clear();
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
    let mut stage = Stage::new(assets, &height_at, moment.seconds, viewer);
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
            if actor.position.distance(moment.visitor) < NEARBY_DISTANCE {
                nearby.0.push(*actor);
            }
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
    stage.send(&buffer, writes);
}
