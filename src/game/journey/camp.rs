//! Camping, which passes the night in a few seconds and leaves a tent standing.

use bevy::{math::DVec3, prelude::*};

use super::sightings::PlacedPlayer;
use crate::{
    art::gear,
    game::{
        player::{Gait, traveller::OwnModel},
        settings::{Action, Settings},
        ui::Notice,
    },
    terrain::{
        Calendar, Ground, PropAssets, PropMaterial, Terrain, WorldPosition, add_material, prop_mesh,
    },
};

/// The hours from which a camp can be made, and at which it ends.
const EVENING: f32 = 17.0;
const MORNING: f32 = 6.5;
const DAYS_PER_SECOND: f64 = 2.0 / 24.0;
/// The tent is packed once the player is this many metres away.
const PACKING_DISTANCE: f64 = 60.0;

/// Trigger it to make camp where the player stands.
#[derive(Event)]
pub(in crate::game) struct MakeCamp;

/// On the tent, with the date at which its night ends.
#[derive(Component)]
pub(super) struct Camp(f64);

pub(in crate::game) fn is_time_to_camp(calendar: &Calendar) -> bool {
    !(MORNING - 0.5..EVENING).contains(&calendar.hour())
}

pub(super) fn pitch(
    _: On<MakeCamp>,
    mut commands: Commands,
    (player, ground): (PlacedPlayer, Ground),
    (camps, settings): (Query<Entity, With<Camp>>, Res<Settings>),
    (calendar, props, terrain): (Res<Calendar>, Res<PropAssets>, Res<Terrain>),
) {
    /// The least Y of the normal of ground that a tent stands on: about 23°.
    const LEVEL: f32 = 0.92;
    let (player, feet) = *player;
    // Its door is to the fire, which is before the traveller.
    let spot = feet.0 + (player.rotation() * Vec3::new(-1.0, 0.0, -3.6)).as_dvec3();
    let below = ground.sample_below(spot + DVec3::Y).filter(|below| below.water.is_none());
    let pitch = below.map(|below| if below.is_in_cave { feet.0.y } else { below.height.into() });
    let pitch =
        pitch.filter(|height| (height - feet.0.y).abs() < 1.6 && player.floor_normal.y > LEVEL);
    if !is_time_to_camp(&calendar) {
        let key = settings.key_label(Action::Hurry);
        return commands.trigger(Notice::info(format!(
            "Camp after {EVENING}:00. Hold {key} to pass the time."
        )));
    }
    let Some(height) = pitch.filter(|_| player.gait == Gait::Grounded && !player.is_mounted) else {
        return commands.trigger(Notice::info("Camp on foot, on dry and level ground."));
    };
    camps.iter().for_each(|camp| commands.entity(camp).despawn());
    commands.trigger(Notice::info("You sit out the night by the fire."));
    let until_morning = f64::from((MORNING - calendar.hour()).rem_euclid(24.0)) / 24.0;
    let tilt = Quat::from_rotation_arc(Vec3::Y, player.floor_normal);
    let parts = (
        Camp(calendar.date + until_morning),
        OwnModel,
        WorldPosition(spot.with_y(height)),
        Transform::from_rotation(tilt * player.rotation()),
    );
    let (textures, quality) = (props.model_textures(), terrain.quality);
    commands.queue(move |world: &mut World| {
        let Some(textures) = textures else { return };
        let material = add_material(world, quality, PropMaterial { textures });
        let mesh = Mesh3d(world.add_asset(prop_mesh(&gear::camp_mesh())));
        world.spawn((parts, mesh, material));
    });
}

/// Hurries the clock until morning, and packs a tent that is left behind.
pub(super) fn pass_night(
    mut commands: Commands,
    camp: Single<(Entity, &mut Camp, &WorldPosition)>,
    player: PlacedPlayer,
    (mut calendar, time): (ResMut<Calendar>, Res<Time>),
) {
    let (entity, mut camp, position) = camp.into_inner();
    if position.0.distance(player.1.0) > PACKING_DISTANCE {
        commands.entity(entity).despawn();
    } else if calendar.date < camp.0 {
        calendar.date = (calendar.date + DAYS_PER_SECOND * time.delta_secs_f64()).min(camp.0);
    } else {
        // It must not hurry again if the date is set back.
        camp.0 = f64::MIN;
    }
}
