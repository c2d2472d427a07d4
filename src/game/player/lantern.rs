//! The traveller's lantern, which lights itself in caves and at night.

use bevy::prelude::*;

use super::Player;
use crate::{
    game::GameSystems,
    noise::curve::smoothstep,
    terrain::{Daylight, Ground, Lantern, WorldPosition},
};

/// Where it shines from: a little outside the figure, which it would otherwise light from within.
const HELD_AT: Vec3 = Vec3::new(0.55, 1.35, 0.45);

pub(crate) fn plugin(app: &mut App) {
    app.add_systems(Update, carry.in_set(GameSystems::Follow));
}

fn carry(
    mut lantern: ResMut<Lantern>,
    player: Single<(&Player, &WorldPosition)>,
    ground: Ground,
    daylight: Res<Daylight>,
) {
    let (player, feet) = *player;
    let open = ground.under(feet.0 + bevy::math::DVec3::Y).map_or(1.0, |below| below.daylight);
    *lantern = Lantern {
        position: feet.0 + (player.rotation() * HELD_AT).as_dvec3(),
        brightness: smoothstep(0.5, 0.08, open).max(0.4 * daylight.light.night),
        daylight: open,
    };
}
