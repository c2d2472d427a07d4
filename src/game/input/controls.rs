//! What the keys, gamepads and the mouse do to the camera, the player and the clock.

use std::f32::consts::TAU;

use bevy::prelude::*;

use super::devices::{Keys, Mouse};
use crate::game::{
    Look,
    camera::arm::SpringArm,
    journey::{camp::MakeCamp, errands::LocalNews, record::Journey},
    look::turned_toward,
    panels::Panels,
    player::{AwaitingGround, Gait, Gear, Intent, Player},
    settings::{Action, Settings},
};
use crate::terrain::Calendar;

const RADIANS_PER_PIXEL: f32 = 0.0028;
/// How fast keys turn the camera or the player, in radians a second.
const KEY_TURN_SPEED: f32 = 2.0;
/// A longer frame turns the camera only as far as one of this many seconds.
const MAX_TURN_SECONDS: f32 = 0.5;
/// In radians: a little short of straight up or down.
const MAX_PITCH: f32 = 1.5;
/// What one notch of the wheel multiplies the speed of flight, or the arm's length, by.
const FLIGHT_SPEED_PER_NOTCH: f32 = 1.25;
const ARM_LENGTH_PER_NOTCH: f32 = 0.88;
/// How quickly classic steering swings the camera behind the player, as an exponential rate per second.
const RECENTRE_RATE: f32 = 4.0;
/// The same behind a horse that follows a road.
const ROAD_RATE: f32 = 1.2;

/// Turns the camera by the mouse and the arrow keys. The wheel zooms, or in flight sets the speed.
pub(super) fn turn_and_zoom_camera(
    mut camera: Single<(&mut Look, &mut SpringArm)>,
    mut player: Single<&mut Player>,
    keys: Keys,
    mouse: Mouse,
    settings: Res<Settings>,
    (time, game_time): (Res<Time<Real>>, Res<Time>),
) {
    let (look, arm) = &mut *camera;
    let y_sign = if settings.invert_mouse { 1.0 } else { -1.0 };
    let per_pixel = Vec2::new(1.0, y_sign) * RADIANS_PER_PIXEL * settings.mouse_speed;
    let by_mouse = mouse.motion.delta * per_pixel * f32::from(mouse.is_looking());
    let by_keys = keys.turning() * KEY_TURN_SPEED * time.delta_secs().min(MAX_TURN_SECONDS);
    let turn = by_mouse + by_keys;
    look.yaw = (look.yaw + turn.x).rem_euclid(TAU);
    look.pitch = (look.pitch + turn.y).clamp(-MAX_PITCH, MAX_PITCH);

    if player.follows_road && turn == Vec2::ZERO {
        look.yaw = turned_toward(look.yaw, player.heading, ROAD_RATE * game_time.delta_secs());
    }

    let notches = mouse.scroll_notches();
    if player.gait == Gait::Flying {
        let speed = player.flight_speed * FLIGHT_SPEED_PER_NOTCH.powf(notches);
        player.flight_speed = speed.clamp(2.0, 1000.0);
    } else {
        arm.length = (arm.length * ARM_LENGTH_PER_NOTCH.powf(notches)).clamp(1.5, 40.0);
    }
}

/// Turns the movement keys into the player's [`Intent`], relative to the camera. With classic steering,
/// left and right turn the player and the camera instead.
pub(super) fn set_player_intent(
    mut player: Single<(&mut Intent, &Player)>,
    mut look: Single<&mut Look>,
    keys: Keys,
    mouse: Mouse,
    (settings, journey, news): (Res<Settings>, Res<Journey>, Res<LocalNews>),
    time: Res<Time>,
) {
    let (intent, player) = &mut *player;
    let mut movement = keys.movement();
    let mut forward = **look;
    intent.facing = None;
    if settings.classic_steering {
        let turn = movement.x * KEY_TURN_SPEED * time.delta_secs();
        forward.yaw = player.heading + turn;
        look.yaw += turn;
        if !mouse.is_looking() && movement != Vec2::ZERO {
            look.yaw = turned_toward(look.yaw, forward.yaw, RECENTRE_RATE * time.delta_secs());
        }
        movement.x = 0.0;
        intent.facing = Some(forward.yaw);
    }
    if player.gait != Gait::Flying {
        forward.pitch = 0.0;
    }
    intent.direction = forward.rotation() * Vec3::new(movement.x, 0.0, -movement.y);
    intent.climb = f32::from(keys.pressed(Action::Jump)) - f32::from(keys.pressed(Action::Descend));
    intent.is_sprinting = keys.pressed(Action::Sprint);
    // A journey that is taken up in mid-air ends the flight.
    intent.toggles_flight =
        if journey.is_on { player.gait == Gait::Flying } else { keys.just_pressed(Action::Fly) };
    let gear =
        [(Action::Glider, Gear::Glider), (Action::Horse, Gear::Horse), (Action::Boat, Gear::Boat)];
    intent.toggles_gear =
        gear.into_iter().find(|&(action, _)| keys.just_pressed(action)).map(|(_, gear)| gear);
    intent.toggles_road = keys.just_pressed(Action::Interact) && news.listener.is_none();
}

/// Takes out the gear that a saved game was using. A glider waits in the air until play begins.
pub(super) fn resume_gear(
    mut intent: Single<&mut Intent, Without<AwaitingGround>>,
    mut journey: ResMut<Journey>,
    panels: Res<Panels>,
) {
    if journey.gear.is_some_and(|gear| gear != Gear::Glider || panels.screen.is_none()) {
        **intent = Intent { toggles_gear: journey.gear.take(), ..default() };
    }
}

/// Leaves the player at rest while a screen has the controls.
pub(super) fn clear_player_intent(mut intent: Single<&mut Intent>) {
    **intent = Intent::default();
}

/// Moves the camera about the traveller, in the photo mode.
pub(super) fn move_photographer(
    camera: Single<(&Look, &mut SpringArm)>,
    keys: Keys,
    time: Res<Time<Real>>,
) {
    /// In metres a second, and in metres.
    const SPEED: f32 = 5.0;
    const REACH: f32 = 40.0;
    let (look, mut arm) = camera.into_inner();
    let movement = keys.movement();
    let rise = f32::from(keys.pressed(Action::Jump)) - f32::from(keys.pressed(Action::Descend));
    let way = look.rotation() * Vec3::new(movement.x, 0.0, -movement.y) + Vec3::Y * rise;
    arm.offset = (arm.offset + way * SPEED * time.delta_secs().min(MAX_TURN_SECONDS))
        .clamp_length_max(REACH);
}

/// Handles the keys that switch between first and third person, fast-forward the clock and make camp.
pub(super) fn switch_view_and_skip_time(
    mut commands: Commands,
    mut arm: Single<&mut SpringArm>,
    mut calendar: ResMut<Calendar>,
    keys: Keys,
    time: Res<Time>,
) {
    const DAYS_PER_SECOND: f64 = 1.5 / 24.0;
    arm.is_first_person ^= keys.just_pressed(Action::View);
    if keys.just_pressed(Action::Camp) {
        commands.trigger(MakeCamp);
    }
    if keys.pressed(Action::Hurry) {
        calendar.date += DAYS_PER_SECOND * time.delta_secs_f64();
    }
}
