//! What the weather puts in the air: the layer of cloud, fog, and the gloom under them.

use bevy::prelude::*;

use crate::{
    Conditions,
    noise::curve::{lerp, smoothstep, square},
    world::weather::LocalClimate,
};

/// The thickness of a grey deck, in metres, as in `shaders/sky/cloud_volume.wgsl`.
const DECK_THICKNESS: f32 = 700.0;

/// Heights are in metres, and extinctions are per metre.
#[derive(Clone, Copy, Default)]
pub(crate) struct Air {
    pub cloud_base: f32,
    /// From 1 if the viewer is under the clouds to 0 above a deck.
    pub under_cloud: f32,
    /// Fog has this extinction at its floor, and thins upward by a factor of e over its depth.
    pub fog: f32,
    pub fog_floor: f32,
    pub fog_depth: f32,
    /// The extinction of falling rain or snow.
    pub falling: f32,
    pub gloom: Gloom,
}

/// How cloud and the moon's phase dim the light, each from 0 to 1.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Gloom {
    /// How far the sky is grey, and the sun hidden.
    pub grey: f32,
    /// How dark that grey is.
    pub dark: f32,
    pub new_moon: f32,
}

impl Gloom {
    pub fn distance(self, other: Self) -> f32 {
        let parts = |it: Self| Vec3::new(it.grey, it.dark, 0.2 * it.new_moon);
        parts(self).distance(parts(other))
    }
}

impl Air {
    /// The air around a viewer who is `height` metres above the sea.
    pub fn new(now: &Conditions, climate: LocalClimate, height: f32, moon_phase: f32) -> Self {
        let falling = now.rain + now.snow;
        // Clouds wrap the peaks that a walker sees, and lift as the walker climbs.
        let lowest = 2200.0 - 500.0 * now.overcast - 500.0 * falling;
        let cloud_base = lowest.max(0.92 * climate.ground + 650.0);
        let under_cloud = smoothstep(DECK_THICKNESS, 0.0, height - cloud_base);
        let fog_floor = lerp(climate.valley, climate.ground.min(height), now.fog);
        let in_fog = now.fog * smoothstep(900.0, 200.0, height - fog_floor);
        Self {
            cloud_base,
            under_cloud,
            fog: (0.0035 * now.mist).max(0.009 * square(now.fog)),
            fog_floor,
            fog_depth: lerp(55.0, 260.0, now.fog),
            falling: under_cloud * (4.5e-4 * now.rain + 1.3e-3 * now.snow),
            gloom: Gloom {
                grey: (smoothstep(0.2, 0.85, now.overcast) * under_cloud).max(0.93 * in_fog),
                dark: (0.6 * now.rain + 0.4 * now.storm + 0.1 * now.snow) * (1.0 - now.fog),
                new_moon: 1.0 - (2.0 * moon_phase - 1.0).abs(),
            },
        }
    }

    /// The same for a viewer whom a share of the `daylight` reaches. No fog or rain comes far into a cave.
    pub fn in_cave(self, daylight: f32) -> Self {
        let share = smoothstep(0.0, 0.3, daylight);
        Self { fog: share * self.fog, falling: share * self.falling, ..self }
    }

    /// The mean extinction by weather between two heights. Its twin is in `shaders/sky/atmosphere.wgsl`.
    pub fn extinction_between(&self, from: f32, to: f32) -> f32 {
        let [from, to] =
            [from, to].map(|height| ((height - self.fog_floor) / self.fog_depth).max(0.0));
        let rise = (to - from).abs() + 1e-3;
        self.falling + self.fog * (-from.min(to)).exp() * (1.0 - (-rise).exp()) / rise
    }
}
