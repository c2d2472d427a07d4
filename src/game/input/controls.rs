//! What the keys and the mouse do to the camera, the player and the clock.

use bevy::prelude::*;

use super::devices::{Keys, Mouse};
use crate::game::{
    Look,
    camera::arm::Arm,
    look::turned_toward,
    player::{Gait, Intent, Player},
    settings::{Action, Settings},
    time_of_day::Clock,
};

const RADIANS_PER_PIXEL: f32 = 0.0028;
/// In radians a second.
const KEY_TURN: f32 = 2.0;
const STEEPEST_LOOK: f32 = 1.5;

pub(super) fn look(
    mut camera: Single<(&mut Look, &mut Arm)>,
    mut player: Single<&mut Player>,
    (keys, mouse): (Keys, Mouse),
    settings: Res<Settings>,
    time: Res<Time>,
) {
    let (look, arm) = &mut *camera;
    let arrows = Vec2::new(
        keys.axis(KeyCode::ArrowLeft, KeyCode::ArrowRight),
        keys.axis(KeyCode::ArrowDown, KeyCode::ArrowUp),
    );
    let per_pixel = Vec2::new(1.0, if settings.invert_mouse { 1.0 } else { -1.0 })
        * RADIANS_PER_PIXEL
        * settings.mouse_speed;
    let turn = mouse.motion.delta * per_pixel * f32::from(mouse.is_looking())
        + arrows * KEY_TURN * time.delta_secs();
    look.yaw = (look.yaw + turn.x).rem_euclid(std::f32::consts::TAU);
    look.pitch = (look.pitch + turn.y).clamp(-STEEPEST_LOOK, STEEPEST_LOOK);
    if player.gait == Gait::Flying {
        player.flight_speed =
            (player.flight_speed * 1.25_f32.powf(mouse.notches())).clamp(2.0, 1000.0);
    } else {
        arm.length = (arm.length * 0.88_f32.powf(mouse.notches())).clamp(1.5, 40.0);
    }
}

pub(super) fn steer(
    mut player: Single<(&mut Intent, &Player)>,
    mut look: Single<&mut Look>,
    (keys, mouse): (Keys, Mouse),
    settings: Res<Settings>,
    time: Res<Time>,
) {
    let (intent, player) = &mut *player;
    let axis = |less: Action, more: Action| keys.axis(settings.key(less), settings.key(more));
    let mut wish =
        Vec2::new(axis(Action::Left, Action::Right), axis(Action::Back, Action::Forward));
    let mut toward = **look;
    intent.facing = None;
    if settings.classic_steering {
        let turn = wish.x * KEY_TURN * time.delta_secs();
        toward.yaw = player.heading + turn;
        look.yaw += turn;
        if !mouse.is_looking() && wish != Vec2::ZERO {
            look.yaw = turned_toward(look.yaw, toward.yaw, 4.0 * time.delta_secs());
        }
        (wish.x, intent.facing) = (0.0, Some(toward.yaw));
    }
    if player.gait != Gait::Flying {
        toward.pitch = 0.0;
    }
    intent.direction = toward.rotation() * Vec3::new(wish.x, 0.0, -wish.y).normalize_or_zero();
    intent.climb = axis(Action::Descend, Action::Jump);
    intent.sprints = keys.holds(Action::Sprint);
    intent.toggles_flight = keys.tapped(Action::Fly);
}

pub(super) fn switch(
    mut arm: Single<&mut Arm>,
    mut clock: ResMut<Clock>,
    keys: Keys,
    time: Res<Time>,
) {
    const HOURS_PER_SECOND: f32 = 1.5;
    arm.is_first_person ^= keys.tapped(Action::View);
    clock.hour += f32::from(keys.holds(Action::Hurry)) * HOURS_PER_SECOND * time.delta_secs();
}
