//! The traveller's lantern, which lights itself in caves and at night.

use bevy::{math::DVec3, prelude::*};

use super::Player;
use crate::{
    game::GameSystems,
    noise::curve::smoothstep,
    terrain::{Daylight, Ground, Lantern, WorldPosition},
};

/// Where it shines from, in the player's space: a little outside the model, which it would otherwise
/// light from within.
const OFFSET_FROM_FEET: Vec3 = Vec3::new(0.55, 1.35, 0.45);

/// How much higher a rider is, in metres.
const SADDLE_LIFT: f32 = 0.7;

pub(in crate::game) fn plugin(app: &mut App) {
    app.add_systems(Update, update_lantern.in_set(GameSystems::Follow));
}

/// Moves the lantern with the player, and brightens it as daylight fails.
fn update_lantern(
    mut lantern: ResMut<Lantern>,
    player: Single<(&Player, &WorldPosition)>,
    ground: Ground,
    daylight: Res<Daylight>,
) {
    let (player, feet) = *player;
    let daylight_here = ground.sample_below(feet.0 + DVec3::Y).map_or(1.0, |below| below.daylight);
    let for_cave = smoothstep(0.5, 0.08, daylight_here);
    let for_night = 0.4 * daylight.light.night;
    *lantern = Lantern {
        position: feet.0 + (player.rotation() * OFFSET_FROM_FEET).as_dvec3(),
        brightness: for_cave.max(for_night),
        daylight: daylight_here,
        bearer: Some(
            feet.0
                + DVec3::Y
                    * f64::from(OFFSET_FROM_FEET.y + SADDLE_LIFT * f32::from(player.is_mounted)),
        ),
    };
}
