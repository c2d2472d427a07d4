//! The time of day, and where it puts the sun.

use bevy::prelude::*;

use super::GameSystems;
use crate::terrain::Sun;

/// A day of 40 minutes, were its night not hurried.
const HOURS_PER_SECOND: f32 = 24.0 / 2400.0;
const NIGHT_HURRY: f32 = 3.0;
/// In radians: a spring day in a warm temperate land. `shaders/sky.wgsl` turns the stars to match.
const LATITUDE: f32 = 0.61;
const DECLINATION: f32 = 0.1;

#[derive(Resource)]
pub(super) struct Clock {
    pub hour: f32,
    pub is_running: bool,
}

impl Clock {
    /// The hour of morning or afternoon at which the sun best rakes across a view.
    pub fn flattering_hour(facing: Vec2) -> f32 {
        let merit = |hour: &f32| -(to_sun(*hour).xz().normalize().dot(facing) + 0.25).abs();
        [8.0, 9.0, 14.6, 15.6]
            .into_iter()
            .max_by(|a, b| merit(a).total_cmp(&merit(b)))
            .unwrap_or(12.0)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(Clock { hour: 9.0, is_running: true });
    app.add_systems(Update, tick.in_set(GameSystems::Move));
}

fn tick(mut clock: ResMut<Clock>, mut sun: ResMut<Sun>, time: Res<Time>) {
    let hurry = if sun.0.y < -0.15 { NIGHT_HURRY } else { 1.0 };
    clock.hour = (clock.hour
        + f32::from(clock.is_running) * hurry * HOURS_PER_SECOND * time.delta_secs())
    .rem_euclid(24.0);
    sun.0 = Dir3::new(to_sun(clock.hour)).unwrap_or(Dir3::Y);
}

fn to_sun(hour: f32) -> Vec3 {
    let from_noon = (15.0 * (hour - 12.0)).to_radians();
    let at_equator = Vec3::new(-from_noon.sin(), from_noon.cos(), -DECLINATION.tan()).normalize();
    Quat::from_rotation_x(LATITUDE) * at_equator
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sun_rises_in_the_east_and_stands_in_the_south_at_noon() {
        assert!(to_sun(6.0).x > 0.99 && to_sun(18.0).x < -0.99);
        assert!(to_sun(12.0).y > 0.8 && to_sun(12.0).z > 0.4 && to_sun(0.0).y < -0.7);
    }
}
