//! The paths of birds that fly above everything, as functions of time.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::{Activity, Actor, habits::Habits};
use crate::{
    noise::Seed,
    recipe::{Animal, Span},
};

/// Puts a bird where it is at `time` seconds, between `heights` over `home`. `flock` is its group's seed.
pub(super) fn fly(
    bird: &mut Actor,
    animal: Animal,
    habits: &Habits,
    (home, heights): (DVec3, Span),
    flock: Seed,
    time: f64,
) {
    /// In seconds: how far ahead it looks to find its heading.
    const LOOK_AHEAD: f64 = 0.1;
    let offset_at = |time: f64| match animal {
        // All follow one path, each a little behind and beside the next.
        Animal::Starling => {
            let lag = f64::from(bird.seed.with(1).between(0.0, 1.1));
            let swirl = TAU * (0.13 * time + f64::from(bird.seed.with(2).unit()));
            let spread = f64::from(habits.spacing * bird.seed.with(3).between(0.4, 2.6));
            let beside =
                DVec3::new(swirl.cos(), 0.6 * (1.7 * swirl).sin() + 0.6, swirl.sin()) * spread;
            circuit(habits, heights, flock, time - lag) + beside
        }
        _ => circuit(habits, heights, bird.seed, time),
    };
    let offset = offset_at(time);
    let velocity = ((offset_at(time + LOOK_AHEAD) - offset) / LOOK_AHEAD).as_vec3();
    bird.position = home + offset;
    bird.speed = velocity.length();
    bird.turn_toward(velocity.xz(), f32::MAX);
    let flapping_share = match animal {
        Animal::Starling => 0.7,
        Animal::Eagle => 0.15,
        _ => 0.45,
    };
    let period = f64::from(1.2 / flapping_share * bird.seed.with(4).between(1.0, 1.6));
    let is_flapping =
        ((time / period + f64::from(bird.seed.with(5).unit())).fract() as f32) < flapping_share;
    bird.activity = if is_flapping { Activity::Idle } else { Activity::Gliding };
}

/// A point on a circle that drifts, swells, rises and falls.
fn circuit(habits: &Habits, Span(lowest, highest): Span, seed: Seed, time: f64) -> DVec3 {
    let random = |draw, low, high| f64::from(seed.with(draw).between(low, high));
    let radius = f64::from(habits.range) * random(10, 0.45, 0.7);
    let turn = random(11, -1.0, 1.0).signum() * f64::from(habits.speeds[0]) / radius;
    let angle = turn * time + random(12, 0.0, 7.0);
    let drift =
        DVec2::from_angle(0.23 * angle + random(13, 0.0, 7.0)) * 0.3 * f64::from(habits.range);
    let around = DVec2::from_angle(angle) * radius * (1.0 + 0.18 * (1.6 * angle).sin()) + drift;
    let rise = 0.5 + random(14, -0.3, 0.3) + 0.2 * (0.37 * angle).sin();
    DVec3::new(around.x, f64::from(lowest) + rise * f64::from(highest - lowest), around.y)
}
