//! The time of day, and where it puts the sun.

use bevy::prelude::*;

use super::GameSystems;
use crate::terrain::Sun;

/// A day of 40 minutes, before its night is sped up.
const HOURS_PER_SECOND: f32 = 24.0 / 2400.0;
const NIGHT_SPEED_UP: f32 = 3.0;
/// The sun's height, as the Y of its direction, below which it is night.
const NIGHT_SUN_HEIGHT: f32 = -0.15;
/// In radians: a spring day in a warm temperate land. `shaders/sky/sky.wgsl` turns the stars to match.
const LATITUDE: f32 = 0.61;
const DECLINATION: f32 = 0.1;

/// The time of day in the game.
#[derive(Resource)]
pub(super) struct Clock {
    /// From 0 to 24.
    pub hour: f32,
    pub is_running: bool,
}

impl Clock {
    /// The hour of morning or afternoon that best lights a view along `facing` (X and Z) from the side.
    pub fn best_lit_hour(facing: Vec2) -> f32 {
        const HOURS: [f32; 4] = [8.0, 9.0, 14.6, 15.6];
        // It is best when the sun is to one side, and a little behind the viewer.
        let score = |hour: f32| {
            let sun_ahead = sun_direction(hour).xz().normalize().dot(facing);
            -(sun_ahead + 0.25).abs()
        };
        HOURS.into_iter().max_by(|&a, &b| score(a).total_cmp(&score(b))).unwrap_or(12.0)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(Clock { hour: 9.0, is_running: true });
    app.add_systems(Update, advance_clock.in_set(GameSystems::Move));
}

/// Advances the time of day, faster at night, and moves the sun to match.
fn advance_clock(mut clock: ResMut<Clock>, mut sun: ResMut<Sun>, time: Res<Time>) {
    let speed_up = if sun.0.y < NIGHT_SUN_HEIGHT { NIGHT_SPEED_UP } else { 1.0 };
    let hours = f32::from(clock.is_running) * speed_up * HOURS_PER_SECOND * time.delta_secs();
    clock.hour = (clock.hour + hours).rem_euclid(24.0);
    sun.0 = Dir3::new(sun_direction(clock.hour)).unwrap_or(Dir3::Y);
}

/// The unit vector toward the sun at an hour from 0 to 24.
fn sun_direction(hour: f32) -> Vec3 {
    const DEGREES_PER_HOUR: f32 = 15.0;
    let from_noon = (DEGREES_PER_HOUR * (hour - 12.0)).to_radians();
    let at_equator = Vec3::new(-from_noon.sin(), from_noon.cos(), -DECLINATION.tan()).normalize();
    Quat::from_rotation_x(LATITUDE) * at_equator
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sun_rises_in_the_east_and_stands_in_the_south_at_noon() {
        assert!(sun_direction(6.0).x > 0.99 && sun_direction(18.0).x < -0.99);
        assert!(
            sun_direction(12.0).y > 0.8
                && sun_direction(12.0).z > 0.4
                && sun_direction(0.0).y < -0.7
        );
    }
}
