//! Lightning. It keeps time in seconds of play, so it goes on while the date stands still.

use glam::Vec2;

use crate::noise::{Seed, curve::lerp};

/// There is at most one strike in each span of this many seconds.
const SPAN: f64 = 7.0;
/// The chance of one there, at the height of a storm.
const CHANCE: f32 = 0.85;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Strike {
    /// When it begins, in seconds.
    pub time: f64,
    /// Where it strikes, in metres along X and Z from the viewer.
    pub offset: Vec2,
    /// Chooses its shape and its sound.
    pub seed: Seed,
}

impl Strike {
    /// Those that begin within some `seconds`, when [`Conditions::storm`](super::Conditions) is `storm`.
    pub fn within(seconds: std::ops::Range<f64>, storm: f32) -> impl Iterator<Item = Self> {
        let spans = (seconds.start / SPAN).floor() as i64..=(seconds.end / SPAN).floor() as i64;
        spans.filter_map(move |span| {
            let seed = Seed(0).named("lightning").with(span);
            let time = (span as f64 + f64::from(seed.with(0).between(0.1, 0.85))) * SPAN;
            let distance = lerp(500.0, 4500.0, seed.with(1).unit() * seed.with(2).unit());
            let offset = seed.with(3).jitter().normalize_or(Vec2::X) * distance;
            // Every storm opens with one.
            let roll = if span == 0 { 0.3 } else { seed.unit() };
            (roll < CHANCE * storm && seconds.contains(&time)).then_some(Self {
                time,
                offset,
                seed,
            })
        })
    }

    /// Its brightness at a time in seconds, from 0 to 1: a stroke, and two fainter ones down the same channel.
    pub fn flash(&self, time: f64) -> f32 {
        let stroke = |(delay, strength): (f32, f32)| {
            let age = (time - self.time) as f32 - delay;
            if age < 0.0 { 0.0 } else { strength * libm::expf(-9.0 * age) }
        };
        [(0.0, 1.0), (0.2, 0.5), (0.42, 0.35)].map(stroke).into_iter().fold(0.0, f32::max)
    }
}
